//! A claim of the paper, and the verdict on it.

use serde::Serialize;
use strum::{IntoStaticStr, VariantArray};

/// How a claim fares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, IntoStaticStr, VariantArray)]
#[serde(into = "&str")]
pub enum Judgement {
    #[strum(serialize = "holds")]
    Holds,
    #[strum(serialize = "holds in part")]
    HoldsInPart,
    #[strum(serialize = "does not hold")]
    DoesNotHold,
}

impl Judgement {
    /// The verdict on a claim whose cases came out like this.
    pub(super) fn of(cases: impl IntoIterator<Item = bool>) -> Self {
        let (held, failed): (Vec<bool>, Vec<bool>) = cases.into_iter().partition(|&held| held);
        match (held.len(), failed.len()) {
            (0, _) => Self::DoesNotHold,
            (_, 0) => Self::Holds,
            _ => Self::HoldsInPart,
        }
    }
}

/// One of the settings in which a claim is tried.
pub(super) struct Case {
    pub measured: String,
    pub passes: bool,
}

/// What the paper says beside what was measured.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Claim {
    /// Where the paper says it.
    pub source: &'static str,
    #[expect(clippy::struct_field_names, reason = "it is the key in the JSON report")]
    pub claim: String,
    pub paper: String,
    pub ours: String,
    /// The test that each case of the claim must pass.
    pub tolerance: &'static str,
    pub verdict: Judgement,
    /// Whether the verdict has been seen to change with the seed, at the usual number of runs.
    pub depends_on_seed: bool,
}

impl Claim {
    /// Judges a claim by its cases.
    pub(super) fn judge(
        source: &'static str,
        claim: impl Into<String>,
        paper: impl Into<String>,
        tolerance: &'static str,
        cases: impl IntoIterator<Item = Case>,
    ) -> Self {
        let (measured, passes): (Vec<String>, Vec<bool>) =
            cases.into_iter().map(|case| (case.measured, case.passes)).unzip();
        let claim = claim.into();
        let paper = paper.into();
        Self {
            source,
            claim,
            paper,
            ours: measured.join("; "),
            tolerance,
            verdict: Judgement::of(passes),
            depends_on_seed: false,
        }
    }

    /// Marks a claim that lies at the edge of its test: among the seeds 1 to 12, its verdict differs.
    pub(super) fn at_the_edge(self) -> Self {
        Self { depends_on_seed: true, ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_verdict_follows_the_cases() {
        let verdicts = [[true, true], [true, false], [false, false]].map(Judgement::of);
        assert_eq!(verdicts, Judgement::VARIANTS);
    }
}
