//! A discrete power law over a range of degrees, and its exponent of greatest likelihood.

use libm::{log, pow};

use crate::graph::Histogram;
use crate::theory::power_sum;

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
        let samples = bins.iter().map(|bin| bin.1).sum();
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
        let (mut low, mut high) = (1.0, 2.0);
        while too_low(high) && high < 1e12 {
            (low, high) = (high, 2.0 * high);
        }
        while self.xmax.is_some() && !too_low(low) && low > -1e12 {
            (low, high) = (2.0 * low - 2.0, low);
        }
        for _ in 0..36 {
            let middle = (low + high) / 2.0;
            *(if too_low(middle) { &mut low } else { &mut high }) = middle;
        }
        at((low + high) / 2.0)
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
        for _ in 0..12 {
            let step = -excess / slope;
            gamma += step;
            if !(gamma.abs() < 100.0 && (gamma > 1.0 || self.xmax.is_some())) {
                break;
            }
            if step.abs() < 1e-4 {
                return at(gamma);
            }
            let before = std::mem::replace(&mut excess, at(gamma).log_mean() - observed);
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
        let (mut observed, mut expected, mut next, mut worst) =
            (0.0, 0.0, f64::from(self.xmin), 0.0f64);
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
