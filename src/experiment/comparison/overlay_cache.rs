//! Overlays kept from one study for the next, so that searching them in another way does not grow
//! them again.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use crate::base::{Progress, Result, memory};
use crate::graph::{DegreeHistory, Graph, Overlay};
use crate::growth::{Growth, Model};
use crate::theory::Params;

/// What overlays of other sizes than the latest may take, in bytes.
const LEFTOVERS: u64 = 256 << 20;

/// With more overlays, looking one up would be slower than growing it.
const MOST_OVERLAYS: usize = 2000;

/// An overlay as it came from its model.
pub struct Grown {
    pub overlay: Overlay,
    pub history: Arc<DegreeHistory>,
    /// The share of links that fell back to another degree.
    pub fallbacks: f64,
    graph: OnceLock<Graph>,
}

impl Grown {
    pub fn new(growth: Box<dyn Growth>) -> Self {
        let fallbacks = growth.tally().fallbacks as f64;
        let history = Arc::new(growth.history());
        let overlay = growth.finish();
        let of_clique = overlay.schedule.links_among(overlay.params.clique());
        let links = (overlay.targets.len() - of_clique).max(1) as f64;
        Self { overlay, history, fallbacks: fallbacks / links, graph: OnceLock::new() }
    }

    /// Its adjacency lists, which are built when first asked for.
    pub fn graph(&self, progress: &Progress) -> Result<&Graph> {
        if let Some(graph) = self.graph.get() {
            return Ok(graph);
        }
        let graph = Graph::build(self.overlay.params.nodes, self.overlay.edges(), progress)?;
        Ok(self.graph.get_or_init(|| graph))
    }

    /// The memory that it takes with its lists.
    fn bytes(&self) -> u64 {
        let params = &self.overlay.params;
        4 * params.edges() + Graph::bytes(params.nodes, params.edges())
    }
}

/// The overlays, the most recently used last. They take at most a third of the memory that would be
/// available without them.
#[derive(Default)]
pub struct OverlayCache {
    entries: Mutex<Vec<Cached>>,
}

struct Cached {
    model: Model,
    grown: Arc<Grown>,
}

impl OverlayCache {
    fn lock(&self) -> MutexGuard<'_, Vec<Cached>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn get(&self, model: Model, params: &Params) -> Option<Arc<Grown>> {
        let mut kept = self.lock();
        let at = kept
            .iter()
            .position(|entry| entry.model == model && entry.grown.overlay.params == *params)?;
        kept[at..].rotate_left(1);
        kept.last().map(|entry| entry.grown.clone())
    }

    pub fn put(&self, model: Model, grown: Arc<Grown>) {
        let size = grown.bytes();
        let mut kept = self.lock();
        kept.push(Cached { model, grown });
        let mut total: u64 = kept.iter().map(|entry| entry.grown.bytes()).sum();
        // A small cache is not worth asking the system about.
        let room = if total < LEFTOVERS / 16 {
            total
        } else {
            memory::available().saturating_add(total) / 3
        };
        let mut count = kept.len();
        kept.retain(|entry| {
            let bytes = entry.grown.bytes();
            let limit = if bytes == size { room } else { room.min(LEFTOVERS) };
            let stays = count <= MOST_OVERLAYS && total <= limit;
            if !stays {
                total -= bytes;
                count -= 1;
            }
            stays
        });
    }

    /// Empties the cache if work of this size would not fit beside it.
    pub fn make_room(&self, bytes: u64) {
        if memory::require(bytes.saturating_mul(2)).is_err() {
            self.lock().clear();
        }
    }
}
