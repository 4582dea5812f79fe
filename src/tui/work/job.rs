//! What a job is. Each tab defines its own.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::sync::Arc;

use crate::base::{Progress, Result};
use crate::experiment::OverlayCache;

/// A job that needs less memory than this may count as light.
pub const LIGHT_BYTES: u64 = 256 << 20;

/// Work for another thread. It holds everything its output depends on, so it is its own cache key.
pub trait Job: PartialEq + Send + Sync + 'static {
    type Output: Send + Sync;

    const LANE: Lane;

    /// How many outputs of this kind are remembered.
    const KEPT: usize = 1;

    /// What the status line calls it.
    fn name(&self) -> String;

    fn run(&self, scratch: &mut Scratch, progress: &Progress) -> Result<Self::Output>;

    /// Whether it may run beside other such jobs of its lane. One that takes much memory must not,
    /// as each would count on the same free memory.
    fn is_light(&self) -> bool {
        false
    }

    /// Whether finishing this job brings `wanted` nearer.
    fn leads_to(&self, wanted: &Self) -> bool {
        self == wanted
    }

    fn erased(self) -> AnyJob
    where
        Self: Sized,
    {
        Arc::new(self)
    }
}

/// Jobs in different lanes never wait for each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lane {
    /// What a key should show at once: tables, and the next step.
    Steps,
    Measurements,
    Imports,
    Exports,
}

impl Lane {
    pub const ALL: [Self; 4] = [Self::Steps, Self::Measurements, Self::Imports, Self::Exports];

    /// Growing an overlay keeps only one core busy, so several models are measured at once.
    pub fn threads(self) -> usize {
        if self == Self::Measurements { rayon::current_num_threads().min(4) } else { 1 }
    }
}

/// What the jobs of a thread keep for the next to build on: one value of each type.
#[derive(Default)]
pub struct Scratch {
    own: HashMap<TypeId, Box<dyn Any>>,
    /// The overlays that all jobs share.
    pub cache: Arc<OverlayCache>,
}

impl Scratch {
    pub fn with(cache: Arc<OverlayCache>) -> Self {
        Self { own: HashMap::new(), cache }
    }

    pub fn get<T: Any + Default>(&mut self) -> &mut T {
        let slot = self.own.entry(TypeId::of::<T>()).or_insert_with(|| Box::new(T::default()));
        slot.downcast_mut().expect("each value is filed under its own type")
    }

    pub fn clear(&mut self) {
        self.own.clear();
    }
}

/// The output of a job of any kind, or the message of its failure.
pub type Finished = Result<Arc<dyn Any + Send + Sync>, String>;

/// A job of any kind.
pub type AnyJob = Arc<dyn Erased>;

/// [`Job`] without its types, for the queues and the cache.
pub trait Erased: Any + Send + Sync {
    fn lane(&self) -> Lane;
    fn kept(&self) -> usize;
    fn shares_lane(&self) -> bool;
    fn label(&self) -> String;
    fn finish(&self, scratch: &mut Scratch, progress: &Progress) -> Finished;
    fn equals(&self, other: &AnyJob) -> bool;
    fn helps(&self, wanted: &AnyJob) -> bool;
    fn is_kind_of(&self, other: &AnyJob) -> bool;
}

impl dyn Erased {
    /// The job, if it is a `J`.
    pub fn downcast<J: Job>(&self) -> Option<&J> {
        (self as &dyn Any).downcast_ref()
    }

    pub fn is_among(&self, jobs: &[AnyJob]) -> bool {
        jobs.iter().any(|job| self.equals(job))
    }
}

impl<J: Job> Erased for J {
    fn lane(&self) -> Lane {
        J::LANE
    }

    fn kept(&self) -> usize {
        J::KEPT
    }

    fn shares_lane(&self) -> bool {
        self.is_light()
    }

    fn label(&self) -> String {
        self.name()
    }

    fn finish(&self, scratch: &mut Scratch, progress: &Progress) -> Finished {
        match self.run(scratch, progress) {
            Ok(output) => Ok(Arc::new(output)),
            Err(error) => Err(error.to_string()),
        }
    }

    fn equals(&self, other: &AnyJob) -> bool {
        other.downcast() == Some(self)
    }

    fn helps(&self, wanted: &AnyJob) -> bool {
        wanted.downcast().is_some_and(|wanted| self.leads_to(wanted))
    }

    fn is_kind_of(&self, other: &AnyJob) -> bool {
        other.downcast::<J>().is_some()
    }
}
