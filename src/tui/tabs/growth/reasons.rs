//! Whom each model chose, and why.

use std::ops::RangeInclusive;

use ratatui::prelude::*;

use super::steps::{Outcomes, Step};
use crate::base::text::{plural, signed};
use crate::experiment::Subject;
use crate::growth::{ChosenLink, Draw, Model, Picture, Surplus};
use crate::tui::tabs::sda_list::Entries;
use crate::tui::theme::{BAD, CHOSEN, FAINT, KEY, PLAIN, ink};
use crate::tui::widgets::{Ruler, label, lines_of, wrap};

/// The rows of the chart of SDA's list, which gets what the reasons leave.
const STRIP_ROWS: RangeInclusive<u16> = 4..=9;

fn links(step: &Step) -> &[ChosenLink] {
    step.frame.join.as_ref().map_or(&[], |join| &join.links)
}

/// A line for each model with the peers it chose, as fully as `width` allows, and what the lines
/// hold.
pub fn choices(
    outcomes: &Outcomes,
    focus: Model,
    width: u16,
) -> (Vec<Line<'static>>, &'static str) {
    let name = |model: Model| {
        let mut line = label(&Subject::Model(model), model == focus);
        line.spans[2].content = format!(" {model}").into();
        line
    };
    let names = outcomes.keys().map(|&model| name(model).width()).max().unwrap_or(0);
    let all = || outcomes.values().flatten().flat_map(links);
    let ids = all().map(|link| link.peer.to_string().len()).max().unwrap_or(0);
    let lines_with = |degrees: fn(&ChosenLink) -> String| -> Vec<Line<'static>> {
        let notes = all().map(|link| degrees(link).chars().count()).max().unwrap_or(0);
        let line = |(&model, outcome): (&Model, &Result<Step, String>)| {
            let mut line = name(model);
            line.push_span(" ".repeat(names - line.width()));
            if outcome.is_err() {
                line.push_span(Span::styled(" cannot grow", BAD));
            }
            for link in outcome.iter().flat_map(links) {
                let peer = Span::styled(format!(" #{:<ids$}", link.peer), KEY);
                line.extend([peer, Span::styled(format!("{:notes$}", degrees(link)), FAINT)]);
            }
            line
        };
        outcomes.iter().map(line).collect()
    };
    let fuller = [
        (
            lines_with(|link| format!(" ({}→{})", link.degree, link.degree + 1)),
            "#peer chosen (degree change)",
        ),
        (lines_with(|link| format!(" ({})", link.degree)), "#peer chosen (its old degree)"),
    ];
    let fitting =
        fuller.into_iter().find(|(lines, _)| lines.iter().all(|line| line.width() <= width.into()));
    fitting.unwrap_or_else(|| {
        let lines = lines_with(|_| String::new()).into_iter();
        (lines.map(|line| without_cut_ids(line, width)).collect(), "the peers chosen")
    })
}

/// The line with as many whole ids as fit. A part of one would name another peer.
fn without_cut_ids(mut line: Line<'static>, width: u16) -> Line<'static> {
    const MORE: &str = " …";
    if line.width() > width.into() {
        while line.width() + MORE.chars().count() > width.into() {
            line.spans.pop();
        }
        line.push_span(Span::styled(MORE, FAINT));
    }
    line
}

/// Why a model chose as it did, in lines of `size.width`. Its idea comes first if all fits in
/// `size.height`.
pub fn explain(
    model: Model,
    outcome: &Result<Step, String>,
    list: Option<&Entries>,
    size: Size,
) -> Vec<Line<'static>> {
    let Size { width, height } = size;
    let step = match outcome {
        Ok(step) => step,
        Err(error) => return wrap("", error, PLAIN, width),
    };
    let mut lines = Vec::new();
    if let Some(size) = size_of_the_joiner(step) {
        lines.extend(wrap("", &size, KEY, width));
    }
    for alike in links(step).chunk_by(|a, b| ranges(a) == ranges(b)) {
        lines.extend(ruler(model, alike, width));
        for link in alike {
            if let Some(Picture::Surpluses(surpluses)) = &link.reason.picture {
                lines.extend(surplus_table(surpluses, link.degree, ink(model), width));
            }
            lines.extend(wrap(&format!("#{}: ", link.peer), &link.reason.text, PLAIN, width));
        }
    }
    if step.frame.join.is_none() {
        lines.extend(wrap("", "Space lets the next peer join.", PLAIN, width));
    } else if model == Model::Sda {
        lines.extend(wrap("", "The list names the best move.", FAINT, width));
    }
    if step.frame.fallbacks > 0 {
        lines.push(Line::styled(
            format!("So far, {} fell back.", plural(step.frame.fallbacks, "link")),
            FAINT,
        ));
    }
    let idea = wrap("", &model.description(), ink(model), width);
    if idea.len() + lines.len() <= height.into() || step.frame.join.is_none() {
        lines.splice(..0, idea);
    }
    let spare = height.saturating_sub(lines.len() as u16);
    if model == Model::Sda
        && spare >= *STRIP_ROWS.start()
        && let Some(list) = list
    {
        let strip = Size::new(width, spare.min(*STRIP_ROWS.end()));
        lines.extend(lines_of(strip, |buffer| {
            _ = list.draw_strip(step.frame.joins, buffer.area, buffer);
        }));
    }
    lines
}

/// Why the joiner makes more than k links, if it does.
fn size_of_the_joiner(step: &Step) -> Option<String> {
    let params = &step.frame.params;
    let size = links(step).len() as u32;
    if size <= params.k {
        return None;
    }
    if params.mix.groups().iter().any(|group| group.size == size) {
        return Some(format!("By the mix, this joiner makes {size} links."));
    }
    Some(format!(
        "This joiner makes {size} links. The peers are still too few for its size in the mix."
    ))
}

fn ranges(link: &ChosenLink) -> Option<&[(u32, f64)]> {
    link.reason.draw().map(|draw| draw.ranges.as_slice())
}

/// The ranges that these links all drew from, with each draw marked by the peer it led to.
fn ruler(model: Model, links: &[ChosenLink], width: u16) -> Vec<Line<'static>> {
    let Some(ranges) = links.first().and_then(ranges) else { return Vec::new() };
    let mark = |link: &ChosenLink| {
        link.reason.draw().map(|Draw { at, .. }| (*at, format!("#{}", link.peer)))
    };
    let marks: Vec<_> = links.iter().filter_map(mark).collect();
    let ruler = Ruler::new(ranges.len(), |index| ranges[index], width);
    let draws: Vec<_> = marks.iter().map(|&(at, _)| at).collect();
    let mut rows = ruler.bands(&draws, ink(model), 1);
    rows.push(ruler.arrows(&marks));
    rows
}

/// The degrees around the `chosen` one above their surpluses. An arrow shows the move of its peer.
fn surplus_table(
    surpluses: &[Surplus],
    chosen: u32,
    style: Style,
    width: u16,
) -> [Line<'static>; 2] {
    const LABEL: usize = "surplus".len();
    let columns_needed = |surplus: &Surplus| {
        let padded_degree = format!(" {} ", surplus.degree);
        signed(surplus.peers, 2).len().max(padded_degree.len())
    };
    // One more column holds the arrow.
    let cell = 1 + surpluses.iter().map(columns_needed).max().unwrap_or(0);
    let count = (usize::from(width).saturating_sub(LABEL) / cell).max(2);
    let at = surpluses.partition_point(|surplus| surplus.degree < chosen);
    let first = (at + 1).saturating_sub(count / 2).min(surpluses.len().saturating_sub(count));
    let mut degrees = Line::from(Span::styled("degree ", FAINT));
    let mut peers = Line::from(Span::styled("surplus", FAINT));
    for surplus in surpluses.iter().skip(first).take(count) {
        let is_moved = (chosen..=chosen + 1).contains(&surplus.degree);
        let arrow = if surplus.degree == chosen + 1 { "→" } else { " " };
        let band = if is_moved { KEY } else { style };
        degrees.push_span(Span::styled(
            format!("{arrow}{:^1$}", surplus.degree, cell - 1),
            band.patch(CHOSEN),
        ));
        peers.push_span(Span::styled(
            format!("{:>cell$}", signed(surplus.peers, 2)),
            if is_moved { KEY } else { FAINT },
        ));
    }
    [degrees, peers]
}
