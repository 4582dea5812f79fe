//! Where the feasible region ends: γ_min, γ_pure and m_max.

use super::power_sum;

/// Past this, neighbouring cutoffs are the same `f64`.
const LARGEST_CUTOFF: f64 = (1u64 << 53) as f64;

/// The exponent check's sum, Σ (2k−i)·(i/k)^−γ over k ≤ i < m. It has the sign of f_m.
pub(super) fn surplus(k: u32, m: f64, gamma: f64) -> f64 {
    let k = f64::from(k);
    k * (2.0 * power_sum(gamma, k, m - 1.0, k) - power_sum(gamma - 1.0, k, m - 1.0, k))
}

/// Whether f_m ≥ 0. Up to m = 3k+1 it is for every γ > 0, however the sums round.
pub(super) fn exponent_passes(k: u32, m: f64, gamma: f64) -> bool {
    m <= f64::from(3 * k + 1) || surplus(k, m, gamma) >= 0.0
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

/// The lowest feasible γ, or `None` when every γ > 0 is feasible (m ≤ 3k+1).
pub fn gamma_min(k: u32, m: u32) -> Option<f64> {
    (k >= 1 && m > 3 * k + 1).then(|| threshold(0.0, 3.0, |g| exponent_passes(k, m.into(), g)))
}

/// The γ at which degree m obeys the power law too. It is the γ_min of the next cutoff, because
/// its equation says that the exponent sum, extended by the term for i = m, is zero.
pub fn gamma_pure(k: u32, m: u32) -> Option<f64> {
    gamma_min(k, m + 1)
}

/// The γ from which every cutoff is feasible.
pub fn unbounded_from(k: u32) -> f64 {
    threshold(2.0, 3.0, |gamma| exponent_passes(k, f64::INFINITY, gamma))
}

/// The highest feasible cutoff for k ≥ 1 and γ > 0, or `None` when there is no highest.
pub fn m_max(k: u32, gamma: f64) -> Option<u64> {
    if gamma > 2.0 && exponent_passes(k, f64::INFINITY, gamma) {
        return None;
    }
    let fails = |m: f64| !exponent_passes(k, m.floor(), gamma);
    Some(threshold(f64::from(3 * k + 1), LARGEST_CUTOFF, fails) as u64 - 1)
}

/// The lowest cutoff that passes the cutoff and start checks, for k ≥ 1.
pub fn smallest_cutoff(k: u32) -> u32 {
    2 * k + (k * (k + 1) / 2).div_ceil(2 * k + 1)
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
