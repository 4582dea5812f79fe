//! A growing overlay as its callers see it, and what it tells of each join.

use std::sync::MutexGuard;

use crate::base::{Progress, Result};
use crate::graph::{Census, DegreeHistory, Edges, Overlay};

/// An overlay that is growing under some model.
pub trait Growth: Send {
    /// Adds peers until there are `nodes`. Progress is counted against the final size.
    fn grow_to(&mut self, nodes: u32, progress: &Progress) -> Result<()>;

    /// Adds one peer and says how it chose.
    fn step(&mut self) -> Result<Join>;

    fn census(&self) -> &Census;

    /// The degrees now, and at earlier sizes.
    fn history(&self) -> DegreeHistory;

    /// The edges so far.
    fn edges(&mut self) -> MutexGuard<'_, Edges>;

    fn tally(&self) -> Tally;

    fn finish(self: Box<Self>) -> Overlay;
}

/// One join, explained.
#[derive(Clone, Debug, PartialEq)]
pub struct Join {
    /// The joiner's id, which is also the number of peers it found.
    pub joiner: u32,
    pub links: Vec<ChosenLink>,
}

/// One link of a join.
#[derive(Clone, Debug, PartialEq)]
pub struct ChosenLink {
    pub peer: u32,
    /// The peer's degree before this join.
    pub degree: u32,
    /// The degree the model asked for. It differs from `degree` in a fallback.
    pub asked: u32,
    pub reason: Reason,
}

/// Totals over the joins so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// Links that went to another degree than the one asked for.
    pub fallbacks: u64,
    /// Joins with at least one such link.
    pub fallback_joins: u64,
    /// Hops walked.
    pub hops: u64,
}

/// Why a rule chose as it did.
#[derive(Clone, Debug, PartialEq)]
pub struct Reason {
    pub text: String,
    pub picture: Option<Picture>,
}

/// What can be drawn beside a reason.
#[derive(Clone, Debug, PartialEq)]
pub enum Picture {
    Draw(Draw),
    /// The degrees around the chosen one, in ascending order.
    Surpluses(Vec<Surplus>),
}

/// How many more peers have a degree than the target asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Surplus {
    pub degree: u32,
    pub peers: f64,
}

impl Reason {
    pub fn draw(&self) -> Option<&Draw> {
        match &self.picture {
            Some(Picture::Draw(draw)) => Some(draw),
            _ => None,
        }
    }
}

/// A number drawn from [0, 1), on ranges that each stand for a degree.
#[derive(Clone, Debug, PartialEq)]
pub struct Draw {
    pub at: f64,
    /// The lowest degrees, each with the end of its range.
    pub ranges: Vec<(u32, f64)>,
}

impl Draw {
    pub(super) fn new(at: f64, ranges: impl Iterator<Item = (u32, f64)>) -> Self {
        const MOST_RANGES: usize = 200;
        Self { at, ranges: ranges.take(MOST_RANGES).collect() }
    }
}
