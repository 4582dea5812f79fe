//! A churn run with repair and without, as a whole and at one moment.

use crate::base::{Progress, Result};
use crate::experiment::churn::{Plan, Run, State};
use crate::tui::work::{Job, Lane, Scratch};

/// With repair, then without.
pub type Pair = [State; 2];

/// The runs after so many events.
#[derive(PartialEq)]
pub struct Moment {
    pub plan: Plan,
    pub events: u32,
}

/// The runs at their end, whose history the charts show.
#[derive(PartialEq)]
pub struct Course(pub Plan);

impl Job for Moment {
    type Output = Pair;
    const LANE: Lane = Lane::Steps;

    fn name(&self) -> String {
        "churn".into()
    }

    fn run(&self, scratch: &mut Scratch, progress: &Progress) -> Result<Pair> {
        let half = progress.part(0.5);
        let advance = |slot: &mut Option<Run>, repair: bool| {
            let plan = Plan { repair, ..self.plan };
            let kept = slot.take().filter(|run| run.can_reach(&plan, self.events));
            let mut run = kept.map_or_else(|| Run::start(plan, &half), Ok)?;
            run.advance(self.events, &half).inspect(|_| *slot = Some(run))
        };
        let [with, without] = scratch.get::<[Option<Run>; 2]>();
        Ok([advance(with, true)?, advance(without, false)?])
    }

    fn leads_to(&self, wanted: &Self) -> bool {
        self.plan == wanted.plan && self.events <= wanted.events
    }
}

impl Job for Course {
    type Output = Pair;
    const LANE: Lane = Lane::Measurements;
    const KEPT: usize = 20;

    fn name(&self) -> String {
        "the whole run".into()
    }

    fn run(&self, _: &mut Scratch, progress: &Progress) -> Result<Pair> {
        let half = progress.part(0.5);
        let finish =
            |repair| Run::start(Plan { repair, ..self.0 }, &half)?.advance(self.0.events(), &half);
        Ok([finish(true)?, finish(false)?])
    }
}
