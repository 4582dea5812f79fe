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

    /// Moves a search's cursor, or fails if it can go no further.
    pub fn move_by(
        &mut self,
        by: i32,
        search: Search,
        settings: &Settings,
        results: &[&Measured],
    ) -> Result<()> {
        let before = self.of(search, settings, results).ttl;
        let moved = before.saturating_add_signed(by).clamp(1, settings.ttl);
        if moved == before {
            let range = format!("the cursor stays between 1 and TTL = {}", settings.ttl);
            return Err(Error::invalid(range));
        }
        self.choose(search, moved, settings);
        Ok(())
    }
}

/// A cursor's place for a frame, from the fullest wording to the briefest. The fullest starts with
/// `what` is read there.
pub fn notes(
    what: &str,
    search: Search,
    RankedTtl { ttl, lowered_from }: RankedTtl,
) -> Vec<String> {
    let arrow = if lowered_from.is_some() { "↓" } else { "" };
    let usual = lowered_from.map_or(String::new(), |usual| format!(", not {usual}"));
    // A walk has no TTL of its own.
    if search == Search::Rw {
        return vec![
            format!("{what} at TTL {ttl}{arrow}{usual}: a step for each message of NF"),
            format!("{what}, NF's TTL {ttl}{arrow}"),
            format!("as far as NF's TTL {ttl}{arrow}"),
            format!("NF's TTL {ttl}{arrow}"),
            format!("NF TTL {ttl}{arrow}"),
            format!("TTL {ttl}{arrow}"),
        ];
    }
    vec![
        format!("{what} at TTL {ttl}{arrow}{usual}"),
        format!("{what} at TTL {ttl}{arrow}"),
        format!("at TTL {ttl}{arrow}{usual}"),
        format!("TTL {ttl}{arrow}{usual}"),
        format!("TTL {ttl}{arrow}"),
    ]
}

/// What the arrow of [`notes`] means, if any of these cursors has one.
pub fn lowered_key(cursors: impl IntoIterator<Item = RankedTtl>) -> Option<String> {
    let is_lowered = cursors.into_iter().any(RankedTtl::is_lowered);
    is_lowered.then(|| format!("↓ TTL {}", RankedTtl::LOWERED))
}
