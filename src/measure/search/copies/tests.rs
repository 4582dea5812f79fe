use super::*;
use crate::base::{Progress, random::Rng};
use crate::graph::Graph;
use crate::growth::Model;
use crate::measure::{Query, Search, SearchPlan, Searches, Sources};
use crate::theory::Params;

fn searched(graph: &Graph, ttl: u32, sources: Sources, copies: u32) -> Searches {
    let plan = SearchPlan { copies: Copies::Count(copies), ..SearchPlan::new(ttl, sources, 2) };
    plan.run(graph, 1, &Progress::default()).unwrap()
}

#[test]
fn the_chances_are_those_of_drawing_without_putting_back() {
    // Two of five other peers hold it. Reaching one, two and three misses with 6/10, 3/10 and 1/10.
    let chances = Chances::new(2, 6);
    for (hits, expected) in (0..).zip([0.0, 0.4, 0.7, 0.9, 1.0, 1.0]) {
        assert!((chances.of(hits) - expected).abs() < 1e-9);
    }
}

/// The reference values come from an independent prototype, on the same overlays.
#[test]
fn the_reference_chances_of_flooding_reappear() {
    for (model, reference) in [
        (Model::Sra, [4.460, 32.394, 92.557, 89.731]),
        (Model::Ba, [2.674, 21.245, 78.670, 69.476]),
        (Model::Hapa, [4.902, 35.043, 95.314, 94.285]),
        (Model::Random, [1.080, 9.881, 56.362, 35.410]),
    ] {
        let graph = model.overlay(&Params::default()).unwrap().to_graph();
        for ((ttl, copies), percent) in
            [(3, 1), (3, 10), (3, 100), (4, 10)].into_iter().zip(reference)
        {
            let found =
                searched(&graph, ttl, Sources::Auto, copies)[Search::Fl].found[ttl as usize];
            assert!((100.0 * found - percent).abs() < 0.00051, "{model}: {found}");
        }
    }
}

/// Follows a query's messages, but lets no holder pass it on. Gives the hop that first finds the item.
fn hop_of_the_find(search: Search, query: &Query, holders: &[u32]) -> Option<usize> {
    let mut has_it = vec![query.source];
    for (hop, messages) in search.trace(query).iter().enumerate() {
        for message in messages {
            if has_it.contains(&message.from) && !holders.contains(&message.from) {
                has_it.push(message.to);
            }
        }
        if holders.iter().any(|holder| has_it.contains(holder)) {
            return Some(hop + 1);
        }
    }
    None
}

#[test]
fn the_chance_is_that_of_queries_for_placed_items() {
    const NODES: u32 = 300;
    const TRIALS: u32 = 12_000;
    let graph =
        &Model::Hapa.overlay(&Params { nodes: NODES, ..Params::default() }).unwrap().to_graph();
    let computed = searched(graph, 4, Sources::All, 6);
    let plan = &SearchPlan::new(4, Sources::All, 2);
    let mut rng = Rng::new(1, "holders");
    for search in Search::ALL {
        let mut finds = Vec::new();
        for source in (0..NODES).cycle().take(TRIALS as usize) {
            let mut holders = Vec::new();
            while holders.len() < 6 {
                let peer = rng.below(NODES);
                if peer != source && !holders.contains(&peer) {
                    holders.push(peer);
                }
            }
            finds.extend(hop_of_the_find(
                search,
                &Query { graph, source, plan, seed: 1 },
                &holders,
            ));
        }
        for (ttl, &chance) in computed[search].found.iter().enumerate() {
            let share = finds.iter().filter(|&&hop| hop <= ttl).count() as f64 / f64::from(TRIALS);
            let error = (chance * (1.0 - chance) / f64::from(TRIALS)).sqrt();
            assert!(
                (share - chance).abs() <= 3.5 * error + 1e-4,
                "{search:?}, {ttl}: {share}, {chance}"
            );
        }
    }
}

#[test]
fn a_sample_is_within_its_error_and_the_copies_change_no_hits() {
    let params = Params { k: 3, m: 400, nodes: 4000, ..Params::default() };
    let graph = Model::Hapa.overlay(&params).unwrap().to_graph();
    let exact = searched(&graph, 5, Sources::All, 12);
    for sources in [Sources::Auto, Sources::Count(400)] {
        let [one, sampled] = [1, 12].map(|copies| searched(&graph, 5, sources, copies));
        for search in Search::ALL {
            assert_eq!(one[search].hits, sampled[search].hits);
            for ttl in 0..=5 {
                let found = sampled[search].found_at(ttl);
                let miss = (found.value - exact[search].found_at(ttl).value).abs();
                assert!(miss <= 3.0 * found.sampling_error + 1e-9, "{search:?}, {ttl}: {found:?}");
                assert!(found.sampling_error <= 0.1 * found.value);
            }
        }
    }
}

#[test]
fn copies_outside_their_range_are_refused_with_it() {
    for text in ["0", "0%", "101%", "-1", "2.5", "ten", "1e10"] {
        assert!(text.parse::<Copies>().unwrap_err().to_string().contains("up to 100%"), "{text}");
    }
    let among = |text: &str, nodes| text.parse::<Copies>().unwrap().among(nodes);
    assert_eq!([among("0.1%", 20_000).unwrap(), among("100%", 50).unwrap()], [20, 49]);
    for text in ["50", "0.1%"] {
        assert!(among(text, 50).unwrap_err().to_string().contains("1 to 49"), "{text}");
    }
}
