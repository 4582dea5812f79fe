//! Where a value lies along an axis, and where the ticks go.

use super::{Axis, Spacing};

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
        let (low, high) = match () {
            () if low > high => (1.0, 10.0),
            () if high - low > 1e-9 * high.abs() => (low, high),
            () if log => (low / 2.0, high * 2.0),
            () => (low, high + high.abs().max(1.0)),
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

    /// Round values within the range: as many as fit in `most`, which is at least 2.
    pub fn ticks(&self, most: usize) -> Vec<f64> {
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
            let choices = [ticks(&[1.0, 2.0, 5.0], 1)]
                .into_iter()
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
            ticks.sort_by(f64::total_cmp);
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
    fn one_value_or_none_still_gives_a_range() {
        for axis in [Axis::linear(""), Axis::log("")] {
            for values in [&[][..], &[0.0], &[5.0, 5.0]] {
                let scale = Scale::new(&axis, values.iter().copied());
                assert!(scale.low < scale.high && !scale.ticks(4).is_empty());
            }
        }
    }
}
