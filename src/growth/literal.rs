//! The models word for word, in O(n) or O(m) a link: the references for the fast forms.

use super::Model;
use crate::base::random::Rng;
use crate::theory::{Distribution, Params};

/// Grows an overlay by BA, HAPA, Gaian, Kernel or Random. Returns the edges' targets and the hops walked.
pub fn grow(model: Model, params: &Params) -> (Vec<u32>, u64) {
    let k = params.k as usize;
    let m = params.m as usize;
    let size = params.clique();
    let mut rng = Rng::new(params.seed, "literal");
    let mut lists: Vec<Vec<u32>> =
        (0..size).map(|u| (0..size).filter(|&v| v != u).collect()).collect();
    let mut targets: Vec<u32> =
        (0..size).flat_map(|u| (1..=params.k).map(move |i| (u + i) % size)).collect();
    let mut hops = 0;
    let tables = Distribution::unchecked(params);
    for joiner in size..params.nodes {
        let degree = |peer: u32| lists[peer as usize].len();
        let mut chosen = Vec::new();
        let free = |peer: u32, chosen: &[u32]| degree(peer) < m && !chosen.contains(&peer);
        match model {
            Model::Ba => {
                while chosen.len() < k {
                    let peers = (0..joiner).filter(|&peer| free(peer, &chosen));
                    let tickets: Vec<u32> =
                        peers.flat_map(|peer| vec![peer; degree(peer)]).collect();
                    chosen.push(rng.pick(&tickets));
                }
            }
            Model::Kernel | Model::Random => {
                let weight = |peer| match model {
                    Model::Kernel => tables.a()[degree(peer)] / tables.f()[degree(peer)],
                    _ => 1.0,
                };
                // The first to ring of clocks with these rates.
                let peers = (0..joiner).filter(|&peer| degree(peer) < m);
                let mut clocks: Vec<_> =
                    peers.map(|peer| (rng.exponential() / weight(peer), peer)).collect();
                clocks.sort_by(|(a, _), (b, _)| a.total_cmp(b));
                chosen.extend(clocks[..k].iter().map(|&(_, peer)| peer));
            }
            Model::Gaian => {
                let peers = (0..joiner).filter(|&peer| degree(peer) < m);
                let mut delays: Vec<_> =
                    peers.map(|peer| (rng.unit() / degree(peer) as f64, peer)).collect();
                delays.sort_by(|(a, _), (b, _)| a.total_cmp(b));
                chosen.extend(delays[..k].iter().map(|&(_, peer)| peer));
            }
            _ => {
                let mut at = rng.below(joiner);
                loop {
                    let ticket = rng.below(2 * params.k * joiner) as usize;
                    if ticket < degree(at) && free(at, &chosen) {
                        chosen.push(at);
                    }
                    if chosen.len() == k {
                        break;
                    }
                    at = rng.pick(&lists[at as usize]);
                    hops += 1;
                }
            }
        }
        for &peer in &chosen {
            lists[peer as usize].push(joiner);
        }
        targets.extend(&chosen);
        lists.push(chosen);
    }
    (targets, hops)
}

/// SDA's degree list, straight from the formula.
pub fn sda_list(params: &Params) -> Vec<u32> {
    let tables = Distribution::new(&params.target().unwrap());
    let k = params.k as usize;
    let m = params.m as usize;
    let mut counts = vec![0u32; m + 1];
    counts[2 * k] = params.clique();
    let mut list = Vec::new();
    for n in params.clique()..params.nodes {
        let mut free = counts.clone();
        for c in 1..=k {
            let part = c as f64 / k as f64;
            let e = |i: usize| {
                f64::from(counts[i]) + if i == k { part } else { 0.0 }
                    - (f64::from(n) + part) * tables.f()[i]
            };
            let cost = |d: usize| {
                (e(d) - 1.0).abs() + (e(d + 1) + 1.0).abs() - e(d).abs() - e(d + 1).abs()
            };
            let mut open = (k..m).filter(|&d| free[d] > 0);
            let least = open.clone().map(cost).fold(f64::INFINITY, f64::min);
            let d = open.find(|&d| cost(d) <= least + 1e-9).unwrap();
            list.push(d as u32);
            free[d] -= 1;
            counts[d] -= 1;
            counts[d + 1] += 1;
        }
        counts[k] += 1;
    }
    list
}
