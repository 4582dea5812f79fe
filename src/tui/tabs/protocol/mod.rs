//! The protocol by messages: one join or one crash to watch, and what comes of many for each model.

mod crash_scene;
mod crash_table;
mod jobs;
mod scene;
mod stage;
mod steps;
mod story;
mod table;

use std::time::Duration;

use ratatui::prelude::*;

use super::forces::Forces;
use super::player::Player;
use super::{About, Place, Tab, TabKey, Tip};
use crate::base::{Error, Result, text::count};
use crate::experiment::simulation::remarks;
use crate::experiment::{Section, Setting, Settings, Sketch, Study};
use crate::growth::Model;
use crate::io::figures::{self, Sheet};
use crate::tui::context::{Command, Context, ExportChoice, cycle};
use crate::tui::theme::{FAINT, KEY, PLAIN};
use crate::tui::widgets::{Panel, Ui, take_last_columns, take_last_rows, wrap};
use crate::tui::work::{AnyJob, Job};
use crash_scene::CrashScene;
use jobs::{Recording, Watch, for_model, simulation, sized};
use scene::Scene;
use stage::Stage;

const JOINS: About = About {
    name: "Protocol",
    purpose: "Here peers join by sending messages, as real ones would. The table compares the result with the ideal overlay.",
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
        ("v", "crashes"),
        ("- +", "speed"),
        ("[ ]", "model"),
        ("m", "models"),
        ("z", "zoom"),
    ],
    tips: &[
        Tip::LowerCutoff(
            ". SRA's joiners link to nearby peers, so searches reach fewer. Press m to add Kernel, which avoids that.",
        ),
        Tip::Always("Raise the loss, and watch SDA's γ."),
        Tip::Always("Press v to see how peers repair a crash."),
    ],
    terms: &[
        "ideal",
        "joiner",
        "walk",
        "fitted γ",
        "flooding",
        "NF",
        "TTL",
        "tie",
        "retries",
        "know n",
        "runs",
    ],
};

const CRASHES: About = About {
    purpose: "Here peers crash without warning, and their neighbours replace the lost links by sending messages.",
    offered: &[
        Setting::K,
        Setting::M,
        Setting::Gamma,
        Setting::Turnover,
        Setting::Session,
        Setting::Detect,
        Setting::Crash,
        Setting::Victims,
        Setting::Size,
        Setting::Loss,
        Setting::Seed,
        Setting::Runs,
    ],
    hints: &[
        ("p", "play"),
        ("Space", "step"),
        ("v", "joins"),
        ("- +", "speed"),
        ("[ ]", "model"),
        ("z", "zoom"),
    ],
    tips: &[Tip::Always("Shorten the session, until peers crash faster than they can redial.")],
    terms: &[
        "redial",
        "turnover",
        "session",
        "connected",
        "ideal",
        "walk",
        "fitted γ",
        "flooding",
        "TTL",
        "tie",
        "runs",
    ],
    ..JOINS
};

/// The first panel is the join or the crash that is watched, and the second the table.
const WATCHED: usize = 0;
const TABLE: usize = 1;

/// From this height the table has an empty row above each model.
const AIRY_HEIGHT: u16 = 40;
/// The least width of the words beside the picture.
const WORDS_WIDTH: u16 = 32;

pub struct ProtocolTab {
    shows_crashes: bool,
    join_player: Player,
    crash_player: Player,
    layout: Forces,
    is_drawn: bool,
}

impl Default for ProtocolTab {
    fn default() -> Self {
        Self {
            shows_crashes: false,
            join_player: Player::new("moment", |cx| Watch::join(cx).steps(cx), 10),
            crash_player: Player::new("moment", |cx| Watch::crash(cx).steps(cx), 20),
            layout: Forces::default(),
            is_drawn: false,
        }
    }
}

impl ProtocolTab {
    fn player(&self) -> &Player {
        if self.shows_crashes { &self.crash_player } else { &self.join_player }
    }

    fn watch(&self, cx: &Context) -> Watch {
        if self.shows_crashes { Watch::crash(cx) } else { Watch::join(cx) }
    }

    /// The settings behind the table. Only some models can repair a crash, and the joins need none.
    fn settings(&self, cx: &Context) -> Settings {
        let mut settings = sized(&cx.settings);
        if self.shows_crashes {
            settings.models =
                Model::ALL.iter().copied().filter(|model| model.protocol().redials()).collect();
        } else {
            settings.protocol.turnovers = 0.0;
            settings.protocol.crash = 0.0;
        }
        settings
    }

    /// Whether another model's row has lowered a TTL further than the watched one needs.
    fn has_ttls_of_other_models(&self, cx: &Context) -> bool {
        let settings = self.settings(cx);
        let all = table::results(cx, &settings);
        let mut watched = all.clone();
        watched.retain(|&(model, _)| model == self.watch(cx).model);
        let ttl = |search, results| table::ranked_ttl(search, &settings, results);
        remarks::SEARCHES.into_iter().any(|search| ttl(search, &all) != ttl(search, &watched))
    }

    /// What the runs say of the watched model, once they are in.
    fn finding(&self, cx: &Context) -> Option<String> {
        let settings = self.settings(cx);
        let result = cx.results.output(&simulation(&settings, self.watch(cx).model)?)?;
        match &result.recovery {
            Some(recovery) => Some(remarks::while_crashing(result, recovery)),
            None if self.shows_crashes => None,
            None => {
                let results = table::results(cx, &settings);
                remarks::finding(result, |search| {
                    table::ranked_ttl(search, &settings, &results).ttl
                })
            }
        }
    }

    /// Draws the clock, the story and the steps beside the picture, and takes their room
    /// from `area`.
    fn side(
        &self,
        cx: &Context,
        time: f64,
        story: impl Fn(u16) -> Vec<Line<'static>>,
        area: &mut Rect,
        ui: &mut Ui,
    ) {
        let clock = Panel::new(format!("At {} ms", count(time.round() as u64)))
            .notes(self.player().pace())
            .hints(&self.about().hints_for(&["p", "Space", "- +"]));
        let model = self.watch(cx).model;
        let (heading, steps) = if self.shows_crashes {
            (format!("How {model} repairs a crash"), steps::of_repair(model))
        } else {
            (format!("How a peer joins in {model}"), steps::of_join(model))
        };
        let words = take_last_columns(area, (area.width * 2 / 5).max(WORDS_WIDTH));
        let mut side = clock.draw(words, ui);
        let mut lines = story(side.width);

        // The remarks stand at the foot, and give way to the story. The finding matters most.
        let mut room = usize::from(side.height).saturating_sub(lines.len());
        let mut foot = Vec::new();
        let mut add = |mut remark: Vec<Line<'static>>| {
            remark.insert(0, Line::default());
            let fits = remark.len() <= room;
            if fits {
                room -= remark.len();
                foot.splice(..0, remark);
            }
            fits
        };
        if let Some(finding) = self.finding(cx) {
            add(wrap("", &finding, PLAIN, side.width));
        }
        let in_full = [wrap("", &heading, KEY, side.width), steps::numbered(&steps, side.width)];
        if !add(in_full.concat()) && !self.shows_crashes {
            add(wrap("", remarks::mechanism(model), FAINT, side.width));
        }
        lines.extend(vec![Line::default(); room]);
        lines.extend(foot);
        ui.lines(lines, "", &mut side);
    }

    /// Draws a panel, and gives the peers their places inside it if they can be drawn.
    fn stage<'a>(
        &mut self,
        sketch: Option<&'a Sketch>,
        panel: Panel,
        area: Rect,
        ui: &mut Ui,
    ) -> Option<Stage<'a>> {
        let inner = panel.hints(&self.about().hints_for(&["[ ]"])).draw(area, ui);
        let Some(sketch) = sketch else {
            ui.placeholder("Too many peers to draw; lower k.", inner);
            return None;
        };
        self.is_drawn = true;
        self.layout.follow(sketch);
        (!inner.is_empty()).then(|| Stage::new(sketch, &self.layout.places(), inner))
    }

    fn watched(&mut self, cx: &Context, mut area: Rect, ui: &mut Ui) {
        let job = self.watch(cx);
        let Watch { model, params, .. } = job;
        let title = if self.shows_crashes {
            format!("{model}: one of {} peers crashes", params.nodes)
        } else {
            format!("{model}: peer {} joins", params.nodes)
        };
        let panel = Panel::new(title)
            .numbered(WATCHED, cx)
            .note("a number is a hub's degree")
            .note("numbers are degrees");
        let watched = match cx.results.get(&job).unwrap_or(Err("computing…")) {
            Ok(watched) => watched,
            Err(remark) => return panel.draw_placeholder(remark, area, ui),
        };
        let time = watched.moments[self.player().at(cx) as usize];
        let sketch = watched.sketch.as_ref();
        match &watched.recording {
            Recording::Join(replay) => {
                let scene = Scene { model, replay, time };
                self.side(cx, time, |width| scene.story(width), &mut area, ui);
                if let Some(stage) = self.stage(sketch, panel.foot(scene.legend()), area, ui) {
                    scene.draw(&stage, ui);
                }
            }
            Recording::Crash(replay) => {
                let scene = CrashScene { model, replay, time };
                self.side(cx, time, |width| scene.story(width), &mut area, ui);
                if let Some(stage) = self.stage(sketch, panel.foot(scene.legend()), area, ui) {
                    scene.draw(&stage, ui);
                }
            }
        }
    }

    fn table(&self, cx: &Context, settings: &Settings, area: Rect, ui: &mut Ui) {
        if self.shows_crashes {
            let panel = Panel::new("Ideal → while peers crash").numbered(TABLE, cx);
            return crash_table::draw(cx, settings, panel, area, ui);
        }
        let panel =
            Panel::new("Ideal → by messages").numbered(TABLE, cx).hints(&JOINS.hints_for(&["m"]));
        table::draw(cx, settings, panel, area, ui);
    }

    fn switch_view(&mut self, cx: &mut Context) -> Result<()> {
        self.show_view(usize::from(!self.shows_crashes));
        if self.shows_crashes && !cx.settings.has_turnover() {
            cx.edit(|settings| Setting::Turnover.set(settings, "1"))?;
            cx.announce(
                "turnover is now 1: as many peers crash as there are, and as many join".into(),
            );
        }
        Ok(())
    }

    /// The models that repair a crash need not be among those shown on the other tabs.
    fn move_focus(&self, cx: &mut Context, by: i32) -> Result<()> {
        if !self.shows_crashes {
            return cx.move_focus(by);
        }
        cx.repairer = cycle(&self.settings(cx).models, cx.repairer, by);
        Ok(())
    }
}

/// The network and any crashes, for a caption.
fn conditions(settings: &Settings) -> String {
    let network = settings.protocol.conditions;
    if settings.has_turnover() {
        format!("{network}; {}", settings.turnover())
    } else {
        network.to_string()
    }
}

impl Tab for ProtocolTab {
    fn about(&self) -> &'static About {
        if self.shows_crashes { &CRASHES } else { &JOINS }
    }

    fn keys() -> Vec<TabKey<Self>> {
        let key = TabKey::<Self>::new;
        let own = [
            key("v", "show joins, or crashes and their repair", Self::switch_view),
            key("]", "focus the next model", |tab, cx| tab.move_focus(cx, 1)),
            key("[", "focus the previous model", |tab, cx| tab.move_focus(cx, -1)),
        ];
        Player::keys().into_iter().chain(own).collect()
    }

    fn views(&self) -> Vec<&'static About> {
        vec![&JOINS, &CRASHES]
    }

    fn show_view(&mut self, index: usize) {
        self.leave();
        self.shows_crashes = index == 1;
    }

    fn check_settings(&self, cx: &Context) -> Result<()> {
        cx.require_no_mix()?;
        let too_large = |_| {
            Error::invalid("k times the peers simulated is above the limit of 10⁹; simulate fewer")
        };
        let params = sized(&cx.settings).params;
        params.within_limits().map_err(too_large)?;
        params.growable().map(drop)
    }

    fn jobs(&self, cx: &Context) -> Vec<AnyJob> {
        let settings = self.settings(cx);
        let simulations = settings.models.iter().filter_map(|&model| simulation(&settings, model));
        [vec![self.watch(cx).erased()], cx.results.previews_first(simulations.collect())].concat()
    }

    fn draw(&mut self, cx: &Context, mut area: Rect, ui: &mut Ui) {
        self.is_drawn = false;
        let settings = self.settings(cx);
        if cx.zoomed && cx.panel == TABLE {
            return self.table(cx, &settings, area, ui);
        }
        if !cx.zoomed {
            let has_key = !table::caveats(&table::results(cx, &settings)).is_empty();
            let rows_each = if self.shows_crashes || area.height >= AIRY_HEIGHT { 2 } else { 1 };
            let height = rows_each * settings.models.len() as u16 + 3 + u16::from(has_key);
            self.table(cx, &settings, take_last_rows(&mut area, height), ui);
        }
        self.watched(cx, area, ui);
    }

    fn view_names(&self) -> &'static [&'static str] {
        &["protocol", "crashes"]
    }

    fn place(&self, _: &Context) -> Place {
        Place { view: self.shows_crashes.into(), at: Vec::new() }
    }

    fn focus(&self, cx: &Context) -> Model {
        if self.shows_crashes { cx.repairer } else { cx.focus }
    }

    fn set_focus(&self, model: Model, cx: &mut Context) -> Result<()> {
        if !self.shows_crashes {
            return cx.focus_on(model);
        }
        if !model.protocol().redials() {
            return Err(Error::invalid(format!(
                "{model} cannot repair a crash; use kernel or random"
            )));
        }
        cx.repairer = model;
        Ok(())
    }

    fn sheets(&self, cx: &Context) -> Vec<Sheet> {
        if self.shows_crashes && !cx.settings.has_turnover() {
            return Vec::new();
        }
        let settings = self.settings(cx);
        let results = table::results(cx, &settings);
        let results: Vec<_> = results.into_iter().filter_map(|(_, result)| result.ok()).collect();
        figures::simulation(&settings, &conditions(&settings), &results)
    }

    fn remedy_for_no_sheets(&self, settings: &Settings) -> Option<&'static str> {
        (self.shows_crashes && !settings.has_turnover())
            .then_some("let peers crash, as with --turnover 1")
    }

    fn graph_choices(&self, cx: &Context) -> Vec<ExportChoice> {
        let settings = self.settings(cx);
        let model = self.watch(cx).model;
        if !model.is_feasible(&settings.params) {
            return Vec::new();
        }
        let about = format!("{model} by messages, {}; {}", settings.params, conditions(&settings));
        let mut simulation = settings.simulation(model);
        simulation.study = Study::degrees(model, settings.params, 1);
        ExportChoice::graphs(&format!("{model}'s simulated"), model.id(), move |file, progress| {
            let (_, overlay) = simulation.run(progress)?;
            file.write(&about, overlay.nodes, overlay.edges.into_iter())
        })
    }

    fn command(&self, cx: &Context) -> Command {
        let settings = for_model(&self.settings(cx), self.watch(cx).model);
        // The command's n is the tab's size.
        let as_flag = |&setting| if setting == Setting::Size { Setting::Nodes } else { setting };
        let mut offered: Vec<_> = self.about().offered.iter().map(as_flag).collect();
        if settings.protocol.crash == 0.0 {
            offered.retain(|&setting| setting != Setting::Victims);
        }
        let is_further = |setting: &Setting| {
            setting.spec().flag.is_some()
                && !offered.contains(setting)
                && !CRASHES.offered.contains(setting)
        };
        let other_conditions: Vec<_> =
            Setting::in_section(Section::Protocol).filter(is_further).collect();
        let mut command = Command::new("simulate", &settings, &offered)
            .with_settings(&settings, &[Setting::Ttl, Setting::Sources, Setting::Mix])
            .with("--model", self.watch(cx).model.id())
            .with_settings(&settings, &other_conditions);
        if self.has_ttls_of_other_models(cx) {
            command.caveat =
                Some("It shows a higher TTL than the table, which must suit every model.".into());
        }
        command
    }

    fn wheel(&mut self, cx: &mut Context, notches: i32) -> Result<()> {
        if cx.panel == WATCHED {
            self.as_mut().step(cx, notches)
        } else {
            self.move_focus(cx, notches)
        }
    }

    fn answer(&mut self, cx: &mut Context, text: &str) -> Result<()> {
        self.as_mut().go_to(cx, text)
    }

    fn is_moving(&self) -> bool {
        self.player().playing || self.is_drawn && self.layout.is_moving()
    }

    fn tick(&mut self, cx: &Context, elapsed: Duration) {
        let shown = cx.results.get(&self.watch(cx));
        self.as_mut().play(cx, shown, elapsed);
        self.layout.advance(elapsed);
    }

    fn leave(&mut self) {
        self.as_mut().playing = false;
        self.is_drawn = false;
    }
}

impl AsMut<Player> for ProtocolTab {
    fn as_mut(&mut self) -> &mut Player {
        if self.shows_crashes { &mut self.crash_player } else { &mut self.join_player }
    }
}
