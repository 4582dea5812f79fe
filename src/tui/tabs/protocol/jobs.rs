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

/// The last join into a network small enough to follow.
#[derive(PartialEq)]
pub struct Watch {
    pub model: Model,
    pub params: Params,
    conditions: Conditions,
}

pub struct Watched<R> {
    pub replay: R,
    /// `None` if the clique alone is too large to draw.
    pub sketch: Option<Sketch>,
    /// The times at which something arrives, after 0.
    pub moments: Vec<f64>,
}

impl Watch {
    pub fn new(cx: &Context, model: Model) -> Self {
        const PEERS: u32 = 40;
        let Settings { params, protocol, .. } = cx.settings;
        let nodes = PEERS.max(params.clique() + 10);
        Self { model, params: Params { nodes, ..params }, conditions: protocol.conditions }
    }
}

/// One crash in such a network.
#[derive(PartialEq)]
pub struct WatchCrash {
    pub growth: Watch,
    turnover: Turnover,
}

impl WatchCrash {
    pub fn new(cx: &Context) -> Self {
        // Of the turnover, only the time to notice a crash matters here.
        let turnover =
            Turnover { detect: cx.settings.protocol.detect, ..Settings::default().turnover() };
        Self { growth: Watch::new(cx, cx.repairer), turnover }
    }
}

impl Job for WatchCrash {
    type Output = Watched<CrashReplay>;
    const LANE: Lane = Lane::Steps;
    const KEPT: usize = 16;

    fn name(&self) -> String {
        "a crash".into()
    }

    fn run(&self, _: &mut Scratch, progress: &Progress) -> Result<Self::Output> {
        let Watch { model, params, conditions } = self.growth;
        let overlay = protocol::simulate(model, &params, &conditions, progress)?.overlay;
        let sketch = sketch(&overlay);
        let replay = replay_crash(model, overlay, &conditions, &self.turnover, progress)?;
        let moments = moments(replay.tape.iter().map(|sent| sent.arrives), replay.noticed);
        Ok(Watched { replay, sketch, moments })
    }
}

impl Job for Watch {
    type Output = Watched<Replay>;
    const LANE: Lane = Lane::Steps;
    const KEPT: usize = 16;

    fn name(&self) -> String {
        "a join".into()
    }

    fn run(&self, _: &mut Scratch, progress: &Progress) -> Result<Self::Output> {
        let replay = protocol::replay(self.model, &self.params, &self.conditions, progress)?;
        let moments = moments(replay.tape.iter().map(|sent| sent.arrives), replay.ended);
        Ok(Watched { sketch: sketch(&replay.overlay), replay, moments })
    }
}

fn sketch(overlay: &Overlay) -> Option<Sketch> {
    (overlay.params.nodes <= DRAWN).then(|| Sketch::whole(overlay.params.k, &overlay.targets))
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

#[derive(PartialEq)]
pub struct Simulate {
    simulation: Simulation,
}

impl Simulate {
    /// `None` where the parameters do not allow the model.
    pub fn new(settings: &Settings, model: Model) -> Option<Self> {
        let job = || Self { simulation: for_model(settings, model).simulation(model) };
        model.is_feasible(&settings.params).then(job)
    }
}

impl Job for Simulate {
    type Output = Simulated;
    const LANE: Lane = Lane::Measurements;
    const KEPT: usize = 200;

    fn name(&self) -> String {
        format!("{} by messages", self.simulation.study.model)
    }

    fn is_light(&self) -> bool {
        self.simulation.bytes().saturating_mul(self.simulation.study.runs.into()) < LIGHT_BYTES
    }

    fn run(&self, _: &mut Scratch, progress: &Progress) -> Result<Simulated> {
        self.simulation.run(progress).map(|(result, _)| result)
    }
}

/// The first run alone, unless the runs will be refused.
impl Previewed for Simulate {
    fn preview(&self) -> Self {
        let mut simulation = self.simulation;
        if simulation.admit().is_ok() {
            simulation.study.runs = 1;
        }
        Self { simulation }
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
