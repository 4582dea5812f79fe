//! Hits against γ: which exponent suits which search.

use super::{Measured, Settings, Study};
use crate::growth::Model;
use crate::measure::{Mean, Search};
use crate::theory::{Params, gamma_min, round_up};

/// The steepest exponent tried. Hits change little beyond it.
const STEEPEST: u32 = 400;

/// The exponents to try at this k and m: γ_min, then round values up to 4.
pub fn exponents(k: u32, m: u32) -> Vec<f64> {
    let lowest = gamma_min(k, m).map_or(0.25, round_up);
    let step = if lowest < 2.0 { 25 } else { 10 };
    let round =
        (step..=STEEPEST).step_by(step as usize).map(|hundredths| f64::from(hundredths) / 100.0);
    std::iter::once(lowest).chain(round.filter(|&gamma| gamma > lowest + 0.02)).collect()
}

/// The searches on `model` at each of the [`exponents`].
pub fn studies(settings: &Settings, model: Model) -> Vec<Study> {
    let study = Study { overhead: false, ..settings.study(model) };
    let at = |gamma| Study { params: Params { gamma, ..study.params }, ..study };
    exponents(study.params.k, study.params.m).into_iter().map(at).collect()
}

/// The point of a curve with the most hits.
pub fn best(curve: &[(f64, &Measured)], search: Search, ttl: u32) -> Option<(f64, Mean)> {
    let hits = curve.iter().map(|&(gamma, result)| (gamma, result.hits(search, ttl)));
    hits.max_by(|a, b| a.1.value.total_cmp(&b.1.value))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_exponent_is_feasible() {
        for (k, m) in [(1, 3), (2, 7), (2, 8), (2, 50), (256, 1_000_000)] {
            let exponents = exponents(k, m);
            assert!(exponents.len() >= 8 && exponents.is_sorted());
            for gamma in exponents {
                assert!(Params { k, m, gamma, ..Params::default() }.check().unwrap().is_feasible());
            }
        }
    }
}
