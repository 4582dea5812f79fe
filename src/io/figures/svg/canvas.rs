//! The elements of an SVG. Lengths are in points, and are kept to a hundredth.
//!
//! Plotting crates round to whole pixels, which draws a straight power law as a wavy line.

use std::fmt::{self, Write};

use quick_xml::escape::escape;

use crate::base::text::printable;

const FONTS: &str = "Helvetica, Arial, 'Liberation Sans', 'DejaVu Sans', sans-serif";

/// A place on the page. `y` runs downwards.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub x: f64,
    pub y: f64,
}

impl Place {
    pub fn moved(self, right: f64, down: f64) -> Self {
        Self { x: self.x + right, y: self.y + down }
    }

    pub fn distance(self, other: Self) -> f64 {
        libm::hypot(self.x - other.x, self.y - other.y)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:.2},{:.2}", self.x, self.y)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour(pub [u8; 3]);

impl Colour {
    pub const BLACK: Self = Self([0; 3]);
    pub const WHITE: Self = Self([255; 3]);
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self([red, green, blue]) = self;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

/// How a line is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ink {
    pub colour: Colour,
    pub width: f64,
    /// The lengths of the dashes and the gaps, or `none`.
    pub dashes: &'static str,
}

impl Ink {
    pub const fn solid(colour: Colour, width: f64) -> Self {
        Self { colour, width, dashes: "none" }
    }
}

/// Where a text stands in relation to its place, which is on its baseline.
#[derive(Clone, Copy)]
pub enum Setting {
    Start,
    Middle,
    End,
    /// Turned to read upwards, with its middle there.
    Upright,
    /// Slanting up to its end there.
    Slanted,
}

#[derive(Default)]
pub struct Canvas {
    body: String,
    clips: u32,
}

impl Canvas {
    fn add(&mut self, element: fmt::Arguments) {
        let _ = writeln!(self.body, "{element}");
    }

    pub fn line(&mut self, places: &[Place], Ink { colour, width, dashes }: Ink) {
        let points = joined(places);
        self.add(format_args!(
            r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="{width}" stroke-dasharray="{dashes}"/>"#
        ));
    }

    /// A closed shape. Without a `fill`, what lies below shows through.
    pub fn shape(
        &mut self,
        corners: &[Place],
        Ink { colour, width, .. }: Ink,
        fill: Option<Colour>,
    ) {
        let points = joined(corners);
        let fill = fill.map_or("none".into(), |fill| fill.to_string());
        self.add(format_args!(
            r#"<polygon points="{points}" fill="{fill}" stroke="{colour}" stroke-width="{width}"/>"#
        ));
    }

    pub fn rectangle(&mut self, corner: Place, opposite: Place, ink: Ink, fill: Option<Colour>) {
        let corners = [
            corner,
            Place { x: opposite.x, ..corner },
            opposite,
            Place { x: corner.x, ..opposite },
        ];
        self.shape(&corners, ink, fill);
    }

    pub fn circle(&mut self, Place { x, y }: Place, radius: f64, ink: Ink, fill: Option<Colour>) {
        let Ink { colour, width, .. } = ink;
        let fill = fill.map_or("none".into(), |fill| fill.to_string());
        self.add(format_args!(
            r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius:.2}" fill="{fill}" stroke="{colour}" stroke-width="{width}"/>"#
        ));
    }

    pub fn text(&mut self, text: &str, place: Place, size: f64, setting: Setting) {
        self.marked_up(&escape(printable(text)), place, size, setting);
    }

    /// 10 with a raised `exponent`.
    pub fn power_of_ten(&mut self, exponent: &str, place: Place, size: f64, setting: Setting) {
        let raised = format!(
            r#"10<tspan dy="{:.2}" font-size="{:.2}">{}</tspan>"#,
            -0.4 * size,
            0.8 * size,
            escape(exponent)
        );
        self.marked_up(&raised, place, size, setting);
    }

    fn marked_up(&mut self, content: &str, place: Place, size: f64, setting: Setting) {
        let Place { x, y } = place;
        let (anchor, turn) = match setting {
            Setting::Start => ("start", String::new()),
            Setting::Middle => ("middle", String::new()),
            Setting::End => ("end", String::new()),
            Setting::Upright => ("middle", format!(r#" transform="rotate(-90,{place})""#)),
            Setting::Slanted => ("end", format!(r#" transform="rotate(-45,{place})""#)),
        };
        self.add(format_args!(
            r#"<text x="{x:.2}" y="{y:.2}" font-size="{size}" text-anchor="{anchor}"{turn}>{content}</text>"#
        ));
    }

    /// Shows of what is drawn only the part between two corners, the upper left and the lower right.
    pub fn within(&mut self, corner: Place, opposite: Place, draw: impl FnOnce(&mut Self)) {
        self.clips += 1;
        let id = self.clips;
        let Place { x, y } = corner;
        let Place { x: width, y: height } = opposite.moved(-x, -y);
        self.add(format_args!(
            r#"<clipPath id="c{id}"><rect x="{x:.2}" y="{y:.2}" width="{width:.2}" height="{height:.2}"/></clipPath><g clip-path="url(#c{id})">"#
        ));
        draw(self);
        self.add(format_args!("</g>"));
    }

    /// The whole file, for a page that ends at `corner`.
    pub fn finish(self, corner: Place, title: &str, description: &str) -> String {
        let width = corner.x.ceil();
        let height = corner.y.ceil();
        format!(
            r##"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" viewBox="0 0 {width} {height}" font-family="{FONTS}" stroke-linejoin="round">
<title>{}</title>
<desc>{}</desc>
<rect width="{width}" height="{height}" fill="#ffffff"/>
{}</svg>
"##,
            // Quotes need no escaping here, and a command is easier to copy without it.
            quick_xml::escape::partial_escape(printable(title)),
            quick_xml::escape::partial_escape(printable(description)),
            self.body
        )
    }
}

fn joined(places: &[Place]) -> String {
    places.iter().map(Place::to_string).collect::<Vec<_>>().join(" ")
}

/// About how wide a text is. The viewer picks the font, so this is for the widest of those named.
pub fn width(text: &str, size: f64) -> f64 {
    let ems = |letter: char| match letter {
        'i' | 'j' | 'l' | 'I' | ' ' | '.' | ',' | ':' | ';' | '\'' | '·' => 0.32,
        'f' | 'r' | 't' | '(' | ')' | '-' => 0.41,
        'm' | 'w' | 'M' | 'W' | '%' | '@' | '\u{1100}'.. if letter != '−' => 1.0,
        'A'..='Z' | '=' | '+' | '−' => 0.75,
        _ => 0.63,
    };
    size * text.chars().map(ems).sum::<f64>()
}

/// The text in lines of at most `room`. A part between commas or semicolons, such as `n = 2,000`, is
/// broken only if it is wider than that, and so is a word.
pub fn wrapped(text: &str, size: f64, room: f64) -> Vec<String> {
    let words: Vec<&str> = text.split_whitespace().collect();
    let mut units: Vec<String> = Vec::new();
    for part in words.split_inclusive(|word| word.ends_with([',', ';'])) {
        let whole = part.join(" ");
        if width(&whole, size) <= room {
            units.push(whole);
        } else {
            units.extend(part.iter().map(|&word| word.to_owned()));
        }
    }
    let mut lines = Vec::new();
    let mut line = String::new();
    for unit in units {
        if !line.is_empty() {
            if width(&format!("{line} {unit}"), size) <= room {
                line.push(' ');
            } else {
                lines.push(std::mem::take(&mut line));
            }
        }
        for letter in unit.chars() {
            if width(&format!("{line}{letter}"), size) > room {
                lines.push(std::mem::take(&mut line));
            }
            line.push(letter);
        }
    }
    lines.push(line);
    lines
}
