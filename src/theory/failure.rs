//! Failed checks as values.

use super::{Params, gamma_min, smallest_cutoff};

/// Why no overlay has some parameters.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// k is 0.
    #[error("k must be at least 1")]
    NoLinks,
    /// The shares would not fall with the degree.
    #[error("γ = {gamma:?} must be above 0")]
    GammaNotPositive {
        /// The exponent that was given.
        gamma: f64,
    },
    /// There are fewer peers than in the starting clique.
    #[error("n = {nodes} must be at least 2k+1 = {least}")]
    TooFewNodes {
        /// The size that was given.
        nodes: u32,
        /// The size of the clique.
        least: u32,
    },
    /// The cutoff is not above the mean degree 2k, or leaves the first joiners no room in the clique.
    #[error("m = {m} must be at least {least}")]
    CutoffTooLow {
        /// The cutoff that was given.
        m: u32,
        /// The lowest cutoff for this k.
        least: u32,
    },
    /// The share of peers at the cutoff would be negative.
    #[error("γ = {gamma:?} must be at least {} for this k and m", super::round_up(*least))]
    GammaTooLow {
        /// The exponent that was given.
        gamma: f64,
        /// γ_min.
        least: f64,
    },
}

/// The failures of parameters that are within the limits and, like the library's, have no mix.
pub(super) fn failures(params: &Params) -> Vec<Failure> {
    let Params { k, m, gamma, nodes, .. } = *params;
    let lacks_surplus = k >= 1
        && gamma > 0.0
        && m > 2 * k
        && !super::law::exponent_passes(&k.into(), m.into(), gamma);
    let mut found = Vec::new();
    if k == 0 {
        found.push(Failure::NoLinks);
    }
    if gamma <= 0.0 {
        found.push(Failure::GammaNotPositive { gamma });
    }
    if nodes < params.clique() {
        found.push(Failure::TooFewNodes { nodes, least: params.clique() });
    }
    if k >= 1 && m < smallest_cutoff(k) {
        found.push(Failure::CutoffTooLow { m, least: smallest_cutoff(k) });
    }
    if lacks_surplus && let Some(least) = gamma_min(k, m) {
        found.push(Failure::GammaTooLow { gamma, least });
    }
    found
}
