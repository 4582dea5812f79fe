//! The models' degrees side by side, each with its fit.

use ratatui::prelude::*;

use super::sparklines::Sparklines;
use crate::experiment::{Measured, Subject};
use crate::io::figures::Pen;
use crate::measure::Caveat;
use crate::theory::Target;
use crate::tui::context::{Comparison, Context, Detail, Readiness};
use crate::tui::tabs::gamma_change;
use crate::tui::theme::{FAINT, KEY, ink};
use crate::tui::widgets::{
    Panel, Ui, label, mark_stale, short_label, shorten, take_last_rows, with_gutter,
};

/// A frame, a row of names and two of bars. The ticks then share the frame's row.
pub const LEAST_HEIGHT: u16 = 5;

/// A model's chart needs the columns of a name of this length, and those for its marker and its fit.
const SHORT_NAME: u16 = 5;
const BESIDE_NAME: u16 = 7;
/// The columns between two charts.
const GUTTER: u16 = 1;
/// A model with more columns than this can spare a second gutter.
const ROOMY: u16 = 20;

pub fn draw(cx: &Context, shown: &Comparison, note: Option<String>, area: Rect, ui: &mut Ui) {
    // In a low panel, the name shares its row with the fit.
    let is_low = area.height == LEAST_HEIGHT;
    let longest = cx.settings.models.iter().map(|model| model.name().len() as u16).max();
    let narrowest = longest.filter(|_| is_low).unwrap_or(0).max(SHORT_NAME) + BESIDE_NAME;
    let room = usize::from((area.width - 3) / narrowest);
    let focused = shown.rows.iter().position(|row| row.subject == Subject::Model(cx.focus));
    let first = (focused.unwrap_or(0) + 2).min(shown.rows.len()).saturating_sub(room);
    let rows = &shown.rows[first..shown.rows.len().min(first + room)];

    let target = Target::of(&shown.settings.params);
    let dotted = if target.is_some() { " · ⠒⠒ target" } else { "" };
    let mut remarks = Vec::from_iter(rows.iter().find_map(|row| fitted_range(row.result.ok()?)));
    let caveats =
        Caveat::among(rows.iter().flat_map(|row| row.result).flat_map(|shown| &shown.fit));
    if !caveats.is_empty() {
        remarks.push(Caveat::key(&caveats));
    }
    if rows.len() < shown.rows.len() {
        remarks.push(format!("[ ] for {} more", shown.rows.len() - rows.len()));
    }
    let with_remarks = |start: String| [vec![start], remarks.clone()].concat().join(" · ");
    let inner = Panel::new("Degrees")
        .note(note.map(with_remarks).unwrap_or_default())
        .note(with_remarks(format!("peers by degree, log–log · fitted γ{dotted}")))
        .note(with_remarks(format!("peers by degree{dotted}")))
        .note(with_remarks("log–log".into()))
        .note(remarks.join(" · "))
        .note(Caveat::key(&caveats))
        .draw(area, ui);
    let inner = Rect { height: inner.height + u16::from(is_low), ..with_gutter(inner) };

    // Each model's first column holds the focus arrow, and parts it from its neighbour.
    let width = inner.width / rows.len() as u16;
    let indent = if width > ROOMY { 2 * GUTTER } else { GUTTER };
    let gutter = u16::from(indent == GUTTER);
    let histograms: Vec<_> = shown.results().iter().map(|result| &result.histogram).collect();
    let lines =
        Sparklines::new(&histograms, shown.settings.params.m, target, width - indent - gutter);
    let pinned = cx.pinned_comparison(Detail::Degrees);
    for (index, row) in (0..).zip(rows) {
        let card = Rect { x: inner.x + index * width, width, ..inner };
        ui.focus_spot(card, &row.subject);
        let mut body = Rect { x: card.x + indent - 1, width: width - indent + 1, ..card };
        let label = if width > ROOMY { label } else { short_label };
        let mut heading = label(&row.subject, row.subject == Subject::Model(cx.focus));
        let before = pinned.as_ref().and_then(|pinned| pinned.of(&row.subject));
        let fits = row.result.map_or(Vec::new(), |result| fits(result, before));
        let room = |heading: &Line| usize::from(body.width).saturating_sub(heading.width());
        if is_low
            && let Some(briefest) = fits.last()
            && briefest.width() >= room(&heading)
        {
            let name = &mut heading.spans[2];
            name.content = name.content.trim_start().to_owned().into();
            heading = shorten(heading, body.width.saturating_sub(briefest.width() as u16 + 1));
        }
        if is_low && let Some(fit) = fits.iter().find(|fit| fit.width() < room(&heading)) {
            heading.push_span(" ");
            heading.extend(fit.spans.clone());
        }
        ui.line(heading, &mut body);
        body.x += 1;
        body.width -= 1;
        if !is_low {
            let below = fits.into_iter().find(|fit| fit.width() <= body.width.into());
            ui.line(below.unwrap_or_default(), &mut body);
        }
        body.width -= gutter;
        let ticks = take_last_rows(&mut body, 1);
        // Where the ticks share the frame's row, a gap in it parts one axis from the next.
        ui.set_string(ticks.x - 1, ticks.y, " ", FAINT);
        ui.set_string(ticks.right(), ticks.y, " ".repeat(gutter.into()), FAINT);
        match row.result {
            Ok(result) => {
                lines.draw(&result.histogram, ink(&row.subject), body, ui);
                if shown.settings.is_comparable(result) {
                    lines.draw_target(body, ui);
                }
                lines.ticks(ticks, ui);
            }
            Err(remark) => ui.placeholder(remark, body),
        }
    }
    if shown.readiness == Readiness::Earlier {
        mark_stale(area.inner(Margin::new(1, 1)), ui);
    }
}

/// A model's γ is fitted to all degrees below the cutoff, but a real overlay's only to its tail.
fn fitted_range(result: &Measured) -> Option<String> {
    let Subject::Real(_) = result.subject else { return None };
    let marker = Pen::from(&result.subject).marker;
    Some(format!("γ of {marker} is for degrees ≥ {}", result.fit.as_ref().ok()?.xmin))
}

/// A result's fit, from the fullest wording to the briefest.
fn fits(result: &Measured, pinned: Option<&Measured>) -> Vec<Line<'static>> {
    let Ok(fit) = &result.fit else { return vec![Line::styled("no fit", FAINT)] };
    let aside = match pinned.and_then(|pinned| gamma_change(result, pinned, 2)) {
        Some(change) => format!("Δ {change}"),
        None if matches!(result.subject, Subject::Real(_)) => format!("from degree {}", fit.xmin),
        None => String::new(),
    };
    let line = |name: &'static str, decimals, aside: &str| {
        let value = Span::styled(fit.marked(decimals), KEY);
        Line::from(vec![Span::styled(name, FAINT), value, Span::styled(aside.to_owned(), FAINT)])
    };
    vec![
        line("fitted γ ", 3, format!("  {aside}").trim_end()),
        line("γ ", 2, format!(" {}", aside.replace(" 0.", " .")).trim_end()),
        line("γ ", 2, ""),
        line("", 2, ""),
    ]
}
