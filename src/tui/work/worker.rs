//! The threads that run jobs. Each keeps only the jobs wanted last, and cancels any other.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, mpsc::Sender};
use std::{io, thread, time::Duration};

use super::{Job, bench::Bench, job::LANES};
use crate::base::Progress;
use crate::tui::{events::Event, terminal::fail_if_asked};

pub struct Worker {
    lanes: [Arc<Lane>; LANES],
}

#[derive(Default)]
struct Lane {
    queue: Mutex<Queue>,
    changed: Condvar,
}

#[derive(Default)]
struct Queue {
    waiting: VecDeque<Job>,
    running: Option<(Job, Progress)>,
}

impl Worker {
    pub fn start(results: Sender<Event>) -> io::Result<Self> {
        let lanes: [Arc<Lane>; LANES] = Default::default();
        for lane in &lanes {
            let (lane, results) = (lane.clone(), results.clone());
            thread::Builder::new().name("worker".into()).spawn(move || lane.work(&results))?;
        }
        Ok(Self { lanes })
    }

    /// Replaces the queues with `jobs`, and cancels running jobs that lead to none of them.
    pub fn want(&self, jobs: Vec<Job>) {
        for (index, lane) in self.lanes.iter().enumerate() {
            let mut queue = lane.lock();
            let Queue { waiting, running } = &mut *queue;
            *waiting = jobs.iter().filter(|job| job.lane() == index).cloned().collect();
            match running {
                Some((job, progress))
                    if progress.check().is_ok()
                        && waiting.iter().any(|next| job.leads_to(next)) =>
                {
                    waiting.retain(|next| next != job);
                }
                Some((_, progress)) => progress.cancel(),
                None => {}
            }
            lane.changed.notify_all();
        }
    }

    pub fn running(&self) -> Vec<Job> {
        self.lanes.iter().filter_map(|lane| Some(lane.lock().running.as_ref()?.0.clone())).collect()
    }

    /// What is being computed, and how far it has come.
    pub fn activity(&self) -> Option<(String, f64)> {
        self.lanes.iter().find_map(|lane| {
            let queue = lane.lock();
            let (job, progress) =
                queue.running.as_ref().filter(|running| running.1.check().is_ok())?;
            Some((job.to_string(), progress.fraction()))
        })
    }
}

impl Drop for Worker {
    /// Gives a cancelled export a moment to remove its temporary file.
    fn drop(&mut self) {
        self.want(Vec::new());
        for lane in &self.lanes {
            let exporting = |queue: &mut Queue| matches!(queue.running, Some((Job::Export(..), _)));
            drop(lane.changed.wait_timeout_while(
                lane.lock(),
                Duration::from_millis(400),
                exporting,
            ));
        }
    }
}

/// Lowers this thread's priority, so that drawing comes first when every core is busy.
pub fn give_way() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::setpriority_process(Some(rustix::thread::gettid()), 10);
}

impl Lane {
    fn lock(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn work(&self, results: &Sender<Event>) {
        give_way();
        let mut bench = Bench::default();
        loop {
            let (job, progress) = self.next();
            let outcome = catch_unwind(AssertUnwindSafe(|| {
                fail_if_asked("worker");
                bench.run(&job, &progress).map_err(|error| error.to_string())
            }));
            let finished = outcome.unwrap_or_else(|_| {
                bench = Bench::default();
                Err("the computation failed, which is a bug in sftui; L shows where".into())
            });
            // The job counts as running until its result is on the way, or it would be asked for again.
            let mut queue = self.lock();
            if progress.check().is_ok() {
                let _ = results.send(Event::Done(job, finished));
            }
            queue.running = None;
            self.changed.notify_all();
        }
    }

    fn next(&self) -> (Job, Progress) {
        let mut queue = self.lock();
        loop {
            if let Some(job) = queue.waiting.pop_front() {
                return queue.running.insert((job, Progress::default())).clone();
            }
            queue = self.changed.wait(queue).unwrap_or_else(PoisonError::into_inner);
        }
    }
}
