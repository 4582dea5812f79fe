//! Which degrees joins and repairs ask for.

use crate::base::{Error, Result, random::Rng};
use crate::graph::Census;
use crate::growth::rule::Choice;
use crate::growth::{Model, sda_tight::Tight, sra, sra::Sra};
use crate::theory::{Distribution, Target};

/// The models that have a repair rule.
pub const MODELS: [Model; 4] = [Model::Sra, Model::SdaTight, Model::Kernel, Model::Random];

/// Refuses a model that is not among [`MODELS`].
pub fn repairing(model: Model) -> Result<()> {
    if MODELS.contains(&model) {
        Ok(())
    } else {
        Err(Error::invalid(format!(
            "{model} has no repair rule; use sra, sda-tight, kernel or random"
        )))
    }
}

pub(super) enum Steering {
    /// By chance, with no global knowledge.
    Chance(Sra),
    /// By how far the counts are from their targets.
    Counts(Tight),
}

impl Steering {
    pub fn new(model: Model, target: &Target) -> Self {
        if model == Model::Sra {
            Self::Chance(Sra::new(Distribution::new(target)))
        } else {
            Self::Counts(Tight::new(target))
        }
    }

    /// The degree for a joiner's next link.
    pub fn join(&mut self, census: &Census, rng: &mut Rng) -> Choice {
        match self {
            Self::Chance(sra) => sra.pick(census, rng),
            Self::Counts(tight) => tight.pick(census),
        }
    }

    /// The degrees to try for a leave's `index`-th new link, the wanted one first.
    pub fn link(&self, census: &Census, index: u32) -> Vec<u32> {
        match self {
            Self::Chance(_) => with_fallbacks(census.k() + index, census.open(), census),
            Self::Counts(tight) => {
                let size = census.nodes().into();
                ascending(census.open().to_vec(), |degree| tight.excess(census, size, degree))
            }
        }
    }

    /// The degrees to try for a peer that gives up a link, the wanted one first.
    pub fn take_over(&mut self, census: &Census, rng: &mut Rng) -> Vec<u32> {
        let spare = |&degree: &u32| degree > census.k() && !census.stretch(degree).is_empty();
        let degrees: Vec<u32> =
            census.open().iter().copied().chain([census.m()]).filter(spare).collect();
        match self {
            Self::Chance(sra) => with_fallbacks(sra.draw(rng) + 1, &degrees, census),
            Self::Counts(tight) => ascending(degrees, |degree| {
                -tight.excess(census, census.nodes().into(), degree - 1)
            }),
        }
    }
}

fn with_fallbacks(asked: u32, degrees: &[u32], census: &Census) -> Vec<u32> {
    std::iter::once(asked).chain(sra::fallbacks(degrees, asked, census.k())).collect()
}

fn ascending(mut degrees: Vec<u32>, key: impl Fn(u32) -> f64) -> Vec<u32> {
    degrees.sort_by(|&a, &b| key(a).total_cmp(&key(b)));
    degrees
}
