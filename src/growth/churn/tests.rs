//! Random sequences of joins and leaves, replayed on a plain set of edges.

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::*;
use crate::base::{Progress, seeded};
use crate::growth::tests::{feasible, grown};

fn edge(a: u32, b: u32) -> (u32, u32) {
    assert_ne!(a, b, "a loop");
    (a.min(b), a.max(b))
}

/// Does to `edges` what the event says was done.
fn replay(event: &ChurnEvent, edges: &mut BTreeSet<(u32, u32)>) {
    match event {
        ChurnEvent::Join { joiner, peers } => {
            for &(peer, _) in peers {
                assert!(edges.insert(edge(*joiner, peer)));
            }
        }
        ChurnEvent::Leave { leaver, degree, repairs } => {
            let before = edges.len();
            edges.retain(|(u, v)| u != leaver && v != leaver);
            assert_eq!(before - edges.len(), *degree as usize);
            for &Repair { orphan, mend } in repairs {
                let Some(mend) = mend else { continue };
                if let Some(handed) = mend.handed {
                    assert!(edges.remove(&edge(mend.partner, handed)));
                    assert!(edges.insert(edge(orphan, handed)));
                } else {
                    assert!(edges.insert(edge(orphan, mend.partner)));
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn any_sequence_keeps_the_invariants_or_counts_a_failure(
        params in feasible(60),
        model in prop::sample::select(&MODELS[..]),
        repairs in prop::bool::weighted(0.8),
        steps in prop::collection::vec(0..3u8, 0..120),
    ) {
        let Some(overlay) = grown(model, &params) else { return Ok(()) };
        let progress = Progress::default();
        let mut network = ChurningOverlay::new(&overlay, model, repairs, params.nodes, &progress).unwrap();
        let mut edges: BTreeSet<_> = overlay.edges().map(|(u, v)| edge(u, v)).collect();
        for step in steps {
            let smallest = network.graph().census().nodes() == params.clique();
            let event = match step {
                1 if !smallest => network.leave(Victims::Random, &progress).unwrap(),
                2 if !smallest => {
                    let highest = network.graph().census().histogram().highest();
                    let event = network.leave(Victims::Hubs, &progress).unwrap();
                    prop_assert!(matches!(event, ChurnEvent::Leave { degree, .. } if degree == highest), "not a hub");
                    event
                }
                _ => network.join(),
            };
            replay(&event, &mut edges);

            let live = network.graph();
            let graph = live.to_graph(&progress).unwrap();
            prop_assert_eq!(graph.edge_count(), edges.len() as u64);
            prop_assert!(edges.iter().all(|&(u, v)| live.links.connected(u, v)));
            let histogram = graph.histogram();
            prop_assert_eq!(&histogram, &live.census().histogram());
            prop_assert!(histogram.highest() <= params.m);
            if repairs && network.costs().failed == 0 {
                prop_assert_eq!(edges.len() as u32, params.k * graph.nodes());
                prop_assert!(histogram.bins()[0].0 >= params.k);
            }
        }
    }
}
