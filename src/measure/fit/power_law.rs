//! A discrete power law over a range of degrees, and its exponent of greatest likelihood.

use libm::{log, pow};

use crate::graph::Histogram;
use crate::theory::power_sum;

/// The bracket around γ is widened no further than this, either way.
const STEEPEST: f64 = 1e12;

/// How often the bracket is halved, which is more than the eight digits of the mean can use.
const HALVINGS: u32 = 36;

/// Secants give way to halving after so many steps, or once they stray to so steep a γ.
const MOST_SECANTS: u32 = 12;
const STEEPEST_SECANT: f64 = 100.0;

/// Secants have converged once a step is shorter than this.
const LAST_STEP: f64 = 1e-4;

/// Why there is no fit.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("no fit: {0}")]
pub struct NoFit(pub(super) String);

/// A power law over a range of degrees, with the data in that range.
#[derive(Clone, Copy)]
pub(super) struct Law<'a> {
    pub bins: &'a [(u32, u64)],
    pub samples: u64,
    pub gamma: f64,
    pub xmin: u32,
    pub xmax: Option<u32>,
}

impl<'a> Law<'a> {
    pub fn estimate(histogram: &'a Histogram, xmin: u32, xmax: Option<u32>) -> Result<Self, NoFit> {
        let bins = histogram.within(xmin, xmax.unwrap_or(u32::MAX));
        if bins.len() < 2 {
            let range =
                xmax.map_or(format!("from {xmin} up"), |xmax| format!("in {xmin}..={xmax}"));
            return Err(NoFit(match bins {
                [(only, _)] => format!("the only degree {range} is {only}, and a slope needs two"),
                _ => format!("no degree lies {range}"),
            }));
        }
        let samples = bins.iter().map(|&(_, count)| count).sum();
        let logs =
            bins.iter().map(|&(d, count)| count as f64 * log(f64::from(d) / f64::from(xmin)));
        let unsolved = Self { bins, samples, gamma: f64::NAN, xmin, xmax };
        Ok(unsolved.solved(logs.sum::<f64>() / samples as f64))
    }

    /// With the γ at which the law's mean of ln(degree / xmin) is the `observed` one.
    pub fn solved(self, observed: f64) -> Self {
        // The law's mean falls as γ rises. Widen a bracket around the root, then halve it.
        let at = |gamma| Self { gamma, ..self };
        let too_low = |gamma| at(gamma).log_mean() > observed;
        let mut low = 1.0;
        let mut high = 2.0;
        while too_low(high) && high < STEEPEST {
            low = high;
            high *= 2.0;
        }
        while self.xmax.is_some() && !too_low(low) && low > -STEEPEST {
            high = low;
            low = 2.0 * low - 2.0;
        }
        for _ in 0..HALVINGS {
            let middle = f64::midpoint(low, high);
            if too_low(middle) {
                low = middle;
            } else {
                high = middle;
            }
        }
        at(f64::midpoint(low, high))
    }

    /// The same to five digits in a fraction of the time, by secants. They start from the continuous
    /// law's γ, or under an upper bound, where that has no closed form, from the present one.
    pub fn nearly_solved(self, observed: f64) -> Self {
        let at = |gamma| Self { gamma, ..self };
        let (mut gamma, mut slope) = if self.xmax.is_some() {
            (self.gamma, -self.log_variance())
        } else {
            let spread = observed - log(1.0 - 0.5 / f64::from(self.xmin));
            (1.0 + 1.0 / spread, -spread * spread)
        };
        let mut excess = at(gamma).log_mean() - observed;
        for _ in 0..MOST_SECANTS {
            let step = -excess / slope;
            gamma += step;
            let has_finite_total = gamma > 1.0 || self.xmax.is_some();
            let is_on_course = has_finite_total && gamma.abs() < STEEPEST_SECANT;
            if !is_on_course {
                break;
            }
            if step.abs() < LAST_STEP {
                return at(gamma);
            }
            let before = excess;
            excess = at(gamma).log_mean() - observed;
            slope = (excess - before) / step;
        }
        self.solved(observed)
    }

    pub fn top(&self) -> f64 {
        self.xmax.map_or(f64::INFINITY, f64::from)
    }

    /// The likeliest degree. Weights are relative to it, so that none overflows.
    pub fn unit(&self) -> f64 {
        if self.gamma >= 0.0 { self.xmin.into() } else { self.top() }
    }

    pub fn weight(&self, degree: u32) -> f64 {
        pow(f64::from(degree) / self.unit(), -self.gamma)
    }

    pub fn total(&self) -> f64 {
        power_sum(self.gamma, self.xmin.into(), self.top(), self.unit())
    }

    /// The share of the law at this degree and above.
    pub fn share_from(&self, degree: f64) -> f64 {
        power_sum(self.gamma, degree, self.top(), self.unit()) / self.total()
    }

    /// The mean of ln(degree / xmin): the derivative of −ln Σ weights by γ, taken by a central
    /// difference. It gives γ to about eight digits.
    fn log_mean(&self) -> f64 {
        let step = self.step();
        (self.ln_total(-step) - self.ln_total(step)) / (2.0 * step)
            + log(self.unit() / f64::from(self.xmin))
    }

    /// Its variance, which is the next derivative.
    pub fn log_variance(&self) -> f64 {
        let wide = 30.0 * self.step();
        (self.ln_total(-wide) - 2.0 * self.ln_total(0.0) + self.ln_total(wide)) / (wide * wide)
    }

    fn step(&self) -> f64 {
        3e-5 * if self.xmax.is_some() { self.gamma.abs().max(1.0) } else { self.gamma - 1.0 }
    }

    fn ln_total(&self, shift: f64) -> f64 {
        log(power_sum(self.gamma + shift, self.xmin.into(), self.top(), self.unit()))
    }

    /// The KS distance, or some value above `enough` once it is known to exceed that.
    pub fn ks(&self, enough: f64) -> f64 {
        let total = self.total();
        let mut observed = 0.0;
        let mut expected = 0.0;
        let mut next = f64::from(self.xmin);
        let mut worst = 0.0f64;
        for &(degree, count) in self.bins {
            if f64::from(degree) > next {
                expected += power_sum(self.gamma, next, f64::from(degree - 1), self.unit()) / total;
            }
            worst = worst.max((observed - expected).abs());
            observed += count as f64 / self.samples as f64;
            expected += self.weight(degree) / total;
            worst = worst.max((observed - expected).abs());
            next = f64::from(degree) + 1.0;
            if worst > enough {
                break;
            }
        }
        worst
    }
}
