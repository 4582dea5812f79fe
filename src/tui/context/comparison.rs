//! The models' measurements, which several tabs show. They are only ever handed out as a set that
//! was made with the same settings.

use std::time::Instant;

use super::Context;
use crate::base::{Progress, Result, text};
use crate::experiment::{Extras, Measured, Settings, Study, Subject};
use crate::growth::Model;
use crate::measure::{BroadcastPlan, Caveat, LoadPlan, Search, SearchPlan, Sources};
use crate::theory::Params;
use crate::tui::work::{AnyJob, Job, LIGHT_BYTES, Lane, Previewed, Scratch};

/// Grows and measures one model.
#[derive(PartialEq)]
pub struct Measurement {
    study: Study,
    /// The searches stop at this TTL, although those of its preview go on.
    last_ttl: Option<u32>,
}

impl Measurement {
    pub fn new(settings: &Settings, model: Model, detail: Detail) -> Self {
        Self { study: detail.study(settings, model), last_ttl: None }
    }

    /// The same, for a screen that reads no TTL above this one.
    pub fn until(self, ttl: u32) -> Self {
        Self { last_ttl: self.study.search.map(|plan| plan.ttl.min(ttl)), ..self }
    }
}

impl Job for Measurement {
    type Output = Measured;
    const LANE: Lane = Lane::Measurements;
    /// Enough to make going back to a value instant.
    const KEPT: usize = 800;

    fn name(&self) -> String {
        self.study.model.to_string()
    }

    fn is_light(&self) -> bool {
        self.study.bytes().saturating_mul(self.study.runs.into()) < LIGHT_BYTES
    }

    fn run(&self, scratch: &mut Scratch, progress: &Progress) -> Result<Measured> {
        let mut study = self.study;
        if let Some((plan, ttl)) = study.search.as_mut().zip(self.last_ttl) {
            plan.ttl = ttl;
        }
        let started = Instant::now();
        let measured = study.run_with(&scratch.cache, progress)?;
        let what = match (study.search, study.overhead, measured.fallbacks) {
            (Some(plan), ..) if plan.is_rough => "rough searches".into(),
            (Some(_), ..) => "searches".into(),
            _ if study.extras.shape.is_some() => "shape".into(),
            _ if study.extras.load.is_some() => "load".into(),
            _ if study.extras.broadcast.is_some() => "broadcast".into(),
            (None, true, _) => "overhead".into(),
            (None, false, 0.0) => "degrees".into(),
            (None, false, share) => format!("{:.1}% of links fell back", 100.0 * share),
        };
        let Params { k, m, gamma, nodes, .. } = study.params;
        let gamma =
            if study.model.uses_gamma() { format!(" γ {gamma:.2}") } else { String::new() };
        let model = study.model;
        let nodes = text::count(nodes);
        let took = started.elapsed();
        log::info!("{model} k {k} m {m}{gamma} n {nodes}: {what}, {took:.0?}");
        Ok(measured)
    }
}

impl Previewed for Measurement {
    fn preview(&self) -> Self {
        Self { study: rough(&self.study), last_ttl: None }
    }
}

/// The first run, searched from a few sources.
fn rough(study: &Study) -> Study {
    let search = study.search.map(|plan| SearchPlan { is_rough: true, ..plan });
    Study { runs: 1, search, ..*study }
}

/// How much is measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    Degrees,
    Searches,
    /// The searches of one run from a few sources, which is enough to choose a TTL.
    RoughSearches,
    Overhead,
    Shape,
    Load {
        search: Search,
        ttl: u32,
    },
    Broadcast,
}

impl Detail {
    fn study(self, settings: &Settings, model: Model) -> Study {
        let full = Study { overhead: false, ..settings.study(model) };
        match self {
            Self::Searches => full,
            Self::RoughSearches => rough(&full),
            Self::Overhead => Study { search: None, overhead: true, ..full },
            _ => Study {
                search: None,
                extras: self.extras(settings, settings.params.k, full.runs),
                ..full
            },
        }
    }

    /// Where it is measured from. A broadcast is slow, and needs many sources only on a real overlay,
    /// which has no runs.
    pub fn sources(self, settings: &Settings) -> Sources {
        if self == Self::Broadcast && settings.graph.is_none() {
            return settings.with_few_sources().sources;
        }
        settings.sources
    }

    /// What is measured beyond degrees, searches and joins, with this fan-out and so many runs.
    pub(super) fn extras(self, settings: &Settings, fanout: u32, runs: u32) -> Extras {
        let sources = self.sources(settings);
        let mut extras = Extras::default();
        match self {
            Self::Degrees | Self::Searches | Self::RoughSearches | Self::Overhead => {}
            Self::Shape => extras.shape = Some(sources),
            Self::Load { search, ttl } => {
                let ttls = Search::ALL.map(|other| (other == search).then_some(ttl));
                extras.load = Some(LoadPlan { ttls, sources, fanout });
            }
            Self::Broadcast => {
                extras.broadcast =
                    Some(BroadcastPlan { transfer: settings.transfer(), sources, runs });
            }
        }
        extras
    }
}

/// A model's or the real overlay's place in a comparison.
pub struct ComparisonRow<'a> {
    pub subject: Subject,
    /// Its results, or a few words on why there are none.
    pub result: Result<&'a Measured, &'a str>,
}

/// How far a comparison can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Readiness {
    Final,
    /// Some results are only previews.
    Rough,
    /// Some models are still to come.
    Partial,
    /// It was made with earlier settings, and stands in until the new results are in.
    Earlier,
}

/// Results that share their settings and their detail.
pub struct Comparison<'a> {
    pub settings: &'a Settings,
    pub rows: Vec<ComparisonRow<'a>>,
    pub readiness: Readiness,
}

impl<'a> Comparison<'a> {
    pub fn results(&self) -> Vec<&'a Measured> {
        self.rows.iter().filter_map(|row| row.result.ok()).collect()
    }

    /// What must be said of the fitted γ of any result.
    pub fn caveats(&self) -> Vec<Caveat> {
        Caveat::among(self.results().into_iter().flat_map(|result| &result.fit))
    }

    pub fn of(&self, subject: &Subject) -> Option<&'a Measured> {
        self.rows.iter().find(|row| row.subject == *subject)?.result.ok()
    }
}

/// The job for each shown model, or `None` where the parameters do not allow the model.
fn measures(
    settings: &Settings,
    detail: Detail,
) -> impl Iterator<Item = (Model, Option<Measurement>)> {
    settings.models.iter().map(move |&model| {
        (
            model,
            model.is_feasible(&settings.params).then(|| Measurement::new(settings, model, detail)),
        )
    })
}

impl Context {
    /// The measurements for each of `details` in turn, and then those for the pinned settings.
    pub fn comparison_measures(&self, details: &[Detail]) -> Vec<Measurement> {
        let mut jobs = Vec::new();
        for settings in [&self.settings].into_iter().chain(&self.pinned) {
            for &detail in details {
                jobs.extend(measures(settings, detail).filter_map(|(_, job)| job));
            }
        }
        jobs
    }

    pub fn comparison_jobs(&self, details: &[Detail]) -> Vec<AnyJob> {
        self.results.previews_first(self.comparison_measures(details))
    }

    /// The jobs that measure the real overlay in this detail, for the present and the pinned settings.
    pub fn import_jobs(&self, detail: Detail) -> Vec<AnyJob> {
        let job = |settings| self.import_for(settings, detail.extras(settings, settings.fanout, 1));
        [&self.settings].into_iter().chain(&self.pinned).filter_map(job).map(Job::erased).collect()
    }

    /// The best comparison there is: for the present settings if all models are in, if only
    /// roughly, and otherwise for the latest settings that have one.
    pub fn comparison(&self, detail: Detail) -> Comparison<'_> {
        let complete = |settings| {
            Some(self.rows(settings, detail)).filter(|found| found.readiness != Readiness::Partial)
        };
        let earlier = || {
            let mut found = self.earlier.iter().filter_map(complete);
            let found = found.find(|found| !found.results().is_empty())?;
            Some(Comparison { readiness: Readiness::Earlier, ..found })
        };
        let partial = || self.rows(&self.settings, detail);
        complete(&self.settings).or_else(earlier).unwrap_or_else(partial)
    }

    /// The comparison for the pinned settings, once it is complete.
    pub fn pinned_comparison(&self, detail: Detail) -> Option<Comparison<'_>> {
        let pinned = self.rows(self.pinned.as_ref()?, detail);
        (pinned.readiness == Readiness::Final).then_some(pinned)
    }

    /// The rows for exactly these settings.
    fn rows<'a>(&'a self, settings: &'a Settings, detail: Detail) -> Comparison<'a> {
        let mut readiness = Readiness::Final;
        let mut rows = Vec::new();
        for (model, job) in measures(settings, detail) {
            let subject = Subject::Model(model);
            let Some(job) = job else {
                rows.push(ComparisonRow { subject, result: Err("infeasible") });
                continue;
            };
            let result = self.results.best_so_far(&job);
            if result.is_none() {
                readiness = Readiness::Partial;
            } else if readiness == Readiness::Final && self.results.get(&job).is_none() {
                readiness = Readiness::Rough;
            }
            rows.push(ComparisonRow { subject, result: result.unwrap_or(Err("computing…")) });
        }
        // Nobody joined a real overlay here, so it has no overhead.
        if detail != Detail::Overhead
            && let Some(job) =
                self.import_for(settings, detail.extras(settings, settings.fanout, 1))
        {
            let result =
                self.results.get(&job).unwrap_or(Err("computing…")).map(|real| &real.measured);
            let subject = result.map_or(Subject::Real(job.name()), |real| real.subject.clone());
            rows.push(ComparisonRow { subject, result });
        }
        Comparison { settings, rows, readiness }
    }
}
