//! The checks, the feasible region, the target's tables and SDA's list.

use ratatui::prelude::*;

use super::{About, Keys, Tab, TabKey};
use crate::base::Progress;
use crate::base::Result;
use crate::base::text::{count, decimal};
use crate::io::figures;
use crate::io::figures::{Pen, charts};
use crate::theory::Target;
use crate::theory::{Check, Distribution};
use crate::tui::context::{Context, Field, Offer};
use crate::tui::theme::{BAD, FAINT, GOOD, KEY, ink};
use crate::tui::widgets::Ui;
use crate::tui::widgets::{Chart, panels, placeholder, take_rows, title, window_note};
use crate::tui::widgets::{Scroll, with_output};
use crate::tui::work::AnyJob;
use crate::tui::work::{Job, Lane, Scratch};
use std::ops::Range;

const ABOUT: About = About {
    name: "Feasibility",
    purpose: "Can k links a join, cutoff m and exponent γ make an overlay?",
    fields: &[Field::K, Field::M, Field::Gamma, Field::Nodes, Field::Seed],
    panels: 3,
    hints: &[("PgUp PgDn", "scroll"), ("c", "choose"), ("z", "zoom")],
    tips: &[
        "lower γ until the cutoff's share turns negative; f fixes it.",
        "click the map to set m and γ.",
    ],
    terms: &["degree", "γ_min", "γ_pure", "f, a", "v"],
};

/// SDA's list is computed in pages of this many joins, two at a time.
const PAGE: u32 = 256;

#[derive(Default)]
pub struct Feasibility {
    table: Scroll,
    list: Scroll,
}

#[derive(PartialEq)]
struct Tables(Target);

impl Job for Tables {
    type Output = Distribution;
    const LANE: Lane = Lane::Steps;

    fn name(&self) -> String {
        "tables".into()
    }

    fn run(&self, scratch: &mut Scratch, _: &Progress) -> Result<Distribution> {
        // New parameters have made the networks kept for stepping useless.
        scratch.clear();
        Ok(Distribution::new(&self.0))
    }
}

/// SDA's degree list for some joins.
#[derive(PartialEq)]
struct List {
    target: Target,
    joins: Range<u32>,
}

impl Job for List {
    type Output = Vec<u32>;
    const LANE: Lane = Lane::Steps;

    fn name(&self) -> String {
        "SDA list".into()
    }

    fn run(&self, _: &mut Scratch, progress: &Progress) -> Result<Vec<u32>> {
        crate::growth::degree_list(&self.target, self.joins.clone(), progress)
    }
}

impl Feasibility {
    fn table_jobs(&self, cx: &Context) -> Option<(Tables, List)> {
        let (joins, target) = (cx.settings.params.joins(), cx.feasibility.target().ok()?);
        let first = self.list.offset().min(joins) / PAGE * PAGE;
        Some((Tables(target), List { target, joins: first..joins.min(first + 2 * PAGE) }))
    }

    fn scrolled(&mut self, cx: &Context) -> &mut Scroll {
        if cx.panel == 2 { &mut self.list } else { &mut self.table }
    }

    fn page(&mut self, cx: &Context, by: i32) -> Result<()> {
        self.scrolled(cx).by_pages(by);
        Ok(())
    }
}

impl Keys for Feasibility {
    fn keys() -> Vec<TabKey<Self>> {
        let key = TabKey::<Self>::new;
        vec![
            key("PgDn", "scroll the chosen table down", |tab, cx| tab.page(cx, 1)),
            key("PgUp", "scroll the chosen table up", |tab, cx| tab.page(cx, -1)),
            key("Home", "go to its first row", |tab, cx| tab.page(cx, -i32::MAX)),
            key("End", "go to its last row", |tab, cx| tab.page(cx, i32::MAX)),
        ]
    }
}

impl Tab for Feasibility {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn jobs(&self, cx: &Context) -> Vec<AnyJob> {
        self.table_jobs(cx)
            .map_or(Vec::new(), |(tables, list)| vec![tables.erased(), list.erased()])
    }

    fn draw(&mut self, cx: &Context, area: Rect, ui: &mut Ui) {
        draw(self, cx, area, ui);
    }

    fn offers(&self, cx: &Context) -> Vec<Offer> {
        let tables = self.table_jobs(cx).and_then(|jobs| cx.results.output(&jobs.0));
        let figures = Offer::figures(vec![figures::feasibility(&cx.settings.params, tables)]);
        figures.into_iter().chain(cx.overlay_offers(cx.settings.params.nodes)).collect()
    }

    fn wheel(&mut self, cx: &mut Context, notches: i32) -> Result<()> {
        self.scrolled(cx).by(3 * i64::from(notches));
        Ok(())
    }
}

fn draw(tab: &mut Feasibility, cx: &Context, whole: Rect, buf: &mut Ui) {
    let list_width = (7 + 3 * cx.settings.params.k.clamp(2, 9) as u16).min(whole.width / 5);
    let columns = |area: Rect, map| {
        Layout::horizontal([map, Constraint::Fill(1), Constraint::Length(list_width)])
            .spacing(1)
            .areas::<3>(area)
    };
    let roomy = whole.width >= 150;
    let mut areas = columns(whole, Constraint::Percentage(48));
    let mut rest = if roomy { areas[0] } else { whole };
    if !cx.zoomed {
        let lines = summary(cx, rest.height > 24);
        let top = take_rows(&mut rest, lines.len());
        Text::from(lines).render(top, buf);
    }
    if roomy {
        areas[0] = rest
    } else {
        areas = columns(rest, Constraint::Percentage(30))
    }

    // The tables come first, so that they are what scrolls at the start.
    for (index, area) in panels(cx, whole, [areas[1], areas[0], areas[2]], buf) {
        let chosen = index == cx.panel;
        match (index, tab.table_jobs(cx)) {
            (1, _) => {
                let map = charts::region(&cx.settings.params);
                let floor = map.series.iter().find(|series| series.label == "γ_min");
                Chart { floor, ..Chart::new(&map, chosen) }.render(area, buf);
            }
            (0, None) => placeholder(
                "The target's tables and SDA's list need feasible parameters. Press f for the first fix, or F to choose.",
                area,
                buf,
            ),
            (_, None) => {}
            (0, Some((tables, _))) => {
                with_output(cx, Ok(tables), Tables::eq, area, buf, |_, tables, buf| {
                    degree_table(&mut tab.table, tables, chosen, area, buf);
                })
            }
            (_, Some((_, list))) => {
                with_output(cx, Ok(list), List::eq, area, buf, |job, list, buf| {
                    let entries = list.chunks(job.target.params().k as usize);
                    degree_list(cx, &mut tab.list, entries, job.joins.start, chosen, area, buf);
                })
            }
        }
    }
}

/// The checks, then the bounds, then the fixes.
fn summary(cx: &Context, tall: bool) -> Vec<Line<'static>> {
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
    let mut lines: Vec<_> = cx.feasibility.checks().iter().map(check).collect();
    let bounds = cx.feasibility.bounds().into_iter();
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
    let fixes: Vec<_> = cx.feasibility.fixes().iter().map(ToString::to_string).collect();
    lines.push(if fixes.is_empty() {
        Line::default()
    } else {
        vec![Span::styled("  fixes    ", BAD), fixes.join(", or ").into()].into()
    });
    lines.extend(tall.then(Line::default));
    lines
}

fn degree_table(
    scroll: &mut Scroll,
    tables: &Distribution,
    chosen: bool,
    mut area: Rect,
    buf: &mut Buffer,
) {
    let (k, m, total) = (tables.k(), tables.m(), tables.m() - tables.k() + 1);
    let window = scroll.window(total, area.height.saturating_sub(2));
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
    cx: &Context,
    scroll: &mut Scroll,
    entries: impl Iterator<Item = &'a [u32]> + Clone,
    first: u32,
    chosen: bool,
    mut area: Rect,
    buf: &mut Buffer,
) {
    let total = cx.settings.params.joins();
    let window = scroll.window(total, area.height.saturating_sub(2));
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
