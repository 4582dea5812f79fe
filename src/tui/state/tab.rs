//! The tabs.

use super::Field;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tab {
    Feasibility,
    Growth,
    Compare,
    Degrees,
    Overhead,
    Tuning,
    Churn,
}

impl Tab {
    pub const ALL: [Self; 7] = [
        Self::Feasibility,
        Self::Growth,
        Self::Compare,
        Self::Degrees,
        Self::Overhead,
        Self::Tuning,
        Self::Churn,
    ];

    pub fn name(self) -> String {
        format!("{self:?}")
    }

    /// What the tab shows, in a line.
    pub fn purpose(self) -> &'static str {
        match self {
            Self::Feasibility => "Can k links a join, cutoff m and exponent γ make an overlay?",
            Self::Growth => "One join at a time: whom each model links to, and why",
            Self::Compare => "Degrees, and how many peers each search reaches, model by model",
            Self::Degrees => "A scale-free overlay is a straight line on these log-log axes",
            Self::Overhead => "The messages that one join costs, as the network grows",
            Self::Tuning => "Which γ reaches the most peers, for each search",
            Self::Churn => "Peers leave: does the overlay survive, with and without repair?",
        }
    }

    /// How many panels can be chosen and zoomed.
    pub fn panels(self) -> usize {
        match self {
            Self::Degrees => 1,
            Self::Growth => 2,
            Self::Feasibility | Self::Compare | Self::Tuning => 3,
            Self::Overhead | Self::Churn => 4,
        }
    }

    /// The fields of the parameter bar.
    pub fn fields(self) -> &'static [Field] {
        use Field::*;
        match self {
            Self::Feasibility | Self::Growth => &[K, M, Gamma, Nodes, Seed],
            Self::Degrees | Self::Overhead => &[K, M, Gamma, Nodes, Seed, Runs],
            Self::Compare | Self::Tuning => &[K, M, Gamma, Nodes, Seed, Runs, Ttl, Sources],
            Self::Churn => &[K, M, Gamma, Nodes, Seed, Leaves, Joins],
        }
    }
}
