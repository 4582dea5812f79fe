//! The verdict in a sentence, then each check and the bounds.

use ratatui::prelude::*;

use super::CHECKS;
use crate::base::text::{count, percent};
use crate::growth::Model;
use crate::theory::{Bound, Check, Mix, Params, Room};
use crate::tui::context::Context;
use crate::tui::theme::{BAD, FAINT, GOOD, KEY, PLAIN};
use crate::tui::widgets::{Hint, Panel, Ui, wrap};

/// From this width each check shows its rule.
const WITH_RULES: u16 = 74;
/// A share that would need more decimals is written with an exponent.
const MOST_DECIMALS: f64 = 5.0;

/// The rows for the frame, three lines of reason, the checks and the bounds.
pub fn full_height(cx: &Context) -> u16 {
    5 + (cx.feasibility.checks().len() + bounds(cx).len()) as u16
}

/// The reason and any check that fails come first, then the bounds, and then the other checks.
pub fn draw(cx: &Context, hints: &[Hint], area: Rect, ui: &mut Ui) {
    let title = if cx.feasibility.is_feasible() {
        Span::styled("✓ Feasible", GOOD)
    } else {
        Span::styled("✗ Not feasible", BAD)
    };
    let panel = Panel::new(title).numbered(CHECKS, cx).note("can such an overlay exist?");
    let mut inner = panel.hints(hints).draw(area, ui);
    let rows = usize::from(inner.height);

    let reason = wrap("", &reason(cx), PLAIN, inner.width);
    let mut bounds: Vec<_> = bounds(cx).into_iter().map(bound_line).collect();
    let mut checks: Vec<_> = cx.feasibility.checks().iter().collect();
    if reason.len() + checks.len() + bounds.len() > rows {
        checks.retain(|check| check.passed == Some(false));
        checks.truncate(rows.saturating_sub(reason.len()));
        bounds.truncate(rows.saturating_sub(reason.len() + checks.len()));
    }
    let checks = checks.iter().map(|check| check_line(check, area.width >= WITH_RULES)).collect();
    let mut parts = vec![
        reason,
        checks,
        bounds,
        wrap("", &background(&cx.settings.params), FAINT, inner.width),
    ];
    parts.retain(|part| !part.is_empty());
    let have_air =
        |parts: &[Vec<Line>]| parts.iter().map(|part| part.len() + 1).sum::<usize>() <= rows + 1;
    if !have_air(&parts) {
        parts.pop();
    }
    let lines = if have_air(&parts) { parts.join(&Line::default()) } else { parts.concat() };
    ui.lines(lines, "", &mut inner);
}

fn bound_line(Bound { name, value, meaning }: Bound) -> Line<'static> {
    Line::from(vec![
        format!("{name:<7}").into(),
        Span::styled(format!("{value:<9} "), KEY),
        Span::styled(meaning, FAINT),
    ])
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

/// The joiners of a size or more and the room for them, as percentages with enough digits to differ.
pub fn crowding(room: Room) -> [String; 2] {
    let decimals = (-(100.0 * room.spare().abs()).log10().floor()).clamp(1.0, MOST_DECIMALS);
    [room.joiners, room.peers].map(|share| format!("{:.1$}%", 100.0 * share, decimals as usize))
}

/// Why the parameters are feasible, or are not.
fn reason(cx: &Context) -> String {
    let params @ Params { k, mix, m, gamma, nodes, .. } = &cx.settings.params;
    let mean_degree = params.joiners().mean_degree();
    let degrees = || format!("{k}–{}", count(m - 1));
    match cx.feasibility.failure().map(|check| check.name) {
        None if !Params { mix: Mix::NONE, ..*params }.passes() => format!(
            "Without the mix, this γ would be too low. The mix raises the mean degree from {} to {mean_degree}.",
            2 * k
        ),
        None => {
            let [below, cutoff] = split(params);
            let ends = percent((f64::from(*m) * params.law().share(*m) / mean_degree).max(0.0));
            format!("Degrees {} take {below} of the peers. The other {cutoff} are at the cutoff, and hold {ends} of all link ends.", degrees())
        }
        Some("exponent") => {
            let [below, cutoff] = split(params);
            format!("γ is too low: degrees {} would need {below} of the peers, leaving {cutoff} for degree {m}.", degrees())
        }
        Some("mix") => {
            let Some(room) = params.law().least_room() else { return String::new() };
            let [joiners, peers] = crowding(room);
            format!("{joiners} of the joiners make {} links or more, but the target has only {peers} such peers.", count(room.size))
        }
        Some("cutoff") if mix.is_none() => format!("Each join adds k = {k} links, so the mean degree is {mean_degree}. The cutoff must lie above that mean."),
        Some("cutoff") => format!("With this mix the mean degree is {mean_degree}. The cutoff must lie above that mean."),
        Some("start") => "The earliest joiners can link only to the first peers, and the cutoff leaves those too little room.".into(),
        _ if *k == 0 => "A joiner that makes no links joins nothing.".into(),
        _ if *gamma <= 0.0 => "The shares fall with the degree only if γ is above 0.".into(),
        _ if *nodes < params.clique() => format!("Growth starts from 2k + 1 = {} peers that are all linked, so n cannot be less.", params.clique()),
        _ => "The joiners of a mix must make more links than k, and fewer than the cutoff.".into(),
    }
}

/// The argument behind the exponent check and the mix's, for a screen with room to spare.
fn background(params: &Params) -> String {
    let mean_degree = params.joiners().show_mean_degree();
    if params.mix.is_none() {
        return format!(
            "Each join adds k links, so the mean degree is {mean_degree}. Below the cutoff the shares follow the power law, \
             and the peers at the cutoff make up the rest of that mean. If γ is too low, the law alone needs more links \
             than the joins supply."
        );
    }
    format!(
        "{}, so the mean degree is {mean_degree}. A higher mean allows a lower γ. But a peer never loses a link, so \
         the joiners that make many links must not outnumber the peers that should have so many.",
        params.mix.in_words()
    )
}

fn check_line(check: &Check, with_rule: bool) -> Line<'static> {
    let (sign, style) = match check.passed {
        Some(true) => ("✓", GOOD),
        Some(false) => ("✗", BAD),
        None => ("·", FAINT),
    };
    let detail_style = if check.passed == Some(false) { BAD } else { PLAIN };
    let detail = check.detail.replace("this check", &format!("the {} check", check.name));
    let mut line = Line::from(Span::styled(format!("{sign} "), style));
    if with_rule {
        line.push_span(Span::styled(format!("{detail:<45}"), detail_style));
        line.push_span(Span::styled(check.rule, FAINT));
    } else {
        line.push_span(Span::styled(detail, detail_style));
    }
    line
}

/// The bounds. The length of Kernel's walk is among them only while that model is shown.
fn bounds(cx: &Context) -> Vec<Bound> {
    let mut bounds = cx.feasibility.bounds();
    bounds.retain(|bound| bound.name != "walk" || cx.settings.models.contains(&Model::Kernel));
    bounds
}
