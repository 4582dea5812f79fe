//! How often data from the fitted law fits its own law as badly as the real data does.

use libm::{exp, expm1, log, log1p};
use rayon::prelude::*;

use crate::base::{Progress, Result, random, random::Rng, text::count};
use crate::measure::Fit;
use crate::measure::law::{Law, tails};
use crate::theory::power_sum;

/// So many degrees of the law are tabulated. Beyond them it is as good as continuous.
const TABULATED: u32 = 1 << 14;

type Bins = Vec<(u32, u64)>;

/// Values beyond the table are drawn one by one, so a resample may expect at most so many.
const MOST_RARE: f64 = 1e6;

/// Why the fitted law cannot be resampled, if so.
pub fn obstacle(fit: &Fit) -> Option<String> {
    let (law, samples) = (fit.law(), fit.samples as f64);
    let above = |degree: u32| law.share_from(f64::from(degree) + 1.0);
    let last = last_tabulated(fit);
    // KS distances are about 1/√samples, so less than a tenth of that goes unnoticed.
    if above(u32::MAX) * samples.sqrt() > 0.1 {
        Some(format!(
            "the fitted law has {:.2}% of its values above {}, the most that the test can draw; give --xmax",
            100.0 * above(u32::MAX),
            count(u32::MAX)
        ))
    } else if above(last) * samples > MOST_RARE {
        Some(format!(
            "each resample would have {} values above {}, and the test draws at most {}; give --xmax {last} or less",
            count((above(last) * samples) as u64),
            count(last),
            count(MOST_RARE as u64)
        ))
    } else {
        None
    }
}

fn last_tabulated(fit: &Fit) -> u32 {
    fit.xmax.unwrap_or(u32::MAX).min(fit.xmin.saturating_add(TABULATED))
}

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
    let as_bad: u32 = (0..resamples).into_par_iter().map(is_as_bad).sum::<Result<_>>()?;
    Ok(f64::from(as_bad) / f64::from(resamples))
}

/// Whether some tail has a smaller KS distance than the data's. Which is best does not matter, so
/// the search ends at the first, and each distance is given up once it is too large.
fn fits_better(bins: &[(u32, u64)], fit: &Fit, searches: bool) -> bool {
    let mut sums = vec![(0, 0.0); bins.len() + 1];
    for (index, &(degree, count)) in bins.iter().enumerate().rev() {
        let (samples, logs) = sums[index + 1];
        sums[index] = (samples + count, logs + count as f64 * log(degree.into()));
    }
    let candidates = tails(bins).enumerate().take(if searches { usize::MAX } else { 1 });
    candidates.filter(|(_, tail)| tail.len() > 1).any(|(start, tail)| {
        let xmin = if searches { tail[0].0 } else { fit.xmin };
        let (samples, logs) = sums[start];
        let law =
            Law::quick(tail, samples, logs / samples as f64 - log(xmin.into()), xmin, fit.xmax);
        let gap_at = |bin: usize| {
            let observed = sums[start + bin].0 as f64 / samples as f64;
            (observed - law.share_from(tail[bin].0.into())).abs()
        };
        probes(tail.len()).all(|bin| gap_at(bin) < fit.ks) && law.ks(fit.ks) < fit.ks
    })
}

/// A few places among many bins, the middle first and then ever closer together. Most tails fail at
/// one of them, which spares the walk along all.
fn probes(bins: usize) -> impl Iterator<Item = usize> {
    let sixty_fourths = (1..64u8).map(|index| usize::from(index.reverse_bits() >> 2));
    sixty_fourths.map(move |part| part * bins / 64).take(bins / 16)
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
        let (law, last) = (fit.law(), last_tabulated(fit));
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::measure::fit_tail;

    #[test]
    fn the_shortcuts_agree_with_fitting_each_resample_in_full() {
        let law =
            Fit { gamma: 1.4, xmin: 30, xmax: None, samples: 400, ..fit_of(&[(1, 9), (2, 3)]) };
        let (source, mut rng) = (Source::new(&law, &[]), Rng::new(1, "test"));
        for _ in 0..20 {
            let bins = source.draw(&mut rng);
            let least = fit_of(&bins).ks;
            let beats = |ks| fits_better(&bins, &Fit { ks, ..law }, true);
            assert!(probes(bins.len()).count() > 10 && beats(1.01 * least) && !beats(0.99 * least));
        }
    }

    fn fit_of(bins: &[(u32, u64)]) -> Fit {
        fit_tail(&bins.iter().copied().collect(), None).unwrap()
    }
}
