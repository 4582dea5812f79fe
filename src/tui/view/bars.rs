//! What is on every tab: the tabs, the parameter bar with its verdict, and the keys.

use ratatui::prelude::*;

use crate::tui::app::App;
use crate::tui::theme::{BAD, CHOSEN, FAINT, GOOD, KEY};
use crate::tui::widgets::{Spot, Ui};
use crate::tui::widgets::{take_last_rows, take_rows};

/// From this width the verdict shares the parameters' row, and the keys fit on one.
const WIDE: u16 = 150;

pub fn header(app: &App, area: &mut Rect, buf: &mut Ui) {
    let mut place = |row: &mut Rect, span: Span, spot: Option<Spot>| {
        let cell = Rect { width: row.width.min(span.width() as u16), ..*row };
        span.render(cell, buf);
        buf.spots.extend(spot.map(|spot| (cell, spot)));
        (row.x, row.width) = (cell.right(), row.width - cell.width);
    };

    let mut row = take_rows(area, 1);
    let pad = if row.width > 86 { " " } else { "" };
    place(&mut row, Span::styled(format!(" sftui{pad}"), KEY), None);
    for (index, tab) in app.tabs.iter().enumerate() {
        let style = if index == app.shown { CHOSEN.patch(KEY) } else { Style::new() };
        place(&mut row, Span::raw(if pad.is_empty() { " " } else { "" }), None);
        let name = Span::styled(format!("{pad}{} {}{pad}", index + 1, tab.about().name), style);
        place(&mut row, name, Some(Spot::Tab(index)));
    }

    let mut row = take_rows(area, 1);
    let cell = |field: &crate::tui::context::Field| {
        format!("{} {}", field.words()[0], field.value(&app.cx.settings))
    };
    // Long values push the first fields out rather than the selected one.
    let mut fields = app.tab().about().fields;
    let reach = |fields: &[_]| {
        fields
            .iter()
            .take_while(|&&f| f != app.field)
            .chain([&app.field])
            .map(|f| cell(f).chars().count() + 2)
            .sum::<usize>()
    };
    while reach(fields) > row.width.into() && fields[0] != app.field {
        fields = &fields[1..];
    }
    for field in fields {
        let span = if *field == app.field {
            Span::styled(format!("[{}]", cell(field)), CHOSEN)
        } else {
            format!(" {} ", cell(field)).into()
        };
        place(&mut row, span, Some(Spot::Field(*field)));
    }

    let verdict = verdict(app);
    if area.width < WIDE || usize::from(row.width) < verdict.width() {
        row = take_rows(area, 1);
    }
    place(&mut row, verdict, Some(Spot::Key("f")));
    let [label, meaning, _] = app.field.words();
    let meaning = Line::styled(format!("{label}: {meaning} "), FAINT).right_aligned();
    if meaning.width() < row.width.into() {
        meaning.render(row, buf);
    }

    let row = take_rows(area, 1);
    Span::styled("─".repeat(row.width.into()), FAINT).render(row, buf);
    Line::from(vec![
        Span::styled("─ ", FAINT),
        Span::styled(app.tab().about().purpose, Color::Reset),
        " ".into(),
    ])
    .render(row, buf);
    if app.cx.waiting && !app.tab().is_moving() {
        let doing = app
            .activity
            .as_ref()
            .map_or("working".into(), |(job, done)| format!("{job} {:.0}%", 100.0 * done));
        Line::from(Span::styled(format!(" {doing}… "), CHOSEN.fg(Color::Reset)))
            .right_aligned()
            .render(row, buf);
    }
}

fn verdict(app: &App) -> Span<'static> {
    match app.cx.feasibility.failure() {
        None => Span::styled(" ✓ feasible", GOOD),
        Some(check) => {
            Span::styled(format!(" ✗ {} check: {} · f fixes it", check.name, check.detail), BAD)
        }
    }
}

pub fn footer(app: &App, area: &mut Rect, buf: &mut Buffer) {
    let hints = |hints: &[(&str, &str)]| -> Line {
        let spans = |(keys, word): &(&str, &str)| {
            [Span::styled(format!(" {keys}"), KEY), Span::styled(format!(" {word} "), FAINT)]
        };
        hints.iter().flat_map(spans).collect()
    };
    let global = hints(&[
        ("↑↓", "select"),
        ("←→", "adjust"),
        ("Enter", "type"),
        ("s", "save"),
        ("o", "open"),
        ("e", "export"),
        ("?", "help"),
        ("q", "quit"),
    ]);
    let mut local = hints(app.tab().about().hints);
    let mut lines = if local.width() + global.width() <= area.width.into() {
        local.extend(global);
        vec![local]
    } else {
        vec![local, global]
    };
    if let Some(notice) = &app.cx.notice {
        let wrapped = textwrap::wrap(&notice.text, usize::from(area.width) - 2);
        let style = if notice.is_error { BAD } else { GOOD };
        lines.splice(
            ..wrapped.len().min(lines.len()),
            wrapped.iter().take(4).map(|line| Line::styled(format!(" {line}"), style)),
        );
    }
    let rows = take_last_rows(area, lines.len() as u16);
    Text::from(lines).render(rows, buf);
}
