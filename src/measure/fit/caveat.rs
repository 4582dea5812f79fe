//! What must be said beside a fitted γ, so that it is not taken for more than it is.

use std::fmt;

use crate::measure::Fit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Caveat {
    /// An exponential law fits the degrees better than the power law.
    Exponential,
    /// The model aims at a γ, and clearly has another.
    MissesTarget,
}

impl Caveat {
    const ALL: [Self; 2] = [Self::Exponential, Self::MissesTarget];

    /// What stands beside γ where there is no room for words.
    fn mark(self) -> char {
        match self {
            Self::Exponential => '*',
            Self::MissesTarget => '†',
        }
    }

    fn applies_to(self, fit: &Fit) -> bool {
        match self {
            Self::Exponential => fit.exponential_fits_better,
            Self::MissesTarget => fit.misses_target,
        }
    }

    /// Those that apply to any of the fits.
    pub fn among<'a>(fits: impl IntoIterator<Item = &'a Fit>) -> Vec<Self> {
        let fits: Vec<&Fit> = fits.into_iter().collect();
        let applies = |caveat: &Self| fits.iter().any(|fit| caveat.applies_to(fit));
        Self::ALL.into_iter().filter(applies).collect()
    }

    pub fn marks(caveats: &[Self]) -> String {
        caveats.iter().map(|caveat| caveat.mark()).collect()
    }

    /// What their marks mean. It is empty without any.
    pub fn key(caveats: &[Self]) -> String {
        let entry = |caveat: &Self| format!("{} {caveat}", caveat.mark());
        caveats.iter().map(entry).collect::<Vec<_>>().join("  ")
    }

    /// The same for a narrow frame.
    pub fn brief_key(caveats: &[Self]) -> String {
        let entry = |caveat: &Self| match caveat {
            Self::Exponential => format!("{} exponential", caveat.mark()),
            Self::MissesTarget => format!("{} misses γ", caveat.mark()),
        };
        caveats.iter().map(entry).collect::<Vec<_>>().join(" ")
    }
}

impl fmt::Display for Caveat {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Exponential => "exponential fits better",
            Self::MissesTarget => "misses the target γ",
        })
    }
}

impl Fit {
    pub(crate) fn caveats(&self) -> Vec<Caveat> {
        Caveat::among([self])
    }

    /// γ with the marks of its caveats, which a [`Caveat::key`] nearby must explain.
    pub(crate) fn marked(&self, decimals: usize) -> String {
        format!("{:.decimals$}{}", self.gamma, Caveat::marks(&self.caveats()))
    }

    /// Its caveats in brackets after a space, or nothing.
    pub(crate) fn caveats_in_brackets(&self) -> String {
        let words: Vec<_> = self.caveats().iter().map(Caveat::to_string).collect();
        if words.is_empty() { String::new() } else { format!(" ({})", words.join("; ")) }
    }
}
