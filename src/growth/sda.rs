//! SDA, the semi-deterministic algorithm of Bulut and Szymanski, as their prose describes it.
//!
//! For link c of a join into n peers, degree i is off its target by
//! `e_i = n_i + (c/k)·[i = k] − (n + c/k)·f_i`. The link goes to the open degree d that minimises
//! `|e_d − 1| + |e_{d+1} + 1| − |e_d| − |e_{d+1}|`, the lowest within 10⁻⁹. A link takes time in
//! proportion to the number of occupied degrees.

use std::ops::Range;

use super::engine::Engine;
use super::rule::{Choice, Reason, Replies, Rule, Spec};
use crate::base::{Progress, Result, random::Rng, text::signed};
use crate::graph::{Census, EdgeBuilder};
use crate::theory::{Distribution, Target};

pub(super) const SPEC: Spec = Spec {
    id: "sda",
    name: "SDA",
    idea: "reads each link's degree from a list that keeps the counts on target",
    gist: "follows a list",
    knowledge: "total node count",
    uses_gamma: true,
    ours: false,
    replies: Replies::Wanted,
    extra_bytes: |_| 0,
    start: |checked| Ok(Engine::start(&SPEC, checked.growable()?, Sda::new(&checked.target()?))),
};

/// Costs this close count as equal.
pub(super) const TIE: f64 = 1e-9;

/// Every choice that it makes must be carried out.
struct Sda {
    tables: Distribution,
    #[cfg(target_arch = "x86_64")]
    fast: Option<Fast>,
}

#[cfg(target_arch = "x86_64")]
struct Fast {
    shortlist: super::sda_avx2::Shortlist,
    candidates: Vec<u32>,
    last: u32,
}

impl Sda {
    fn new(target: &Target) -> Self {
        Self {
            tables: Distribution::new(target),
            #[cfg(target_arch = "x86_64")]
            fast: super::sda_avx2::Shortlist::new().map(|shortlist| Fast {
                shortlist,
                candidates: Vec::new(),
                last: 0,
            }),
        }
    }

    #[inline]
    fn pick(&mut self, census: &Census) -> u32 {
        let f = self.tables.f();
        #[cfg(target_arch = "x86_64")]
        if let Some(Fast { shortlist, candidates, last }) = &mut self.fast {
            let found = shortlist.find(census, f, *last, candidates);
            *last = found.unwrap_or_else(|| cheapest(census, f, candidates));
            return *last;
        }
        cheapest(census, f, census.open())
    }
}

/// The part of the joiner that has arrived with this link: c/k.
#[inline(always)]
pub(super) fn arrived(census: &Census) -> f64 {
    f64::from(census.links_made() + 1) / f64::from(census.k())
}

/// The change in Σ|e| when a peer leaves a degree with error `from` for one with error `to`. It
/// equals `|from − 1| + |to + 1| − |from| − |to|`.
#[inline(always)]
fn cost(from: f64, to: f64) -> f64 {
    2.0 - 2.0 * (from.clamp(0.0, 1.0) - to.clamp(-1.0, 0.0))
}

/// e_i for one degree.
#[inline(always)]
pub(super) fn error(census: &Census, f: &[f64], degree: u32) -> f64 {
    let arrived = arrived(census);
    let joiner = if degree == census.k() { arrived } else { 0.0 };
    let size = f64::from(census.nodes()) + arrived;
    census.stretch(degree).len() as f64 + joiner - size * f[degree as usize]
}

/// The cost of a link to a peer of this degree.
#[inline(always)]
fn price(census: &Census, f: &[f64], degree: u32) -> f64 {
    cost(error(census, f, degree), error(census, f, degree + 1))
}

/// The one with the least cost among ascending `degrees`.
fn cheapest(census: &Census, f: &[f64], degrees: &[u32]) -> u32 {
    let mut least = f64::INFINITY;
    for &degree in degrees {
        least = least.min(price(census, f, degree));
    }
    *degrees
        .iter()
        .find(|&&degree| price(census, f, degree) <= least + TIE)
        .expect("a peer is free")
}

impl Rule for Sda {
    fn choose(&mut self, census: &Census, _: &mut EdgeBuilder, _: &mut Rng) -> Choice {
        Choice::any_of(self.pick(census))
    }

    fn explain(&self, &Choice { degree, .. }: &Choice, census: &Census) -> Reason {
        let [from, to] = [degree, degree + 1].map(|d| error(census, self.tables.f(), d));
        let text = format!(
            "the list says degree {degree}: its count is {from:+.2} off target and degree {}'s \
             {to:+.2}, so the total error changes by {}, the best on offer",
            degree + 1,
            signed(cost(from, to), 2)
        );
        Reason { text, draw: None }
    }
}

/// SDA's degree list for the given joins, counted from 0: k degrees each. It depends on no seed.
/// It is cut short if the joins reach a dead end.
pub fn degree_list(target: &Target, joins: Range<u32>, progress: &Progress) -> Result<Vec<u32>> {
    let (k, m) = (target.params().k, target.params().m);
    let (mut sda, mut census) = (Sda::new(target), Census::clique(k, m));
    let mut list = Vec::new();
    for join in 0..joins.end {
        progress.check()?;
        for _ in 0..k {
            if census.open().is_empty() {
                list.truncate(list.len() - list.len() % k as usize);
                return Ok(list);
            }
            let degree = sda.pick(&census);
            census.choose(degree);
            list.extend(joins.contains(&join).then_some(degree));
        }
        census.release();
        census.add(k);
    }
    Ok(list)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::theory::Params;

    #[test]
    fn the_fast_choice_is_the_plain_one() {
        for (k, m, gamma) in [
            (1, 5, 3.0),
            (2, 7, 1.0),
            (2, 50, 3.0),
            (2, 67, 2.6),
            (3, 72, 4.0),
            (8, 300, 2.9),
            (2, 9000, 2.7),
            (1, 3000, 20.0),
            (256, 2000, 4.0),
        ] {
            let target =
                Params { k, m, gamma, ..Params::default() }.check().unwrap().target().unwrap();
            let (mut sda, mut census) = (Sda::new(&target), Census::clique(k, m));
            for _ in 0..30_000 / k {
                for _ in 0..k {
                    let degree = sda.pick(&census);
                    assert_eq!(degree, cheapest(&census, sda.tables.f(), census.open()));
                    census.choose(degree);
                }
                census.release();
                census.add(k);
            }
        }
    }
}
