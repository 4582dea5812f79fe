//! The paper's claims about feasibility.

use super::{Case, Claim};
use crate::theory::{Limit, Params, gamma_min, gamma_pure, gamma_ranges, m_max, unbounded_from};

/// The exponents that the paper calls the lowest, by cutoff.
const LOWEST: [(u32, f64); 2] = [(10, 1.53), (50, 2.46)];

pub(super) fn claims() -> Vec<Claim> {
    let every_k = || 1..=Limit::K.most;
    let highest = every_k().map(unbounded_from).fold(0.0, f64::max);
    let has_pure = |above| every_k().filter(|&k| gamma_pure(k, 3 * k + above).is_some()).count();
    let pure_case = |(above, name): (u32, &str)| {
        let found = has_pure(above);
        Case {
            measured: format!("{name}: for {found} of {} values of k", Limit::K.most),
            passes: found == every_k().count(),
        }
    };
    let feasible = |k, m, gamma| {
        Params { k, m, gamma, ..Params::default() }.check().is_ok_and(|f| f.is_feasible())
    };
    let against = |exponent: fn(u32, u32) -> Option<f64>| {
        LOWEST.map(|(m, printed)| {
            let ours = exponent(2, m).unwrap_or(0.0);
            Case { measured: format!("m = {m}: {ours:.4}"), passes: (ours - printed).abs() < 0.01 }
        })
    };
    let step_up = |gamma: f64| {
        let [two, three] = [2, 3].map(|k| m_max(k, gamma).unwrap_or(u64::MAX));
        Case {
            measured: format!("γ = {gamma}: m up to {two} at k = 2, {three} at k = 3"),
            passes: three > two,
        }
    };
    let with_mix = |mix: &str| {
        let mix = mix.parse().expect("it is written as a mix");
        let ranges = gamma_ranges(Params { mix, ..Params::default() }.joiners(), 50);
        let (measured, passes) = match ranges.first() {
            Some(range) => (format!("γ from {:.2} to {:.2}", range.lowest, range.highest), true),
            None => ("no γ, as peers would have to lose links".into(), false),
        };
        Case { measured: format!("{mix}: {measured}"), passes }
    };
    vec![
        Claim::judge(
            "Fig. 1",
            "Any cutoff is feasible once γ is 3 or more",
            "unbounded for γ ≥ 3",
            "exact, for k = 1 to 256",
            [Case {
                measured: format!("unbounded for γ ≥ {highest:.4}"), passes: highest <= 3.0
            }],
        ),
        Claim::judge(
            "Sec. 3",
            "Raising k makes room for a higher cutoff",
            "always suffices",
            "the highest feasible m rises from k = 2 to k = 3",
            [2.0, 2.5].map(step_up),
        ),
        Claim::judge(
            "Sec. 3",
            "At some γ, called γ_pure, the peers at the cutoff follow the power law too",
            "for m ≥ 3k",
            "such a γ > 0 exists for every k",
            [(1, "m = 3k+1"), (0, "m = 3k")].map(pure_case),
        ),
        Claim::judge(
            "Sec. 5",
            "The exponents used for NF give a pure power law",
            "1.53; 2.46",
            "γ_pure within 0.01",
            against(gamma_pure),
        ),
        Claim::judge(
            "Sec. 5",
            "The exponents used for NF are the lowest feasible ones",
            "1.53; 2.46",
            "γ_min within 0.01",
            against(gamma_min),
        ),
        Claim::judge(
            "Sec. 5",
            "The exponents used for NF are feasible as printed",
            "both are used",
            "exact",
            LOWEST.map(|(m, gamma)| {
                let passes = feasible(2, m, gamma);
                Case {
                    measured: format!(
                        "{gamma} at m = {m} is {}feasible",
                        if passes { "" } else { "in" }
                    ),
                    passes,
                }
            }),
        ),
        Claim::judge(
            "Sec. 3",
            "Joiners may make different numbers of links, with given frequencies",
            "no further condition is named",
            "some γ is feasible at k = 2, m = 50",
            ["20%:4", "90%:3"].map(with_mix),
        ),
    ]
}
