//! Opening a real overlay, and matching the parameters to it.

use std::fmt::Write;
use std::path::Path;

use super::Context;
use crate::base::text::{count, shown_path};
use crate::base::{Error, Progress, Result};
use crate::experiment::analysis::{self, FitRange};
use crate::experiment::{Extras, GraphFile, Measured, Settings};
use crate::io::graphs::{self, Imported, Reading};
use crate::measure::SearchPlan;
use crate::tui::work::{Job, Lane, Scratch};

/// Reads a real overlay and measures it.
#[derive(PartialEq)]
pub struct Import {
    file: GraphFile,
    /// Counts openings, so that opening a file again reads it again.
    opening: u32,
    plan: SearchPlan,
    seed: u64,
    extras: Extras,
}

pub struct Real {
    pub measured: Measured,
    pub reading: Reading,
}

#[derive(Default)]
pub(super) struct Opening {
    count: u32,
    /// It is there until the new file has been read.
    fallback: Option<Fallback>,
    /// The file that could not be read, for another try with other choices.
    failed: Option<GraphFile>,
}

/// The graph setting to go back to if a new file cannot be read.
struct Fallback {
    graph: Option<GraphFile>,
}

/// The graph that was read last, which stays for the next measurement of it.
struct LastRead {
    opening: u32,
    imported: Imported,
}

impl Job for Import {
    type Output = Real;
    const LANE: Lane = Lane::Imports;
    const KEPT: usize = 20;

    fn name(&self) -> String {
        shown_path(self.file.path.file_name().unwrap_or_default().as_ref())
    }

    fn run(&self, scratch: &mut Scratch, progress: &Progress) -> Result<Real> {
        let kept = scratch.get::<Option<LastRead>>();
        let last = match kept.take().filter(|last| last.opening == self.opening) {
            Some(last) => last,
            None => LastRead { opening: self.opening, imported: read(&self.file, progress)? },
        };
        let Imported { name, graph, reading, .. } = &kept.insert(last).imported;
        let Self { plan, extras, seed, .. } = self;
        let measured =
            analysis::measure(name, graph, FitRange::default(), plan, extras, *seed, progress)?;
        Ok(Real { measured, reading: reading.clone() })
    }
}

fn read(GraphFile { path, layout }: &GraphFile, progress: &Progress) -> Result<Imported> {
    if path == Path::new("-") {
        return Err(Error::invalid(
            "the application reads keys from standard input; give the graph as a file",
        ));
    }
    let real = graphs::read(path, layout, progress)?;
    let nodes = count(real.graph.nodes());
    let edges = count(real.graph.edge_count());
    log::info!("{}: {nodes} nodes, {edges} edges; {}", shown_path(path), real.dropped);
    log::info!("{}", real.reading);
    for doubt in &real.reading.warnings {
        log::warn!("{doubt}");
    }
    Ok(real)
}

impl Context {
    /// Reads a graph file afresh, or closes the present one.
    pub fn open_graph(&mut self, file: Option<GraphFile>) {
        let before = std::mem::replace(&mut self.settings.graph, file);
        // A file that has not been read yet is nothing to go back to.
        let fallback = self.opening.fallback.take().unwrap_or(Fallback { graph: before });
        self.opening.fallback = self.settings.graph.is_some().then_some(fallback);
        self.opening.count += 1;
    }

    pub fn import_job(&self) -> Option<Import> {
        self.import_for(&self.settings, Extras::default())
    }

    /// The open graph, searched as `settings` say.
    pub(super) fn import_for(&self, settings: &Settings, extras: Extras) -> Option<Import> {
        Some(Import {
            file: self.settings.graph.clone()?,
            opening: self.opening.count,
            plan: settings.real_search(),
            seed: settings.params.seed,
            extras,
        })
    }

    /// Ends the opening that `job` belongs to, and says whether one was under way. After a failure
    /// the earlier graph comes back.
    pub fn end_opening(&mut self, job: &Import, succeeded: bool) -> bool {
        if self.import_job().as_ref() != Some(job) {
            return false;
        }
        let Some(fallback) = self.opening.fallback.take() else { return false };
        if !succeeded {
            self.opening.failed = std::mem::replace(&mut self.settings.graph, fallback.graph);
            self.opening.count += 1;
        }
        true
    }

    /// The file whose opening has just failed. It is given once.
    pub fn take_failed_import(&mut self) -> Option<GraphFile> {
        self.opening.failed.take()
    }

    /// The open overlay, once it has been read.
    pub fn real(&self) -> Option<&Real> {
        self.results.output(&self.import_job()?)
    }

    pub fn match_real(&mut self) -> Result<()> {
        let real = self.real().map(|real| &real.measured).ok_or_else(|| {
            Error::invalid("there is no real overlay to match yet; i imports one")
        })?;
        let params = analysis::matching(real, &self.settings.params);
        let highest = real.histogram.highest();
        let had_a_mix = !self.settings.params.mix.is_none();
        let old_fanout = self.settings.fanout;
        // NF must forward equally on both for the comparison to be fair.
        self.adopt(Settings { params, fanout: params.k, ..self.settings.clone() })?;
        let mut news = format!(
            "matched k = {}, m = {} and n = {} to it; its highest degree is {highest}",
            params.k,
            params.m,
            count(params.nodes)
        );
        if old_fanout != params.k {
            let _ = write!(
                news,
                ". Its NF fan-out is now {} instead of {old_fanout}, which changes its NF and RW hits",
                params.k
            );
        }
        if had_a_mix {
            news.push_str(". The mix is cleared");
        }
        self.announce(news);
        Ok(())
    }
}
