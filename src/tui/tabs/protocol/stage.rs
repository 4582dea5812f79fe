//! A small network on the screen, for messages to move across.

use ratatui::prelude::*;

use crate::experiment::Sketch;
use crate::tui::tabs::backdrop;
use crate::tui::theme::{FAINT, KEY};
use crate::tui::widgets::{Dot, Dots};

pub struct Stage<'a> {
    pub area: Rect,
    sketch: &'a Sketch,
    least_hub: u32,
    /// By peer.
    pub cells: Vec<Position>,
}

impl<'a> Stage<'a> {
    /// `places` are the peers' in the unit square. The area must not be empty.
    pub fn new(sketch: &'a Sketch, places: &[(f64, f64)], area: Rect) -> Self {
        let cell = |&(x, y): &(f64, f64)| Dots::cell(area, Dots::at(area, x, y));
        let mean_degree = (2 * sketch.links.len() / sketch.peers.len()) as u32;
        let least_hub = backdrop::least_hub(sketch, mean_degree, area);
        Self { area, sketch, least_hub, cells: places.iter().map(cell).collect() }
    }

    pub fn dot(&self, peer: u32) -> Dot {
        Dots::middle(self.area, self.cells[peer as usize])
    }

    /// The links between the peers that are present, drawn faintly.
    pub fn links(&self, is_present: impl Fn(u32) -> bool) -> Dots {
        let mut links = self.sketch.links.clone();
        links.retain(|&(a, b)| is_present(a) && is_present(b));
        let ends: Vec<_> = (0..self.cells.len() as u32).map(|peer| self.dot(peer)).collect();
        let (dots, _) = backdrop::draw(
            self.sketch,
            &links,
            &ends,
            |peer| self.is_hub(peer),
            backdrop::LinksShown::Backbone,
            self.area,
        );
        dots
    }

    fn is_hub(&self, peer: u32) -> bool {
        self.sketch.peers[peer as usize].degree >= self.least_hub
    }

    /// Writes each hub's degree to its right, if no other peer is there or right beside it.
    pub fn label_hubs(&self, buffer: &mut Buffer) {
        for (peer, &at) in self.sketch.peers.iter().zip(&self.cells) {
            let label = peer.degree.to_string();
            let place = Rect::new(at.x + 1, at.y, label.len() as u16 + 1, 1);
            let is_free = place.right() <= self.area.right()
                && !self.cells.iter().any(|&other| place.contains(other));
            if self.is_hub(peer.id) && is_free {
                put(place.as_position(), &label, KEY, buffer);
            }
        }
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
