//! `sftui churn`

use std::path::PathBuf;

use serde::Serialize;

use super::graph_output::{GraphOutput, check_plot_folder};
use super::{Flags, json, output};
use crate::base::{Progress, Result, text::count, text::mean};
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
    /// Do not replace the links that are lost when a peer leaves
    #[arg(long)]
    no_repair: bool,
    /// The model that makes the joins and the repairs [default: sra]
    #[arg(long, value_name = "sra|sda-tight|kernel|random")]
    model: Option<Model>,
    /// Write a figure into this folder that shows the overlay with and without repair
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
    settings.params.require_no_mix("give --mix none")?;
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
            None,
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
    let fit = plan.fit(&state.histogram);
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
    let order = if victims == Victims::Hubs { "hubs first" } else { "at random" };
    output::print(&[
        format!(
            "{model}, {params}\nPeers that leave: {} ({order}). Peers that join: {}. Repair is {}.",
            count(leaves),
            count(joins),
            if repair { "on" } else { "off" }
        ),
        history_table(&state),
        repairs_text(&plan, &costs),
        output::degrees_text(&state.histogram, &fit),
    ])
}

/// Every fourth checkpoint, and the last.
fn history_table(state: &State) -> String {
    let is_shown =
        |(index, checkpoint): &(usize, &Checkpoint)| index % 4 == 0 || *checkpoint == state.now();
    let shown: Vec<_> =
        state.history.iter().enumerate().filter(is_shown).map(|(_, shown)| shown).collect();
    let rows = shown.iter().map(|checkpoint| {
        let [gamma, range] = output::fit_cells(checkpoint.fit.as_ref());
        vec![
            count(checkpoint.events),
            count(checkpoint.nodes),
            count(checkpoint.edges),
            gamma,
            range,
            count(checkpoint.largest_component),
            format!("{:.2}%", 100.0 * checkpoint.hit_rate),
        ]
    });
    let [gamma, range] = output::FIT_HEADINGS;
    let header = ["events", "peers", "links", gamma, range, "largest component", "hit rate"];
    let fits = shown.iter().flat_map(|checkpoint| &checkpoint.fit);
    let table = output::with_caveats(output::table(&header, rows), fits);
    format!("{table}\n The hit rate is that of flooding at TTL {}.", state.plan.ttl)
}

fn repairs_text(plan: &Plan, costs: &Costs) -> String {
    let direct = count(costs.direct_messages);
    let per_leave = mean(costs.messages() as f64 / f64::from(plan.leaves.max(1)));
    if plan.model.protocol().redials() {
        return format!(
            "Lost links replaced by a redial: {}\n\
             Links for which no partner was found: {}\n\
             Messages between the peers concerned: {direct}\n\
             Messages expected in the walks that look for a partner: {}\n\
             Messages for each peer that leaves: {per_leave}",
            count(costs.links),
            count(costs.failed),
            count(costs.walk_messages)
        );
    }
    format!(
        "Lost links replaced by a new link: {}\n\
         Lost links replaced by taking over another peer's link: {}\n\
         Repairs that settled for another degree than they wanted: {}\n\
         Links for which no partner was found: {}\n\
         Messages between the peers concerned: {direct}\n\
         Messages in the {} floods that looked for a partner: {}\n\
         Messages for each peer that leaves: {per_leave}",
        count(costs.links),
        count(costs.take_overs),
        count(costs.fallbacks),
        count(costs.failed),
        count(costs.announces),
        count(costs.announce_messages)
    )
}
