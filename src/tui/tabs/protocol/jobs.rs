//! The join that is watched, and the simulations in the table.

use crate::base::{Progress, Result, sort_floats};
use crate::experiment::{DRAWN, Settings, Simulated, Simulation, Sketch};
use crate::growth::Model;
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

pub struct Watched {
    pub replay: Replay,
    /// `None` if the clique alone is too large to draw.
    pub sketch: Option<Sketch>,
    /// The times at which something arrives, after 0.
    pub moments: Vec<f64>,
}

impl Watch {
    pub fn new(cx: &Context) -> Self {
        const PEERS: u32 = 40;
        let Settings { params, protocol, .. } = cx.settings;
        let nodes = PEERS.max(params.clique() + 10);
        Self {
            model: cx.focus,
            params: Params { nodes, ..params },
            conditions: protocol.conditions,
        }
    }
}

impl Job for Watch {
    type Output = Watched;
    const LANE: Lane = Lane::Steps;
    const KEPT: usize = 16;

    fn name(&self) -> String {
        "a join".into()
    }

    fn run(&self, _: &mut Scratch, progress: &Progress) -> Result<Watched> {
        let replay = protocol::replay(self.model, &self.params, &self.conditions, progress)?;
        let mut moments: Vec<_> = replay.tape.iter().map(|sent| sent.arrives).collect();
        moments.extend([0.0, replay.ended]);
        sort_floats(&mut moments);
        // Sums of the same ticks can differ in their last digits.
        moments.dedup_by(|later, earlier| {
            let is_same = *later - *earlier < 1e-6;
            if is_same {
                *earlier = *later;
            }
            is_same
        });
        let sketch = (self.params.nodes <= DRAWN)
            .then(|| Sketch::whole(self.params.k, &replay.overlay.targets));
        Ok(Watched { replay, sketch, moments })
    }
}

#[derive(PartialEq)]
pub struct Simulate {
    simulation: Simulation,
}

impl Simulate {
    /// `None` where the parameters do not allow the model.
    pub fn new(settings: &Settings, model: Model) -> Option<Self> {
        model.is_feasible(&settings.params).then(|| Self { simulation: settings.simulation(model) })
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
