//! A framed panel, with its title and its keys set into the frame.

use ratatui::prelude::*;
use ratatui::widgets::{Block, BorderType};

use super::{Spot, Ui, shorten};
use crate::tui::context::Context;
use crate::tui::theme::{ACCENT, FAINT, FRAME, KEY};

/// A narrower frame has no room for a title.
const NARROWEST: u16 = 8;
/// From this width a chart can spare a column of air on each side.
const AIRY_CHART: u16 = 40;

/// The names of some keys, with spaces between them, and a word on what they do.
pub type Hint = (&'static str, &'static str);

#[derive(Default)]
pub struct Panel<'a> {
    title: Line<'a>,
    /// For the top right, in order of preference. The first that fits is shown.
    notes: Vec<Line<'a>>,
    /// For the bottom left, likewise.
    feet: Vec<Line<'a>>,
    hints: Vec<Hint>,
    /// Its number among the panels that can be chosen.
    index: Option<usize>,
    chosen: bool,
    is_in_front: bool,
}

impl<'a> Panel<'a> {
    pub fn new(title: impl Into<Line<'a>>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    /// Lets `c` and the mouse choose it.
    pub fn numbered(self, index: usize, cx: &Context) -> Self {
        Self { index: Some(index), chosen: index == cx.panel, ..self }
    }

    /// Makes its frame stand out.
    pub fn in_front(self) -> Self {
        Self { is_in_front: true, ..self }
    }

    /// Adds a note for the top right, to be shown if no earlier one fits.
    pub fn note(mut self, note: impl Into<Line<'a>>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Adds several notes, in order of preference.
    pub fn notes(self, notes: impl IntoIterator<Item = String>) -> Self {
        notes.into_iter().fold(self, Self::note)
    }

    /// Adds a line for the bottom left, to be shown if no earlier one fits.
    pub fn foot(mut self, foot: impl Into<Line<'a>>) -> Self {
        self.feet.push(foot.into());
        self
    }

    /// Keys for the bottom right, as many as fit.
    pub fn hints(self, hints: &[Hint]) -> Self {
        Self { hints: hints.to_vec(), ..self }
    }

    /// Draws the frame, and returns the inside with a column of air on each side.
    pub fn draw(self, area: Rect, ui: &mut Ui) -> Rect {
        if area.width < NARROWEST || area.height < 2 {
            return Rect { width: 0, height: 0, ..area };
        }
        let border = if self.chosen || self.is_in_front { ACCENT } else { FRAME };
        Block::bordered().border_type(BorderType::Rounded).border_style(border).render(area, ui);
        if let Some(index) = self.index {
            ui.spot(area, Spot::Panel(index));
        }

        let mut top = Rect::new(area.x + 1, area.y, area.width - 2, 1);
        let mut bottom = Rect { y: area.bottom() - 1, ..top };
        if self.title.width() > 0 {
            let title = shorten(self.title, top.width - 2);
            let place = set_left(&title, KEY, &mut top, ui);
            if self.chosen {
                ui.set_string(place.x, place.y, "▸", ACCENT);
            }
        }
        let fitting = |lines: Vec<Line<'a>>, row: Rect| {
            lines
                .into_iter()
                .find(|line| (1..usize::from(row.width.saturating_sub(1))).contains(&line.width()))
        };
        if let Some(note) = fitting(self.notes, top) {
            top.x = top.right() - note.width() as u16 - 2;
            set_left(&note, FAINT, &mut top, ui);
        }
        if let Some(foot) = fitting(self.feet, bottom) {
            set_left(&foot, FAINT, &mut bottom, ui);
        }
        let width = |count: usize| self.hints[..count].iter().map(hint_width).sum::<u16>();
        let count =
            (0..=self.hints.len()).rfind(|&count| width(count) <= bottom.width).unwrap_or(0);
        let mut at = Position::new(bottom.right() - width(count), bottom.y);
        for hint in &self.hints[..count] {
            draw_hint(hint, &mut at, ui);
        }
        area.inner(Margin::new(2, 1))
    }

    /// Draws the frame, and says inside it why there is nothing to see.
    pub fn draw_placeholder(self, remark: &str, area: Rect, ui: &mut Ui) {
        let inner = self.draw(area, ui);
        ui.placeholder(remark, inner);
    }

    /// Like [`Self::draw`], but a narrow panel gives its columns of air to the chart.
    pub fn draw_for_chart(self, area: Rect, ui: &mut Ui) -> Rect {
        let inner = self.draw(area, ui);
        if area.width < AIRY_CHART { inner.outer(Margin::new(1, 0)) } else { inner }
    }
}

/// A panel's inside with its left column of air, where the arrow of a focused row goes.
pub fn with_gutter(inner: Rect) -> Rect {
    Rect { x: inner.x - 1, width: inner.width + 1, ..inner }
}

/// Sets a line, with a space on each side, into the start of `row` and takes that part off it.
fn set_left(line: &Line, base: Style, row: &mut Rect, ui: &mut Ui) -> Rect {
    let place = Rect { width: line.width() as u16 + 2, ..*row };
    ui.set_string(place.x, place.y, " ".repeat(place.width.into()), base);
    ui.set_line(place.x + 1, place.y, line, place.width);
    row.x = place.right();
    row.width = row.width.saturating_sub(place.width);
    place
}

pub fn hint_width((keys, word): &Hint) -> u16 {
    (keys.chars().count() + word.chars().count() + 3) as u16
}

/// Draws a hint at `at` and moves on. A click on a key presses it, and one on the word the last.
pub fn draw_hint(hint @ (keys, word): &Hint, at: &mut Position, ui: &mut Ui) {
    let line = Line::from(vec![
        Span::styled(format!(" {keys}"), ACCENT.bold()),
        Span::styled(format!(" {word} "), FAINT),
    ]);
    let mut rest = Rect::new(at.x, at.y, hint_width(hint), 1);
    ui.set_line(at.x, at.y, &line, rest.width);
    at.x = rest.right();
    for key in keys.split(' ') {
        ui.spot(rest, Spot::Key(key));
        let width = key.chars().count() as u16 + 1;
        rest.x += width;
        rest.width -= width;
    }
}
