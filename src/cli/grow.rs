//! `sftui grow`

use serde_json::json;

use super::{Flags, graph_output::GraphOutput, output};
use crate::base::{Result, text::count};
use crate::growth::Model;

#[derive(clap::Args)]
#[command(after_help = "Example: sftui grow --model sda -n 1M -o overlay.graphml")]
pub struct Args {
    /// sra, sda, ba, hapa, gaian or sda-tight [default: the only one in --models, or sra]
    #[arg(long)]
    model: Option<Model>,
    #[command(flatten)]
    file: GraphOutput,
}

pub fn run(Args { model, file }: &Args, flags: &Flags) -> Result<()> {
    let settings = flags.single_run()?;
    let params = settings.params;
    let only = <[Model; 1]>::try_from(&settings.models[..]).map_or(Model::Sra, |[only]| only);
    let model = flags.single_model(*model).unwrap_or(only);
    file.check(flags.json)?;
    let mut growth = model.start(&params)?;
    output::watch(|progress| growth.grow_to(params.nodes, progress))?;
    let (fallbacks, overlay) = (growth.tally().fallbacks, growth.finish());
    let about = format!("{}, {params}", model.title());
    file.write(&about, params.nodes, overlay.edges())?;
    if file.fills_stdout(flags.json) {
        return Ok(());
    }
    let (fit, fingerprint, edges) =
        (overlay.fit(), overlay.fingerprint().to_string(), params.edges());
    if flags.json {
        let graph = json!({"model": model, "nodes": params.nodes, "edges": edges, "fallbacks": fallbacks, "fingerprint": fingerprint});
        return output::print_json(
            &settings,
            output::merged([graph, output::degrees_json(overlay.histogram(), &fit)]),
        );
    }
    let size = format!(
        "{about}\n{} edges, {} by fallback; fingerprint {fingerprint}",
        count(edges),
        count(fallbacks)
    );
    output::print(&[size, output::degrees_text(overlay.histogram(), &fit)])
}
