//! Where the feasible region ends: the ranges of γ, γ_pure and m_max.
//!
//! The functions take the joiners, or a plain k if there is no mix.

use super::Joiners;
use super::law::{Law, any_exponent_passes, exponent_passes, is_reachable};

/// The highest γ that sftui takes.
pub const HIGHEST_GAMMA: f64 = 20.0;

/// Past this, neighbouring cutoffs are the same `f64`.
const LARGEST_CUTOFF: f64 = (1u64 << 53) as f64;

/// Exponents that are all feasible. If `lowest` is 0, any γ above it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GammaRange {
    pub lowest: f64,
    pub highest: f64,
}

impl GammaRange {
    /// Its lowest γ, unless that is anything above 0.
    pub fn lower_bound(self) -> Option<f64> {
        (self.lowest > 0.0).then_some(self.lowest)
    }

    /// The range with its ends rounded inwards to four decimals, if that leaves any.
    pub fn rounded(self) -> Option<Self> {
        let lowest = round_up(self.lowest);
        let highest = (self.highest * 1e4).floor() / 1e4;
        (lowest <= highest).then_some(Self { lowest, highest })
    }

    /// Of the `ranges` as they are printed, the one that holds `gamma` or lies nearest to it.
    pub fn nearest(ranges: &[Self], gamma: f64) -> Option<Self> {
        let rounded = ranges.iter().filter_map(|range| range.rounded());
        rounded.min_by(|a, b| a.distance(gamma).total_cmp(&b.distance(gamma)))
    }

    /// How far `gamma` lies outside it.
    pub fn distance(self, gamma: f64) -> f64 {
        (gamma - gamma.clamp(self.lowest, self.highest)).abs()
    }
}

/// The lowest value above `low` at which `passes` holds, given that it holds at `high`.
fn threshold(mut low: f64, mut high: f64, passes: impl Fn(f64) -> bool) -> f64 {
    loop {
        let middle = low + (high - low) / 2.0;
        if middle <= low || middle >= high {
            return high;
        }
        if passes(middle) {
            high = middle;
        } else {
            low = middle;
        }
    }
}

/// A value from `low` to `high` at which `f` is negative, given that it falls and then rises at most once.
fn negative_place(mut low: f64, mut high: f64, f: impl Fn(f64) -> f64) -> Option<f64> {
    /// The golden section, which lets each step use one of the last step's two probes again.
    const SECTION: f64 = 0.381_966_011_250_105;
    const STEPS: u32 = 40;
    if let Some(end) = [low, high].into_iter().find(|&end| f(end) < 0.0) {
        return Some(end);
    }
    let mut best = low + SECTION * (high - low);
    let mut least = f(best);
    for _ in 0..STEPS {
        if least < 0.0 {
            break;
        }
        let far_end = if high - best > best - low { high } else { low };
        let mut other = best + SECTION * (far_end - best);
        let value = f(other);
        if value < least {
            std::mem::swap(&mut best, &mut other);
            least = value;
        }
        if other < best {
            low = other;
        } else {
            high = other;
        }
    }
    (least < 0.0).then_some(best)
}

/// The lowest γ that passes the exponent check, or `None` when every γ > 0 does.
pub(super) fn exponent_root(joiners: &Joiners, m: u32) -> Option<f64> {
    let m = f64::from(m);
    let has_root = joiners.start_at_k() && !any_exponent_passes(joiners, m);
    has_root.then(|| threshold(0.0, 3.0, |gamma| exponent_passes(joiners, m, gamma)))
}

/// The feasible exponents, ascending. Without a mix they are one range, up to the highest γ.
///
/// Each size of a mix rules out at most one stretch of γ. Setting its room equal to any value gives a
/// sum of terms c·i^−γ, whose coefficients change their sign at most twice. By Descartes' rule it
/// has at most two roots, so the room turns at most once as γ rises.
pub fn gamma_ranges(joiners: impl Into<Joiners>, m: u32) -> Vec<GammaRange> {
    let joiners = joiners.into();
    if !joiners.start_at_k() || m < smallest_cutoff(joiners) {
        return Vec::new();
    }
    let lowest = exponent_root(&joiners, m).unwrap_or(0.0);
    let mut ranges = vec![GammaRange { lowest, highest: HIGHEST_GAMMA }];
    for group in joiners.mix.groups() {
        let spare = |gamma| Law::new(&joiners, m.into(), gamma).room_for(group.size).spare();
        ranges = ranges.into_iter().flat_map(|range| where_not_negative(range, spare)).collect();
    }
    ranges
}

/// What is left of a range without the one stretch in which `spare` may be negative.
fn where_not_negative(range: GammaRange, spare: impl Fn(f64) -> f64) -> Vec<GammaRange> {
    let GammaRange { lowest, highest } = range;
    let Some(inside) = negative_place(lowest, highest, &spare) else { return vec![range] };
    let mut left = Vec::new();
    if spare(lowest) >= 0.0 {
        let first_negative = threshold(lowest, inside, |gamma| spare(gamma) < 0.0);
        left.push(GammaRange { lowest, highest: first_negative.next_down() });
    }
    if spare(highest) >= 0.0 {
        let lowest = threshold(inside, highest, |gamma| spare(gamma) >= 0.0);
        left.push(GammaRange { lowest, highest });
    }
    left
}

/// The lowest feasible γ. `None` when none is feasible, or the lowest is anything above 0.
pub fn gamma_min(joiners: impl Into<Joiners>, m: u32) -> Option<f64> {
    gamma_ranges(joiners, m).first()?.lower_bound()
}

/// The γ at which degree m obeys the power law too. Its equation says that the exponent sum,
/// extended by the term for i = m, is zero.
pub fn gamma_pure(joiners: impl Into<Joiners>, m: u32) -> Option<f64> {
    let joiners = joiners.into();
    if m < joiners.cutoff_above_all() {
        return None;
    }
    exponent_root(&joiners, m + 1)
}

/// The γ from which every cutoff is feasible, without a mix.
pub fn unbounded_from(k: u32) -> f64 {
    threshold(2.0, 3.0, |gamma| exponent_passes(&k.into(), f64::INFINITY, gamma))
}

/// Cutoffs that are all feasible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CutoffRange {
    pub lowest: u32,
    /// m_max, or `None` when there is no highest.
    pub highest: Option<u64>,
}

impl CutoffRange {
    /// The cutoff in it that is nearest to `m`.
    pub fn nearest(self, m: u32) -> u32 {
        u64::from(m.max(self.lowest)).min(self.highest.unwrap_or(u64::MAX)) as u32
    }
}

/// The feasible cutoffs, if there are any. They are one range also with a mix: while f_m ≥ 0, a higher
/// cutoff raises the share of every lower degree, and so leaves less room above each.
pub fn cutoff_range(joiners: impl Into<Joiners>, gamma: f64) -> Option<CutoffRange> {
    let joiners = joiners.into();
    let lowest = smallest_cutoff(joiners);
    let passes = |m: f64| is_reachable(&joiners, m.floor(), gamma);
    if !joiners.start_at_k() || gamma <= 0.0 || !passes(lowest.into()) {
        return None;
    }
    let is_unbounded = gamma > 2.0 && passes(f64::INFINITY);
    let first_failing = || threshold(lowest.into(), LARGEST_CUTOFF, |m| !passes(m)) as u64;
    Some(CutoffRange { lowest, highest: (!is_unbounded).then(|| first_failing() - 1) })
}

/// The highest feasible cutoff. `None` when none is feasible, or there is no highest.
pub fn m_max(joiners: impl Into<Joiners>, gamma: f64) -> Option<u64> {
    cutoff_range(joiners, gamma)?.highest
}

/// The lowest cutoff that passes the checks which do not involve γ, for k ≥ 1.
pub fn smallest_cutoff(joiners: impl Into<Joiners>) -> u32 {
    let joiners = joiners.into();
    let k = joiners.k;
    let with_room_to_start = 2 * k + (k * (k + 1) / 2).div_ceil(2 * k + 1);
    with_room_to_start.max(joiners.cutoff_above_all())
}

/// Rounds an exponent up to four decimals, so that the value as printed is still feasible.
pub fn round_up(gamma: f64) -> f64 {
    (gamma * 1e4).ceil() / 1e4
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn literal_sum(k: u32, m: u64, gamma: f64) -> f64 {
        (u64::from(k)..m).map(|i| (f64::from(2 * k) - i as f64) / (i as f64).powf(gamma)).sum()
    }

    #[test]
    fn exponents_match_the_reference() {
        for (k, m, min, pure) in [
            (1, 10, 1.830986, 1.893875),
            (2, 10, 1.346886, 1.534288),
            (2, 20, 2.154840, 2.182679),
            (2, 50, 2.462046, 2.465561),
            (3, 50, 2.495353, 2.500557),
        ] {
            assert!((gamma_min(k, m).unwrap() - min).abs() < 5e-7, "γ_min at ({k}, {m})");
            assert!((gamma_pure(k, m).unwrap() - pure).abs() < 5e-7, "γ_pure at ({k}, {m})");
        }
    }

    #[test]
    fn exponents_exist_only_past_their_cutoffs() {
        assert!(gamma_min(2, 7).is_none() && gamma_min(2, 8).is_some());
        assert!(gamma_pure(2, 6).is_none() && gamma_pure(2, 7).is_some());
    }

    #[test]
    fn highest_cutoffs_match_the_reference() {
        assert_eq!([2.0, 2.46, 2.6].map(|g| m_max(2, g)), [Some(16), Some(49), Some(227)]);
        assert_eq!([1, 2, 3].map(|k| m_max(k, 2.5)), [None, Some(63), Some(50)]);
        assert!((unbounded_from(2) - 2.653423).abs() < 1e-6);
        assert!(m_max(2, 2.65342).unwrap() > 100_000_000);
        assert_eq!(m_max(2, 2.653424), None);
    }

    proptest! {
        #![proptest_config(crate::base::seeded(200))]

        #[test]
        fn m_max_is_where_the_literal_sum_turns_negative(k in 1..40u32, gamma in 0.01..2.4) {
            let m = m_max(k, gamma).unwrap();
            prop_assert!(literal_sum(k, m, gamma) >= 0.0 && literal_sum(k, m + 1, gamma) < 0.0);
        }

        #[test]
        fn gamma_min_is_the_literal_root(k in 1..=256u32, above in 2..5000u32) {
            let m = 3 * k + above;
            let root = gamma_min(k, m).unwrap();
            prop_assert!(literal_sum(k, m.into(), root + 1e-9) > 0.0);
            prop_assert!(literal_sum(k, m.into(), root - 1e-9) < 0.0);
        }
    }
}
