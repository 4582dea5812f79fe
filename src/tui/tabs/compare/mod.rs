//! All models on one screen: their degrees, and which reaches the most peers with each search.

mod degrees;
mod ranking;
mod sparklines;
mod view;

use ratatui::prelude::*;

use super::{About, Keys, Tab, TabKey, standing_note};
use crate::base::Result;
use crate::experiment::Subject;
use crate::io::figures::{self, Sheet};
use crate::measure::Search;
use crate::tui::context::{Command, Comparison, Context, Detail, Offer, Standing, cycle};
use crate::tui::widgets::{Panel, Plot, Ui, legend, mark_stale, take_last_rows, take_rows};
use crate::tui::work::AnyJob;
use ranking::Ranking;
use view::View;

const ABOUT: About = About {
    name: "Compare",
    purpose: "Degrees, and how many peers each search reaches, model by model",
    fields: super::SEARCH_FIELDS,
    panels: Search::ALL.len(),
    hints: &[
        ("v", "view"),
        (", .", "TTL"),
        ("[ ]", "model"),
        ("P", "pin"),
        ("c", "choose"),
        ("z", "zoom"),
    ],
    tips: &[
        "P pins these results. Then change m, and see who gains.",
        "lower γ: flooding loses, and the other two gain.",
    ],
    terms: &["FL", "NF", "RW", "TTL, hits", "tie"],
};

/// The searches keep this many rows before the degrees get any.
const SEARCH_ROWS: u16 = 13;

#[derive(Default)]
pub struct Compare {
    view: View,
    /// The TTL at which each search is ranked, once the user has moved the cursor.
    cursors: Option<[u32; Search::ALL.len()]>,
    /// Where each search's chart was drawn.
    plots: [Option<Plot>; Search::ALL.len()],
}

impl Compare {
    /// Until the user moves them, the cursors stand where the models differ: at the telling TTL, or
    /// earlier if by then a search has reached most of the network.
    fn cursors(&self, shown: &Comparison) -> [u32; Search::ALL.len()] {
        let mut results = shown.results();
        results.retain(|result| shown.settings.is_comparable(result));
        let telling = |search: Search| {
            let has_room = |&ttl: &u32| {
                results
                    .iter()
                    .all(|result| result.hits(search, ttl).value < 0.6 * f64::from(result.nodes))
            };
            (1..=search.telling_ttl()).rfind(has_room).unwrap_or(1)
        };
        self.cursors
            .unwrap_or_else(|| Search::ALL.map(telling))
            .map(|ttl| ttl.min(shown.settings.ttl))
    }

    fn move_cursors(&mut self, cx: &Context, by: i32) -> Result<()> {
        let (before, most) = (self.cursors(&cx.comparison(Detail::Searches)), cx.settings.ttl);
        let after = before.map(|ttl| ttl.saturating_add_signed(by).clamp(1, most));
        if after == before {
            return Err(super::cursor_at_end(cx));
        }
        self.cursors = Some(after);
        Ok(())
    }

    fn search(&mut self, cx: &Context, shown: &Comparison, index: usize, area: Rect, ui: &mut Ui) {
        let (search, ttl) = (Search::ALL[index], self.cursors(shown)[index]);
        let pinned = cx.pinned_comparison(Detail::Searches);
        let figure = self.view.figure(shown, pinned.as_ref(), cx.focus, search);
        let ranking = Ranking::new(shown, pinned.as_ref(), self.view, search, ttl);

        let title = if area.width >= 48 { figure.title.clone() } else { search.heading().into() };
        let (unit, brief_unit) = self.view.units(shown, cx.focus);
        let mut inner = Panel::new(title)
            .numbered(index, cx)
            .note(unit)
            .note(brief_unit)
            .foot(ranking.caption())
            .foot(ranking.brief_caption())
            .draw(area, ui)
            .outer(Margin::new(u16::from(area.width < 40), 0));
        self.plots[index] = None;
        if shown.standing == Standing::Partial || shown.results().is_empty() {
            let failure = shown.rows.iter().find_map(|row| row.result.err());
            return ui.placeholder(failure.filter(|_| !cx.waiting).unwrap_or("computing…"), inner);
        }

        let air = u16::from(inner.height >= 18);
        let height = (ranking.height() + air).min(inner.height);
        let mut foot = take_last_rows(&mut inner, height);
        take_rows(&mut foot, air.into());
        ranking.draw(&Subject::Model(cx.focus), foot, ui);
        let ghosts = figure.series.iter().filter(|series| series.stroke == figures::Stroke::Ghost);
        if inner.height >= 10 && ghosts.clone().next().is_some() {
            ui.line(legend(ghosts).right_aligned(), &mut take_last_rows(&mut inner, 1));
        }
        let cursor = (self.view != View::Messages).then_some(ttl.into());
        self.plots[index] = Plot::draw(&figure, cursor, inner, ui).filter(|_| cursor.is_some());
        if shown.standing == Standing::Earlier {
            mark_stale(area.inner(Margin::new(1, 1)), ui);
        }
    }
}

impl Keys for Compare {
    fn keys() -> Vec<TabKey<Self>> {
        let key = TabKey::<Self>::new;
        let own = [
            key("v", "view hit rates on a log scale, relative, or by messages", |tab, cx| {
                tab.view = cycle(&View::ALL, tab.view, 1);
                cx.announce(tab.view.description().into());
                Ok(())
            }),
            key(".", "raise the TTL cursor", |tab, cx| tab.move_cursors(cx, 1)),
            key(",", "lower the TTL cursor", |tab, cx| tab.move_cursors(cx, -1)),
        ];
        own.into_iter().chain(super::focus_keys()).collect()
    }
}

impl Tab for Compare {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn accepts(&self, cx: &Context) -> Result<()> {
        cx.has_something_to_compare()
    }

    fn jobs(&self, cx: &Context) -> Vec<AnyJob> {
        cx.comparison_jobs(&[Detail::Degrees, Detail::Searches])
    }

    fn draw(&mut self, cx: &Context, mut area: Rect, ui: &mut Ui) {
        let shown = cx.comparison(Detail::Searches);
        if cx.zoomed {
            return self.search(cx, &shown, cx.panel, area, ui);
        }
        if area.height >= SEARCH_ROWS + degrees::LEAST_HEIGHT {
            let height =
                if area.height < 24 { degrees::LEAST_HEIGHT } else { (area.height / 4).max(8) };
            let grown = cx.comparison(Detail::Degrees);
            degrees::draw(
                cx,
                &grown,
                standing_note(&grown, cx),
                take_rows(&mut area, height.into()),
                ui,
            );
        }
        let columns = Layout::horizontal([Constraint::Fill(1); Search::ALL.len()]).split(area);
        for (index, &column) in columns.iter().enumerate() {
            self.search(cx, &shown, index, column, ui);
        }
    }

    fn offers(&self, cx: &Context) -> Vec<Offer> {
        let (shown, pinned) =
            (cx.comparison(Detail::Searches), cx.pinned_comparison(Detail::Searches));
        let searches = cx.in_view(&Search::ALL).iter();
        let panels =
            searches.map(|&search| self.view.figure(&shown, pinned.as_ref(), cx.focus, search));
        let mut sheets = vec![Sheet::new("search", cx.caption(), panels.collect())];
        sheets.extend((!cx.zoomed).then(|| figures::degrees(&cx.settings, &shown.results())));
        cx.offers(sheets, cx.settings.params.nodes)
    }

    fn command(&self, cx: &Context) -> Command {
        Command::compare(&cx.settings, ABOUT.fields)
    }

    fn wheel(&mut self, cx: &mut Context, notches: i32) -> Result<()> {
        self.move_cursors(cx, notches)
    }

    fn point(&mut self, cx: &mut Context, from: Position, to: Position) -> Result<()> {
        if let Some(plot) = self.plots[cx.panel].filter(|plot| plot.area.contains(from)) {
            let mut cursors = self.cursors(&cx.comparison(Detail::Searches));
            cursors[cx.panel] = (plot.point(to).0.round() as u32).clamp(1, cx.settings.ttl);
            self.cursors = Some(cursors);
        }
        Ok(())
    }
}
