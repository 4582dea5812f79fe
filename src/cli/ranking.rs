//! Results in order, in one line. Those that tie stand together.

use crate::experiment::{Measured, Settings};
use crate::measure::Mean;

type Score<'a> = &'a dyn Fn(&Measured) -> Mean;

pub fn highest_first(
    about: &str,
    settings: &Settings,
    results: &[&Measured],
    score: Score,
) -> String {
    line(about, settings, &settings.ranked(results, score), " > ")
}

pub fn lowest_first(
    about: &str,
    settings: &Settings,
    results: &[&Measured],
    score: Score,
) -> String {
    line(about, settings, &settings.ranked_lowest_first(results, score), " < ")
}

fn line(about: &str, settings: &Settings, tiers: &[Vec<&Measured>], sign: &str) -> String {
    let scope = if settings.run_count() == 1 { ", on these overlays only" } else { "" };
    if tiers.len() == 1 && tiers[0].len() > 1 {
        return format!(" {about}{scope}: no clear winner");
    }
    let names = |tier: &Vec<&Measured>| {
        tier.iter().map(|result| result.subject.to_string()).collect::<Vec<_>>().join(", ")
    };
    format!(" {about}{scope}: {}", tiers.iter().map(names).collect::<Vec<_>>().join(sign))
}
