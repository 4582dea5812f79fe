//! Whether an overlay exists and why, the v ranges that SRA draws from, and SDA's list.

mod checks;
mod list;
mod map;
mod ranges;
mod why_not;

use ratatui::prelude::*;

use super::sda_list::SdaListJob;
use super::{About, Place, Tab, TabKey, Tip};
use crate::base::{Error, Result};
use crate::experiment::{Setting, Settings};
use crate::io::figures::Sheet;
use crate::theory::{Target, gamma_min};
use crate::tui::context::{Command, Context};
use crate::tui::widgets::{Scroll, Ui};
use crate::tui::work::{AnyJob, Job};
use list::List;
use map::{Boundary, Map};
use ranges::{Ranges, Tables};

const ABOUT: About = About {
    name: "Feasibility",
    purpose: "This tab says whether an overlay with your k, m and γ can exist, and how SRA and SDA would build it.",
    offered: super::ONE_RUN_SETTINGS,
    panels: 4,
    hints: &[(", .", "row"), ("c", "choose"), ("z", "zoom"), ("PgUp PgDn", "scroll")],
    tips: &[
        Tip::If(
            |settings| {
                settings.params.passes()
                    && settings.params.mix.is_none()
                    && gamma_min(settings.params.joiners(), settings.params.m).is_some()
            },
            "Lower γ until the cutoff's share turns negative. Then f fixes it.",
        ),
        Tip::Always("Click the chart of γ against m to set both."),
    ],
    terms: &["joiner", "v range", "SDA's list", "γ_min", "γ_pure", "m_max", "first peers", "mix"],
};

/// The panels, in the order that `c` chooses them.
const RANGES: usize = 0;
const MAP: usize = 1;
const LIST: usize = 2;
const CHECKS: usize = 3;

/// From this height there is room for two rows of panels.
const TWO_ROWS_HEIGHT: u16 = 17;

#[derive(Default)]
pub struct FeasibilityTab {
    ranges: Ranges,
    map: Map,
    list: List,
}

impl FeasibilityTab {
    /// Moves in SDA's list if that is chosen, and otherwise in the table of ranges.
    fn scroll(&mut self, cx: &Context, movement: impl FnOnce(&mut Scroll)) -> Result<()> {
        let scroll = if cx.panel == LIST { &mut self.list.scroll } else { &mut self.ranges.scroll };
        let before = *scroll;
        movement(scroll);
        if *scroll == before {
            return Err(Error::invalid("the table goes no further; c chooses another"));
        }
        Ok(())
    }

    /// Where each panel goes. A short screen shows only the row with the chosen one.
    fn places(cx: &Context, area: Rect) -> Vec<(usize, Rect)> {
        if cx.zoomed {
            return vec![(cx.panel, area)];
        }
        let row = |panels: [usize; 2], area: Rect| {
            let left = Constraint::Length((area.width * 11 / 20).max(50));
            panels.into_iter().zip(Layout::horizontal([left, Constraint::Fill(1)]).areas::<2>(area))
        };
        let upper = [CHECKS, MAP];
        let lower = [RANGES, LIST];
        if area.height < TWO_ROWS_HEIGHT {
            return row(if upper.contains(&cx.panel) { upper } else { lower }, area).collect();
        }
        let height = Constraint::Length((area.height * 2 / 5).clamp(checks::least_height(cx), 20));
        let [top, bottom] = Layout::vertical([height, Constraint::Fill(1)]).areas(area);
        row(upper, top).chain(row(lower, bottom)).collect()
    }
}

impl Tab for FeasibilityTab {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn remark(&self, settings: &Settings) -> Option<String> {
        Some(Target::of(&settings.params)?.remark_on_accepting())
    }

    fn keys() -> Vec<TabKey<Self>> {
        let key = TabKey::<Self>::new;
        vec![
            key(".", "mark the next row of the chosen table", |tab, cx| {
                tab.scroll(cx, |rows| rows.mark_by(1))
            }),
            key(",", "mark the previous one", |tab, cx| tab.scroll(cx, |rows| rows.mark_by(-1))),
            key("PgDn", "scroll the chosen table down", |tab, cx| {
                tab.scroll(cx, |rows| rows.by_pages(1))
            }),
            key("PgUp", "scroll the chosen table up", |tab, cx| {
                tab.scroll(cx, |rows| rows.by_pages(-1))
            }),
            key("Home", "go to the table's first row", |tab, cx| {
                tab.scroll(cx, |rows| rows.by(i32::MIN.into()))
            }),
            key("End", "go to the table's last row", |tab, cx| {
                tab.scroll(cx, |rows| rows.by(i32::MAX.into()))
            }),
        ]
    }

    fn check_settings(&self, _: &Context) -> Result<()> {
        Ok(())
    }

    fn jobs(&self, cx: &Context) -> Vec<AnyJob> {
        let pinned = cx.pinned.iter().map(|pinned| &pinned.params);
        let tables =
            [&cx.settings.params].into_iter().chain(pinned).filter_map(Tables::of).map(Job::erased);
        let list = self.list.job(cx).map(SdaListJob::erased);
        tables.chain([Boundary::around(&cx.settings.params).erased()]).chain(list).collect()
    }

    fn draw(&mut self, cx: &Context, area: Rect, ui: &mut Ui) {
        for (panel, area) in Self::places(cx, area) {
            match panel {
                RANGES => self.ranges.draw(cx, area, ui),
                MAP => self.map.draw(cx, area, ui),
                LIST => self.list.draw(cx, area, ui),
                _ => checks::draw(cx, area, ui),
            }
        }
    }

    fn view_names(&self) -> &'static [&'static str] {
        &["feasibility"]
    }

    fn place(&self, cx: &Context) -> Place {
        Place { view: 0, at: vec![self.list.join(cx)] }
    }

    fn go_to(&mut self, place: &Place, cx: &mut Context) -> Result<()> {
        self.list.scroll.set_total(cx.settings.params.joins());
        self.list.scroll.mark(place.at.first().map_or(0, |join| join.saturating_sub(1)));
        Ok(())
    }

    fn sheets(&self, cx: &Context) -> Vec<Sheet> {
        let figures = [ranges::figure(cx), map::figure(cx), self.list.figure(cx)];
        vec![Sheet::new("feasibility", cx.settings.params, figures.into_iter().flatten().collect())]
    }

    fn command(&self, cx: &Context) -> Command {
        Command::new(
            "check",
            &cx.settings,
            &[Setting::K, Setting::M, Setting::Gamma, Setting::Nodes, Setting::Mix],
        )
    }

    fn wheel(&mut self, cx: &mut Context, notches: i32) -> Result<()> {
        const ROWS: i64 = 3;
        self.scroll(cx, |rows| rows.by(ROWS * i64::from(notches)))
    }

    fn point(&mut self, cx: &mut Context, from: Position, to: Position) -> Result<()> {
        match cx.panel {
            RANGES => self.ranges.point(cx, from, to),
            MAP => return self.map.point(cx, from, to),
            LIST => self.list.point(from, to),
            _ => {}
        }
        Ok(())
    }
}
