//! How often data from the fitted law fits its own law as badly as the real data does.

use libm::{exp, expm1, log, log1p};
use rayon::prelude::*;

use super::{Untestable, Xmin};
use crate::base::{Progress, Result, random, random::Rng};
use crate::graph::Histogram;
use crate::measure::Fit;
use crate::measure::fit::power_law::Law;
use crate::measure::fit::xmin_search::Tails;
use crate::theory::power_sum;

/// So many degrees of the law are tabulated. Beyond them it is as good as continuous.
const TABULATED: u32 = 1 << 14;

/// KS distances are about 1/√samples. A share that is less than this part of one goes unnoticed.
const UNNOTICED: f64 = 0.1;

/// Fewer values than this are drawn one by one, from the first degree that expects less than one.
const ONE_BY_ONE: u64 = 1 << 16;

/// A γ this near to 1 is taken to be 1, where the law's integral is a logarithm.
const NEAR_ONE: f64 = 1e-9;

type Bins = Vec<(u32, u64)>;

/// Values beyond the table are drawn one by one, so a resample may expect at most so many.
pub const MOST_RARE: u64 = 1_000_000;

/// Whether the fitted law can be resampled.
pub fn check(fit: &Fit) -> Result<(), Untestable> {
    let law = fit.law();
    let samples = fit.samples as f64;
    let share_above = |degree: u32| law.share_from(f64::from(degree) + 1.0);
    let share = share_above(u32::MAX);
    let above = last_tabulated(fit);
    if share * samples.sqrt() > UNNOTICED {
        return Err(Untestable::TooHeavy { share });
    }
    let values = (share_above(above) * samples) as u64;
    if values > MOST_RARE { Err(Untestable::TooManyRare { values, above }) } else { Ok(()) }
}

fn last_tabulated(fit: &Fit) -> u32 {
    fit.xmax.unwrap_or(u32::MAX).min(fit.xmin.saturating_add(TABULATED))
}

/// How many resamples fit as badly as the data. If xmin was searched for, the values below it are
/// resampled too, and every resample searches again.
pub fn count_as_bad(
    histogram: &Histogram,
    fit: &Fit,
    xmin: Xmin,
    resamples: u32,
    seed: u64,
    progress: &Progress,
) -> Result<u32> {
    let head = match xmin {
        Xmin::Given => &[],
        Xmin::Searched => histogram.within(1, fit.xmin - 1),
    };
    let sampler = Sampler::new(fit, head);
    let is_as_bad = |index: u32| {
        let bins = sampler.draw(&mut Rng::new(random::derive(seed, index.into()), "resample"));
        progress.advance(1.0 / f64::from(resamples))?;
        Ok(u32::from(!fits_better(&bins, fit, xmin)))
    };
    (0..resamples).into_par_iter().map(is_as_bad).sum()
}

/// Whether some tail has a smaller KS distance than the data's. Which is best does not matter, so
/// the search ends at the first, and each distance is given up once it is too large.
fn fits_better(bins: &[(u32, u64)], fit: &Fit, xmin: Xmin) -> bool {
    if bins.len() < 2 {
        return false;
    }
    let tails = Tails::new(bins);
    let mut law = fit.law();
    let mut beats = |tail: usize, xmin: u32| {
        let (unsolved, observed) = tails.under(tail, Law { xmin, ..law });
        let solved = unsolved.nearly_solved(observed);
        law.gamma = solved.gamma;
        tails.may_be_within(tail, &solved, fit.ks) && solved.ks(fit.ks) < fit.ks
    };
    match xmin {
        Xmin::Given => beats(0, fit.xmin),
        Xmin::Searched => (0..tails.count()).any(|tail| beats(tail, tails.lowest_degree(tail))),
    }
}

/// The data's own values below xmin, and the fitted law from there on.
struct Sampler<'a> {
    head: &'a [(u32, u64)],
    samples: u64,
    law: Law<'static>,
    /// The law's weight from each tabulated degree on, and then that of the rest.
    beyond: Vec<f64>,
}

impl<'a> Sampler<'a> {
    fn new(fit: &Fit, head: &'a [(u32, u64)]) -> Self {
        let law = fit.law();
        let last = last_tabulated(fit);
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
        let mut data_left = self.samples + self.head.iter().map(|&(_, count)| count).sum::<u64>();
        let mut bins = Bins::new();
        let mut left = data_left;
        for &(degree, count) in self.head {
            let drawn = rng.binomial(left, count as f64 / data_left as f64);
            if drawn > 0 {
                bins.push((degree, drawn));
            }
            left -= drawn;
            data_left -= count;
        }
        let mut index = 0;
        while left > 0
            && let Some(&[from, next]) = self.beyond.get(index..index + 2)
        {
            let chance = 1.0 - next / from;
            if left as f64 * chance < 1.0 && left < ONE_BY_ONE {
                break;
            }
            let drawn = rng.binomial(left, chance);
            if drawn > 0 {
                bins.push((self.law.xmin + index as u32, drawn));
            }
            left -= drawn;
            index += 1;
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
        let start = f64::from(degree) - 0.5;
        let rise = 1.0 - self.law.gamma;
        let span = log((self.law.top() + 0.5) / start);
        let passed = 1.0 - weight / self.beyond[index];
        let way = if rise.abs() < NEAR_ONE {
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
        let sampler = Sampler::new(&law, &[]);
        let mut rng = Rng::new(1, "test");
        for _ in 0..20 {
            let bins = sampler.draw(&mut rng);
            let least = fit_of(&bins).ks;
            let beats = |ks| fits_better(&bins, &Fit { ks, ..law }, Xmin::Searched);
            assert!(bins.len() > 160 && beats(1.01 * least) && !beats(0.99 * least));
        }
    }

    fn fit_of(bins: &[(u32, u64)]) -> Fit {
        fit_tail(&bins.iter().copied().collect(), None).unwrap()
    }
}
