//! A surface of Braille dots, two across and four down in each cell. A cell has one colour, so a
//! later colour replaces what was there and no dot is ever shown in another's colour.

use ratatui::prelude::*;

/// A dot's column and row, from the top left.
pub type Dot = (i32, i32);

pub struct Dots {
    area: Rect,
    cells: Vec<BrailleCell>,
    /// Whether a new colour leaves every other pair of cells to an earlier one.
    pub shares_cells: bool,
}

#[derive(Clone, Copy, Default)]
struct BrailleCell {
    /// One for each dot that is set, in Unicode's order.
    bits: u8,
    style: Style,
}

/// How many steps from dot to dot the line between two dots takes.
pub fn distance((from_x, from_y): Dot, (to_x, to_y): Dot) -> i32 {
    (to_x - from_x).abs().max((to_y - from_y).abs())
}

/// The dot at a fraction of the way from one dot to another.
pub fn partway((from_x, from_y): Dot, (to_x, to_y): Dot, fraction: f64) -> Dot {
    let between = |from: i32, to: i32| from + (f64::from(to - from) * fraction) as i32;
    (between(from_x, to_x), between(from_y, to_y))
}

impl Dots {
    pub fn new(area: Rect) -> Self {
        Self {
            area,
            cells: vec![BrailleCell::default(); area.area() as usize],
            shares_cells: false,
        }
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

    /// The dot in the middle of a cell of `area`.
    pub fn middle(area: Rect, cell: Position) -> Dot {
        (2 * i32::from(cell.x - area.x), 4 * i32::from(cell.y - area.y) + 2)
    }

    /// Sets a dot, unless it lies outside.
    pub fn set(&mut self, (x, y): Dot, style: Style) {
        const BITS: [[u8; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];
        let width = i32::from(self.area.width);
        let height = i32::from(self.area.height);
        if (0..2 * width).contains(&x) && (0..4 * height).contains(&y) {
            let cell = &mut self.cells[(y / 4 * width + x / 2) as usize];
            let has_other_colour = cell.bits != 0 && cell.style != style;
            if self.shares_cells && x / 4 % 2 == 1 && has_other_colour {
                return;
            }
            let kept = if has_other_colour { 0 } else { cell.bits };
            *cell = BrailleCell { bits: kept | BITS[x as usize % 2][y as usize % 4], style };
        }
    }

    /// Sets every `spacing`-th dot on the way from one dot to another.
    pub fn line(&mut self, from: Dot, to: Dot, spacing: usize, style: Style) {
        // A line that starts far outside would take long to walk in.
        const FARTHEST: i32 = 1 << 14;
        let near = |(x, y): Dot| (x.clamp(-FARTHEST, FARTHEST), y.clamp(-FARTHEST, FARTHEST));
        let from @ (from_x, from_y) = near(from);
        let to @ (to_x, to_y) = near(to);
        let steps = distance(from, to).max(1);
        let along =
            |a: i32, b: i32, step: i32| a + (2 * (b - a) * step + steps).div_euclid(2 * steps);
        for step in (0..=steps).step_by(spacing) {
            self.set((along(from_x, to_x, step), along(from_y, to_y, step)), style);
        }
    }

    /// The cells that have a dot, each with its character and style.
    pub fn cells(&self) -> impl Iterator<Item = (Position, char, Style)> {
        let inked = self.area.positions().zip(&self.cells).filter(|(_, cell)| cell.bits != 0);
        inked.filter_map(|(at, &BrailleCell { bits, style })| {
            Some((at, char::from_u32(0x2800 + u32::from(bits))?, style))
        })
    }

    pub fn draw(&self, buffer: &mut Buffer) {
        for (at, dots, style) in self.cells() {
            buffer[at].set_char(dots).set_style(style);
        }
    }
}
