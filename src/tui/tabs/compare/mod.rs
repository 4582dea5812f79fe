//! All models on one screen: their degrees, and which reaches the most peers with each search.

mod degrees;
mod headline;
mod ranking;
mod sparklines;
mod view;

use ratatui::prelude::*;

use super::ttl_cursors::{self, TtlCursors};
use super::{About, Place, Tab, TabKey, Tip, readiness_note, tips};
use crate::base::{Result, text::capitalised};
use crate::experiment::{Criterion, RankedTtl, Subject};
use crate::io::figures::{self, Sheet};
use crate::measure::Search;
use crate::tui::context::{Command, Comparison, Context, Detail, Readiness, cycle};
use crate::tui::theme::{FAINT, PLAIN};
use crate::tui::widgets::{
    Panel, Plot, Ui, fitting, legend, mark_stale, take_last_columns, take_last_rows, take_rows,
    wrap,
};
use crate::tui::work::AnyJob;
use ranking::Ranking;
use view::View;

const ABOUT: About = About {
    name: "Compare",
    purpose: "This tab compares the models: their degrees, and how many peers a query reaches by each of three searches.",
    offered: super::SEARCH_SETTINGS,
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
        Tip::Always("Press z to zoom a search, and read why its winner wins."),
        Tip::Always("P pins these results. Then change m, and see who gains."),
        Tip::If(tips::gamma_can_fall, "Lower γ. See which searches gain, and which lose."),
    ],
    terms: &[
        "flooding",
        "NF",
        "RW",
        "TTL",
        "hit rate",
        "copies",
        "fitted γ",
        "runs",
        "queries",
        "ideal",
        "tie",
        "pin",
    ],
};

/// Beside a row for each model, the searches keep this many before the degrees get any.
const SEARCH_ROWS: u16 = 8;

/// From this height, a panel has room for the relative chart under the hit rates.
const TWO_CHARTS: u16 = 16;
/// From this height, a panel has an empty row above the ranking.
const AIRY_HEIGHT: u16 = 18;
/// From this height, a chart can spare a row for the legend of its dotted curves.
const LEGEND_HEIGHT: u16 = 10;
/// From this height of the tab, the degrees get more than their least.
const TALL_DEGREES: u16 = 24;

#[derive(Default)]
pub struct CompareTab {
    view: View,
    cursors: TtlCursors,
    /// Where each search's charts against TTL were drawn.
    plots: [Vec<Plot>; Search::ALL.len()],
}

impl CompareTab {
    fn cursor(&self, shown: &Comparison, search: Search) -> RankedTtl {
        self.cursors.of(search, shown.settings, &shown.results())
    }

    /// Moves the chosen search's cursor, and brings the others to the same TTL.
    fn move_cursors(&mut self, cx: &Context, by: i32) -> Result<()> {
        let results = cx.comparison(Detail::Searches).results();
        let chosen = Search::ALL[cx.panel];
        self.cursors.move_by(by, chosen, &cx.settings, &results)?;
        let ttl = self.cursors.of(chosen, &cx.settings, &results).ttl;
        for search in Search::ALL {
            self.cursors.choose(search, ttl, &cx.settings);
        }
        Ok(())
    }

    fn search(&mut self, cx: &Context, shown: &Comparison, index: usize, area: Rect, ui: &mut Ui) {
        let search = Search::ALL[index];
        let cursor = self.cursor(shown, search);
        let ttl = cursor.ttl;
        let pinned = cx.pinned_comparison(Detail::Searches);
        let figure = self.view.figure(shown, pinned.as_ref(), cx.focus, search);
        let ranking = Ranking::new(shown, pinned.as_ref(), self.view, search, ttl);

        let title = if area.width >= super::FULL_TITLE_WIDTH {
            figure.title.clone()
        } else {
            search.heading().into()
        };
        let read_there = if self.view == View::Messages { "the least cost" } else { "ranked" };
        let mut inner = Panel::new(title)
            .numbered(index, cx)
            .notes(ttl_cursors::notes(read_there, search, cursor))
            .draw_for_chart(area, ui);
        self.plots[index].clear();
        if shown.readiness == Readiness::Partial || shown.results().is_empty() {
            return match shown.rows.iter().find_map(|row| row.result.err()) {
                Some(failure) if !cx.waiting => ui.placeholder(failure, inner),
                _ => ui.placeholder("computing…", inner),
            };
        }

        if cx.zoomed && shown.readiness == Readiness::Final && self.view != View::Messages {
            let ranked = Criterion::Hits { search, ttl }.rank(&shown.results(), shown.settings);
            if let Some(reason) = ranked.reason(search, shown.settings.params.k) {
                let lines = wrap(" ", &reason, PLAIN, inner.width);
                let mut rows = take_last_rows(&mut inner, lines.len() as u16);
                ui.lines(lines, "", &mut rows);
            }
        }
        let air = u16::from(inner.height >= AIRY_HEIGHT);
        let height = (ranking.height() + air).min(inner.height);
        let mut foot = take_last_rows(&mut inner, height);
        take_rows(&mut foot, air.into());
        ranking.draw(&Subject::Model(cx.focus), foot, ui);
        let ghosts = figure.series.iter().filter(|series| series.stroke == figures::Stroke::Ghost);
        if inner.height >= LEGEND_HEIGHT && ghosts.clone().next().is_some() {
            ui.line(legend(ghosts).right_aligned(), &mut take_last_rows(&mut inner, 1));
        }

        if self.view == View::Messages {
            Plot::draw(&figure, ranking.cost, inner, ui);
        } else if self.view == View::Rate && inner.height >= TWO_CHARTS {
            let relative = View::Relative.figure(shown, pinned.as_ref(), cx.focus, search);
            let halves = Layout::vertical([Constraint::Fill(1); 2]).split(inner);
            for (figure, mut half) in [figure, relative].iter().zip(halves.iter().copied()) {
                ui.line(Line::styled(figure.y.label.as_str(), FAINT).centered(), &mut half);
                if let Some(plot) = Plot::draw(figure, Some(ttl.into()), half, ui) {
                    self.plots[index].push(plot);
                }
            }
        } else if let Some(plot) = Plot::draw(&figure, Some(ttl.into()), inner, ui) {
            self.plots[index].push(plot);
        }
        if shown.readiness == Readiness::Earlier {
            mark_stale(area.inner(Margin::new(1, 1)), ui);
        }
    }

    /// Sets what the searches rest on into the foot that their frames share.
    fn caption(&self, cx: &Context, shown: &Comparison, area: Rect, ui: &mut Ui) {
        // Peers and chances cannot be held against each other.
        let has_a_pin = cx
            .pinned
            .as_ref()
            .is_some_and(|pinned| pinned.has_copies() == shown.settings.has_copies());
        let mut what = self.view.subject_matter(shown, cx.focus, has_a_pin);
        if has_a_pin {
            what += ", against the pin";
        }
        let brief = capitalised(shown.settings.name_of_success());
        let mut wordings = headline::captions(&what, &brief, shown.settings.run_count());
        if has_a_pin {
            wordings.retain(|wording| wording.starts_with(&what));
            wordings.push(format!("{brief}, against the pin"));
        }
        let mut foot = take_last_rows(&mut area.inner(Margin::new(1, 0)), 1);
        let in_view = if cx.zoomed { &Search::ALL[cx.panel..=cx.panel] } else { &Search::ALL };
        let cursors = in_view.iter().map(|&search| self.cursor(shown, search));
        if let Some(key) = ttl_cursors::lowered_key(cursors, shown.settings) {
            let key = Span::styled(format!(" {key} "), FAINT);
            let place = take_last_columns(&mut foot, key.width() as u16);
            ui.line_in(key, place);
        }
        let caption = fitting(wordings, foot.width.saturating_sub(2));
        ui.line(Span::styled(format!(" {caption} "), FAINT), &mut foot);
    }
}

impl Tab for CompareTab {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn keys() -> Vec<TabKey<Self>> {
        let key = TabKey::<Self>::new;
        let own = [
            key("v", "switch the view: differences, log scale, or by cost", |tab, cx| {
                tab.view = cycle(&View::ALL, tab.view, 1);
                cx.announce(tab.view.description(cx.settings.has_copies()));
                Ok(())
            }),
            key(".", "raise the TTL, and read all three searches there", |tab, cx| {
                tab.move_cursors(cx, 1)
            }),
            key(",", "lower the TTL, likewise", |tab, cx| tab.move_cursors(cx, -1)),
        ];
        own.into_iter().chain(super::focus_keys()).collect()
    }

    fn jobs(&self, cx: &Context) -> Vec<AnyJob> {
        cx.comparison_jobs(&[Detail::Degrees, Detail::Searches])
    }

    fn draw(&mut self, cx: &Context, mut area: Rect, ui: &mut Ui) {
        let shown = cx.comparison(Detail::Searches);
        if cx.zoomed {
            self.search(cx, &shown, cx.panel, area, ui);
            return self.caption(cx, &shown, area, ui);
        }
        if area.height >= SEARCH_ROWS + shown.rows.len() as u16 + degrees::LEAST_HEIGHT {
            let height = if area.height < TALL_DEGREES {
                degrees::LEAST_HEIGHT
            } else {
                (area.height / 4).max(8)
            };
            let grown = cx.comparison(Detail::Degrees);
            degrees::draw(
                cx,
                &grown,
                readiness_note(&grown, cx),
                take_rows(&mut area, height.into()),
                ui,
            );
        }
        let columns = Layout::horizontal([Constraint::Fill(1); Search::ALL.len()]).split(area);
        for (index, &column) in columns.iter().enumerate() {
            self.search(cx, &shown, index, column, ui);
        }
        self.caption(cx, &shown, area, ui);
    }

    fn view_names(&self) -> &'static [&'static str] {
        &["compare", "compare-relative", "compare-log", "compare-messages"]
    }

    fn place(&self, _: &Context) -> Place {
        Place { view: self.view as usize, at: Vec::new() }
    }

    fn go_to(&mut self, place: &Place, _: &mut Context) -> Result<()> {
        self.view = View::ALL[place.view];
        Ok(())
    }

    fn sheets(&self, cx: &Context) -> Vec<Sheet> {
        let shown = cx.comparison(Detail::Searches);
        let pinned = cx.pinned_comparison(Detail::Searches);
        let chart = |search| {
            let mut figure = self.view.figure(&shown, pinned.as_ref(), cx.focus, search);
            if search == Search::Rw && self.view != View::Messages {
                figure.x.label = "NF's TTL (a step for each message of NF)".into();
            }
            figure
        };
        vec![
            Sheet::new("search", &cx.settings, Search::ALL.map(chart).into()),
            figures::degrees(&cx.settings, &shown.results()),
        ]
    }

    fn command(&self, cx: &Context) -> Command {
        Command::compare(&cx.settings, ABOUT.offered)
    }

    fn wheel(&mut self, cx: &mut Context, notches: i32) -> Result<()> {
        self.move_cursors(cx, notches)
    }

    fn point(&mut self, cx: &mut Context, from: Position, to: Position) -> Result<()> {
        if let Some(plot) = self.plots[cx.panel].iter().find(|plot| plot.area.contains(from)) {
            let (ttl, _) = plot.point(to);
            self.cursors.choose(Search::ALL[cx.panel], ttl.round() as u32, &cx.settings);
        }
        Ok(())
    }
}
