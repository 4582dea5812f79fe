//! The target's shares by formula, in a time that does not grow with the cutoff.

use super::{Joiners, power_sum};

/// The exponent check's sum, Σ (2K−i)·(i/k)^−γ over k ≤ i < m. It has the sign of f_m.
pub(super) fn surplus(joiners: &Joiners, m: f64, gamma: f64) -> f64 {
    let k = f64::from(joiners.k);
    let peers = power_sum(gamma, k, m - 1.0, k);
    k * (joiners.mean_degree() / k * peers - power_sum(gamma - 1.0, k, m - 1.0, k))
}

/// Whether f_m ≥ 0 for every γ > 0. Without a mix, that is so up to m = 3k+1.
pub(super) fn any_exponent_passes(joiners: &Joiners, m: f64) -> bool {
    m <= 2.0 * joiners.mean_degree() - f64::from(joiners.k) + 1.0
}

/// Whether f_m ≥ 0, however the sums round.
pub(super) fn exponent_passes(joiners: &Joiners, m: f64, gamma: f64) -> bool {
    any_exponent_passes(joiners, m) || surplus(joiners, m, gamma) >= 0.0
}

/// The shares for a cutoff that is above the mean degree. It may be infinite if γ > 2. If γ is too
/// low, f_m is negative.
#[derive(Clone, Copy)]
pub struct Law {
    joiners: Joiners,
    m: f64,
    gamma: f64,
    /// Degree i below the cutoff weighs (i/k)^−γ, and the cutoff weighs this.
    at_cutoff: f64,
    /// The weight of all degrees.
    total: f64,
}

/// The joiners that make a size's links or more, against the peers that should have so many.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Room {
    pub size: u32,
    pub joiners: f64,
    pub peers: f64,
}

impl Room {
    /// The flow into the size's degree from below. A peer never loses a link, so it cannot be negative.
    pub fn spare(self) -> f64 {
        self.peers - self.joiners
    }
}

impl Law {
    pub(super) fn new(joiners: &Joiners, m: f64, gamma: f64) -> Self {
        let k = f64::from(joiners.k);
        // The surplus gives f_m its digits even when it is tiny, which 1 − Σ f_i would not.
        let mut surplus = surplus(joiners, m, gamma);
        if any_exponent_passes(joiners, m) {
            surplus = surplus.max(0.0);
        }
        let at_cutoff = surplus / (m - joiners.mean_degree());
        let total = power_sum(gamma, k, m - 1.0, k) + at_cutoff;
        Self { joiners: *joiners, m, gamma, at_cutoff, total }
    }

    /// f_i for i in k..=m: the share of peers that should have this degree.
    pub fn share(&self, degree: u32) -> f64 {
        let degree = f64::from(degree);
        if degree == self.m {
            return self.at_cutoff / self.total;
        }
        libm::pow(degree / f64::from(self.joiners.k), -self.gamma) / self.total
    }

    /// The share of peers that should have this degree in k..=m, or a higher one.
    pub fn share_from(&self, degree: u32) -> f64 {
        let k = self.joiners.k;
        let below_cutoff = power_sum(self.gamma, degree.into(), self.m - 1.0, k.into());
        self.share(k) * below_cutoff + self.at_cutoff / self.total
    }

    /// a_i for i in k..m: how many peers a join lifts from this degree to the next, on average.
    pub fn flow(&self, degree: u32) -> f64 {
        self.share_from(degree + 1) - self.joiners.mix.share_above(degree)
    }

    pub(super) fn room_for(&self, size: u32) -> Room {
        Room { size, joiners: self.joiners.mix.share_above(size - 1), peers: self.share_from(size) }
    }

    /// The size of the mix that has the least room to spare. The flows jump up at each size and
    /// fall between sizes, so they are lowest just below one.
    pub fn least_room(&self) -> Option<Room> {
        let rooms = self.joiners.mix.groups().iter().map(|group| self.room_for(group.size));
        rooms.min_by(|a, b| a.spare().total_cmp(&b.spare()))
    }
}

/// Whether no share and no flow is negative.
pub(super) fn is_reachable(joiners: &Joiners, m: f64, gamma: f64) -> bool {
    let has_room =
        || Law::new(joiners, m, gamma).least_room().is_none_or(|room| room.spare() >= 0.0);
    exponent_passes(joiners, m, gamma) && (joiners.mix.is_none() || has_room())
}
