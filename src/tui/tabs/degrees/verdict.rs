//! Whether the real overlay, or else the focused model, follows a power law.

use ratatui::prelude::*;

use crate::base::{Progress, Result, text::percent};
use crate::experiment::analysis::FitRange;
use crate::graph::Histogram;
use crate::growth::Protocol;
use crate::measure::{Plausibility, Untestable};
use crate::tui::context::{Context, Detail, Measurement};
use crate::tui::theme::{FAINT, PLAIN};
use crate::tui::widgets::{Panel, Ui, take_last_rows, wrap};
use crate::tui::work::{Job, Lane, Scratch};

/// The panel keeps this height while the verdict is on its way, so that the chart does not jump.
const LEAST_HEIGHT: u16 = 4;

#[derive(PartialEq)]
pub struct PowerLawTest {
    histogram: Histogram,
    range: FitRange,
    seed: u64,
}

impl PowerLawTest {
    /// `None` until the degrees are known.
    pub fn new(cx: &Context) -> Option<Self> {
        let params = cx.settings.params;
        let (result, range) = if cx.settings.graph.is_some() {
            (&cx.real()?.measured, FitRange::default())
        } else {
            let grown =
                cx.results.output(&Measurement::new(&cx.settings, cx.focus, Detail::Degrees))?;
            (grown, FitRange { xmin: Some(params.k), xmax: Some(params.m - 1) })
        };
        Some(Self { histogram: result.histogram.clone(), range, seed: params.seed })
    }
}

impl Job for PowerLawTest {
    type Output = Result<Plausibility, Untestable>;
    const LANE: Lane = Lane::Measurements;
    const KEPT: usize = 50;

    fn name(&self) -> String {
        "the test of the fit".into()
    }

    fn is_light(&self) -> bool {
        true
    }

    fn run(&self, _: &mut Scratch, progress: &Progress) -> Result<Self::Output> {
        self.range.test(&self.histogram, &self.range.fit(&self.histogram), self.seed, progress)
    }
}

/// Draws the panel at the bottom of `area`, and takes those rows from it.
pub fn draw(cx: &Context, area: &mut Rect, ui: &mut Ui) {
    let panel = match (&cx.settings.graph, cx.real()) {
        (None, _) => Panel::new(format!("Is {} a power law?", cx.focus))
            .note("only a guide, as the test assumes independent degrees"),
        (_, Some(real)) => Panel::new(format!("Is {} a power law?", real.measured.subject))
            .note("the test assumes no cutoff"),
        (_, None) => Panel::new("Is it a power law?"),
    };
    let width = area.width - 4;
    let lines = match PowerLawTest::new(cx).and_then(|test| cx.results.output(&test)) {
        Some(Ok(verdict)) => wrap("", &in_words(verdict, cx), PLAIN, width),
        Some(Err(reason)) => wrap("", &format!("No verdict: {reason}."), FAINT, width),
        None => vec![Line::styled(
            if cx.waiting { "computing…" } else { "There are no degrees to test." },
            FAINT,
        )],
    };
    let inner = panel.draw(take_last_rows(area, LEAST_HEIGHT.max(lines.len() as u16 + 2)), ui);
    ui.lines_in(lines, inner);
}

/// The verdict, and why a model can fail the test although it aims at a power law.
fn in_words(verdict: &Plausibility, cx: &Context) -> String {
    /// A smaller KS distance can hardly be seen in the chart.
    const SLIGHT: f64 = 0.02;
    let mut sentences = vec![verdict.to_string()];
    if verdict.is_ruled_out() && verdict.fit.ks < SLIGHT {
        let gap = percent(verdict.fit.ks);
        sentences
            .push(format!("The degrees miss the law by only {gap} of the peers, but the test detects that among so many."));
    }
    let draws_blindly =
        cx.settings.graph.is_none() && cx.focus.protocol() == Protocol::DrawnDegrees;
    if verdict.is_ruled_out() && draws_blindly {
        sentences.push(format!(
            "{} draws a degree without looking at its count, so rare degrees stray, and χ² is high.",
            cx.focus
        ));
    }
    sentences.join(" ")
}
