//! The measurements that are made only on request, on grown and real overlays alike.

use crate::base::{Progress, Result};
use crate::experiment::Measured;
use crate::graph::Graph;
use crate::measure::{BroadcastPlan, LoadPlan, Search, SearchPlan, Shape, Sources, Transfer};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Extras {
    /// The peers that distances are measured from.
    pub shape: Option<Sources>,
    pub load: Option<LoadPlan>,
    pub broadcast: Option<BroadcastPlan>,
}

impl Extras {
    /// What `--load` measures: a broadcast, and each search's load at its usual TTL or the plan's,
    /// whichever is lower. The results of so many `runs` will be averaged.
    pub fn load_and_broadcast(plan: &SearchPlan, transfer: Transfer, runs: u32) -> Self {
        let &SearchPlan { ttl, sources, fanout, .. } = plan;
        let ttls = Search::ALL.map(|search| Some(search.reference_ttl().min(ttl)));
        Self {
            shape: None,
            load: Some(LoadPlan { ttls, sources, fanout }),
            broadcast: Some(BroadcastPlan { transfer, sources, runs }),
        }
    }

    /// How many of the three are wanted.
    pub fn count(&self) -> u32 {
        u32::from(self.shape.is_some())
            + u32::from(self.load.is_some())
            + u32::from(self.broadcast.is_some())
    }

    /// The memory that they take, one after another, beside the graph.
    pub fn bytes(&self, nodes: u32, edges: u64) -> u64 {
        let shape = self.shape.map_or(0, |_| Shape::bytes(nodes, edges));
        let load = self.load.map_or(0, |_| LoadPlan::bytes(nodes));
        let broadcast = self.broadcast.map_or(0, |_| BroadcastPlan::bytes(nodes));
        // The allocator may keep what the floods gave back, and a broadcast asks for other sizes.
        shape.max(load) + broadcast
    }

    /// Adds them to what was `measured` on the graph.
    pub fn add_to(
        &self,
        measured: &mut Measured,
        graph: &Graph,
        seed: u64,
        progress: &Progress,
    ) -> Result<()> {
        let each = progress.part(1.0 / f64::from(self.count().max(1)));
        if let Some(sources) = self.shape {
            measured.shape = Some(Shape::of(graph, sources, seed, &each)?);
        }
        if let Some(plan) = self.load {
            measured.loads = plan.run(graph, seed, &each)?;
        }
        if let Some(plan) = self.broadcast {
            measured.broadcast = Some(plan.run(graph, seed, &each)?);
        }
        Ok(())
    }
}
