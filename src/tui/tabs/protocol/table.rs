//! Each model's ideal beside its protocol.

use ratatui::prelude::*;

use super::jobs::simulation;
use crate::base::text::{brief, count, duration, mean, plural};
use crate::experiment::simulation::remarks;
use crate::experiment::{Measured, RankedTtl, Settings, Simulated, Subject};
use crate::growth::Model;
use crate::measure::{Caveat, Mean, Search};
use crate::tui::context::Context;
use crate::tui::tabs::{MORE_RUNS_TO_COME, ONE_RUN};
use crate::tui::theme::FAINT;
use crate::tui::widgets::{Panel, Spot, Table, Ui, label, short_label, with_gutter};

/// From this width the table has full names, full numbers and two more columns.
pub const WIDE: u16 = 120;

/// Each model with its result, or a few words on why there is none.
pub type Results<'a> = Vec<(Model, Result<&'a Simulated, &'a str>)>;

pub fn results<'a>(cx: &'a Context, settings: &Settings) -> Results<'a> {
    let result = |model| {
        let job = simulation(settings, model).ok_or("infeasible")?;
        cx.results.best_so_far(&job).unwrap_or(Err("computing…"))
    };
    settings.models.iter().map(|&model| (model, result(model))).collect()
}

/// The TTL at which all rows give a search's hits.
pub fn ranked_ttl(search: Search, settings: &Settings, results: &Results) -> RankedTtl {
    let simulated = results.iter().flat_map(|&(_, result)| result);
    RankedTtl::among(&simulated.flat_map(Simulated::both).collect::<Vec<_>>(), search, settings.ttl)
}

/// What follows the TTL in a table's foot.
pub fn why_lowered(is_lowered: bool) -> String {
    if is_lowered { format!(", {}", RankedTtl::LOWERED) } else { String::new() }
}

/// A value of the ideal and the same by messages, with `≈` between them if they tie. The second
/// takes at least `width` characters.
pub fn pair(
    result: &Simulated,
    [ideal, found]: [Mean; 2],
    show: &dyn Fn(f64) -> String,
    width: usize,
) -> String {
    let sign = sign(result, Some(ideal), Some(found));
    format!("{} {sign} {:>width$}", show(ideal.value), show(found.value))
}

/// The same for the ideal's γ and that of the overlay `found`.
pub fn gammas(result: &Simulated, found: &Measured) -> String {
    let sign = sign(result, result.ideal.gamma(), found.gamma());
    format!("{}{sign} {}", gamma(&result.ideal), gamma(found))
}

/// γ, followed by the marks of its caveats or by a space.
pub fn gamma(measured: &Measured) -> String {
    format!("{:5}", measured.fit.as_ref().map_or("none".into(), |fit| fit.marked(2)))
}

fn sign(result: &Simulated, ideal: Option<Mean>, found: Option<Mean>) -> char {
    let ties = ideal.zip(found).is_some_and(|(ideal, found)| ideal.ties(found));
    if ties && result.runs > 1 { '≈' } else { '→' }
}

/// What the marks beside γ mean.
pub fn caveats(results: &Results) -> Vec<Caveat> {
    let simulated = results.iter().flat_map(|&(_, result)| result);
    let during = simulated
        .clone()
        .flat_map(|result| &result.recovery)
        .map(|recovery| &recovery.during.degrees);
    Caveat::among(
        simulated.flat_map(Simulated::both).chain(during).flat_map(|measured| &measured.fit),
    )
}

/// What ends a table's foot, where it can have ties.
pub fn ties(settings: &Settings) -> &'static str {
    if settings.run_count() > 1 { " ≈ marks a tie." } else { "" }
}

/// What the rows rest on. Left to itself, a protocol with many messages gets fewer runs.
pub fn basis(cx: &Context, results: &Results) -> String {
    let runs = results.iter().filter_map(|(_, result)| Some(result.ok()?.runs));
    let fewest = runs.clone().min().unwrap_or(0);
    let most = runs.max().unwrap_or(0);
    if fewest <= 1 && cx.waiting && cx.settings.run_count() > 1 {
        MORE_RUNS_TO_COME.into()
    } else if cx.settings.run_count() == 1 {
        ONE_RUN.into()
    } else if fewest == most {
        format!("means of {}", plural(most, "run"))
    } else {
        format!("means of {fewest} to {most} runs")
    }
}

pub fn draw(cx: &Context, settings: &Settings, panel: Panel, area: Rect, ui: &mut Ui) {
    let results = results(cx, settings);
    let ttls = remarks::SEARCHES.map(|search| ranked_ttl(search, settings, &results));
    let [flooding, forwarding] = ttls.map(|ranked| ranked.ttl);
    let why = why_lowered(ttls.into_iter().any(RankedTtl::is_lowered));
    let peers = format!("at {} peers", count(settings.params.nodes));
    let ties = ties(&cx.settings);
    let mut inner = panel
        .note(format!("{peers}, {}", basis(cx, &results)))
        .note(basis(cx, &results))
        .foot(format!("The TTL is {flooding} for flooding and {forwarding} for NF{why}. Messages and time are for one of the last joins.{ties}"))
        .foot(format!("Peers reached by flooding at TTL {flooding} and NF at TTL {forwarding}{why}.{ties}"))
        .foot(format!("Flooding TTL {flooding}, NF {forwarding}{why}.{ties}"))
        .draw(area, ui);
    inner = with_gutter(inner);

    let any =
        |test: fn(&Simulated) -> bool| results.iter().any(|(_, result)| result.is_ok_and(test));
    let is_wide = inner.width >= WIDE;
    let has_failures = any(|result| result.failed_joins > 0);
    let number = |value: f64| if is_wide { mean(value) } else { brief(value) };
    let mut header = if is_wide {
        vec!["fitted γ", "flooding reaches", "NF reaches", "messages", "join time"]
    } else {
        vec!["fitted γ", "flooding", "NF", "messages", "join time"]
    };
    if has_failures {
        header.push("failed");
    }
    if is_wide {
        header.extend(["retries", "peers that know n"]);
    }
    let cells = |result: &Simulated| {
        let pair = |value: &dyn Fn(&Measured) -> Mean, show: &dyn Fn(f64) -> String| {
            pair(result, result.both().map(value), show, if is_wide { 6 } else { 4 })
        };
        let mut cells = vec![
            gammas(result, &result.by_messages),
            pair(&|result| result.hits(Search::Fl, flooding), &number),
            pair(&|result| result.hits(Search::Nf, forwarding), &number),
            if result.ideal.subject.needs_a_service() {
                "not counted".into()
            } else {
                pair(&|result| result.final_cost().total, &number)
            },
            result.join_ms.map_or("none".into(), |times| duration(times.median)),
        ];
        if has_failures {
            cells.push(count(result.failed_joins));
        }
        if is_wide {
            let right_counts = result
                .right_count_share
                .map_or(String::new(), |share| format!("{:.0}%", 100.0 * share));
            cells.extend([count(result.retries), right_counts]);
        }
        cells
    };
    let mut table = Table::new(header);
    for &(model, result) in &results {
        let label = if is_wide { label } else { short_label };
        let name = label(&Subject::Model(model), model == cx.focus);
        table.row(name, result.map(cells).map_err(String::from), Some(Spot::Focus(model)));
    }
    let caveats = caveats(&results);
    let rows_beside = 1 + usize::from(!caveats.is_empty());
    table.is_airy = usize::from(inner.height) >= 2 * settings.models.len() + rows_beside;
    table.draw(&mut inner, ui);
    ui.line(Line::styled(format!(" {}", Caveat::key(&caveats)), FAINT), &mut inner);
}
