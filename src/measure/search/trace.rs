//! One query followed message by message, in the plainest way. The application draws these, and the
//! tests hold the fast searches against them.

use crate::base::random::Quick;
use crate::graph::Graph;

/// One transmission.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Message {
    pub from: u32,
    pub to: u32,
}

/// One walker's steps, in groups of the given sizes.
pub fn walk(
    graph: &Graph,
    source: u32,
    steps: impl Iterator<Item = usize>,
    rng: Quick,
) -> Vec<Vec<Message>> {
    let mut walker = walker(graph, source, rng);
    steps.map(|count| walker.by_ref().take(count).collect()).collect()
}

/// A walker's steps, without end. The source must have a link.
pub fn walker(graph: &Graph, source: u32, mut rng: Quick) -> impl Iterator<Item = Message> {
    let mut last = Message { from: source, to: source };
    std::iter::repeat_with(move || {
        last = Message { from: last.to, to: next_step(graph, last, &mut rng) };
        last
    })
}

/// Each node passes the query on, the first time it sees it, to `fanout` of its other neighbours.
pub fn spread(
    graph: &Graph,
    source: u32,
    ttl: u32,
    fanout: u32,
    mut rng: Quick,
) -> Vec<Vec<Message>> {
    let mut seen = vec![false; graph.nodes() as usize];
    let mut hops = Vec::new();
    let mut arriving = vec![Message { from: source, to: source }];
    for _ in 0..ttl {
        let mut sent = Vec::new();
        for Message { from: sender, to: node } in arriving {
            if std::mem::replace(&mut seen[node as usize], true) {
                continue;
            }
            let mut others = graph.neighbours(node).to_vec();
            if let Some(back) = others.iter().position(|&other| other == sender) {
                // The fast form draws with the last neighbour in the sender's place, and keeps the
                // order where it need not draw.
                if others.len() - 1 > fanout as usize {
                    others.swap_remove(back);
                } else {
                    others.remove(back);
                }
            }
            for to in some_of(others, fanout as usize, &mut rng) {
                sent.push(Message { from: node, to });
            }
        }
        if sent.is_empty() {
            break;
        }
        hops.push(sent.clone());
        arriving = sent;
    }
    hops
}

/// `count` of the nodes, each set of them equally likely, by Floyd's sampling.
fn some_of(nodes: Vec<u32>, count: usize, rng: &mut Quick) -> Vec<u32> {
    if nodes.len() <= count {
        return nodes;
    }
    let mut chosen = Vec::new();
    for top in nodes.len() - count..nodes.len() {
        let drawn = nodes[rng.below(top as u32 + 1) as usize];
        chosen.push(if chosen.contains(&drawn) { nodes[top] } else { drawn });
    }
    chosen
}

/// Where a walker goes after `last`. It turns back only at a dead end.
fn next_step(graph: &Graph, last: Message, rng: &mut Quick) -> u32 {
    let neighbours = graph.neighbours(last.to);
    let is_first_step = last.from == last.to;
    let choices = neighbours.len() - usize::from(!is_first_step);
    // The last neighbour stands in for the one that the walker came from.
    let drawn = neighbours[rng.below(choices as u32) as usize];
    if drawn == last.from { neighbours[neighbours.len() - 1] } else { drawn }
}
