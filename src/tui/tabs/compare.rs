//! All models on one screen: degrees, fits and hit rates.

use ratatui::prelude::*;

use super::{About, Keys, Tab, TabKey};
use crate::base::Result;
use crate::base::text::{decimal, mean};
use crate::experiment::{Measured, Subject};
use crate::io::figures::charts;
use crate::measure::{Search, rank};
use crate::tui::context::Row;
use crate::tui::context::{Context, Field, Offer};
use crate::tui::theme::{FAINT, KEY, ink};
use crate::tui::widgets::Ui;
use crate::tui::widgets::{
    Chart, Sparklines, label, mark_stale, marker, panels, ready, take_last_rows, take_rows,
};
use crate::tui::work::AnyJob;

/// The width of the fit's two columns.
const FIT: u16 = 18;

const ABOUT: About = About {
    name: "Compare",
    purpose: "Degrees, and how many peers each search reaches, model by model",
    fields: &[
        Field::K,
        Field::M,
        Field::Gamma,
        Field::Nodes,
        Field::Seed,
        Field::Runs,
        Field::Ttl,
        Field::Sources,
    ],
    panels: 3,
    hints: &[(", .", "TTL"), ("[ ]", "model"), ("c", "choose"), ("z", "zoom")],
};

pub struct Compare {
    /// The TTL at which the rankings are read.
    cursor: u32,
}

impl Default for Compare {
    fn default() -> Self {
        Self { cursor: Search::Fl.telling_ttl() }
    }
}

impl Compare {
    fn move_cursor(&mut self, cx: &Context, by: i32) -> Result<()> {
        let ttl = cx.settings.ttl;
        self.cursor = self.cursor.min(ttl).saturating_add_signed(by).clamp(1, ttl);
        Ok(())
    }
}

impl Keys for Compare {
    fn keys() -> Vec<TabKey<Self>> {
        let key = TabKey::<Self>::new;
        let cursor = [
            key(".", "raise the TTL cursor", |tab, cx| tab.move_cursor(cx, 1)),
            key(",", "lower the TTL cursor", |tab, cx| tab.move_cursor(cx, -1)),
        ];
        cursor.into_iter().chain(super::focus_keys()).collect()
    }
}

impl Tab for Compare {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn jobs(&self, cx: &Context) -> Vec<AnyJob> {
        cx.measure_jobs()
    }

    fn draw(&mut self, cx: &Context, area: Rect, ui: &mut Ui) {
        draw(self, cx, area, ui);
    }

    fn offers(&self, cx: &Context) -> Vec<Offer> {
        cx.comparison_offers(&["search", "degrees"])
    }

    fn wheel(&mut self, cx: &mut Context, notches: i32) -> Result<()> {
        self.move_cursor(cx, notches)
    }
}

fn draw(tab: &Compare, cx: &Context, mut area: Rect, buf: &mut Ui) {
    let rows = cx.rows(true);
    let (results, stale) = ready(&rows);
    if !cx.zoomed {
        sparklines(cx, &rows, &results, &mut area, buf);
    }

    let (ttl, searching) = (tab.cursor.min(cx.settings.ttl), area);
    let searches = if cx.zoomed { &Search::ALL[cx.panel..=cx.panel] } else { &Search::ALL };
    let mut foot = take_last_rows(&mut area, searches.len() as u16);
    let rankings = |detail| {
        searches.iter().map(|&search| ranking(&results, search, ttl, detail)).collect::<Vec<_>>()
    };
    let fitting = (0..3)
        .rev()
        .map(rankings)
        .find(|lines| lines.iter().all(|line| line.width() <= foot.width.into()));
    fitting
        .unwrap_or_else(|| rankings(0))
        .into_iter()
        .for_each(|line| line.render(take_rows(&mut foot, 1), buf));

    for (index, cell) in panels(
        cx,
        area,
        Layout::horizontal([Constraint::Fill(1); 3]).spacing(1).areas::<3>(area),
        buf,
    ) {
        let mut figure = charts::hit_rates(&results, Search::ALL[index]);
        if cell.width < 40 {
            figure.title = Search::ALL[index].short().into();
        }
        Chart { cursor: Some(ttl.into()), ..Chart::new(&figure, index == cx.panel) }
            .render(cell, buf);
    }
    if stale {
        mark_stale(searching, buf);
    }
}

fn sparklines(
    cx: &Context,
    rows: &[Row],
    results: &[&Measured],
    area: &mut Rect,
    buf: &mut Buffer,
) {
    let name = |row: &Row| label(&row.subject, row.subject == Subject::Model(cx.focus));
    let names = rows.iter().map(|row| name(row).width()).max().unwrap_or(0) as u16 + 1;
    let histograms: Vec<_> = results.iter().map(|result| &result.histogram).collect();
    let lines = Sparklines::new(&histograms, cx.settings.params.m, area.width - names - FIT);
    let bars = if results.is_empty() { area.width - names - FIT } else { lines.columns().max(24) };
    let columns = |row: Rect| Layout::horizontal([names, bars, FIT]).areas::<3>(row);
    let height = (usize::from(area.height) * 2 / 5 / rows.len()).clamp(1, 4);

    let [_, heading, fit] = columns(take_rows(area, 1));
    if !results.is_empty() {
        lines.heading().render(heading, buf);
    }
    Span::styled(format!("{:>9}{:>9}", "fitted γ", "χ²"), FAINT).render(fit, buf);
    for row in rows {
        let band = take_rows(area, height);
        let base = take_last_rows(&mut { band }, 1);
        let [left, middle, right] = columns(base);
        name(row).render(left, buf);
        match &row.result {
            Err(remark) => Span::styled(remark, FAINT)
                .render(Rect { width: base.right() - middle.x, ..middle }, buf),
            Ok(result) => {
                lines.draw(&result.histogram, ink(&row.subject), columns(band)[1], buf);
                let fit = result
                    .fit
                    .as_ref()
                    .map(|fit| (decimal(fit.gamma, 3), decimal(fit.chi_square, 5)));
                let (gamma, chi) = fit.unwrap_or(("no fit".into(), String::new()));
                format!("{gamma:>9}{chi:>9}").render(right, buf);
            }
        }
        if row.stale {
            mark_stale(band, buf);
        }
    }
    take_rows(area, usize::from(area.height > 20));
}

/// The models by their hits: with names at `detail` 1, and with intervals too at 2.
fn ranking(results: &[&Measured], search: Search, ttl: u32, detail: u8) -> Line<'static> {
    let mut line = Line::from(Span::styled(format!("{} hits, TTL {ttl}: ", search.short()), KEY));
    if detail == 0 && results.len() > 5 {
        line = Line::from(Span::styled(format!("{} TTL {ttl} ", search.short()), KEY));
    }
    for (word, subject, hits) in
        rank(results.iter().map(|result| (&result.subject, result.hits(search, ttl))))
    {
        let text = match detail {
            0 => mean(hits.value),
            1 => format!(" {subject} {}", mean(hits.value)),
            _ => format!(" {subject} {hits}"),
        };
        line.extend([Span::styled(word, FAINT), marker(subject), text.into()]);
    }
    line
}
