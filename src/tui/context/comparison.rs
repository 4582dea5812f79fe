//! The models' measurements, which several tabs show.

use std::time::Instant;

use super::{Context, Offer};
use crate::base::{Progress, Result, text};
use crate::experiment::{Measured, Study, Subject};
use crate::growth::Model;
use crate::io::figures;
use crate::theory::Params;
use crate::tui::work::{AnyJob, Job, Lane, Scratch};

/// Grows and measures one model.
#[derive(PartialEq)]
pub struct Measure(pub Study);

impl Job for Measure {
    type Output = Measured;
    const LANE: Lane = Lane::Measurements;
    /// Enough to make going back to a value instant.
    const KEPT: usize = 400;

    fn name(&self) -> String {
        self.0.model.to_string()
    }

    fn run(&self, _: &mut Scratch, progress: &Progress) -> Result<Measured> {
        let (Self(study), started) = (self, Instant::now());
        let measured = study.run(progress)?;
        let fallbacks = match measured.fallbacks {
            0.0 => String::new(),
            share => format!("; {:.1}% of links fell back", 100.0 * share),
        };
        let Params { k, m, gamma, nodes, .. } = study.params;
        let gamma =
            if study.model.uses_gamma() { format!(" γ {gamma:.2}") } else { String::new() };
        log::info!(
            "{} k {k} m {m}{gamma} n {}: {:.0?}{fallbacks}",
            study.model,
            text::count(nodes),
            started.elapsed()
        );
        Ok(measured)
    }
}

/// A model's or the real overlay's line on a tab.
pub struct Row<'a> {
    pub subject: Subject,
    /// Its results, or a few words on why there are none.
    pub result: Result<&'a Measured, String>,
    /// Whether the results are for earlier settings.
    pub stale: bool,
}

impl Context {
    pub fn measure_job(&self, model: Model) -> Result<Measure> {
        model.accepts(&self.feasibility)?;
        Ok(Measure(self.settings.study(model)))
    }

    pub fn measure_jobs(&self) -> Vec<AnyJob> {
        let jobs = self.settings.models.iter().flat_map(|&model| self.measure_job(model));
        jobs.map(Job::erased).collect()
    }

    /// A row for each model, and for the real overlay if `with_real`.
    pub fn rows(&self, with_real: bool) -> Vec<Row<'_>> {
        let row = |&model: &Model| {
            let subject = Subject::Model(model);
            let Ok(job) = self.measure_job(model) else {
                let result = Err("needs feasible parameters; f fixes them".into());
                return Row { subject, result, stale: false };
            };
            let own = self.results.get(&job);
            let earlier = || {
                let mut recent = self.results.recent::<Measure>();
                recent.find(|(job, _)| job.0.model == model && job.0.overhead).map(|entry| entry.1)
            };
            let result = own.unwrap_or_else(|| earlier().ok_or("computing…"));
            Row {
                subject,
                stale: own.is_none() && result.is_ok(),
                result: result.map_err(String::from),
            }
        };
        let real = self.import_job().filter(|_| with_real).map(|job| {
            let shown = self.results.or_latest(&job);
            Row {
                subject: shown.map_or(Subject::Real(job.name()), |shown| shown.1.subject.clone()),
                result: shown.map(|shown| shown.1).map_err(String::from),
                stale: shown.is_ok_and(|shown| *shown.0 != job),
            }
        });
        self.settings.models.iter().map(row).chain(real).collect()
    }

    /// The named sheets of the comparison, and the focused model's overlay.
    pub fn comparison_offers(&self, names: &[&str]) -> Vec<Offer> {
        let results: Vec<_> = self.rows(true).into_iter().flat_map(|row| row.result).collect();
        let mut sheets = figures::compare(&self.settings, &results);
        sheets.retain(|sheet| names.contains(&sheet.name));
        Offer::figures(sheets)
            .into_iter()
            .chain(self.overlay_offers(self.settings.params.nodes))
            .collect()
    }
}
