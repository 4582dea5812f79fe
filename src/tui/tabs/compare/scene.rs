//! The results on screen, and the rows in which they are ranked.

use super::View;
use super::ranking::{Ranking, Reading};
use crate::base::{Error, Result};
use crate::experiment::{RankedTtl, Subject};
use crate::graph::earlier_sizes;
use crate::measure::Search;
use crate::theory::Params;
use crate::tui::context::{Comparison, Context, Detail};
use crate::tui::tabs::ttl_cursors::TtlCursors;

/// A row of the table that can be chosen, and is then charted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Row {
    Search(Search),
    OffTarget,
}

impl Row {
    /// In the order that `c` chooses them: every search, and then the distance.
    pub const ALL: [Self; Search::ALL.len() + 1] = {
        let mut rows = [Self::OffTarget; Search::ALL.len() + 1];
        let mut index = 0;
        while index < Search::ALL.len() {
            rows[index] = Self::Search(Search::ALL[index]);
            index += 1;
        }
        rows
    };

    /// Its place among [`Self::ALL`].
    pub fn index(self) -> usize {
        match self {
            Self::Search(search) => search as usize,
            Self::OffTarget => Search::ALL.len(),
        }
    }
}

/// Where each row is read.
#[derive(Default)]
pub struct Cursors {
    pub ttls: TtlCursors,
    /// The size for the distance from the target, unless that is the final one.
    pub size: Option<u32>,
}

impl Cursors {
    /// Moves the size along those that were measured, or fails if it can go no further.
    pub fn move_size(&mut self, by: i32, params: &Params) -> Result<()> {
        let earlier: Vec<u32> = earlier_sizes(params).collect();
        let before =
            earlier.iter().position(|&size| Some(size) == self.size).unwrap_or(earlier.len());
        let moved = before.saturating_add_signed(by as isize).min(earlier.len());
        if moved == before {
            return Err(Error::invalid(if by < 0 {
                "this is the smallest size that is measured"
            } else {
                "this is the final size; raise n for a larger one"
            }));
        }
        self.size = earlier.get(moved).copied();
        Ok(())
    }
}

pub struct Scene<'a> {
    pub cx: &'a Context,
    pub view: View,
    /// The searches come in after the degrees, so for a moment they can be those of earlier settings.
    pub searched: Comparison<'a>,
    pub grown: Comparison<'a>,
    pub pinned: Option<Comparison<'a>>,
    cursors: &'a Cursors,
}

impl<'a> Scene<'a> {
    pub fn new(cx: &'a Context, view: View, cursors: &'a Cursors) -> Self {
        let searched = cx.comparison(Detail::Searches);
        let grown = cx.comparison(Detail::Degrees);
        Self { cx, view, searched, grown, pinned: cx.pinned_comparison(Detail::Searches), cursors }
    }

    pub fn focus(&self) -> Subject {
        Subject::Model(self.cx.focus)
    }

    pub fn chosen(&self) -> Row {
        Row::ALL[self.cx.panel]
    }

    pub fn cursor(&self, search: Search) -> RankedTtl {
        self.cursors.ttls.of(search, self.searched.settings, &self.searched.results())
    }

    /// The size at which the distance is read, unless that is the final one.
    pub fn earlier_size(&self) -> Option<u32> {
        earlier_sizes(&self.grown.settings.params).find(|&size| Some(size) == self.cursors.size)
    }

    /// A row's ranking at its cursor.
    pub fn ranking(&self, row: Row) -> Ranking<'_> {
        match row {
            Row::Search(search) => self.ranking_at(search, self.cursor(search).ttl),
            Row::OffTarget => {
                let reading = Reading::OffTarget { earlier: self.earlier_size() };
                Ranking::new(&self.grown, self.pinned.as_ref(), reading)
            }
        }
    }

    /// The ranking at a TTL. In the view of messages, it is for the fewest that any of the ranked
    /// overlays sends by then.
    pub fn ranking_at(&self, search: Search, ttl: u32) -> Ranking<'_> {
        let shown = &self.searched;
        let reading = if self.view == View::Messages {
            let ranked =
                shown.results().into_iter().filter(|result| shown.settings.is_comparable(result));
            let least = ranked.map(|result| result.messages(search, ttl)).reduce(f64::min);
            Reading::AtCost { search, messages: least.unwrap_or(0.0) }
        } else {
            Reading::AtTtl { search, ttl }
        };
        Ranking::new(shown, self.pinned.as_ref(), reading)
    }
}
