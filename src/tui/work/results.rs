//! Finished jobs.

use super::{AnyJob, Finished, Job};

/// Outputs by job, the most recently wanted last.
#[derive(Default)]
pub struct Results {
    jobs: Vec<FinishedJob>,
}

struct FinishedJob {
    job: AnyJob,
    finished: Finished,
}

impl Results {
    /// Files an output, and forgets the oldest of its kind if there are too many.
    pub fn insert(&mut self, job: AnyJob, finished: Finished) {
        self.jobs.retain(|old| !old.job.equals(&job));
        let is_same_kind = |old: &FinishedJob| job.is_kind_of(&old.job);
        let same_kind = self.jobs.iter().filter(|old| is_same_kind(old)).count();
        if same_kind >= job.kept()
            && let Some(oldest) = self.jobs.iter().position(is_same_kind)
        {
            self.jobs.remove(oldest);
        }
        self.jobs.push(FinishedJob { job, finished });
    }

    /// Marks `wanted` as in use and returns those still to be done. A failure that is no longer
    /// wanted is forgotten, so that it is tried again next time.
    pub fn missing(&mut self, mut wanted: Vec<AnyJob>) -> Vec<AnyJob> {
        let (used, mut unused): (Vec<_>, Vec<_>) =
            self.jobs.drain(..).partition(|done| done.job.is_among(&wanted));
        unused.retain(|done| done.finished.is_ok());
        wanted.retain(|job| !used.iter().any(|done| done.job.equals(job)));
        self.jobs.extend(unused.into_iter().chain(used));
        wanted
    }

    /// The output or the failure of exactly this job, once it is in.
    pub fn get<J: Job>(&self, job: &J) -> Option<Result<&J::Output, &str>> {
        let done = self.jobs.iter().rfind(|done| done.job.downcast() == Some(job))?;
        match &done.finished {
            Ok(output) => output.downcast_ref().map(Ok),
            Err(error) => Some(Err(error)),
        }
    }

    pub fn output<J: Job>(&self, job: &J) -> Option<&J::Output> {
        self.get(job)?.ok()
    }

    /// The outputs of one kind of job, the most recently wanted first.
    pub fn recent<J: Job>(&self) -> impl Iterator<Item = (&J, &J::Output)> {
        self.jobs.iter().rev().filter_map(|FinishedJob { job, finished }| {
            Some((job.downcast()?, finished.as_ref().ok()?.downcast_ref()?))
        })
    }

    /// The job's own output, or else the latest of its kind, with the job that it came from.
    /// Without either, a few words on why.
    pub fn or_latest<J: Job>(&self, job: &J) -> Result<(&J, &J::Output), &str> {
        if let Some(Err(failure)) = self.get(job) {
            return Err(failure);
        }
        let own = self.recent().find(|&(done, _)| done == job);
        own.or_else(|| self.recent().next()).ok_or("computing…")
    }
}
