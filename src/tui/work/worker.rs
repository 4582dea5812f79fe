//! The threads that run jobs. Each keeps only the jobs wanted last, and cancels any other.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::{io, thread, time::Duration};

use super::{AnyJob, Finished, Lane, Scratch};
use crate::base::Progress;
use crate::experiment::Shelf;
use crate::tui::terminal::fail_if_asked;

/// The failure of a job that panicked. The panic has logged itself.
pub const PANICKED: &str = "the computation failed, which is a bug in sftui; L shows where";

pub struct Worker {
    runners: [Arc<Runner>; Lane::ALL.len()],
}

/// The queue of one lane.
#[derive(Default)]
struct Runner {
    queue: Mutex<Queue>,
    changed: Condvar,
}

#[derive(Default)]
struct Queue {
    waiting: VecDeque<AnyJob>,
    running: Vec<(AnyJob, Progress)>,
}

impl Queue {
    /// Starts the next job, unless it or a running one needs the lane to itself.
    fn start_next(&mut self) -> Option<(AnyJob, Progress)> {
        let running = &self.running;
        let may_start = |next: &mut AnyJob| {
            running.iter().all(|(job, _)| job.shares_lane() && next.shares_lane())
        };
        let next = (self.waiting.pop_front_if(may_start)?, Progress::default());
        self.running.push(next.clone());
        Some(next)
    }
}

impl Worker {
    /// Starts the threads of each lane. `deliver` gets every job that ends uncancelled.
    pub fn start(deliver: impl Fn(AnyJob, Finished) + Clone + Send + 'static) -> io::Result<Self> {
        let runners: [Arc<Runner>; Lane::ALL.len()] = Default::default();
        let shelf = Arc::<Shelf>::default();
        for (lane, runner) in Lane::ALL.into_iter().zip(&runners) {
            for _ in 0..lane.threads() {
                let (runner, deliver, shelf) = (runner.clone(), deliver.clone(), shelf.clone());
                thread::Builder::new()
                    .name("worker".into())
                    .spawn(move || runner.work(Scratch::with(shelf), deliver))?;
            }
        }
        Ok(Self { runners })
    }

    /// Replaces the queues with `jobs`, and cancels running jobs that lead to none of them.
    pub fn want(&self, jobs: Vec<AnyJob>) {
        for (lane, runner) in Lane::ALL.into_iter().zip(&self.runners) {
            let mut queue = runner.lock();
            let Queue { waiting, running } = &mut *queue;
            *waiting = jobs.iter().filter(|job| job.lane() == lane).cloned().collect();
            for (job, progress) in running {
                if progress.check().is_ok() && waiting.iter().any(|next| job.helps(next)) {
                    waiting.retain(|next| !next.equals(job));
                } else {
                    progress.cancel();
                }
            }
            runner.changed.notify_all();
        }
    }

    pub fn running(&self) -> Vec<AnyJob> {
        let running = |runner: &Arc<Runner>| {
            Vec::from_iter(runner.lock().running.iter().map(|running| running.0.clone()))
        };
        self.runners.iter().flat_map(running).collect()
    }

    /// What is being computed, and how far it has come.
    pub fn activity(&self) -> Option<(String, f64)> {
        self.runners.iter().find_map(|runner| {
            let queue = runner.lock();
            let (job, progress) = queue.running.iter().find(|running| running.1.check().is_ok())?;
            Some((job.label(), progress.fraction()))
        })
    }
}

impl Drop for Worker {
    /// Gives a cancelled export a moment to remove its temporary file.
    fn drop(&mut self) {
        self.want(Vec::new());
        let exports = &self.runners[Lane::Exports as usize];
        let (moment, busy) =
            (Duration::from_millis(400), |queue: &mut Queue| !queue.running.is_empty());
        drop(exports.changed.wait_timeout_while(exports.lock(), moment, busy));
    }
}

/// Lowers this thread's priority, so that drawing comes first when every core is busy.
pub fn lower_priority() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::setpriority_process(Some(rustix::thread::gettid()), 10);
}

impl Runner {
    fn lock(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn work(&self, mut scratch: Scratch, deliver: impl Fn(AnyJob, Finished)) {
        lower_priority();
        loop {
            let (job, progress) = self.next();
            let outcome = catch_unwind(AssertUnwindSafe(|| {
                fail_if_asked("worker");
                job.finish(&mut scratch, &progress)
            }));
            let finished = outcome.unwrap_or_else(|_| {
                scratch.clear();
                Err(PANICKED.into())
            });
            // The job counts as running until its result is on the way, or it would be asked for again.
            let mut queue = self.lock();
            queue.running.retain(|running| !running.1.is_shared_with(&progress));
            if progress.check().is_ok() {
                deliver(job, finished);
            }
            self.changed.notify_all();
        }
    }

    fn next(&self) -> (AnyJob, Progress) {
        let mut queue = self.lock();
        loop {
            if let Some(next) = queue.start_next() {
                return next;
            }
            queue = self.changed.wait(queue).unwrap_or_else(PoisonError::into_inner);
        }
    }
}
