//! `sftui analyze`

use std::path::PathBuf;

use serde_json::json;

use super::{Flags, compare::hits_table, output};
use crate::base::{Error, Result, text::plural};
use crate::experiment::Settings;
use crate::experiment::analysis::{self, FitRange};
use crate::io::graphs::{self, Imported};
use crate::measure::{Search, Searches};

#[derive(clap::Args)]
#[command(after_help = "Example: sftui analyze p2p-Gnutella04.txt.gz --ttl 5 --json")]
pub struct Args {
    /// An edge list, SIF, GraphML, GML, JSON or Matrix Market file, perhaps gzipped; - is stdin
    file: PathBuf,
    /// The file holds degrees; --columns then names their column, and that of any counts
    #[arg(long)]
    degrees: bool,
    /// The lowest degree to fit [default: the one with the least KS distance]
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..))]
    xmin: Option<u32>,
    /// The highest degree to fit [default: no bound]
    #[arg(long)]
    xmax: Option<u32>,
}

pub fn run(args: &Args, flags: &Flags) -> Result<()> {
    let preset = Flags { graph: Some(args.file.clone()), ..flags.clone() }.preset()?;
    let settings = Settings { runs: 1, ..preset.settings()? };
    let (layout, range) = (&preset.layout, FitRange { xmin: args.xmin, xmax: args.xmax });
    if let Some((xmin, xmax)) = args.xmin.zip(args.xmax).filter(|(xmin, xmax)| xmin > xmax) {
        return Err(Error::invalid(format!("--xmin {xmin} is above --xmax {xmax}; swap them")));
    }
    let (fit, histogram, facts, mut text) = if args.degrees {
        let (histogram, reading) = graphs::read_degrees(&args.file, layout)?;
        output::warn_of(&args.file, &reading);
        let text = vec![format!("{}\n{reading}", plural(histogram.total(), "value"))];
        let facts =
            json!({"edges": null, "largest_component": null, "search": null, "reading": reading});
        (range.fit(&histogram), histogram, facts, text)
    } else {
        output::watch(|progress| {
            let Imported { name, graph, dropped, reading } =
                graphs::read(&args.file, layout, progress)?;
            output::warn_of(&args.file, &reading);
            let real = analysis::measure(
                &name,
                &graph,
                range,
                &settings.real_search(),
                settings.params.seed,
                progress,
            )?;
            let (parts, edges) = (graph.components(progress)?, graph.edge_count());
            let facts = json!({"edges": edges, "components": parts.len(), "largest_component": parts[0], "dropped": dropped, "reading": reading, "search": real.search});
            let sizes = [
                plural(real.nodes, "node"),
                plural(edges, "edge"),
                plural(parts.len() as u64, "component"),
            ]
            .join(", ");
            let sources = real.search.as_ref().map(Searches::sources).unwrap_or_default();
            let mut text =
                vec![format!("{sizes} (largest {})\n{reading}\n{dropped}\n{sources}", parts[0])];
            text.extend(Search::ALL.map(|search| hits_table(&[&real], search, settings.ttl)));
            Result::Ok((real.fit, real.histogram, facts, text))
        })?
    };
    let zeros = histogram.count(0, 0);
    if flags.json {
        let counts = json!({"nodes": histogram.total(), "zeros": zeros});
        return output::print_json(
            &settings,
            output::merged([counts, facts, output::degrees_json(&histogram, &fit)]),
        );
    }
    text.insert(
        1,
        format!(
            "{}\n{} left out of the fit",
            output::degrees_text(&histogram, &fit),
            plural(zeros, "zero")
        ),
    );
    output::print(&text)
}
