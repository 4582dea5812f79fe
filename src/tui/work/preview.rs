//! Jobs that have a quicker form, whose output is shown until their own is in.

use super::{AnyJob, Job, Results};

pub trait Previewed: Job {
    /// The quicker form. It may be the job itself.
    fn preview(&self) -> Self;
}

impl Results {
    /// The output or the failure of the job, or else of its preview.
    pub fn best_so_far<J: Previewed>(&self, job: &J) -> Option<Result<&J::Output, &str>> {
        self.get(job).or_else(|| self.get(&job.preview()))
    }

    /// The work that leads to `jobs`. Their previews come first, and have the machine to themselves.
    pub fn previews_first<J: Previewed>(&self, jobs: Vec<J>) -> Vec<AnyJob> {
        let is_done = |job: &J| self.get(job).is_some();
        let mut wanted: Vec<J> = jobs.iter().filter(|job| !is_done(job)).map(J::preview).collect();
        let previews_are_in = wanted.iter().all(is_done);
        for job in jobs {
            if previews_are_in || is_done(&job) {
                wanted.push(job);
            }
        }

        let mut distinct = Vec::new();
        for job in wanted {
            if !distinct.contains(&job) {
                distinct.push(job);
            }
        }
        distinct.into_iter().map(Job::erased).collect()
    }
}
