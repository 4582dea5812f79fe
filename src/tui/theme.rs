//! Colours and symbols. Views draw for a 256-colour Unicode terminal, and one last pass over the
//! frame adapts it to anything less.

use std::env;

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier, Style};

use crate::io::figures::Pen;

pub const PLAIN: Style = Style::new().fg(Color::Reset);
pub const GOOD: Style = Style::new().fg(colour(Pen::GOOD));
pub const BAD: Style = Style::new().fg(colour(Pen::BAD)).add_modifier(Modifier::BOLD);
pub const KEY: Style = PLAIN.add_modifier(Modifier::BOLD);
pub const CHOSEN: Style = Style::new().add_modifier(Modifier::REVERSED);
/// A grey that shows on both black and white.
pub const FAINT: Style = Style::new().fg(colour(Pen::GREY));
pub const FRAME: Style = Style::new().fg(FRAME_GREY);
/// The selection, and what can be pressed.
pub const ACCENT: Style = Style::new().fg(colour(Pen::ACCENT));

const FRAME_GREY: Color = Color::Indexed(242);

pub const fn colour(Pen { cube: [red, green, blue], .. }: Pen) -> Color {
    Color::Indexed(16 + 36 * red + 6 * green + blue)
}

pub fn ink(pen: impl Into<Pen>) -> Style {
    Style::new().fg(colour(pen.into()))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colours {
    None,
    Sixteen,
    Cube,
}

#[derive(Clone, Copy, Debug)]
pub struct Theme {
    pub colours: Colours,
    pub ascii: bool,
}

impl Theme {
    pub fn detect(ascii: bool) -> Self {
        let read = |name| env::var(name).unwrap_or_default();
        let rich = ["256", "direct", "kitty", "alacritty", "ghostty", "foot"]
            .iter()
            .any(|hint| read("TERM").contains(hint));
        let colours = if !read("NO_COLOR").is_empty() {
            Colours::None
        } else if rich || cfg!(windows) || !read("COLORTERM").is_empty() {
            Colours::Cube
        } else {
            Colours::Sixteen
        };
        Self { colours, ascii }
    }

    pub fn adapt(self, buffer: &mut Buffer) {
        // ≥ takes the space after it too, as > alone would say something else.
        for at in 1..buffer.content.len() {
            if self.ascii && buffer.content[at - 1].symbol() == "≥" {
                buffer.content[at].set_char('=');
            }
        }
        for cell in &mut buffer.content {
            cell.fg = match self.colours {
                Colours::None => Color::Reset,
                Colours::Sixteen if cell.fg == FRAME_GREY => Color::Indexed(Pen::GREY.ansi),
                Colours::Sixteen => Pen::all()
                    .find(|&pen| colour(pen) == cell.fg)
                    .map_or(cell.fg, |pen| Color::Indexed(pen.ansi)),
                Colours::Cube => cell.fg,
            };
            if self.ascii
                && !cell.symbol().is_ascii()
                && let Some(symbol) = cell.symbol().chars().next()
            {
                cell.set_char(plain(symbol));
            }
        }
    }
}

/// The nearest ASCII character.
fn plain(symbol: char) -> char {
    const FROM: &str = "γχ¹²³⁴⁵⁶⁷⁸⁹ΣΔ·−–≥≤±≈≠…✓✗▸‹›↑↓←→─│━┄┊▁▂▃▄▅▆▇█▔▀▏•◉★†░";
    const TO: &str = "gX123456789Sd.--><~~!.+!><>^v<>-|=.:__--==##\"\"|o@*!:";
    let markers = Pen::all().map(|pen| (pen.marker, pen.ascii));
    let mut listed = FROM.chars().zip(TO.chars()).chain(markers);
    if let Some((_, ascii)) = listed.find(|&(unicode, _)| unicode == symbol) {
        return ascii;
    }
    match symbol {
        '\u{2500}'..='\u{257f}' => '+',
        // Braille, by whether its lower half has dots.
        '\u{2800}'..='\u{28ff}' if symbol as u32 & 0xe4 == 0 => '\'',
        '\u{2800}'..='\u{28ff}' => '.',
        _ => '?',
    }
}
