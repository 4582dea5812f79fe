//! What the redials have cost, in memory that does not grow with their number.

use std::collections::BTreeMap;

use crate::base::quantile;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct RepairTally {
    pub leaves: u32,
    pub joins: u32,
    /// The redials that were begun.
    pub redials: u64,
    /// Their transmissions from peer to peer along the overlay, retries included.
    pub redial_hops: u64,
    /// Their other messages: requests, answers and handshakes.
    pub redial_direct: u64,
    /// The links, of a join or a redial, that a peer gave up on.
    pub given_up: u64,
    /// From a crash to each new link.
    pub repair_times: TimeCounts,
}

/// Times in ms, counted in bins that are 0.1% wide.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TimeCounts {
    bins: BTreeMap<u64, TimeBin>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct TimeBin {
    count: u64,
    longest: f64,
}

impl TimeCounts {
    pub fn add(&mut self, ms: f64) {
        self.add_bin(TimeBin { count: 1, longest: ms });
    }

    fn add_bin(&mut self, TimeBin { count, longest }: TimeBin) {
        /// A bin is a number's exponent and the first ten of its 52 binary places.
        const DROPPED_BITS: u32 = 42;
        let bin = self.bins.entry(longest.to_bits() >> DROPPED_BITS).or_default();
        bin.count += count;
        bin.longest = bin.longest.max(longest);
    }

    pub fn add_all(&mut self, other: &Self) {
        for &bin in other.bins.values() {
            self.add_bin(bin);
        }
    }

    /// The time that so many percent of all times does not exceed, if there are any.
    pub fn quantile(&self, percent: u32) -> Option<f64> {
        let rank = quantile::rank(percent, self.bins.values().map(|bin| bin.count).sum());
        let mut passed = 0;
        for bin in self.bins.values() {
            passed += bin.count;
            if passed >= rank {
                return Some(bin.longest);
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_are_within_a_thousandth() {
        let mut times = TimeCounts::default();
        assert_eq!(times.quantile(50), None);
        for ms in 1..=100_000 {
            times.add(ms.into());
        }
        for percent in [50, 95] {
            assert!(
                (1.0..1.001)
                    .contains(&(times.quantile(percent).unwrap() / f64::from(1000 * percent)))
            );
        }
    }
}
