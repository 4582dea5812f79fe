//! The paper's claims about degree distributions.

use super::{Case, Claim, Evidence, FIT_CUTOFFS, FIT_EXPONENTS};
use crate::base::text::decimal;
use crate::growth::Model::{self, Ba, Gaian, Hapa, Sda, Sra};

/// A model's fit, as printed.
#[derive(Clone, Copy)]
pub struct PrintedFit {
    pub model: Model,
    pub gamma: f64,
    pub chi_square: f64,
}

/// The paper's Table 2, by cutoff.
pub const TABLE_2: [(u32, [PrintedFit; 5]); 2] = [
    (
        20,
        [
            PrintedFit { model: Sda, gamma: 2.99187, chi_square: 1e-5 },
            PrintedFit { model: Sra, gamma: 2.97974, chi_square: 64e-5 },
            PrintedFit { model: Ba, gamma: 2.32319, chi_square: 243e-5 },
            PrintedFit { model: Hapa, gamma: 3.04869, chi_square: 435e-5 },
            PrintedFit { model: Gaian, gamma: 2.322818, chi_square: 246e-5 },
        ],
    ),
    (
        50,
        [
            PrintedFit { model: Sda, gamma: 3.00057, chi_square: 7e-5 },
            PrintedFit { model: Sra, gamma: 2.97269, chi_square: 366e-5 },
            PrintedFit { model: Ba, gamma: 2.46555, chi_square: 494e-5 },
            PrintedFit { model: Hapa, gamma: 3.31755, chi_square: 1197e-5 },
            PrintedFit { model: Gaian, gamma: 2.465575, chi_square: 498e-5 },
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
            Case {
                measured: format!("{low:.3} and {high:.3}"),
                passes: (low - gamma).abs() <= within && (high - gamma).abs() <= within,
            }
        })
    };
    let straighter = FIT_CUTOFFS.map(|m| {
        let [sda, sra, ba, hapa, gaian] =
            [Sda, Sra, Ba, Hapa, Gaian].map(|model| chi_square(model, m));
        let others = ba.min(hapa).min(gaian);
        let shown = |chi_square| decimal(chi_square, 5);
        Case {
            measured: format!(
                "m = {m}: SDA {}, SRA {}, the others {} or more",
                shown(sda),
                shown(sra),
                shown(others)
            ),
            passes: sda < sra && sra < others,
        }
    });
    let fallbacks = FIT_CUTOFFS.map(|m| {
        let share = evidence.degrees(Sra, m, 3.0).fallbacks;
        Case { measured: format!("m = {m}: {:.1}% of links", 100.0 * share), passes: share < 0.01 }
    });
    let mut claims = vec![
        Claim::judge(
            "Sec. 4",
            "SRA seldom has to settle for another degree than it drew",
            "negligible",
            "under 1% of links",
            fallbacks,
        ),
        Claim::judge(
            "Fig. 2",
            "SDA achieves the chosen γ, at m = 20 and 50",
            "2.5; 2.7; 3",
            "within 0.01",
            on_target(Sda, 0.01),
        ),
        Claim::judge(
            "Fig. 2",
            "SRA comes close to the chosen γ",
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
        for PrintedFit { model, gamma, .. } in row {
            let ours = exponent(model, m, 3.0);
            let case =
                Case { measured: format!("{ours:.5}"), passes: (ours - gamma).abs() <= 0.03 };
            claims.push(Claim::judge(
                "Table 2",
                format!("γ of {model} at m = {m}"),
                gamma.to_string(),
                "within 0.03",
                [case],
            ));
        }
        for PrintedFit { model, chi_square: chi, .. } in row {
            let ours = chi_square(model, m);
            let case = Case {
                measured: decimal(ours, 5),
                passes: (0.5..=2.0).contains(&(ours / chi)) || (ours - chi).abs() <= 1e-4,
            };
            let tolerance = "within a factor of 2, or 0.0001";
            let claim = Claim::judge(
                "Table 2",
                format!("χ² of {model} at m = {m}"),
                format!("{chi:.5}"),
                tolerance,
                [case],
            );
            let is_at_the_edge = model == Sra && m == 20;
            claims.push(if is_at_the_edge { claim.at_the_edge() } else { claim });
        }
    }
    claims
}
