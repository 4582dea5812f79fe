//! Each model at its own best value, as bars below the verdict on a tall screen.

use ratatui::prelude::*;

use super::curves::MeasuredCurve;
use super::lesson::Lesson;
use crate::base::Order;
use crate::base::text::three_digits;
use crate::experiment::Subject;
use crate::experiment::tuning::{Best, Knob};
use crate::growth::Model;
use crate::tui::theme::{FAINT, KEY, ink};
use crate::tui::widgets::{bar, short_label};

/// The rows that the chart and the verdict need, before each model gets two.
pub const ROOMY_HEIGHT: u16 = 24;

/// A heading, and two rows for each curve. They are empty until the curves are complete.
pub fn lines(lesson: &Lesson, curves: &[MeasuredCurve], width: u16) -> Vec<Line<'static>> {
    let height = 3 + 2 * curves.len();
    let mut lines = vec![Line::default()];
    if curves.iter().all(|curve| curve.is_final) {
        let mut bests: Vec<_> =
            curves.iter().filter_map(|curve| Some((curve.model, curve.best()?))).collect();
        bests.order_by(|(_, a), (_, b)| b.score.value.total_cmp(&a.score.value));
        let heading = format!(" {} at each model's best", lesson.settings.name_of_success());
        lines.extend([Line::styled(heading, FAINT), Line::default()]);
        lines.extend(
            bars(lesson, &bests, width).into_iter().flat_map(|line| [line, Line::default()]),
        );
    }
    lines.resize(height, Line::default());
    lines
}

fn bars(lesson: &Lesson, bests: &[(Model, Best)], width: u16) -> Vec<Line<'static>> {
    const SCORE_WIDTH: usize = 10;
    let knob = lesson.knob;
    let name = |&(model, best): &(Model, Best)| {
        let mut name = short_label(&Subject::Model(model), false);
        if knob == Knob::Cutoff || model.uses_gamma() {
            name.push_span(Span::styled(
                format!(", {} {}", knob.symbol(), knob.show(best.value)),
                FAINT,
            ));
        }
        name
    };
    let names = 1 + bests.iter().map(|best| name(best).width()).max().unwrap_or(0);
    let room = usize::from(width).saturating_sub(names + SCORE_WIDTH);
    let most = bests.iter().map(|(_, best)| best.score.value).fold(f64::MIN_POSITIVE, f64::max);
    let unit = if lesson.settings.has_copies() { "%" } else { "" };
    let line = |entry @ (model, best): &(Model, Best)| {
        let mut line = name(entry);
        line.push_span(" ".repeat(names - line.width()));
        line.push_span(Span::styled(
            format!("{:room$}", bar(best.score.value / most, room as u16)),
            ink(*model),
        ));
        line.push_span(Span::styled(
            format!("{:>SCORE_WIDTH$}", three_digits(best.score.value) + unit),
            KEY,
        ));
        line
    };
    bests.iter().map(line).collect()
}
