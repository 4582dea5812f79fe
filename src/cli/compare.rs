//! `sftui compare`

use std::path::PathBuf;

use serde_json::{Value, json};

use super::{Flags, graph_output::check_plot_folder, output};
use crate::base::Result;
use crate::experiment::analysis::{self, FitRange};
use crate::experiment::{Cost, GraphFile, Measured, Settings, Study, Subject};
use crate::io::{figures, graphs, graphs::Imported};
use crate::measure::{Search, rank};

#[derive(clap::Args)]
#[command(after_help = "Example: sftui compare -m 10 -g pure --runs 10 --plot figures")]
pub struct Args {
    /// Write SVG figures and their CSVs into this folder
    #[arg(long, value_name = "DIR")]
    plot: Option<PathBuf>,
}

pub fn run(args: &Args, flags: &Flags) -> Result<()> {
    let settings = flags.settings()?;
    let checked = settings.params.check()?;
    checked.growable()?;
    check_plot_folder(args.plot.as_deref())?;
    let runnable = settings.models.iter().filter(|model| model.accepts(&checked).is_ok());
    let studies: Vec<_> = runnable.map(|&model| settings.study(model)).collect();
    if settings.graph.is_none()
        && (flags.fanout.is_some() || flags.columns.is_some() || flags.header || flags.no_header)
    {
        output::warn(
            "--fanout, --columns and --header are for a real overlay, and are ignored without --graph; on a grown one, NF's fan-out is k",
        );
    }
    let read = |file: &GraphFile| {
        let real = output::watch(|progress| graphs::read(&file.path, &file.layout, progress))?;
        output::warn_of(&file.path, &real.reading);
        Result::Ok(real)
    };
    let real = settings.graph.as_ref().map(read).transpose()?;
    let outcomes = output::watch(|progress| {
        let mut outcomes = Study::run_all(&studies, progress)?;
        let (plan, seed) = (settings.real_search(), settings.params.seed);
        outcomes.extend(real.as_ref().map(|real| {
            analysis::measure(&real.name, &real.graph, FitRange::default(), &plan, seed, progress)
        }));
        Result::Ok(outcomes)
    })?;
    let results: Vec<_> = outcomes.iter().flatten().collect();

    if let Some(folder) = &args.plot {
        output::save_plots(&figures::compare(&settings, &results), folder)?;
    }
    if flags.json {
        let models: Vec<_> =
            results.iter().map(|result| to_json(result, &settings, real.as_ref())).collect();
        output::print_json(
            &settings,
            json!({"feasible": checked.is_feasible(), "models": models}),
        )?;
    } else {
        let mut text = to_text(&settings, &results);
        text.splice(
            1..1,
            real.map(|real| format!("{}: {}\n{}", real.name, real.reading, real.dropped)),
        );
        output::print(&text)?;
    }
    settings.models.iter().try_for_each(|model| model.accepts(&checked))?;
    outcomes.into_iter().try_for_each(|outcome| outcome.map(drop))
}

fn to_json(result: &Measured, settings: &Settings, real: Option<&Imported>) -> Value {
    let cost = |cost: &Cost| {
        let parts = Cost::PARTS
            .iter()
            .zip(cost.parts())
            .map(|(&name, mean)| json!({name: mean.value, format!("{name}_ci95"): mean.ci95}));
        output::merged([json!({"nodes": cost.nodes})].into_iter().chain(parts))
    };
    let who = match &result.subject {
        Subject::Model(model) => {
            let by_size: Vec<_> = result.overhead.iter().map(cost).collect();
            json!({"model": model, "fanout": settings.params.k, "fallback_share": result.fallbacks, "overhead": cost(&result.final_cost()), "overhead_by_size": by_size})
        }
        Subject::Real(name) => {
            json!({"model": "graph", "name": name, "fanout": settings.fanout, "reading": real.map(|real| &real.reading), "overhead": null})
        }
    };
    output::merged([
        who,
        json!({"nodes": result.nodes, "search": result.search}),
        output::degrees_json(&result.histogram, &result.fit),
    ])
}

fn to_text(settings: &Settings, results: &[&Measured]) -> Vec<String> {
    let fits = results
        .iter()
        .map(|result| vec![result.subject.to_string(), output::fit_text(&result.fit)]);
    let mut text = vec![settings.to_string(), output::table(&["model", "fit"], fits)];
    for search in Search::ALL {
        let ttl = search.telling_ttl().min(settings.ttl);
        let ranked = rank(results.iter().map(|result| (&result.subject, result.hits(search, ttl))));
        let ranking: String =
            ranked.iter().map(|(word, subject, _)| format!("{word}{subject}")).collect();
        text.push(format!(
            "{}\n At TTL {ttl}: {ranking}",
            hits_table(results, search, settings.ttl)
        ));
    }
    let costs = results.iter().filter(|result| !result.overhead.is_empty()).map(|result| {
        [result.subject.to_string()]
            .into_iter()
            .chain(result.final_cost().parts().map(|part| part.to_string()))
            .collect()
    });
    text.push(output::table(&[&["messages per join"][..], &Cost::PARTS].concat(), costs));
    text
}

/// A search's hits by TTL, with a column for each result.
pub fn hits_table(results: &[&Measured], search: Search, ttl: u32) -> String {
    let names: Vec<_> = [format!("{} hits", search.short())]
        .into_iter()
        .chain(results.iter().map(|r| r.subject.to_string()))
        .collect();
    let row = |t| {
        [format!("TTL {t}")]
            .into_iter()
            .chain(results.iter().map(|r| r.hits(search, t).to_string()))
            .collect()
    };
    output::table(&Vec::from_iter(names.iter().map(String::as_str)), (1..=ttl).map(row))
}
