//! A bar and a row of numbers for each overlay, the cheapest first.

use ratatui::prelude::*;

use super::view::CostView;
use crate::base::Order;
use crate::experiment::{Measured, Subject};
use crate::io::cost_tables::Intervals;
use crate::tui::context::{Comparison, Context};
use crate::tui::tabs::{one_run_note, readiness_note};
use crate::tui::theme::{FAINT, KEY, PLAIN, ink};
use crate::tui::widgets::{
    Hint, Panel, Ui, bar, clear_change, label, take_last_rows, with_gutter, wrap,
};

/// From this width the numbers have their intervals.
const WITH_INTERVALS: u16 = 110;

pub struct Bars<'a> {
    pub cx: &'a Context,
    pub view: CostView,
    pub shown: &'a Comparison<'a>,
    /// The rows that each overlay takes.
    pub pitch: u16,
    pub hints: Vec<Hint>,
}

impl Bars<'_> {
    pub fn draw(&self, area: Rect, ui: &mut Ui) {
        let Self { cx, view, shown, pitch, .. } = *self;
        let means = format!("means of {} runs; less is better", shown.settings.run_count());
        let mut inner = Panel::new(view.title(shown.settings))
            .note(readiness_note(shown, cx).or(one_run_note(shown.settings)).unwrap_or(means))
            .note("less is better")
            .foot(view.foot(shown))
            .hints(&self.hints)
            .draw(area, ui);
        let story = wrap("", &view.story(shown.settings), FAINT, inner.width);
        let story_height = story.len() as u16;
        if story_height <= inner.height.saturating_sub(1 + pitch * shown.rows.len() as u16) {
            ui.lines(story, "", &mut take_last_rows(&mut inner, story_height));
        }
        self.rows(with_gutter(inner), ui);
    }

    /// A result's numbers, and how its cost differs from the pinned one.
    fn cells(&self, result: &Measured, pinned: Option<&Comparison>, width: u16) -> Vec<String> {
        let intervals = if width >= WITH_INTERVALS { Intervals::Shown } else { Intervals::Hidden };
        let mut cells = self.view.cells(result, intervals);
        if let Some(pinned) = pinned {
            let change = |before| clear_change(self.view.cost(result), self.view.cost(before));
            cells.push(pinned.of(&result.subject).map_or(String::new(), change));
        }
        cells
    }

    fn rows(&self, mut area: Rect, ui: &mut Ui) {
        let Self { cx, view, shown, pitch, .. } = *self;
        let pinned = cx.pinned_comparison(view.detail());
        let cells = |result| self.cells(result, pinned.as_ref(), area.width);
        let mut header: Vec<String> = view.headings().iter().map(ToString::to_string).collect();
        let cost_column = header.len() - 1;
        if pinned.is_some() {
            header.push("from pin".into());
        }
        let all: Vec<_> = shown.results().into_iter().map(cells).chain([header.clone()]).collect();
        let width = |column: usize| {
            all.iter().map(|cells| cells[column].chars().count() + 2).max().unwrap_or(0)
        };
        let numbers = |cells: &[String], plain: Style, strong: Style| -> Vec<Span> {
            let span = |(column, cell): (usize, &String)| {
                let style = if column == cost_column { strong } else { plain };
                Span::styled(format!("{cell:>0$}", width(column)), style)
            };
            cells.iter().enumerate().map(span).collect()
        };
        let names =
            shown.rows.iter().map(|row| label(&row.subject, false).width() + 1).max().unwrap_or(0);
        let room = usize::from(area.width)
            .saturating_sub(names + (0..header.len()).map(width).sum::<usize>());
        let cost = |result: &Measured| view.cost(result).value;
        let most = shown.results().into_iter().map(cost).fold(f64::MIN_POSITIVE, f64::max);

        let mut headings = Line::from(" ".repeat(names + room));
        headings.extend(numbers(&header, FAINT, FAINT));
        let mut lines = vec![headings];
        let mut rows: Vec<_> = shown.rows.iter().collect();
        rows.order_by(|a, b| {
            a.result.map_or(f64::MAX, cost).total_cmp(&b.result.map_or(f64::MAX, cost))
        });
        for row in rows {
            let place = Rect { y: area.y + lines.len() as u16, height: 1, ..area };
            ui.focus_spot(place.intersection(area), &row.subject);
            let mut line = label(&row.subject, row.subject == Subject::Model(cx.focus));
            line.push_span(" ".repeat(names - line.width()));
            match row.result {
                Ok(result) => {
                    let excuse = view.excuse(result).iter().find(|words| words.len() <= room);
                    let bar = bar(cost(result) / most, room as u16);
                    line.push_span(match excuse {
                        Some(words) => Span::styled(format!("{words:room$}"), FAINT),
                        None => Span::styled(format!("{bar:room$}"), ink(&row.subject)),
                    });
                    line.extend(numbers(&cells(result), PLAIN, KEY));
                }
                Err(remark) => line.push_span(Span::styled(remark, FAINT)),
            }
            lines.push(line);
            lines.extend((1..pitch).map(|_| Line::default()));
        }
        ui.lines(lines, "", &mut area);
    }
}
