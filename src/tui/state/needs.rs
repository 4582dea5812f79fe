//! The jobs that the present screen needs, and their results as the views want them.

use super::{App, Tab};
use crate::base::Result;
use crate::experiment::churn::Plan;
use crate::experiment::{Measured, Subject, tuning};
use crate::growth::Model;
use crate::measure::Search;
use crate::tui::work::Job;

/// SDA's list is computed in pages of this many joins, two at a time.
const PAGE: u32 = 256;

/// A model's or the real overlay's line on a tab.
pub struct Row<'a> {
    pub subject: Subject,
    /// Its results, or a few words on why there are none.
    pub result: Result<&'a Measured, String>,
    /// Whether the results are for earlier settings.
    pub stale: bool,
}

impl App {
    /// The jobs still to be done, the most urgent first. `running` jobs of other tabs are left to
    /// finish while their settings stand.
    pub fn needs(&mut self, running: &[Job]) -> Vec<Job> {
        let comparing =
            self.settings.models.iter().filter_map(|&model| self.measure_job(model).ok());
        let mut wanted: Vec<Job> = match self.tab {
            Tab::Feasibility => self.table_jobs().into_iter().flatten().collect(),
            Tab::Growth => self.frames_job().into_iter().collect(),
            Tab::Compare | Tab::Degrees | Tab::Overhead => comparing.clone().collect(),
            Tab::Tuning => {
                self.tuning_jobs().into_iter().map(|job| job.1).chain(self.level_jobs()).collect()
            }
            Tab::Churn => self.churn_job().into_iter().collect(),
        };
        let others: Vec<_> =
            comparing.filter(|job| running.contains(job) && !wanted.contains(job)).collect();
        wanted
            .extend(others.into_iter().chain(self.real_job()).chain(self.exports.iter().cloned()));
        let missing = self.results.missing(wanted);
        self.waiting = !missing.is_empty();
        missing
    }

    /// The jobs for the target's tables and for the visible part of SDA's list.
    pub fn table_jobs(&self) -> Option<[Job; 2]> {
        let joins = self.settings.params.joins();
        let target = self.feasibility.target().ok()?;
        let first = self.list_scroll.offset().min(joins) / PAGE * PAGE;
        Some([Job::Tables(target), Job::List(target, first..joins.min(first + 2 * PAGE))])
    }

    pub fn frames_job(&self) -> Result<Job> {
        self.feasibility.growable()?;
        Ok(Job::Frames(self.settings.models.clone(), self.settings.params, self.joins.at))
    }

    pub fn churn_job(&self) -> Result<Job> {
        Ok(Job::Churn(Plan { repair: true, ..Plan::new(&self.settings)? }, self.events.at))
    }

    pub(super) fn real_job(&self) -> Option<Job> {
        let (plan, seed) = (self.settings.real_search(), self.settings.params.seed);
        Some(Job::Real { path: self.settings.graph.clone()?, opened: self.opened, plan, seed })
    }

    fn measure_job(&self, model: Model) -> Result<Job> {
        model.accepts(&self.feasibility)?;
        Ok(Job::Measure(self.settings.study(model)))
    }

    /// The model whose γ is tuned: the focused one, if it has a γ.
    pub fn tuned_model(&self) -> Model {
        if self.focus.uses_gamma() { self.focus } else { Model::Sra }
    }

    fn tuning_jobs(&self) -> Vec<(f64, Job)> {
        if self.feasibility.growable().is_err() {
            return Vec::new();
        }
        let studies = tuning::studies(&self.settings, self.tuned_model());
        studies.into_iter().map(|study| (study.params.gamma, Job::Measure(study))).collect()
    }

    fn level_jobs(&self) -> impl Iterator<Item = Job> {
        let levels = self.settings.models.iter().filter(|model| !model.uses_gamma());
        levels.filter_map(|&model| self.measure_job(model).ok())
    }

    /// The tuned model's results so far by γ, and the first failure among them.
    pub fn tuning_curve(&self) -> (Vec<(f64, &Measured)>, Option<&str>) {
        let jobs = self.tuning_jobs();
        let curve =
            jobs.iter().filter_map(|(gamma, job)| Some((*gamma, self.results.measured(job)?)));
        (curve.collect(), jobs.iter().find_map(|job| self.results.shown(&job.1).error))
    }

    /// The results so far of the models that ignore γ.
    pub fn tuning_levels(&self) -> Vec<&Measured> {
        self.level_jobs().filter_map(|job| self.results.measured(&job)).collect()
    }

    /// The TTL at which Tuning reads a search.
    pub fn tuning_ttl(&self, search: Search) -> u32 {
        self.tuning_ttls[search as usize].min(self.settings.ttl)
    }

    /// A row for each model, and for the real overlay if `with_real`.
    pub fn rows(&self, with_real: bool) -> Vec<Row<'_>> {
        let row = |subject: Subject, job: Result<Job>| {
            let Ok(job) = job else {
                return Row {
                    subject,
                    result: Err("needs feasible parameters; f fixes them".into()),
                    stale: false,
                };
            };
            let shown = self.results.shown(&job);
            let measured = shown.outcome.and_then(|outcome| outcome.1.measured());
            Row {
                subject: measured.map_or(subject, |measured| measured.subject.clone()),
                result: measured.ok_or_else(|| shown.error.unwrap_or("computing…").into()),
                stale: shown.stale,
            }
        };
        let models = self
            .settings
            .models
            .iter()
            .map(|&model| row(Subject::Model(model), self.measure_job(model)));
        let real = self
            .real_job()
            .filter(|_| with_real)
            .map(|job| row(Subject::Real(job.to_string()), Ok(job)));
        models.chain(real).collect()
    }
}
