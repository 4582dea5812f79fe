//! SDA, the semi-deterministic algorithm of Bulut and Szymanski, as their prose describes it.
//!
//! For link c of a join into n peers, degree i is off its target by
//! `e_i = n_i + (c/k)·[i = k] − (n + c/k)·f_i`. The link goes to the open degree d that minimises
//! `|e_d − 1| + |e_{d+1} + 1| − |e_d| − |e_{d+1}|`, the lowest within 10⁻⁹. A link takes time in
//! proportion to the number of occupied degrees.

#[cfg(target_arch = "x86_64")]
mod avx2;

use std::{fmt, ops::Range};

use super::engine::Engine;
use super::growing::{Picture, Reason, Surplus};
use super::rule::{Choice, Origin, Rule, Spec};
use super::{DegreeList, Protocol};
use crate::base::{Progress, Result, random::Rng};
use crate::graph::{Census, EdgeBuilder};
use crate::theory::{Distribution, Limit, Target};

pub(super) const SPEC: Spec = Spec {
    id: "sda",
    name: "SDA",
    full_name: "the semi-deterministic algorithm",
    idea: "A joiner reads the degrees to link to from a fixed list, which keeps the number of peers at each degree close to the target.",
    gist: "follows a list",
    knowledge: "the number of peers",
    uses_gamma: true,
    origin: Origin::Paper,
    since: 1,
    protocol: Protocol::ListedDegrees(DegreeList::Sda),
    expected_hops: None,
    extra_bytes: |_| 0,
    start: |params| Ok(Engine::start(&SPEC, params.growable()?, Sda::new(&params.target()?))),
};

/// Costs this close count as equal.
pub(super) const TIE: f64 = 1e-9;

/// Every choice that it makes must be carried out.
#[derive(Clone)]
struct Sda {
    tables: Distribution,
    #[cfg(target_arch = "x86_64")]
    fast: Option<Fast>,
}

#[cfg(target_arch = "x86_64")]
#[derive(Clone)]
struct Fast {
    shortlist: avx2::Shortlist,
    candidates: Vec<u32>,
    last: u32,
}

impl Sda {
    fn new(target: &Target) -> Self {
        Self {
            tables: Distribution::new(target),
            #[cfg(target_arch = "x86_64")]
            fast: avx2::Shortlist::new().map(|shortlist| Fast {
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
fn error(census: &Census, f: &[f64], degree: u32) -> f64 {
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
        /// So many degrees on each side of the move are shown.
        const AROUND: u32 = 8;
        let surplus = |degree| Surplus { degree, peers: error(census, self.tables.f(), degree) };
        let text = in_words(surplus(degree), surplus(degree + 1));
        let lowest = degree.saturating_sub(AROUND).max(census.k());
        let highest = (degree + 1 + AROUND).min(census.m());
        Reason {
            text,
            picture: Some(Picture::Surpluses((lowest..=highest).map(surplus).collect())),
        }
    }
}

/// Why it is best to move a peer between these two degrees.
fn in_words(from: Surplus, to: Surplus) -> String {
    match (from.peers > 0.0, to.peers < 0.0) {
        (true, true) => {
            format!("Degree {} has too many peers and {} has too few.", from.degree, to.degree)
        }
        (true, false) => format!("Degree {} has too many peers, so one moves up.", from.degree),
        (false, true) => format!("Degree {} has too few peers, so one moves up to it.", to.degree),
        (false, false) => "No link gets nearer the target; this harms it least.".into(),
    }
}

/// SDA's list: for each join after the starting clique, the k degrees that its links go to.
///
/// It depends on k, m and γ alone, so every peer can work it out. It ends at a dead end, which needs
/// m < 3k, and at 10⁹ links.
#[derive(Clone)]
pub struct SdaList {
    sda: Sda,
    census: Census,
}

impl SdaList {
    pub(crate) fn new(target: &Target) -> Self {
        Self { sda: Sda::new(target), census: Census::clique(target.params().k, target.params().m) }
    }

    /// Hands the next join's degrees to `take`, unless the list has ended.
    fn join(&mut self, mut take: impl FnMut(u32)) -> Option<()> {
        let Self { sda, census } = self;
        if census.nodes() >= Limit::EDGES.most / census.k() {
            return None;
        }
        for _ in 0..census.k() {
            if census.open().is_empty() {
                return None;
            }
            let degree = sda.pick(census);
            census.choose(degree);
            take(degree);
        }
        census.release();
        census.add(census.k());
        Some(())
    }
}

impl Iterator for SdaList {
    type Item = Vec<u32>;

    fn next(&mut self) -> Option<Vec<u32>> {
        let mut degrees = Vec::new();
        self.join(|degree| degrees.push(degree))?;
        Some(degrees)
    }

    fn nth(&mut self, skipped: usize) -> Option<Vec<u32>> {
        for _ in 0..skipped {
            self.join(drop)?;
        }
        self.next()
    }
}

impl std::iter::FusedIterator for SdaList {}

impl fmt::Debug for SdaList {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("SdaList").field("peers", &self.census.nodes()).finish_non_exhaustive()
    }
}

/// The part of [`SdaList`] for the given joins, counted from 0, as one run of degrees.
pub fn degree_list(target: &Target, joins: Range<u32>, progress: &Progress) -> Result<Vec<u32>> {
    let mut list = SdaList::new(target);
    for _ in 0..joins.start {
        progress.check()?;
        if list.join(drop).is_none() {
            break;
        }
    }
    let mut degrees = Vec::new();
    for join in list.take(joins.len()) {
        progress.check()?;
        degrees.extend(join);
    }
    Ok(degrees)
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
            let target = Params { k, m, gamma, ..Params::default() }.target().unwrap();
            let mut sda = Sda::new(&target);
            let mut census = Census::clique(k, m);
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
