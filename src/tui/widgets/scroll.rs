//! The position in a list that is longer than its panel.

use std::ops::Range;

/// Only drawing knows how many rows fit, so it leaves the sizes here.
#[derive(Debug, Default)]
pub struct Scroll {
    offset: u32,
    height: u32,
    total: u32,
}

impl Scroll {
    pub fn offset(&self) -> u32 {
        self.offset
    }

    /// The rows to draw when `height` of `total` fit.
    pub fn window(&mut self, total: u32, height: u16) -> Range<u32> {
        (self.total, self.height) = (total, height.into());
        self.by(0);
        self.offset..total.min(self.offset + self.height)
    }

    pub fn by(&mut self, rows: i64) {
        let last = self.total.saturating_sub(self.height);
        self.offset = (i64::from(self.offset) + rows).clamp(0, last.into()) as u32;
    }

    pub fn by_pages(&mut self, pages: i32) {
        self.by(i64::from(pages) * i64::from(self.height));
    }
}
