//! `sftui analyze`

use std::path::PathBuf;

use serde::Serialize;

use super::{Flags, compare::hits_table, flags::ExtraFlags, graph_output::check_plot_folder};
use super::{json, load, output, shape};
use crate::base::text::{count, p_value, plural, signed};
use crate::base::{Error, Result};
use crate::experiment::analysis::{self, FitRange};
use crate::experiment::{Layout, Runs, Settings};
use crate::graph::Histogram;
use crate::io::figures;
use crate::io::graphs::{self, Dropped, Imported, Reading};
use crate::measure::{Fit, NoFit, Plausibility, Search, Searches, Untestable};

#[derive(clap::Args)]
#[command(after_help = "Example: sftui analyze p2p-Gnutella04.txt.gz --ttl 5 --json")]
pub struct Args {
    /// An edge list, SIF, GraphML, GEXF, GML, Pajek, JSON or Matrix Market file, which may be gzipped; - reads stdin
    file: PathBuf,
    /// Read a list of degrees instead of a graph; --columns then names the column of the degrees, and of their counts if there is one
    #[arg(long)]
    degrees: bool,
    /// The lowest degree to fit [default: the one that gives the closest fit]
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..))]
    xmin: Option<u32>,
    /// The highest degree to fit [default: no bound]
    #[arg(long)]
    xmax: Option<u32>,
    /// Test whether the fitted degrees follow a power law
    #[arg(long)]
    test: bool,
    #[command(flatten)]
    extras: ExtraFlags,
    /// Write the figures into this folder, as SVG and CSV
    #[arg(long, value_name = "DIR")]
    plot: Option<PathBuf>,
}

#[derive(Serialize)]
struct Report<'a> {
    /// With `--degrees`, the number of values.
    nodes: u64,
    /// The nodes of degree 0, which the fit leaves out.
    zeros: u64,
    #[serde(flatten)]
    graph: GraphFacts<'a>,
    reading: &'a Reading,
    #[serde(flatten)]
    degrees: json::Degrees<'a>,
    /// Null without `--test`, or if `no_test` says why there is none.
    test: Option<Test>,
    no_test: Option<String>,
}

#[derive(Serialize)]
struct Test {
    #[serde(flatten)]
    verdict: Plausibility,
    sentence: String,
}

/// All null with `--degrees`.
#[derive(Default, Serialize)]
struct GraphFacts<'a> {
    edges: Option<u64>,
    components: Option<usize>,
    largest_component: Option<u32>,
    dropped: Option<&'a Dropped>,
    search: Option<&'a Searches>,
    /// Null without `--shape` too.
    shape: Option<shape::Json>,
    #[serde(flatten)]
    load: load::Json,
}

pub fn run(args: &Args, flags: &Flags) -> Result<()> {
    let preset = Flags { graph: Some(args.file.clone()), ..flags.clone() }.preset()?;
    let settings = Settings { runs: Runs::ONE, ..preset.settings()? };
    if let Some(xmin) = args.xmin
        && let Some(xmax) = args.xmax
        && xmin > xmax
    {
        return Err(Error::invalid(format!("--xmin {xmin} is above --xmax {xmax}; swap them")));
    }
    load::warn_if_unused(flags, &settings, args.extras.load);
    let analysis = Analysis { args, settings, layout: preset.layout, json: flags.json };
    if args.degrees { analysis.of_degrees() } else { analysis.of_graph() }
}

struct Analysis<'a> {
    args: &'a Args,
    settings: Settings,
    layout: Layout,
    json: bool,
}

impl Analysis<'_> {
    fn range(&self) -> FitRange {
        FitRange { xmin: self.args.xmin, xmax: self.args.xmax }
    }

    fn of_degrees(&self) -> Result<()> {
        if self.args.extras.shape {
            output::warn("degrees alone have no shape, so --shape is ignored");
        }
        if self.args.extras.load || self.args.plot.is_some() {
            output::warn("--load and --plot need a graph, so they are ignored with --degrees");
        }
        let (histogram, reading) = graphs::read_degrees(&self.args.file, &self.layout)?;
        output::warn_of(&self.args.file, &reading);
        let text = vec![format!("{}\n{reading}", plural(histogram.total(), "value"))];
        self.print(&histogram, &self.range().fit(&histogram), &reading, GraphFacts::default(), text)
    }

    fn of_graph(&self) -> Result<()> {
        let Self { args, settings, layout, .. } = self;
        check_plot_folder(args.plot.as_deref())?;
        let Imported { name, graph, dropped, reading } =
            output::watch(|progress| graphs::read(&args.file, layout, progress))?;
        output::warn_of(&args.file, &reading);
        let plan = settings.real_search();
        let extras = args.extras.of(settings, &plan, 1);
        let seed = settings.params.seed;
        let (real, parts) = output::watch(|progress| {
            let real =
                analysis::measure(&name, &graph, self.range(), &plan, &extras, seed, progress)?;
            Result::Ok((real, graph.components(progress)?))
        })?;
        if let Some(folder) = &args.plot {
            output::save_plots(&figures::analysis(settings, &real), folder, Some(&args.file))?;
        }
        let facts = GraphFacts {
            edges: Some(graph.edge_count()),
            components: Some(parts.len()),
            largest_component: Some(parts[0]),
            dropped: Some(&dropped),
            search: real.search.as_ref(),
            shape: real.shape.as_ref().map(Into::into),
            load: load::Json::new(&real, settings),
        };
        let sizes = [
            plural(real.nodes, "node"),
            plural(graph.edge_count(), "edge"),
            plural(parts.len() as u64, "component"),
        ];
        let sources = real.search.as_ref().map(Searches::sources).unwrap_or_default();
        let mut text = vec![format!(
            "{} (the largest has {})\n{reading}\n{dropped}\n{sources}",
            sizes.join(", "),
            plural(parts[0], "node")
        )];
        if let Some(table) = shape::table(&[&real]) {
            text.push(table);
        }
        text.extend(Search::ALL.map(|search| hits_table(&[&real], search, settings.ttl)));
        text.extend(load::paragraphs(settings, &[&real]));
        self.print(&real.histogram, &real.fit, &reading, facts, text)
    }

    /// The fit goes after the first of the `paragraphs`.
    fn print(
        &self,
        histogram: &Histogram,
        fit: &Result<Fit, NoFit>,
        reading: &Reading,
        graph: GraphFacts,
        mut paragraphs: Vec<String>,
    ) -> Result<()> {
        let zeros = histogram.count(0, 0);
        let mut verdict = None;
        let mut no_test = None;
        if self.args.test {
            let seed = self.settings.params.seed;
            match output::watch(|progress| self.range().test(histogram, fit, seed, progress))? {
                Ok(found) => verdict = Some(found),
                Err(reason) => no_test = Some(no_verdict_text(&reason)),
            }
        }
        if self.json {
            let test = verdict.map(|verdict| Test { verdict, sentence: verdict.to_string() });
            let degrees = json::Degrees::new(histogram, fit);
            let report =
                Report { nodes: histogram.total(), zeros, graph, reading, degrees, test, no_test };
            return json::print(&self.settings, report);
        }
        let mut fitted = output::degrees_text(histogram, fit);
        if zeros > 0 {
            fitted = format!("{fitted}\nThe fit leaves out {} of degree 0.", plural(zeros, "node"));
        }
        paragraphs.insert(1, fitted);
        if let Some(verdict) = verdict {
            paragraphs.insert(2, verdict_text(verdict));
        } else if let Some(reason) = no_test {
            paragraphs.insert(2, textwrap::fill(&format!("No verdict: {reason}"), 80));
        }
        output::print(&paragraphs)
    }
}

fn no_verdict_text(reason: &Untestable) -> String {
    match reason {
        Untestable::NoFit(_) | Untestable::TooFew { .. } => reason.to_string(),
        Untestable::TooHeavy { .. } => format!("{reason}; give --xmax"),
        Untestable::TooManyRare { above, .. } => format!("{reason}; give --xmax {above} or less"),
    }
}

fn verdict_text(verdict: Plausibility) -> String {
    const CAVEAT: &str = "A positive z favours the power law. The test assumes that the values are independent. \
        The degrees of a grown overlay are not, so for such an overlay the result is only a rough guide. \
        If there is a cutoff, set --xmax below it.";
    let Plausibility { as_bad, resamples, exponential, lognormal, .. } = verdict;
    let ratios = [("exponential", exponential), ("log-normal", lognormal)];
    let ratios = ratios.map(|(name, ratio)| {
        format!(
            "Likelihood ratio against the {name}: z = {}, {}",
            signed(ratio.z, 2),
            p_value(ratio.p)
        )
    });
    let sentence = textwrap::fill(&verdict.to_string(), 80);
    let caveat = textwrap::fill(CAVEAT, 80);
    format!(
        "{sentence}\n{} of {} drawn from the fitted law fit as badly as the data.\n{}\n{caveat}",
        count(as_bad),
        plural(resamples, "sample"),
        ratios.join("\n")
    )
}
