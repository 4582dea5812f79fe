//! The paper's claim about the price of a cutoff.

use super::{Case, Claim, Evidence, SEARCH_CUTOFFS};
use crate::growth::Model;

pub(super) fn claims(evidence: &Evidence) -> Vec<Claim> {
    let case = |model: Model| {
        let [low, high] = SEARCH_CUTOFFS.map(|m| {
            let shape = evidence.searched(model, m, 3.0).shape.as_ref();
            shape.expect("shapes are measured at γ = 3").diameter
        });
        Case {
            measured: format!("{model} {:.1} against {:.1}", low.value, high.value),
            passes: low.beats(high),
        }
    };
    let cases = Model::published().into_iter().map(case);
    vec![Claim::judge(
        "Sec. 1",
        "The diameter is larger at m = 10 than at m = 50",
        "larger",
        evidence.apart(),
        cases,
    )]
}
