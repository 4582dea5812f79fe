//! The models' measurements, which several tabs show. They are only ever handed out as a set that
//! was made with the same settings.

use std::time::Instant;

use super::Context;
use crate::base::{Progress, Result, text};
use crate::experiment::{Measured, Settings, Study, Subject};
use crate::growth::Model;
use crate::measure::SearchPlan;
use crate::theory::Params;
use crate::tui::work::{AnyJob, Job, Lane, Scratch};

/// Grows and measures one model.
#[derive(PartialEq)]
pub struct Measure(pub Study);

impl Job for Measure {
    type Output = Measured;
    const LANE: Lane = Lane::Measurements;
    /// Enough to make going back to a value instant.
    const KEPT: usize = 800;

    fn name(&self) -> String {
        self.0.model.to_string()
    }

    fn is_light(&self) -> bool {
        self.0.bytes().saturating_mul(self.0.runs.into()) < 256 << 20
    }

    fn run(&self, scratch: &mut Scratch, progress: &Progress) -> Result<Measured> {
        let (Self(study), started) = (self, Instant::now());
        let measured = study.run_with(&scratch.shelf, progress)?;
        let what = match (study.search, study.overhead, measured.fallbacks) {
            (Some(plan), ..) if plan.is_rough => "rough searches".into(),
            (Some(_), ..) => "searches".into(),
            _ if study.shape.is_some() => "shape".into(),
            (None, true, _) => "overhead".into(),
            (None, false, 0.0) => "degrees".into(),
            (None, false, share) => format!("{:.1}% of links fell back", 100.0 * share),
        };
        let Params { k, m, gamma, nodes, .. } = study.params;
        let gamma =
            if study.model.uses_gamma() { format!(" γ {gamma:.2}") } else { String::new() };
        let (model, nodes, took) = (study.model, text::count(nodes), started.elapsed());
        log::info!("{model} k {k} m {m}{gamma} n {nodes}: {what}, {took:.0?}");
        Ok(measured)
    }
}

/// How much is measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    Degrees,
    /// The searches on one run from a few sources, to show until the real ones are in.
    RoughSearches,
    Searches,
    Overhead,
    Shape,
}

impl Detail {
    pub fn study(self, settings: &Settings, model: Model) -> Study {
        let full = Study { overhead: false, ..settings.study(model) };
        match self {
            Self::Degrees => Study { search: None, ..full },
            Self::RoughSearches => Study {
                runs: 1,
                search: full.search.map(|plan| SearchPlan { is_rough: true, ..plan }),
                ..full
            },
            Self::Searches => full,
            Self::Overhead => Study { search: None, overhead: true, ..full },
            Self::Shape => Study { search: None, shape: Some(settings.sources), ..full },
        }
    }
}

/// A model's or the real overlay's place in a comparison.
pub struct Row<'a> {
    pub subject: Subject,
    /// Its results, or a few words on why there are none.
    pub result: Result<&'a Measured, &'a str>,
}

/// How far a comparison can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    Final,
    Rough,
    /// Some models are still to come.
    Partial,
    /// It was made with earlier settings, and stands in until the new results are in.
    Earlier,
}

/// Results that share their settings and their detail.
pub struct Comparison<'a> {
    pub settings: &'a Settings,
    pub rows: Vec<Row<'a>>,
    pub standing: Standing,
}

impl<'a> Comparison<'a> {
    pub fn results(&self) -> Vec<&'a Measured> {
        self.rows.iter().filter_map(|row| row.result.ok()).collect()
    }

    pub fn of(&self, subject: &Subject) -> Option<&'a Measured> {
        self.rows.iter().find(|row| row.subject == *subject)?.result.ok()
    }
}

/// The job for each shown model, or `None` where the parameters do not allow the model.
fn measures(settings: &Settings, detail: Detail) -> impl Iterator<Item = (Model, Option<Measure>)> {
    settings.models.iter().map(move |&model| {
        (model, model.allows(&settings.params).then(|| Measure(detail.study(settings, model))))
    })
}

impl Context {
    /// Fails unless the models can grow or a real overlay is open.
    pub fn has_something_to_compare(&self) -> Result<()> {
        if self.settings.graph.is_some() { Ok(()) } else { self.feasibility.growable().map(drop) }
    }

    /// The jobs for each of `details` in turn, and then those for the pinned settings.
    pub fn comparison_jobs(&self, details: &[Detail]) -> Vec<AnyJob> {
        let present = details.iter().map(|&detail| (&self.settings, detail));
        let is_pinned = |detail: &&Detail| **detail != Detail::RoughSearches;
        let pinned = details
            .iter()
            .filter(is_pinned)
            .filter_map(|&detail| Some((self.pinned.as_ref()?, detail)));
        let jobs = present.chain(pinned).flat_map(|(settings, detail)| measures(settings, detail));
        let real =
            self.import_for(&self.settings, true).filter(|_| details.contains(&Detail::Shape));
        jobs.filter_map(|(_, job)| Some(job?.erased())).chain(real.map(Job::erased)).collect()
    }

    /// The best comparison there is: for the present settings if all models are in, if only
    /// roughly, and otherwise for the latest settings that have one.
    pub fn comparison(&self, detail: Detail) -> Comparison<'_> {
        let complete = |settings| {
            let rough = || self.rows(settings, Detail::RoughSearches, Standing::Rough);
            let rough = (detail == Detail::Searches).then(rough);
            let candidates = [Some(self.rows(settings, detail, Standing::Final)), rough];
            candidates.into_iter().flatten().find(|found| found.standing != Standing::Partial)
        };
        let earlier = || {
            let mut found = self.earlier.iter().filter_map(complete);
            let found = found.find(|found| !found.results().is_empty())?;
            Some(Comparison { standing: Standing::Earlier, ..found })
        };
        let partial = || self.rows(&self.settings, detail, Standing::Partial);
        complete(&self.settings).or_else(earlier).unwrap_or_else(partial)
    }

    /// The comparison for the pinned settings, once it is complete.
    pub fn pinned_comparison(&self, detail: Detail) -> Option<Comparison<'_>> {
        let pinned = self.rows(self.pinned.as_ref()?, detail, Standing::Final);
        (pinned.standing == Standing::Final).then_some(pinned)
    }

    /// The rows for exactly these settings. They have the given standing if every model is in.
    fn rows<'a>(
        &'a self,
        settings: &'a Settings,
        detail: Detail,
        mut standing: Standing,
    ) -> Comparison<'a> {
        let row = |(model, job): (Model, Option<Measure>)| {
            let result = job.map_or(Some(Err("infeasible")), |job| self.results.get(&job));
            if result.is_none() {
                standing = Standing::Partial;
            }
            Row { subject: Subject::Model(model), result: result.unwrap_or(Err("computing…")) }
        };
        let mut rows: Vec<_> = measures(settings, detail).map(row).collect();
        // Nobody joined a real overlay here, so it has no overhead.
        let real = self
            .import_for(settings, detail == Detail::Shape)
            .filter(|_| detail != Detail::Overhead);
        rows.extend(real.map(|job| {
            let result =
                self.results.get(&job).unwrap_or(Err("computing…")).map(|real| &real.measured);
            Row {
                subject: result.map_or(Subject::Real(job.name()), |real| real.subject.clone()),
                result,
            }
        }));
        Comparison { settings, rows, standing }
    }
}
