//! How often data from the fitted law fits its own law as badly as the real data does.

use libm::{exp, expm1, log, log1p};
use rayon::prelude::*;

use crate::base::{Progress, Result, random, random::Rng};
use crate::measure::Fit;
use crate::measure::law::{Law, tails};
use crate::theory::power_sum;

/// So many degrees of the law are tabulated. Beyond them it is as good as continuous.
const TABULATED: u32 = 1 << 14;

type Bins = Vec<(u32, u64)>;

/// `head` holds the values below xmin if that was searched for. They are then resampled too, and
/// every resample searches again.
pub fn p_value(
    fit: &Fit,
    head: Option<&[(u32, u64)]>,
    resamples: u32,
    seed: u64,
    progress: &Progress,
) -> Result<f64> {
    let source = Source::new(fit, head.unwrap_or_default());
    let is_as_bad = |index: u32| {
        let bins = source.draw(&mut Rng::new(random::derive(seed, index.into()), "resample"));
        progress.advance(1.0 / f64::from(resamples))?;
        Ok(u32::from(!fits_better(&bins, fit, head.is_some())))
    };
    let count: u32 = (0..resamples).into_par_iter().map(is_as_bad).sum::<Result<_>>()?;
    Ok(f64::from(count) / f64::from(resamples))
}

/// Whether some tail has a smaller KS distance than the data's. Which is best does not matter, so
/// the search ends at the first, and each distance is given up once it is too large.
fn fits_better(bins: &[(u32, u64)], fit: &Fit, searches: bool) -> bool {
    let mut sums = vec![(0, 0.0); bins.len() + 1];
    for (index, &(degree, count)) in bins.iter().enumerate().rev() {
        let (samples, logs) = sums[index + 1];
        sums[index] = (samples + count, logs + count as f64 * log(degree.into()));
    }
    let mut candidates = tails(bins).zip(sums).take(if searches { usize::MAX } else { 1 });
    candidates.any(|(tail, (samples, logs))| {
        let xmin = if searches { tail[0].0 } else { fit.xmin };
        let observed = logs / samples as f64 - log(xmin.into());
        tail.len() > 1 && Law::quick(tail, samples, observed, xmin, fit.xmax).ks(fit.ks) < fit.ks
    })
}

/// The data's own values below xmin, and the fitted law from there on.
struct Source<'a> {
    head: &'a [(u32, u64)],
    samples: u64,
    law: Law<'static>,
    /// The law's weight from each tabulated degree on, and then that of the rest.
    beyond: Vec<f64>,
}

impl<'a> Source<'a> {
    fn new(fit: &Fit, head: &'a [(u32, u64)]) -> Self {
        let law = fit.law();
        let last = fit.xmax.unwrap_or(u32::MAX).min(fit.xmin.saturating_add(TABULATED));
        let mut beyond = vec![power_sum(law.gamma, f64::from(last) + 1.0, law.top(), law.unit())];
        for degree in (fit.xmin..=last).rev() {
            beyond.push(beyond[beyond.len() - 1] + law.weight(degree));
        }
        beyond.reverse();
        Self { head, samples: fit.samples, law, beyond }
    }

    /// Common values get their counts from one binomial draw each, so the time hardly depends on
    /// the size of the data.
    fn draw(&self, rng: &mut Rng) -> Bins {
        let mut data_left = self.samples + self.head.iter().map(|bin| bin.1).sum::<u64>();
        let (mut bins, mut left) = (Bins::new(), data_left);
        for &(degree, count) in self.head {
            let drawn = rng.binomial(left, count as f64 / data_left as f64);
            bins.extend((drawn > 0).then_some((degree, drawn)));
            (left, data_left) = (left - drawn, data_left - count);
        }
        let mut index = 0;
        while let Some(&[from, next]) = self.beyond.get(index..index + 2).filter(|_| left > 0) {
            let chance = 1.0 - next / from;
            if left as f64 * chance < 1.0 && left < 1 << 16 {
                break;
            }
            let drawn = rng.binomial(left, chance);
            bins.extend((drawn > 0).then_some((self.law.xmin + index as u32, drawn)));
            (left, index) = (left - drawn, index + 1);
        }
        let mut rare: Vec<_> =
            (0..left).map(|_| self.degree_at((1.0 - rng.unit()) * self.beyond[index])).collect();
        rare.sort_unstable();
        bins.extend(rare.chunk_by(u32::eq).map(|same| (same[0], same.len() as u64)));
        bins
    }

    /// The highest degree from which on the law has at least this weight.
    fn degree_at(&self, weight: f64) -> u32 {
        let index = self.beyond.partition_point(|&beyond| beyond >= weight).max(1) - 1;
        let degree = self.law.xmin.saturating_add(index as u32);
        if index + 1 < self.beyond.len() {
            return degree;
        }
        // The continuous law from there to the top, inverted.
        let (start, rise) = (f64::from(degree) - 0.5, 1.0 - self.law.gamma);
        let (span, passed) =
            (log((self.law.top() + 0.5) / start), 1.0 - weight / self.beyond[index]);
        let way = if rise.abs() < 1e-9 {
            passed * span
        } else {
            log1p(passed * expm1(rise * span)) / rise
        };
        ((start * exp(way)).round().min(self.law.top()) as u32).max(degree)
    }
}
