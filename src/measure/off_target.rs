//! How far an overlay is off target: the least share of its peers whose degree would have to change.
//! That is the total variation distance, ½·Σ|n_d/n − f_d| over all degrees d.

use std::sync::Arc;

use super::Mean;
use crate::graph::{DegreeHistory, Histogram};
use crate::theory::{Law, Params, Target};

/// The shares up to this degree are worked out once. Few peers have a higher one.
const TABLED_DEGREES: u32 = 256;

/// A target that overlays are held against.
pub struct Yardstick {
    law: Law,
    params: Params,
    low_shares: Vec<f64>,
}

/// How far the overlays of several runs were off target at one size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OffTarget {
    pub nodes: u32,
    pub share: Mean,
}

impl Yardstick {
    /// There is none if the parameters are infeasible.
    pub fn of(params: &Params) -> Option<Self> {
        let law = Target::of(params)?.law();
        let mut yardstick = Self { law, params: *params, low_shares: Vec::new() };
        yardstick.low_shares = (0..=TABLED_DEGREES).map(|degree| yardstick.share(degree)).collect();
        Some(yardstick)
    }

    fn share(&self, degree: u32) -> f64 {
        match self.low_shares.get(degree as usize) {
            Some(&share) => share,
            None if (self.params.k..=self.params.m).contains(&degree) => self.law.share(degree),
            None => 0.0,
        }
    }

    /// How far one overlay is off. The peers that some degrees have too many are those that others
    /// lack, so only the degrees that occur need to be looked at.
    pub fn distance(&self, histogram: &Histogram) -> f64 {
        let nodes = histogram.total() as f64;
        let excess = |&(degree, peers): &(u32, u64)| peers as f64 / nodes - self.share(degree);
        histogram.bins().iter().map(|bin| excess(bin).max(0.0)).sum::<f64>().min(1.0)
    }

    /// The mean over at least one run, at the final size. Pooling the degrees first would hide how
    /// the single overlays scatter.
    pub fn at_the_end(&self, runs: &[Arc<DegreeHistory>]) -> OffTarget {
        self.mean(runs.iter().map(|run| &run.last))
    }

    /// The same at each size that all runs have had, and then at the final size.
    pub fn by_size(&self, runs: &[Arc<DegreeHistory>]) -> Vec<OffTarget> {
        let shared = runs.iter().map(|run| run.earlier.len()).min().unwrap_or(0);
        let earlier = (0..shared).map(|size| self.mean(runs.iter().map(|run| &run.earlier[size])));
        earlier.chain([self.at_the_end(runs)]).collect()
    }

    fn mean<'a>(&self, overlays: impl Iterator<Item = &'a Histogram> + Clone) -> OffTarget {
        let sizes = overlays.clone().map(|histogram| histogram.total() as f64);
        let distances: Vec<f64> = overlays.map(|histogram| self.distance(histogram)).collect();
        OffTarget {
            nodes: Mean::of(sizes).value.round() as u32,
            share: Mean::of(distances.into_iter()),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::Progress;
    use crate::growth::Model;
    use crate::theory::tests::mixed;

    /// The definition, with the paper's formula for the shares, on the first `nodes` peers.
    fn literally(edges: &[(u32, u32)], nodes: u32, params: &Params) -> f64 {
        let Params { k, m, gamma, .. } = *params;
        let mut degrees = vec![0; nodes as usize];
        for &(a, b) in edges.iter().filter(|&&(a, b)| a < nodes && b < nodes) {
            degrees[a as usize] += 1;
            degrees[b as usize] += 1;
        }
        let norm: f64 = (k..m).map(|j| f64::from(m - j) / f64::from(j).powf(gamma)).sum();
        let constant = (f64::from(m) - params.joiners().mean_degree()) / norm;
        let mut wanted: Vec<f64> = (k..m).map(|i| constant / f64::from(i).powf(gamma)).collect();
        wanted.push(1.0 - wanted.iter().sum::<f64>());
        let found = |d| degrees.iter().filter(|&&degree| degree == d).count() as f64;
        let gaps = (k..=m).zip(wanted).map(|(d, f)| (found(d) / f64::from(nodes) - f).abs());
        gaps.sum::<f64>() / 2.0
    }

    proptest! {
        #![proptest_config(crate::base::seeded(60))]

        #[test]
        fn it_equals_the_definition_on_the_edge_list_at_every_size(
            model in prop::sample::select(Model::ALL),
            target in prop::sample::select(vec![
                mixed(2, 50, 3.0, "none"),
                mixed(1, 600, 3.5, "none"),
                mixed(8, 125, 3.0, "none"),
                mixed(2, 50, 2.2, "20%:4"),
                mixed(2, 50, 2.0, "5%:20"),
            ]),
            nodes in prop_oneof![17..1200u32, Just(20), Just(500)],
            steps in 0..30u32,
            seed in 0..1000u64,
        ) {
            let params = Params { nodes, seed, ..target };
            let mut growth = model.start(&params).unwrap();
            for _ in 0..steps.min(params.joins()) {
                growth.step().unwrap();
            }
            growth.grow_to(nodes, &Progress::default()).unwrap();
            let history = growth.history();
            let overlay = growth.finish();
            prop_assert_eq!(&history, &DegreeHistory::recount(&overlay));

            let found = Yardstick::of(&params).unwrap().by_size(&[history.into()]);
            let mut sizes = vec![10, 20, 50, 100, 200, 500, 1000];
            sizes.retain(|size| (params.clique()..nodes).contains(size));
            sizes.push(nodes);
            prop_assert_eq!(found.iter().map(|at| at.nodes).collect::<Vec<_>>(), sizes);
            let edges: Vec<_> = overlay.edges().collect();
            for OffTarget { nodes, share } in found {
                prop_assert!((share.value - literally(&edges, nodes, &params)).abs() < 1e-12);
            }
        }
    }

    #[test]
    fn degrees_outside_the_target_are_wholly_off_and_an_infeasible_gamma_has_no_yardstick() {
        let outside = Histogram::from_iter([(1, 3), (51, 1), (1000, 1)]);
        assert_eq!(Yardstick::of(&Params::default()).unwrap().distance(&outside), 1.0);
        assert!(Yardstick::of(&Params { gamma: 2.0, ..Params::default() }).is_none());
    }
}
