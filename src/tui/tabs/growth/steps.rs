//! The job that takes every model to the same join.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::base::{Progress, Result};
use crate::experiment::stepping::{Frame, Stepper};
use crate::experiment::{Settings, Sketch};
use crate::growth::{ChosenLink, Model};
use crate::theory::Params;
use crate::tui::work::{Job, Lane, Scratch};

/// The most networks that stand side by side.
pub const SIDE_BY_SIDE: usize = 5;

/// Up to so many links, every model's network is sketched. A sketch reads all links, so beyond
/// that only those are made that may be on screen.
const CHEAP: u64 = 200_000;

#[derive(Clone, PartialEq)]
pub struct Steps {
    pub models: Vec<Model>,
    pub params: Params,
    pub joins: u32,
    sketched: Vec<Model>,
}

/// One model after the join.
pub struct Step {
    pub frame: Arc<Frame>,
    pub sketch: Option<Sketch>,
}

impl Step {
    /// The links of the latest join.
    pub fn links(&self) -> &[ChosenLink] {
        self.frame.join.as_ref().map_or(&[], |join| &join.links)
    }
}

/// Each model's step, or why it cannot take it.
pub type Outcomes = BTreeMap<Model, Result<Step, String>>;

/// The page of `count` neighbouring models that holds `focus`.
pub fn beside(models: &[Model], focus: Model, count: usize) -> &[Model] {
    let page = models.iter().position(|&model| model == focus).unwrap_or(0) / count;
    let end = models.len().min((page + 1) * count);
    &models[end.saturating_sub(count)..end]
}

impl Steps {
    pub fn new(Settings { models, params, .. }: &Settings, joins: u32, focus: Model) -> Self {
        let is_cheap = params.joiners().links_of(joins) <= CHEAP;
        let may_show = |model: &Model| {
            (1..=SIDE_BY_SIDE).any(|count| beside(models, focus, count).contains(model))
        };
        let sketched = models.iter().copied().filter(|model| is_cheap || may_show(model)).collect();
        Self { models: models.clone(), params: *params, joins, sketched }
    }

    /// Whether the two differ at most in how far they have stepped.
    pub fn is_of_the_run_of(&self, other: &Self) -> bool {
        self.models == other.models && self.params == other.params
    }

    fn step(&self, model: Model, stepper: &mut Stepper, progress: &Progress) -> Result<Step> {
        let frame = stepper.frame(self.joins, progress)?;
        for link in
            frame.join.iter().flat_map(|join| &join.links).filter(|link| link.asked != link.degree)
        {
            let joins = self.joins;
            let asked = link.asked;
            let degree = link.degree;
            log::info!("{model}, join {joins}: fell back from degree {asked} to {degree}");
        }
        let sketch = self.sketched.contains(&model).then(|| stepper.sketch(&frame, progress));
        Ok(Step { sketch: sketch.transpose()?, frame })
    }
}

impl Job for Steps {
    type Output = Outcomes;
    const LANE: Lane = Lane::Steps;

    fn name(&self) -> String {
        "joins".into()
    }

    fn run(&self, scratch: &mut Scratch, progress: &Progress) -> Result<Outcomes> {
        let steppers = scratch.get::<BTreeMap<Model, Stepper>>();
        steppers.retain(|model, stepper| {
            self.models.contains(model) && stepper.is_for(*model, &self.params)
        });
        let share =
            f64::from(self.params.nodes) / f64::from(self.joins + 1) / self.models.len() as f64;
        let outcomes = self.models.iter().map(|&model| {
            let stepper = steppers.entry(model).or_insert_with(|| Stepper::new(model, self.params));
            (
                model,
                self.step(model, stepper, &progress.part(share)).map_err(|error| error.to_string()),
            )
        });
        let outcomes = outcomes.collect();
        progress.check().map(|()| outcomes)
    }

    fn leads_to(&self, wanted: &Self) -> bool {
        self.is_of_the_run_of(wanted) && self.joins <= wanted.joins
    }
}
