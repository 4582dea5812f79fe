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
use crate::tui::widgets::{Scroll, Ui, take_rows};
use crate::tui::work::{AnyJob, Job};
use list::{Form, List};
use map::{Boundary, Map};
use ranges::{Ranges, Tables};

const ABOUT: About = About {
    name: "Feasibility",
    purpose: "This tab says whether an overlay with your k, m and γ can exist, and how SRA and SDA would build it.",
    offered: super::ONE_RUN_SETTINGS,
    panels: 4,
    hints: &[(", .", "row"), ("v", "map"), ("c", "choose"), ("z", "zoom"), ("PgUp PgDn", "scroll")],
    tips: &[
        Tip::If(
            |settings| {
                settings.params.passes()
                    && settings.params.mix.is_none()
                    && gamma_min(settings.params.joiners(), settings.params.m).is_some()
            },
            "Lower γ until the cutoff's share turns negative. Then f fixes it.",
        ),
        Tip::Always("Click the map of γ against m to set both."),
    ],
    terms: &[
        "joiner",
        "f_i",
        "a_i",
        "v_i",
        "v range",
        "SDA's list",
        "γ_min",
        "γ_pure",
        "m_max",
        "first peers",
        "mix",
    ],
};

/// The panels, in the order that `c` chooses them.
const RANGES: usize = 0;
const MAP: usize = 1;
const LIST: usize = 2;
const CHECKS: usize = 3;

/// From this height all panels have room at once.
const ROOMY_HEIGHT: u16 = 26;
/// Below the verdict, the other panels need so many rows.
const LOWEST_PANELS: u16 = 8;
/// The columns of the table of ranges, with its frame.
const RANGES_WIDTH: u16 = 53;

#[derive(Default)]
pub struct FeasibilityTab {
    ranges: Ranges,
    map: Map,
    list: List,
    /// Whether a small screen is to show the map and the plot of SDA's list, in place of the tables.
    wants_charts: bool,
}

impl FeasibilityTab {
    /// The chosen panel is always in sight.
    fn shows_charts(&self, cx: &Context) -> bool {
        cx.panel == MAP || (self.wants_charts && cx.panel != RANGES)
    }

    fn switch_charts(&mut self, cx: &mut Context) {
        self.wants_charts = !self.shows_charts(cx);
        cx.panel = if self.wants_charts { MAP } else { RANGES };
    }

    /// The panel whose rows the keys move in.
    fn panel_with_keys(&self, cx: &Context) -> usize {
        let has_list = cx.settings.params.passes();
        if has_list && (cx.panel == LIST || self.shows_charts(cx)) { LIST } else { RANGES }
    }

    fn scroll(&mut self, cx: &Context, movement: impl FnOnce(&mut Scroll)) -> Result<()> {
        let is_list = self.panel_with_keys(cx) == LIST;
        let scroll = if is_list { &mut self.list.scroll } else { &mut self.ranges.scroll };
        let before = *scroll;
        movement(scroll);
        if *scroll == before {
            return Err(Error::invalid("the table goes no further; c chooses another"));
        }
        Ok(())
    }

    /// Where each panel goes. A small screen has the verdict, and below it the tables or the charts.
    fn places(&self, cx: &Context, mut area: Rect) -> Vec<(usize, Rect)> {
        if cx.zoomed {
            return vec![(cx.panel, area)];
        }
        let row = |panels: [usize; 2], least_width: u16, area: Rect| {
            let left = Constraint::Length((area.width * 11 / 20).max(least_width));
            panels.into_iter().zip(Layout::horizontal([left, Constraint::Fill(1)]).areas::<2>(area))
        };
        if area.height >= ROOMY_HEIGHT {
            let height = (area.height * 2 / 5).clamp(checks::full_height(cx), 20);
            let top = take_rows(&mut area, height.into());
            return row([CHECKS, MAP], RANGES_WIDTH, top)
                .chain(row([RANGES, LIST], RANGES_WIDTH, area))
                .collect();
        }
        let height = if cx.panel == CHECKS {
            checks::full_height(cx)
        } else {
            (area.height / 3).clamp(4, 7)
        };
        let mut places = Vec::new();
        if area.height >= height + LOWEST_PANELS {
            places.push((CHECKS, take_rows(&mut area, height.into())));
        } else if cx.panel == CHECKS {
            return vec![(CHECKS, area)];
        }
        if self.shows_charts(cx) {
            places.extend(row([MAP, LIST], 0, area));
        } else {
            places.extend(row([RANGES, LIST], RANGES_WIDTH, area));
        }
        places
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
            key("v", "go to the map of γ against m, or back to the v ranges", |tab, cx| {
                tab.switch_charts(cx);
                Ok(())
            }),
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
        let is_roomy = cx.zoomed || area.height >= ROOMY_HEIGHT;
        let (form, switch): (_, &[_]) = if is_roomy {
            (Form::Both, &[])
        } else if self.shows_charts(cx) {
            (Form::Plot, &[("v", "tables")])
        } else {
            (Form::Table, &[("v", "map and plot")])
        };
        let with_keys = self.panel_with_keys(cx);
        for (panel, area) in self.places(cx, area) {
            match panel {
                RANGES => self.ranges.draw(cx, with_keys == RANGES, area, ui),
                MAP => self.map.draw(cx, area, ui),
                LIST => self.list.draw(cx, form, with_keys == LIST, area, ui),
                _ => checks::draw(cx, switch, area, ui),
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
