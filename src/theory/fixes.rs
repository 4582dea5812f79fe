//! The nearest feasible parameters to infeasible ones.

use std::fmt;

use serde::Serialize;

use super::{Limit, Params, gamma_min, m_max, round_up, show_gamma, smallest_cutoff};

/// The γ offered when any positive value would do.
const SMALL_GAMMA: f64 = 0.01;

/// New values that make the parameters feasible. It changes one, unless no single change is enough.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Fix {
    /// The new k, if it changes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub k: Option<u32>,
    /// The new cutoff, if it changes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub m: Option<u32>,
    /// The new exponent, if it changes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gamma: Option<f64>,
    /// The new number of peers, if it changes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nodes: Option<u32>,
}

impl Fix {
    fn between(old: &Params, new: &Params) -> Self {
        fn changed<T: Copy + PartialEq>(old: T, new: T) -> Option<T> {
            (old != new).then_some(new)
        }
        Self {
            k: changed(old.k, new.k),
            m: changed(old.m, new.m),
            gamma: changed(old.gamma, new.gamma),
            nodes: changed(old.nodes, new.nodes),
        }
    }

    /// `params` with the new values.
    pub(crate) fn fixed(&self, params: &Params) -> Params {
        Params {
            k: self.k.unwrap_or(params.k),
            m: self.m.unwrap_or(params.m),
            gamma: self.gamma.unwrap_or(params.gamma),
            nodes: self.nodes.unwrap_or(params.nodes),
            seed: params.seed,
        }
    }
}

impl fmt::Display for Fix {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let changes = [
            self.k.map(|k| format!("k = {k}")),
            self.m.map(|m| format!("m = {m}")),
            self.gamma.map(|gamma| format!("γ = {}", show_gamma(gamma))),
            self.nodes.map(|nodes| format!("n = {nodes}")),
        ];
        f.write_str(&changes.into_iter().flatten().collect::<Vec<_>>().join(" and "))
    }
}

/// The nearest γ, m, n and k that each pass alone, or else one fix that changes several.
pub(super) fn nearest(params: &Params) -> Vec<Fix> {
    if params.passes() {
        return Vec::new();
    }
    let alone = [with_gamma(params), with_cutoff(params), with_nodes(params), with_k(params)];
    let mut fixed: Vec<_> = alone.into_iter().filter(Params::passes).collect();
    if fixed.is_empty() {
        let k = params.k.max(1);
        let m = params.m.max(smallest_cutoff(k));
        fixed.push(with_gamma(&with_nodes(&Params { k, m, ..*params })));
    }
    fixed.iter().map(|new| Fix::between(params, new)).collect()
}

fn with_gamma(params: &Params) -> Params {
    let gamma = gamma_min(params.k, params.m).map_or(SMALL_GAMMA, round_up);
    if params.passes() { *params } else { Params { gamma, ..*params } }
}

fn with_cutoff(params: &Params) -> Params {
    if params.k == 0 || params.gamma <= 0.0 {
        return *params;
    }
    let highest = m_max(params.k, params.gamma).unwrap_or(u64::MAX);
    let m = u64::from(params.m.max(smallest_cutoff(params.k))).min(highest) as u32;
    Params { m, ..*params }
}

fn with_nodes(params: &Params) -> Params {
    Params { nodes: params.nodes.max(params.clique()), ..*params }
}

/// Tries every k, since feasibility is not monotone in it.
fn with_k(params: &Params) -> Params {
    (1..=Limit::K.most)
        .map(|k| Params { k, ..*params })
        .filter(|candidate| candidate.passes() && candidate.within_limits().is_ok())
        .min_by_key(|candidate| candidate.k.abs_diff(params.k))
        .unwrap_or(*params)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn lowering_k_can_be_the_fix() {
        let fixes = nearest(&Params { k: 3, m: 60, gamma: 2.5, ..Params::default() });
        let printed: Vec<_> = fixes.iter().map(Fix::to_string).collect();
        assert_eq!(printed[1..], ["m = 50", "k = 2"]);
    }

    proptest! {
        #![proptest_config(crate::base::seeded(500))]

        #[test]
        fn every_fix_passes_and_a_smaller_one_does_not(
            k in 0..12u32, m in 0..90u32, gamma in -0.5..3.0, nodes in 0..80u32,
        ) {
            let params = Params { k, m, gamma, nodes, seed: 1 };
            let fixes = nearest(&params);
            prop_assert_eq!(fixes.is_empty(), params.passes());
            for fix in fixes {
                let fixed = fix.fixed(&params);
                prop_assert!(fixed.check().unwrap().is_feasible());
                if let Some(offered) = fix.gamma {
                    prop_assert_eq!(show_gamma(offered).parse::<f64>().unwrap(), offered);
                    let lower = Params { gamma: offered - 1e-4, ..fixed };
                    prop_assert!(offered == SMALL_GAMMA || !lower.passes());
                }
                if let Some(offered) = fix.m {
                    let nearer = Params { m: if offered > m { offered - 1 } else { offered + 1 }, ..fixed };
                    prop_assert!(!nearer.passes());
                }
            }
        }
    }
}
