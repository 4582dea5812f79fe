//! Connected components, by union-find.

use crate::base::{Progress, Result};

/// How many nodes are added between checks for cancellation.
const STRIDE: u32 = 1 << 14;

/// The components of a graph whose nodes are added one at a time, in any order.
pub struct Components {
    /// Each node points to another of its component, and one of them to itself.
    parents: Vec<u32>,
    /// The size of the component at a node that points to itself. It is 0 until a node is added.
    sizes: Vec<u32>,
}

impl Components {
    pub fn new(nodes: u32) -> Self {
        Self { parents: (0..nodes).collect(), sizes: vec![0; nodes as usize] }
    }

    /// The sizes of the components of a whole graph, largest first.
    pub fn sizes<'a>(
        nodes: u32,
        neighbours: impl Fn(u32) -> &'a [u32],
        progress: &Progress,
    ) -> Result<Vec<u32>> {
        let mut components = Self::new(nodes);
        for node in 0..nodes {
            if node.is_multiple_of(STRIDE) {
                progress.check()?;
            }
            components.add(node, neighbours(node).iter().copied().filter(|&other| other < node));
        }
        let roots = (0..).zip(components.parents).filter(|(node, parent)| node == parent);
        let mut sizes: Vec<_> = roots.map(|(root, _)| components.sizes[root as usize]).collect();
        sizes.sort_unstable_by(|a, b| b.cmp(a));
        Ok(sizes)
    }

    /// Adds a node and its links to the nodes that have been added, and returns the size of its component.
    #[inline]
    pub fn add(&mut self, node: u32, neighbours: impl Iterator<Item = u32>) -> u32 {
        let mut own = node as usize;
        self.sizes[own] = 1;
        for neighbour in neighbours {
            let other = self.root(neighbour);
            if other != own && self.sizes[other] > 0 {
                let is_smaller = self.sizes[own] <= self.sizes[other];
                let (small, large) = if is_smaller { (own, other) } else { (other, own) };
                self.parents[small] = large as u32;
                self.sizes[large] += self.sizes[small];
                own = large;
            }
        }
        self.sizes[own]
    }

    #[inline]
    fn root(&mut self, node: u32) -> usize {
        let mut at = node as usize;
        while self.parents[at] as usize != at {
            self.parents[at] = self.parents[self.parents[at] as usize];
            at = self.parents[at] as usize;
        }
        at
    }
}
