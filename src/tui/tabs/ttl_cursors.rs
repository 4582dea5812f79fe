//! The TTL at which each search is read.

use crate::base::{Error, Result};
use crate::measure::Search;
use crate::tui::context::Context;

pub struct TtlCursors {
    by_search: [u32; Search::ALL.len()],
}

impl Default for TtlCursors {
    fn default() -> Self {
        Self { by_search: Search::ALL.map(Search::reference_ttl) }
    }
}

impl TtlCursors {
    pub fn of(&self, search: Search, cx: &Context) -> u32 {
        self.by_search[search as usize].min(cx.settings.ttl)
    }

    pub fn move_by(&mut self, by: i32, search: Search, cx: &Context) -> Result<()> {
        let moved = self.of(search, cx).saturating_add_signed(by);
        if !(1..=cx.settings.ttl).contains(&moved) {
            return Err(cursor_at_end(cx));
        }
        self.by_search[search as usize] = moved;
        Ok(())
    }
}

/// Why a TTL cursor goes no further.
pub fn cursor_at_end(cx: &Context) -> Error {
    Error::invalid(format!("the cursor stays between 1 and TTL = {}", cx.settings.ttl))
}
