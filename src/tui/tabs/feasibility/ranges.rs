//! The v ranges as a ruler over [0, 1), and the table behind it.

use ratatui::prelude::*;

use super::RANGES;
use super::why_not::Fault;
use crate::base::text::{count, decimal};
use crate::base::{Progress, Result};
use crate::growth::Model;
use crate::io::figures::{Axis, Figure, Pen, Series, Stroke};
use crate::theory::{Distribution, Params};
use crate::tui::context::Context;
use crate::tui::theme::{BAD, FAINT, KEY, PLAIN, ink};
use crate::tui::widgets::{
    Panel, Ruler, Scroll, Ui, bar, mark_stale, take_last_rows, take_rows, wrap,
};
use crate::tui::work::{Job, Lane, Scratch};

/// The heights from which there is an empty row above the ruler, and above the table.
const AIR_ABOVE_RULER: u16 = 14;
const AIR_ABOVE_TABLE: u16 = 16;
/// From this height the ruler is three rows thick.
const THICK_RULER: u16 = 24;
/// From this width the table has six decimals instead of four.
const SIX_DECIMALS: u16 = 80;
/// A shorter bar shows too little.
const SHORTEST_BAR: u16 = 6;

/// The tables of f, a and v, also where one of them turns negative. n and the seed do not matter to them.
#[derive(PartialEq)]
pub struct Tables {
    params: Params,
}

impl Tables {
    pub fn of(params: &Params) -> Option<Self> {
        let params = Params { nodes: params.clique(), seed: 0, ..*params };
        (params.can_grow() && params.gamma > 0.0).then_some(Self { params })
    }
}

impl Job for Tables {
    type Output = Distribution;
    const LANE: Lane = Lane::Steps;
    /// The present ones and the pinned.
    const KEPT: usize = 2;

    fn name(&self) -> String {
        "tables".into()
    }

    fn run(&self, scratch: &mut Scratch, _: &Progress) -> Result<Distribution> {
        // New parameters have made the networks kept for stepping useless.
        scratch.clear();
        Ok(Distribution::unchecked(&self.params))
    }
}

fn ruler(tables: &Distribution, width: u16) -> Ruler {
    let k = tables.k() as usize;
    Ruler::new(tables.m() as usize - k, |index| ((k + index) as u32, tables.v()[k + index]), width)
}

/// The tables as a figure, if they are those of a feasible target.
pub fn figure(cx: &Context) -> Option<Figure> {
    /// A longer table would make a picture too large to open.
    const MOST_DEGREES: usize = 2000;
    let tables =
        cx.results.output(&Tables::of(&cx.settings.params).filter(|job| job.params.passes())?)?;
    let columns = [("share f", tables.f()), ("flow a", tables.a()), ("range end v", tables.v())]
        .into_iter()
        .enumerate();
    let series = columns.map(|(index, (name, values))| {
        let points = (0u32..).map(f64::from).zip(values.iter().copied()).skip(tables.k() as usize);
        Series::new(name, Pen::nth(index), Stroke::Curve, points.take(MOST_DEGREES))
    });
    Some(Figure::new(
        "Target tables",
        Axis::log("degree"),
        Axis::log("f, a and v"),
        series.collect(),
    ))
}

#[derive(Default)]
pub struct Ranges {
    pub scroll: Scroll,
    /// Where the ruler and the table's rows were drawn.
    ruler: Rect,
    rows: Rect,
}

impl Ranges {
    pub fn draw(&mut self, cx: &Context, has_keys: bool, area: Rect, ui: &mut Ui) {
        let wanted = Tables::of(&cx.settings.params);
        let shown = match &wanted {
            Some(wanted) => cx.results.or_latest(wanted),
            None => Err("There are no shares to work out until the failed check passes."),
        };
        let fault = shown.ok().and_then(|(job, _)| Fault::of(&job.params));
        let title = fault.map_or("SRA's v ranges", Fault::title);
        let full_name = if fault.is_some() { "" } else { Model::Sra.full_name() };
        let panel = Panel::new(title).note(full_name).numbered(RANGES, cx);
        let mut inner =
            panel.hints(if has_keys { &[(", .", "degree")] } else { &[] }).draw(area, ui);
        self.ruler = Rect::default();
        self.rows = Rect::default();
        let (job, tables) = match shown {
            Ok(shown) => shown,
            Err(remark) => return ui.placeholder(remark, inner),
        };

        let whole = inner;
        let air = usize::from(inner.height >= AIR_ABOVE_TABLE);
        self.scroll.set_total(tables.m() - tables.k() + 1);
        match fault {
            Some(fault) => fault.draw(&job.params, &mut inner, ui),
            None => self.explain(cx, tables, &mut inner, ui),
        }
        take_rows(&mut inner, air);
        self.table(tables, fault.map(|fault| fault.degree(&job.params)), has_keys, inner, ui);
        ui.scroll_signs(&self.scroll, area);
        if wanted.as_ref() != Some(job) {
            mark_stale(whole, ui);
        }
    }

    /// What a range is, and the ruler with the marked degree's range pointed out.
    fn explain(&mut self, cx: &Context, tables: &Distribution, area: &mut Rect, ui: &mut Ui) {
        const IDEA: &str = "For each link, a joiner draws a number. The range it falls in gives the degree to link to:";
        let thickness = if area.height >= THICK_RULER { 3 } else { 1 };
        ui.lines(wrap("", IDEA, PLAIN, area.width), "", area);
        take_rows(area, usize::from(area.height >= AIR_ABOVE_RULER));

        let pinned = cx.pinned.as_ref().and_then(|pinned| Tables::of(&pinned.params));
        if let Some(pinned) =
            pinned.filter(|job| job.params.passes()).and_then(|job| cx.results.output(&job))
        {
            let mut ghost = ruler(pinned, area.width).bands(&[], FAINT, 1).remove(0);
            ghost.spans[0] = Span::styled("P ", FAINT);
            ui.line(ghost, area);
        }
        let degree = (tables.k() + self.scroll.marked()) as usize;
        let v = tables.v();
        let is_cutoff = degree == tables.m() as usize;
        let middle = (!is_cutoff).then(|| f64::midpoint(v[degree - 1], v[degree]));
        let ruler = ruler(tables, area.width);
        self.ruler = Rect { height: thickness + 1, ..*area };
        ui.lines(ruler.bands(middle.as_slice(), ink(Model::Sra), thickness), "", area);
        match middle {
            Some(at) => {
                let chance = decimal(100.0 * tables.chance(degree), 2);
                ui.line(
                    ruler.arrows(&[(at, format!(" degree {degree}: {chance}% of draws "))]),
                    area,
                );
            }
            None => ui.line(Line::styled("Nobody links to a peer at the cutoff.", FAINT), area),
        }
    }

    /// The row of a degree that is at fault stays in sight, at the bottom if need be. No number can
    /// be drawn then, so there are no ranges.
    fn table(
        &mut self,
        tables: &Distribution,
        at_fault: Option<u32>,
        has_keys: bool,
        mut area: Rect,
        ui: &mut Ui,
    ) {
        let k = tables.k() as usize;
        let m = tables.m() as usize;
        let digits = if area.width >= SIX_DECIMALS { 6 } else { 4 };
        let degrees = count(m as u64).len().max("degree".len()) + 2;
        let number = digits + 6;
        let cells = |share: &str, flow: &str, range: &str| {
            format!(" {share:>number$} {flow:>0$}  {range:<1$}", number - 1, 2 * digits + 10)
        };
        let mut header = format!(
            "{:>degrees$}{}",
            "degree i",
            cells("share f_i", "flow a_i", "v range, up to v_i")
        );
        let unused = area.width.saturating_sub(header.len() as u16);
        let has_draws = at_fault.is_none() && usize::from(unused) > number;
        let room = unused.checked_sub(number as u16 + 2).filter(|&room| room >= SHORTEST_BAR);
        if has_draws {
            header = format!("{header}{:>number$}", "of draws");
        }
        // A table that is wide enough for the draws also shows rare degrees without an exponent.
        let decimals = if has_draws { 4 } else { digits - 2 };
        let percentage = |share: f64| decimal(100.0 * share, decimals) + "%";
        let row = |degree: usize, is_marked: bool| {
            let share = tables.f()[degree];
            let flow = tables.a()[degree];
            let ends = tables.v();
            let range = if at_fault.is_some() {
                "none".into()
            } else if degree == m {
                "at the cutoff".into()
            } else {
                format!("[{:.digits$}, {:.digits$})", ends[degree - 1], ends[degree])
            };
            let plain = if is_marked { KEY } else { PLAIN };
            let style = if share < 0.0 || flow < 0.0 { BAD } else { plain };
            let cursor = if is_marked && has_keys { "›" } else { "" };
            let name = format!("{cursor} {}", count(degree as u64));
            let mut line = Line::from(vec![
                Span::styled(format!("{:>degrees$}", name.trim_start()), style),
                Span::styled(cells(&percentage(share), &decimal(flow, digits), &range), style),
            ]);
            if has_draws {
                let chance = tables.chance(degree);
                let bar =
                    room.map(|room| format!(" {}", bar(chance / tables.highest_chance(), room)));
                line.push_span(Span::styled(format!("{:>number$}", percentage(chance)), style));
                line.push_span(Span::styled(bar.unwrap_or_default(), ink(Model::Sra)));
            }
            line
        };
        ui.line(Line::styled(header, FAINT), &mut area);

        let last = take_last_rows(&mut area, at_fault.is_some().into());
        let window = self.scroll.window((m - k + 1) as u32, area.height);
        self.rows = area;
        for index in window.clone() {
            ui.line(row(k + index as usize, index == self.scroll.marked()), &mut area);
        }
        if let Some(degree) = at_fault.filter(|degree| !window.contains(&(degree - tables.k()))) {
            ui.line_in(row(degree as usize, false), last);
        }
    }

    /// Marks the degree whose range or row is under the mouse.
    pub fn point(&mut self, cx: &Context, from: Position, to: Position) {
        let tables = Tables::of(&cx.settings.params).and_then(|job| cx.results.output(&job));
        if self.ruler.contains(from)
            && let Some(tables) = tables
        {
            let r = ruler(tables, self.ruler.width).number_at(to.x.saturating_sub(self.ruler.x));
            self.scroll.mark(tables.v()[tables.k() as usize..].partition_point(|&v| v <= r) as u32);
        } else if self.rows.contains(from) {
            self.scroll.mark_on_screen(to.y.saturating_sub(self.rows.y));
        }
    }
}
