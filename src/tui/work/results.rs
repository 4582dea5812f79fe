//! Finished jobs.

use super::{AnyJob, Finished, Job};

/// Outputs by job, the most recently wanted last.
#[derive(Default)]
pub struct Results(Vec<(AnyJob, Finished)>);

impl Results {
    /// Files an output, and forgets the oldest of its kind if there are too many.
    pub fn insert(&mut self, job: AnyJob, finished: Finished) {
        self.0.retain(|(old, _)| !old.equals(&job));
        let mut same_kind = (0..self.0.len()).filter(|&at| job.is_kind_of(&self.0[at].0));
        if let Some(oldest) = same_kind.next().filter(|_| same_kind.count() + 1 >= job.kept()) {
            drop(self.0.remove(oldest));
        }
        self.0.push((job, finished));
    }

    /// Marks `wanted` as in use and returns those still to be done. A failure that is no longer
    /// wanted is forgotten, so that it is tried again next time.
    pub fn missing(&mut self, mut wanted: Vec<AnyJob>) -> Vec<AnyJob> {
        let (used, mut unused): (Vec<_>, Vec<_>) =
            self.0.drain(..).partition(|(job, _)| job.is_among(&wanted));
        unused.retain(|(_, finished)| finished.is_ok());
        wanted.retain(|job| !used.iter().any(|(done, _)| done.equals(job)));
        self.0.extend(unused.into_iter().chain(used));
        wanted
    }

    /// The output or the failure of exactly this job, once it is in.
    pub fn get<J: Job>(&self, job: &J) -> Option<Result<&J::Output, &str>> {
        match &self.0.iter().rev().find(|entry| entry.0.downcast() == Some(job))?.1 {
            Ok(output) => output.downcast_ref().map(Ok),
            Err(error) => Some(Err(error)),
        }
    }

    pub fn output<J: Job>(&self, job: &J) -> Option<&J::Output> {
        self.get(job)?.ok()
    }

    /// The outputs of one kind of job, the most recently wanted first.
    pub fn recent<J: Job>(&self) -> impl Iterator<Item = (&J, &J::Output)> {
        let entries = self.0.iter().rev();
        entries.filter_map(|(job, finished)| {
            Some((job.downcast()?, finished.as_ref().ok()?.downcast_ref()?))
        })
    }

    /// The job's own output, or else the latest of its kind, with the job that it came from.
    /// Without either, a few words on why.
    pub fn or_latest<J: Job>(&self, job: &J) -> Result<(&J, &J::Output), &str> {
        self.get(job).transpose()?;
        let own = self.recent().find(|entry| entry.0 == job);
        own.or_else(|| self.recent().next()).ok_or("computing…")
    }
}
