//! The models word for word, in O(n) or O(m) a link: the references for the fast forms.

use super::Model;
use crate::base::random::Rng;
use crate::theory::{ALL_JOINERS, Distribution, Params, tests::literal_tables};

/// How many links each peer makes, for a cutoff that no early peer reaches.
pub fn sizes(params: &Params) -> Vec<usize> {
    let groups: Vec<_> = params.joiners().groups().collect();
    let mut taken = vec![0; groups.len()];
    let mut sizes = vec![params.k as usize; params.clique() as usize];
    for join in 1..=i64::from(params.joins()) {
        let owed = |index: &usize| join * i64::from(groups[*index].millionths) - taken[*index];
        let next = (0..groups.len()).rev().max_by_key(owed).unwrap();
        taken[next] += i64::from(ALL_JOINERS);
        sizes.push(sizes.len().min(groups[next].size as usize));
    }
    sizes
}

/// Grows an overlay. Returns its edges and the hops walked.
pub fn grow(model: Model, params: &Params) -> (Vec<(u32, u32)>, u64) {
    let m = params.m as usize;
    let size = params.clique();
    let mut rng = Rng::new(params.seed, "literal");
    let mut lists: Vec<Vec<u32>> =
        (0..size).map(|u| (0..size).filter(|&v| v != u).collect()).collect();
    let mut edges: Vec<_> =
        (0..size).flat_map(|u| (1..=params.k).map(move |i| (u, (u + i) % size))).collect();
    let mut hops = 0;
    let (f, a) = literal_tables(params).unwrap();
    let is_listed = matches!(model, Model::Sda | Model::SdaTight);
    let mut list = if is_listed { degree_list(model, params) } else { Vec::new() }.into_iter();
    for (joiner, links) in (0..).zip(sizes(params)).skip(size as usize) {
        let degree = |peer: u32| lists[peer as usize].len();
        let mut chosen = Vec::new();
        let free = |peer: u32, chosen: &[u32]| degree(peer) < m && !chosen.contains(&peer);
        let having = |wanted: u32, chosen: &[u32]| -> Vec<u32> {
            (0..joiner)
                .filter(|&peer| degree(peer) == wanted as usize && free(peer, chosen))
                .collect()
        };
        match model {
            Model::Sra => {
                while chosen.len() < links {
                    let mut rest = rng.unit() * params.joiners().mean();
                    let drawn = (params.k..params.m).zip(&a).find(|&(_, flow)| {
                        rest -= flow;
                        rest < 0.0
                    });
                    let asked = drawn.map_or(params.m - 1, |(degree, _)| degree);
                    let mut degrees: Vec<u32> = (params.k..params.m).collect();
                    let is_second_side =
                        |d: u32| if asked < 2 * params.k { d < asked } else { d > asked };
                    degrees.sort_by_key(|&d| (is_second_side(d), d.abs_diff(asked)));
                    let peers =
                        degrees.iter().map(|&d| having(d, &chosen)).find(|peers| !peers.is_empty());
                    chosen.push(rng.pick(&peers.unwrap()));
                }
            }
            Model::Sda | Model::SdaTight => {
                for wanted in list.by_ref().take(links) {
                    chosen.push(rng.pick(&having(wanted, &chosen)));
                }
            }
            Model::Ba => {
                while chosen.len() < links {
                    let peers = (0..joiner).filter(|&peer| free(peer, &chosen));
                    let tickets: Vec<u32> =
                        peers.flat_map(|peer| vec![peer; degree(peer)]).collect();
                    chosen.push(rng.pick(&tickets));
                }
            }
            Model::Kernel | Model::Random => {
                let weight = |peer| {
                    let index = degree(peer) - params.k as usize;
                    if model == Model::Kernel { a[index] / f[index] } else { 1.0 }
                };
                // The first to ring of clocks with these rates.
                let peers = (0..joiner).filter(|&peer| degree(peer) < m);
                let mut clocks: Vec<_> =
                    peers.map(|peer| (rng.exponential() / weight(peer), peer)).collect();
                clocks.sort_by(|(a, _), (b, _)| a.total_cmp(b));
                chosen.extend(clocks[..links].iter().map(|&(_, peer)| peer));
            }
            Model::Gaian => {
                let peers = (0..joiner).filter(|&peer| degree(peer) < m);
                let mut delays: Vec<_> =
                    peers.map(|peer| (rng.unit() / degree(peer) as f64, peer)).collect();
                delays.sort_by(|(a, _), (b, _)| a.total_cmp(b));
                chosen.extend(delays[..links].iter().map(|&(_, peer)| peer));
            }
            Model::Hapa => {
                let mut at = rng.below(joiner);
                loop {
                    let ticket = rng.below(2 * edges.len() as u32) as usize;
                    if ticket < degree(at) && free(at, &chosen) {
                        chosen.push(at);
                    }
                    if chosen.len() == links {
                        break;
                    }
                    at = rng.pick(&lists[at as usize]);
                    hops += 1;
                }
            }
        }
        for &peer in &chosen {
            lists[peer as usize].push(joiner);
            edges.push((joiner, peer));
        }
        lists.push(chosen);
    }
    (edges, hops)
}

/// The degree of every link under SDA or SDA-tight, straight from the formulas.
pub fn degree_list(model: Model, params: &Params) -> Vec<u32> {
    let tables = Distribution::new(&params.target().unwrap());
    let k = params.k as usize;
    let m = params.m as usize;
    let mut counts = vec![0u32; m + 1];
    counts[2 * k] = params.clique();
    let mut list = Vec::new();
    for (n, links) in sizes(params).into_iter().enumerate().skip(params.clique() as usize) {
        let mut free = counts.clone();
        for c in 1..=links {
            let part = c as f64 / links as f64;
            let e = |i: usize| {
                f64::from(counts[i]) + if i == links { part } else { 0.0 }
                    - (n as f64 + part) * tables.f()[i]
            };
            let cost = |d: usize| match model {
                Model::Sda => {
                    (e(d) - 1.0).abs() + (e(d + 1) + 1.0).abs() - e(d).abs() - e(d + 1).abs()
                }
                _ => (d + 1..=m).map(e).sum(),
            };
            let mut open = (k..m).filter(|&d| free[d] > 0);
            let least = open.clone().map(cost).fold(f64::INFINITY, f64::min);
            let d = open.find(|&d| cost(d) <= least + 1e-9).unwrap();
            list.push(d as u32);
            free[d] -= 1;
            counts[d] -= 1;
            counts[d + 1] += 1;
        }
        counts[links] += 1;
    }
    list
}
