//! The line between running work and whoever waits for it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use super::{Error, Result};

/// The whole job, in the fixed point that [`Shared::done`] counts in.
const WHOLE: f64 = (1u64 << 52) as f64;

/// Reports how far work has come and tells it when to stop. Clones share one state.
#[derive(Clone, Debug)]
pub struct Progress {
    shared: Arc<Shared>,
    /// The part of the whole job that this handle accounts for.
    share: f64,
}

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    done: AtomicU64,
}

impl Default for Progress {
    fn default() -> Self {
        Self { shared: Arc::default(), share: 1.0 }
    }
}

impl Progress {
    /// A handle for a sub-task that makes up `share` of this task.
    pub fn part(&self, share: f64) -> Self {
        Self { shared: self.shared.clone(), share: self.share * share }
    }

    /// Records that a further `fraction` of this task is done, and fails once cancelled.
    pub fn advance(&self, fraction: f64) -> Result<()> {
        self.shared.done.fetch_add((fraction * self.share * WHOLE) as u64, Relaxed);
        self.check()
    }

    /// Fails once cancelled.
    pub fn check(&self) -> Result<()> {
        if self.shared.cancelled.load(Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Makes the work's next check fail.
    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Relaxed);
    }

    /// Whether the two report on the same job.
    pub fn is_shared_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shared, &other.shared)
    }

    /// How much of the whole job is done, from 0 to 1.
    pub fn fraction(&self) -> f64 {
        (self.shared.done.load(Relaxed) as f64 / WHOLE).min(1.0)
    }
}
