//! Finished jobs.

use super::{Finished, Job, Outcome};
use crate::experiment::Measured;

/// How many measurements are remembered, so that going back to a value is instant.
const KEPT: usize = 400;

/// Outcomes by job, the most recently wanted last.
#[derive(Default)]
pub struct Results(Vec<(Job, Finished)>);

/// What there is to show for a job.
pub struct Shown<'a> {
    /// The job's own outcome, or an older one that stands in for it, with the job it came from.
    pub outcome: Option<(&'a Job, &'a Outcome)>,
    /// Whether that outcome is for other settings.
    pub stale: bool,
    pub error: Option<&'a str>,
}

impl Results {
    pub fn insert(&mut self, job: Job, finished: Finished) {
        // Of other outcomes only the latest is kept: they are large, or quick to make again.
        let replaces =
            |old: &Job| *old == job || (old.same_slot(&job) && !matches!(job, Job::Measure(_)));
        self.0.retain(|(old, _)| !replaces(old));
        self.0.push((job, finished));
        self.0.drain(..self.0.len().saturating_sub(KEPT));
    }

    /// Marks `wanted` as in use and returns those still to be done. A failure that is no longer
    /// wanted is forgotten, so that it is tried again next time.
    pub fn missing(&mut self, mut wanted: Vec<Job>) -> Vec<Job> {
        self.0.retain(|(job, finished)| finished.is_ok() || wanted.contains(job));
        self.0.sort_by_cached_key(|(job, _)| wanted.contains(job));
        wanted.retain(|job| self.get(job).is_none());
        wanted
    }

    pub fn get(&self, job: &Job) -> Option<&Finished> {
        self.0.iter().rev().find(|entry| entry.0 == *job).map(|entry| &entry.1)
    }

    /// The measurements of exactly this job, if they are in.
    pub fn measured(&self, job: &Job) -> Option<&Measured> {
        self.get(job)?.as_ref().ok()?.measured()
    }

    pub fn shown(&self, job: &Job) -> Shown<'_> {
        let error = self.get(job).and_then(|finished| finished.as_ref().err()).map(String::as_str);
        let done =
            self.0.iter().rev().filter_map(|(job, finished)| Some((job, finished.as_ref().ok()?)));
        let own = done.clone().find(|entry| entry.0 == job);
        let outcome =
            own.or_else(|| done.clone().find(|entry| entry.0.same_slot(job) && error.is_none()));
        Shown { stale: outcome.is_some_and(|entry| !entry.0.same_run(job)), outcome, error }
    }
}

impl Outcome {
    pub fn measured(&self) -> Option<&Measured> {
        if let Self::Measured(measured) = self { Some(measured) } else { None }
    }
}
