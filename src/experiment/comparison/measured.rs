//! What was measured on one model or imported overlay.

use std::fmt;
use std::sync::Arc;

use super::join_cost::Cost;
use crate::graph::{DegreeHistory, Histogram};
use crate::growth::Model;
use crate::measure::{
    Broadcast, Copies, Fit, Loads, Mean, NoFit, OffTarget, Search, Searches, Shape, Yardstick,
};

/// A search that reaches this share of the peers cannot be beaten.
const NEARLY_EVERYONE: f64 = 0.9;

/// Results that differ by less than this share count as equal, however precisely they are known.
const LEAST_LEAD: f64 = 0.01;

/// Whose measurements these are.
#[derive(Clone, Debug, PartialEq)]
pub enum Subject {
    Model(Model),
    /// An imported overlay, by its printable name.
    Real(String),
}

impl Subject {
    /// Whether its joins rest on a service whose messages are not counted.
    pub fn needs_a_service(&self) -> bool {
        matches!(self, Self::Model(model) if model.protocol().needs_a_service())
    }

    /// Without the mark of a model that is not from the paper.
    pub fn short_name(&self) -> &str {
        match self {
            Self::Model(model) => model.name(),
            Self::Real(name) => name,
        }
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Model(model) => f.pad(&model.title()),
            Self::Real(name) => f.pad(name),
        }
    }
}

/// The measurements of one model or imported overlay.
#[derive(Clone, Debug, PartialEq)]
pub struct Measured {
    pub subject: Subject,
    /// The size of one run's graph.
    pub nodes: u32,
    /// The degrees, pooled over the runs.
    pub histogram: Histogram,
    /// The degrees of each run. They are held against a target only when that is asked for, so that
    /// the results of a model which ignores γ serve for every γ.
    pub histories: Vec<Arc<DegreeHistory>>,
    pub fit: Result<Fit, NoFit>,
    pub search: Option<Searches>,
    /// The cost of a join at ascending sizes, the last being the final size.
    pub overhead: Vec<Cost>,
    /// The share of links that fell back to another degree.
    pub fallbacks: f64,
    pub shape: Option<Shape>,
    pub loads: Loads,
    pub broadcast: Option<Broadcast>,
}

impl Measured {
    /// The degrees of one graph and their fit, and nothing else yet.
    pub fn of_degrees(
        subject: Subject,
        nodes: u32,
        histogram: Histogram,
        fit: Result<Fit, NoFit>,
    ) -> Self {
        Self {
            subject,
            nodes,
            histories: vec![Arc::new(DegreeHistory::only(histogram.clone()))],
            histogram,
            fit,
            search: None,
            overhead: Vec::new(),
            fallbacks: 0.0,
            shape: None,
            loads: Loads::default(),
            broadcast: None,
        }
    }

    /// The fitted exponent, with the interval that its variation from run to run gives it.
    pub fn gamma(&self) -> Option<Mean> {
        self.fit.as_ref().ok()?.mean()
    }

    /// The share of the peers that are off target at the final size.
    pub fn off_target(&self, yardstick: &Yardstick) -> Mean {
        Mean { least_lead: LEAST_LEAD, ..yardstick.at_the_end(&self.histories).share }
    }

    /// The same at ascending sizes, the last being the final size.
    pub fn off_target_by_size(&self, yardstick: &Yardstick) -> Vec<OffTarget> {
        let mut by_size = yardstick.by_size(&self.histories);
        for at in &mut by_size {
            at.share.least_lead = LEAST_LEAD;
        }
        by_size
    }

    /// The hits of a search at a TTL, or zero if nothing was searched.
    pub fn hits(&self, search: Search, ttl: u32) -> Mean {
        let hits = self.search.as_ref().map(|searches| searches[search].hits_at(ttl));
        self.for_ranking(hits.unwrap_or_default())
    }

    /// What a search is judged by: its hits, or the percent chance to find an item with several copies.
    pub fn success(&self, search: Search, ttl: u32) -> Mean {
        match self.searches_for_copies() {
            Some(searches) => chance_for_ranking(searches[search].found_at(ttl)),
            None => self.hits(search, ttl),
        }
    }

    /// An estimate of the success of a search that stops after so many messages, if it sends that many.
    pub fn success_for(&self, search: Search, messages: f64) -> Option<Mean> {
        match self.searches_for_copies() {
            Some(searches) => {
                Some(chance_for_ranking(searches[search].found_for(messages, self.nodes)?))
            }
            None => Some(
                self.for_ranking(self.search.as_ref()?[search].hits_for(messages, self.nodes)?),
            ),
        }
    }

    pub fn searches_for_copies(&self) -> Option<&Searches> {
        self.search.as_ref().filter(|searches| searches.copies != Copies::ONE)
    }

    /// The success of a search that cannot fail.
    pub fn full_success(&self) -> f64 {
        if self.searches_for_copies().is_some() {
            100.0
        } else {
            f64::from(self.nodes.saturating_sub(1).max(1))
        }
    }

    /// So many hits as a share of the other peers.
    fn hit_rate(&self, hits: Mean) -> f64 {
        hits.value / f64::from(self.nodes.saturating_sub(1).max(1))
    }

    /// So many hits, with what decides whether they tie with others.
    pub fn for_ranking(&self, hits: Mean) -> Mean {
        Mean {
            is_saturated: self.hit_rate(hits) >= NEARLY_EVERYONE,
            least_lead: LEAST_LEAD,
            ..hits
        }
    }

    /// The messages that a search has sent by a TTL, or zero if it was not measured so far.
    pub fn messages(&self, search: Search, ttl: u32) -> f64 {
        let curve = self.search.as_ref().map(|searches| &searches[search]);
        curve.and_then(|curve| curve.messages.get(ttl as usize)).copied().unwrap_or(0.0)
    }

    /// The cost of a join at the final size, or zero if nobody joined.
    pub fn final_cost(&self) -> Cost {
        self.overhead.last().copied().unwrap_or(Cost { nodes: self.nodes, ..Cost::default() })
    }
}

/// A chance in percent, with what decides whether it ties with others.
fn chance_for_ranking(chance: Mean) -> Mean {
    Mean {
        is_saturated: chance.value >= NEARLY_EVERYONE,
        least_lead: LEAST_LEAD,
        ..chance.times(100.0)
    }
}
