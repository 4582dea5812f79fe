//! SDA, the semi-deterministic algorithm of Bulut and Szymanski, as their prose describes it.
//!
//! For link c of the s that a joiner makes into n peers, degree i is off its target by
//! `e_i = n_i + (c/s)·[i = s] − (n + c/s)·f_i`. The link goes to the open degree d that minimises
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
use crate::graph::{Census, EdgeBuilder, Schedule, Sizes};
use crate::theory::{Distribution, Limit, Params, Target};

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

/// The part of the joiner that has arrived with this link: c/s.
#[inline(always)]
pub(super) fn arrived(census: &Census) -> f64 {
    f64::from(census.links_made() + 1) / f64::from(census.joining())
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
    let joiner = if degree == census.joining() { arrived } else { 0.0 };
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
    sizes: Sizes,
    joins_left: u32,
}

impl SdaList {
    /// The list as far as so many `joins`.
    pub(crate) fn new(target: &Target, joins: u32) -> Self {
        let params = target.params();
        let most_peers = (f64::from(Limit::EDGES.most) / params.joiners().mean()) as u32;
        let params =
            Params { nodes: params.clique().saturating_add(joins).min(most_peers), ..*params };
        Self {
            sda: Sda::new(target),
            census: Census::clique(params.k, params.m),
            sizes: Schedule::new(&params).sizes_from(params.clique()),
            joins_left: params.joins(),
        }
    }

    /// Hands the next join's degrees to `take`, unless the list has ended.
    fn join(&mut self, mut take: impl FnMut(u32)) -> Option<()> {
        let Self { sda, census, sizes, joins_left } = self;
        *joins_left = joins_left.checked_sub(1)?;
        census.begin_join(sizes.take_one());
        for _ in 0..census.joining() {
            if census.open().is_empty() {
                return None;
            }
            let degree = sda.pick(census);
            census.choose(degree);
            take(degree);
        }
        census.end_join();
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

/// The part of [`SdaList`] for the given joins, counted from 0.
pub fn degree_list(
    target: &Target,
    joins: Range<u32>,
    progress: &Progress,
) -> Result<Vec<Vec<u32>>> {
    let mut list = SdaList::new(target, joins.end);
    for _ in 0..joins.start {
        progress.check()?;
        if list.join(drop).is_none() {
            break;
        }
    }
    list.map(|degrees| progress.check().map(|()| degrees)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::theory::tests::mixed;

    #[test]
    fn the_fast_choice_is_the_plain_one() {
        let sixteen = (3..19).map(|size| format!("0.3%:{size}")).collect::<Vec<_>>().join(",");
        for (k, m, gamma, mix) in [
            (1, 5, 3.0, "none"),
            (2, 7, 1.0, "none"),
            (2, 50, 3.0, "none"),
            (2, 67, 2.6, "none"),
            (3, 72, 4.0, "none"),
            (8, 300, 2.9, "none"),
            (2, 9000, 2.7, "none"),
            (1, 3000, 20.0, "none"),
            (256, 2000, 4.0, "none"),
            (2, 50, 2.2, "20%:4"),
            (3, 125, 2.1, "20%:8,5%:30"),
            (2, 1000, 2.1, "1%:999"),
            (2, 50, 2.6, &sixteen),
        ] {
            let params = mixed(k, m, gamma, mix);
            let mut sda = Sda::new(&params.target().unwrap());
            let mut census = Census::clique(k, m);
            let sizes = Schedule::new(&params).sizes_from(params.clique());
            for links in sizes.take(30_000 / params.joiners().mean() as usize) {
                census.begin_join(links);
                for _ in 0..links {
                    let degree = sda.pick(&census);
                    assert_eq!(degree, cheapest(&census, sda.tables.f(), census.open()));
                    census.choose(degree);
                }
                census.end_join();
            }
        }
    }
}
