//! `sftui grow`

use serde::Serialize;

use super::{Flags, graph_output::GraphOutput, json, off_target, output};
use crate::base::{Result, text::count, text::plural};
use crate::growth::Model;

#[derive(clap::Args)]
#[command(after_help = "Example: sftui grow --model sda -n 1M -o overlay.graphml")]
pub struct Args {
    /// One of sra, sda, ba, hapa, gaian, sda-tight, kernel and random [default: sra, unless --models names just one]
    #[arg(long)]
    model: Option<Model>,
    #[command(flatten)]
    file: GraphOutput,
}

#[derive(Serialize)]
struct Report<'a> {
    model: Model,
    nodes: u32,
    edges: u64,
    /// The links that went to another degree than the one asked for.
    fallbacks: u64,
    /// In digits, as it may pass 2⁵³.
    fingerprint: String,
    #[serde(flatten)]
    degrees: json::Degrees<'a>,
    #[serde(flatten)]
    distance: json::Distance,
}

pub fn run(Args { model, file }: &Args, flags: &Flags) -> Result<()> {
    let settings = flags.single_run()?;
    let params = settings.params;
    let model = flags.model_or_default(*model, &settings);
    file.check(flags.json)?;
    let mut growth = model.start(&params)?;
    output::watch(|progress| growth.grow_to(params.nodes, progress))?;
    let fallbacks = growth.tally().fallbacks;
    let runs = [growth.history().into()];
    let overlay = growth.finish();
    let about = format!("{}, {params}", model.title());
    file.write(&about, params.nodes, overlay.edges())?;
    if file.fills_stdout(flags.json) {
        return Ok(());
    }
    let fit = overlay.fit().map(|fit| fit.aimed_at(model.target_gamma(&params)));
    let fingerprint = overlay.fingerprint().to_string();
    let edges = overlay.targets.len() as u64;
    if flags.json {
        let degrees = json::Degrees::new(overlay.histogram(), &fit);
        let distance = json::Distance::new(&settings, &runs);
        return json::print(
            &settings,
            Report { model, nodes: params.nodes, edges, fallbacks, fingerprint, degrees, distance },
        );
    }
    let size = format!(
        "{about}\n{}, of which {} went to another degree than the joiner wanted\nFingerprint (a checksum of the links): {fingerprint}",
        plural(edges, "link"),
        count(fallbacks)
    );
    let column = off_target::Column { heading: model.title(), runs: &runs };
    let distances = off_target::paragraph(&params, &[column], &[model]);
    output::print(&[size, distances, output::degrees_text(overlay.histogram(), &fit)])
}
