//! What a growth model must provide.

use super::Protocol;
use super::growing::{Growth, Reason};
use crate::base::{Result, random::Rng};
use crate::graph::{Census, EdgeBuilder};
use crate::theory::{Params, Target};

/// A model's facts and its constructor.
pub(super) struct Spec {
    /// The name in commands and files.
    pub id: &'static str,
    /// The name on screen.
    pub name: &'static str,
    /// What the name stands for, or else what kind of model it is.
    pub full_name: &'static str,
    /// How it chooses, in a sentence.
    pub idea: &'static str,
    /// The same in three words.
    pub gist: &'static str,
    /// The global knowledge that it needs.
    pub knowledge: &'static str,
    pub uses_gamma: bool,
    pub origin: Origin,
    /// The first version of presets that can name it.
    pub since: u64,
    pub protocol: Protocol,
    /// A formula for the hops of a join. It is for a model that walks only when it grows by
    /// messages, so that growing it directly leaves no hops to count.
    pub expected_hops: Option<fn(&Target) -> f64>,
    /// The bytes it needs beyond those of the overlay.
    pub extra_bytes: fn(&Params) -> u64,
    pub start: fn(&Params) -> Result<Box<dyn Growth>>,
}

/// Where a model comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    /// The paper compares it, so it is on by default.
    Paper,
    /// sftui's own.
    Ours,
    /// Neither of those.
    Elsewhere,
}

/// How a model picks the joiner's next peer.
pub(super) trait Rule: Send + 'static {
    /// Chooses among the free peers, of which there is at least one.
    fn choose(&mut self, census: &Census, builder: &mut EdgeBuilder, rng: &mut Rng) -> Choice;

    /// Explains the choice just made, before it is carried out.
    fn explain(&self, choice: &Choice, census: &Census) -> Reason;
}

/// A rule's answer for one link.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Choice {
    /// The chosen peer's degree before this join.
    pub degree: u32,
    /// The degree the rule asked for. It differs from `degree` in a fallback.
    pub asked: u32,
    /// The peer's place in line, or `None` for a uniform free peer of that degree.
    pub place: Option<u32>,
    /// The hops walked to find it.
    pub hops: u64,
}

impl Choice {
    /// A uniform free peer of this degree.
    pub fn any_of(degree: u32) -> Self {
        Self { degree, asked: degree, place: None, hops: 0 }
    }
}
