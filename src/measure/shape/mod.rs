//! What an overlay is like: how far apart its peers are, how they cluster, and what it survives.

mod attack;
mod distances;
mod neighbourhoods;

pub use attack::Removal;

use super::{Mean, SearchPlan, Sources};
use crate::base::{Progress, Result};
use crate::graph::Graph;
use distances::Distances;

#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    /// The mean over the pairs that are connected, and the greatest. Unless `is_exact`, the first is
    /// an estimate and the second a lower bound.
    pub distance: Mean,
    pub diameter: Mean,
    pub is_exact: bool,
    pub sources: u32,
    /// The mean share of a peer's pairs of neighbours that are linked. Below degree 2 it is 0.
    pub clustering: Mean,
    /// The correlation of the degrees at the ends of an edge. `None` if all are equal.
    pub assortativity: Option<Mean>,
    pub attack: Vec<Removal>,
}

impl Shape {
    /// The share of peers whose removal stands for the whole attack in a table, in percent.
    pub const REFERENCE_PERCENT: u32 = 10;

    /// Distances start from as many sources as flooding would have.
    pub fn of(graph: &Graph, sources: Sources, seed: u64, progress: &Progress) -> Result<Self> {
        let count = sources.for_flooding(graph.nodes());
        let Distances { mean, diameter, sources, is_exact } =
            distances::measure(graph, count, seed, &progress.part(0.8))?;
        Ok(Self {
            distance: mean,
            diameter: Mean::single(diameter.into()),
            is_exact,
            sources,
            clustering: Mean::single(neighbourhoods::clustering(graph, progress)?),
            assortativity: neighbourhoods::assortativity(graph).map(Mean::single),
            attack: attack::removals(graph, seed, &progress.part(0.2))?,
        })
    }

    /// The memory that measuring takes, beside the graph.
    pub fn bytes(nodes: u32, edges: u64) -> u64 {
        SearchPlan::bytes(nodes) + 4 * edges
    }

    /// The means over runs of one size, or `None` without any.
    pub fn over(runs: &[&Self]) -> Option<Self> {
        let mean = |value: &dyn Fn(&Self) -> f64| Mean::of(runs.iter().map(|run| value(run)));
        let first = runs.first()?;
        let correlations: Option<Vec<_>> =
            runs.iter().map(|run| Some(run.assortativity?.value)).collect();
        let removal = |(index, removal): (usize, &Removal)| Removal {
            hubs: mean(&|run| run.attack[index].hubs.value),
            random: mean(&|run| run.attack[index].random.value),
            ..*removal
        };
        Some(Self {
            distance: Mean::over(runs.iter().map(|run| run.distance)),
            diameter: mean(&|run| run.diameter.value),
            clustering: mean(&|run| run.clustering.value),
            assortativity: correlations.map(|values| Mean::of(values.iter().copied())),
            attack: first.attack.iter().enumerate().map(removal).collect(),
            ..**first
        })
    }

    pub fn reference_removal(&self) -> &Removal {
        let found = self.attack.iter().find(|removal| removal.percent == Self::REFERENCE_PERCENT);
        found.expect("every shape has the same steps")
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn shape(graph: &Graph, sources: Sources) -> Shape {
        Shape::of(graph, sources, 1, &Progress::default()).unwrap()
    }

    #[test]
    fn a_long_path_and_a_star_have_closed_forms() {
        let path = Graph::from_edges((0..999).map(|node| (node, node + 1))).unwrap();
        let exact = shape(&path, Sources::Auto);
        let sampled = shape(&path, Sources::Count(50));
        assert!(
            (exact.distance.value - 1001.0 / 3.0).abs() < 1e-9
                && exact.is_exact
                && !sampled.is_exact
        );
        assert!((sampled.distance.value / exact.distance.value - 1.0).abs() < 0.03);
        assert_eq!([exact.diameter.value, sampled.diameter.value], [999.0; 2]);
        let star =
            shape(&Graph::from_edges((1..100).map(|leaf| (0, leaf))).unwrap(), Sources::Auto);
        assert_eq!(
            (
                star.assortativity.unwrap().value,
                star.attack[1].hubs.value,
                star.attack[0].random.value
            ),
            (-1.0, 1.0, 100.0)
        );
        let ring = shape(
            &Graph::from_edges((0..3).map(|node| (node, (node + 1) % 3))).unwrap(),
            Sources::Auto,
        );
        assert_eq!((ring.assortativity, ring.clustering.value), (None, 1.0));
    }

    #[test]
    fn peers_without_links_take_no_sources() {
        let lonely = (3..5000).map(|node| (node, node));
        let found = shape(
            &Graph::from_edges(lonely.clone().chain([(0, 1), (1, 2)])).unwrap(),
            Sources::Count(10),
        );
        assert!(found.is_exact && (found.distance.value - 4.0 / 3.0).abs() < 1e-12);
    }

    #[test]
    fn a_sample_finds_the_long_paths_among_many_pairs() {
        let paths =
            [0, 40].into_iter().flat_map(|first| first..first + 30).map(|node| (node, node + 1));
        let pairs = (50..15_050).map(|pair| (2 * pair, 2 * pair + 1));
        let graph = Graph::from_edges(paths.chain(pairs)).unwrap();
        // Each path has 930 ordered pairs, at a mean distance of 32/3.
        let exact = (30_000.0 + 2.0 * 9920.0) / (30_000.0 + 2.0 * 930.0);
        let all = shape(&graph, Sources::All);
        let sampled = shape(&graph, Sources::Count(512));
        assert!(all.is_exact && (all.distance.value - exact).abs() < 1e-9);
        assert!(!sampled.is_exact && (sampled.distance.value / exact - 1.0).abs() < 0.02);
    }

    proptest! {
        #![proptest_config(crate::base::seeded(100))]

        #[test]
        fn matches_the_definitions_on_a_matrix(pairs in prop::collection::vec((0..40u32, 0..40u32), 0..120)) {
            let graph = Graph::from_edges(pairs.into_iter().chain([(0, 1)])).unwrap();
            let found = shape(&graph, Sources::Auto);
            let n = graph.nodes() as usize;
            let linked = |a: usize, b: usize| graph.neighbours(a as u32).contains(&(b as u32));
            let degree = |a: usize| graph.neighbours(a as u32).len() as f64;
            let all_pairs = || (0..n).flat_map(|a| (0..n).map(move |b| (a, b)));
            // Floyd and Warshall, among the nodes that are kept.
            let distances = |is_kept: &dyn Fn(usize) -> bool| {
                let start = |(a, b)| {
                    if !is_kept(a) || !is_kept(b) {
                        f64::INFINITY
                    } else if a == b {
                        0.0
                    } else if linked(a, b) {
                        1.0
                    } else {
                        f64::INFINITY
                    }
                };
                let mut far: Vec<_> = all_pairs().map(start).collect();
                for via in 0..n {
                    for (a, b) in all_pairs() {
                        far[a * n + b] = far[a * n + b].min(far[a * n + via] + far[via * n + b]);
                    }
                }
                far
            };
            let mut finite = distances(&|_| true);
            finite.retain(|&far| far > 0.0 && far.is_finite());
            prop_assert!((found.distance.value - Mean::of(finite.iter().copied()).value).abs() < 1e-9);
            prop_assert_eq!(found.diameter.value, finite.iter().copied().fold(0.0, f64::max));

            let local = |a| {
                let closes = |&(b, c): &(usize, usize)| linked(a, b) && linked(a, c) && linked(b, c);
                let possible = degree(a) * (degree(a) - 1.0);
                all_pairs().filter(closes).count() as f64 / possible.max(1.0)
            };
            prop_assert!((found.clustering.value - Mean::of((0..n).map(local)).value).abs() < 1e-9);
            let over_ends = |value: fn(f64, f64) -> f64| {
                let ends = all_pairs().filter(|&(a, b)| linked(a, b));
                Mean::of(ends.map(|(a, b)| value(degree(a), degree(b)))).value
            };
            let square = over_ends(|a, _| a).powi(2);
            let correlation = (over_ends(|a, b| a * b) - square) / (over_ends(|a, _| a * a) - square);
            prop_assert!(found.assortativity.map_or(correlation.is_nan(), |mean| (mean.value - correlation).abs() < 1e-9));

            let mut hubs: Vec<_> = (0..n).collect();
            hubs.sort_by(|&a, &b| degree(b).total_cmp(&degree(a)));
            let left = distances(&|node| !hubs[..n / 10].contains(&node));
            let largest = left.chunks(n).map(|row| row.iter().filter(|far| far.is_finite()).count()).max();
            prop_assert_eq!(Some(found.reference_removal().hubs.value as usize), largest);
        }
    }
}
