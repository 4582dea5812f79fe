//! A peer that chooses its links by SRA: `cargo run --example peer`.
//!
//! `choose_links` is all that a real peer needs. The rest stands in for its network.

use std::error::Error;

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use sftui::{DegreeTarget, Graph, OutOfRange};

type PeerId = u32;

/// The joiner's neighbours. `draw` gives a number in [0, 1), and `ask` finds a peer of a degree that is
/// not among those chosen. There are fewer than k only if nobody else is below the cutoff.
fn choose_links(
    target: &DegreeTarget,
    mut draw: impl FnMut() -> f64,
    mut ask: impl FnMut(u32, &[PeerId]) -> Option<PeerId>,
) -> Result<Vec<PeerId>, OutOfRange> {
    let mut chosen = Vec::new();
    for _ in 0..target.k() {
        let wanted = target.degree_for_draw(draw())?;
        let mut degrees = [wanted].into_iter().chain(target.fallbacks(wanted));
        if let Some(peer) = degrees.find_map(|degree| ask(degree, &chosen)) {
            chosen.push(peer);
        }
    }
    Ok(chosen)
}

/// Starts from a clique of 2k+1 peers, and lets the others join one by one.
fn grow(target: &DegreeTarget, peers: u32) -> Result<Graph, Box<dyn Error>> {
    let mut joiners = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut network = Xoshiro256PlusPlus::seed_from_u64(2);
    let clique = 2 * target.k() + 1;
    let mut edges: Vec<_> = (0..clique).flat_map(|u| (0..u).map(move |v| (u, v))).collect();
    let mut degrees = vec![clique - 1; clique as usize];
    for joiner in clique..peers {
        let ask = |degree, chosen: &[PeerId]| {
            let answers =
                |peer: &PeerId| degrees[*peer as usize] == degree && !chosen.contains(peer);
            let answering: Vec<_> = (0..joiner).filter(answers).collect();
            if answering.is_empty() {
                return None;
            }
            Some(answering[network.random_range(0..answering.len())])
        };
        let links = choose_links(target, || joiners.random(), ask)?;
        degrees.push(links.len() as u32);
        for peer in links {
            degrees[peer as usize] += 1;
            edges.push((joiner, peer));
        }
    }
    Ok(Graph::from_edges(edges)?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let target = DegreeTarget::new(2, 10, 2.5)?;
    let histogram = grow(&target, 5000)?.histogram();
    println!("degree  peers  target");
    for &(degree, peers) in histogram.bins() {
        println!("{degree:6} {peers:6} {:7.0}", 5000.0 * target.f(degree));
    }
    // Peers pile up at the cutoff, so the fit leaves it out.
    println!("γ = {:.2}", histogram.fit(target.k(), Some(target.m() - 1))?.gamma);
    Ok(())
}

#[test]
fn the_overlay_meets_its_target() {
    main().unwrap();
    let graph = grow(&DegreeTarget::new(2, 10, 2.5).unwrap(), 5000).unwrap();
    let &(highest_degree, _) = graph.histogram().bins().last().unwrap();
    assert_eq!(graph.edge_count(), 10_000);
    assert_eq!(highest_degree, 10);
    assert!((graph.histogram().fit(2, Some(9)).unwrap().gamma - 2.5).abs() < 0.15);
}
