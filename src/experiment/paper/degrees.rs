//! The paper's claims about degree distributions.

use super::{Claim, Evidence, FIT_CUTOFFS, FIT_EXPONENTS};
use crate::base::text::decimal;
use crate::growth::Model::{self, Ba, Gaian, Hapa, Sda, Sra};

/// A model with its fitted γ and χ².
type Entry = (Model, f64, f64);

/// The paper's Table 2, by cutoff.
pub const TABLE_2: [(u32, [Entry; 5]); 2] = [
    (
        20,
        [
            (Sda, 2.99187, 1e-5),
            (Sra, 2.97974, 64e-5),
            (Ba, 2.32319, 243e-5),
            (Hapa, 3.04869, 435e-5),
            (Gaian, 2.322818, 246e-5),
        ],
    ),
    (
        50,
        [
            (Sda, 3.00057, 7e-5),
            (Sra, 2.97269, 366e-5),
            (Ba, 2.46555, 494e-5),
            (Hapa, 3.31755, 1197e-5),
            (Gaian, 2.465575, 498e-5),
        ],
    ),
];

pub(super) fn claims(evidence: &Evidence) -> Vec<Claim> {
    // A missing fit is NaN, which fails every test below.
    let fit = |model, m, gamma| evidence.degrees(model, m, gamma).fit.as_ref();
    let exponent = |model, m, gamma| fit(model, m, gamma).map_or(f64::NAN, |fit| fit.gamma);
    let chi_square = |model, m| fit(model, m, 3.0).map_or(f64::NAN, |fit| fit.chi_square);
    let on_target = |model: Model, within: f64| {
        FIT_EXPONENTS.map(|gamma| {
            let [low, high] = FIT_CUTOFFS.map(|m| exponent(model, m, gamma));
            (
                format!("{low:.3} and {high:.3}"),
                (low - gamma).abs() <= within && (high - gamma).abs() <= within,
            )
        })
    };
    let straighter = FIT_CUTOFFS.map(|m| {
        let [sda, sra, ba, hapa, gaian] =
            [Sda, Sra, Ba, Hapa, Gaian].map(|model| chi_square(model, m));
        let others = ba.min(hapa).min(gaian);
        let [a, b, c] = [sda, sra, others].map(|chi| decimal(chi, 5));
        (format!("m = {m}: {a}, {b}, others from {c}"), sda < sra && sra < others)
    });
    let fallbacks = FIT_CUTOFFS.map(|m| {
        let share = evidence.degrees(Sra, m, 3.0).fallbacks;
        (format!("m = {m}: {:.1}% of links", 100.0 * share), share < 0.01)
    });
    let mut claims = vec![
        Claim::judge(
            "Sec. 4",
            "SRA seldom falls back to another degree",
            "negligible",
            "under 1% of links",
            fallbacks,
        ),
        Claim::judge(
            "Fig. 2",
            "SDA hits the chosen γ, at m = 20 and 50",
            "2.5; 2.7; 3",
            "within 0.01",
            on_target(Sda, 0.01),
        ),
        Claim::judge(
            "Fig. 2",
            "SRA comes close to it",
            "2.5; 2.7; 3",
            "within 0.05",
            on_target(Sra, 0.05),
        ),
        Claim::judge(
            "Fig. 2",
            "SDA fits a power law best, then SRA",
            "SDA < SRA < others",
            "χ² in that order",
            straighter,
        )
        .at_the_edge(),
    ];
    for (m, row) in TABLE_2 {
        for (model, gamma, _) in row {
            let ours = exponent(model, m, 3.0);
            let case = (format!("{ours:.5}"), (ours - gamma).abs() <= 0.03);
            claims.push(Claim::judge(
                "Table 2",
                format!("γ of {model} at m = {m}"),
                gamma.to_string(),
                "within 0.03",
                [case],
            ));
        }
        for (model, _, chi) in row {
            let ours = chi_square(model, m);
            let case = (
                decimal(ours, 5),
                (0.5..=2.0).contains(&(ours / chi)) || (ours - chi).abs() <= 1e-4,
            );
            let tolerance = "within a factor of 2, or 0.0001";
            let claim = Claim::judge(
                "Table 2",
                format!("χ² of {model} at m = {m}"),
                format!("{chi:.5}"),
                tolerance,
                [case],
            );
            claims.push(if (model, m) == (Sra, 20) { claim.at_the_edge() } else { claim });
        }
    }
    claims
}
