//! Loads and broadcast times as table cells, for the commands and the screen alike.

use crate::base::text::{percent, three_digits, time_unit};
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
    /// An interval has the unit and the decimals of its mean, and is rounded up.
    fn cell(self, mean: Mean, unit: &str) -> String {
        let value = three_digits(mean.value);
        match mean.ci95 {
            Some(width) if self == Self::Shown && !value.contains('e') => {
                let decimals = value.split_once('.').map_or(0, |(_, decimals)| decimals.len());
                let last_place = 0.1f64.powi(decimals as i32);
                format!("{value} ±{:.decimals$}{unit}", (width / last_place).ceil() * last_place)
            }
            _ => format!("{value}{unit}"),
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
        if has_hubs { intervals.cell(load.hub_share.times(100.0), "%") } else { NOTHING.into() },
        intervals.cell(load.mean, ""),
        intervals.cell(load.busiest, ""),
    ]
}

/// A cell for each of [`BROADCAST_HEADINGS`].
pub fn broadcast_cells(result: &Measured, intervals: Intervals) -> Vec<String> {
    let Some(broadcast) = &result.broadcast else {
        return vec![NOTHING.into(); BROADCAST_HEADINGS.len()];
    };
    let mut cells = vec![percent(broadcast.reached)];
    for ms in Broadcast::REPORTED.map(|percent| broadcast.ms_until(percent)) {
        cells.push(ms.map_or(NOTHING.into(), |ms| {
            let (unit, unit_ms) = time_unit(ms.value);
            intervals.cell(ms.times(1.0 / unit_ms), &format!(" {unit}"))
        }));
    }
    cells
}
