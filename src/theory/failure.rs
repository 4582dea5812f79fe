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

/// The failures of parameters that are within the limits.
pub(super) fn failures(params: &Params) -> Vec<Failure> {
    let Params { k, m, gamma, nodes, .. } = *params;
    let lacks_surplus =
        k >= 1 && gamma > 0.0 && m > 2 * k && !super::bounds::exponent_passes(k, m.into(), gamma);
    let found = [
        (k == 0).then_some(Failure::NoLinks),
        (gamma <= 0.0).then_some(Failure::GammaNotPositive { gamma }),
        (nodes < params.clique()).then_some(Failure::TooFewNodes { nodes, least: params.clique() }),
        (k >= 1 && m < smallest_cutoff(k))
            .then(|| Failure::CutoffTooLow { m, least: smallest_cutoff(k) }),
        gamma_min(k, m)
            .filter(|_| lacks_surplus)
            .map(|least| Failure::GammaTooLow { gamma, least }),
    ];
    found.into_iter().flatten().collect()
}
