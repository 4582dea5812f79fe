//! One join at a time, for all models in step.

mod choices;
mod hubs;
mod network;
mod panels;
mod query;
mod reasons;
mod steps;

use std::collections::BTreeMap;
use std::time::Duration;

use ratatui::prelude::*;

use super::forces::{self, Forces};
use super::player::Player;
use super::sda_list::SdaListJob;
use super::{About, Place, Tab, TabKey, Tip};
use crate::base::{Error, Result, text::count};
use crate::growth::Model;
use crate::io::figures::Sheet;
use crate::measure::Search;
use crate::theory::{Params, Target};
use crate::tui::context::{Command, Context, ExportChoice};
use crate::tui::widgets::{Panel, Scroll, Ui, mark_stale};
use crate::tui::work::{AnyJob, Job};
use query::ShownQuery;
use steps::Steps;

const ABOUT: About = About {
    name: "Growth",
    purpose: "Peers join one at a time. This tab shows whom each model links them to, why, and how near it stays to the target.",
    offered: super::ONE_RUN_SETTINGS,
    panels: 3,
    hints: &[
        ("Space", "step"),
        ("Backspace", "back"),
        ("p", "play"),
        ("g", "go to"),
        ("- +", "speed"),
        ("x n w", "query"),
        ("[ ]", "model"),
        ("c", "panel"),
        ("z", "zoom"),
    ],
    tips: &[
        Tip::Always("p plays. Watch hubs form, and stop at the cutoff."),
        Tip::Always(
            "g goes to any join. In a small overlay, x, n and w send a query by flooding, normalised flooding and random walk.",
        ),
    ],
    terms: &[
        "joiner",
        "off target",
        "v range",
        "fallback",
        "free",
        "surplus",
        "SDA's list",
        "first peers",
        "flooding",
        "NF",
        "RW",
    ],
};

/// The panels, in the order that `c` chooses them.
const NETWORK: usize = 0;
const DEGREES: usize = 1;
const REASONS: usize = 2;

pub struct GrowthTab {
    player: Player,
    /// The layouts of the networks on screen. Those of other models wait here for their turn.
    layouts: BTreeMap<Model, Forces>,
    on_screen: Vec<Model>,
    query: Option<ShownQuery>,
    /// The position in the reasons, while they are zoomed.
    scroll: Scroll,
}

impl Default for GrowthTab {
    fn default() -> Self {
        Self {
            player: Player::new("join", |cx| cx.settings.params.joins(), 2),
            layouts: BTreeMap::new(),
            on_screen: Vec::new(),
            query: None,
            scroll: Scroll::default(),
        }
    }
}

impl GrowthTab {
    fn job(&self, cx: &Context) -> Steps {
        Steps::new(&cx.settings, self.player.at(cx), cx.focus)
    }

    fn list_job(&self, cx: &Context) -> Option<SdaListJob> {
        if !cx.settings.models.contains(&Model::Sda) {
            return None;
        }
        let target = Target::of(&cx.settings.params)?;
        Some(SdaListJob::around(self.player.at(cx), target))
    }

    fn send(&mut self, cx: &mut Context, search: Search) -> Result<()> {
        let job = self.job(cx);
        let steps = cx
            .results
            .output(&job)
            .ok_or_else(|| Error::invalid("the network is still growing"))?;
        let number = self.query.as_ref().map_or(0, |last| last.number + 1);
        self.query = Some(ShownQuery::new(&job, steps, search, number, cx)?);
        self.player.playing = false;
        Ok(())
    }

    fn toggle_reasons(cx: &mut Context) {
        let is_reading = cx.zoomed && cx.panel == REASONS;
        cx.zoomed = !is_reading;
        cx.panel = if is_reading { NETWORK } else { REASONS };
    }

    fn page(&mut self, cx: &Context, by: i32) -> Result<()> {
        if !cx.zoomed || cx.panel != REASONS {
            return Err(Error::invalid("only the reasons scroll; r shows them all"));
        }
        self.scroll.by_pages(by);
        Ok(())
    }
}

impl Tab for GrowthTab {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn keys() -> Vec<TabKey<Self>> {
        let key = TabKey::<Self>::new;
        let own = [
            key("x", "send a query by flooding (FL)", |tab, cx| tab.send(cx, Search::Fl)),
            key("n", "send a query by normalised flooding (NF)", |tab, cx| {
                tab.send(cx, Search::Nf)
            }),
            key("w", "send a query by random walk (RW)", |tab, cx| tab.send(cx, Search::Rw)),
            key("r", "read every model's reasons, or go back", |_, cx| {
                Self::toggle_reasons(cx);
                Ok(())
            }),
            key("PgDn", "scroll the reasons down", |tab, cx| tab.page(cx, 1)),
            key("PgUp", "scroll the reasons up", |tab, cx| tab.page(cx, -1)),
        ];
        Player::keys().into_iter().chain(own).chain(super::focus_keys()).collect()
    }

    fn check_settings(&self, cx: &Context) -> Result<()> {
        cx.settings.params.growable().map(drop)
    }

    fn jobs(&self, cx: &Context) -> Vec<AnyJob> {
        [self.job(cx).erased()].into_iter().chain(self.list_job(cx).map(Job::erased)).collect()
    }

    fn draw(&mut self, cx: &Context, area: Rect, ui: &mut Ui) {
        self.on_screen.clear();
        let wanted = self.job(cx);
        self.query.take_if(|query| !query.is_through(&wanted));
        match cx.results.or_latest(&wanted) {
            Ok((job, steps)) => {
                self.draw_panels(cx, job, steps, area, ui);
                if !job.is_of_the_run_of(&wanted) {
                    mark_stale(area, ui);
                }
            }
            Err(remark) => Panel::new(ABOUT.name).draw_placeholder(remark, area, ui),
        }
    }

    fn view_names(&self) -> &'static [&'static str] {
        &["growth"]
    }

    fn place(&self, cx: &Context) -> Place {
        self.player.place(cx)
    }

    fn go_to(&mut self, place: &Place, cx: &mut Context) -> Result<()> {
        self.player.stand_at(place, cx);
        Ok(())
    }

    fn sheets(&self, cx: &Context) -> Vec<Sheet> {
        let steps = cx.results.output(&self.job(cx));
        let step = steps.and_then(|steps| steps.get(&cx.focus)?.as_ref().ok());
        let panels = step.map(|step| panels::degree_figure(&step.frame));
        let joins = self.player.at(cx);
        let now = Params { nodes: cx.settings.params.clique() + joins, ..cx.settings.params };
        let about = format!("{now}, after join {}", count(joins));
        vec![Sheet::new("growth", about, panels.into_iter().collect())]
    }

    fn graph_choices(&self, cx: &Context) -> Vec<ExportChoice> {
        cx.graph_choices(cx.focus, cx.settings.params.clique() + self.player.at(cx))
    }

    fn command(&self, cx: &Context) -> Command {
        let mut now = cx.settings.clone();
        now.params.nodes = now.params.clique() + self.player.at(cx);
        Command::new("grow", &now, ABOUT.offered).with("--model", cx.focus.id())
    }

    fn wheel(&mut self, cx: &mut Context, notches: i32) -> Result<()> {
        if cx.zoomed && cx.panel == REASONS {
            self.scroll.by(3 * i64::from(notches));
            return Ok(());
        }
        self.player.step(cx, notches)
    }

    fn answer(&mut self, cx: &mut Context, text: &str) -> Result<()> {
        self.player.go_to(cx, text)
    }

    fn is_moving(&self) -> bool {
        let mut layouts = self.on_screen.iter().filter_map(|model| self.layouts.get(model));
        self.player.playing
            || layouts.any(Forces::is_moving)
            || self.query.as_ref().is_some_and(ShownQuery::is_moving)
    }

    fn tick(&mut self, cx: &Context, elapsed: Duration) {
        let shown = cx.results.get(&self.job(cx));
        self.player.play(cx, shown, elapsed);
        let on_screen = self.layouts.iter_mut().filter(|(model, _)| self.on_screen.contains(model));
        for (_, layout) in on_screen {
            layout.advance(elapsed);
        }
        if let Some(query) = &mut self.query {
            query.advance(elapsed);
        }
    }

    fn dismiss(&mut self) -> bool {
        self.query.take().is_some()
    }

    fn leave(&mut self) {
        self.on_screen.clear();
        self.query = None;
        self.player.playing = false;
    }
}

impl AsMut<Player> for GrowthTab {
    fn as_mut(&mut self) -> &mut Player {
        &mut self.player
    }
}
