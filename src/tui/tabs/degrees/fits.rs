//! The fitted exponents, as a list or a table.

use ratatui::prelude::*;

use super::ABOUT;
use crate::base::text::decimal;
use crate::experiment::{Measured, Subject};
use crate::measure::{Caveat, Fit};
use crate::tui::context::{Comparison, Context, Detail};
use crate::tui::tabs::{gamma_change, one_run_note};
use crate::tui::theme::{FAINT, KEY};
use crate::tui::widgets::{
    Panel, Spot, Table, Ui, label, short_label, shorten, take_last_rows, with_gutter,
};

/// The columns of a model's name in the list.
const NAME_WIDTH: u16 = 13;

/// The fits' frame. It warns of differences from a pin that rest on one run.
fn panel(title: &'static str, cx: &Context) -> Panel<'static> {
    let panel = Panel::new(title).hints(&ABOUT.hints_for(&["[ ]"]));
    match one_run_note(&cx.settings) {
        Some(note) if cx.pinned.is_some() => panel.foot(note).foot("one run; set runs to auto"),
        _ => panel,
    }
}

/// The fits in a narrow column: as many lines for each as there is room for.
pub fn list(cx: &Context, shown: &Comparison, area: Rect, ui: &mut Ui) {
    let panel = panel("Fitted γ", cx).foot("lower χ² and KS fit better");
    let mut inner = with_gutter(panel.draw(area, ui));
    let key: Vec<_> = shown
        .caveats()
        .into_iter()
        .map(|caveat| Line::styled(Caveat::key(&[caveat]), FAINT))
        .collect();
    let key_rows = take_last_rows(&mut inner, key.len() as u16);
    ui.lines_in(key, key_rows);
    let pinned = cx.pinned_comparison(Detail::Degrees);
    let each = (usize::from(inner.height) / shown.rows.len()).max(1);
    let mut lines = Vec::new();
    for row in &shown.rows {
        let mut heading =
            shorten(short_label(&row.subject, row.subject == Subject::Model(cx.focus)), NAME_WIDTH);
        let fit = row
            .result
            .map_err(String::from)
            .and_then(|result| result.fit.clone().map_err(|_| "no fit".into()));
        let before = pinned.as_ref().and_then(|pinned| pinned.of(&row.subject));
        let change =
            row.result.ok().zip(before).and_then(|(now, then)| gamma_change(now, then, 2, "tie"));
        heading.push_span(" ".repeat(usize::from(NAME_WIDTH) + 1 - heading.width()));
        let mut details = Vec::new();
        match fit {
            Err(remark) => heading.push_span(Span::styled(remark, FAINT)),
            Ok(fit) => {
                let aside = match change {
                    Some(change) => format!(" Δ {change}"),
                    None => format!(" {}", interval(&fit, 3).unwrap_or_default()),
                };
                heading.extend([Span::styled(fit.marked(3), KEY), Span::styled(aside, FAINT)]);
                details.push(format!(
                    "χ² {}  KS {}",
                    decimal(fit.chi_square, 5),
                    decimal(fit.ks, 5)
                ));
                if matches!(row.subject, Subject::Real(_)) {
                    details.push(format!("fitted from degree {}", fit.xmin));
                }
            }
        }
        let place = Rect { y: inner.y + lines.len() as u16, height: each as u16, ..inner };
        ui.focus_spot(place.intersection(inner), &row.subject);
        details.resize(each.min(3) - 1, String::new());
        lines.push(heading);
        lines.extend(details.iter().map(|detail| Line::styled(format!("   {detail}"), FAINT)));
    }
    ui.lines(lines, "", &mut inner);
}

pub fn table(cx: &Context, shown: &Comparison, area: Rect, ui: &mut Ui) {
    let pinned = cx.pinned_comparison(Detail::Degrees);
    let mut header = vec!["fitted γ"];
    if pinned.is_some() {
        header.push("from pin");
    }
    header.extend(["uncertainty", "χ²", "KS", "a joiner must know", "aims at γ"]);
    let mut table = Table::new(header);
    for row in &shown.rows {
        let cells =
            row.result.map_err(String::from).and_then(|result| cells(result, pinned.as_ref()));
        table.row(
            label(&row.subject, row.subject == Subject::Model(cx.focus)),
            cells,
            Spot::focus(&row.subject),
        );
    }
    let key = Caveat::key(&shown.caveats());
    let inner = panel("Power laws that fit best", cx)
        .note("fitted to the degrees below the cutoff")
        .foot(format!("Lower χ² and KS mean a closer fit.  {key}").trim_end().to_owned())
        .foot(key)
        .draw(area, ui);
    table.draw(&mut with_gutter(inner), ui);
}

/// γ's interval over the runs. A single overlay has none.
fn interval(fit: &Fit, decimals: usize) -> Option<String> {
    fit.gamma_ci95.map(|width| format!("±{width:.decimals$}"))
}

fn cells(result: &Measured, pinned: Option<&Comparison>) -> Result<Vec<String>, String> {
    let fit = result.fit.as_ref().map_err(ToString::to_string)?;
    let (knowledge, steers) = match result.subject {
        Subject::Model(model) => (
            model.knowledge().replace("none", "nothing global"),
            if model.uses_gamma() { "yes" } else { "no" },
        ),
        Subject::Real(_) => (format!("(fitted from degree {})", fit.xmin), ""),
    };
    let mut cells = vec![fit.marked(4)];
    if let Some(pinned) = pinned {
        let before = pinned.of(&result.subject);
        cells.push(
            before.and_then(|before| gamma_change(result, before, 3, "tie")).unwrap_or_default(),
        );
    }
    cells.extend([
        interval(fit, 4).unwrap_or(format!("standard error {:.4}", fit.standard_error)),
        decimal(fit.chi_square, 5),
        decimal(fit.ks, 5),
        knowledge,
        steers.into(),
    ]);
    Ok(cells)
}
