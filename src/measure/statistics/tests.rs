//! Tests that the 95% intervals of sampled searches, loads, broadcasts and distances hold the values from all sources.

use rayon::prelude::*;

use crate::base::{Progress, random::Rng};
use crate::graph::Graph;
use crate::growth::Model;
use crate::measure::{Broadcast, BroadcastPlan, Load, LoadPlan, Loads, Transfer};
use crate::measure::{Mean, Search, SearchPlan, Searches, Shape, Sources};
use crate::theory::Params;

const NODES: u32 = 6000;
const TTL: u32 = 10;
const SEEDS: u64 = 200;

fn grown(model: Model, m: u32) -> Graph {
    model.overlay(&Params { m, nodes: NODES, ..Params::default() }).unwrap().to_graph()
}

/// Edges whose ends are drawn by weights that give this exponent (Chung and Lu), as a crawl of a real
/// overlay might have them: with leaves, small components, and ids in no order.
fn crawled(gamma: f64) -> Graph {
    let mut rng = Rng::new(1, "crawl");
    let power = (gamma - 1.0) / (gamma - 2.0);
    let mut end = || {
        let rank = (f64::from(2 * NODES) * rng.unit().powf(power)) as u32;
        rank.wrapping_mul(2_654_435_761)
    };
    Graph::from_edges((0..2 * NODES).map(|_| (end(), end()))).unwrap()
}

/// An overlay with a path of 20 peers hanging from it, which half of the samples miss.
fn with_a_tail() -> Graph {
    let tail = (NODES..NODES + 20).map(|peer| (peer - 1, peer));
    Graph::from_edges(grown(Model::Ba, 50).edges().chain(tail)).unwrap()
}

/// A ring on which three peers have 25 further links each.
fn ring_with_lone_hubs() -> Graph {
    let mut draws = Rng::new(1, "spokes");
    let ring = (0..NODES).map(|peer| (peer, (peer + 1) % NODES));
    let spokes = (0..75).map(|spoke| (spoke % 3 * 1000, draws.below(NODES)));
    Graph::from_edges(ring.chain(spokes)).unwrap()
}

/// One small tree among many lone pairs.
fn tree_among_pairs() -> Graph {
    let pairs = (0..NODES / 2).map(|pair| (2 * pair, 2 * pair + 1));
    let branches = (1..=40).map(|branch| (NODES, NODES + branch));
    let leaves = (0..120).map(|leaf| (NODES + 1 + leaf / 3, NODES + 41 + leaf));
    Graph::from_edges(pairs.chain(branches).chain(leaves)).unwrap()
}

fn searched(graph: &Graph, sources: Sources, seed: u64) -> Searches {
    let plan = SearchPlan::new(TTL, sources, 2);
    plan.run(graph, seed, &Progress::default()).unwrap()
}

fn assert_holds(what: &str, estimates: impl Iterator<Item = Mean>, truth: f64) {
    let holds = |mean: &Mean| (mean.value - truth).abs() <= 1.96 * mean.sampling_error + 1e-9;
    let held = estimates.filter(holds).count() as u64;
    assert!(10 * held >= 9 * SEEDS, "{what} holds the truth for {held} of {SEEDS} seeds");
}

fn assert_all_hold(graph: &Graph) {
    let sampled = Sources::Count(256);
    // NF and RW draw as they go, so their truth is a mean over several seeds.
    let from_all: Vec<_> = (0..8).map(|seed| searched(graph, Sources::All, 1000 + seed)).collect();
    let truth = Searches::over(from_all.iter()).unwrap();
    for sources in [sampled, Sources::Auto] {
        let estimates: Vec<_> =
            (0..SEEDS).into_par_iter().map(|seed| searched(graph, sources, seed)).collect();
        for search in Search::ALL {
            for ttl in 1..=TTL {
                let what = format!("{search:?} at TTL {ttl} from {sources} sources");
                let hits = estimates.iter().map(|estimate| estimate[search].hits_at(ttl));
                assert_holds(&what, hits, truth[search].hits_at(ttl).value);
            }
        }
    }
    let distance =
        |sources, seed| Shape::of(graph, sources, seed, &Progress::default()).unwrap().distance;
    let estimates: Vec<_> =
        (0..SEEDS).into_par_iter().map(|seed| distance(sampled, seed)).collect();
    assert_holds("the distance", estimates.into_iter(), distance(Sources::All, 0).value);
    assert_loads_hold(graph);
    assert_broadcasts_hold(graph);
}

fn assert_loads_hold(graph: &Graph) {
    for ttls in [[2, 3, 3], [4, 8, 8]] {
        let loads = |sources, seed| {
            let plan = LoadPlan { ttls: ttls.map(Some), sources, fanout: 2 };
            plan.run(graph, seed, &Progress::default()).unwrap()
        };
        let from_all: Vec<_> = (0..8).map(|seed| loads(Sources::All, 1000 + seed)).collect();
        let truth = Loads::over(&Vec::from_iter(&from_all));
        let estimates: Vec<_> =
            (0..SEEDS).into_par_iter().map(|seed| loads(Sources::Count(256), seed)).collect();
        for search in Search::ALL {
            let values = |loads: &Loads| {
                let &Load { mean, busiest, hub_share, .. } = loads.of(search).unwrap();
                [mean, busiest, hub_share]
            };
            for (index, name) in ["mean", "busiest", "hub share"].into_iter().enumerate() {
                let what = format!("{search:?}'s {name} at {ttls:?}");
                let found = estimates.iter().map(|estimate| values(estimate)[index]);
                assert_holds(&what, found, values(&truth)[index].value);
            }
        }
    }
}

/// Every link has the same delay, so that the truth does not depend on the seed.
fn assert_broadcasts_hold(graph: &Graph) {
    let transfer = Transfer {
        fast: None,
        message: "100kB".parse().unwrap(),
        upload: "10Mbit/s".parse().unwrap(),
        latency: "50".parse().unwrap(),
    };
    let broadcast = |sources, seed| {
        BroadcastPlan { transfer, sources, runs: 10 }
            .run(graph, seed, &Progress::default())
            .unwrap()
    };
    let truth = broadcast(Sources::All, 1000);
    let estimates: Vec<_> =
        (0..SEEDS).into_par_iter().map(|seed| broadcast(Sources::Auto, seed)).collect();
    for percent in Broadcast::REPORTED {
        let found = estimates.iter().map(|estimate| estimate.ms_until(percent).unwrap());
        let what = format!("the time until {percent}%");
        assert_holds(&what, found, truth.ms_until(percent).unwrap().value);
    }
}

#[test]
#[ignore = "long: samples 200 times"]
fn on_a_grown_overlay_with_a_cutoff() {
    assert_all_hold(&grown(Model::Sra, 50));
}

#[test]
#[ignore = "long: samples 200 times"]
fn on_a_grown_overlay_with_large_hubs() {
    assert_all_hold(&grown(Model::Ba, NODES));
}

#[test]
#[ignore = "long: samples 200 times"]
fn on_a_grown_overlay_that_is_nearly_a_star() {
    assert_all_hold(&grown(Model::Hapa, NODES));
}

#[test]
#[ignore = "long: samples 200 times"]
fn on_a_crawl_with_large_hubs() {
    assert_all_hold(&crawled(2.1));
}

#[test]
#[ignore = "long: samples 200 times"]
fn on_a_crawl_without_large_hubs() {
    assert_all_hold(&crawled(4.0));
}

#[test]
#[ignore = "long: samples 200 times"]
fn on_an_overlay_with_a_few_remote_peers() {
    assert_all_hold(&with_a_tail());
}

#[test]
#[ignore = "long: samples 200 times"]
fn on_a_ring_with_lone_hubs() {
    assert_all_hold(&ring_with_lone_hubs());
}

#[test]
#[ignore = "long: samples 200 times"]
fn on_a_tree_among_lone_pairs() {
    assert_all_hold(&tree_among_pairs());
}
