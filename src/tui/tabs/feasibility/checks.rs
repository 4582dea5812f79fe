//! The verdict in a sentence, then each check and the bounds.

use ratatui::prelude::*;

use super::CHECKS;
use crate::base::text::count;
use crate::growth::Model;
use crate::theory::{Bound, Check, Params, round_up};
use crate::tui::context::Context;
use crate::tui::theme::{BAD, FAINT, GOOD, KEY, PLAIN};
use crate::tui::widgets::{Panel, Ui, wrap};

/// From this size the bounds have a line each, with their meaning.
const WITH_BOUNDS: Size = Size::new(52, 13);
/// From this width each check shows its rule.
const WITH_RULES: u16 = 74;
/// A share that would need more decimals is written with an exponent.
const MOST_DECIMALS: f64 = 5.0;

pub fn draw(cx: &Context, area: Rect, ui: &mut Ui) {
    let title = if cx.feasibility.is_feasible() {
        Span::styled("✓ Feasible", GOOD)
    } else {
        Span::styled("✗ Not feasible", BAD)
    };
    let is_tall = area.height >= WITH_BOUNDS.height && area.width >= WITH_BOUNDS.width;
    let is_wide = area.width >= WITH_RULES;
    let mut panel = Panel::new(title).numbered(CHECKS, cx).note("can such an overlay exist?");
    if !is_tall {
        panel = panel
            .foot(bounds_line(cx, 6, 4))
            .foot(bounds_line(cx, 4, 4))
            .foot(bounds_line(cx, 4, 3));
    }
    let mut inner = panel.draw(area, ui);

    let mut parts = vec![wrap("", &reason(cx), PLAIN, inner.width)];
    parts.push(cx.feasibility.checks().iter().map(|check| check_line(check, is_wide)).collect());
    if is_tall {
        let line = |Bound { name, value, meaning, .. }| {
            let name = format!("  {name:<9}");
            let value = format!("{value:<0$}", if is_wide { 12 } else { 10 });
            Line::from(vec![name.into(), Span::styled(value, KEY), Span::styled(meaning, FAINT)])
        };
        parts.push(bounds(cx).into_iter().map(line).collect());
    }
    let fits = |parts: &[Vec<Line>]| {
        parts.iter().map(|part| part.len() + 1).sum::<usize>() - 1 <= inner.height.into()
    };
    parts.push(wrap("", &background(&cx.settings.params), FAINT, inner.width));
    if !fits(&parts) {
        parts.pop();
    }
    let lines = if fits(&parts) { parts.join(&Line::default()) } else { parts.concat() };
    ui.lines(lines, "", &mut inner);
}

/// The shares of the degrees below the cutoff and of the cutoff, as percentages with enough digits
/// to show that they add up to 100.
pub fn split(params: &Params) -> [String; 2] {
    let cutoff = 100.0 * params.law().share(params.m);
    let cutoff = if params.passes() { cutoff.max(0.0) } else { cutoff };
    if cutoff == 0.0 {
        return ["100%".into(), "0%".into()];
    }
    let decimals = (1.0 - cutoff.abs().log10().floor()).max(2.0);
    if decimals <= MOST_DECIMALS {
        return [100.0 - cutoff, cutoff].map(|share| format!("{share:.0$}%", decimals as usize));
    }
    let below = if cutoff > 0.0 { "≈100%" } else { ">100%" };
    [below.into(), format!("{cutoff:.0e}%")]
}

/// Why the parameters are feasible, or are not.
fn reason(cx: &Context) -> String {
    let params @ Params { k, m, gamma, .. } = &cx.settings.params;
    let failure = cx.feasibility.failure().map(|check| check.name);
    if let None | Some("exponent") = failure {
        let [below, cutoff] = split(params);
        let degrees = format!("{k}–{}", count(m - 1));
        return match failure {
            None => format!(
                "Degrees {degrees} take {below} of the peers, and the other {cutoff} are at the cutoff."
            ),
            Some(_) => format!(
                "γ is too low: degrees {degrees} would need {below} of the peers, leaving {cutoff} for degree {m}."
            ),
        };
    }
    match failure {
        Some("cutoff") => format!("Each join adds k = {k} links, so the mean degree is {}. The cutoff must lie above that mean.", 2 * k),
        Some("start") => "The earliest joiners can link only to the first peers, and the cutoff leaves those too little room.".into(),
        _ if *k == 0 => "A joiner that makes no links joins nothing.".into(),
        _ if *gamma <= 0.0 => "The shares fall with the degree only if γ is above 0.".into(),
        _ => format!("Growth starts from 2k + 1 = {} peers that are all linked, so n cannot be less.", params.clique()),
    }
}

/// The argument behind the exponent check, for a screen with room to spare.
fn background(Params { k, .. }: &Params) -> String {
    format!(
        "Each join adds k links, so the mean degree is 2k = {}. Below the cutoff the shares follow the power law, \
         and the peers at the cutoff make up the rest of that mean. If γ is too low, the law alone needs more links \
         than the joins supply.",
        2 * k
    )
}

fn check_line(check: &Check, with_rule: bool) -> Line<'static> {
    let (sign, style) = match check.passed {
        Some(true) => ("✓", GOOD),
        Some(false) => ("✗", BAD),
        None => ("·", FAINT),
    };
    let detail_style = if check.passed == Some(false) { BAD } else { PLAIN };
    let mut line = Line::from(Span::styled(format!("{sign} "), style));
    if with_rule {
        line.push_span(Span::styled(format!("{:<45}", check.detail), detail_style));
        line.push_span(Span::styled(check.rule, FAINT));
    } else {
        line.push_span(Span::styled(check.detail.clone(), detail_style));
    }
    line
}

/// The bounds. The length of Kernel's walk is among them only while that model is shown.
fn bounds(cx: &Context) -> Vec<Bound> {
    let mut bounds = cx.feasibility.bounds();
    bounds.retain(|bound| bound.name != "walk" || cx.settings.models.contains(&Model::Kernel));
    bounds
}

/// The first `count` bounds in one line. Those on γ have six `decimals`, or are rounded up to four.
fn bounds_line(cx: &Context, decimals: usize, count: usize) -> Line<'static> {
    let mut bounds = bounds(cx);
    for (bound, gamma) in
        bounds.iter_mut().zip([cx.feasibility.gamma_min(), cx.feasibility.gamma_pure()])
    {
        if decimals == 4
            && let Some(gamma) = gamma
        {
            bound.value = format!("{:.4}", round_up(gamma));
        }
    }
    let spans = |(index, Bound { name, value, .. }): (usize, Bound)| {
        [
            Span::raw(format!("{}{name} ", if index == 0 { "" } else { "  " })),
            Span::styled(value, KEY),
        ]
    };
    bounds.into_iter().take(count).enumerate().flat_map(spans).collect()
}
