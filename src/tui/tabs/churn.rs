//! Peers leave and join, with and without repair.

use ratatui::prelude::*;

use super::player::Player;
use super::{About, Keys, Tab, TabKey};
use crate::base::Progress;
use crate::base::Result;
use crate::base::text::{count, decimal, plural};
use crate::experiment::churn::State;
use crate::experiment::churn::{Plan, Run};
use crate::growth::churn::MODELS;
use crate::growth::churn::{Event, Repair, Victims};
use crate::io::figures;
use crate::io::figures::{Pen, charts};
use crate::tui::context::cycle;
use crate::tui::context::{Context, Field, Offer};
use crate::tui::theme::{BAD, FAINT, KEY};
use crate::tui::widgets::Ui;
use crate::tui::widgets::with_output;
use crate::tui::widgets::{Chart, Table, grid, marker, panels, prose, take_last_rows, take_rows};
use crate::tui::work::AnyJob;
use crate::tui::work::{Job, Lane, Scratch};
use std::time::Duration;

const ABOUT: About = About {
    name: "Churn",
    purpose: "Peers leave: does the overlay survive, with and without repair?",
    fields: &[
        Field::K,
        Field::M,
        Field::Gamma,
        Field::Nodes,
        Field::Seed,
        Field::Leaves,
        Field::Joins,
    ],
    panels: 4,
    hints: &[
        ("Space", "step"),
        ("p", "play"),
        ("- +", "speed"),
        ("g", "go to"),
        ("v", "victims"),
        ("[ ]", "model"),
        ("c", "choose"),
        ("z", "zoom"),
    ],
    tips: &[
        "v attacks the hubs: without repair the overlay shatters.",
        "raise joins, and newcomers replace the leavers.",
    ],
    terms: &["overlay", "degree", "repair", "FL"],
};

pub struct Churn {
    player: Player,
}

impl Default for Churn {
    fn default() -> Self {
        Self {
            player: Player::new("event", |cx| cx.settings.leaves() + cx.settings.churn.joins, 500),
        }
    }
}

/// A churn run after so many events.
#[derive(PartialEq)]
struct Moment {
    plan: Plan,
    events: u32,
}

impl Job for Moment {
    /// With repair, then without.
    type Output = [State; 2];
    const LANE: Lane = Lane::Steps;

    fn name(&self) -> String {
        "churn".into()
    }

    fn run(&self, scratch: &mut Scratch, progress: &Progress) -> Result<[State; 2]> {
        let half = progress.part(0.5);
        let advance = |slot: &mut Option<Run>, repair: bool| {
            let plan = Plan { repair, ..self.plan };
            let kept = slot.take().filter(|run| run.can_reach(&plan, self.events));
            let mut run = kept.map_or_else(|| Run::start(plan, &half), Ok)?;
            run.advance(self.events, &half).inspect(|_| *slot = Some(run))
        };
        let [with, without] = scratch.get::<[Option<Run>; 2]>();
        Ok([advance(with, true)?, advance(without, false)?])
    }

    fn leads_to(&self, wanted: &Self) -> bool {
        self.plan == wanted.plan && self.events <= wanted.events
    }
}

impl Churn {
    fn job(&self, cx: &Context) -> Result<Moment> {
        Ok(Moment {
            plan: Plan { repair: true, ..Plan::new(&cx.settings)? },
            events: self.player.at(cx),
        })
    }
}

fn move_focus(cx: &mut Context, by: i32) -> Result<()> {
    cx.settings.churn.model = cycle(&MODELS, cx.settings.churn.model, by);
    Ok(())
}

impl Keys for Churn {
    fn keys() -> Vec<TabKey<Self>> {
        let key = TabKey::<Self>::new;
        let own = [
            key("v", "remove random peers or the top hubs", |_, cx| {
                let victims = &mut cx.settings.churn.victims;
                *victims = cycle(&[Victims::Random, Victims::Hubs], *victims, 1);
                Ok(())
            }),
            key("r", "explain and export the run with or without repair", |_, cx| {
                cx.settings.churn.repair = !cx.settings.churn.repair;
                Ok(())
            }),
            key("]", "repair by the next model's rule", |_, cx| move_focus(cx, 1)),
            key("[", "repair by the previous model's rule", |_, cx| move_focus(cx, -1)),
        ];
        Player::keys().into_iter().chain(own).collect()
    }
}

impl Tab for Churn {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn jobs(&self, cx: &Context) -> Vec<AnyJob> {
        self.job(cx).into_iter().map(Job::erased).collect()
    }

    fn draw(&mut self, cx: &Context, area: Rect, ui: &mut Ui) {
        with_output(
            cx,
            self.job(cx),
            |a, b| a.plan == b.plan,
            area,
            ui,
            |_, states, ui| {
                moment(cx, &self.player, states, area, ui);
            },
        );
    }

    fn offers(&self, cx: &Context) -> Vec<Offer> {
        let (Ok(plan), Ok(job)) = (Plan::new(&cx.settings), self.job(cx)) else {
            return Vec::new();
        };
        let figures = cx
            .results
            .output(&job)
            .and_then(|states| Offer::figures(figures::churn(&states.each_ref())));
        let graphs = Offer::graphs("The churned", "churned", move |file, progress| {
            let mut run = Run::start(plan, progress)?;
            let now = *run.advance(job.events, progress)?.now();
            let about = format!(
                "{}, {}, after {} leaves and {} joins",
                plan.model, plan.params, now.leaves, now.joins
            );
            file.write(&about, now.nodes, run.graph(progress)?.edges())
        });
        figures.into_iter().chain(graphs).collect()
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
        let shown = self.job(cx).map_or(Some(Err("")), |job| cx.results.get(&job));
        self.player.play(cx, shown, elapsed);
    }

    fn leave(&mut self) {
        self.player.playing = false;
    }
}

impl AsMut<Player> for Churn {
    fn as_mut(&mut self) -> &mut Player {
        &mut self.player
    }
}

fn moment(cx: &Context, player: &Player, states: &[State; 2], mut area: Rect, buf: &mut Ui) {
    if !cx.zoomed {
        let (plan, explained) = (states[0].plan, &states[usize::from(!cx.settings.churn.repair)]);
        let victims = if plan.victims == Victims::Hubs { "top hubs" } else { "random peers" };
        let (done, all) = (count(states[0].now().events), count(plan.events()));
        let status =
            format!("{} · {victims} leave · {done} of {all} · {}", plan.model, player.pace()[0]);
        Span::styled(status, KEY).render(take_rows(&mut area, 1), buf);
        let mut table =
            Table::new(["peers", "links", "fitted γ", "largest part", "hit rate", "repairs"]);
        for (label, cells) in states.iter().map(|state| row(state, std::ptr::eq(state, explained)))
        {
            table.row(label, cells, None);
        }
        table.draw(&mut area, buf);
        let height = (area.height / 4).clamp(4, 8);
        prose(story(explained, height.into()), take_last_rows(&mut area, height), buf);
    }
    let figures = charts::churn(&states.each_ref());
    for (index, cell) in panels(cx, area, grid(area, figures.len()), buf) {
        Chart::new(&figures[index], index == cx.panel).render(cell, buf);
    }
}

fn row(state: &State, explained: bool) -> (Line<'static>, Result<Vec<String>, String>) {
    let (pen, name) =
        if state.plan.repair { (state.plan.model.into(), " repair") } else { (Pen::GREY, " none") };
    let now = state.now();
    let cells = vec![
        count(now.nodes),
        count(now.edges),
        now.gamma.map_or("no fit".into(), |gamma| decimal(gamma, 3)),
        count(now.largest_component),
        format!("{:.1}%", 100.0 * now.hit_rate),
        count(state.costs.links + state.costs.take_overs),
    ];
    (
        Line::from(vec![if explained { "▸" } else { " " }.into(), marker(pen), name.into()]),
        Ok(cells),
    )
}

/// The latest event in at most `height` lines.
fn story(state: &State, height: usize) -> Vec<Line<'static>> {
    let mut lines: Vec<Line> = match &state.latest {
        None => vec!["Space takes one step, and p plays them all.".into()],
        Some(Event::Join { joiner, peers }) => {
            let peers: Vec<_> = peers
                .iter()
                .map(|(peer, degree)| format!("{peer} (degree {degree}→{})", degree + 1))
                .collect();
            vec![format!("Peer {joiner} joined and linked to {}.", peers.join(", ")).into()]
        }
        Some(Event::Leave { leaver, degree, repairs }) => {
            let links = repairs
                .iter()
                .filter(|repair| repair.mend.is_some_and(|mend| mend.handed.is_none()))
                .count();
            let taken = repairs.iter().flat_map(|repair| repair.mend?.handed).count();
            let after = if state.plan.repair {
                format!("{links} made anew, {taken} taken over")
            } else {
                "none replaced".into()
            };
            let head = format!("Peer {leaver} left with {}: {after}.", plural(*degree, "link"));
            [head]
                .into_iter()
                .chain(repairs.iter().take(height).map(mended))
                .map(Line::from)
                .collect()
        }
    };
    let costs = state.costs;
    let total = format!(
        "Repair so far: {}, {}",
        plural(costs.announces, "flood"),
        plural(costs.direct_messages, "direct message")
    );
    let failed = if costs.failed > 0 {
        format!("; no partner for {}", plural(costs.failed, "link"))
    } else {
        String::new()
    };
    if let Some(Event::Leave { repairs, .. }) = &state.latest
        && lines.len() >= height
    {
        let more = format!("  and {} more", repairs.len() + 2 - height);
        lines[height - 2].push_span(Span::styled(more, FAINT));
    }
    lines.resize(height - 1, Line::default());
    lines.push(vec![Span::styled(total, FAINT), Span::styled(failed, BAD)].into());
    lines
}

fn mended(&Repair { orphan, mend }: &Repair) -> String {
    let Some(mend) = mend else { return format!("  {orphan} found no partner") };
    let (partner, degree) = (mend.partner, mend.degree);
    let fallback =
        if mend.asked == degree { String::new() } else { format!("; wanted {}", mend.asked) };
    match mend.handed {
        None => {
            format!("  {orphan} linked to {partner} (degree {degree}→{}{fallback})", degree + 1)
        }
        Some(handed) => format!(
            "  {orphan} took the link to {handed} from {partner} (degree {degree}→{}{fallback})",
            degree - 1
        ),
    }
}
