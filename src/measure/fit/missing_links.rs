//! How far the peers at the cutoff slide down when an overlay loses links.
//!
//! The fit leaves out the peers that pile up at the cutoff. One that loses a link would land among the
//! fitted degrees, and a few thousand of those would make an intact power law look flat.

use libm::{exp, log, log1p};

use crate::graph::Histogram;

/// The share of the peers at the cutoff that may slide into the fitted degrees.
const STRAYS: f64 = 0.001;

/// The share of its k·n links that an overlay with these degrees lacks.
fn missing_share(histogram: &Histogram, k: u32) -> f64 {
    let ends = histogram.bins().iter().map(|&(degree, count)| f64::from(degree) * count as f64);
    let wanted = 2.0 * f64::from(k) * histogram.total() as f64;
    (1.0 - ends.sum::<f64>() / wanted).max(0.0)
}

/// The lowest degree to which the peers at the cutoff `m` have slid, apart from a few strays. Each of
/// their links is taken to be missing with the same chance as any other.
pub fn lowest_slid_degree(histogram: &Histogram, k: u32, m: u32) -> u32 {
    let missing = missing_share(histogram, k);
    if missing >= 1.0 {
        return 0;
    }
    // The links that a peer has lost are binomial. Its chances can be too small for a float.
    let mut ln_chance = f64::from(m) * log1p(-missing);
    let mut so_far = 0.0;
    for lost in 0..m {
        so_far += exp(ln_chance);
        if so_far >= 1.0 - STRAYS {
            return m - lost;
        }
        ln_chance += log(f64::from(m - lost) / f64::from(lost + 1) * missing / (1.0 - missing));
    }
    0
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The 99.9% points of the binomial are SciPy's.
    #[test]
    fn the_slide_is_the_binomials_quantile() {
        for (m, whole, cut_off, lost) in
            [(50, 100, 0, 0), (50, 99, 1, 4), (125, 50, 50, 80), (1_000_000, 90, 10, 100_928)]
        {
            let histogram = Histogram::from_iter([(4, whole), (0, cut_off)]);
            assert_eq!(lowest_slid_degree(&histogram, 2, m), m - lost);
        }
        assert_eq!(lowest_slid_degree(&Histogram::from_iter([(0, 9)]), 2, 50), 0);
    }
}
