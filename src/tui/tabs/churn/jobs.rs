//! A churn run with repair and without, as a whole and at one moment.

use crate::base::{Progress, Result};
use crate::experiment::churn::{Plan, Run, State};
use crate::growth::{Model, churn::MODELS};
use crate::tui::work::{Job, Lane, Scratch};

/// The same moment of the two runs.
pub struct BothRuns {
    pub with_repair: State,
    pub without_repair: State,
}

impl BothRuns {
    pub fn both(&self) -> [&State; 2] {
        [&self.with_repair, &self.without_repair]
    }

    /// The plan of the run with repair. The other's differs in nothing else.
    pub fn plan(&self) -> Plan {
        self.with_repair.plan
    }

    /// How many events have passed.
    pub fn events(&self) -> u32 {
        self.with_repair.now().events
    }
}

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
    type Output = BothRuns;
    const LANE: Lane = Lane::Steps;

    fn name(&self) -> String {
        "churn".into()
    }

    fn run(&self, scratch: &mut Scratch, progress: &Progress) -> Result<BothRuns> {
        let half = progress.part(0.5);
        let advance = |slot: &mut Option<Run>, repair: bool| -> Result<State> {
            let plan = Plan { repair, ..self.plan };
            let kept = slot.take().filter(|run| run.can_reach(&plan, self.events));
            let mut run = kept.map_or_else(|| Run::start(plan, &half), Ok)?;
            let state = run.advance(self.events, &half)?;
            *slot = Some(run);
            Ok(state)
        };
        let [with, without] = scratch.get::<[Option<Run>; 2]>();
        Ok(BothRuns { with_repair: advance(with, true)?, without_repair: advance(without, false)? })
    }

    fn leads_to(&self, wanted: &Self) -> bool {
        self.plan == wanted.plan && self.events <= wanted.events
    }
}

impl Job for Course {
    type Output = BothRuns;
    const LANE: Lane = Lane::Measurements;
    const KEPT: usize = 20;

    fn name(&self) -> String {
        "the whole run".into()
    }

    fn run(&self, _: &mut Scratch, progress: &Progress) -> Result<BothRuns> {
        let half = progress.part(0.5);
        let &Self(plan) = self;
        let finish =
            |repair| Run::start(Plan { repair, ..plan }, &half)?.advance(plan.events(), &half);
        Ok(BothRuns { with_repair: finish(true)?, without_repair: finish(false)? })
    }
}

/// The messages that a leave costs under each model's repair, over the whole run.
#[derive(PartialEq)]
pub struct Prices {
    plan: Plan,
}

impl Prices {
    pub fn new(plan: Plan) -> Self {
        Self { plan: Plan { model: MODELS[0], repair: true, ..plan } }
    }
}

impl Job for Prices {
    type Output = Vec<(Model, f64)>;
    const LANE: Lane = Lane::Measurements;
    const KEPT: usize = 20;

    fn name(&self) -> String {
        "every repair".into()
    }

    fn run(&self, _: &mut Scratch, progress: &Progress) -> Result<Self::Output> {
        let each = progress.part(1.0 / MODELS.len() as f64);
        let mut prices = Vec::new();
        for model in MODELS.into_iter().filter(|model| model.is_feasible(&self.plan.params)) {
            let run = Run::start(Plan { model, ..self.plan }, &each)?;
            prices.push((model, run.messages_per_leave(&each)?));
        }
        Ok(prices)
    }
}
