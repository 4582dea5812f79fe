//! Whom each model chose at the latest join, and how far that leaves it off target.

use ratatui::prelude::*;

use super::steps::{Outcomes, Step};
use crate::base::text::percent;
use crate::experiment::Subject;
use crate::growth::{ChosenLink, Model};
use crate::measure::Yardstick;
use crate::theory::Params;
use crate::tui::theme::{BAD, FAINT, KEY, PLAIN, ink};
use crate::tui::widgets::{short_label, shorten};

/// The columns of a distance, with a space before it.
const DISTANCE_WIDTH: u16 = 6;

/// A line for each model that ends with its distance after `width` columns, and what stands before that.
pub fn table(
    outcomes: &Outcomes,
    params: &Params,
    focus: Model,
    width: u16,
) -> (Vec<Line<'static>>, &'static str) {
    let name = |model: Model| short_label(&Subject::Model(model), model == focus);
    let names = outcomes.keys().map(|&model| name(model).width()).max().unwrap_or(0);
    let room = width.saturating_sub(names as u16 + DISTANCE_WIDTH);
    let (middles, meaning) = chosen(outcomes, room);

    let yardstick = Yardstick::of(params);
    let distance = |outcome: &Result<Step, String>| {
        Some(yardstick.as_ref()?.distance(&outcome.as_ref().ok()?.frame.histogram))
    };
    let distances: Vec<_> = outcomes.values().map(distance).collect();
    let least = distances.iter().flatten().copied().reduce(f64::min);
    let differ = distances.iter().flatten().any(|&distance| Some(distance) != least);

    let mut lines = Vec::new();
    for ((&model, middle), distance) in outcomes.keys().zip(middles).zip(distances) {
        let mut line = name(model);
        line.push_span(" ".repeat(names - line.width()));
        line.extend(shorten(middle, room).spans);
        let style = if differ && distance == least { ink(model).bold() } else { PLAIN };
        let rest = usize::from(width).saturating_sub(line.width());
        line.push_span(Span::styled(
            format!("{:>rest$}", distance.map_or("–".into(), percent)),
            style,
        ));
        lines.push(line);
    }
    (lines, meaning)
}

/// Each model's peers, as fully as `width` allows, and what the lines hold. Before the first join,
/// what the model goes by stands in their place.
fn chosen(outcomes: &Outcomes, width: u16) -> (Vec<Line<'static>>, &'static str) {
    let all = || outcomes.values().flatten().flat_map(Step::links);
    let ids = all().map(|link| link.peer.to_string().len()).max().unwrap_or(0);
    let lines_with = |degrees: fn(&ChosenLink) -> String| -> Vec<Line<'static>> {
        let notes = all().map(|link| degrees(link).chars().count()).max().unwrap_or(0);
        let line = |(&model, outcome): (&Model, &Result<Step, String>)| match outcome {
            Err(_) => Span::styled(" cannot grow", BAD).into(),
            Ok(step) if step.frame.join.is_none() => {
                Span::styled(format!(" {}", model.gist()), FAINT).into()
            }
            Ok(step) => {
                let spans = |link: &ChosenLink| {
                    let peer = Span::styled(format!(" #{:<ids$}", link.peer), KEY);
                    [peer, Span::styled(format!("{:notes$}", degrees(link)), FAINT)]
                };
                step.links().iter().flat_map(spans).collect()
            }
        };
        outcomes.iter().map(line).collect()
    };
    if all().next().is_none() {
        return (lines_with(|_| String::new()), "");
    }
    let fuller = [
        (
            lines_with(|link| format!(" ({}→{})", link.degree, link.degree + 1)),
            "#peer chosen (its degree)",
        ),
        (lines_with(|link| format!(" ({})", link.degree)), "#peer (its old degree)"),
    ];
    let fitting =
        fuller.into_iter().find(|(lines, _)| lines.iter().all(|line| line.width() <= width.into()));
    fitting.unwrap_or_else(|| (lines_with(|_| String::new()), "the peers chosen"))
}
