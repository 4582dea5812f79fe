//! The tails of a histogram, among which a fit chooses its xmin.

use libm::log;

use super::power_law::Law;

/// A handful of values fits anything, so any tail but the first must have so many, and so many
/// different ones.
const FEWEST: u64 = 10;
const FEWEST_DIFFERENT: usize = 3;

/// A glance at a tail checks one in so many of its bins.
const GLANCE_ONE_IN: usize = 16;

/// The values from one bin on.
#[derive(Clone, Copy, Default)]
struct Suffix {
    samples: u64,
    logs: f64,
    /// The bin with the most values, or the last of several.
    fullest: usize,
}

/// A tail goes by the index of its first bin.
pub struct Tails<'a> {
    bins: &'a [(u32, u64)],
    suffixes: Vec<Suffix>,
}

impl<'a> Tails<'a> {
    pub fn new(bins: &'a [(u32, u64)]) -> Self {
        let mut suffixes = vec![Suffix::default(); bins.len() + 1];
        for (index, &(degree, count)) in bins.iter().enumerate().rev() {
            let Suffix { samples, logs, fullest } = suffixes[index + 1];
            let (_, most) = bins[fullest];
            let is_fullest = samples == 0 || count > most;
            suffixes[index] = Suffix {
                samples: samples + count,
                logs: logs + count as f64 * log(degree.into()),
                fullest: if is_fullest { index } else { fullest },
            };
        }
        Self { bins, suffixes }
    }

    /// How many may be fitted.
    pub fn count(&self) -> usize {
        let starts = &self.suffixes[..self.bins.len().saturating_sub(FEWEST_DIFFERENT - 1)];
        starts.partition_point(|suffix| suffix.samples >= FEWEST).max(1)
    }

    pub fn lowest_degree(&self, tail: usize) -> u32 {
        let (degree, _) = self.bins[tail];
        degree
    }

    /// `law` with this tail for its data, and their mean of ln(degree / xmin) to solve it for.
    pub fn under(&self, tail: usize, law: Law) -> (Law<'a>, f64) {
        let Suffix { samples, logs, .. } = self.suffixes[tail];
        let Law { gamma, xmin, xmax, .. } = law;
        let observed = logs / samples as f64 - log(xmin.into());
        (Law { bins: &self.bins[tail..], samples, gamma, xmin, xmax }, observed)
    }

    /// Whether `law` stays within `distance` of the tail on both sides of its fullest bin, where a
    /// cutoff piles values up, and at a sample of the others. Most tails fail at one of the first
    /// few, which spares the walk along all that the KS distance takes.
    pub fn may_be_within(&self, tail: usize, law: &Law, distance: f64) -> bool {
        let bins = self.bins.len() - tail;
        let Suffix { samples, fullest, .. } = self.suffixes[tail];
        let agree_from = |bin: usize, degree: f64| {
            let observed = self.suffixes[bin].samples as f64 / samples as f64;
            (observed - law.share_from(degree)).abs() <= distance
        };
        let degree = |bin| f64::from(self.lowest_degree(bin));
        let others = scattered(bins).skip(1).take(bins / GLANCE_ONE_IN).map(|bin| tail + bin);
        agree_from(fullest + 1, degree(fullest) + 1.0)
            && [fullest].into_iter().chain(others).all(|bin| agree_from(bin, degree(bin)))
    }
}

/// The numbers below `count`, far apart at first and then ever closer: 0, 4, 2, 6, 1, 5, 3, 7.
pub fn scattered(count: usize) -> impl Iterator<Item = usize> {
    let span = count.next_power_of_two();
    let mirrored = move |index: usize| index.reverse_bits().rotate_left(span.ilog2());
    (0..span).map(mirrored).filter(move |&index| index < count)
}
