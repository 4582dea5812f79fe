//! Where a value lies along an axis, and where the ticks go.

use super::{Axis, Spacing};
use crate::base::sort_floats;

/// So many points make a curve look smooth, however many degrees it spans.
const CURVE_POINTS: u32 = 60;

/// Up to [`CURVE_POINTS`] whole numbers in `from..=to`, evenly spaced on a log axis.
pub fn spaced(from: u32, to: u32) -> Vec<u32> {
    let at = |step: u32| {
        let along = f64::from(step) / f64::from(CURVE_POINTS - 1);
        (f64::from(from) * (f64::from(to) / f64::from(from)).powf(along)).round() as u32
    };
    let mut values: Vec<u32> = (0..CURVE_POINTS).map(at).collect();
    values.dedup();
    values
}

/// A range of values that is never empty.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    pub low: f64,
    pub high: f64,
    log: bool,
    whole: bool,
}

impl Scale {
    pub(super) fn new(axis: &Axis, values: impl Iterator<Item = f64>) -> Self {
        let values = values.chain(axis.covers.iter().copied()).filter(|&value| axis.holds(value));
        let (low, high) =
            values.fold((f64::MAX, f64::MIN), |(low, high), v| (low.min(v), high.max(v)));
        let log = axis.spacing == Spacing::Log;
        let whole = matches!(axis.spacing, Spacing::Whole | Spacing::Names(_));
        let (low, high) = if low > high {
            // There is no value at all.
            (1.0, 10.0)
        } else if high - low > 1e-9 * high.abs() {
            (low, high)
        } else if log {
            (low / 2.0, high * 2.0)
        } else {
            (low, high + high.abs().max(1.0))
        };
        Self { low, high, log, whole }
    }

    fn warp(&self, value: f64) -> f64 {
        if self.log { value.log10() } else { value }
    }

    /// The value's position, from 0 at the low end to 1 at the high end.
    pub fn position(&self, value: f64) -> f64 {
        (self.warp(value) - self.warp(self.low)) / (self.warp(self.high) - self.warp(self.low))
    }

    /// The value at a position.
    pub fn value(&self, position: f64) -> f64 {
        let warped = self.warp(self.low) + position * (self.warp(self.high) - self.warp(self.low));
        if self.log { 10f64.powf(warped) } else { warped }
    }

    /// The same scale with a little room at both ends.
    pub fn padded(&self) -> Self {
        Self { low: self.value(-0.04), high: self.value(1.04), ..*self }
    }

    /// The scale widened so that round values lie in the middle of evenly spaced ones among `rows`,
    /// with those values. On a few rows, ticks that are rounded to the nearest would mislead.
    pub fn on_rows(&self, rows: u16) -> Option<(Self, Vec<f64>)> {
        // Whole decades would leave most of the rows empty.
        if self.log && self.high < 100.0 * self.low {
            return None;
        }
        let low = self.warp(self.low);
        let high = self.warp(self.high);
        let rows = i64::from(rows);
        let finest = ((high - low) / rows as f64).log10().floor() as i32;
        let finest = if self.log || self.whole { finest.max(0) } else { finest };
        let steps =
            (finest..finest + 3).flat_map(|power| [1.0, 2.0, 5.0].map(|m| m * 10f64.powi(power)));
        let spacings = if rows > 6 { 2..=5 } else { 1..=3 };
        let fewest = if rows > 6 { 3 } else { 2 };
        let layouts = steps
            .flat_map(|step| spacings.clone().map(move |spacing| (step / spacing as f64, spacing)));
        let span = |unit: f64| (low / unit).round() as i64..=(high / unit).round() as i64;
        let ticked = |unit: f64, spacing: i64| span(unit).filter(move |row| row % spacing == 0);
        let fitting = layouts.filter(|&(unit, spacing)| {
            span(unit).end() - span(unit).start() < rows && ticked(unit, spacing).count() >= fewest
        });
        let (unit, spacing) = fitting.min_by(|(unit, _), (other, _)| unit.total_cmp(other))?;

        let value = |row: f64| if self.log { 10f64.powf(row * unit) } else { row * unit };
        // A row has four dots, of which the outer ones lie 3/8 of a row from its middle.
        let first = *span(unit).start() as f64;
        let scale =
            Self { low: value(first - 0.375), high: value(first + rows as f64 - 0.625), ..*self };
        Some((scale, ticked(unit, spacing).map(|row| value(row as f64)).collect()))
    }

    /// On a logarithmic scale of a few decades, the whole multiples of each decade within the range.
    pub fn minor_ticks(&self) -> Vec<f64> {
        const MOST_DECADES: f64 = 8.0;
        if !self.log || self.warp(self.high) - self.warp(self.low) > MOST_DECADES {
            return Vec::new();
        }
        let decades = self.low.log10().floor() as i32..=self.high.log10().floor() as i32;
        let values =
            decades.flat_map(|decade| (1..10).map(move |m| f64::from(m) * 10f64.powi(decade)));
        values.filter(|value| (self.low..=self.high).contains(value)).collect()
    }

    /// Round values within the range: as many as fit in `most`, which is at least 2.
    pub fn ticks(&self, most: usize) -> Vec<f64> {
        const NARROW_RATIO: f64 = 10.0;
        let most = most.max(2);
        let inside = |value: &f64| (-1e-9..=1.0 + 1e-9).contains(&self.position(*value));
        if self.log && self.high >= 4.0 * self.low {
            let decades = self.low.log10().floor() as i32..=self.high.log10().ceil() as i32;
            let ticks = |multiples: &[f64], every: i32| -> Vec<f64> {
                let powers = decades.clone().filter(|decade| decade % every == 0);
                powers
                    .flat_map(|decade| multiples.iter().map(move |m| m * 10f64.powi(decade)))
                    .filter(inside)
                    .collect()
            };
            // A range such as 2.5 to 20 would have no tick in its first third.
            let is_narrow = self.high < NARROW_RATIO * self.low;
            let dense = is_narrow.then(|| ticks(&[1.0, 2.0, 3.0, 5.0], 1));
            let choices = dense
                .into_iter()
                .chain([ticks(&[1.0, 2.0, 5.0], 1)])
                .chain((1..).map(|every| ticks(&[1.0], every)));
            return thinned(choices, most);
        }
        let finest = ((self.high - self.low) / most as f64).log10().floor() as i32;
        let finest = if self.whole { finest.max(0) } else { finest };
        let steps = (finest..).flat_map(|power| [1.0, 2.0, 5.0].map(|m| m * 10f64.powi(power)));
        let ticks = |step: f64| -> Vec<f64> {
            let indices = (self.low / step).floor() as i64..=(self.high / step).ceil() as i64;
            indices.map(|index| index as f64 * step).filter(inside).collect()
        };
        thinned(steps.map(ticks), most)
    }
}

/// The first of ever coarser sets of ticks that has at most `most`. A lone tick gives no scale, so
/// the ends of the set before it join it.
fn thinned(choices: impl Iterator<Item = Vec<f64>>, most: usize) -> Vec<f64> {
    let mut finer: Vec<f64> = Vec::new();
    for mut ticks in choices {
        if ticks.len() < 2 {
            ticks.truncate(if finer.is_empty() { most } else { most - 2 });
            ticks.extend(finer.first().into_iter().chain(finer.last()));
            sort_floats(&mut ticks);
            ticks.dedup();
        }
        if ticks.len() <= most {
            return ticks;
        }
        finer = ticks;
    }
    finer
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_log_axes_are_true() {
        let linear = Scale::new(&Axis::linear(""), [0.0, 97.0].into_iter());
        assert_eq!(linear.ticks(6), [0.0, 20.0, 40.0, 60.0, 80.0]);
        let log = Scale::new(&Axis::log(""), [2.0, 0.0, 200.0].into_iter());
        assert_eq!((log.ticks(7).len(), log.ticks(3)), (7, vec![10.0, 100.0]));
        assert_eq!(
            Scale::new(&Axis::linear(""), [-28.0, 47.0].into_iter()).ticks(3),
            [-20.0, 0.0, 40.0]
        );
        assert!((log.position(20.0) - 0.5).abs() < 1e-12);
    }

    #[test]
    fn on_a_few_rows_ticks_are_evenly_spaced_and_in_the_middle_of_theirs() {
        let (scale, ticks) =
            Scale::new(&Axis::linear(""), [-47.0, 16.0].into_iter()).on_rows(4).unwrap();
        assert_eq!(ticks, [-40.0, -20.0, 0.0, 20.0]);
        for (row, tick) in (0..).zip(ticks) {
            assert!((15.0 * scale.position(tick) - f64::from(4 * row) - 1.5).abs() < 1e-9);
        }
    }

    #[test]
    fn one_value_or_none_still_gives_a_range() {
        for axis in [Axis::linear(""), Axis::log("")] {
            for values in [&[][..], &[0.0], &[5.0, 5.0]] {
                let scale = Scale::new(&axis, values.iter().copied());
                assert!(scale.low < scale.high && !scale.ticks(4).is_empty());
            }
        }
    }
}
