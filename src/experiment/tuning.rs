//! The values to try when tuning γ or m, and the best of them.

use crate::base::Order;
use crate::base::text::count;
use crate::growth::Model;
use crate::measure::Mean;
use crate::theory::{
    GammaRange, HIGHEST_GAMMA, Limit, Params, gamma_min, gamma_ranges, m_max, show_gamma,
    smallest_cutoff,
};

/// The exponents tried above 3. Hits change ever more slowly there.
const STEEP: [f64; 9] = [3.25, 3.5, 3.75, 4.0, 4.5, 5.0, 6.0, 8.0, 12.0];

/// Where every γ above 0 is feasible, tuning starts from this one.
const FLATTEST: f64 = 0.25;

/// Up to 3, the exponents tried lie so many hundredths apart. From a γ_min below [`WIDE_BELOW`],
/// fine steps would be too many to grow.
const FINE_STEP: usize = 10;
const COARSE_STEP: usize = 25;
const WIDE_BELOW: f64 = 2.0;

/// A round exponent this near the end of a range would only measure it again.
const NEAR_AN_END: f64 = 0.02;

/// Few peers come near a cutoff above so many times k, so of those only powers of ten are tried, up to
/// a third of the highest.
const HIGH_CUTOFF_PER_K: u32 = 100;

/// A round cutoff within 1/8 of 3k, which is always tried, would only measure it again.
const NEAR_3K_DIVISOR: u32 = 8;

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

    pub fn show(self, value: f64) -> String {
        match self {
            Self::Gamma => show_gamma(value),
            Self::Cutoff => count(value as u64),
        }
    }

    /// A caption that lists settings, with this one as varied instead of at its value.
    pub fn varied_in(self, caption: &str) -> String {
        let fixed = format!("{} = ", self.symbol());
        let varied = format!("{} varied", self.symbol());
        let parts =
            caption.split(", ").map(|part| if part.starts_with(&fixed) { &varied } else { part });
        parts.collect::<Vec<_>>().join(", ")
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
            Self::Gamma => exponents(params),
            Self::Cutoff => cutoffs(params).into_iter().map(f64::from).collect(),
        }
    }

    /// What the lowest `value` with a result is the end of.
    pub fn low_end(self, params: &Params, value: f64) -> &'static str {
        match self {
            Self::Gamma if gamma_min(params.joiners(), params.m).is_some() => {
                "the lowest feasible γ"
            }
            Self::Gamma => "the lowest γ tried",
            Self::Cutoff if value <= f64::from(smallest_cutoff(params.joiners())) => {
                "the lowest feasible m"
            }
            // Those tried below it reached a dead end, and some between were not tried.
            Self::Cutoff => "the lowest m that grew",
        }
    }

    /// What the highest `value` with a result is the end of.
    pub fn high_end(self, model: Model, params: &Params, value: f64) -> &'static str {
        match self {
            Self::Gamma if value < HIGHEST_GAMMA => "the highest feasible γ",
            Self::Gamma => "the highest γ tried",
            Self::Cutoff if value >= f64::from(params.nodes) => "m = n (no cutoff)",
            Self::Cutoff if value >= f64::from(Limit::M.most) => "the highest m tried",
            Self::Cutoff if model.is_feasible(&self.turned(params, value + 1.0)) => {
                "the highest m tried"
            }
            Self::Cutoff => "the highest feasible m",
        }
    }
}

/// The ends of each feasible range, and round values between them.
fn exponents(params: &Params) -> Vec<f64> {
    let mut exponents = Vec::new();
    let ranges = gamma_ranges(params.joiners(), params.m);
    for GammaRange { lowest, highest } in ranges.into_iter().filter_map(GammaRange::rounded) {
        let lowest = if lowest > 0.0 { lowest } else { FLATTEST.min(highest) };
        let is_wide = lowest < WIDE_BELOW && highest - lowest > 1.0;
        let step = if is_wide { COARSE_STEP } else { FINE_STEP };
        let up_to_three = (0..=300).step_by(step).map(|hundredths| f64::from(hundredths) / 100.0);
        let is_inside =
            |&gamma: &f64| gamma > lowest + NEAR_AN_END && gamma < highest - NEAR_AN_END;
        exponents.push(lowest);
        exponents.extend(up_to_three.chain(STEEP).filter(is_inside));
        exponents.push(highest);
    }
    exponents.dedup();
    exponents
}

/// From the lowest cutoff that can grow up to n, which never binds. The highest that γ allows is
/// among them.
fn cutoffs(params: &Params) -> Vec<u32> {
    let Params { k, gamma, nodes, .. } = *params;
    let lowest = smallest_cutoff(params.joiners());
    let highest = nodes.clamp(lowest, Limit::M.most);
    // Below 3k growth can reach a dead end, and each step matters.
    let mut cutoffs = vec![lowest, lowest.midpoint(3 * k), 3 * k, highest];
    for power in 0..6 {
        for multiple in [2, 3, 5, 10] {
            let cutoff = multiple * 10u32.pow(power);
            let is_wanted =
                cutoff <= HIGH_CUTOFF_PER_K * k || (multiple == 10 && 3 * cutoff <= highest);
            if is_wanted && cutoff > 3 * k + 3 * k / NEAR_3K_DIVISOR {
                cutoffs.push(cutoff);
            }
        }
    }
    if let Some(feasible) = m_max(params.joiners(), gamma) {
        cutoffs.push(feasible.min(highest.into()) as u32);
    }
    cutoffs.retain(|cutoff| (lowest..=highest).contains(cutoff));
    cutoffs.order();
    cutoffs.dedup();
    cutoffs
}

/// The value with the highest score, and how far the values that tie with it reach.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Best {
    pub value: f64,
    pub score: Mean,
    pub lowest_tied: f64,
    pub highest_tied: f64,
    /// Whether the lowest and the highest value that were measured tie with it.
    pub reaches_low_end: bool,
    pub reaches_high_end: bool,
}

impl Best {
    /// Whether it rules out either end of what was measured.
    pub fn is_clear(&self) -> bool {
        !(self.reaches_low_end && self.reaches_high_end)
    }

    /// From ascending values, each with its score.
    pub fn among(points: &[(f64, Mean)]) -> Option<Self> {
        let &(value, score) = points.iter().max_by(|(_, a), (_, b)| a.value.total_cmp(&b.value))?;
        let first = points.iter().position(|(_, other)| other.ties(score))?;
        let last = points.iter().rposition(|(_, other)| other.ties(score))?;
        let (lowest_tied, _) = points[first];
        let (highest_tied, _) = points[last];
        Some(Self {
            value,
            score,
            lowest_tied,
            highest_tied,
            reaches_low_end: first == 0,
            reaches_high_end: last + 1 == points.len(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_exponent_is_feasible() {
        for (k, m, mix) in [
            (1, 3, "none"),
            (2, 7, "none"),
            (2, 8, "none"),
            (2, 50, "none"),
            (256, 1_000_000, "none"),
            (2, 50, "20%:4"),
            (5, 93, "15.9%:39"),
        ] {
            let params = crate::theory::tests::mixed(k, m, 3.0, mix);
            let exponents = exponents(&params);
            assert!(exponents.len() >= 8 && exponents.is_sorted());
            assert!(exponents.iter().all(|&gamma| Params { gamma, ..params }.passes()));
        }
    }

    #[test]
    fn cutoffs_cover_the_feasible_range() {
        let usual = Params::default();
        assert_eq!(cutoffs(&usual), [5, 6, 10, 20, 30, 50, 100, 200, 1000, 10_000]);
        assert_eq!(cutoffs(&Params { m: 5000, nodes: 40, ..usual }), [5, 6, 10, 20, 30, 40]);
        assert_eq!(cutoffs(&Params { k: 3, ..usual })[..3], [7, 8, 9]);
        let steered = Params { gamma: 2.5, ..usual };
        assert!(cutoffs(&steered).contains(&63));
        assert_eq!(Knob::Cutoff.high_end(Model::Sra, &steered, 63.0), "the highest feasible m");
    }

    #[test]
    fn the_best_value_is_a_range_where_others_tie_with_it() {
        let best = |hits: [f64; 4]| {
            let means = hits.map(|value| Mean { ci95: Some(1.0), ..Mean::single(value) });
            Best::among(&[1.0, 2.0, 3.0, 4.0].into_iter().zip(means).collect::<Vec<_>>()).unwrap()
        };
        let peak = best([10.0, 20.0, 19.0, 15.0]);
        assert_eq!([peak.value, peak.lowest_tied, peak.highest_tied], [2.0, 2.0, 3.0]);
        assert!(peak.is_clear() && !peak.reaches_low_end && !peak.reaches_high_end);
        assert!(best([10.0, 20.0, 30.0, 29.0]).reaches_high_end);
        assert!(!best([10.0, 11.0, 10.5, 9.5]).is_clear());
    }
}
