//! Carries jobs out, keeping what the next job can build on.

use std::{path::Path, time::Instant};

use super::{Export, Job, Outcome};
use crate::base::{Error, Progress, Result, VERSION, text, text::shown_path};
use crate::experiment::analysis::{self, FitRange};
use crate::experiment::churn::{Plan, Run};
use crate::experiment::{Study, stepping::Stepper};
use crate::growth::{Model, degree_list};
use crate::io::graphs::{self, Imported};
use crate::io::{figures, files};
use crate::theory::{Distribution, Params};

#[derive(Default)]
pub struct Bench {
    steppers: Vec<Stepper>,
    /// The churn runs with and without repair.
    runs: [Option<Run>; 2],
    /// The real overlay, and which opening it came from.
    imported: Option<(u32, Imported)>,
}

impl Bench {
    pub fn run(&mut self, job: &Job, progress: &Progress) -> Result<Outcome> {
        Ok(match job {
            Job::Tables(target) => {
                // New parameters have made the networks kept for stepping useless.
                self.steppers.clear();
                self.runs = Default::default();
                Outcome::Tables(Distribution::new(target))
            }
            Job::List(target, joins) => {
                Outcome::List(degree_list(target, joins.clone(), progress)?)
            }
            Job::Frames(models, params, joins) => self.frames(models, params, *joins, progress)?,
            Job::Churn(plan, events) => self.churn(plan, *events, progress)?,
            Job::Measure(study) => measure(study, progress)?,
            Job::Real { path, opened, plan, seed } => {
                let real = match self.imported.take().filter(|real| real.0 == *opened) {
                    Some(real) => real,
                    None => (*opened, import(path, progress)?),
                };
                let Imported { name, graph, .. } = &self.imported.insert(real).1;
                Outcome::Measured(
                    analysis::measure(name, graph, FitRange::default(), plan, *seed, progress)?
                        .into(),
                )
            }
            Job::Export(what, path) => Outcome::Exported(export(what, path, progress)?),
        })
    }

    fn frames(
        &mut self,
        models: &[Model],
        params: &Params,
        joins: u32,
        progress: &Progress,
    ) -> Result<Outcome> {
        let mut old = std::mem::take(&mut self.steppers);
        old.retain(|stepper| models.iter().any(|&model| stepper.is_for(model, params)));
        let part =
            progress.part(f64::from(params.nodes) / f64::from(joins + 1) / models.len() as f64);
        let frames = models.iter().map(|&model| {
            let kept = old.iter().position(|stepper| stepper.is_for(model, params));
            let mut stepper =
                kept.map_or_else(|| Stepper::new(model, *params), |index| old.swap_remove(index));
            let frame = stepper.frame(joins, &part).map_err(|error| error.to_string());
            self.steppers.push(stepper);
            for link in frame.iter().flat_map(|frame| &frame.join).flat_map(|join| &join.links) {
                if link.asked != link.degree {
                    log::info!(
                        "{model}, join {joins}: fell back from degree {} to {}",
                        link.asked,
                        link.degree
                    );
                }
            }
            frame
        });
        let frames = frames.collect();
        progress.check().map(|()| Outcome::Frames(frames))
    }

    fn churn(&mut self, plan: &Plan, events: u32, progress: &Progress) -> Result<Outcome> {
        let half = progress.part(0.5);
        let advance = |slot: &mut Option<Run>, repair: bool| {
            let plan = Plan { repair, ..*plan };
            let kept = slot.take().filter(|run| run.can_reach(&plan, events));
            let mut run = kept.map_or_else(|| Run::start(plan, &half), Ok)?;
            run.advance(events, &half).inspect(|_| *slot = Some(run))
        };
        let [with, without] = &mut self.runs;
        Ok(Outcome::Churn([advance(with, true)?, advance(without, false)?].into()))
    }
}

fn measure(study: &Study, progress: &Progress) -> Result<Outcome> {
    let started = Instant::now();
    let measured = study.run(progress)?;
    let fallbacks = match measured.fallbacks {
        0.0 => String::new(),
        share => format!("; {:.1}% of links fell back", 100.0 * share),
    };
    let Params { k, m, nodes, .. } = study.params;
    let gamma = if study.model.uses_gamma() {
        format!(" γ {:.2}", study.params.gamma)
    } else {
        String::new()
    };
    log::info!(
        "{} k {k} m {m}{gamma} n {}: {:.0?}{fallbacks}",
        study.model,
        text::count(nodes),
        started.elapsed()
    );
    Ok(Outcome::Measured(measured.into()))
}

fn import(path: &Path, progress: &Progress) -> Result<Imported> {
    if path == Path::new("-") {
        return Err(Error::invalid(
            "the application reads keys from standard input; give the graph as a file",
        ));
    }
    let real = graphs::read(path, progress)?;
    let (nodes, edges) = (text::count(real.graph.nodes()), text::count(real.graph.edge_count()));
    log::info!("read {}: {nodes} nodes, {edges} edges; {}", shown_path(path), real.dropped);
    Ok(real)
}

/// Writes the files, and says what was written.
fn export(what: &Export, path: &Path, progress: &Progress) -> Result<String> {
    let write = |format, header: String, nodes, edges: &mut dyn Iterator<Item = (u32, u32)>| {
        files::write(path, |out| {
            let edges = edges.take_while(|_| progress.check().is_ok());
            graphs::write(out, format, &format!("sftui {VERSION}: {header}"), nodes, edges)?;
            progress.check().map_err(std::io::Error::other)
        })
    };
    match *what {
        Export::Figures(ref sheets) => {
            let written = figures::save(sheets, path)?;
            let names: Vec<_> =
                written.iter().filter_map(|file| file.file_name()?.to_str()).collect();
            return Ok(format!("wrote {} in {}", names.join(", "), shown_path(path)));
        }
        Export::Graph(model, params, format) => {
            let mut growth = model.start(&params)?;
            growth.grow_to(params.nodes, progress)?;
            write(
                format,
                format!("{model}, {params}"),
                params.nodes,
                &mut growth.finish().edges(),
            )?;
        }
        Export::Churned(plan, events, format) => {
            let mut run = Run::start(plan, progress)?;
            let now = *run.advance(events, progress)?.now();
            let header = format!(
                "{}, {}, after {} leaves and {} joins",
                plan.model, plan.params, now.leaves, now.joins
            );
            write(format, header, now.nodes, &mut run.graph(progress)?.edges())?;
        }
    }
    Ok(format!("wrote {}", shown_path(path)))
}
