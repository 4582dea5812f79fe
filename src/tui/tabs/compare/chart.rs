//! The panel of one row: its bars by TTL or by size, and its ranking at the cursor.

use ratatui::prelude::*;

use super::ranking::{Ranking, Reading};
use super::scene::{Row, Scene};
use super::{View, bars, headline, standings};
use crate::base::text::count;
use crate::experiment::Criterion;
use crate::tui::context::Readiness;
use crate::tui::tabs::ttl_cursors;
use crate::tui::theme::{FAINT, PLAIN};
use crate::tui::widgets::{
    Hint, Panel, Spot, Ui, fitting, mark_stale, take_last_columns, take_last_rows, take_rows, wrap,
};

/// The rows of a frame, of the bars and of the two rows below them.
pub const LEAST_HEIGHT: u16 = 9;
/// From this width the ranking can stand beside the bars.
const BESIDE_WIDTH: u16 = 64;
/// It does so unless that many rows are left to the bars above it.
const TALL_BARS: u16 = 8;
const LOW_BARS: u16 = 5;
/// The columns that it takes there at least.
const RANKING_WIDTH: u16 = 28;
/// The further columns for the changes from a pin.
const CHANGES_WIDTH: u16 = 6;

pub struct Chart<'a> {
    pub scene: &'a Scene<'a>,
    pub row: Row,
    /// Whether the other rows' charts stand beside it.
    pub is_among_others: bool,
    pub hints: &'a [Hint],
}

impl Chart<'_> {
    /// Returns where the group of each TTL or size was drawn.
    pub fn draw(&self, area: Rect, ui: &mut Ui) -> Vec<(Rect, u32)> {
        let Self { scene, row, .. } = *self;
        let ranking = scene.ranking(row);
        let entries = ranking.entries.len() as u16;
        // The zoom is for the ranking's details, which need the whole width.
        let least_bars = if scene.cx.zoomed { LOW_BARS } else { TALL_BARS };
        let is_beside = area.width >= BESIDE_WIDTH && area.height < 2 + least_bars + 3 + entries;
        let mut inner = self.frame(&ranking, is_beside, area, ui);
        if let Some(remark) = self.why_empty(&ranking) {
            ui.placeholder(remark, inner);
            return Vec::new();
        }
        if let Some(reason) = Self::reason(&ranking).filter(|_| scene.cx.zoomed) {
            let lines = wrap(" ", &reason, PLAIN, inner.width);
            ui.lines_in(lines.clone(), take_last_rows(&mut inner, lines.len() as u16));
        }

        let mut list;
        if is_beside {
            let changes = if scene.pinned.is_some() { CHANGES_WIDTH } else { 0 };
            let width = (inner.width * 3 / 8).max(RANKING_WIDTH + changes);
            list = take_last_columns(&mut inner, width);
            inner.width -= 1;
            if list.height > entries {
                let place = fitting(self.places(), list.width - 1);
                ui.line(Line::styled(format!(" {place}"), FAINT), &mut list);
            }
        } else {
            let air = u16::from(inner.height >= TALL_BARS + 4 + entries);
            list = take_last_rows(&mut inner, air + 1 + entries);
            take_rows(&mut list, air.into());
            let headline = headline::of(&ranking, list.width.saturating_sub(1));
            ui.line(vec![" ".into(), headline], &mut list);
        }
        // Elsewhere the table shows the focus.
        let focus = scene.cx.zoomed.then(|| scene.focus());
        standings::draw(&ranking, focus.as_ref(), list, ui);

        let chart = match row {
            Row::Search(search) => Some(bars::by_ttl(scene, search, inner.width)),
            Row::OffTarget => bars::by_size(scene, &ranking, inner.width),
        };
        let mut places = Vec::new();
        if let Some((chart, values)) = chart {
            places.extend(chart.draw(inner, ui).into_iter().zip(values));
        }
        if ranking.shown.readiness == Readiness::Earlier {
            mark_stale(area.inner(Margin::new(1, 1)), ui);
        }
        places
    }

    /// The verdict goes into a frame that has the ranking beside the bars, as there is no row for it.
    fn frame(&self, ranking: &Ranking, is_beside: bool, area: Rect, ui: &mut Ui) -> Rect {
        let note_room = if is_beside { RANKING_WIDTH } else { 14 };
        let title = fitting(self.titles(), area.width.saturating_sub(note_room + 4));
        let room = area.width.saturating_sub(title.chars().count() as u16 + 7);
        let mut panel = Panel::new(title).hints(self.hints);
        if is_beside {
            panel = panel.note(headline::of(ranking, room));
        } else {
            panel = panel.notes(self.places());
        }
        if self.is_among_others {
            panel = panel.numbered(self.row.index(), self.scene.cx);
        } else {
            panel = panel.in_front();
            ui.spot(area, Spot::Panel(self.row.index()));
        }
        panel.draw_for_chart(area, ui)
    }

    /// What the bars show, from the fullest wording to the briefest.
    fn titles(&self) -> Vec<String> {
        let Self { scene, .. } = self;
        let Row::Search(search) = self.row else {
            return vec![
                "Off target while growing, log–log".into(),
                "Off target, log–log".into(),
                "Off target".into(),
            ];
        };
        let what = scene.view.in_brief(&scene.searched, scene.cx.focus);
        vec![
            format!("{}: {what}", search.title()),
            format!("{}: {what}", search.heading()),
            search.heading().into(),
        ]
    }

    /// Where the ranking is taken, likewise.
    fn places(&self) -> Vec<String> {
        let Self { scene, .. } = self;
        let Row::Search(search) = self.row else {
            let nodes = count(scene.earlier_size().unwrap_or(scene.grown.settings.params.nodes));
            return vec![
                format!("at {nodes} peers; less is better"),
                format!("at {nodes} peers"),
                format!("n {nodes}"),
            ];
        };
        let success = scene.searched.settings.name_of_success();
        if scene.view == View::Messages {
            return vec![format!("{success} at equal cost"), "equal cost".into()];
        }
        ttl_cursors::notes(success, search, scene.cursor(search))
    }

    fn why_empty<'a>(&self, ranking: &Ranking<'a>) -> Option<&'a str> {
        let shown = ranking.shown;
        if shown.readiness == Readiness::Partial || shown.results().is_empty() {
            let failure = shown.rows.iter().find_map(|row| row.result.err());
            return Some(failure.filter(|_| !self.scene.cx.waiting).unwrap_or("computing…"));
        }
        let has_no_target = self.row == Row::OffTarget && !shown.settings.params.passes();
        has_no_target.then_some(
            "These settings are infeasible, so there is no target to be off. f fixes them.",
        )
    }

    /// Why the winner wins, or what the distance means.
    fn reason(ranking: &Ranking) -> Option<String> {
        let shown = ranking.shown;
        match ranking.reading {
            Reading::AtTtl { search, ttl } if shown.readiness == Readiness::Final => {
                let ranked = Criterion::Hits { search, ttl }.rank(&shown.results(), shown.settings);
                ranked.reason(search, shown.settings.params.k)
            }
            Reading::OffTarget { .. } => Some("Off target is the least share of the peers whose degree would have to change for the overlay to follow the law that you chose.".into()),
            _ => None,
        }
    }
}
