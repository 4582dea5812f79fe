//! One file for each tab.

mod churn;
mod compare;
mod degrees;
mod feasibility;
mod growth;
mod overhead;
mod tuning;

use ratatui::prelude::*;

use super::widgets::{mark_stale, placeholder};
use crate::base::Result;
use crate::tui::state::{App, Tab};
use crate::tui::work::{Job, Outcome};

pub fn draw(app: &App, area: Rect, buf: &mut Buffer) {
    let draw = match app.tab {
        Tab::Feasibility => feasibility::draw,
        Tab::Growth => growth::draw,
        Tab::Compare => compare::draw,
        Tab::Degrees => degrees::draw,
        Tab::Overhead => overhead::draw,
        Tab::Tuning => tuning::draw,
        Tab::Churn => churn::draw,
    };
    draw(app, area, buf);
}

/// Draws a job's outcome, greyed if it is stale, or says why there is none.
fn with_outcome(
    app: &App,
    job: Result<Job>,
    area: Rect,
    buf: &mut Buffer,
    draw: impl FnOnce(&Job, &Outcome, &mut Buffer),
) {
    let shown = match job {
        Ok(job) => app.results.shown(&job),
        Err(error) => return placeholder(&error.to_string(), area, buf),
    };
    match shown.outcome {
        Some((job, outcome)) => draw(job, outcome, buf),
        None => placeholder(shown.error.unwrap_or("computing…"), area, buf),
    }
    if shown.stale {
        mark_stale(area, buf);
    }
}

/// Whether a tab is playing, and how fast.
fn pace(app: &App, player: &crate::tui::state::Player) -> String {
    format!(
        "{} at {}/s",
        if app.playing { "playing" } else { "paused; plays" },
        crate::base::text::count(player.speed())
    )
}
