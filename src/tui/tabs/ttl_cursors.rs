//! The TTL at which each search is read. A cursor places itself until the user moves it.

use crate::base::{Error, Result};
use crate::experiment::{Measured, RankedTtl, Settings};
use crate::measure::Search;

#[derive(Default)]
pub struct TtlCursors {
    chosen: [Option<u32>; Search::ALL.len()],
}

impl TtlCursors {
    /// Where a search's cursor stands, given the results that are ranked at it.
    pub fn of(&self, search: Search, settings: &Settings, results: &[&Measured]) -> RankedTtl {
        match self.chosen[search as usize] {
            Some(ttl) => RankedTtl::chosen(ttl.min(settings.ttl)),
            None => settings.ranked_ttl(search, results),
        }
    }

    pub fn choose(&mut self, search: Search, ttl: u32, settings: &Settings) {
        self.chosen[search as usize] = Some(ttl.clamp(1, settings.ttl));
    }

    /// Moves the cursors of these searches, or fails if none can go further.
    pub fn move_by(
        &mut self,
        by: i32,
        searches: &[Search],
        settings: &Settings,
        results: &[&Measured],
    ) -> Result<()> {
        let mut has_moved = false;
        for &search in searches {
            let before = self.of(search, settings, results).ttl;
            let moved = before.saturating_add_signed(by);
            if moved.clamp(1, settings.ttl) != before {
                self.choose(search, moved, settings);
                has_moved = true;
            }
        }
        if !has_moved {
            let range = format!("the cursor stays between 1 and TTL = {}", settings.ttl);
            return Err(Error::invalid(range));
        }
        Ok(())
    }
}

/// A cursor's place for a frame, from the fullest wording to the briefest. The fullest starts with
/// `what` is read there.
pub fn notes(what: &str, RankedTtl { ttl, lowered_from }: RankedTtl) -> Vec<String> {
    match lowered_from {
        Some(usual) => vec![
            format!("{what} at TTL {ttl}↓, not {usual}"),
            format!("TTL {ttl}↓, not {usual}"),
            format!("TTL {ttl}↓"),
        ],
        None => vec![format!("{what} at TTL {ttl}"), format!("at TTL {ttl}"), format!("TTL {ttl}")],
    }
}

/// What the arrow of [`notes`] means, if any of these cursors has one.
pub fn lowered_key(
    cursors: impl IntoIterator<Item = RankedTtl>,
    settings: &Settings,
) -> Option<String> {
    let is_lowered = cursors.into_iter().any(RankedTtl::is_lowered);
    is_lowered.then(|| format!("↓ lowered {}", RankedTtl::reason(settings.has_copies())))
}
