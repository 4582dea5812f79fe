//! Degree histograms.

use std::collections::BTreeMap;

use serde::Serialize;

/// How many nodes have each degree. Collect one from `(degree, count)` pairs in any order.
/// Nodes beyond 2⁶⁴−1 in all are left out.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Histogram(Vec<(u32, u64)>);

impl Histogram {
    /// The `(degree, count)` pairs with a count above zero, by ascending degree.
    pub fn bins(&self) -> &[(u32, u64)] {
        &self.0
    }

    /// The number of nodes.
    pub fn total(&self) -> u64 {
        self.0.iter().map(|&(_, count)| count).sum()
    }

    /// The bins of the degrees `from..=to`.
    pub(crate) fn within(&self, from: u32, to: u32) -> &[(u32, u64)] {
        let start = self.0.partition_point(|&(degree, _)| degree < from);
        let upper = &self.0[start..];
        &upper[..upper.partition_point(|&(degree, _)| degree <= to)]
    }

    /// The number of nodes with a degree in `from..=to`.
    pub(crate) fn count(&self, from: u32, to: u32) -> u64 {
        self.within(from, to).iter().map(|&(_, count)| count).sum()
    }

    /// The highest degree, or 0 without nodes.
    pub(crate) fn highest(&self) -> u32 {
        self.0.last().map_or(0, |&(degree, _)| degree)
    }
}

impl FromIterator<(u32, u64)> for Histogram {
    fn from_iter<I: IntoIterator<Item = (u32, u64)>>(bins: I) -> Self {
        let mut counts = BTreeMap::new();
        let mut total = 0;
        for (degree, count) in bins {
            let count = count.min(u64::MAX - total);
            total += count;
            if count > 0 {
                *counts.entry(degree).or_default() += count;
            }
        }
        Self(counts.into_iter().collect())
    }
}
