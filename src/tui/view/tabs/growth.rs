//! One join at a time, for all models in step.

use std::sync::Arc;

use ratatui::prelude::*;

use super::{pace, with_outcome};
use crate::base::text::{count, plural};
use crate::experiment::Subject;
use crate::experiment::stepping::{DRAWN, Frame};
use crate::growth::{Draw, Model};
use crate::io::figures::charts;
use crate::tui::state::App;
use crate::tui::view::theme::{BAD, FAINT, KEY, ink};
use crate::tui::view::widgets::{Chart, label, network, panels, placeholder, take_rows, title};
use crate::tui::work::{Job, Outcome};

type Entry<'a> = (Model, &'a Result<Arc<Frame>, String>);

pub fn draw(app: &App, area: Rect, buf: &mut Buffer) {
    with_outcome(app, app.frames_job(), area, buf, |job, outcome, buf| {
        if let (Job::Frames(models, params, joins), Outcome::Frames(frames)) = (job, outcome) {
            let status = match joins {
                0 => format!("{} form a clique; Space adds one", plural(params.clique(), "peer")),
                _ => format!(
                    "Join {} of {} · {}",
                    count(*joins),
                    count(params.joins()),
                    pace(app, &app.joins)
                ),
            };
            step(app, &status, &models.iter().copied().zip(frames).collect::<Vec<_>>(), area, buf);
        }
    });
}

fn step(app: &App, status: &str, entries: &[Entry], whole: Rect, buf: &mut Buffer) {
    let text_width = (whole.width * 2 / 5).max(45);
    let [text, pictures] =
        Layout::horizontal([Constraint::Length(text_width), Constraint::Fill(1)])
            .spacing(2)
            .areas(whole);
    if !app.zoomed {
        let mut lines = vec![Line::styled(status.to_owned(), KEY)];
        lines.extend(entries.iter().map(|&entry| choices(entry, entry.0 == app.focus)));
        // The focused model explains itself first, and the others as far as there is room.
        let (focused, others): (Vec<Entry>, Vec<Entry>) =
            entries.iter().partition(|entry| entry.0 == app.focus);
        for (index, entry) in focused.into_iter().chain(others).enumerate() {
            let why = reasons(entry, text.width.into());
            if index == 0 || lines.len() + why.len() <= text.height.into() {
                lines.extend(why);
            }
        }
        Text::from(lines).render(text, buf);
    }

    let Some((_, Ok(frame))) = entries.iter().find(|entry| entry.0 == app.focus) else { return };
    let drawing = if frame.edges.is_some() { Constraint::Fill(1) } else { Constraint::Length(2) };
    for (index, mut area) in
        panels(app, whole, Layout::vertical([drawing, Constraint::Fill(1)]).areas::<2>(pictures))
    {
        let chosen = index == app.panel();
        if index == 1 {
            Chart::new(&charts::growth(frame, app.feasibility.target().ok().as_ref()), chosen)
                .render(area, buf);
            continue;
        }
        title(
            &format!("{}'s network, {}", frame.model, plural(frame.histogram.total(), "peer")),
            chosen,
        )
        .render(take_rows(&mut area, 1), buf);
        match &frame.edges {
            Some(edges) => network(frame, edges, area, buf),
            None => placeholder(&format!("drawn up to {DRAWN} peers"), area, buf),
        }
    }
}

/// The peers that a model chose, with their degrees before and after.
fn choices((model, frame): Entry, focused: bool) -> Line<'static> {
    let mut line = label(&Subject::Model(model), focused);
    line.push_span(" ".repeat(9usize.saturating_sub(line.width())));
    match frame {
        Err(_) => line.push_span(Span::styled(" cannot grow", BAD)),
        Ok(frame) => {
            for link in frame.join.iter().flat_map(|join| &join.links) {
                line.push_span(format!(" peer {}", link.peer));
                line.push_span(Span::styled(
                    format!(" ({}→{})", link.degree, link.degree + 1),
                    FAINT,
                ));
            }
        }
    }
    line
}

/// Why a model chose as it did.
fn reasons((model, frame): Entry, width: usize) -> Vec<Line<'static>> {
    let wrap = |text: &str, first: &str, style: Style| -> Vec<Line<'static>> {
        let indent = " ".repeat(first.len());
        let options =
            textwrap::Options::new(width).initial_indent(first).subsequent_indent(&indent);
        textwrap::wrap(text, options)
            .into_iter()
            .map(|line| Line::styled(line.into_owned(), style))
            .collect()
    };
    let mut lines = vec![Line::default()];
    lines.extend(wrap(&format!("{model}: {}", model.idea()), "", ink(model).patch(KEY)));
    match frame {
        Err(error) => lines.extend(wrap(error, "", Style::new())),
        Ok(frame) => {
            for (number, link) in (1..).zip(frame.join.iter().flat_map(|join| &join.links)) {
                lines.extend(wrap(&link.reason.text, &format!("{number}. "), Style::new()));
                lines.extend(
                    link.reason
                        .draw
                        .as_ref()
                        .map(|draw| ranges(draw, model, width.saturating_sub(3))),
                );
            }
            if frame.fallbacks > 0 {
                lines.push(Line::styled(
                    format!("{} so far", plural(frame.fallbacks, "fallback")),
                    FAINT,
                ));
            }
        }
    }
    lines
}

/// The interval [0, 1) as a strip of degrees, with the draw marked on it.
fn ranges(draw: &Draw, model: Model, width: usize) -> Line<'static> {
    let column = |at: f64| ((at * width as f64) as usize).min(width - 1);
    let (mut cells, mut start) = (vec!['─'; width], 0);
    for &(degree, end) in &draw.ranges {
        let (name, end) = (format!("├{degree}"), column(end));
        if end >= start + name.chars().count() {
            cells[start..].iter_mut().zip(name.chars()).for_each(|(cell, sign)| *cell = sign);
        }
        start = end;
    }
    let (before, after) = cells.split_at(column(draw.at));
    let strip = |cells: &[char]| Span::styled(String::from_iter(cells), FAINT);
    Line::from(vec!["   ".into(), strip(before), Span::styled("█", ink(model)), strip(&after[1..])])
}
