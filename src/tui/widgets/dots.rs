//! A surface of Braille dots, two across and four down in each cell. A cell has one colour, so a
//! later colour replaces what was there and no dot is ever shown in another's colour.

use ratatui::prelude::*;

/// A dot's column and row, from the top left.
pub type Dot = (i32, i32);

pub struct Dots {
    area: Rect,
    cells: Vec<(u8, Style)>,
    /// Whether a new colour leaves every other pair of cells to an earlier one.
    pub shares_cells: bool,
}

impl Dots {
    pub fn new(area: Rect) -> Self {
        Self { area, cells: vec![(0, Style::new()); area.area() as usize], shares_cells: false }
    }

    /// The dot at fractions of the way across and down.
    pub fn at(area: Rect, across: f64, down: f64) -> Dot {
        let dot = |fraction: f64, dots: u16| (fraction * f64::from(dots.max(1) - 1)).round() as i32;
        (dot(across, 2 * area.width), dot(down, 4 * area.height))
    }

    /// The cell of `area` that holds a dot, or the nearest.
    pub fn cell(area: Rect, (x, y): Dot) -> Position {
        let within = |cell: i32, cells: u16| cell.clamp(0, i32::from(cells.max(1)) - 1) as u16;
        Position::new(area.x + within(x / 2, area.width), area.y + within(y / 4, area.height))
    }

    /// Sets a dot, unless it lies outside.
    pub fn set(&mut self, (x, y): Dot, style: Style) {
        const BITS: [[u8; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];
        let (width, height) = (i32::from(self.area.width), i32::from(self.area.height));
        if (0..2 * width).contains(&x) && (0..4 * height).contains(&y) {
            let cell = &mut self.cells[(y / 4 * width + x / 2) as usize];
            if self.shares_cells && x / 4 % 2 == 1 && cell.0 != 0 && cell.1 != style {
                return;
            }
            let kept = if cell.1 == style { cell.0 } else { 0 };
            *cell = (kept | BITS[x as usize % 2][y as usize % 4], style);
        }
    }

    /// Sets every `spacing`-th dot on the way from one dot to another.
    pub fn line(&mut self, from: Dot, to: Dot, spacing: usize, style: Style) {
        // A line that starts far outside would take long to walk in.
        const FARTHEST: i32 = 1 << 14;
        let near = |(x, y): Dot| (x.clamp(-FARTHEST, FARTHEST), y.clamp(-FARTHEST, FARTHEST));
        let (from, to) = (near(from), near(to));
        let steps = (to.0 - from.0).abs().max((to.1 - from.1).abs()).max(1);
        let along =
            |a: i32, b: i32, step: i32| a + (2 * (b - a) * step + steps).div_euclid(2 * steps);
        for step in (0..=steps).step_by(spacing) {
            self.set((along(from.0, to.0, step), along(from.1, to.1, step)), style);
        }
    }

    /// The cells that have a dot, each with its character and style.
    pub fn cells(&self) -> impl Iterator<Item = (Position, char, Style)> {
        let inked = self.area.positions().zip(&self.cells).filter(|(_, cell)| cell.0 != 0);
        inked.filter_map(|(at, &(bits, style))| {
            Some((at, char::from_u32(0x2800 + u32::from(bits))?, style))
        })
    }

    pub fn draw(&self, buffer: &mut Buffer) {
        for (at, dots, style) in self.cells() {
            buffer[at].set_char(dots).set_style(style);
        }
    }
}
