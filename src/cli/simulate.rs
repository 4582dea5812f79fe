//! `sftui simulate`

use std::path::PathBuf;

use serde::Serialize;
use serde_json::{Value, json};

use super::graph_output::{GraphOutput, check_plot_folder};
use super::{Flags, json, off_target, output, turnover};
use crate::base::Result;
use crate::base::text::{count, mean, percent, plural};
use crate::experiment::simulation::remarks;
use crate::experiment::{
    Cost, During, Measured, RankedTtl, Recovery, Runs, Settings, Simulated, Timings,
};
use crate::graph::fingerprint;
use crate::growth::Model;
use crate::io::figures;
use crate::measure::{Copies, Mean, Search, Searches};
use crate::protocol::Conditions;

#[derive(clap::Args)]
#[command(after_help = "Example: sftui simulate --model sda -m 20 -n 2000 --loss 0.01 --runs 5")]
pub struct Args {
    /// One of sra, sda, ba, hapa, gaian, sda-tight, kernel and random [default: sra, unless --models names just one]
    #[arg(long)]
    model: Option<Model>,
    /// Write a figure into this folder that compares the overlay with the ideal one
    #[arg(long, value_name = "DIR")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    file: GraphOutput,
}

#[derive(Serialize)]
struct Report<'a> {
    model: Model,
    protocol: Conditions,
    /// The time-out that was used, whether it was given or not.
    timeout_ms: f64,
    /// Of the first run, which is also the graph that is written.
    nodes: u32,
    edges: u64,
    fingerprint: String,
    #[serde(flatten)]
    by_messages: OverlayReport<'a>,
    join_ms: Option<Timings>,
    /// Sums over the runs.
    retries: u64,
    failed_joins: u64,
    /// Null unless peers count, as in SDA.
    right_count_share: Option<f64>,
    ideal: OverlayReport<'a>,
    /// Null unless peers crash.
    turnover: Option<turnover::Json<'a>>,
}

#[derive(Serialize)]
struct OverlayReport<'a> {
    #[serde(flatten)]
    degrees: json::Degrees<'a>,
    #[serde(flatten)]
    distance: json::Distance,
    search: Option<&'a Searches>,
    /// For one join.
    messages: Value,
}

impl<'a> OverlayReport<'a> {
    fn new(settings: &Settings, result: &'a Measured) -> Self {
        let Cost { announce, replies, walk, .. } = result.final_cost();
        Self {
            degrees: json::Degrees::new(&result.histogram, &result.fit),
            distance: json::Distance::new(settings, &result.histories),
            search: result.search.as_ref(),
            messages: json!({ "announce": announce.value, "replies": replies.value, "walk": walk.value }),
        }
    }
}

pub fn run(args: &Args, flags: &Flags) -> Result<()> {
    let settings = Settings { graph: None, copies: Copies::ONE, ..flags.settings()? };
    settings.params.require_no_mix("give --mix none")?;
    let model = flags.model_or_default(args.model, &settings);
    let simulation = settings.simulation(model);
    let settings = Settings { runs: Runs::Count(simulation.study.runs), ..settings };
    simulation.admit()?;
    turnover::warn_if_unused(flags, &settings);
    args.file.check(flags.json)?;
    check_plot_folder(args.plot.as_deref())?;
    let (result, overlay) = output::watch(|progress| simulation.run(progress))?;
    let mut conditions = simulation.conditions.to_string();
    if let Some(turnover) = simulation.turnover {
        conditions = format!("{conditions}; {turnover}");
    }
    let about = format!("{} by messages, {settings}; {conditions}", model.title());
    if let Some(folder) = &args.plot {
        output::save_plots(&figures::simulation(&settings, &conditions, &[&result]), folder, None)?;
    }
    args.file.write(&about, overlay.nodes, overlay.edges.iter().copied())?;
    if result.failed_joins > 0 {
        output::warn(format!(
            "{} of the joiners gave up, so there are fewer peers than in the ideal overlay",
            count(result.failed_joins)
        ));
    }
    if args.file.fills_stdout(flags.json) {
        return Ok(());
    }
    if !flags.json {
        let mut paragraphs = vec![
            about,
            table(&result, &settings),
            distances(model, &result, &settings),
            course(model, &result, &settings),
        ];
        if let Some(recovery) = &result.recovery {
            paragraphs.extend(turnover::paragraphs(recovery));
        }
        paragraphs.push(textwrap::fill(&conclusion(model, &result, &settings), 80));
        return output::print(&paragraphs);
    }
    let report = Report {
        model,
        protocol: simulation.conditions,
        timeout_ms: simulation.conditions.timeout_ms(&settings.params),
        nodes: overlay.nodes,
        edges: overlay.edges.len() as u64,
        fingerprint: fingerprint(overlay.edges.iter().copied()).to_string(),
        by_messages: OverlayReport::new(&settings, &result.by_messages),
        join_ms: result.join_ms,
        retries: result.retries,
        failed_joins: result.failed_joins,
        right_count_share: result.right_count_share,
        ideal: OverlayReport::new(&settings, &result.ideal),
        turnover: result
            .recovery
            .as_ref()
            .map(|recovery| turnover::Json::new(settings.turnover(), recovery)),
    };
    json::print(&settings, report)
}

fn conclusion(model: Model, result: &Simulated, settings: &Settings) -> String {
    const ONE_RUN: &str = "These numbers describe these two overlays only. To compare the protocol \
                           with the ideal in general, add --runs auto.";
    if let Some(recovery) = &result.recovery {
        let during = remarks::while_crashing(result, recovery);
        return format!("{during} {}", remarks::after_repairs(result, recovery));
    }
    let ttl_of = |search| settings.ranked_ttl(search, &result.both()).ttl;
    let finding = remarks::finding(result, ttl_of).unwrap_or_else(|| ONE_RUN.into());
    format!("{} {finding}", remarks::mechanism(model))
}

/// The ideal beside the overlay that messages have built.
fn table(result: &Simulated, settings: &Settings) -> String {
    let ttls = Search::ALL.map(|search| settings.ranked_ttl(search, &result.both()));
    let mut names = vec!["peers".to_owned(), "fitted γ".into(), "over degrees".into()];
    for (search, ranked) in Search::ALL.into_iter().zip(ttls) {
        names.push(format!("reached by {} at TTL {}", search.label(), ranked.ttl));
    }
    let [mut ideal, mut found] = result.both().map(|measured| {
        let hits = Search::ALL.map(|search| measured.hits(search, ttls[search as usize].ttl));
        column(measured, &hits)
    });
    let mut fits: Vec<_> = result.both().into_iter().flat_map(|measured| &measured.fit).collect();
    let mut notes = Vec::new();
    if ttls.into_iter().any(RankedTtl::is_lowered) {
        notes.push(format!("The TTL was lowered, {}.", RankedTtl::reason(false)));
    }
    let (header, columns) = if let Some(Recovery { during, connected, .. }) = &result.recovery {
        let During { degrees, hits, .. } = during;
        let mut crashing = column(degrees, &[hits[ttls[Search::Fl as usize].ttl as usize]]);
        crashing.resize(names.len(), "n/a".into());
        names.push("connected".into());
        ideal.push(percent(1.0));
        crashing.push(percent(during.connected.value));
        found.push(percent(connected.value));
        fits.extend(&degrees.fit);
        (vec!["", "ideal", "while crashing", "after repairs"], vec![names, ideal, crashing, found])
    } else {
        names.extend(Cost::PARTS.map(|part| format!("messages per join: {part}")));
        ideal.extend(result.ideal.final_cost().parts().map(|part| part.to_string()));
        found.extend(result.by_messages.final_cost().parts().map(|part| part.to_string()));
        notes.push(output::JOIN_KEY.into());
        (vec!["", "ideal", "by messages"], vec![names, ideal, found])
    };
    let row = |index: usize| columns.iter().map(|column| column[index].clone()).collect();
    let table = output::with_caveats(output::table(&header, (0..columns[0].len()).map(row)), fits);
    format!("{table}\n{}", output::note(&notes.join(" "))).trim_end().into()
}

/// How far the ideal overlay and the one that messages have built are off target.
fn distances(model: Model, result: &Simulated, settings: &Settings) -> String {
    let built = if result.recovery.is_some() { "after repairs" } else { "by messages" };
    let columns = [
        off_target::Column { heading: "ideal".into(), runs: &result.ideal.histories },
        off_target::Column { heading: built.into(), runs: &result.by_messages.histories },
    ];
    off_target::paragraph(&settings.params, &columns, &[model])
}

/// An overlay's size and fit, and then these `hits`.
fn column(measured: &Measured, hits: &[Mean]) -> Vec<String> {
    let mut cells = vec![count(measured.nodes)];
    cells.extend(output::fit_cells(measured.fit.as_ref().ok()));
    cells.extend(hits.iter().map(Mean::to_string));
    cells
}

fn course(model: Model, result: &Simulated, settings: &Settings) -> String {
    let seconds = |ms: f64| mean(ms / 1000.0);
    let time = result.join_ms.map_or(
        "unknown, as no join ended in that part".into(),
        |Timings { median, p95 }| {
            format!("median {} s, 95th percentile {} s", seconds(median), seconds(p95))
        },
    );
    let mut lines = vec![
        "The cost and the time of a join are measured over the last tenth of the growth.".into(),
        format!("Time to join: {time}"),
        format!(
            "In {}, a request had to be repeated {}, and {} gave up.",
            plural(settings.run_count(), "run"),
            plural(result.retries, "time"),
            plural(result.failed_joins, "joiner")
        ),
    ];
    if let Some(share) = result.right_count_share {
        lines.push(format!("Peers that have counted the joins correctly: {:.1}%", 100.0 * share));
    }
    if model.protocol().floods() && settings.protocol.conditions.timeout.is_none() {
        let timeout = settings.protocol.conditions.timeout_ms(&settings.params);
        lines.push(format!("At this n, a joiner waits up to {} ms for replies.", mean(timeout)));
    }
    if settings.protocol.conditions.loss > 0.0 {
        lines.push(
            "The simulation loses no message between a joiner and the first peer that it\ncontacts, so its results under heavy loss are optimistic.".into(),
        );
    }
    lines.join("\n")
}
