//! The threads that run jobs. Each keeps only the jobs wanted last, and cancels any other.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::{io, thread, time::Duration};

use super::{AnyJob, Finished, Lane, Scratch};
use crate::base::Progress;
use crate::experiment::OverlayCache;
use crate::tui::terminal::fail_if_asked;

/// The failure of a job that panicked. The panic has logged itself.
pub const PANICKED: &str = "the computation failed, which is a bug in sftui; L shows where";

pub struct Worker {
    runners: [Arc<Runner>; Lane::ALL.len()],
}

/// The queue of one lane.
#[derive(Default)]
struct Runner {
    queue: Mutex<JobQueue>,
    changed: Condvar,
}

#[derive(Default)]
struct JobQueue {
    waiting: VecDeque<AnyJob>,
    running: Vec<Running>,
    /// Jobs whose results are on their way. Until these arrive, the application still asks for them.
    delivered: Vec<AnyJob>,
}

#[derive(Clone)]
struct Running {
    job: AnyJob,
    progress: Progress,
}

impl JobQueue {
    /// Starts the next job, unless it or a running one needs the lane to itself.
    fn start_next(&mut self) -> Option<Running> {
        let running = &self.running;
        let may_start = |next: &mut AnyJob| {
            running.iter().all(|Running { job, .. }| job.shares_lane() && next.shares_lane())
        };
        let job = self.waiting.pop_front_if(may_start)?;
        let next = Running { job, progress: Progress::default() };
        self.running.push(next.clone());
        Some(next)
    }
}

impl Worker {
    /// Starts the threads of each lane. `deliver` gets every job that ends uncancelled.
    pub fn start(deliver: impl Fn(AnyJob, Finished) + Clone + Send + 'static) -> io::Result<Self> {
        let runners: [Arc<Runner>; Lane::ALL.len()] = Default::default();
        let cache = Arc::<OverlayCache>::default();
        for (lane, runner) in Lane::ALL.into_iter().zip(&runners) {
            for _ in 0..lane.threads() {
                let runner = runner.clone();
                let deliver = deliver.clone();
                let cache = cache.clone();
                thread::Builder::new()
                    .name("worker".into())
                    .spawn(move || runner.work(Scratch::with(cache), deliver))?;
            }
        }
        Ok(Self { runners })
    }

    /// Replaces the queues with `jobs`, and cancels running jobs that lead to none of them.
    pub fn want(&self, jobs: &[AnyJob]) {
        for (lane, runner) in Lane::ALL.into_iter().zip(&self.runners) {
            let mut queue = runner.lock();
            let JobQueue { waiting, running, delivered } = &mut *queue;
            *waiting = jobs
                .iter()
                .filter(|job| job.lane() == lane && !job.is_among(delivered))
                .cloned()
                .collect();
            for Running { job, progress } in running {
                if progress.check().is_ok() && waiting.iter().any(|next| job.helps(next)) {
                    waiting.retain(|next| !next.equals(job));
                } else {
                    progress.cancel();
                }
            }
            runner.changed.notify_all();
        }
    }

    /// Notes that a job's result has arrived, after which the job can be wanted again.
    pub fn acknowledge(&self, job: &AnyJob) {
        self.runners[job.lane() as usize].lock().delivered.retain(|other| !other.equals(job));
    }

    pub fn running(&self) -> Vec<AnyJob> {
        let mut jobs = Vec::new();
        for runner in &self.runners {
            jobs.extend(runner.lock().running.iter().map(|running| running.job.clone()));
        }
        jobs
    }

    /// What is being computed, and how far it has come.
    pub fn activity(&self) -> Option<(String, f64)> {
        self.runners.iter().find_map(|runner| {
            let queue = runner.lock();
            let Running { job, progress } =
                queue.running.iter().find(|running| running.progress.check().is_ok())?;
            Some((job.label(), progress.fraction()))
        })
    }
}

impl Drop for Worker {
    /// Gives a cancelled export a moment to remove its temporary file.
    fn drop(&mut self) {
        self.want(&[]);
        let exports = &self.runners[Lane::Exports as usize];
        let moment = Duration::from_millis(400);
        let busy = |queue: &mut JobQueue| !queue.running.is_empty();
        drop(exports.changed.wait_timeout_while(exports.lock(), moment, busy));
    }
}

/// Lowers this thread's priority, so that drawing comes first when every core is busy.
pub fn lower_priority() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::setpriority_process(Some(rustix::thread::gettid()), 10);
}

impl Runner {
    fn lock(&self) -> MutexGuard<'_, JobQueue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn work(&self, mut scratch: Scratch, deliver: impl Fn(AnyJob, Finished)) {
        lower_priority();
        loop {
            let Running { job, progress } = self.next();
            let outcome = catch_unwind(AssertUnwindSafe(|| {
                fail_if_asked("worker");
                job.finish(&mut scratch, &progress)
            }));
            let finished = outcome.unwrap_or_else(|_| {
                scratch.clear();
                Err(PANICKED.into())
            });
            let mut queue = self.lock();
            queue.running.retain(|running| !running.progress.is_shared_with(&progress));
            if progress.check().is_ok() {
                queue.delivered.push(job.clone());
                deliver(job, finished);
            }
            self.changed.notify_all();
        }
    }

    fn next(&self) -> Running {
        let mut queue = self.lock();
        loop {
            if let Some(next) = queue.start_next() {
                return next;
            }
            queue = self.changed.wait(queue).unwrap_or_else(PoisonError::into_inner);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::{self, Receiver, Sender};

    use super::*;
    use crate::base::Result;
    use crate::tui::work::Job;

    /// Says when it starts, and runs until it is released. It notices a cancellation only then.
    struct Gated {
        name: &'static str,
        started: Sender<&'static str>,
        gate: Arc<Mutex<Receiver<()>>>,
    }

    impl PartialEq for Gated {
        fn eq(&self, other: &Self) -> bool {
            self.name == other.name
        }
    }

    impl Job for Gated {
        type Output = ();
        const LANE: Lane = Lane::Steps;

        fn name(&self) -> String {
            self.name.into()
        }

        fn run(&self, _: &mut Scratch, progress: &Progress) -> Result<()> {
            self.started.send(self.name).unwrap();
            self.gate.lock().unwrap().recv().unwrap();
            progress.check()
        }
    }

    /// Wants each set of jobs in turn while the first job runs, and then lets so many runs end.
    /// Returns the jobs that started, and those that were delivered.
    fn play(wishes: &[&[&'static str]], runs: usize) -> (Vec<&'static str>, Vec<String>) {
        let (started, starts) = mpsc::channel();
        let (release, gate) = mpsc::channel();
        let (deliver, delivered) = mpsc::channel();
        let gate = Arc::new(Mutex::new(gate));
        let worker = Worker::start(move |job, finished| {
            deliver.send(finished.map_or_else(|error| error, |_| job.label())).unwrap();
        })
        .unwrap();
        let timeout = Duration::from_mins(1);
        let mut order = Vec::new();
        for wish in wishes {
            let job = |&name| Gated { name, started: started.clone(), gate: gate.clone() }.erased();
            let jobs: Vec<_> = wish.iter().map(job).collect();
            worker.want(&jobs);
            if order.is_empty() {
                order.push(starts.recv_timeout(timeout).unwrap());
            }
        }
        for _ in 0..runs {
            release.send(()).unwrap();
        }
        let results = wishes
            .last()
            .unwrap()
            .iter()
            .map(|_| delivered.recv_timeout(timeout).unwrap())
            .collect();
        assert!(
            worker.runners[Lane::Steps as usize].lock().waiting.is_empty()
                && worker.running().is_empty()
        );
        order.extend(starts.try_iter());
        (order, results)
    }

    #[test]
    fn a_job_that_is_no_longer_wanted_is_cancelled_and_not_delivered() {
        assert_eq!(play(&[&["a", "b"], &["c"]], 2), (vec!["a", "c"], vec!["c".into()]));
    }

    #[test]
    fn a_job_that_is_still_wanted_runs_once() {
        assert_eq!(play(&[&["a"], &["b", "a"]], 2), (vec!["a", "b"], vec!["a".into(), "b".into()]));
    }

    #[test]
    fn a_job_whose_result_is_on_its_way_is_not_started_again() {
        let (started, starts) = mpsc::channel();
        let (release, gate) = mpsc::channel();
        let (deliver, delivered) = mpsc::channel();
        let worker = Worker::start(move |job, _| deliver.send(job).unwrap()).unwrap();
        let jobs = [Gated { name: "a", started, gate: Arc::new(Mutex::new(gate)) }.erased()];
        let timeout = Duration::from_mins(1);
        worker.want(&jobs);
        release.send(()).unwrap();
        let job = delivered.recv_timeout(timeout).unwrap();
        worker.want(&jobs);
        assert!(worker.runners[Lane::Steps as usize].lock().waiting.is_empty());
        assert!(worker.running().is_empty());

        worker.acknowledge(&job);
        worker.want(&jobs);
        release.send(()).unwrap();
        delivered.recv_timeout(timeout).unwrap();
        assert_eq!(starts.try_iter().count(), 2);
    }

    #[test]
    fn a_cancelled_job_that_is_wanted_again_runs_again() {
        assert_eq!(play(&[&["a"], &["b"], &["a"]], 2), (vec!["a", "a"], vec!["a".into()]));
    }
}
