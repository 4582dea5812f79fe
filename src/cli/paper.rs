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
        output::save_plots(&figures::paper(&evidence), folder, None)?;
    }
    let claims = paper::claims(&evidence);
    if flags.json {
        let parameters = json!({ "k": 2, "seed": seed, "runs": runs });
        let report = json!({ "seed": seed, "parameters": parameters, "claims": claims });
        return json::print_versioned(report);
    }
    let method = format!(
        "k = 2, seed {seed}, {}. Degrees are fitted among {} peers, searches and joins are \
         measured among {}, and the protocol among {}. Flooding is measured at TTL 4, and normalised \
         flooding (NF) and random walk (RW) at TTL 8.",
        plural(runs, "run"),
        count(paper::FIT_PEERS),
        count(paper::SEARCH_PEERS),
        count(paper::PROTOCOL_PEERS)
    );
    let caveat = format!(
        "A verdict with * depends on the seed.{}",
        if runs < USUAL_RUNS { " With so few runs, others do too." } else { "" }
    );
    let with = |verdict| claims.iter().filter(move |claim| claim.verdict == verdict);
    let tally = format!(
        "Of {} claims, {} hold, {} hold in part and {} do not hold.",
        claims.len(),
        with(Judgement::Holds).count(),
        with(Judgement::HoldsInPart).count(),
        with(Judgement::DoesNotHold).count()
    );
    if args.markdown {
        return output::print(&[textwrap::fill(&method, 80), table(&claims), tally, caveat]);
    }
    let columns = output::width();
    let judged: Vec<_> = claims.iter().map(|claim| in_full(claim, columns)).collect();
    let mut paragraphs = vec![textwrap::fill(&method, columns), judged.join("\n")];
    paragraphs.extend([caveat, tally].map(|text| textwrap::fill(&text, columns)));
    paragraphs.extend(with(Judgement::DoesNotHold).map(|claim| in_full(claim, columns)));
    output::print(&paragraphs)
}

fn verdict(claim: &Claim) -> String {
    format!("{}{}", <&str>::from(claim.verdict), if claim.depends_on_seed { "*" } else { "" })
}

fn table(claims: &[Claim]) -> String {
    let mut rows = vec![
        "| Where | Claim | Paper | Ours | Test | Verdict |\n|---|---|---|---|---|---|".to_owned(),
    ];
    for whole @ Claim { source, claim, paper, ours, tolerance, .. } in claims {
        let verdict = verdict(whole);
        rows.push(format!("| {source} | {claim} | {paper} | {ours} | {tolerance} | {verdict} |"));
    }
    rows.join("\n")
}

/// A claim beside its verdict, and below it what it rests on.
fn in_full(whole: &Claim, width: usize) -> String {
    let Claim { source, claim, paper, ours, tolerance, .. } = whole;
    let verdict = format!("{:<15}", verdict(whole));
    let indent = " ".repeat(verdict.len());
    let below = textwrap::Options::new(width).initial_indent(&indent).subsequent_indent(&indent);
    let grounds = format!("paper: {paper} · ours: {ours} · test: {tolerance}");
    let heading =
        textwrap::fill(&format!("{source}: {claim}"), below.clone().initial_indent(&verdict));
    format!("{heading}\n{}", textwrap::fill(&grounds, below))
}
