//! The position in a list that is longer than its panel.

use std::{cell::Cell, ops::Range};

/// Only the view knows how many rows fit, so it leaves the sizes here as it draws.
#[derive(Debug, Default)]
pub struct Scroll {
    offset: Cell<u32>,
    height: Cell<u32>,
    total: Cell<u32>,
}

impl Scroll {
    pub fn offset(&self) -> u32 {
        self.offset.get()
    }

    /// The rows to draw when `height` of `total` fit.
    pub fn window(&self, total: u32, height: u16) -> Range<u32> {
        self.total.set(total);
        self.height.set(height.into());
        self.by(0);
        self.offset()..total.min(self.offset() + u32::from(height))
    }

    pub fn by(&self, rows: i64) {
        let last = self.total.get().saturating_sub(self.height.get());
        self.offset.set((i64::from(self.offset()) + rows).clamp(0, last.into()) as u32);
    }

    pub fn by_pages(&self, pages: i32) {
        self.by(i64::from(pages) * i64::from(self.height.get()));
    }
}
