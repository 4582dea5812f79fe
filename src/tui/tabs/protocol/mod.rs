//! Growth by messages: one join to watch, and what the protocol makes of each model.

mod jobs;
mod scene;
mod story;
mod table;

use std::time::Duration;

use ratatui::prelude::*;

use super::forces::Forces;
use super::player::Player;
use super::{About, Keys, Tab, TabKey};
use crate::base::{Error, Result, text::count};
use crate::experiment::{Section, Setting, remarks};
use crate::io::figures;
use crate::tui::context::{Command, Context, ExportChoice};
use crate::tui::theme::{FAINT, PLAIN};
use crate::tui::widgets::{Panel, Ui, take_last_columns, take_last_rows, wrap};
use crate::tui::work::{AnyJob, Job};
use jobs::{Simulate, Watch, sized};
use scene::Scene;

const ABOUT: About = About {
    name: "Protocol",
    purpose: "Joins by real messages, in which the first responders win",
    offered: &[
        Setting::K,
        Setting::M,
        Setting::Gamma,
        Setting::Size,
        Setting::Loss,
        Setting::Rate,
        Setting::Seed,
        Setting::Runs,
    ],
    panels: 2,
    hints: &[
        ("p", "play"),
        ("Space", "step"),
        ("- +", "speed"),
        ("[ ]", "model"),
        ("m", "models"),
        ("z", "zoom"),
    ],
    tips: &[
        "lower m to 10: first responders cost SRA many hits. The m key adds Kernel, which keeps them.",
        "raise the loss, and watch SDA's γ.",
    ],
    terms: &["ideal", "announce", "replies", "walk", "fallback", "tie"],
};

/// The panels, in the order that `c` chooses them.
const JOIN: usize = 0;
const TABLE: usize = 1;

pub struct ProtocolTab {
    player: Player,
    layout: Forces,
    is_drawn: bool,
}

impl Default for ProtocolTab {
    fn default() -> Self {
        let moments = |cx: &Context| {
            cx.results.output(&Watch::new(cx)).map_or(0, |watched| watched.moments.len() as u32 - 1)
        };
        Self {
            player: Player::new("moment", moments, 10),
            layout: Forces::default(),
            is_drawn: false,
        }
    }
}

impl ProtocolTab {
    fn join(&mut self, cx: &Context, mut area: Rect, ui: &mut Ui) {
        let job = Watch::new(cx);
        let panel = Panel::new(format!("{}: peer {} joins", job.model, job.params.nodes))
            .numbered(JOIN, cx);
        let watched = match cx.results.get(&job) {
            Some(Ok(watched)) => watched,
            missing => {
                let inner = panel.draw(area, ui);
                return ui
                    .placeholder(missing.and_then(Result::err).unwrap_or("computing…"), inner);
            }
        };
        let scene = Scene {
            model: job.model,
            replay: &watched.replay,
            time: watched.moments[self.player.at(cx) as usize],
        };
        let width = (area.width / 3).max(32);
        let [pace, brief_pace] = self.player.pace();
        let mut side = Panel::new(format!("{} ms", count(scene.time.round() as u64)))
            .note(pace)
            .note(brief_pace)
            .hints(&ABOUT.hints_for(&["p", "Space", "- +"]))
            .draw(take_last_columns(&mut area, width), ui);
        let mut lines = scene.story(side.width);
        let finding = table::finding(cx).map(|finding| wrap("", &finding, PLAIN, side.width));
        let mechanism = wrap("", remarks::mechanism(job.model), FAINT, side.width);
        // The remarks stand at the foot, and give way to the story. The finding matters more.
        let mut room = usize::from(side.height).saturating_sub(lines.len());
        let mut foot = Vec::new();
        for remark in finding.into_iter().chain([mechanism]) {
            if remark.len() <= room {
                room -= remark.len();
                foot.splice(..0, remark);
            }
        }
        lines.extend(vec![Line::default(); room]);
        lines.extend(foot);
        ui.lines(lines, "", &mut side);

        let inner = panel.foot(scene.legend()).hints(&ABOUT.hints_for(&["[ ]"])).draw(area, ui);
        let Some(sketch) = &watched.sketch else {
            return ui.placeholder("Too many peers to draw; lower k.", inner);
        };
        self.is_drawn = true;
        self.layout.follow(sketch);
        scene.draw(sketch, &self.layout.places(), inner, ui);
    }
}

impl Keys for ProtocolTab {
    fn keys() -> Vec<TabKey<Self>> {
        Player::keys().into_iter().chain(super::focus_keys()).collect()
    }
}

impl Tab for ProtocolTab {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn check_settings(&self, cx: &Context) -> Result<()> {
        let too_large = |_| Error::invalid("k × size is above the limit of 10⁹; lower the size");
        sized(&cx.settings).params.check().map_err(too_large)?.growable().map(drop)
    }

    fn jobs(&self, cx: &Context) -> Vec<AnyJob> {
        let settings = sized(&cx.settings);
        let simulations =
            settings.models.iter().filter_map(|&model| Simulate::new(&settings, model));
        let mut jobs = vec![Watch::new(cx).erased()];
        jobs.extend(cx.results.previews_first(simulations.collect()));
        jobs
    }

    fn draw(&mut self, cx: &Context, mut area: Rect, ui: &mut Ui) {
        self.is_drawn = false;
        let panel =
            Panel::new("Ideal → by messages").numbered(TABLE, cx).hints(&ABOUT.hints_for(&["m"]));
        match (cx.zoomed, cx.panel) {
            (true, JOIN) => self.join(cx, area, ui),
            (true, _) => table::draw(cx, panel, area, ui),
            (false, _) => {
                table::draw(
                    cx,
                    panel,
                    take_last_rows(&mut area, cx.settings.models.len() as u16 + 3),
                    ui,
                );
                self.join(cx, area, ui);
            }
        }
    }

    fn export_choices(&self, cx: &Context) -> Vec<ExportChoice> {
        let settings = sized(&cx.settings);
        let results = table::results(cx);
        let results: Vec<_> = results.into_iter().filter_map(|(_, result)| result.ok()).collect();
        let model = cx.focus;
        let params = settings.params;
        let conditions = settings.protocol.conditions;
        let sheet = figures::simulation(&format!("{settings}; {conditions}"), &results);
        let graphs = ExportChoice::graphs(
            &format!("{model}'s simulated"),
            model.id(),
            move |file, progress| {
                let overlay =
                    crate::protocol::simulate(model, &params, &conditions, progress)?.overlay;
                file.write(
                    &format!("{model} by messages, {params}; {conditions}"),
                    overlay.params.nodes,
                    overlay.edges(),
                )
            },
        );
        let mut choices = Vec::from_iter(ExportChoice::figures(vec![sheet]));
        if model.is_feasible(&params) {
            choices.extend(graphs);
        }
        choices
    }

    fn command(&self, cx: &Context) -> Command {
        let settings = sized(&cx.settings);
        // The command's n is the tab's size.
        let as_flag = |&setting| if setting == Setting::Size { Setting::Nodes } else { setting };
        let offered: Vec<_> = ABOUT.offered.iter().map(as_flag).collect();
        let other_conditions: Vec<_> = Setting::in_section(Section::Protocol)
            .filter(|setting| setting.spec().flag.is_some() && !offered.contains(setting))
            .collect();
        Command::new("simulate", &settings, &offered)
            .with_settings(&settings, &[Setting::Ttl, Setting::Sources])
            .with("--model", cx.focus.id())
            .with_settings(&settings, &other_conditions)
    }

    fn wheel(&mut self, cx: &mut Context, notches: i32) -> Result<()> {
        if cx.panel == JOIN { self.player.step(cx, notches) } else { cx.move_focus(notches) }
    }

    fn answer(&mut self, cx: &mut Context, text: &str) -> Result<()> {
        self.player.go_to(cx, text)
    }

    fn is_moving(&self) -> bool {
        self.player.playing || self.is_drawn && self.layout.is_moving()
    }

    fn tick(&mut self, cx: &Context, elapsed: Duration) {
        self.player.play(cx, cx.results.get(&Watch::new(cx)), elapsed);
        self.layout.advance(elapsed);
    }

    fn leave(&mut self) {
        self.player.playing = false;
        self.is_drawn = false;
    }
}

impl AsMut<Player> for ProtocolTab {
    fn as_mut(&mut self) -> &mut Player {
        &mut self.player
    }
}
