//! Peers leave and join, with and without repair.

mod jobs;
mod story;

use std::time::Duration;

use ratatui::prelude::*;

use super::player::Player;
use super::{About, Place, Tab, TabKey, Tip};
use crate::base::Result;
use crate::base::text::count;
use crate::experiment::churn::{Plan, Run, State};
use crate::experiment::{ChurnSettings, Setting};
use crate::growth::Model;
use crate::growth::churn::{MODELS, Victims};
use crate::io::figures::{self, Figure, Pen, Sheet, charts};
use crate::measure::Caveat;
use crate::tui::context::{Command, Context, ExportChoice, cycle};
use crate::tui::theme::KEY;
use crate::tui::widgets::{
    Panel, Plot, Table, Ui, fitting_legend, mark_stale, marker, take_last_columns, take_last_rows,
    take_rows, with_gutter,
};
use crate::tui::work::{AnyJob, Job};
use jobs::{BothRuns, Course, Moment, Prices};

const ABOUT: About = About {
    name: "Churn",
    purpose: "This tab shows whether the overlay survives when peers leave, with and without repair.",
    offered: &[
        Setting::K,
        Setting::M,
        Setting::Gamma,
        Setting::Nodes,
        Setting::Seed,
        Setting::Leaves,
        Setting::Joins,
    ],
    panels: STORY + 1,
    hints: &[
        ("Space", "step"),
        ("p", "play"),
        ("g", "go to"),
        ("- +", "speed"),
        ("v", "who leaves"),
        ("r", "repair"),
        ("[ ]", "model"),
        ("c", "panel"),
        ("z", "zoom"),
    ],
    tips: &[
        Tip::Always("Press v to attack the hubs, and see how much stays connected without repair."),
        Tip::Always("Press ] for another model's repair. Kernel stays near γ with few messages."),
        Tip::Always("Raise joins, and newcomers replace the leavers."),
    ],
    terms: &[
        "event",
        "repair",
        "redial",
        "component",
        "fitted γ",
        "hit rate",
        "flooding",
        "TTL",
        "attack",
    ],
};

/// The panels: the degrees, the three charts of the whole run, and the latest event.
const DEGREES: usize = 0;
const STORY: usize = 4;

/// From this height there is room for two rows of panels.
const TWO_ROWS_HEIGHT: u16 = 14;
/// The lower row of panels has no use for more height than this.
const TALLEST_FOOT: u16 = 15;
/// From this width the table also counts the repairs.
const WITH_REPAIRS: u16 = 100;

pub struct ChurnTab {
    player: Player,
}

impl Default for ChurnTab {
    fn default() -> Self {
        Self {
            player: Player::new("event", |cx| cx.settings.leaves() + cx.settings.churn.joins, 500),
        }
    }
}

impl ChurnTab {
    fn job(&self, cx: &Context) -> Result<Moment> {
        Ok(Moment {
            plan: Plan { repair: true, ..Plan::new(&cx.settings)? },
            events: self.player.at(cx),
        })
    }

    /// Both runs at this moment, in numbers.
    fn table(&self, cx: &Context, now: &BothRuns, area: Rect, ui: &mut Ui) {
        let plan = now.plan();
        let victims =
            if plan.victims == Victims::Hubs { "the largest hubs" } else { "random peers" };
        let done = count(now.events());
        let all = count(plan.events());
        let title = format!("{}, {victims} leave: event {done} of {all}", plan.model);
        let caveats = Caveat::among(now.both().into_iter().flat_map(|state| &state.now().fit));
        let inner = Panel::new(title)
            .notes(self.player.pace())
            .foot(Caveat::key(&caveats))
            .hints(&ABOUT.hints_for(&["Space", "p", "g", "- +", "v", "r"]))
            .draw(area, ui);
        let header: &[&str] = if inner.width >= WITH_REPAIRS {
            &[
                "peers",
                "links",
                "fitted γ",
                "over degrees",
                "largest component",
                "hit rate",
                "links repaired",
            ]
        } else {
            &["peers", "links", "fitted γ", "over degrees", "connected", "hit rate"]
        };
        let mut table = Table::new(header.iter().copied());
        for state in now.both() {
            let (pen, name) = if state.plan.repair {
                (plan.model.into(), " with repair")
            } else {
                (Pen::GREY, " no repair")
            };
            let arrow = Span::styled(
                if state.plan.repair == cx.settings.churn.repair { "▸" } else { " " },
                KEY,
            );
            table.row(Line::from(vec![arrow, marker(pen), name.into()]), Ok(cells(state)), None);
        }
        table.draw(&mut with_gutter(inner), ui);
    }
}

/// Where each panel goes. A short screen shows the whole run, unless the latest event is chosen.
fn places(cx: &Context, mut area: Rect) -> Vec<(usize, Rect)> {
    if cx.zoomed {
        return vec![(cx.panel, area)];
    }
    let height = if area.height >= TWO_ROWS_HEIGHT {
        (area.height * 2 / 5).clamp(7, TALLEST_FOOT)
    } else if cx.panel == STORY {
        area.height
    } else {
        0
    };
    let mut foot = take_last_rows(&mut area, height);
    let thirds = Layout::horizontal([Constraint::Fill(1); 3]).areas::<3>(area);
    let story = take_last_columns(&mut foot, area.width - thirds[0].width);
    (DEGREES + 1..).zip(thirds).chain([(DEGREES, foot), (STORY, story)]).collect()
}

fn cells(state: &State) -> Vec<String> {
    let now = state.now();
    vec![
        count(now.nodes),
        count(now.edges),
        now.fit.map_or("no fit".into(), |fit| fit.marked(3)),
        now.fit
            .map_or(String::new(), |fit| format!("{}–{}", fit.xmin, fit.xmax.unwrap_or(u32::MAX))),
        count(now.largest_component),
        format!("{:.1}%", 100.0 * now.hit_rate),
        count(state.costs.links + state.costs.take_overs),
    ]
}

/// The degrees at this moment, then the whole run's charts once it is in.
fn charts(cx: &Context, now: &BothRuns) -> Vec<Figure> {
    let course = cx.results.output(&Course(now.plan()));
    let mut figures = charts::churn(&course.unwrap_or(now).both());
    figures[DEGREES] = charts::churn(&now.both()).swap_remove(DEGREES);
    figures
}

fn chart(cx: &Context, now: &BothRuns, panel: usize, figure: &Figure, area: Rect, ui: &mut Ui) {
    let panel_frame = Panel::new(figure.title.as_str())
        .numbered(panel, cx)
        .note(if figure.title.ends_with(&figure.y.label) { "" } else { &figure.y.label })
        .foot(fitting_legend(&figure.series, area.width.saturating_sub(4)));
    let inner = panel_frame.draw_for_chart(area, ui);
    let course = cx.results.get(&Course(now.plan()));
    match course.unwrap_or(Err("computing all events…")) {
        Err(remark) if panel != DEGREES => ui.placeholder(remark, inner),
        _ if figure.series.is_empty() => ui.placeholder("Too few degrees for a fit.", inner),
        _ => {
            let cursor = (panel != DEGREES).then_some(now.events().into());
            Plot::draw(figure, cursor, inner, ui);
        }
    }
}

fn edit(cx: &mut Context, change: impl FnOnce(&mut ChurnSettings)) -> Result<()> {
    cx.edit(|settings| {
        change(&mut settings.churn);
        Ok(())
    })
}

impl Tab for ChurnTab {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn keys() -> Vec<TabKey<Self>> {
        let key = TabKey::<Self>::new;
        let own = [
            key("v", "choose who leaves: random peers or the largest hubs", |_, cx| {
                edit(cx, |churn| {
                    churn.victims = cycle(&[Victims::Random, Victims::Hubs], churn.victims, 1);
                })
            }),
            key(
                "r",
                "choose which overlay is explained and exported: with repair or without",
                |_, cx| edit(cx, |churn| churn.repair = !churn.repair),
            ),
            key("]", "repair by the next model's rule", |_, cx| {
                edit(cx, |churn| churn.model = cycle(&MODELS, churn.model, 1))
            }),
            key("[", "repair by the previous model's rule", |_, cx| {
                edit(cx, |churn| churn.model = cycle(&MODELS, churn.model, -1))
            }),
        ];
        Player::keys().into_iter().chain(own).collect()
    }

    fn check_settings(&self, cx: &Context) -> Result<()> {
        cx.require_no_mix()?;
        self.job(cx).map(drop)
    }

    fn jobs(&self, cx: &Context) -> Vec<AnyJob> {
        let Ok(moment) = self.job(cx) else { return Vec::new() };
        let plan = moment.plan;
        vec![Course(plan).erased(), moment.erased(), Prices::new(plan).erased()]
    }

    fn draw(&mut self, cx: &Context, whole: Rect, ui: &mut Ui) {
        let Ok(wanted) = self.job(cx) else { return };
        let now = match cx.results.or_latest(&wanted) {
            Ok((_, now)) => now,
            Err(remark) => return Panel::new(ABOUT.name).draw_placeholder(remark, whole, ui),
        };
        let figures = charts(cx, now);
        let mut area = whole;
        if !cx.zoomed {
            self.table(cx, now, take_rows(&mut area, 5), ui);
        }
        for (panel, area) in places(cx, area) {
            if let Some(figure) = figures.get(panel) {
                chart(cx, now, panel, figure, area, ui);
            } else {
                let panel = Panel::new("What just happened").numbered(STORY, cx);
                let state =
                    if cx.settings.churn.repair { &now.with_repair } else { &now.without_repair };
                let prices = cx.results.output(&Prices::new(now.plan()));
                story::draw(state, prices.map_or(&[], Vec::as_slice), panel.draw(area, ui), ui);
            }
        }
        if now.plan() != wanted.plan {
            mark_stale(whole, ui);
        }
    }

    fn view_names(&self) -> &'static [&'static str] {
        &["churn"]
    }

    fn place(&self, cx: &Context) -> Place {
        self.player.place(cx)
    }

    fn go_to(&mut self, place: &Place, cx: &mut Context) -> Result<()> {
        self.player.stand_at(place, cx);
        Ok(())
    }

    fn focus(&self, cx: &Context) -> Model {
        cx.settings.churn.model
    }

    fn set_focus(&self, model: Model, cx: &mut Context) -> Result<()> {
        edit(cx, |churn| churn.model = model)
    }

    fn sheets(&self, cx: &Context) -> Vec<Sheet> {
        let now = self.job(cx).ok().and_then(|job| cx.results.output(&job));
        let sheet = |now: &BothRuns| {
            let mut charts = charts(cx, now);
            charts[DEGREES].title = format!("Degrees after event {}", now.events());
            figures::churn(&now.plan(), charts)
        };
        now.map(sheet).into_iter().collect()
    }

    fn graph_choices(&self, cx: &Context) -> Vec<ExportChoice> {
        let Ok(plan) = Plan::new(&cx.settings) else { return Vec::new() };
        let events = self.player.at(cx);
        ExportChoice::graphs("The churned", "churned", move |file, progress| {
            let mut run = Run::start(plan, progress)?;
            let now = *run.advance(events, progress)?.now();
            let about = format!(
                "{}, {}, after {} leaves and {} joins",
                plan.model, plan.params, now.leaves, now.joins
            );
            file.write(&about, now.nodes, run.graph(progress)?.edges())
        })
    }

    fn command(&self, cx: &Context) -> Command {
        let churn = cx.settings.churn;
        let wanted = [ABOUT.offered, &[Setting::Ttl, Setting::Mix]].concat();
        let command = Command::new("churn", &cx.settings, &wanted)
            .with(&Setting::Victims.flag_name(), churn.victims)
            .with("--model", churn.model.id());
        if churn.repair { command } else { command.with_word("--no-repair") }
    }

    fn wheel(&mut self, cx: &mut Context, notches: i32) -> Result<()> {
        self.player.step(cx, notches)
    }

    fn answer(&mut self, cx: &mut Context, text: &str) -> Result<()> {
        self.player.go_to(cx, text)
    }

    fn is_moving(&self) -> bool {
        self.player.playing
    }

    fn tick(&mut self, cx: &Context, elapsed: Duration) {
        match self.job(cx) {
            Ok(job) => self.player.play(cx, cx.results.get(&job), elapsed),
            Err(_) => self.player.playing = false,
        }
    }

    fn leave(&mut self) {
        self.player.playing = false;
    }
}

impl AsMut<Player> for ChurnTab {
    fn as_mut(&mut self) -> &mut Player {
        &mut self.player
    }
}
