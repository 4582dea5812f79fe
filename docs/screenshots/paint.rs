//! Paints a terminal's screen in pixels. Blocks, frames and Braille are drawn as shapes, as good
//! terminals do.

use std::ops::Range;

use fontdue::{Font, FontSettings};

type Rgb = [u8; 3];

const WIDTH: usize = 8;
const HEIGHT: usize = 16;
const BASELINE: i32 = 12;
const FONT_SIZE: f32 = 13.3;
const MARGIN: usize = 8;

const PAPER: Rgb = [0x14, 0x16, 0x1b];
const INK: Rgb = [0xdc, 0xdf, 0xe4];

/// The shades between paper and ink at the edge of a letter.
const SHADES: u16 = 3;

/// Indices into the painter's palette, row by row.
pub struct Picture {
    pub width: usize,
    pub pixels: Vec<u8>,
}

impl Picture {
    pub fn height(&self) -> usize {
        self.pixels.len() / self.width
    }
}

pub struct Painter {
    plain: Font,
    bold: Font,
    colours: Vec<Rgb>,
}

/// How much ink each pixel of a cell gets.
type Coverage = [[u8; WIDTH]; HEIGHT];

impl Painter {
    pub fn new() -> Result<Self, &'static str> {
        let font = |bytes| Font::from_bytes(bytes, FontSettings::default());
        Ok(Self {
            plain: font(dejavu::sans_mono::regular())?,
            bold: font(dejavu::sans_mono::bold())?,
            colours: vec![PAPER],
        })
    }

    /// The colours used so far, as red, green and blue.
    pub fn palette(&self) -> Vec<u8> {
        self.colours.concat()
    }

    pub fn paint(&mut self, screen: &vt100::Screen) -> Picture {
        let (rows, columns) = screen.size();
        let rows = u16::from(rows);
        let columns = u16::from(columns);
        let width = WIDTH * usize::from(columns) + 2 * MARGIN;
        let mut pixels = vec![0; width * (HEIGHT * usize::from(rows) + 2 * MARGIN)];
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
        {
            let Some(cell) = screen.cell(row, column) else { continue };
            let symbol = cell.contents().chars().next().unwrap_or(' ');
            let coverage = shape(symbol).unwrap_or_else(|| self.letter(symbol, cell.bold()));
            let shades: Vec<_> =
                (0..=SHADES).map(|shade| self.index(blend(rgb(cell.fgcolor()), shade))).collect();
            for (y, line) in coverage.iter().enumerate() {
                let start = (MARGIN + HEIGHT * usize::from(row) + y) * width
                    + MARGIN
                    + WIDTH * usize::from(column);
                for (pixel, &ink) in pixels[start..].iter_mut().zip(line) {
                    let ink = if cell.inverse() { u8::MAX - ink } else { ink };
                    *pixel = shades[usize::from((u16::from(ink) * SHADES + 150) / 255)];
                }
            }
        }
        Picture { width, pixels }
    }

    fn index(&mut self, colour: Rgb) -> u8 {
        let known = self.colours.iter().position(|&known| known == colour);
        known.unwrap_or_else(|| {
            self.colours.push(colour);
            self.colours.len() - 1
        }) as u8
    }

    fn letter(&self, symbol: char, is_bold: bool) -> Coverage {
        let font = if is_bold { &self.bold } else { &self.plain };
        let (metrics, bitmap) = font.rasterize(symbol, FONT_SIZE);
        let mut coverage = Coverage::default();
        let top = BASELINE - metrics.ymin - metrics.height as i32;
        for (y, line) in (top..).zip(bitmap.chunks(metrics.width.max(1))) {
            for (x, &ink) in (metrics.xmin..).zip(line) {
                if (0..HEIGHT as i32).contains(&y) && (0..WIDTH as i32).contains(&x) {
                    coverage[y as usize][x as usize] = ink;
                }
            }
        }
        coverage
    }
}

fn rgb(colour: vt100::Color) -> Rgb {
    let level = |level: u8| if level == 0 { 0 } else { 55 + 40 * level };
    match colour {
        vt100::Color::Idx(cube @ 16..232) => [36, 6, 1].map(|place| level((cube - 16) / place % 6)),
        vt100::Color::Idx(grey @ 232..) => [8 + 10 * (grey - 232); 3],
        _ => INK,
    }
}

fn blend(ink: Rgb, shade: u16) -> Rgb {
    std::array::from_fn(|i| {
        ((u16::from(ink[i]) * shade + u16::from(PAPER[i]) * (SHADES - shade)) / SHADES) as u8
    })
}

/// The symbols that must meet their neighbours exactly.
fn shape(symbol: char) -> Option<Coverage> {
    // A box is the pixels that it covers across, and those that it covers down.
    let left = (0..4, 7..8);
    let right = (3..8, 7..8);
    let up = (3..4, 0..8);
    let down = (3..4, 7..16);
    let boxes: Vec<(Range<usize>, Range<usize>)> = match symbol {
        '─' => vec![left, right],
        '│' => vec![up, down],
        '┤' => vec![up, down, left],
        '└' => vec![up, right],
        '╭' => vec![(5..8, 7..8), (4..5, 8..9), (3..4, 9..16)],
        '╮' => vec![(0..2, 7..8), (2..3, 8..9), (3..4, 9..16)],
        '╰' => vec![(5..8, 7..8), (4..5, 6..7), (3..4, 0..6)],
        '╯' => vec![(0..2, 7..8), (2..3, 6..7), (3..4, 0..6)],
        '━' => vec![(0..8, 7..10)],
        '┄' => vec![(1..3, 8..9), (5..7, 8..9)],
        '▏' => vec![(0..1, 0..16)],
        '▁'..='█' => vec![(0..8, HEIGHT - 2 * (symbol as usize - 0x2580)..HEIGHT)],
        '\u{2800}'..='\u{28ff}' => {
            let dots = [(1, 1), (1, 5), (1, 9), (5, 1), (5, 5), (5, 9), (1, 13), (5, 13)]
                .into_iter()
                .enumerate();
            let set = dots.filter(|(bit, _)| symbol as u32 >> bit & 1 == 1);
            set.map(|(_, (x, y))| (x..x + 2, y..y + 2)).collect()
        }
        _ => return None,
    };
    let mut coverage = Coverage::default();
    for (across, down) in boxes {
        for line in &mut coverage[down] {
            line[across.clone()].fill(u8::MAX);
        }
    }
    Some(coverage)
}
