//! Each model's ideal beside its protocol.

use ratatui::prelude::*;

use super::jobs::{Simulate, sized};
use crate::base::text::{count, mean};
use crate::experiment::{Measured, Settings, Simulated, Subject, remarks};
use crate::growth::Model;
use crate::measure::Search;
use crate::tui::context::Context;
use crate::tui::widgets::{Panel, Spot, Table, Ui, label, short_label};

/// Each shown model with its result, or a few words on why there is none.
pub fn results(cx: &Context) -> Vec<(Model, Result<&Simulated, &str>)> {
    let settings = sized(&cx.settings);
    let result = |model| {
        let job = Simulate::new(&settings, model).ok_or("infeasible")?;
        cx.results.best_so_far(&job).unwrap_or(Err("computing…"))
    };
    settings.models.iter().map(|&model| (model, result(model))).collect()
}

/// How the focused model's protocol differs from its ideal, once its runs can tell.
pub fn finding(cx: &Context) -> Option<String> {
    let settings = sized(&cx.settings);
    remarks::finding(cx.results.output(&Simulate::new(&settings, cx.focus)?)?, settings.ttl)
}

/// A number in at most four characters, or five with a point.
fn brief(value: f64) -> String {
    match value {
        0.0 => "0".into(),
        ..999.5 => format!("{value:.0}"),
        ..9950.0 => format!("{:.1}k", value / 1e3),
        ..999_500.0 => format!("{:.0}k", value / 1e3),
        _ => format!("{value:.0e}"),
    }
}

fn duration(ms: f64) -> String {
    if ms < 999.5 { format!("{ms:.0} ms") } else { format!("{} s", mean(ms / 1000.0)) }
}

pub fn draw(cx: &Context, panel: Panel, area: Rect, ui: &mut Ui) {
    let Settings { params, ttl, .. } = sized(&cx.settings);
    let [flooding, forwarding] = remarks::SEARCHES.map(|search| search.telling_ttl().min(ttl));
    let mut inner = panel
        .note(format!("at {} peers, the size above", count(params.nodes)))
        .note(format!("{} peers", count(params.nodes)))
        .foot(format!(
            "hits at TTL {flooding} and {forwarding}; messages and median time of a late join"
        ))
        .foot(format!("hits at TTL {flooding} and {forwarding}"))
        .draw(area, ui);
    inner = inner.outer(Margin::new(1, 0));

    let results = results(cx);
    let any =
        |test: fn(&Simulated) -> bool| results.iter().any(|(_, result)| result.is_ok_and(test));
    let is_wide = inner.width >= 110;
    let has_failures = any(|result| result.failed_joins > 0);
    let number = |value: f64| if is_wide { mean(value) } else { brief(value) };
    let mut header = vec!["fitted γ", "FL hits", "NF hits", "messages", "time"];
    header.extend(has_failures.then_some("failed"));
    header.extend(is_wide.then_some(["retries", "right counts"]).into_iter().flatten());
    let cells = |result: &Simulated| {
        let pair = |value: &dyn Fn(&Measured) -> String| {
            let width = if is_wide { 6 } else { 4 };
            format!("{} → {:>width$}", value(&result.ideal), value(&result.by_messages))
        };
        let mut cells = vec![
            pair(&|result| {
                result.fit.as_ref().map_or("none".into(), |fit| format!("{:.2}", fit.gamma))
            }),
            pair(&|result| number(result.hits(Search::Fl, flooding).value)),
            pair(&|result| number(result.hits(Search::Nf, forwarding).value)),
            pair(&|result| number(result.final_cost().total.value)),
            result.join_ms.map_or("none".into(), |times| duration(times.median)),
        ];
        cells.extend(has_failures.then(|| count(result.failed_joins)));
        let counts = result
            .right_count_share
            .map_or(String::new(), |share| format!("{:.0}%", 100.0 * share));
        cells.extend(is_wide.then(|| [count(result.retries), counts]).into_iter().flatten());
        cells
    };
    let mut table = Table::new(header);
    for &(model, result) in &results {
        let label = if is_wide { label } else { short_label };
        let name = label(&Subject::Model(model), model == cx.focus);
        table.row(name, result.map(cells).map_err(String::from), Some(Spot::Focus(model)));
    }
    table.draw(&mut inner, ui);
}
