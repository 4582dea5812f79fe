//! The feasible mix that is nearest to a given one, or to none.
//!
//! With k, m and γ fixed, every share of the target is m − 2K times a constant. So each condition on
//! a mix is linear in its shares, and along a straight line of mixes the feasible ones are one
//! stretch, which can be solved for. The lines tried change one of the given shares, scale them all,
//! or start afresh with one size or with a ladder of sizes.

use super::mix::MOST_SIZES;
use super::{ALL_JOINERS, Group, Mix, ONE_PERCENT, Params, power_sum};
use crate::base::Order;

/// A rounder mix, or one with a smaller size, is preferred while it is at most so many times as far.
const LEEWAY: f64 = 1.25;

/// Each size of a ladder is so many times the one before.
const LADDER_RATIOS: [u32; 2] = [3, 2];

/// The steps to which shares are rounded, in millionths: 1%, 0.1% and so on.
const STEPS: [u32; 5] = [ONE_PERCENT, 1000, 100, 10, 1];

/// Each size that is tried alone lies a tenth further above k than the one before, and at least 1.
const SIZE_STEP_DIVISOR: u32 = 10;

/// A mix with which `params` pass, and which is the nearest to theirs within the [`LEEWAY`]. Sizes that
/// are out of place count as the nearest that are not. `None` if no mix can help.
pub fn nearest_mix(params: &Params) -> Option<Mix> {
    let Params { k, m, gamma, .. } = *params;
    let unmixed = Params { mix: Mix::NONE, ..*params };
    if !unmixed.can_grow() || gamma <= 0.0 {
        return None;
    }
    let placed = |group: &Group| Group { size: group.size.clamp(k + 1, m - 1), ..*group };
    let present = Mix::of(params.mix.groups().iter().map(placed))?;
    let demand = Demand::new(params);
    let lines = [lines_through(&present), fresh_lines(params, &demand)].concat();
    let extra = extra_links(present.groups(), k);
    let multiples: Vec<_> =
        lines.iter().filter_map(|line| Some((line, line.nearest(&demand, extra)?))).collect();

    // They stand in the order of preference: round shares first, and among those the small sizes.
    let mut candidates = vec![present, Mix::NONE];
    for step in STEPS {
        for &(line, multiple) in &multiples {
            candidates.extend(
                [f64::floor, f64::ceil]
                    .into_iter()
                    .filter_map(|round| line.at(multiple, step, round)),
            );
        }
    }
    let is_usable = |mix: &Mix| {
        let mixed = Params { mix: *mix, ..*params };
        let is_moderate = mixed.joiners().mean_degree() <= demand.highest_mean_degree();
        is_moderate && mixed.passes() && mixed.within_limits().is_ok()
    };
    // Checking is slow beside measuring, so only those are checked that would be the nearest so far.
    let mut least = f64::INFINITY;
    for mix in &candidates {
        let distance = distance(&present, mix, k);
        if distance < least && is_usable(mix) {
            least = distance;
        }
    }
    candidates
        .into_iter()
        .find(|mix| distance(&present, mix, k) <= LEEWAY * least && is_usable(mix))
}

/// How many links a joiner makes differently under two mixes, on average.
fn distance(a: &Mix, b: &Mix, k: u32) -> f64 {
    let mut total = 0.0;
    let mut links = k;
    let sizes = || a.groups().iter().chain(b.groups()).map(|group| group.size);
    while let Some(next) = sizes().filter(|&size| size > links).min() {
        total += f64::from(next - links) * (a.share_above(links) - b.share_above(links)).abs();
        links = next;
    }
    total
}

/// The links beyond k that these groups add to a joiner's mean.
fn extra_links(groups: &[Group], k: u32) -> f64 {
    groups.iter().map(|group| group.share() * f64::from(group.size - k)).sum()
}

/// The lines that keep the sizes of a mix.
fn lines_through(present: &Mix) -> Vec<Line> {
    let groups = present.groups();
    let mut lines = Vec::new();
    for (index, &group) in groups.iter().enumerate() {
        let kept = [&groups[..index], &groups[index + 1..]].concat();
        lines.push(Line { kept, scaled: vec![group] });
    }
    if groups.len() > 1 {
        lines.push(Line { kept: Vec::new(), scaled: groups.to_vec() });
    }
    lines
}

/// The lines with one size, and then those with a ladder, whose shares fall as the target's do.
///
/// A few joiners with nearly m links would pass the checks too. But they need a huge overlay to come
/// near γ, so the sizes stay within half of m and of n.
fn fresh_lines(params: &Params, demand: &Demand) -> Vec<Line> {
    let k = params.k;
    let largest = (params.m.min(params.nodes) / 2).max(k + 1);
    let mut lines = Vec::new();
    let mut size = k + 1;
    while size <= largest {
        lines.push(vec![Group { size, millionths: ALL_JOINERS }]);
        size += ((size - k) / SIZE_STEP_DIVISOR).max(1);
    }

    // Where f_m is 0, the degrees below the cutoff take all the peers.
    let all = demand.below(demand.m);
    let mut ladders = Vec::new();
    for ratio in LADDER_RATIOS {
        let mut ladder: Vec<Group> = Vec::new();
        let mut size = k * ratio;
        while size <= largest && ladder.len() < MOST_SIZES {
            // The largest size so far gets the share of the peers with at least that degree. The size
            // before it had those too, and gives them up.
            let reaching = 1.0 - demand.below(size.into()) / all;
            let millionths = (f64::from(ALL_JOINERS) * reaching) as u32;
            if let Some(before) = ladder.last_mut() {
                before.millionths = before.millionths.saturating_sub(millionths);
            }
            ladder.push(Group { size, millionths });
            ladders.push(ladder.clone());
            size *= ratio;
        }
    }
    ladders.retain(|ladder| ladder.len() > 1 && ladder.iter().all(|group| group.millionths > 0));
    ladders.order_by_key(Vec::len);
    lines.into_iter().chain(ladders).map(|scaled| Line { kept: Vec::new(), scaled }).collect()
}

/// What k, m and γ ask for, with the factor m − 2K taken out, so that it holds for every mix.
struct Demand {
    k: u32,
    m: f64,
    gamma: f64,
    /// Σ (m − j)·(j/k)^−γ over k ≤ j < m.
    norm: f64,
}

impl Demand {
    fn new(params: &Params) -> Self {
        let k = f64::from(params.k);
        let m = f64::from(params.m);
        let gamma = params.gamma;
        let norm = m * power_sum(gamma, k, m - 1.0, k) - k * power_sum(gamma - 1.0, k, m - 1.0, k);
        Self { k: params.k, m, gamma, norm }
    }

    /// A mix that is offered keeps at least half as many peers below the cutoff as there are without one.
    /// The checks allow a mix that leaves almost none there, but no model comes near γ with so few.
    fn highest_mean_degree(&self) -> f64 {
        self.m.midpoint(2.0 * f64::from(self.k))
    }

    /// The share of the peers below this degree, divided by m − 2K.
    fn below(&self, degree: f64) -> f64 {
        power_sum(self.gamma, self.k.into(), degree - 1.0, self.k.into()) / self.norm
    }
}

/// The mixes that keep some groups, and have any multiple of the others' shares.
#[derive(Clone)]
struct Line {
    kept: Vec<Group>,
    scaled: Vec<Group>,
}

impl Line {
    /// The feasible multiple at which a joiner's mean links beyond k are nearest to `extra`.
    fn nearest(&self, demand: &Demand, extra: f64) -> Option<f64> {
        let kept = extra_links(&self.kept, demand.k);
        let scaled = extra_links(&self.scaled, demand.k);
        let reaching = |groups: &[Group], degree: f64| -> f64 {
            let large = groups.iter().filter(|group| f64::from(group.size) >= degree);
            large.map(|group| group.share()).sum()
        };
        // At the multiple t, m − 2K is `spread` − t·`narrowing`.
        let spread = demand.m - 2.0 * (f64::from(demand.k) + kept);
        let narrowing = 2.0 * scaled;
        let mut lowest = 0.0f64;
        let least_spread = demand.m - demand.highest_mean_degree();
        let mut highest = (spread - least_spread) / narrowing;
        let sizes = self.kept.iter().chain(&self.scaled).map(|group| f64::from(group.size));
        for degree in sizes.chain([demand.m]) {
            // The flow into this degree is `spare` + t·`slope`.
            let below = demand.below(degree);
            let spare = 1.0 - spread * below - reaching(&self.kept, degree);
            let slope = narrowing * below - reaching(&self.scaled, degree);
            if slope > 0.0 {
                lowest = lowest.max(-spare / slope);
            } else {
                highest = highest.min(spare / slope.abs());
            }
        }
        (lowest <= highest).then(|| ((extra - kept) / scaled).clamp(lowest, highest))
    }

    /// The mix at a multiple, with the changed shares rounded to `step`.
    fn at(&self, multiple: f64, step: u32, round: fn(f64) -> f64) -> Option<Mix> {
        let step = f64::from(step);
        let scaled = self.scaled.iter().map(|group| {
            let millionths = round(multiple * f64::from(group.millionths) / step) * step;
            Group { millionths: (millionths as u32).min(ALL_JOINERS), ..*group }
        });
        Mix::of(self.kept.iter().copied().chain(scaled))
    }
}
