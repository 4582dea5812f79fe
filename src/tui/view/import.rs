//! The import dialog.

use ratatui::prelude::*;

use super::dialog_box::{WIDTH, frame, typed, wrapped};
use crate::base::text::plural;
use crate::io::graphs::{self, Reading};
use crate::tui::app::import_form::{FormRow, ImportForm, PreviewJob};
use crate::tui::context::Context;
use crate::tui::theme::{BAD, CHOSEN, FAINT, GOOD, KEY, PLAIN};
use crate::tui::widgets::{Ui, shorten};

/// The columns of a row's label.
const LABEL: u16 = 10;

/// The lines below the rows. They keep their number, so that the dialog stands still.
const REPORT: usize = PreviewJob::LINES + 9;

/// Returns where the text cursor belongs.
pub fn draw(cx: &Context, form: &ImportForm, screen: Rect, ui: &mut Ui) -> Option<Position> {
    let room = WIDTH - LABEL - 1;
    let (path, in_path) = typed(&form.path, "the path of a graph file".into(), room);
    let (columns, in_columns) =
        typed(&form.columns, "told from the file; or such as from,to or 2,3".into(), room);
    let headers = [(None, "told from the file"), (Some(true), "yes"), (Some(false), "no")];
    let kinds = [(false, "an edge"), (true, "a node and its neighbours (--adjacency)")];
    let row = |row: FormRow, label: &str, value: Vec<Span<'static>>| {
        let (sign, style) = if row == form.marked { (">", KEY) } else { (" ", FAINT) };
        Line::from([vec![Span::styled(format!("{sign} {label:8}"), style)], value].concat())
    };
    let mut lines = vec![
        row(FormRow::Path, "file", vec![path]),
        row(FormRow::Columns, "columns", vec![columns]),
        row(FormRow::Header, "header", options(&headers, &form.header)),
        row(FormRow::Adjacency, "a row", options(&kinds, &form.is_adjacency)),
        Line::default(),
    ];
    let mut report = report(cx, form);
    if report.len() > REPORT {
        report[REPORT - 1] = Line::styled("…", FAINT);
    }
    report.resize(REPORT, Line::default());
    lines.extend(report);
    let keys = match form.marked {
        FormRow::Header | FormRow::Adjacency => "←→ change · ↑↓ choose · Enter import · Esc cancel",
        FormRow::Path | FormRow::Columns => "↑↓ choose · Enter import · Esc cancel",
    };
    let inner = frame("Import a real overlay", keys, lines, screen, ui);
    match form.marked {
        FormRow::Path => Some(Position::new(inner.x + LABEL + in_path, inner.y)),
        FormRow::Columns => Some(Position::new(inner.x + LABEL + in_columns, inner.y + 1)),
        FormRow::Header | FormRow::Adjacency => None,
    }
}

/// The words for each option in a row, with those of the `chosen` one marked.
fn options<T: PartialEq>(all: &[(T, &'static str)], chosen: &T) -> Vec<Span<'static>> {
    let style = |option: &T| if option == chosen { CHOSEN } else { FAINT };
    all.iter()
        .flat_map(|(option, words)| [Span::styled(*words, style(option)), "  ".into()])
        .collect()
}

fn report(cx: &Context, form: &ImportForm) -> Vec<Line<'static>> {
    let Some(job) = form.preview() else {
        if let Some(error) = form.error.clone().or(form.file().err().map(|error| error.to_string()))
        {
            return wrapped(&error, BAD);
        }
        let mut lines = wrapped(
            "An edge list or CSV, an adjacency list, SIF, GraphML, GEXF, GML, Pajek, JSON or Matrix Market, perhaps gzipped. A preview appears here.",
            FAINT,
        );
        if form.path.value().is_empty()
            && let Some(real) = cx.real()
        {
            lines.push(Line::default());
            lines.extend(wrapped(
                &format!("{} is open. Enter closes it.", real.measured.subject),
                KEY,
            ));
            lines.extend(how(&real.reading));
        }
        return lines;
    };
    let graphs::Preview { lines, outcome, is_whole } = match cx.results.get(&job) {
        None => return vec![Line::styled("reading…", FAINT)],
        Some(Err(error)) => return wrapped(error, BAD),
        Some(Ok(preview)) => preview,
    };
    let excerpt = |line: &String| shorten(Line::styled(format!("│ {line}"), FAINT), WIDTH);
    let mut lines: Vec<_> = lines.iter().map(excerpt).chain([Line::default()]).collect();
    match outcome {
        None => lines.push(Line::styled("It is large, and is read when imported.", FAINT)),
        Some(Err(error)) => lines.extend(wrapped(&error.to_string(), BAD)),
        Some(Ok(real)) => {
            let nodes = plural(real.graph.nodes(), "node");
            let edges = plural(real.graph.edge_count(), "edge");
            lines.push(Line::styled(
                format!("{nodes}, {edges}{}", if *is_whole { "" } else { " at its start" }),
                GOOD,
            ));
            lines.extend(how(&real.reading));
        }
    }
    lines
}

fn how(reading: &Reading) -> Vec<Line<'static>> {
    let doubts =
        reading.warnings.iter().flat_map(|doubt| wrapped(&format!("warning: {doubt}"), BAD));
    wrapped(&reading.to_string(), PLAIN).into_iter().chain(doubts).collect()
}
