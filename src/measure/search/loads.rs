//! The loads of several searches.

use super::spec::Session;
use super::{Search, SearchPlan, Sources};
use crate::base::{Progress, Result};
use crate::graph::Graph;
use crate::measure::Load;

/// Which loads to measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LoadPlan {
    /// A TTL for each of [`Search::ALL`], or `None` to leave that search out.
    pub ttls: [Option<u32>; Search::ALL.len()],
    pub sources: Sources,
    /// How many neighbours NF forwards to.
    pub fanout: u32,
}

impl LoadPlan {
    /// The memory that it takes, beside the graph.
    pub fn bytes(nodes: u32) -> u64 {
        let counts_of_messages = 8 * u64::from(nodes) * (1 + rayon::current_num_threads() as u64);
        SearchPlan::bytes(nodes) + counts_of_messages
    }

    pub fn run(&self, graph: &Graph, seed: u64, progress: &Progress) -> Result<Loads> {
        let Self { ttls, sources, fanout } = *self;
        let each = progress.part(1.0 / ttls.iter().flatten().count() as f64);
        let mut loads = Loads::default();
        for search in Search::ALL {
            if let Some(ttl) = ttls[search as usize] {
                let plan = SearchPlan::new(ttl, sources, fanout);
                let load =
                    (search.spec().load)(&mut Session::new(graph, &plan, seed, each.clone()))?;
                loads.by_search[search as usize] = Some(load);
            }
        }
        Ok(loads)
    }
}

/// The loads that were measured.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Loads {
    by_search: [Option<Load>; Search::ALL.len()],
}

impl Loads {
    pub fn of(&self, search: Search) -> Option<&Load> {
        self.by_search[search as usize].as_ref()
    }

    /// The means over runs.
    pub fn over(runs: &[&Self]) -> Self {
        let mean =
            |search| Load::over(&runs.iter().filter_map(|run| run.of(search)).collect::<Vec<_>>());
        Self { by_search: Search::ALL.map(mean) }
    }
}

#[cfg(test)]
mod tests {
    use std::cmp::Reverse;
    use std::collections::BTreeSet;

    use super::*;
    use crate::growth::Model;
    use crate::measure::Query;
    use crate::theory::Params;

    fn loads(graph: &Graph, ttl: u32, sources: Sources) -> Loads {
        let plan = LoadPlan { ttls: [Some(ttl); 3], sources, fanout: 2 };
        plan.run(graph, 1, &Progress::default()).unwrap()
    }

    fn by_degree(load: &Load) -> Vec<(u32, f64)> {
        load.by_degree.iter().map(|group| (group.degree, group.mean)).collect()
    }

    fn assert_close(found: f64, expected: f64) {
        assert!((found - expected).abs() <= 1e-9 * expected, "{found} is not {expected}");
    }

    /// A grown overlay, beside a lone pair and a peer without links.
    fn untidy(nodes: u32) -> Graph {
        let grown = Model::Ba.overlay(&Params { m: 12, nodes, ..Params::default() }).unwrap();
        Graph::from_edges(grown.edges().chain([(nodes, nodes + 1), (nodes + 2, nodes + 2)]))
            .unwrap()
    }

    /// The summary of the loads of all peers, straight from its definition.
    fn assert_summarises(load: &Load, graph: &Graph, of_peer: &[f64]) {
        let degree = |peer: &usize| graph.neighbours(*peer as u32).len();
        let sum = |peers: &[usize]| peers.iter().map(|&peer| of_peer[peer]).sum::<f64>();
        let mut peers: Vec<usize> = (0..of_peer.len()).collect();
        peers.sort_by_key(|peer| Reverse(degree(peer)));
        assert_close(load.mean.value, sum(&peers) / peers.len() as f64);
        let groups: Vec<_> = peers.chunk_by(|a, b| degree(a) == degree(b)).collect();
        let evened =
            groups.iter().flat_map(|group| vec![sum(group) / group.len() as f64; group.len()]);
        let of_hubs: f64 = evened.take(peers.len() / 100).sum();
        assert_close(load.hub_share.value, of_hubs / sum(&peers));
        assert_close(load.busiest.value, sum(groups[0]) / groups[0].len() as f64);
        assert_eq!(load.by_degree.len(), groups.len());
        for (found, group) in load.by_degree.iter().rev().zip(groups) {
            assert_eq!(found.degree as usize, degree(&group[0]));
            assert_close(found.mean, sum(group) / group.len() as f64);
        }
    }

    #[test]
    fn a_path_and_a_star_have_the_loads_counted_on_paper() {
        // At TTL 2, an inner peer of 0–1–2–3 sends 2 messages as the source and 1 for each neighbour.
        let path = Graph::of(4, &[(1, 0), (2, 1), (3, 2)]);
        let flood = |graph, ttl| by_degree(loads(graph, ttl, Sources::All).of(Search::Fl).unwrap());
        assert_eq!(flood(&path, 2), [(1, 0.25), (2, 1.0)]);
        assert_eq!(flood(&path, 9), [(1, 0.25), (2, 1.25)]);
        // The centre sends 3 as the source, and 2 for each of its 3 leaves.
        let star = Graph::of(4, &[(1, 0), (2, 0), (3, 0)]);
        assert_eq!(flood(&star, 1), [(1, 0.25), (3, 0.75)]);
        assert_eq!(flood(&star, 2), [(1, 0.25), (3, 2.25)]);
    }

    #[test]
    fn floodings_loads_equal_the_closed_form() {
        let graph = untidy(600);
        for ttl in [1, 2, 4, 30] {
            let closed_form = |peer: u32| {
                let mut near = BTreeSet::from([peer]);
                for _ in 1..ttl.min(12) {
                    let next = near.iter().flat_map(|&other| graph.neighbours(other));
                    near.extend(next.collect::<Vec<_>>());
                }
                let degree = graph.neighbours(peer).len() as f64;
                ((degree - 1.0) * (near.len() - 1) as f64 + degree) / 603.0
            };
            let expected: Vec<_> = (0..603).map(closed_form).collect();
            let found = loads(&graph, ttl, Sources::Auto);
            assert_summarises(found.of(Search::Fl).unwrap(), &graph, &expected);
        }
    }

    #[test]
    fn every_load_is_that_of_the_traced_messages() {
        let graph = &untidy(400);
        let plan = &SearchPlan::new(5, Sources::All, 2);
        let found = loads(graph, 5, Sources::All);
        for search in Search::ALL {
            let mut expected = vec![0.0; 403];
            for source in 0..403 {
                for message in search.trace(&Query { graph, source, plan, seed: 1 }).concat() {
                    expected[message.from as usize] += 1.0 / 403.0;
                }
            }
            assert_summarises(found.of(search).unwrap(), graph, &expected);
        }
    }

    #[test]
    fn loads_add_up_to_the_messages_of_the_search() {
        let graph = untidy(3000);
        for sources in [Sources::Auto, Sources::Count(700), Sources::Count(3)] {
            let plan = SearchPlan::new(10, sources, 2);
            let searches = plan.run(&graph, 1, &Progress::default()).unwrap();
            for ttl in [1, 4, 8] {
                let found = loads(&graph, ttl, sources);
                for search in Search::ALL {
                    let total = found.of(search).unwrap().mean.value * 3003.0;
                    assert_close(total, searches[search].messages[ttl as usize]);
                }
            }
        }
    }

    /// The reference values were worked out with igraph, on the same overlays.
    #[test]
    fn the_reference_loads_reappear() {
        let measured = |model: Model, m, search: Search| {
            let graph = model.overlay(&Params { m, ..Params::default() }).unwrap().to_graph();
            let load = loads(&graph, search.reference_ttl(), Sources::Auto).of(search).cloned();
            let Load { mean, busiest, hub_share, .. } = load.unwrap();
            [mean.value, busiest.value, 100.0 * hub_share.value]
        };
        for (model, m, printed) in [
            (Model::Sra, 10, "0.0595 0.261 4.4"),
            (Model::Sra, 50, "0.3875 14.216 36.7"),
            (Model::Sra, 200, "1.0782 155.959 68.4"),
            (Model::Ba, 50, "0.1923 15.233 42.2"),
        ] {
            let [mean, busiest, share] = measured(model, m, Search::Fl);
            assert_eq!(format!("{mean:.4} {busiest:.3} {share:.1}"), printed);
        }
        for (m, sampled) in [(10, [0.0210, 0.059, 2.81]), (50, [0.0181, 0.245, 13.5])] {
            for (found, expected) in measured(Model::Sra, m, Search::Nf).into_iter().zip(sampled) {
                assert!((found / expected - 1.0).abs() < 0.04, "{found} at m = {m}");
            }
        }
    }
}
