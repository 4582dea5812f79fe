//! The list of models.

use std::{fmt, str::FromStr};

use serde::{Serialize, Serializer};

use super::{Growth, Protocol, rule::Origin, rule::Spec};
use crate::base::{Error, Progress, Result, memory, text::quoted};
use crate::graph::{EdgeBuilder, Overlay};
use crate::theory::{Params, Target};

macro_rules! models {
    ($($(#[$doc:meta])* $variant:ident => $module:ident,)*) => {
        /// A way for joiners to choose their peers.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Model {
            $($(#[$doc])* $variant,)*
        }

        impl Model {
            /// Every model, in the order they are shown.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            fn spec(self) -> &'static Spec {
                match self {
                    $(Self::$variant => &super::$module::SPEC,)*
                }
            }
        }
    };
}

models! {
    /// Semi-randomised: draws each link's degree from the v ranges.
    Sra => sra,
    /// Semi-deterministic: reads each link's degree from a list.
    Sda => sda,
    /// Barabási–Albert preferential attachment under the cutoff.
    Ba => ba,
    /// Hop-and-attempt preferential attachment.
    Hapa => hapa,
    /// Peers answer after a delay that shrinks with their degree.
    Gaian => gaian,
    /// sftui's variant of SDA, which holds the counts closer to the target.
    SdaTight => sda_tight,
    /// Weighs each degree by a/f, which needs no flood and no fallback. Not from the paper.
    Kernel => kernel,
    /// Links to uniform peers below the cutoff. Not from the paper.
    Random => random,
}

impl Model {
    /// Grows an overlay to its final size.
    pub(crate) fn overlay(self, params: &Params) -> Result<Overlay> {
        let mut growth = self.start(params)?;
        growth.grow_to(params.nodes, &Progress::default())?;
        Ok(growth.finish())
    }

    /// The starting clique, ready to grow.
    pub(crate) fn start(self, params: &Params) -> Result<Box<dyn Growth>> {
        self.require_feasible(params)?;
        memory::require(self.bytes(params))?;
        (self.spec().start)(params)
    }

    /// Fails if a check fails that this model depends on.
    pub(crate) fn require_feasible(self, params: &Params) -> Result<()> {
        if self.uses_gamma() { params.target().map(drop) } else { params.growable().map(drop) }
    }

    /// Whether the checks that this model depends on all pass. [`Self::require_feasible`] says why not.
    pub(crate) fn is_feasible(self, params: &Params) -> bool {
        if self.uses_gamma() { params.passes() } else { params.can_grow() }
    }

    /// The memory that growing takes.
    pub(crate) fn bytes(self, params: &Params) -> u64 {
        let edges = 4 * params.edges();
        let line_of_peers = 4 * u64::from(params.nodes);
        let waiting_links = EdgeBuilder::QUEUE_BYTES.min(8 * params.edges());
        let tables_by_degree = 36 * u64::from(params.m);
        let extra = (self.spec().extra_bytes)(params);
        edges + line_of_peers + waiting_links + tables_by_degree + extra
    }

    /// The models that the paper compares, which are on by default.
    pub(crate) fn published() -> Vec<Self> {
        Self::ALL.iter().copied().filter(|model| model.spec().origin == Origin::Paper).collect()
    }

    pub(crate) fn id(self) -> &'static str {
        self.spec().id
    }

    pub(crate) fn name(self) -> &'static str {
        self.spec().name
    }

    /// The name, with a mark on a model that is not from the paper.
    pub(crate) fn title(self) -> String {
        match self.spec().origin {
            Origin::Paper => self.to_string(),
            Origin::Ours | Origin::Elsewhere => format!("{self} (extra)"),
        }
    }

    pub(crate) fn full_name(self) -> &'static str {
        self.spec().full_name
    }

    /// Its full name and how it chooses, in sentences.
    pub(crate) fn description(self) -> String {
        let origin = match self.spec().origin {
            Origin::Paper => "",
            Origin::Ours => " It is sftui's own, and not in the paper.",
            Origin::Elsewhere => " It is not in the paper.",
        };
        format!("{self} is {}. {}{origin}", self.full_name(), self.spec().idea)
    }

    pub(crate) fn since(self) -> u64 {
        self.spec().since
    }

    pub(crate) fn gist(self) -> &'static str {
        self.spec().gist
    }

    pub(crate) fn knowledge(self) -> &'static str {
        self.spec().knowledge
    }

    pub(crate) fn uses_gamma(self) -> bool {
        self.spec().uses_gamma
    }

    /// The γ that it aims at, if any.
    pub(crate) fn target_gamma(self, params: &Params) -> Option<f64> {
        self.uses_gamma().then_some(params.gamma)
    }

    /// The hops of a join that follow from a formula, rather than from growing.
    pub(crate) fn expected_hops(self, params: &Params) -> Option<f64> {
        let formula = self.spec().expected_hops?;
        Some(formula(&Target::of(params)?))
    }

    pub(crate) fn protocol(self) -> Protocol {
        self.spec().protocol
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Model {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let wanted = text.trim().to_lowercase().replace('_', "-");
        Self::ALL.iter().copied().find(|model| model.id() == wanted).ok_or_else(|| {
            let ids: Vec<_> = Self::ALL.iter().map(|model| model.id()).collect();
            Error::invalid(format!(
                "{} is not a model; use one of {}",
                quoted(text),
                ids.join(", ")
            ))
        })
    }
}

impl Serialize for Model {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.id())
    }
}
