//! Loads and broadcast times as table cells, for the commands and the screen alike.

use crate::base::text::{duration, percent, three_digits};
use crate::experiment::Measured;
use crate::measure::{Broadcast, Load, Mean, Search};

pub const LOAD_HEADINGS: [&str; 3] = ["top 1% send", "average peer", "busiest peers"];
pub const BROADCAST_HEADINGS: [&str; 4] = ["reaches", "half have it", "90% have it", "all have it"];

/// Whether a mean over runs is shown with its 95% interval.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Intervals {
    Shown,
    Hidden,
}

impl Intervals {
    pub fn cell(self, mean: Mean, show: fn(f64) -> String) -> String {
        match mean.ci95 {
            Some(width) if self == Self::Shown => format!("{} ±{}", show(mean.value), show(width)),
            _ => show(mean.value),
        }
    }
}

const NOTHING: &str = "n/a";

/// A cell for each of [`LOAD_HEADINGS`].
pub fn load_cells(result: &Measured, search: Search, intervals: Intervals) -> Vec<String> {
    let Some(load) = result.loads.of(search) else {
        return vec![NOTHING.into(); LOAD_HEADINGS.len()];
    };
    let has_hubs = Load::has_hubs(result.nodes);
    vec![
        if has_hubs { intervals.cell(load.hub_share, percent) } else { NOTHING.into() },
        intervals.cell(load.mean, three_digits),
        intervals.cell(load.busiest, three_digits),
    ]
}

/// A cell for each of [`BROADCAST_HEADINGS`].
pub fn broadcast_cells(result: &Measured, intervals: Intervals) -> Vec<String> {
    let Some(broadcast) = &result.broadcast else {
        return vec![NOTHING.into(); BROADCAST_HEADINGS.len()];
    };
    let mut cells = vec![percent(broadcast.reached)];
    for ms in Broadcast::REPORTED.map(|percent| broadcast.ms_until(percent)) {
        cells.push(ms.map_or(NOTHING.into(), |ms| intervals.cell(ms, duration)));
    }
    cells
}
