//! `sftui paper`

use std::path::PathBuf;

use serde_json::json;

use super::{Flags, graph_output::check_plot_folder, json, output};
use crate::base::{Result, text::count, text::plural};
use crate::experiment::paper::{self, Claim, Evidence, Judgement};
use crate::experiment::{Runs, Setting};
use crate::io::figures;

const USUAL_RUNS: u32 = 10;

#[derive(clap::Args)]
#[command(
    after_help = "The other parameters are those of the paper.\n\nExample: sftui paper --plot figures"
)]
pub struct Args {
    /// Write the figures into this folder, as SVG and CSV
    #[arg(long, value_name = "DIR")]
    plot: Option<PathBuf>,
    /// Print a Markdown table
    #[arg(long)]
    markdown: bool,
}

pub fn run(args: &Args, flags: &Flags) -> Result<()> {
    let settings = flags.settings()?;
    let seed = settings.params.seed;
    let runs = match settings.runs {
        Runs::Count(count) if flags.given.has(Setting::Runs) => count,
        _ => USUAL_RUNS,
    };
    check_plot_folder(args.plot.as_deref())?;
    let evidence = output::watch(|progress| Evidence::gather(seed, runs, progress))?;
    if let Some(folder) = &args.plot {
        output::save_plots(&figures::paper(&evidence), folder)?;
    }
    let claims = paper::claims(&evidence);
    if flags.json {
        let parameters = json!({ "k": 2, "seed": seed, "runs": runs });
        let report = json!({ "seed": seed, "parameters": parameters, "claims": claims });
        return json::print_versioned(report);
    }
    let header = if args.markdown {
        "| Where | Claim | Paper | Ours | Test | Verdict |\n|---|---|---|---|---|---|\n"
    } else {
        ""
    };
    let [held, partly, failed] = [Judgement::Holds, Judgement::HoldsInPart, Judgement::DoesNotHold]
        .map(|verdict| claims.iter().filter(|claim| claim.verdict == verdict).count());
    let lines: Vec<_> = claims.iter().map(|claim| claim_text(claim, args.markdown)).collect();
    let method = format!(
        "k = 2, seed {seed}, {}. Degrees are fitted among {} peers, searches and joins are \
         measured among {}, and the protocol among {}. Flooding is measured at TTL 4, and normalised \
         flooding (NF) and random walk (RW) at TTL 8.",
        plural(runs, "run"),
        count(paper::FIT_PEERS),
        count(paper::SEARCH_PEERS),
        count(paper::PROTOCOL_PEERS)
    );
    output::print(&[
        textwrap::fill(&method, 80),
        header.to_owned() + &lines.join("\n"),
        format!(
            "Of {} claims, {held} hold, {partly} hold in part and {failed} do not hold.",
            claims.len()
        ),
        format!(
            "A verdict with * depends on the seed.{}",
            if runs < USUAL_RUNS { " With so few runs, others do too." } else { "" }
        ),
    ])
}

fn claim_text(claim: &Claim, is_markdown: bool) -> String {
    let Claim { source, claim, paper, ours, tolerance, verdict, depends_on_seed } = claim;
    let mark = if *depends_on_seed { "*" } else { "" };
    let verdict = format!("{}{mark}", <&str>::from(*verdict));
    if is_markdown {
        format!("| {source} | {claim} | {paper} | {ours} | {tolerance} | {verdict} |")
    } else {
        format!(
            "{verdict:<14} {source}: {claim}\n{:15}paper: {paper} · ours: {ours} · test: {tolerance}",
            ""
        )
    }
}
