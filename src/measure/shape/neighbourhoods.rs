//! How a peer's neighbours relate to it and to each other.

use crate::base::{Progress, Result};
use crate::graph::Graph;

/// The mean local coefficient. Each triangle is found once, from its corner of the lowest degree, so
/// that hubs cost no more than edges^1.5.
pub fn clustering(graph: &Graph, progress: &Progress) -> Result<f64> {
    let rank = |node: u32| (graph.neighbours(node).len(), node);
    let mut starts = vec![0];
    let mut higher = Vec::with_capacity(graph.edge_count() as usize);
    for node in 0..graph.nodes() {
        higher.extend(graph.neighbours(node).iter().filter(|&&next| rank(next) > rank(node)));
        starts.push(higher.len());
    }
    let above = |node: u32| -> &[u32] { &higher[starts[node as usize]..starts[node as usize + 1]] };
    let nodes = graph.nodes() as usize;
    let mut triangles = vec![0u64; nodes];
    let mut marked_by = vec![u32::MAX; nodes];
    for low in 0..graph.nodes() {
        progress.check()?;
        for &next in above(low) {
            marked_by[next as usize] = low;
        }
        for &middle in above(low) {
            for &high in above(middle).iter().filter(|&&high| marked_by[high as usize] == low) {
                for corner in [low, middle, high] {
                    triangles[corner as usize] += 1;
                }
            }
        }
    }
    let local = |(node, triangles): (u32, u64)| {
        let degree = graph.neighbours(node).len() as f64;
        if triangles == 0 { 0.0 } else { 2.0 * triangles as f64 / (degree * (degree - 1.0)) }
    };
    Ok((0..).zip(triangles).map(local).sum::<f64>() / nodes as f64)
}

/// Newman's (2002) correlation of the degrees at the two ends of an edge.
pub fn assortativity(graph: &Graph) -> Option<f64> {
    let degree = |node: u32| graph.neighbours(node).len() as i128;
    // Sums over the ends of all edges. They are whole numbers, so nothing cancels.
    let mut ends = 0;
    let mut degrees = 0;
    let mut squares = 0;
    let mut products = 0;
    for node in 0..graph.nodes() {
        let own = degree(node);
        ends += own;
        degrees += own.pow(2);
        squares += own.pow(3);
        products += own * graph.neighbours(node).iter().map(|&next| degree(next)).sum::<i128>();
    }
    let variance = ends * squares - degrees.pow(2);
    (variance > 0).then(|| (ends * products - degrees.pow(2)) as f64 / variance as f64)
}
