//! SDA, the semi-deterministic algorithm of Bulut and Szymanski, as their prose describes it.
//!
//! For link c of a join into n peers, degree i is off its target by
//! `e_i = n_i + (c/k)·[i = k] − (n + c/k)·f_i`. The link goes to the open degree d that minimises
//! `|e_d − 1| + |e_{d+1} + 1| − |e_d| − |e_{d+1}|`, the lowest within 10⁻⁹. A link takes time in
//! proportion to the number of occupied degrees.

use std::ops::Range;

use multiversion::multiversion;

use super::engine::Engine;
use super::rule::{Choice, Reason, Replies, Rule, Spec};
use crate::base::{Progress, Result, random::Rng, text::signed};
use crate::graph::{Census, Wiring};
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

/// Added to the cost of a degree without a free peer. Real costs lie in −2..=2.
const CLOSED: f64 = 8.0;

/// How many costs are compared side by side.
const LANES: usize = 8;

struct Sda {
    tables: Distribution,
    costs: Vec<f64>,
}

impl Sda {
    fn new(target: &Target) -> Self {
        Self { tables: Distribution::new(target), costs: Vec::new() }
    }

    fn pick(&mut self, census: &Census) -> u32 {
        cheapest(census, self.tables.f(), &mut self.costs)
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

/// The open degree with the least cost. `costs` is scratch space.
///
/// The low degrees are nearly all open, so they are priced as one run in loops that vectorise. The
/// hubs beyond it are priced one by one.
#[multiversion(targets("x86_64+avx2"))]
fn cheapest(census: &Census, f: &[f64], costs: &mut Vec<f64>) -> u32 {
    let (k, open) = (census.k() as usize, census.open());
    let run = (open.len() + LANES).min(census.m() as usize - k);
    let hubs =
        &open[open.len() - open.iter().rev().take_while(|&&d| d as usize >= k + run).count()..];
    costs.resize((run + hubs.len()).next_multiple_of(LANES), CLOSED);
    let (run_costs, hub_costs) = costs.split_at_mut(run);

    let size = f64::from(census.nodes()) + arrived(census);
    let off =
        |ahead: u32, behind: u32, share: f64| f64::from((ahead - behind) as i32) - size * share;
    let closed = |free: u32| f64::from(i32::from(free == 0)) * CLOSED;
    let (above, free) = (census.above(), &census.free()[k..]);
    let stretches = above[k - 1..].iter().zip(&above[k..]).zip(&above[k + 1..]);
    let shares = f[k..].iter().zip(&f[k + 1..]);
    for (((slot, ((&a, &b), &c)), (&from, &to)), &free) in
        run_costs.iter_mut().zip(stretches).zip(shares).zip(free)
    {
        *slot = cost(off(a, b, from), off(b, c, to)) + closed(free);
    }
    // Degree k also counts the joiner.
    let price = |d: u32| cost(error(census, f, d), error(census, f, d + 1));
    run_costs[0] = price(k as u32) + closed(free[0]);
    for (index, slot) in hub_costs.iter_mut().enumerate() {
        *slot = hubs.get(index).map_or(CLOSED, |&degree| price(degree));
    }

    let lower = |a: f64, b: f64| if b < a { b } else { a };
    let rows = costs.as_chunks::<LANES>().0;
    let least = rows
        .iter()
        .fold([CLOSED; LANES], |least, row| std::array::from_fn(|i| lower(least[i], row[i])));
    let good_enough = least.into_iter().fold(CLOSED, lower) + TIE;
    let hits = |row: &[f64; LANES]| {
        (0..LANES).fold(0u8, |hits, i| hits | u8::from(row[i] <= good_enough) << i)
    };
    let (row, hits) =
        rows.iter().map(hits).enumerate().find(|row| row.1 != 0).expect("a least cost");
    let index = row * LANES + hits.trailing_zeros() as usize;
    if index < run { (k + index) as u32 } else { hubs[index - run] }
}

impl Rule for Sda {
    fn choose(&mut self, census: &Census, _: &mut Wiring, _: &mut Rng) -> Choice {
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
