//! How one measurement differs from another, in words.

use crate::base::text::{count, percent};
use crate::measure::Mean;

/// A difference between two overlays. It is neither a gain nor a loss if chance could explain it.
pub struct Change {
    pub words: String,
    pub is_gain: bool,
    pub is_loss: bool,
}

impl Change {
    pub fn of_benefit(words: String, (value, base): (Mean, Mean)) -> Self {
        Self { words, is_gain: value.beats(base), is_loss: base.beats(value) }
    }

    pub fn of_cost(words: String, (value, base): (Mean, Mean)) -> Self {
        Self::of_benefit(words, (value.negated(), base.negated()))
    }
}

pub const MANY: Comparatives = Comparatives { same: "as many", more: "more", less: "fewer" };
pub const OFTEN: Comparatives =
    Comparatives { same: "as often", more: "more often", less: "less often" };
pub const LONG: Comparatives = Comparatives { same: "as long", more: "longer", less: "less time" };

#[derive(Clone, Copy)]
pub struct Comparatives {
    same: &'static str,
    more: &'static str,
    less: &'static str,
}

/// "5.1 times as many", "7% more", or "about as many" if chance could explain the difference.
pub fn compared(
    (value, base): (Mean, Mean),
    Comparatives { same, more, less }: Comparatives,
) -> String {
    match value.value / base.value {
        ratio if value.ties(base) || !ratio.is_finite() => format!("about {same}"),
        ratio @ 9.95.. => format!("{} times {same}", count(ratio.round() as u64)),
        ratio @ 1.95.. => format!("{ratio:.1} times {same}"),
        ratio @ 1.0.. => format!("{} {more}", percent(ratio - 1.0)),
        ratio => format!("{} {less}", percent(1.0 - ratio)),
    }
}
