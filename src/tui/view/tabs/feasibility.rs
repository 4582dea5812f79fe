//! The checks, the feasible region, the target's tables and SDA's list.

use ratatui::prelude::*;

use super::with_outcome;
use crate::base::text::{count, decimal};
use crate::io::figures::{Pen, charts};
use crate::theory::{Check, Distribution};
use crate::tui::state::App;
use crate::tui::view::theme::{BAD, FAINT, GOOD, KEY, ink};
use crate::tui::view::widgets::{Chart, panels, placeholder, take_rows, title, window_note};
use crate::tui::work::{Job, Outcome};

pub fn draw(app: &App, whole: Rect, buf: &mut Buffer) {
    let list_width = (7 + 3 * app.settings.params.k.clamp(2, 9) as u16).min(whole.width / 5);
    let columns = |area: Rect, map| {
        Layout::horizontal([map, Constraint::Fill(1), Constraint::Length(list_width)])
            .spacing(1)
            .areas::<3>(area)
    };
    let roomy = whole.width >= 150;
    let mut areas = columns(whole, Constraint::Percentage(48));
    let mut rest = if roomy { areas[0] } else { whole };
    if !app.zoomed {
        let lines = summary(app, rest.height > 24);
        let top = take_rows(&mut rest, lines.len());
        Text::from(lines).render(top, buf);
    }
    if roomy {
        areas[0] = rest
    } else {
        areas = columns(rest, Constraint::Percentage(30))
    }

    // The tables come first, so that they are what scrolls at the start.
    for (index, area) in panels(app, whole, [areas[1], areas[0], areas[2]]) {
        let chosen = index == app.panel();
        match (index, app.table_jobs()) {
            (1, _) => {
                let map = charts::region(&app.settings.params);
                let floor = map.series.iter().find(|series| series.label == "γ_min");
                Chart { floor, ..Chart::new(&map, chosen) }.render(area, buf);
            }
            (0, None) => placeholder(
                "The target's tables and SDA's list need feasible parameters. Press f for the first fix, or F to choose.",
                area,
                buf,
            ),
            (_, None) => {}
            (_, Some([tables, list])) => {
                with_outcome(
                    app,
                    Ok(if index == 0 { tables } else { list }),
                    area,
                    buf,
                    |job, outcome, buf| match (job, outcome) {
                        (_, Outcome::Tables(tables)) => {
                            degree_table(app, tables, chosen, area, buf)
                        }
                        (Job::List(target, joins), Outcome::List(list)) => {
                            degree_list(
                                app,
                                list.chunks(target.params().k as usize),
                                joins.start,
                                chosen,
                                area,
                                buf,
                            );
                        }
                        _ => {}
                    },
                );
            }
        }
    }
}

/// The checks, then the bounds, then the fixes.
fn summary(app: &App, tall: bool) -> Vec<Line<'static>> {
    let check = |check: &Check| {
        let (sign, style) = check
            .passed
            .map_or(("·", FAINT), |passed| if passed { ("✓", GOOD) } else { ("✗", BAD) });
        let name = Span::styled(format!("{sign} {:<9}", check.name), style);
        Line::from(vec![
            name,
            Span::styled(format!("{:<26}", check.rule), FAINT),
            check.detail.clone().into(),
        ])
    };
    let mut lines: Vec<_> = app.feasibility.checks().iter().map(check).collect();
    let bounds = app.feasibility.bounds().into_iter();
    if tall {
        lines.push(Line::default());
        lines.extend(bounds.map(|[name, value, meaning]| {
            Line::from(vec![
                format!("  {name:<9}").into(),
                Span::styled(format!("{value:<26}"), KEY),
                Span::styled(meaning, FAINT),
            ])
        }));
    } else {
        lines.push(
            bounds
                .flat_map(|[name, value, _]| {
                    [format!("  {name} ").into(), Span::styled(format!("{value}  "), KEY)]
                })
                .collect(),
        );
    }
    let fixes: Vec<_> = app.feasibility.fixes().iter().map(ToString::to_string).collect();
    lines.push(if fixes.is_empty() {
        Line::default()
    } else {
        vec![Span::styled("  fixes    ", BAD), fixes.join(", or ").into()].into()
    });
    lines.extend(tall.then(Line::default));
    lines
}

fn degree_table(app: &App, tables: &Distribution, chosen: bool, mut area: Rect, buf: &mut Buffer) {
    let (k, m, total) = (tables.k(), tables.m(), tables.m() - tables.k() + 1);
    let window = app.table_scroll.window(total, area.height.saturating_sub(2));
    let heading =
        vec![title("Target shares and SRA's v ranges", chosen), window_note(&window, total)];
    Line::from(heading).render(take_rows(&mut area, 1), buf);

    let (digits, degree_width) =
        (if area.width >= 56 { 6 } else { 4 }, (k + window.end).to_string().len());
    let cells = |i: &str, f: &str, a: &str, range: &str| {
        format!("{i:>degree_width$} {f:>0$} {a:>0$}  {range:<1$} ", digits + 2, 2 * digits + 7)
    };
    let header = cells("i", "f", "a", "v range");
    let room = usize::from(area.width).saturating_sub(header.len());
    Span::styled(header + if room > 20 { "its width, a/k" } else { "" }, FAINT)
        .render(take_rows(&mut area, 1), buf);
    for i in window.map(|row| (k + row) as usize) {
        let (f, a, v) = (tables.f()[i], tables.a()[i], tables.v());
        let range = if i == m as usize {
            "at the cutoff".into()
        } else {
            format!("[{:.digits$},{:.digits$})", v[i - 1], v[i])
        };
        let eighths = (a / tables.a()[k as usize] * 8.0 * room as f64).ceil() as usize;
        let bar = "█".repeat(eighths / 8) + ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8];
        let text = cells(&i.to_string(), &decimal(f, digits), &decimal(a, digits), &range);
        Line::from(vec![text.into(), Span::styled(bar, ink(Pen::nth(0)))])
            .render(take_rows(&mut area, 1), buf);
    }
}

/// `entries` start at the join with index `first`.
fn degree_list<'a>(
    app: &App,
    entries: impl Iterator<Item = &'a [u32]> + Clone,
    first: u32,
    chosen: bool,
    mut area: Rect,
    buf: &mut Buffer,
) {
    let total = app.settings.params.joins();
    let window = app.list_scroll.window(total, area.height.saturating_sub(2));
    Line::from(vec![title("SDA's list", chosen), window_note(&window, total)])
        .render(take_rows(&mut area, 1), buf);
    let width = count(window.end).len().max(4);
    Span::styled(format!("{:>width$} degrees", "join"), FAINT).render(take_rows(&mut area, 1), buf);
    for join in window {
        let entry = join.checked_sub(first).and_then(|index| entries.clone().nth(index as usize));
        let mut degrees = entry.map_or(" …".into(), |entry| {
            entry.iter().map(|degree| format!(" {degree:>2}")).collect::<String>()
        });
        let room = usize::from(area.width).saturating_sub(width);
        if entry.is_some() && degrees.len() > room {
            degrees = format!(
                "{} …",
                degrees[..room.saturating_sub(1)].rsplit_once(' ').unwrap_or_default().0
            );
        }
        let number = Span::styled(format!("{:>width$}", count(join + 1)), FAINT);
        Line::from(vec![number, degrees.into()]).render(take_rows(&mut area, 1), buf);
    }
}
