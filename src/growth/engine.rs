//! Runs a rule: the one join loop behind stepping and bulk growth.

use std::sync::MutexGuard;

use super::growing::{ChosenLink, Growth, Join, Tally};
use super::rule::{Choice, Rule, Spec};
use crate::base::{Error, Progress, Result, random::Rng};
use crate::graph::{
    Census, DegreeHistory, EdgeBuilder, Edges, Histogram, Overlay, Schedule, Sizes, round_sizes,
};
use crate::theory::{Growable, Params};

/// How many links are made between checks for cancellation.
const STRIDE: u32 = 2048;

pub(super) struct Engine<R> {
    rule: R,
    name: &'static str,
    params: Params,
    sizes: Sizes,
    census: Census,
    builder: EdgeBuilder,
    rng: Rng,
    tally: Tally,
    /// The degrees at the round sizes that it has left behind.
    earlier: Vec<Histogram>,
}

impl<R: Rule> Engine<R> {
    /// The starting clique under `rule`.
    pub fn start(spec: &Spec, checked: Growable, rule: R) -> Box<dyn Growth> {
        let params = *checked.params();
        let schedule = Schedule::new(&params);
        Box::new(Self {
            rule,
            name: spec.name,
            params,
            sizes: schedule.sizes_from(params.clique()),
            census: Census::clique(params.k, params.m),
            builder: EdgeBuilder::clique(&params, schedule),
            rng: Rng::new(params.seed, spec.id),
            tally: Tally::default(),
            earlier: Vec::new(),
        })
    }

    /// To be called before peers join. Notes the degrees if the size is a round one, and says how
    /// many peers may join until the next.
    fn leave_size(&mut self) -> u32 {
        let nodes = self.census.nodes();
        if round_sizes().any(|size| size == nodes) {
            self.earlier.push(self.census.histogram());
        }
        round_sizes().find(|&size| size > nodes).unwrap_or(u32::MAX) - nodes
    }

    /// Adds one peer that makes so many `links`. `watch` sees each choice before it is carried out.
    #[inline(always)]
    fn join(&mut self, links: u32, mut watch: impl FnMut(&R, &Choice, &Census)) -> Result<()> {
        let Self { rule, census, builder, rng, tally, .. } = self;
        let k = census.k();
        let earlier_fallbacks = tally.fallbacks;
        census.begin_join(links);
        for _ in 0..links {
            if census.open().is_empty() {
                return Err(Error::DeadEnd { model: self.name, join: census.nodes() - 2 * k, k });
            }
            let choice = rule.choose(census, builder, rng);
            watch(rule, &choice, census);
            tally.fallbacks += u64::from(choice.asked != choice.degree);
            tally.hops += choice.hops;

            let free = census.free()[choice.degree as usize];
            let front = census.choose(choice.degree);
            builder.link(choice.place.unwrap_or_else(|| front + rng.below(free)), front);
        }
        tally.fallback_joins += u64::from(tally.fallbacks > earlier_fallbacks);
        census.end_join();
        if links > k {
            builder.climb(census);
        }
        Ok(())
    }
}

impl<R: Rule> Growth for Engine<R> {
    fn grow_to(&mut self, nodes: u32, progress: &Progress) -> Result<()> {
        let stride = (STRIDE / self.params.joiners().mean() as u32).max(1);
        while self.census.nodes() < nodes {
            let joins = (nodes - self.census.nodes()).min(stride).min(self.leave_size());
            let mut left = joins;
            while left > 0 {
                let (links, alike) = self.sizes.take_alike(left);
                for _ in 0..alike {
                    self.join(links, |_, _, _| ())?;
                }
                left -= alike;
            }
            progress.advance(f64::from(joins) / f64::from(self.params.nodes))?;
        }
        Ok(())
    }

    fn step(&mut self) -> Result<Join> {
        self.leave_size();
        let joiner = self.census.nodes();
        let mut choices = Vec::new();
        let size = self.sizes.take_one();
        self.join(size, |rule, choice, census| {
            choices.push((*choice, rule.explain(choice, census)));
        })?;
        let targets = &self.builder.settle().targets;
        let peers = &targets[targets.len() - choices.len()..];
        let links = choices.into_iter().zip(peers).map(|((choice, reason), &peer)| ChosenLink {
            peer,
            degree: choice.degree,
            asked: choice.asked,
            reason,
        });
        Ok(Join { joiner, links: links.collect() })
    }

    fn census(&self) -> &Census {
        &self.census
    }

    fn history(&self) -> DegreeHistory {
        DegreeHistory { earlier: self.earlier.clone(), last: self.census.histogram() }
    }

    fn edges(&mut self) -> MutexGuard<'_, Edges> {
        self.builder.settle()
    }

    fn tally(&self) -> Tally {
        self.tally
    }

    fn finish(mut self: Box<Self>) -> Overlay {
        let targets = std::mem::take(&mut self.builder.settle().targets);
        let params = Params { nodes: self.census.nodes(), ..self.params };
        Overlay::new(params, targets, self.census.histogram())
    }
}
