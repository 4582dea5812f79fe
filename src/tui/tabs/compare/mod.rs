//! All models on one screen: a column of degrees and numbers for each, and charts of the rows.

mod bars;
mod chart;
mod columns;
mod headline;
mod numbers;
mod ranking;
mod remarks;
mod scene;
mod sparklines;
mod standings;
mod table;
mod view;

use ratatui::prelude::*;

use super::{About, Place, Tab, TabKey, Tip, tips};
use crate::base::Result;
use crate::experiment::Subject;
use crate::io::figures::{self, Sheet, charts};
use crate::measure::{Search, Yardstick};
use crate::tui::context::{Command, Context, Detail, cycle};
use crate::tui::theme::FAINT;
use crate::tui::widgets::{BarGroups, Ui, hint_width, take_last_rows, take_rows};
use crate::tui::work::AnyJob;
use chart::Chart;
use scene::{Cursors, Row, Scene};
use view::View;

const ABOUT: About = About {
    name: "Compare",
    purpose: "This tab compares the models: how well each holds the law that you chose, and how many peers a query reaches by each of three searches.",
    offered: super::SEARCH_SETTINGS,
    panels: Row::ALL.len(),
    hints: &[
        ("v", "view"),
        (", .", "TTL"),
        ("[ ]", "model"),
        ("P", "pin"),
        ("c", "chart a row"),
        ("z", "zoom"),
    ],
    tips: &[
        Tip::Always("c charts the next row. z zooms it, and says why its winner wins."),
        Tip::Always("P pins these results. Then change m, and see who gains."),
        Tip::If(tips::gamma_can_fall, "Lower γ. See which searches gain, and which lose."),
    ],
    terms: &[
        "off target",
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

/// With fewer rows for its chart, the table gives way.
const LOWEST_CHART: u16 = 7;
/// From this height the table has the peers reached and the messages, and the charts may stand side by side.
const ROOMY_HEIGHT: u16 = 31;
const TALLEST_SPARKLINES: u16 = 9;
/// A chart beside others needs room for so many groups of bars.
const FEWEST_GROUPS: usize = 3;

#[derive(Default)]
pub struct CompareTab {
    view: View,
    cursors: Cursors,
    /// Where the groups of bars were drawn, each with its TTL or size.
    groups: Vec<(Rect, u32)>,
}

impl CompareTab {
    /// Moves the chosen row's cursor. That of a search brings the other searches to the same TTL.
    fn move_cursors(&mut self, cx: &Context, by: i32) -> Result<()> {
        let Row::Search(chosen) = Row::ALL[cx.panel] else {
            return self.cursors.move_size(by, &cx.settings.params);
        };
        let results = cx.comparison(Detail::Searches).results();
        let ttls = &mut self.cursors.ttls;
        ttls.move_by(by, chosen, &cx.settings, &results)?;
        let ttl = ttls.of(chosen, &cx.settings, &results).ttl;
        for search in Search::ALL {
            ttls.choose(search, ttl, &cx.settings);
        }
        Ok(())
    }
}

/// The rows that are charted in `area`: all, or the searches, or only the chosen one.
fn charted(scene: &Scene, area: Rect) -> Vec<Row> {
    let bars = bars::series(scene, &scene.ranking(scene.chosen())).len();
    let searches = &Row::ALL[..Search::ALL.len()];
    let have_room = |rows: &&[Row]| {
        let width = (area.width / rows.len() as u16).saturating_sub(2);
        rows.contains(&scene.chosen()) && BarGroups::room_for(bars, width) >= FEWEST_GROUPS
    };
    let is_roomy = area.height >= ROOMY_HEIGHT && !scene.cx.zoomed;
    let side_by_side = [&Row::ALL, searches].into_iter().find(have_room).filter(|_| is_roomy);
    side_by_side.map_or(vec![scene.chosen()], <[Row]>::to_vec)
}

/// The height of the table. Its sparklines get a share of what the numbers and the charts leave.
fn table_height(scene: &Scene, area: Rect) -> u16 {
    let entries = scene.grown.rows.len() as u16;
    let mut numbers = table::LEAST_HEIGHT;
    let mut charts = chart::LEAST_HEIGHT.max(2 + entries);
    if area.height >= ROOMY_HEIGHT {
        numbers += table::DETAIL_ROWS;
        charts = chart::LEAST_HEIGHT + 1 + entries;
    }
    let spare = area.height.saturating_sub(numbers + charts);
    numbers + spare.min(3 + spare / 4).min(TALLEST_SPARKLINES)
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
                // The views differ only in the searches.
                if Row::ALL[cx.panel] == Row::OffTarget {
                    cx.panel = 0;
                }
                cx.announce(tab.view.description(cx.settings.has_copies()));
                Ok(())
            }),
            key(
                ".",
                "raise the TTL of all three searches, or the size for off target",
                |tab, cx| tab.move_cursors(cx, 1),
            ),
            key(",", "lower the TTL or the size", |tab, cx| tab.move_cursors(cx, -1)),
        ];
        own.into_iter().chain(super::focus_keys()).collect()
    }

    fn jobs(&self, cx: &Context) -> Vec<AnyJob> {
        cx.comparison_jobs(&[Detail::Degrees, Detail::Searches])
    }

    fn draw(&mut self, cx: &Context, mut area: Rect, ui: &mut Ui) {
        let scene = Scene::new(cx, self.view, &self.cursors);
        let rows = charted(&scene, area);
        let has_table = !cx.zoomed && area.height >= table::LEAST_HEIGHT + LOWEST_CHART;
        if has_table {
            let has_details = area.height >= ROOMY_HEIGHT;
            let height = table_height(&scene, area);
            table::draw(&scene, has_details, take_rows(&mut area, height.into()), ui);
        }

        let is_among_others = rows.len() > 1;
        let hints = match rows[..] {
            [Row::Search(_)] => ABOUT.hints_for(&[", ."]),
            [Row::OffTarget] => vec![(", .", "size")],
            _ => Vec::new(),
        };
        self.groups.clear();
        let places = Layout::horizontal(vec![Constraint::Fill(1); rows.len()]).split(area);
        for (&row, &place) in rows.iter().zip(places.iter()) {
            let chart = Chart { scene: &scene, row, is_among_others, hints: &hints };
            self.groups.extend(chart.draw(place, ui));
        }
        let foot = take_last_rows(&mut area.inner(Margin::new(1, 0)), 1);
        let room = foot.width.saturating_sub(2 + hints.iter().map(hint_width).sum::<u16>());
        let remarks = remarks::under_the_charts(&scene, &rows, has_table, room);
        if !remarks.is_empty() {
            ui.line_in(Span::styled(format!(" {remarks} "), FAINT), foot);
        }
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
        let mut sheets = vec![
            Sheet::new("search", &cx.settings, Search::ALL.map(chart).into()),
            figures::degrees(&cx.settings, &shown.results()),
        ];
        let ghost = pinned.and_then(|pinned| {
            let result = pinned.of(&Subject::Model(cx.focus))?;
            let yardstick = Yardstick::of(&pinned.settings.params)?;
            Some(charts::off_target_series(result, &yardstick).into_ghost())
        });
        sheets.extend(figures::off_target(&cx.settings, &shown.results(), ghost));
        sheets
    }

    fn command(&self, cx: &Context) -> Command {
        Command::compare(&cx.settings, ABOUT.offered)
    }

    fn wheel(&mut self, cx: &mut Context, notches: i32) -> Result<()> {
        self.move_cursors(cx, notches)
    }

    fn point(&mut self, cx: &mut Context, from: Position, to: Position) -> Result<()> {
        // The groups shift as the cursor moves, so a drag would make them run away.
        if from == to
            && let Some(&(_, value)) = self.groups.iter().find(|(group, _)| group.contains(to))
        {
            match Row::ALL[cx.panel] {
                Row::Search(search) => self.cursors.ttls.choose(search, value, &cx.settings),
                Row::OffTarget => {
                    self.cursors.size = Some(value).filter(|&size| size < cx.settings.params.nodes);
                }
            }
        }
        Ok(())
    }
}
