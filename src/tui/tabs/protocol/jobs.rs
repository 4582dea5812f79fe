//! The join or the crash that is watched, and the simulations in the table.

use crate::base::{Progress, Result, sort_floats};
use crate::experiment::{DRAWN, Runs, Settings, Simulated, Simulation, Sketch};
use crate::graph::Overlay;
use crate::growth::Model;
use crate::protocol::turnover::{CrashReplay, Turnover, replay_crash};
use crate::protocol::{self, Conditions, Replay};
use crate::theory::Params;
use crate::tui::context::Context;
use crate::tui::work::{Job, LIGHT_BYTES, Lane, Previewed, Scratch};

/// The last join into a network small enough to follow, or one crash in that network.
#[derive(PartialEq)]
pub struct Watch {
    pub model: Model,
    pub params: Params,
    conditions: Conditions,
    crash: Option<Turnover>,
}

pub struct Watched {
    pub recording: Recording,
    /// `None` if the clique alone is too large to draw.
    pub sketch: Option<Sketch>,
    /// The times at which something arrives, after 0.
    pub moments: Vec<f64>,
}

pub enum Recording {
    Join(Box<Replay>),
    Crash(Box<CrashReplay>),
}

impl Watch {
    pub fn join(cx: &Context) -> Self {
        const PEERS: u32 = 40;
        let Settings { params, protocol, .. } = cx.settings;
        let params = Params { nodes: PEERS.max(params.clique() + 10), ..params };
        Self { model: cx.focus, params, conditions: protocol.conditions, crash: None }
    }

    pub fn crash(cx: &Context) -> Self {
        // Of the turnover, only the time to notice a crash matters here.
        let turnover =
            Turnover { detect: cx.settings.protocol.detect, ..Settings::default().turnover() };
        Self { model: cx.repairer, crash: Some(turnover), ..Self::join(cx) }
    }

    /// How many steps lead from its first moment to its last, once it has been recorded.
    pub fn steps(&self, cx: &Context) -> u32 {
        cx.results.output(self).map_or(0, |watched| watched.moments.len() as u32 - 1)
    }
}

impl Job for Watch {
    type Output = Watched;
    const LANE: Lane = Lane::Steps;
    const KEPT: usize = 32;

    fn name(&self) -> String {
        if self.crash.is_some() { "a crash".into() } else { "a join".into() }
    }

    fn run(&self, _: &mut Scratch, progress: &Progress) -> Result<Watched> {
        let Self { model, params, conditions, crash } = self;
        if let Some(turnover) = crash {
            let overlay = protocol::simulate(*model, params, conditions, progress)?.overlay;
            let sketch = sketch(&overlay);
            let replay = replay_crash(*model, overlay, conditions, turnover, progress)?;
            let moments = moments(replay.tape.iter().map(|sent| sent.arrives), replay.noticed);
            return Ok(Watched { recording: Recording::Crash(Box::new(replay)), sketch, moments });
        }
        let replay = protocol::replay(*model, params, conditions, progress)?;
        let sketch = sketch(&replay.overlay);
        let moments = moments(replay.tape.iter().map(|sent| sent.arrives), replay.ended);
        Ok(Watched { recording: Recording::Join(Box::new(replay)), sketch, moments })
    }
}

fn sketch(overlay: &Overlay) -> Option<Sketch> {
    (overlay.params.nodes <= DRAWN).then(|| Sketch::whole(&overlay.schedule, &overlay.targets))
}

/// The times of the `arrivals`, of the start and of one `other` event, each once and in order.
fn moments(arrivals: impl Iterator<Item = f64>, other: f64) -> Vec<f64> {
    let mut moments: Vec<_> = arrivals.chain([0.0, other]).collect();
    sort_floats(&mut moments);
    // Sums of the same ticks can differ in their last digits.
    moments.dedup_by(|later, earlier| {
        let is_same = *later - *earlier < 1e-6;
        if is_same {
            *earlier = *later;
        }
        is_same
    });
    moments
}

/// The job for a model's row, or `None` where the parameters do not allow the model.
pub fn simulation(settings: &Settings, model: Model) -> Option<Simulation> {
    model.is_feasible(&settings.params).then(|| for_model(settings, model).simulation(model))
}

impl Job for Simulation {
    type Output = Simulated;
    const LANE: Lane = Lane::Measurements;
    const KEPT: usize = 200;

    fn name(&self) -> String {
        format!("{} by messages", self.study.model)
    }

    fn is_light(&self) -> bool {
        self.bytes().saturating_mul(self.study.runs.into()) < LIGHT_BYTES
    }

    fn run(&self, _: &mut Scratch, progress: &Progress) -> Result<Simulated> {
        Simulation::run(self, progress).map(|(result, _)| result)
    }
}

/// The first run alone, unless the runs will be refused.
impl Previewed for Simulation {
    fn preview(&self) -> Self {
        let mut simulation = *self;
        if simulation.admit().is_ok() {
            simulation.study.runs = 1;
        }
        simulation
    }
}

/// The settings with the tab's size for n.
pub fn sized(settings: &Settings) -> Settings {
    let nodes = settings.protocol.size.max(settings.params.clique() + 1);
    Settings { params: Params { nodes, ..settings.params }, ..settings.clone() }
}

/// The settings of one model's row. Floods take most of the tab's time, so `auto` gives a model that
/// floods fewer runs than the command would.
pub fn for_model(settings: &Settings, model: Model) -> Settings {
    const MOST_FLOODING_RUNS: u32 = 5;
    let mut settings = settings.clone();
    if settings.runs == Runs::Auto
        && model.protocol().floods()
        && settings.simulation(model).study.runs > MOST_FLOODING_RUNS
    {
        settings.runs = Runs::Count(MOST_FLOODING_RUNS);
    }
    settings
}
