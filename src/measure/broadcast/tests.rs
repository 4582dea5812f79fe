use proptest::prelude::*;

use super::arrivals::Arrival;
use super::links::Delays;
use super::spread::pass_on;
use super::*;
use crate::base::random::{self, Quick};
use crate::growth::Model;
use crate::theory::Params;

fn transfer(message: &str, latency: &str) -> Transfer {
    Transfer {
        message: message.parse().unwrap(),
        upload: "10Mbit/s".parse().unwrap(),
        fast: None,
        latency: latency.parse().unwrap(),
    }
}

fn with_fast_peers(transfer: Transfer, share: f64) -> Transfer {
    let fast = (share > 0.0).then(|| FastPeers { share, upload: "100Mbit/s".parse().unwrap() });
    Transfer { fast, ..transfer }
}

fn broadcast(graph: &Graph, transfer: Transfer, sources: Sources) -> Broadcast {
    BroadcastPlan { transfer, sources, runs: 1 }.run(graph, 1, &Progress::default()).unwrap()
}

fn reported(broadcast: &Broadcast) -> [f64; 3] {
    Broadcast::REPORTED.map(|percent| broadcast.ms_until(percent).unwrap().value)
}

/// Dijkstra's algorithm in its plainest form. `hops` gives a peer's copies with their durations.
fn plain_times(nodes: u32, source: u32, hops: impl Fn(u32, u32) -> Vec<(u32, f64)>) -> Times {
    let mut under_way = vec![(0.0, source, source)];
    let mut has_it = vec![false; nodes as usize];
    let mut times = Vec::new();
    while let Some((ms, peer, sender)) = under_way.pop() {
        if !std::mem::replace(&mut has_it[peer as usize], true) {
            times.push(ms);
            under_way
                .extend(hops(peer, sender).iter().map(|&(next, took)| (ms + took, next, peer)));
            under_way.sort_by(|(a, ..), (b, ..)| f64::total_cmp(b, a));
        }
    }
    let others = (times.len() - 1) as f64;
    PERCENTS.map(|percent| times[(f64::from(percent) * others / 100.0).ceil() as usize])
}

fn assert_times(graph: &Graph, transfer: &Transfer, expected: impl Fn(u32) -> Times) {
    let mut broadcaster =
        Broadcaster::new(graph, transfer, Uplinks::new(graph, transfer, 7).unwrap(), 7);
    for source in (0..graph.nodes()).step_by(7) {
        broadcaster.spread(source, &Progress::default()).unwrap();
        for (found, expected) in broadcaster.times_until(PERCENTS).into_iter().zip(expected(source))
        {
            assert!((found - expected).abs() <= 1e-9 * expected, "{found} is not {expected}");
        }
    }
}

fn sending_order(peer: u32, neighbours: &[u32], sender: u32, rng: Quick) -> Vec<u32> {
    let mut copies = vec![Arrival::default(); neighbours.len()];
    let count = pass_on(Arrival { ms: 0.0, peer, sender }, neighbours, 0.0, rng, &mut copies);
    copies[..count].iter().map(|copy| copy.peer).collect()
}

fn any_graph() -> impl Strategy<Value = Graph> {
    let edges = prop::collection::vec((0..150u32, 0..150u32), 1..400);
    edges.prop_map(|edges| Graph::from_edges(edges).unwrap())
}

proptest! {
    #![proptest_config(crate::base::seeded(60))]

    #[test]
    fn without_an_uplink_limit_the_times_are_dijkstras_distances(
        graph in any_graph(),
        latency in prop::sample::select(&["10:100", "0:100", "50:50", "0:0", "0.001:3000"][..]),
    ) {
        let transfer = transfer("0", latency);
        let delays = Delays::new(transfer.latency, 7);
        let hops = |peer, _| graph.neighbours(peer).iter().map(|&next| (next, delays.between(next, peer))).collect();
        assert_times(&graph, &transfer, |source| plain_times(graph.nodes(), source, hops));
    }

    #[test]
    fn with_a_limit_they_are_those_of_a_plain_simulation(
        graph in any_graph(),
        message in prop::sample::select(&["1", "1kB", "100kB", "1GB"][..]),
        latency in prop::sample::select(&["10:100", "0:100"][..]),
        share in prop::sample::select(&[0.0, 0.5, 0.7, 1.0][..]),
    ) {
        let transfer = with_fast_peers(transfer(message, latency), share);
        let uplinks = Uplinks::new(&graph, &transfer, 7).unwrap();
        let send_ms = |peer| uplinks.send_ms(peer, graph.neighbours(peer).len() as u32);
        let delays = Delays::new(transfer.latency, 7);
        let hops = |source: u32, peer: u32, sender| {
            let rng = Quick::keyed(random::derive(7, source.into()), peer.into());
            let order = sending_order(peer, graph.neighbours(peer), sender, rng);
            let took = |(turn, &next): (u32, &u32)| (next, f64::from(turn) * send_ms(peer) + delays.between(peer, next));
            (1..).zip(&order).map(took).collect()
        };
        assert_times(&graph, &transfer, |source| plain_times(graph.nodes(), source, |peer, sender| hops(source, peer, sender)));
    }
}

#[test]
fn every_order_of_the_other_neighbours_is_equally_likely() {
    for (neighbours, sender) in [(&[1, 2, 3][..], 0), (&[1, 9, 2, 3], 9), (&[1, 2, 3, 9], 9)] {
        let mut counts = std::collections::BTreeMap::new();
        for peer in 0..6000 {
            let rng = Quick::keyed(random::derive(1, 1), peer);
            *counts.entry(sending_order(0, neighbours, sender, rng)).or_insert(0) += 1;
        }
        assert_eq!(counts.len(), 6);
        for (order, count) in counts {
            assert!(order.iter().sum::<u32>() == 6 && (900..1100).contains(&count), "{order:?}");
        }
    }
}

#[test]
fn a_path_and_a_star_take_the_times_worked_out_on_paper() {
    // From the ends of 0–1–2–3 the hops are 1, 2 and 3, and from the middle 1, 1 and 2.
    let path = Graph::of(4, &[(1, 0), (2, 1), (3, 2)]);
    let found = broadcast(&path, transfer("0", "50"), Sources::Auto);
    assert_eq!(reported(&found), [75.0, 125.0, 125.0]);
    assert_eq!(found.ms_until(100).unwrap().sampling_error, 0.0);

    // A copy takes 80 ms to send and 50 to travel. The centre's four arrive at 130, 210, 290 and
    // 370. A leaf's arrives at the centre at 130, and at the other leaves at 260, 340 and 420.
    let star = Graph::of(5, &[(1, 0), (2, 0), (3, 0), (4, 0)]);
    let found = broadcast(&star, transfer("100kB", "50"), Sources::All);
    assert_eq!(reported(&found), [250.0, 410.0, 410.0]);
    assert_eq!((found.sources, found.reached), (5, 1.0));
}

#[test]
fn a_disconnected_overlay_gives_its_times_and_the_share_reached() {
    let triangle_pair_and_loner = Graph::of(6, &[(1, 0), (2, 0), (2, 1), (4, 3)]);
    let found = broadcast(&triangle_pair_and_loner, transfer("0", "50"), Sources::Auto);
    assert_eq!((found.sources, found.reached, reported(&found)), (5, 8.0 / 30.0, [50.0; 3]));
    let found = broadcast(&Graph::of(1, &[]), transfer("0", "50"), Sources::Auto);
    assert_eq!((found.sources, found.reached, found.ms_until(50)), (0, 0.0, None));
}

/// The reference values come from an independent prototype, on the same overlays.
#[test]
#[ignore = "long: broadcasts on 18 overlays"]
fn the_reference_times_reappear() {
    for (model, m, reference) in [
        (Model::Sra, 10, [[359, 452], [556, 675], [2066, 2588]]),
        (Model::Sra, 50, [[306, 390], [611, 851], [2601, 5253]]),
        (Model::Sra, 200, [[325, 427], [713, 1888], [3475, 16_338]]),
        (Model::Ba, 50, [[327, 419], [569, 735], [2157, 4274]]),
        (Model::Hapa, 50, [[301, 382], [635, 870], [3060, 5368]]),
        (Model::Random, 10, [[380, 486], [561, 687], [1965, 2415]]),
    ] {
        let graph = model.overlay(&Params { m, ..Params::default() }).unwrap().to_graph();
        for (message, reference) in ["1kB", "10kB", "100kB"].into_iter().zip(reference) {
            let found = broadcast(&graph, transfer(message, "10:100"), Sources::Auto);
            for (percent, expected) in [90, 100].into_iter().zip(reference) {
                let ms = found.ms_until(percent).unwrap();
                assert!(ms.sampling_error <= 0.01 * ms.value);
                let ratio = ms.value / f64::from(expected);
                assert!((ratio - 1.0).abs() < 0.03, "{model}, m = {m}, {message}: {ms}");
            }
        }
    }
}

#[test]
fn the_fast_peers_are_the_best_linked_and_those_of_one_degree_are_drawn() {
    let graph =
        Model::Sra.overlay(&Params { nodes: 1000, ..Params::default() }).unwrap().to_graph();
    let degree = |peer| graph.neighbours(peer).len() as u32;
    let transfer = with_fast_peers(transfer("100kB", "50"), 0.3);
    let [first, second] = [1, 2].map(|seed| {
        let uplinks = Uplinks::new(&graph, &transfer, seed).unwrap();
        let is_fast = |&peer: &u32| uplinks.send_ms(peer, degree(peer)) == 8.0;
        let (fast, ordinary): (Vec<u32>, Vec<u32>) = (0..1000).partition(is_fast);
        assert_eq!(fast.len(), 300);
        assert!(fast.iter().copied().map(degree).min() >= ordinary.into_iter().map(degree).max());
        fast
    });
    assert_ne!(first, second);
    assert!(with_fast_peers(transfer, 0.0004).fast_among(1000).is_err());
}

/// The reference values come from an independent prototype, as means over six overlays.
#[test]
#[ignore = "long: broadcasts on 60 overlays"]
fn the_reference_times_with_fast_hubs_reappear() {
    for (model, m, reference) in [
        (Model::Sra, 9, [[1398, 1662, 2098], [1016, 1244, 1671]]),
        (Model::Sra, 20, [[1459, 1795, 2613], [690, 848, 1373]]),
        (Model::Sra, 50, [[1512, 1906, 4196], [673, 808, 1125]]),
        (Model::Sra, 125, [[1554, 1986, 8232], [692, 851, 1306]]),
        (Model::Random, 125, [[1402, 1663, 2124], [772, 975, 1347]]),
    ] {
        for (share, reference) in [0.0, 0.1].into_iter().zip(reference) {
            let times = [1, 2, 3, 4, 5, 6].map(|seed| {
                let graph = model
                    .overlay(&Params { k: 3, m, nodes: 5000, seed, ..Params::default() })
                    .unwrap()
                    .to_graph();
                let transfer = with_fast_peers(transfer("100kB", "10:100"), share);
                reported(&broadcast(&graph, transfer, Sources::Count(150)))
            });
            for (index, within) in [0.03, 0.03, 0.08].into_iter().enumerate() {
                let mean = times.iter().map(|run| run[index]).sum::<f64>() / 6.0;
                let ratio = mean / f64::from(reference[index]);
                assert!((ratio - 1.0).abs() < within, "{model}, m = {m}, {share}: {mean}");
            }
        }
    }
}
