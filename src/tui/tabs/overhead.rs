//! What one join costs: a stacked bar for each model, and the cost as the network grows.

use ratatui::prelude::*;

use super::{About, Keys, Tab, TabKey, one_run_note, readiness_note};
use crate::base::{Order, Result, text::count, text::mean};
use crate::experiment::{Cost, Measured, Settings, Subject};
use crate::io::figures::{Figure, Sheet, charts};
use crate::measure::Mean;
use crate::tui::context::{Command, Comparison, Context, Detail, ExportChoice, Readiness};
use crate::tui::theme::{FAINT, KEY, PLAIN, ink};
use crate::tui::widgets::{
    Panel, Plot, Ui, clear_change, label, legend, mark_stale, take_last_rows, take_rows,
    with_gutter, wrap,
};
use crate::tui::work::AnyJob;

const ABOUT: About = About {
    name: "Overhead",
    purpose: "The messages that one join costs, as the network grows",
    offered: super::OVERLAY_SETTINGS,
    panels: Cost::PARTS.len(),
    hints: &[("c", "part"), ("[ ]", "model"), ("P", "pin"), ("z", "zoom")],
    tips: &["lower m to 10, and HAPA's walk outgrows the floods."],
    terms: &["announce", "replies", "walk", "fallback"],
};

/// The parts of a bar differ in thickness, in the order of [`Cost::PARTS`].
const FILLS: [&str; 3] = ["▇", "▄", "▂"];

const TOTAL: usize = Cost::PARTS.len() - 1;

const STORY: &str = "A joiner floods an announcement (SRA twice after a fallback) and peers reply; or it walks, as in HAPA.";

/// From this height an empty row parts the bars.
const AIRY_HEIGHT: u16 = 32;
/// From this height there is room for [`STORY`].
const STORY_HEIGHT: u16 = 19;
/// With fewer rows left for the chart, the bars take them too.
const LEAST_CHART_HEIGHT: u16 = 6;
/// From this width the numbers have their intervals.
const WITH_INTERVALS: u16 = 120;

pub struct OverheadTab;

impl Keys for OverheadTab {
    fn keys() -> Vec<TabKey<Self>> {
        super::focus_keys().into()
    }
}

impl Tab for OverheadTab {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn jobs(&self, cx: &Context) -> Vec<AnyJob> {
        cx.comparison_jobs(&[Detail::Overhead])
    }

    fn draw(&mut self, cx: &Context, whole: Rect, ui: &mut Ui) {
        let shown = cx.comparison(Detail::Overhead);
        let mut area = whole;
        if !cx.zoomed {
            let pitch = if area.height >= AIRY_HEIGHT { 2 } else { 1 };
            let story = if area.height >= STORY_HEIGHT { 2 } else { 0 };
            let height = (3 + pitch * shown.rows.len() as u16 + story).min(area.height);
            let height =
                if area.height - height < LEAST_CHART_HEIGHT { area.height } else { height };
            bars(cx, &shown, pitch, take_rows(&mut area, height.into()), ui);
        }
        let figure = growing(cx, &shown);
        let inner = Panel::new(figure.title.as_str())
            .numbered(cx.panel, cx)
            .note(figure.y.label.as_str())
            .foot(legend(&figure.series))
            .hints(&ABOUT.hints_for(&["c"]))
            .draw(area, ui);
        if figure.series.is_empty() {
            ui.placeholder(
                if cx.waiting { "computing…" } else { "No model sends any of these." },
                inner,
            );
        }
        Plot::draw(&figure, None, inner, ui);
        if shown.readiness == Readiness::Earlier {
            mark_stale(whole, ui);
        }
    }

    fn export_choices(&self, cx: &Context) -> Vec<ExportChoice> {
        let shown = cx.comparison(Detail::Overhead);
        let mut panels = Vec::new();
        if !cx.zoomed {
            panels.push(charts::stacked_overhead(&shown.results()));
        }
        panels.push(growing(cx, &shown));
        cx.export_choices(
            vec![Sheet::new("overhead", cx.caption(), panels)],
            cx.settings.params.nodes,
        )
    }

    fn command(&self, cx: &Context) -> Command {
        Command::compare(&Settings { graph: None, ..cx.settings.clone() }, ABOUT.offered)
    }

    fn wheel(&mut self, cx: &mut Context, notches: i32) -> Result<()> {
        cx.move_focus(notches)
    }
}

/// The chosen part against the size of the network. The total comes first.
fn growing(cx: &Context, shown: &Comparison) -> Figure {
    let part = (cx.panel + TOTAL) % Cost::PARTS.len();
    let focus = Subject::Model(cx.focus);
    let mut results = shown.results();
    results.order_by_key(|result| result.subject == focus);
    let mut figure = charts::overhead(&results, part);
    let pinned = cx.pinned_comparison(Detail::Overhead).and_then(|pinned| pinned.of(&focus));
    let ghost = pinned.and_then(|result| charts::overhead(&[result], part).series.pop());
    if let Some(series) = ghost {
        figure.series.insert(0, series.into_ghost("pinned"));
    }
    Figure { title: format!("As the network grows: {}", Cost::PARTS[part]), ..figure }
}

/// A stacked bar and its numbers for each model, the cheapest first. Each takes `pitch` rows.
fn bars(cx: &Context, shown: &Comparison, pitch: u16, area: Rect, ui: &mut Ui) {
    let title = format!("Messages for one join at n = {}", count(shown.settings.params.nodes));
    let key: Vec<_> =
        FILLS.iter().zip(Cost::PARTS).map(|(fill, part)| format!("{fill} {part}")).collect();
    let mut inner = Panel::new(title)
        .note(readiness_note(shown, cx).or(one_run_note(shown.settings)).unwrap_or_default())
        .note("fewer is better")
        .foot(key.join("  "))
        .hints(&ABOUT.hints_for(&["[ ]"]))
        .draw(area, ui);
    let story = wrap("", STORY, FAINT, inner.width);
    let spare = inner.height.saturating_sub(1 + pitch * shown.rows.len() as u16);
    if story.len() <= spare.into() {
        ui.lines(story.clone(), "", &mut take_last_rows(&mut inner, story.len() as u16));
    }
    inner = with_gutter(inner);

    let total = |result: &Measured| result.final_cost().total.value;
    let pinned = cx.pinned_comparison(Detail::Overhead);
    let cells = |result: &Measured| -> Vec<String> {
        let cost = result.final_cost();
        let text = |part: Mean| {
            if inner.width >= WITH_INTERVALS { part.to_string() } else { mean(part.value) }
        };
        let mut cells = cost.parts().map(text).to_vec();
        if let Some(pinned) = &pinned {
            let change = |before: &Measured| clear_change(cost.total, before.final_cost().total);
            cells.push(pinned.of(&result.subject).map_or(String::new(), change));
        }
        cells
    };
    let mut header = Cost::PARTS.map(String::from).to_vec();
    if pinned.is_some() {
        header.push("Δ pin".into());
    }
    let all: Vec<_> = shown.results().into_iter().map(cells).chain([header.clone()]).collect();
    let width = |column: usize| {
        all.iter().map(|cells| cells[column].chars().count() + 2).max().unwrap_or(0)
    };
    let numbers = |cells: Vec<String>, plain: Style, strong: Style| -> Vec<Span> {
        let span = |(column, cell): (usize, String)| {
            Span::styled(
                format!("{cell:>0$}", width(column)),
                if column == TOTAL { strong } else { plain },
            )
        };
        cells.into_iter().enumerate().map(span).collect()
    };
    let names =
        shown.rows.iter().map(|row| label(&row.subject, false).width() + 1).max().unwrap_or(0);
    let room = usize::from(inner.width)
        .saturating_sub(names + (0..header.len()).map(width).sum::<usize>());
    let most = shown.results().into_iter().map(total).fold(f64::MIN_POSITIVE, f64::max);

    let mut lines = vec![Line::from(
        [vec![" ".repeat(names + room).into()], numbers(header.clone(), FAINT, FAINT)].concat(),
    )];
    let mut rows: Vec<_> = shown.rows.iter().collect();
    rows.order_by(|a, b| {
        a.result.map_or(f64::MAX, total).total_cmp(&b.result.map_or(f64::MAX, total))
    });
    for row in rows {
        let place = Rect { y: inner.y + lines.len() as u16, height: 1, ..inner };
        ui.focus_spot(place.intersection(inner), &row.subject);
        let mut line = label(&row.subject, row.subject == Subject::Model(cx.focus));
        line.push_span(" ".repeat(names - line.width()));
        match row.result {
            Ok(result) => {
                let bar = stack(result.final_cost(), most, room);
                line.push_span(Span::styled(bar, ink(&row.subject)));
                line.extend(numbers(cells(result), PLAIN, KEY));
            }
            Err(remark) => line.push_span(Span::styled(remark, FAINT)),
        }
        lines.push(line);
        lines.extend((1..pitch).map(|_| Line::default()));
    }
    ui.lines(lines, "", &mut inner);
}

/// A cost's parts end to end, in `width` cells that stand for `most` messages.
fn stack(cost: Cost, most: f64, width: usize) -> String {
    let mut bar = String::new();
    let mut cells = 0;
    let mut sum = 0.0;
    for (part, fill) in cost.parts().iter().zip(FILLS) {
        sum += part.value;
        let end = ((sum / most * width as f64).round() as usize).min(width);
        bar += &fill.repeat(end - cells);
        cells = end;
    }
    format!("{bar:width$}")
}
