//! One join at a time, for all models in step.

use std::sync::Arc;

use ratatui::prelude::*;

use super::player::Player;
use super::{About, Keys, Tab, TabKey};
use crate::base::Progress;
use crate::base::Result;
use crate::base::text::{count, plural};
use crate::experiment::Subject;
use crate::experiment::stepping::Stepper;
use crate::experiment::stepping::{DRAWN, Frame};
use crate::growth::{Draw, Model};
use crate::io::figures::Sheet;
use crate::io::figures::charts;
use crate::theory::Params;
use crate::tui::context::{Context, Field, Offer};
use crate::tui::theme::{BAD, FAINT, KEY, ink};
use crate::tui::widgets::Ui;
use crate::tui::widgets::with_output;
use crate::tui::widgets::{Chart, label, network, panels, placeholder, take_rows, title};
use crate::tui::work::AnyJob;
use crate::tui::work::{Job, Lane, Scratch};
use std::time::Duration;

type Entry<'a> = (Model, &'a Result<Arc<Frame>, String>);

const ABOUT: About = About {
    name: "Growth",
    purpose: "One join at a time: whom each model links to, and why",
    fields: &[Field::K, Field::M, Field::Gamma, Field::Nodes, Field::Seed],
    panels: 2,
    hints: &[
        ("Space", "step"),
        ("p", "play"),
        ("- +", "speed"),
        ("g", "go to"),
        ("[ ]", "model"),
        ("c", "choose"),
        ("z", "zoom"),
    ],
    tips: &[
        "p plays. Watch hubs form, and stop at the cutoff.",
        "g goes to join 200; x floods it with a query.",
    ],
    terms: &["degree", "v", "fallback", "FL", "NF", "RW"],
};

pub struct Growth {
    player: Player,
}

impl Default for Growth {
    fn default() -> Self {
        Self { player: Player::new("join", |cx| cx.settings.params.joins(), 2) }
    }
}

/// The models' networks after so many joins.
#[derive(PartialEq)]
struct Frames {
    models: Vec<Model>,
    params: Params,
    joins: u32,
}

impl Frames {
    fn same_run(&self, other: &Self) -> bool {
        self.models == other.models && self.params == other.params
    }
}

impl Job for Frames {
    type Output = Vec<Result<Arc<Frame>, String>>;
    const LANE: Lane = Lane::Steps;

    fn name(&self) -> String {
        "joins".into()
    }

    fn run(&self, scratch: &mut Scratch, progress: &Progress) -> Result<Self::Output> {
        let (Self { models, params, joins }, steppers) = (self, scratch.get::<Vec<Stepper>>());
        let mut old = std::mem::take(steppers);
        old.retain(|stepper| models.iter().any(|&model| stepper.is_for(model, params)));
        let part =
            progress.part(f64::from(params.nodes) / f64::from(joins + 1) / models.len() as f64);
        let frames = models.iter().map(|&model| {
            let kept = old.iter().position(|stepper| stepper.is_for(model, params));
            let mut stepper =
                kept.map_or_else(|| Stepper::new(model, *params), |index| old.swap_remove(index));
            let frame = stepper.frame(*joins, &part).map_err(|error| error.to_string());
            steppers.push(stepper);
            let links = frame.iter().flat_map(|frame| &frame.join).flat_map(|join| &join.links);
            for link in links.filter(|link| link.asked != link.degree) {
                let (asked, degree) = (link.asked, link.degree);
                log::info!("{model}, join {joins}: fell back from degree {asked} to {degree}");
            }
            frame
        });
        let frames = frames.collect();
        progress.check().map(|()| frames)
    }

    fn leads_to(&self, wanted: &Self) -> bool {
        self.same_run(wanted) && self.joins <= wanted.joins
    }
}

impl Growth {
    fn job(&self, cx: &Context) -> Result<Frames> {
        cx.feasibility.growable()?;
        Ok(Frames {
            models: cx.settings.models.clone(),
            params: cx.settings.params,
            joins: self.player.at(cx),
        })
    }
}

impl Keys for Growth {
    fn keys() -> Vec<TabKey<Self>> {
        Player::keys().into_iter().chain(super::focus_keys()).collect()
    }
}

impl Tab for Growth {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn jobs(&self, cx: &Context) -> Vec<AnyJob> {
        self.job(cx).into_iter().map(Job::erased).collect()
    }

    fn draw(&mut self, cx: &Context, area: Rect, ui: &mut Ui) {
        with_output(cx, self.job(cx), Frames::same_run, area, ui, |job, frames, ui| {
            let Frames { models, params, joins } = job;
            let status = match joins {
                0 => format!("{} form a clique; Space adds one", plural(params.clique(), "peer")),
                _ => format!(
                    "Join {} of {} · {}",
                    count(*joins),
                    count(params.joins()),
                    self.player.pace()
                ),
            };
            step(cx, &status, &models.iter().copied().zip(frames).collect::<Vec<_>>(), area, ui);
        });
    }

    fn offers(&self, cx: &Context) -> Vec<Offer> {
        let (params, joins, target) =
            (cx.settings.params, self.player.at(cx), cx.feasibility.target().ok());
        let frames = self.job(cx).ok().and_then(|job| cx.results.output(&job));
        let panels = frames
            .into_iter()
            .flatten()
            .flatten()
            .map(|frame| charts::growth(frame, target.as_ref()));
        let sheet = Sheet::new("growth", format!("{params}, after join {joins}"), panels.collect());
        Offer::figures(vec![sheet])
            .into_iter()
            .chain(cx.overlay_offers(params.clique() + joins))
            .collect()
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

impl AsMut<Player> for Growth {
    fn as_mut(&mut self) -> &mut Player {
        &mut self.player
    }
}

fn step(cx: &Context, status: &str, entries: &[Entry], whole: Rect, buf: &mut Ui) {
    let text_width = (whole.width * 2 / 5).max(45);
    let [text, pictures] =
        Layout::horizontal([Constraint::Length(text_width), Constraint::Fill(1)])
            .spacing(2)
            .areas(whole);
    if !cx.zoomed {
        let mut lines = vec![Line::styled(status.to_owned(), KEY)];
        lines.extend(entries.iter().map(|&entry| choices(entry, entry.0 == cx.focus)));
        // The focused model explains itself first, and the others as far as there is room.
        let (focused, others): (Vec<Entry>, Vec<Entry>) =
            entries.iter().partition(|entry| entry.0 == cx.focus);
        for (index, entry) in focused.into_iter().chain(others).enumerate() {
            let why = reasons(entry, text.width.into());
            if index == 0 || lines.len() + why.len() <= text.height.into() {
                lines.extend(why);
            }
        }
        Text::from(lines).render(text, buf);
    }

    let Some((_, Ok(frame))) = entries.iter().find(|entry| entry.0 == cx.focus) else { return };
    let drawing = if frame.edges.is_some() { Constraint::Fill(1) } else { Constraint::Length(2) };
    for (index, mut area) in panels(
        cx,
        whole,
        Layout::vertical([drawing, Constraint::Fill(1)]).areas::<2>(pictures),
        buf,
    ) {
        let chosen = index == cx.panel;
        if index == 1 {
            Chart::new(&charts::growth(frame, cx.feasibility.target().ok().as_ref()), chosen)
                .render(area, buf);
            continue;
        }
        title(
            &format!("{}'s network, {}", frame.model, plural(frame.histogram.total(), "peer")),
            chosen,
        )
        .render(take_rows(&mut area, 1), buf);
        match &frame.edges {
            Some(edges) => network(frame, edges, area, buf),
            None => placeholder(&format!("drawn up to {DRAWN} peers"), area, buf),
        }
    }
}

/// The peers that a model chose, with their degrees before and after.
fn choices((model, frame): Entry, focused: bool) -> Line<'static> {
    let mut line = label(&Subject::Model(model), focused);
    line.push_span(" ".repeat(9usize.saturating_sub(line.width())));
    match frame {
        Err(_) => line.push_span(Span::styled(" cannot grow", BAD)),
        Ok(frame) => {
            for link in frame.join.iter().flat_map(|join| &join.links) {
                line.push_span(format!(" peer {}", link.peer));
                line.push_span(Span::styled(
                    format!(" ({}→{})", link.degree, link.degree + 1),
                    FAINT,
                ));
            }
        }
    }
    line
}

/// Why a model chose as it did.
fn reasons((model, frame): Entry, width: usize) -> Vec<Line<'static>> {
    let wrap = |text: &str, first: &str, style: Style| -> Vec<Line<'static>> {
        let indent = " ".repeat(first.len());
        let options =
            textwrap::Options::new(width).initial_indent(first).subsequent_indent(&indent);
        textwrap::wrap(text, options)
            .into_iter()
            .map(|line| Line::styled(line.into_owned(), style))
            .collect()
    };
    let mut lines = vec![Line::default()];
    lines.extend(wrap(&format!("{model}: {}", model.idea()), "", ink(model).patch(KEY)));
    match frame {
        Err(error) => lines.extend(wrap(error, "", Style::new())),
        Ok(frame) => {
            for (number, link) in (1..).zip(frame.join.iter().flat_map(|join| &join.links)) {
                lines.extend(wrap(&link.reason.text, &format!("{number}. "), Style::new()));
                lines.extend(
                    link.reason
                        .draw
                        .as_ref()
                        .map(|draw| ranges(draw, model, width.saturating_sub(3))),
                );
            }
            if frame.fallbacks > 0 {
                lines.push(Line::styled(
                    format!("{} so far", plural(frame.fallbacks, "fallback")),
                    FAINT,
                ));
            }
        }
    }
    lines
}

/// The interval [0, 1) as a strip of degrees, with the draw marked on it.
fn ranges(draw: &Draw, model: Model, width: usize) -> Line<'static> {
    let column = |at: f64| ((at * width as f64) as usize).min(width - 1);
    let (mut cells, mut start) = (vec!['─'; width], 0);
    for &(degree, end) in &draw.ranges {
        let (name, end) = (format!("├{degree}"), column(end));
        if end >= start + name.chars().count() {
            cells[start..].iter_mut().zip(name.chars()).for_each(|(cell, sign)| *cell = sign);
        }
        start = end;
    }
    let (before, after) = cells.split_at(column(draw.at));
    let strip = |cells: &[char]| Span::styled(String::from_iter(cells), FAINT);
    Line::from(vec!["   ".into(), strip(before), Span::styled("█", ink(model)), strip(&after[1..])])
}
