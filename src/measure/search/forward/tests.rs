use proptest::prelude::*;

use super::*;
use crate::growth::Model;
use crate::measure::{Query, Search, SearchPlan, Sources};
use crate::theory::Params;

fn search(graph: &Graph, sources: &[u32], ttl: u32, fanout: u32) -> [Curve; 2] {
    let found = Queries { graph, fanout, seed: 1, chances: None }
        .over(sources, ttl, &Progress::default())
        .unwrap();
    [found.normalised, found.walks]
}

fn plan(sources: Sources, fanout: u32) -> SearchPlan {
    SearchPlan::new(10, sources, fanout)
}

#[test]
fn on_a_ring_both_have_closed_forms() {
    let ring = Graph::of(7, &(0..7).map(|i| (i, (i + 1) % 7)).collect::<Vec<_>>());
    let [nf, rw] = search(&ring, &[0, 3], 5, 2);
    assert_eq!(nf.hits, [0.0, 2.0, 4.0, 6.0, 6.0, 6.0]);
    assert_eq!(nf.messages, [0.0, 2.0, 4.0, 6.0, 8.0, 8.0]);
    assert_eq!((rw.hits, rw.messages), (nf.hits, nf.messages));
}

#[test]
fn the_walker_turns_back_at_a_dead_end_and_a_lone_node_sends_nothing() {
    let star = Graph::of(5, &[(0, 1), (0, 2), (0, 3)]);
    let [nf, rw] = search(&star, &[0], 1, 3);
    assert_eq!((nf.hits[1], rw.hits[1]), (3.0, 2.0));
    assert_eq!(search(&star, &[4], 2, 3)[1].messages, [0.0; 3]);
}

#[test]
fn with_unlimited_fan_out_nf_is_flooding() {
    let graph = Model::Sra.overlay(&Params { nodes: 300, ..Params::default() }).unwrap().to_graph();
    let [nf, _] = search(&graph, &(0..300).collect::<Vec<_>>(), 6, 50);
    let fl = graph.flood(6);
    assert_eq!((nf.hits, nf.messages), (fl.hits, fl.messages));
}

#[test]
fn nf_chooses_every_pair_of_other_neighbours_equally_often() {
    // From 0 the query reaches the hub 1, which passes it on to two of 2..=5.
    let graph = Graph::of(6, &[(1, 2), (0, 1), (1, 3), (1, 4), (1, 5)]);
    let mut pairs = std::collections::BTreeMap::new();
    for seed in 0..6000 {
        let hop = &Search::Nf.trace(&Query {
            graph: &graph,
            source: 0,
            plan: &plan(Sources::All, 2),
            seed,
        })[1];
        let receivers: BTreeSet<_> = hop.iter().map(|message| message.to).collect();
        *pairs.entry(receivers).or_insert(0) += 1;
    }
    assert!(
        pairs.len() == 6 && pairs.values().all(|count| (900..1100).contains(count)),
        "{pairs:?}"
    );
}

#[test]
fn auto_meets_its_precision_and_agrees_with_all_sources_within_its_errors() {
    let mut values = 0;
    let mut beyond_two = 0;
    for (k, seed) in [2, 3, 4, 8].into_iter().flat_map(|k| (1..=4).map(move |seed| (k, seed))) {
        let params = Params { k, nodes: 6000 / k, seed, ..Params::default() };
        let graph = [Model::Sra, Model::Ba][seed as usize % 2].overlay(&params).unwrap().to_graph();
        let run = |sources| plan(sources, k).run(&graph, seed, &Progress::default()).unwrap();
        let auto = run(Sources::Auto);
        let all = run(Sources::All);
        for (auto, all) in [Search::Nf, Search::Rw].map(|search| (&auto[search], &all[search])) {
            assert!(auto.hits.is_sorted() && auto.sources < params.nodes);
            for ttl in 1..=10 {
                let error = auto.hits_se[ttl];
                let gap = (auto.hits[ttl] - all.hits[ttl]).abs();
                assert!(error <= PRECISION * auto.hits[ttl]);
                assert!(gap <= 4.0 * error, "k = {k}, TTL {ttl}: {gap} against {error}");
                values += 1;
                beyond_two += u32::from(gap > 2.0 * error);
            }
        }
    }
    assert!(beyond_two * 10 < values, "{beyond_two} of {values}");
}

#[test]
fn a_value_does_not_depend_on_the_highest_ttl() {
    let graph = Model::Ba.overlay(&Params::default()).unwrap().to_graph();
    let up_to = |ttl| {
        let plan = SearchPlan { ttl, ..plan(Sources::Auto, 2) };
        plan.run(&graph, 1, &Progress::default()).unwrap()
    };
    let short = up_to(4);
    let long = up_to(10);
    for search in Search::ALL {
        assert_eq!(short[search].hits, long[search].hits[..=4]);
    }
}

#[test]
fn auto_does_not_overlook_small_components() {
    // A star of 970 nodes, and 30 lone ones.
    let members: Vec<_> = (0..1000).filter(|node| node % 100 >= 3).collect();
    let spokes: Vec<_> = members[1..].iter().map(|&node| (members[0], node)).collect();
    let graph = Graph::of(1000, &spokes);
    for seed in 0..20 {
        let nf =
            &plan(Sources::Auto, 1000).run(&graph, seed, &Progress::default()).unwrap()[Search::Nf];
        assert!((nf.hits[10] - 0.97 * 969.0).abs() <= 3.0 * nf.hits_se[10], "{nf:?}");
    }
}

#[test]
fn auto_does_not_overlook_queries_that_die_in_leaves() {
    let core = Model::Ba.overlay(&Params { k: 4, nodes: 1000, ..Params::default() }).unwrap();
    // Two peers have 30 leaves each, and one link to the core.
    let leaves = (1002..1062).map(|leaf| (leaf, 1000 + leaf % 2));
    let edges = core.edges().chain([(1000, 0), (1001, 1)]).chain(leaves);
    let graph = Graph::of(1062, &edges.collect::<Vec<_>>());
    let nf = |sources, seed| {
        plan(sources, 4).run(&graph, seed, &Progress::default()).unwrap()[Search::Nf].clone()
    };
    let all = nf(Sources::All, 0);
    for auto in (1..=20).map(|seed| nf(Sources::Auto, seed)) {
        let error = auto.hits_se[10].hypot(all.hits_se[10]);
        assert!((auto.hits[10] - all.hits[10]).abs() <= 3.0 * error, "{auto:?}");
    }
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    let graph =
        Model::Ba.overlay(&Params { k: 3, nodes: 25_000, ..Params::default() }).unwrap().to_graph();
    let with = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| plan(Sources::Auto, 3).run(&graph, 5, &Progress::default()).unwrap())
    };
    assert!(with(1) == with(2) && with(1) == with(7));
}

proptest! {
    #![proptest_config(crate::base::seeded(60))]

    #[test]
    fn the_kernels_count_what_the_plain_forms_send(
        nodes in prop_oneof![2..40u32, Just(20_000)],
        pairs in prop::collection::vec((0..40u32, 0..40u32), 0..200),
        fanout in 1..6u32,
    ) {
        let edges: BTreeSet<_> = pairs.into_iter().filter(|&(u, v)| u < v && v < nodes).collect();
        let graph = Graph::of(nodes, &Vec::from_iter(edges));
        let sources: Vec<_> = (0..nodes.min(40)).collect();
        let plan = &plan(Sources::All, fanout);
        let curves = search(&graph, &sources, 10, fanout);
        for (curve, kind) in curves.iter().zip([Search::Nf, Search::Rw]) {
            let trace = |&source: &u32| kind.trace(&Query { graph: &graph, source, plan, seed: 1 });
            let traces: Vec<_> = sources.iter().map(trace).collect();
            for ttl in 0..=10 {
                let mut hits = 0;
                let mut messages = 0;
                for (&source, hops) in sources.iter().zip(&traces) {
                    let sent = || hops.iter().take(ttl).flatten();
                    let reached = sent().map(|message| message.to).chain([source]);
                    hits += reached.collect::<BTreeSet<_>>().len() - 1;
                    messages += sent().count();
                }
                let mean = |sum: usize| sum as f64 / sources.len() as f64;
                prop_assert_eq!((curve.hits[ttl], curve.messages[ttl]), (mean(hits), mean(messages)));
            }
        }
    }
}
