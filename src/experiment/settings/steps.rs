//! How the arrow keys move a value.

use crate::base::units::BitsPerSecond;
use crate::theory::{Group, HIGHEST_GAMMA, Limit, Mix, ONE_PERCENT, Params, nearest_mix};

/// How far one key moves a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stride {
    Small,
    Large,
}

/// One press of an arrow key.
#[derive(Clone, Copy)]
pub struct Nudge {
    pub is_up: bool,
    pub stride: Stride,
}

impl Nudge {
    /// The signed size of this step, if a large one is `large` and a small one is 1.
    pub fn size(self, large: i64) -> i64 {
        let size = if self.stride == Stride::Large { large } else { 1 };
        if self.is_up { size } else { -size }
    }

    /// `value` moved by 1, or by `large`.
    pub fn add(self, value: u32, large: i64, limit: Limit) -> u32 {
        within(i64::from(value) + self.size(large), limit)
    }

    /// The next value on the ladder 1, 2, … 9, 10, 20, … 90, 100, 200, or ten times as far.
    pub fn scale(self, value: u32, limit: Limit) -> u32 {
        let value = i64::from(value);
        let unit = |value: i64| 10i64.pow(value.max(1).ilog10());
        let next = match (self.stride, self.is_up) {
            (Stride::Large, true) => (value * 10).max(1),
            (Stride::Large, false) => value / 10,
            (Stride::Small, true) => (value / unit(value) + 1) * unit(value),
            (Stride::Small, false) => (value - 1) / unit(value - 1) * unit(value - 1),
        };
        within(next, limit)
    }

    /// The next of the ascending `values` from `value`, or the third next.
    pub fn among(self, values: &[f64], value: f64) -> f64 {
        let beyond: Vec<f64> = if self.is_up {
            values.iter().copied().filter(|&other| other > value).collect()
        } else {
            values.iter().copied().rev().filter(|&other| other < value).collect()
        };
        let count = self.size(3).unsigned_abs() as usize;
        beyond.into_iter().take(count).next_back().unwrap_or(value)
    }

    /// The next round speed.
    pub fn speed(self, BitsPerSecond(bits): BitsPerSecond) -> BitsPerSecond {
        let speeds: Vec<f64> = one_two_five(4..11).collect();
        BitsPerSecond(self.among(&speeds, bits as f64) as u64)
    }

    /// The mix with its first share moved by 1%, or by 10%. A new mix is the small one that γ needs,
    /// or else has joiners that make 2k links.
    pub fn mix(self, params: &Params) -> Mix {
        let mut groups = params.mix.groups().to_vec();
        if groups.is_empty() {
            let needed = nearest_mix(params).filter(|mix| self.is_up && !mix.is_none());
            if let Some(needed) = needed {
                return needed;
            }
            groups.push(Group { size: 2 * params.k.max(1), millionths: 0 });
        }
        let change = self.size(10) as i32 * ONE_PERCENT as i32;
        groups[0].millionths = groups[0].millionths.saturating_add_signed(change);
        Mix::of(groups).unwrap_or(params.mix)
    }

    /// The next hundredth from `gamma`, or the next tenth.
    pub fn gamma(self, gamma: f64) -> f64 {
        /// A value this near a round one counts as on it.
        const SLACK: f64 = 1e-6;
        let per_unit = if self.stride == Stride::Large { 10.0 } else { 100.0 };
        let steps = gamma * per_unit;
        let next =
            if self.is_up { (steps + SLACK).floor() + 1.0 } else { (steps - SLACK).ceil() - 1.0 };
        (next / per_unit).clamp(0.01, HIGHEST_GAMMA)
    }
}

/// 1, 2 and 5 times each of these powers of ten.
pub fn one_two_five(powers: std::ops::Range<u32>) -> impl Iterator<Item = f64> {
    powers.flat_map(|power| [1, 2, 5].map(|digit| (digit * 10u64.pow(power)) as f64))
}

fn within(value: i64, limit: Limit) -> u32 {
    value.clamp(limit.least.into(), limit.most.into()) as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_land_on_round_values() {
        let [up, down] = [true, false].map(|is_up| Nudge { is_up, stride: Stride::Small });
        assert_eq!([10_000, 6301, 0].map(|n| up.scale(n, Limit::NODES)), [20_000, 7000, 1]);
        assert_eq!([10_000, 6301, 1].map(|n| down.scale(n, Limit::NODES)), [9000, 6000, 0]);
        let lowest = crate::theory::Gamma::Min.resolve(&Params::default()).unwrap();
        assert_eq!(up.gamma(up.gamma(up.gamma(lowest))), 2.49);
    }
}
