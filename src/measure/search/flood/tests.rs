use proptest::prelude::*;

use super::*;
use crate::growth::Model;
use crate::theory::Params;

/// Floods from each source in turn, message by message.
fn literal(graph: &Graph, sources: &[u32], ttl: u32) -> [Vec<f64>; 2] {
    let mut all_hits = vec![0u64; ttl as usize + 1];
    let mut all_messages = vec![0u64; ttl as usize + 1];
    for &source in sources {
        let mut seen = vec![false; graph.nodes() as usize];
        seen[source as usize] = true;
        let mut front = vec![(source, source)];
        let mut hits = 0;
        let mut messages = 0;
        for t in 1..=ttl as usize {
            for (node, sender) in std::mem::take(&mut front) {
                for &next in graph.neighbours(node).iter().filter(|&&next| next != sender) {
                    messages += 1;
                    if !std::mem::replace(&mut seen[next as usize], true) {
                        hits += 1;
                        front.push((next, node));
                    }
                }
            }
            all_hits[t] += hits;
            all_messages[t] += messages;
        }
    }
    [all_hits, all_messages]
        .map(|sums| sums.iter().map(|&sum| sum as f64 / sources.len() as f64).collect())
}

#[test]
fn matches_the_literal_flood_across_chunks() {
    let graph =
        Model::Ba.overlay(&Params { nodes: 70_000, ..Params::default() }).unwrap().to_graph();
    let sources: Vec<u32> = (0..70_000).step_by(120).collect();
    let curve = flood(&graph, &sources, 4, &Progress::default()).unwrap();
    assert_eq!([curve.hits, curve.messages], literal(&graph, &sources, 4));
}

#[test]
#[ignore = "long: many seeded trials"]
fn sampled_floods_miss_the_exact_value_by_about_their_standard_error() {
    let graph =
        Model::Sra.overlay(&Params { nodes: 5000, ..Params::default() }).unwrap().to_graph();
    let exact = graph.flood(4);
    assert_eq!(exact.hits_se, [0.0; 5]);
    let mut misses = 0.0;
    let mut errors = 0.0;
    for seed in 0..200 {
        let curve =
            estimate(&graph, 300, 4, seed, Counting::BySource, None, &Progress::default()).unwrap();
        misses += (curve.hits[4] - exact.hits[4]).powi(2);
        errors += curve.hits_se[4].powi(2);
    }
    assert!((0.75..1.2).contains(&(misses / errors).sqrt()), "{misses} against {errors}");
}

#[test]
fn each_sampled_source_has_the_hits_of_its_literal_flood() {
    let params = Params { m: 70_000, nodes: 70_000, ..Params::default() };
    let graph = Model::Ba.overlay(&params).unwrap().to_graph();
    let strata = Strata::draw(0..70_000, |peer| graph.neighbours(peer), 700, 1);
    let floods =
        SampledFloods::run(&graph, &strata, 3, Counting::BySource, &Progress::default()).unwrap();
    let each: Vec<_> = strata.sources().map(|source| literal(&graph, &[source], 3)).collect();
    for ttl in 0..=3 {
        let hits: Vec<_> = each.iter().map(|[hits, _]| hits[ttl]).collect();
        let messages: Vec<_> = each.iter().map(|[_, messages]| messages[ttl]).collect();
        assert_eq!(floods.hits(ttl as u32), hits);
        assert_eq!(
            floods.mean(ttl as u32, |level| level.messages),
            strata.mean(&messages, |_, _, _| 0.0).value
        );
    }
}

#[test]
fn one_hop_is_exact_from_any_sample_and_so_is_a_flood_that_reaches_everyone() {
    let params = Params { m: 100_000, nodes: 30_000, ..Params::default() };
    let graph = Model::Hapa.overlay(&params).unwrap().to_graph();
    for count in [1, 100, 512] {
        let curve =
            estimate(&graph, count, 20, 1, Counting::BySource, None, &Progress::default()).unwrap();
        assert_eq!([curve.hits[1], curve.hits_se[1], curve.messages[1]], [4.0, 0.0, 4.0]);
        assert_eq!([curve.hits[20], curve.hits_se[20]], [29_999.0, 0.0]);
    }
}

proptest! {
    #![proptest_config(crate::base::seeded(40))]

    #[test]
    fn matches_the_literal_flood(
        nodes in prop_oneof![1..20u32, 500..1100u32],
        pairs in prop::collection::vec((any::<u32>(), any::<u32>()), 0..1500),
        ttl in 0..25u8,
    ) {
        let ends = pairs.iter().map(|(u, v)| (u % nodes, v % nodes));
        let edges: std::collections::BTreeSet<_> = ends.filter(|(u, v)| u < v).collect();
        let graph = Graph::of(nodes, &Vec::from_iter(edges));
        let curve = graph.flood(ttl);
        prop_assert_eq!([curve.hits, curve.messages], literal(&graph, &(0..nodes).collect::<Vec<_>>(), ttl.into()));
    }
}
