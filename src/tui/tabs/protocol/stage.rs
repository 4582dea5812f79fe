//! A small network on the screen, for messages to move across.

use ratatui::prelude::*;

use crate::experiment::Sketch;
use crate::tui::theme::{FAINT, FRAME};
use crate::tui::widgets::{Dot, Dots};

/// The cells that the picture needs for each link, if all links are to be drawn.
const CELLS_PER_LINK: usize = 12;

pub struct Stage<'a> {
    pub area: Rect,
    sketch: &'a Sketch,
    /// By peer.
    pub cells: Vec<Position>,
}

impl<'a> Stage<'a> {
    /// `places` are the peers' in the unit square. The area must not be empty.
    pub fn new(sketch: &'a Sketch, places: &[(f64, f64)], area: Rect) -> Self {
        let cell = |&(x, y): &(f64, f64)| Dots::cell(area, Dots::at(area, x, y));
        Self { area, sketch, cells: places.iter().map(cell).collect() }
    }

    pub fn dot(&self, peer: u32) -> Dot {
        Dots::middle(self.area, self.cells[peer as usize])
    }

    /// The links between the peers that are present, drawn faintly.
    pub fn links(&self, is_present: impl Fn(u32) -> bool) -> Dots {
        let mut dots = Dots::new(self.area);
        let made = self.sketch.links.iter().filter(|&&(a, b)| is_present(a) && is_present(b));
        let is_roomy = self.area.area() as usize >= CELLS_PER_LINK * made.clone().count();
        for &(a, b) in made {
            let is_main = self.sketch.peers[a as usize].anchor == b;
            if is_main || is_roomy {
                dots.line(self.dot(a), self.dot(b), if is_main { 2 } else { 3 }, FRAME);
            }
        }
        dots
    }
}

/// Writes a sign over whatever is in its place.
pub fn put(at: Position, sign: &str, style: Style, buffer: &mut Buffer) {
    buffer[at].reset();
    buffer.set_string(at.x, at.y, sign, style);
}

/// Signs, each with its style and a word for what it means.
pub fn legend(entries: &[(&'static str, Style, &str)]) -> Line<'static> {
    let spans = |&(sign, style, word): &(&'static str, Style, &str)| {
        [Span::styled(sign, style), Span::styled(format!(" {word}"), FAINT), " ".into()]
    };
    let mut line: Line = entries.iter().flat_map(spans).collect();
    line.spans.pop();
    line
}
