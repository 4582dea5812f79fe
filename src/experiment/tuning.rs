//! The values to try when tuning γ or m.

use crate::theory::{Limit, Params, gamma_min, round_up};

/// The steepest exponent tried, in hundredths. Hits change little beyond it.
const STEEPEST: u32 = 400;

/// The parameter that is tuned.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Knob {
    #[default]
    Gamma,
    Cutoff,
}

impl Knob {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Gamma => "γ",
            Self::Cutoff => "m",
        }
    }

    pub fn value(self, params: &Params) -> f64 {
        match self {
            Self::Gamma => params.gamma,
            Self::Cutoff => params.m.into(),
        }
    }

    /// The parameters with the knob at `value`.
    pub fn turned(self, params: &Params, value: f64) -> Params {
        match self {
            Self::Gamma => Params { gamma: value, ..*params },
            Self::Cutoff => Params { m: value as u32, ..*params },
        }
    }

    /// The values to try, ascending.
    pub fn values(self, params: &Params) -> Vec<f64> {
        match self {
            Self::Gamma => exponents(params.k, params.m),
            Self::Cutoff => cutoffs(params).into_iter().map(f64::from).collect(),
        }
    }
}

/// γ_min, then round values up to 4.
fn exponents(k: u32, m: u32) -> Vec<f64> {
    let lowest = gamma_min(k, m).map_or(0.25, round_up);
    let step = if lowest < 2.0 { 25 } else { 10 };
    let round =
        (step..=STEEPEST).step_by(step as usize).map(|hundredths| f64::from(hundredths) / 100.0);
    std::iter::once(lowest).chain(round.filter(|&gamma| gamma > lowest + 0.02)).collect()
}

/// 3k, where growth cannot reach a dead end, then round values up to 100k or the present m. Cutoffs
/// from n on all give the same overlay, so one of them is enough.
fn cutoffs(&Params { k, m, nodes, .. }: &Params) -> Vec<u32> {
    let (lowest, highest) = (3 * k, (100 * k).max(m).min(nodes).min(Limit::M.most));
    let round = (0..6).flat_map(|power| [2, 3, 5, 10].map(|multiple| multiple * 10u32.pow(power)));
    let between = round.filter(|&cutoff| cutoff > lowest + lowest / 8 && cutoff < highest);
    [lowest].into_iter().chain(between).chain((highest > lowest).then_some(highest)).collect()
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

    #[test]
    fn cutoffs_are_round_and_stop_at_the_size_of_the_network() {
        assert_eq!(cutoffs(&Params::default()), [6, 10, 20, 30, 50, 100, 200]);
        assert_eq!(
            cutoffs(&Params { m: 5000, nodes: 40, ..Params::default() }),
            [6, 10, 20, 30, 40]
        );
    }
}
