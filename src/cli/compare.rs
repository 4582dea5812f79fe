//! `sftui compare`

use std::path::PathBuf;

use serde::Serialize;

use super::{
    Flags, flags::ExtraFlags, graph_output::check_plot_folder, json, load, off_target, output,
    ranking, shape,
};
use crate::base::{Progress, Result, text::decimal};
use crate::experiment::analysis::{self, FitRange};
use crate::experiment::{Cost, Measured, Setting, Settings, Study, Subject};
use crate::io::{figures, graphs, graphs::Imported, graphs::Reading};
use crate::measure::{Search, SearchPlan, Searches, Yardstick};

#[derive(clap::Args)]
#[command(after_help = "Example: sftui compare -m 10 -g pure --runs 10 --plot figures")]
pub struct Args {
    /// Write the figures into this folder, as SVG and CSV
    #[arg(long, value_name = "DIR")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    extras: ExtraFlags,
}

#[derive(Serialize)]
struct Report<'a> {
    feasible: bool,
    models: Vec<ModelReport<'a>>,
}

#[derive(Serialize)]
struct ModelReport<'a> {
    /// A model's id, or `graph` for the real overlay.
    model: &'static str,
    #[serde(flatten)]
    origin: GrownOrReal<'a>,
    fanout: u32,
    /// Null for the real overlay.
    overhead: Option<Overhead>,
    nodes: u32,
    search: Option<&'a Searches>,
    /// Null without `--shape`.
    shape: Option<shape::Json>,
    #[serde(flatten)]
    load: load::Json,
    #[serde(flatten)]
    degrees: json::Degrees<'a>,
    #[serde(flatten)]
    distance: json::Distance,
}

#[derive(Serialize)]
#[serde(untagged)]
enum GrownOrReal<'a> {
    Grown { fallback_share: f64, overhead_by_size: Vec<Overhead> },
    Real { name: &'a str, reading: Option<&'a Reading> },
}

/// Messages per join, each with the half-width of its interval over runs.
#[derive(Serialize)]
struct Overhead {
    nodes: u32,
    announce: f64,
    announce_ci95: Option<f64>,
    replies: f64,
    replies_ci95: Option<f64>,
    walk: f64,
    walk_ci95: Option<f64>,
    total: f64,
    total_ci95: Option<f64>,
}

impl From<&Cost> for Overhead {
    fn from(&Cost { nodes, announce, replies, walk, total }: &Cost) -> Self {
        Self {
            nodes,
            announce: announce.value,
            announce_ci95: announce.ci95,
            replies: replies.value,
            replies_ci95: replies.ci95,
            walk: walk.value,
            walk_ci95: walk.ci95,
            total: total.value,
            total_ci95: total.ci95,
        }
    }
}

pub fn run(args: &Args, flags: &Flags) -> Result<()> {
    let settings = flags.settings()?;
    settings.params.growable()?;
    let has_enough_peers = |nodes| {
        if args.extras.load {
            settings.transfer().fast_among(nodes)?;
        }
        settings.copies.among(nodes)
    };
    has_enough_peers(settings.params.nodes)?;
    check_plot_folder(args.plot.as_deref())?;
    load::warn_if_unused(flags, &settings, args.extras.load);
    let grown_search = SearchPlan { fanout: settings.params.k, ..settings.real_search() };
    let extras = args.extras.of(&settings, &grown_search, settings.run_count());
    let runnable = settings.models.iter().filter(|model| model.is_feasible(&settings.params));
    let studies: Vec<_> =
        runnable.map(|&model| Study { extras, ..settings.study(model) }).collect();
    if settings.graph.is_none()
        && (flags.given.has(Setting::Fanout)
            || flags.columns.is_some()
            || flags.header
            || flags.no_header
            || flags.adjacency)
    {
        output::warn(
            "--fanout, --columns, --header and --adjacency are for a real overlay, and are ignored without --graph; on a grown one, NF's fan-out is k",
        );
    }
    let mut real = None;
    if let Some(file) = &settings.graph {
        let imported = output::watch(|progress| graphs::read(&file.path, &file.layout, progress))?;
        output::warn_of(&file.path, &imported.reading);
        has_enough_peers(imported.graph.nodes()).map_err(|error| error.in_file(&file.path))?;
        real = Some(imported);
    }
    let outcomes = output::watch(|progress| {
        let mut outcomes = Study::run_all(&studies, progress)?;
        if let Some(real) = &real {
            outcomes.push(measure_real(args, real, &settings, progress));
        }
        Result::Ok(outcomes)
    })?;
    let results: Vec<_> = outcomes.iter().flatten().collect();

    if let Some(folder) = &args.plot {
        output::save_plots(&figures::compare(&settings, &results), folder, settings.graph_path())?;
    }
    if flags.json {
        let models: Vec<_> =
            results.iter().map(|result| to_json(result, &settings, real.as_ref())).collect();
        json::print(&settings, Report { feasible: settings.params.passes(), models })?;
    } else {
        let mut text = to_text(&settings, &results);
        if let Some(real) = real {
            text.insert(1, format!("{}: {}\n{}", real.name, real.reading, real.dropped));
        }
        output::print(&text)?;
    }
    settings.models.iter().try_for_each(|model| model.require_feasible(&settings.params))?;
    outcomes.into_iter().try_for_each(|outcome| outcome.map(drop))
}

fn measure_real(
    args: &Args,
    real: &Imported,
    settings: &Settings,
    progress: &Progress,
) -> Result<Measured> {
    let plan = settings.real_search();
    let extras = args.extras.of(settings, &plan, 1);
    let seed = settings.params.seed;
    analysis::measure(&real.name, &real.graph, FitRange::default(), &plan, &extras, seed, progress)
}

fn to_json<'a>(
    result: &'a Measured,
    settings: &Settings,
    real: Option<&'a Imported>,
) -> ModelReport<'a> {
    let model;
    let origin;
    let fanout;
    match &result.subject {
        Subject::Model(grown) => {
            let overhead_by_size = result.overhead.iter().map(Overhead::from).collect();
            model = grown.id();
            origin = GrownOrReal::Grown { fallback_share: result.fallbacks, overhead_by_size };
            fanout = settings.params.k;
        }
        Subject::Real(name) => {
            model = "graph";
            origin = GrownOrReal::Real { name, reading: real.map(|real| &real.reading) };
            fanout = settings.fanout;
        }
    }
    ModelReport {
        model,
        overhead: matches!(origin, GrownOrReal::Grown { .. })
            .then(|| Overhead::from(&result.final_cost())),
        origin,
        fanout,
        nodes: result.nodes,
        search: result.search.as_ref(),
        shape: result.shape.as_ref().map(Into::into),
        load: load::Json::new(result, settings),
        degrees: json::Degrees::new(&result.histogram, &result.fit),
        distance: json::Distance::new(settings, &result.histories),
    }
}

fn to_text(settings: &Settings, results: &[&Measured]) -> Vec<String> {
    let mut text = vec![settings.to_string(), fits_table(results), distances(settings, results)];
    for search in Search::ALL {
        let table = hits_table(results, search, settings.ttl);
        if results.len() == 1 {
            text.push(table);
        } else {
            text.push(format!("{table}\n{}", ranking::of_search(search, settings, results)));
        }
    }
    text.push(textwrap::fill(&basis(settings, results), 80));
    let costs = results.iter().filter(|result| !result.overhead.is_empty()).map(|result| {
        output::row(result, result.final_cost().parts().map(|part| part.to_string()))
    });
    let costs = output::table(&[&["messages per join"][..], &Cost::PARTS].concat(), costs);
    let mut key = output::JOIN_KEY.to_owned();
    for Measured { subject, .. } in results.iter().filter(|result| result.subject.needs_a_service())
    {
        let name = subject.short_name();
        key = format!("{key} {name} asks a service for addresses, which is not counted.");
    }
    text.push(format!("{costs}\n{}", output::note(&key)));
    if let Some(table) = shape::table(results) {
        text.push(table);
    }
    text.extend(load::paragraphs(settings, results));
    text
}

/// The power law that fits each result best, or why none does.
fn fits_table(results: &[&Measured]) -> String {
    let mut rows = Vec::new();
    let mut notes = vec![output::FIT_KEY.to_owned()];
    for Measured { subject, fit, .. } in results {
        let mut row = vec![subject.to_string()];
        row.extend(output::fit_cells(fit.as_ref().ok()));
        match fit {
            Ok(fit) => row.extend([decimal(fit.chi_square, 5), decimal(fit.ks, 5)]),
            Err(reason) => notes.push(format!("{subject} has {reason}.")),
        }
        rows.push(row);
    }
    let header = [&["model"][..], &output::FIT_HEADINGS, &["χ²", "KS"]].concat();
    let fits = results.iter().flat_map(|result| &result.fit);
    let table = output::with_caveats(output::table(&header, rows), fits);
    format!("{table}\n{}", output::note(&notes.join("\n")))
}

/// How far each result is off target, and their ranking by that.
fn distances(settings: &Settings, results: &[&Measured]) -> String {
    let columns: Vec<_> = results
        .iter()
        .map(|result| off_target::Column {
            heading: result.subject.to_string(),
            runs: &result.histories,
        })
        .collect();
    let table = off_target::paragraph(&settings.params, &columns, &settings.models);
    match Yardstick::of(&settings.params).filter(|_| results.len() > 1) {
        Some(yardstick) => {
            format!("{table}\n{}", ranking::by_distance(&yardstick, settings, results))
        }
        None => table,
    }
}

/// What the rankings rest on, and what they leave out.
fn basis(settings: &Settings, results: &[&Measured]) -> String {
    let overlays = match settings.run_count() {
        1 => "These numbers describe one overlay of each model, and another seed may rank them \
              differently. To compare the models, add --runs auto."
            .to_owned(),
        runs => format!(
            "Each model's number is a mean over {runs} overlays, with its 95% interval. In a ranking, \
             > marks a difference that chance cannot explain, and a comma marks a tie."
        ),
    };
    let ideal = "The overlays are ideal, which means that each joiner sees the whole overlay. \
        `sftui simulate` shows what changes when peers join by messages.";
    let mut sentences = vec![overlays, ideal.into()];
    for real in results.iter().filter(|result| !settings.is_comparable(result)) {
        sentences.push(format!(
            "{} is not ranked, as it differs from the models in its size or in NF's fan-out. \
             Give -n {} and the same value to -k and --fanout.",
            real.subject, real.nodes
        ));
    }
    sentences.join(" ")
}

/// A search's success by TTL, with a column for each result.
pub fn hits_table(results: &[&Measured], search: Search, ttl: u32) -> String {
    let mut header = vec!["TTL".to_owned()];
    header.extend(results.iter().map(|result| result.subject.to_string()));
    let header: Vec<_> = header.iter().map(String::as_str).collect();
    let row = |ttl| {
        let mut cells = vec![format!("{ttl}")];
        cells.extend(results.iter().map(|result| result.success(search, ttl).to_string()));
        cells
    };
    let what = match results.first().and_then(|result| result.searches_for_copies()) {
        Some(searches) => format!("chance in % to find {}", searches.copies.item()),
        None => "peers reached by a query".into(),
    };
    format!("{}: {what}\n{}", search.title(), output::table(&header, (1..=ttl).map(row)))
}
