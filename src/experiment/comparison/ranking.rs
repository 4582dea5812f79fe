//! Putting results in order, and saying which of them cannot be held against the others.

use crate::base::text::{listed, three_digits};
use crate::experiment::{Measured, Settings, Subject};
use crate::growth::Model;
use crate::measure::{Mean, Search, tiers};

/// Something that results are ranked by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Criterion {
    /// The peers that a search reaches, or its chance to find an item with several copies.
    Hits { search: Search, ttl: u32 },
    /// The load that a search puts on the busiest peers.
    Load { search: Search, ttl: u32 },
    /// The ms until every peer has a broadcast message.
    Broadcast,
}

pub struct Ranking<'a> {
    /// The best first. The results in one tier tie.
    pub tiers: Vec<Vec<&'a Measured>>,
    /// A phrase for each result that was left out, which says why.
    pub unranked: Vec<String>,
}

impl Ranking<'_> {
    /// Why the leaders of a search are ahead, if the copies that a peer passes on agree with the verdict.
    pub fn reason(&self, search: Search, fanout: u32) -> Option<String> {
        let [leaders, next, ..] = &self.tiers[..] else { return None };
        let passed_on = |result: &&Measured| search.copies_passed_on(&result.histogram, fanout);
        let least = leaders.iter().map(passed_on).reduce(f64::min)?;
        let [own, rivals] = [least, passed_on(&next[0])].map(three_digits);
        if own == rivals || self.tiers[1..].iter().flatten().any(|other| passed_on(other) >= least)
        {
            return None;
        }
        let names: Vec<_> = leaders.iter().map(|leader| leader.subject.short_name()).collect();
        let (verb, amount) =
            if names.len() == 1 { ("is", own) } else { ("are", format!("{own} or more")) };
        let cause = if search == Search::Rw {
            "the walk gets a step for each message of NF, in which a peer"
        } else {
            "a peer"
        };
        Some(format!(
            "{} {verb} ahead because {cause} passes on copies of a query to {amount} neighbours on average, against {rivals} in {}.",
            listed(&names),
            next[0].subject.short_name()
        ))
    }
}

/// What must be said beside the distances from the target, if some of the models ignore it.
pub fn remark_on_aimless(models: &[Model]) -> Option<String> {
    let aimless = models.iter().filter(|model| !model.uses_gamma());
    let names: Vec<_> = aimless.map(|model| model.name()).collect();
    (!names.is_empty()).then(|| format!("{} cannot aim at a γ", listed(&names)))
}

impl Criterion {
    /// The result's value, or zero if it was not measured.
    pub fn read(self, result: &Measured) -> Mean {
        match self {
            Self::Hits { search, ttl } => result.success(search, ttl),
            Self::Load { search, .. } => {
                result.loads.of(search).map(|load| load.busiest).unwrap_or_default()
            }
            Self::Broadcast => result
                .broadcast
                .as_ref()
                .and_then(|broadcast| broadcast.ms_until(100))
                .unwrap_or_default(),
        }
    }

    pub fn is_cost(self) -> bool {
        !matches!(self, Self::Hits { .. })
    }

    /// The value with the sign that makes more better.
    pub fn score(self, result: &Measured) -> Mean {
        if self.is_cost() { self.read(result).negated() } else { self.read(result) }
    }

    pub fn rank<'a>(self, results: &[&'a Measured], settings: &Settings) -> Ranking<'a> {
        let mut ranked = Vec::new();
        let mut unranked = Vec::new();
        for &result in results {
            match self.obstacle(result, settings) {
                Some(why) => unranked.push(format!("{} is not ranked, as {why}", result.subject)),
                None => ranked.push(result),
            }
        }
        Ranking { tiers: tiers(ranked, |result| self.score(result)), unranked }
    }

    /// Why a real overlay cannot be held against the models.
    fn obstacle(self, result: &Measured, settings: &Settings) -> Option<&'static str> {
        /// A broadcast that misses more peers than this is quick for the wrong reason.
        const NEARLY_ALL: f64 = 0.99;
        if matches!(result.subject, Subject::Model(_)) {
            return None;
        }
        let is_broken = result.broadcast.as_ref().is_some_and(|found| found.reached < NEARLY_ALL);
        match self {
            _ if result.nodes != settings.params.nodes => Some("its size differs"),
            Self::Broadcast => is_broken.then_some("it is not connected"),
            Self::Load { search: Search::Fl, .. } => None,
            _ => (!settings.is_comparable(result)).then_some("its fan-out is not k"),
        }
    }
}
