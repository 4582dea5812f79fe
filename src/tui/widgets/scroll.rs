//! The position in a list that is longer than its panel, and its marked row.

use std::ops::Range;

use ratatui::layout::Rect;

use super::Ui;
use crate::tui::theme::KEY;

/// Only drawing knows how many rows fit, so it leaves the sizes here.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Scroll {
    offset: u32,
    /// Always among the rows in view.
    marked: u32,
    height: u32,
    total: u32,
}

impl Scroll {
    pub fn marked(&self) -> u32 {
        self.marked
    }

    pub fn set_total(&mut self, total: u32) {
        self.total = total;
        self.by(0);
    }

    /// The rows to draw when `height` of `total` fit.
    pub fn window(&mut self, total: u32, height: u16) -> Range<u32> {
        self.height = height.into();
        self.set_total(total);
        self.offset..total.min(self.offset + self.height)
    }

    /// Moves the view and the mark together.
    pub fn by(&mut self, rows: i64) {
        let last = self.total.saturating_sub(self.height);
        self.offset = (i64::from(self.offset) + rows).clamp(0, last.into()) as u32;
        self.mark_by(rows);
    }

    pub fn by_pages(&mut self, pages: i32) {
        self.by(i64::from(pages) * i64::from(self.height));
    }

    /// Marks a row, and scrolls as little as brings it into view.
    pub fn mark(&mut self, row: u32) {
        self.marked = row.min(self.total.saturating_sub(1));
        self.offset =
            self.offset.clamp((self.marked + 1).saturating_sub(self.height.max(1)), self.marked);
    }

    pub fn mark_by(&mut self, rows: i64) {
        self.mark((i64::from(self.marked) + rows).clamp(0, u32::MAX.into()) as u32);
    }

    /// Marks the row that is so many below the top of the view.
    pub fn mark_on_screen(&mut self, below: u16) {
        self.mark(self.offset + u32::from(below));
    }
}

impl Ui<'_> {
    /// Sets arrows into the right side of a panel's frame, if rows lie above or below the view.
    pub fn scroll_signs(&mut self, scroll: &Scroll, frame: Rect) {
        let signs = [("↓", scroll.offset + scroll.height < scroll.total), ("↑", scroll.offset > 0)];
        for ((sign, is_shown), row) in signs.into_iter().zip(frame.rows().rev().skip(1)) {
            if is_shown {
                self.set_string(frame.right() - 1, row.y, sign, KEY);
            }
        }
    }
}
