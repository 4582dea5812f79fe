//! `sftui churn`

use std::path::PathBuf;

use serde::Serialize;

use super::graph_output::{GraphOutput, check_plot_folder};
use super::{Flags, json, output};
use crate::base::{Progress, Result, text::count, text::decimal, text::mean};
use crate::experiment::churn::{Plan, Run, State};
use crate::graph::fingerprint;
use crate::growth::{Model, churn::Costs, churn::Victims};
use crate::io::figures;
use crate::measure::Checkpoint;

#[derive(clap::Args)]
#[command(
    after_help = "Example: sftui churn -n 50k -m 20 --leaves 10k --victims hubs --plot figures"
)]
pub struct Args {
    /// Leave lost links unreplaced
    #[arg(long)]
    no_repair: bool,
    /// Whose rule steers joins and repairs [default: sra]
    #[arg(long, value_name = "sra|sda-tight|kernel|random")]
    model: Option<Model>,
    /// Write a figure of the runs with and without repair into this folder
    #[arg(long, value_name = "DIR")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    file: GraphOutput,
}

#[derive(Serialize)]
struct Report<'a> {
    model: Model,
    leaves: u32,
    joins: u32,
    victims: Victims,
    repair: bool,
    /// The TTL of the series' hit rates.
    hit_rate_ttl: u32,
    nodes: u32,
    edges: u64,
    largest_component: u32,
    fingerprint: String,
    #[serde(flatten)]
    degrees: json::Degrees<'a>,
    repairs: Costs,
    series: &'a [Checkpoint],
}

pub fn run(args: &Args, flags: &Flags) -> Result<()> {
    let mut settings = flags.single_run()?;
    let churn = &mut settings.churn;
    churn.model = flags.single_model(args.model).unwrap_or(churn.model);
    churn.repair &= !args.no_repair;
    let plan = Plan::new(&settings)?;
    settings.ttl = plan.ttl;
    args.file.check(flags.json)?;
    check_plot_folder(args.plot.as_deref())?;
    let finish = |plan: Plan| {
        output::watch(|progress: &Progress| {
            let mut run = Run::start(plan, progress)?;
            Result::Ok((run.advance(plan.events(), progress)?, run.graph(progress)?))
        })
    };
    let (state, graph) = finish(plan)?;
    if let Some(folder) = &args.plot {
        let (other, _) = finish(Plan { repair: !plan.repair, ..plan })?;
        output::save_plots(
            &[figures::churn(&plan, figures::charts::churn(&[&state, &other]))],
            folder,
        )?;
    }
    let Plan { model, params, leaves, joins, victims, repair, ttl } = plan;
    let about = format!(
        "{model}, {params}; {leaves} leaves ({}), {joins} joins, {}repair",
        victims,
        if repair { "" } else { "no " }
    );
    args.file.write(&about, graph.nodes(), graph.edges())?;
    if args.file.fills_stdout(flags.json) {
        return Ok(());
    }

    let now = state.now();
    let costs = state.costs;
    let fit = state.histogram.fit_below_cutoff(&params);
    if flags.json {
        let report = Report {
            model,
            leaves,
            joins,
            victims,
            repair,
            hit_rate_ttl: ttl,
            nodes: now.nodes,
            edges: now.edges,
            largest_component: now.largest_component,
            fingerprint: fingerprint(graph.edges()).to_string(),
            degrees: json::Degrees::new(&state.histogram, &fit),
            repairs: costs,
            series: &state.history,
        };
        return json::print(&settings, report);
    }
    output::print(&[
        about,
        history_table(&state),
        repairs_text(&plan, &costs),
        output::degrees_text(&state.histogram, &fit),
    ])
}

/// Every fourth checkpoint, and the last.
fn history_table(state: &State) -> String {
    let shown = state
        .history
        .iter()
        .enumerate()
        .filter(|&(index, checkpoint)| index % 4 == 0 || checkpoint == state.now());
    let rows = shown.map(|(_, checkpoint)| {
        vec![
            count(checkpoint.events),
            count(checkpoint.nodes),
            count(checkpoint.edges),
            checkpoint.gamma.map_or("no fit".into(), |gamma| decimal(gamma, 4)),
            count(checkpoint.largest_component),
            format!("{:.2}%", 100.0 * checkpoint.hit_rate),
        ]
    });
    let header = [
        "events",
        "peers",
        "edges",
        "fitted γ",
        "largest component",
        &format!("FL hit rate, TTL {}", state.plan.ttl),
    ];
    output::table(&header, rows)
}

fn repairs_text(plan: &Plan, costs: &Costs) -> String {
    let direct = count(costs.direct_messages);
    let per_leave = mean(costs.messages() as f64 / f64::from(plan.leaves.max(1)));
    if plan.model.protocol().redials() {
        return format!(
            "Repairs: {} redials, {} without a partner\n\
             Messages: {direct} direct, {} expected in walks; {per_leave} for each leave",
            count(costs.links),
            count(costs.failed),
            count(costs.walk_messages)
        );
    }
    format!(
        "Repairs: {} new links, {} taken over, {} fallbacks, {} without a partner\n\
         Messages: {direct} direct, {} in {} floods; {per_leave} for each leave",
        costs.links,
        costs.take_overs,
        costs.fallbacks,
        costs.failed,
        count(costs.announce_messages),
        count(costs.announces)
    )
}
