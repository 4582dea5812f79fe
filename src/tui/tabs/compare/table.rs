//! A column for each model, with its degrees on top and its numbers below.

use ratatui::prelude::*;

use super::columns::Columns;
use super::numbers::{Cell, Numbers, numbers};
use super::scene::Scene;
use super::sparklines::Sparklines;
use super::{ABOUT, remarks};
use crate::base::text::{count, decimal};
use crate::experiment::Subject;
use crate::measure::Search;
use crate::theory::Target;
use crate::tui::context::Readiness;
use crate::tui::theme::{ACCENT, FAINT, PLAIN, ink};
use crate::tui::widgets::{
    Panel, Spot, Ui, fitting, hint_width, mark_stale, short_label, shorten, take_last_rows,
    take_rows, tight_label, wrap,
};

/// The rows of the frame and of the numbers that are always shown.
pub const LEAST_HEIGHT: u16 = 7;
/// The further rows for what each search reaches and sends.
pub const DETAIL_ROWS: u16 = 2 * Search::ALL.len() as u16;
/// From this height the sparklines give a row to their degrees.
const WITH_TICKS: u16 = 4;
/// The columns for a value such as `29.6%`.
const USUAL_DIGITS: usize = 5;
/// The columns for a real overlay's name.
const WIDEST_NAME: u16 = 14;

fn headings(scene: &Scene, label: fn(&Subject, bool) -> Line<'static>) -> Vec<Line<'static>> {
    let heading =
        |subject: &Subject| shorten(label(subject, *subject == scene.focus()), WIDEST_NAME);
    scene.grown.rows.iter().map(|row| heading(&row.subject)).collect()
}

pub fn draw(scene: &Scene, has_details: bool, area: Rect, ui: &mut Ui) {
    let shown = &scene.grown;
    let lines = numbers(scene, has_details);
    let cells = |index: usize| lines.iter().filter_map(move |line| line.cells.get(index));
    let digits = |index: usize| {
        cells(index).map(|cell| cell.value.chars().count()).fold(USUAL_DIGITS, usize::max)
    };
    let needed = |headings: &[Line], with_changes: bool| -> Vec<u16> {
        let column = |(index, heading): (usize, &Line)| {
            let widest =
                cells(index).map(|cell| cell.line(digits(index), with_changes).width()).max();
            heading.width().max(1 + widest.unwrap_or(0)) as u16
        };
        headings.iter().enumerate().map(column).collect()
    };
    let mut inner = area.inner(Margin::new(1, 1));
    let have_spaces =
        Columns::have_room(&needed(&headings(scene, short_label), false), inner.width);
    let headings = headings(scene, if have_spaces { short_label } else { tight_label });
    let longest_label =
        lines.iter().map(|line| line.label.chars().count()).max().unwrap_or(0) as u16;
    let focused = shown.rows.iter().position(|row| row.subject == scene.focus()).unwrap_or(0);
    let with_changes = Columns::have_room(&needed(&headings, true), inner.width);
    let columns = Columns::new(&needed(&headings, with_changes), longest_label, focused, inner);

    let hints = ABOUT.hints_for(&["c"]);
    let room = area.width - 4 - hints.iter().map(hint_width).sum::<u16>();
    let hidden = shown.rows.len() - columns.shown.len();
    let foot = remarks::under_the_table(scene, hidden, with_changes, room);
    Panel::default().foot(foot).hints(&hints).draw(area, ui);
    let mut below = take_last_rows(&mut inner, lines.len() as u16);
    degrees(scene, &columns, inner, ui);
    for &(index, column) in &columns.shown {
        let mut heading = headings[index].clone();
        heading.push_span(" ");
        ui.set_line(column.x, area.y, &heading, column.width);
        let top = Rect { y: area.y, height: inner.height + 1, ..column };
        ui.focus_spot(top, &shown.rows[index].subject);
    }
    if let Some(column) = columns.target {
        ui.set_string(column.x, area.y, " target ", FAINT);
    }

    for line in &lines {
        let place = take_rows(&mut below, 1);
        draw_label(scene, line, columns.has_brief_labels, place, ui);
        if let Some(column) =
            columns.target.filter(|_| line.row.is_none() && shown.settings.params.passes())
        {
            let gamma = Cell::new(decimal(shown.settings.params.gamma, 2), FAINT);
            ui.set_line(column.x + 1, place.y, &gamma.line(USUAL_DIGITS, false), column.width - 1);
        }
        for &(index, column) in &columns.shown {
            let Some(cell) = line.cells.get(index) else { continue };
            let place = Rect { x: column.x + 1, width: column.width - 1, ..place };
            ui.set_line(place.x, place.y, &cell.line(digits(index), with_changes), place.width);
            if line.is_stale {
                mark_stale(place, ui);
            }
        }
    }
}

fn draw_label(scene: &Scene, line: &Numbers, is_brief: bool, place: Rect, ui: &mut Ui) {
    let label = if is_brief { &line.brief_label } else { &line.label };
    let label = if line.is_detail {
        Span::styled(format!(" {label}"), FAINT)
    } else if line.row == Some(scene.chosen()) {
        Span::styled(format!("▸{label}"), ACCENT.bold())
    } else {
        Span::styled(format!(" {label}"), PLAIN)
    };
    ui.set_span(place.x, place.y, &label, place.width);
    if let Some(row) = line.row {
        ui.spot(place, Spot::Panel(row.index()));
    }
}

/// The sparklines of the target and the models, or why a model has none.
fn degrees(scene: &Scene, columns: &Columns, mut area: Rect, ui: &mut Ui) {
    if area.is_empty() {
        return;
    }
    let whole = area;
    let shown = &scene.grown;
    let target = Target::of(&shown.settings.params);
    let histograms: Vec<_> = shown.results().iter().map(|result| &result.histogram).collect();
    let lines =
        Sparklines::new(&histograms, shown.settings.params.m, target, columns.sparkline_width);
    let has_ticks = area.height >= WITH_TICKS;
    let ticks = take_last_rows(&mut area, has_ticks.into());
    let within =
        |column: Rect, rows: Rect| Rect { x: column.x + 1, width: columns.sparkline_width, ..rows };

    let words = if has_ticks || histograms.is_empty() {
        wrap("", "peers by degree, log–log", FAINT, Columns::BRIEF_LABELS - 1)
    } else {
        let [lowest, highest] = lines.ends().map(count);
        ["degrees".into(), format!("{lowest}–{highest}"), "log–log".into()]
            .map(|text| Line::styled(text, FAINT))
            .into()
    };
    for (text, row) in words.iter().zip(area.rows()) {
        ui.set_line(row.x + 1, row.y, text, Columns::BRIEF_LABELS - 1);
    }
    match columns.target {
        Some(column) if target.is_none() => ui.placeholder("none", within(column, area)),
        Some(column) if !histograms.is_empty() => {
            lines.draw_target(within(column, area), ui);
            lines.ticks(within(column, ticks), ui);
        }
        _ => {}
    }
    for &(index, column) in &columns.shown {
        let row = &shown.rows[index];
        match row.result {
            Ok(result) => {
                lines.draw(&result.histogram, ink(&row.subject), within(column, area), ui);
                lines.ticks(within(column, ticks), ui);
            }
            Err(remark) => {
                let place = Rect { x: column.x + 1, width: column.width - 1, ..area };
                // The ranking has more room for the remark.
                let remark = fitting([remark.into(), "none".into()], place.width);
                ui.line_in(
                    Span::styled(remark, FAINT),
                    place.centered_vertically(Constraint::Length(1)),
                );
            }
        }
    }
    if shown.readiness == Readiness::Earlier {
        mark_stale(whole, ui);
    }
}
