//! Whether the real overlay, or else the focused model, follows a power law.

use ratatui::prelude::*;

use crate::base::{Progress, Result};
use crate::experiment::analysis::FitRange;
use crate::graph::Histogram;
use crate::measure::{NoVerdict, Verdict};
use crate::tui::context::{Context, Detail, Measurement};
use crate::tui::theme::{FAINT, PLAIN};
use crate::tui::widgets::{Panel, Ui, wrap};
use crate::tui::work::{Job, Lane, Scratch};

pub const HEIGHT: u16 = 4;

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
    type Output = Result<Verdict, NoVerdict>;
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

pub fn draw(cx: &Context, area: Rect, ui: &mut Ui) {
    let panel = match (&cx.settings.graph, cx.real()) {
        (None, _) => Panel::new(format!("Is {} a power law?", cx.focus))
            .note("only a guide, as the test assumes independent degrees"),
        (_, Some(real)) => Panel::new(format!("Is {} a power law?", real.measured.subject))
            .note("the test assumes no cutoff"),
        (_, None) => Panel::new("Is it a power law?"),
    };
    let mut inner = panel.draw(area, ui);
    let lines = match PowerLawTest::new(cx).and_then(|test| cx.results.output(&test)) {
        Some(Ok(verdict)) => wrap("", &verdict.to_string(), PLAIN, inner.width),
        Some(Err(reason)) => wrap("", &format!("No verdict: {reason}."), FAINT, inner.width),
        None => vec![Line::styled(
            if cx.waiting { "computing…" } else { "There are no degrees to test." },
            FAINT,
        )],
    };
    ui.lines(lines, "", &mut inner);
}
