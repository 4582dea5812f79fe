//! Which charts go in which file.

use super::charts::Removed;
use super::degrees::{Measure, panels, scattered};
use super::{Figure, Pen, Series, Sheet, Stroke, charts};
use crate::base::text;
use crate::experiment::churn::Plan;
use crate::experiment::paper::{Evidence, FIT_CUTOFFS, FIT_EXPONENTS, SEARCH_CUTOFFS};
use crate::experiment::{Cost, Measured, Runs, Settings, Simulated};
use crate::growth::Model;
use crate::measure::{Search, Yardstick};
use crate::theory::Target;

impl Sheet {
    pub fn new(name: &'static str, about: impl std::fmt::Display, panels: Vec<Figure>) -> Self {
        Self { name, caption: about.to_string(), panels }
    }
}

fn overhead_panels(results: &[&Measured]) -> Vec<Figure> {
    let panel =
        |(part, name)| charts::overhead(results, part).headed(format!("Cost of a join: {name}"));
    Cost::PARTS.into_iter().enumerate().map(panel).collect()
}

/// The sheet `degrees`: all results together, and then each on its own.
pub fn degrees(settings: &Settings, results: &[&Measured]) -> Sheet {
    let target = Target::of(&settings.params);
    let together = scattered("All together", results, None, target.as_ref(), Measure::Share);
    let mut all = vec![together.headed("Degree distribution")];
    all.extend(panels(results, target.as_ref(), Measure::Share));
    Sheet::new("degrees", settings.about_overlays(), all)
}

/// The sheet `off-target`, if there is a target. A `ghost` lies below the results.
pub fn off_target(
    settings: &Settings,
    results: &[&Measured],
    ghost: Option<Series>,
) -> Option<Sheet> {
    let yardstick = Yardstick::of(&settings.params)?;
    let series = results.iter().map(|result| charts::off_target_series(result, &yardstick));
    let figure = charts::off_target(ghost.into_iter().chain(series).collect());
    Some(Sheet::new("off-target", settings.about_overlays(), vec![figure]))
}

/// The sheet `broadcast`, with these panels.
pub fn broadcast(about: impl std::fmt::Display, settings: &Settings, panels: Vec<Figure>) -> Sheet {
    Sheet::new("broadcast", format!("{about}; {}", settings.transfer().in_brief()), panels)
}

/// The sheets `search`, `degrees`, `overhead` and `off-target`, and those of any extras.
pub fn compare(settings: &Settings, results: &[&Measured]) -> Vec<Sheet> {
    let mut sheets = vec![
        Sheet::new("search", settings, search_panels(results)),
        degrees(settings, results),
        Sheet::new("overhead", settings.about_overlays(), overhead_panels(results)),
    ];
    sheets.extend(off_target(settings, results, None));
    sheets.extend(extras(&settings.about_overlays(), settings, results));
    sheets
}

/// The sheets `search` and `degrees` of a real overlay, and those of any extras.
pub fn analysis(settings: &Settings, real: &Measured) -> Vec<Sheet> {
    let about = format!("{}, seed {}", real.subject, settings.params.seed);
    let degrees = scattered("Degrees", &[real], Some(real), None, Measure::Share);
    let mut sheets = vec![
        Sheet::new("search", &about, search_panels(&[real])),
        Sheet::new("degrees", &about, vec![degrees]),
    ];
    sheets.extend(extras(&about, settings, &[real]));
    sheets
}

fn search_panels(results: &[&Measured]) -> Vec<Figure> {
    Search::ALL.map(|search| charts::hit_rates(results, search)).into()
}

/// The sheet `attack` if shapes were measured, and `load` and `broadcast` if those were.
fn extras(about: &str, settings: &Settings, results: &[&Measured]) -> Vec<Sheet> {
    let mut sheets = Vec::new();
    if results.iter().any(|result| result.broadcast.is_some()) {
        let loads = Search::ALL.map(|search| charts::load(results, search));
        sheets.push(Sheet::new("load", about, loads.into()));
        sheets.push(broadcast(about, settings, vec![charts::broadcast(results)]));
    }
    if results.iter().any(|result| result.shape.is_some()) {
        let attack = |removed| {
            charts::attack(
                results.iter().map(|result| charts::attack_series(result, removed)).collect(),
                removed,
            )
        };
        sheets.push(Sheet::new(
            "attack",
            about,
            [Removed::Hubs, Removed::Random].map(attack).into(),
        ));
    }
    sheets
}

/// The sheet `churn`, with these panels.
pub fn churn(plan: &Plan, panels: Vec<Figure>) -> Sheet {
    let leaves = text::plural(plan.leaves, "leave");
    let joins = text::plural(plan.joins, "join");
    let about = format!("{}, {}; {leaves} ({}), {joins}", plan.model, plan.params, plan.victims);
    Sheet::new("churn", about, panels)
}

/// The sheet `protocol`: for each model, its degrees and hit rates by messages beside its ideal's.
/// If peers crash, also the sheet `turnover`: the course of each model's first run.
pub fn simulation(settings: &Settings, conditions: &str, results: &[&Simulated]) -> Vec<Sheet> {
    // A model that sends many messages may have had fewer runs than the others.
    let about = |runs| {
        format!("{}; {conditions}", Settings { runs: Runs::Count(runs), ..settings.clone() })
    };
    let fewest = results.iter().map(|result| result.runs).min().unwrap_or(1);
    let most = results.iter().map(|result| result.runs).max().unwrap_or(1);
    let row = |Simulated { by_messages, ideal, runs, .. }: &Simulated| {
        let both = [ideal, by_messages];
        let degrees = scattered("Degrees", &both, None, None, Measure::Share);
        let figures =
            [degrees].into_iter().chain(Search::ALL.map(|search| charts::hit_rates(&both, search)));
        let labelled = figures.map(|mut figure| {
            if let [first, second] = &mut figure.series[..] {
                first.label = "ideal".into();
                first.pen = Pen::GREY;
                second.label = "by messages".into();
            }
            let title = format!("{}: {}", ideal.subject, figure.title);
            Figure { title, caption: Some(about(*runs)), ..figure }
        });
        labelled.collect::<Vec<_>>()
    };
    let panels = results.iter().flat_map(|result| row(result)).collect();
    let exception =
        if fewest < most { format!("; only {fewest} runs of some models") } else { String::new() };
    let mut sheets = vec![Sheet::new("protocol", about(most) + &exception, panels)];
    if results.iter().any(|result| result.recovery.is_some()) {
        let which = if most > 1 { "First run of " } else { "" };
        sheets.push(Sheet::new(
            "turnover",
            format!("{which}{}", about(most)),
            charts::turnover(results),
        ));
    }
    sheets
}

/// The paper's five figures.
pub fn paper(evidence: &Evidence) -> Vec<Sheet> {
    let about = |nodes: &str| {
        format!(
            "k = 2, n = {nodes}, seed {}, {}",
            evidence.seed,
            text::plural(evidence.runs, "run")
        )
    };
    let by_search = |panel: &dyn Fn(u32, Search) -> Figure| {
        SEARCH_CUTOFFS.iter().flat_map(|&m| Search::ALL.map(|search| panel(m, search))).collect()
    };
    let models = |m, gamma| -> Vec<_> {
        Model::published().into_iter().map(|model| evidence.searched(model, m, gamma)).collect()
    };
    let sra = |m, search: Search| {
        let series = Evidence::search_exponents(m).into_iter().enumerate().map(|(index, gamma)| {
            let curve = charts::hit_rate_series(evidence.searched(Model::Sra, m, gamma), search);
            Series { label: format!("γ = {gamma:.2}"), pen: Pen::nth(index), ..curve }
        });
        Figure {
            title: format!("SRA, {}, m = {m}", search.name()),
            series: series.collect(),
            ..charts::hit_rates(&[], search)
        }
    };
    let comparison = |m, search: Search| {
        let gamma = if search == Search::Fl { 3.5 } else { Evidence::search_exponents(m)[0] };
        let title = format!("{}, m = {m}, γ = {gamma:.2}", search.name());
        let figure = charts::hit_rates(&models(m, gamma), search).headed(text::capitalised(&title));
        Figure { title, ..figure }
    };
    let overhead = SEARCH_CUTOFFS.iter().flat_map(|&m| {
        overhead_panels(&models(m, 3.0)).into_iter().map(move |panel| Figure {
            title: format!("{}, m = {m}", panel.title),
            heading: Some(format!("{}, m = {m}", panel.heading())),
            ..panel
        })
    });
    vec![
        Sheet::new(
            "fig1-max-cutoff",
            "The highest cutoff that each γ allows",
            vec![charts::highest_cutoffs()],
        ),
        Sheet::new("fig2-degrees", about("50,000"), paper_degrees(evidence)),
        Sheet::new("fig3-sra-search", about("10,000"), by_search(&sra)),
        Sheet::new("fig4-search-comparison", about("10,000"), by_search(&comparison)),
        Sheet::new("fig5-overhead", format!("γ = 3, {}", about("10,000")), overhead.collect()),
    ]
}

/// A panel for each model and exponent, with both cutoffs and their fitted lines.
fn paper_degrees(evidence: &Evidence) -> Vec<Figure> {
    let steered = [Model::Sda, Model::Sra]
        .into_iter()
        .flat_map(|model| FIT_EXPONENTS.map(|gamma| (model, gamma)));
    let panel = |(model, gamma): (Model, f64)| {
        let series = FIT_CUTOFFS.into_iter().flat_map(|m| {
            let result = evidence.degrees(model, m, gamma);
            let mut figure = scattered("", &[result], Some(result), None, Measure::Share);
            for series in &mut figure.series {
                if series.stroke == Stroke::Scatter {
                    series.label = format!("m = {m}");
                } else {
                    series.label = format!("m = {m}: {}", series.label);
                }
                if m == FIT_CUTOFFS[0] {
                    series.pen = Pen::GREY;
                }
            }
            figure.series
        });
        let title =
            if model.uses_gamma() { format!("{model}, γ = {gamma}") } else { model.to_string() };
        Figure { series: series.collect(), ..scattered(title, &[], None, None, Measure::Share) }
    };
    steered
        .chain([Model::Hapa, Model::Ba, Model::Gaian].map(|model| (model, 3.0)))
        .map(panel)
        .collect()
}
