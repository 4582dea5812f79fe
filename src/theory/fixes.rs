//! The nearest feasible parameters to infeasible ones.

use std::fmt;

use serde::Serialize;

use super::{
    GammaRange, Limit, Mix, Params, cutoff_range, gamma_ranges, nearest_mix, show_gamma,
    smallest_cutoff,
};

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
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) mix: Option<Mix>,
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
            mix: changed(old.mix, new.mix),
        }
    }

    /// Like its display, but a mix is spelled out.
    pub(crate) fn in_words(&self) -> String {
        let Some(mix) = self.mix.filter(|mix| !mix.is_none()) else { return self.to_string() };
        let others = Self { mix: None, ..*self }.to_string();
        let and = if others.is_empty() { "" } else { " and " };
        format!("{others}{and}a mix: {}", mix.in_words())
    }

    /// `params` with the new values.
    pub(crate) fn fixed(&self, params: &Params) -> Params {
        Params {
            k: self.k.unwrap_or(params.k),
            m: self.m.unwrap_or(params.m),
            gamma: self.gamma.unwrap_or(params.gamma),
            nodes: self.nodes.unwrap_or(params.nodes),
            mix: self.mix.unwrap_or(params.mix),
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
            self.mix.map(|mix| format!("mix = {mix}")),
        ];
        f.write_str(&changes.into_iter().flatten().collect::<Vec<_>>().join(" and "))
    }
}

/// The nearest γ, m, n, k and mix that each pass alone, or else one fix that changes several.
pub(super) fn nearest(params: &Params) -> Vec<Fix> {
    if params.passes() {
        return Vec::new();
    }
    let mut fixed =
        vec![with_gamma(params), with_cutoff(params), with_nodes(params), with_k(params)];
    if !params.mix.is_none() {
        // A γ that is too low is raised, as it is without a mix. Otherwise the mix is at fault.
        let is_too_low = params.can_grow() && params.law().share(params.m) < 0.0;
        let place = if is_too_low { fixed.len() } else { 0 };
        fixed.insert(place, with_mix(params));
    }
    fixed.retain(is_usable);
    if fixed.is_empty() {
        fixed.push(with_several(params));
    }
    fixed.iter().map(|new| Fix::between(params, new)).collect()
}

/// The mix that would make parameters without one feasible.
pub(super) fn first_mix(params: &Params) -> Option<Fix> {
    if params.passes() || !params.mix.is_none() {
        return None;
    }
    let mixed = with_mix(params);
    is_usable(&mixed).then(|| Fix::between(params, &mixed))
}

fn is_usable(params: &Params) -> bool {
    params.passes() && params.within_limits().is_ok()
}

/// Makes k, m and n large enough to start from, and then changes γ, the mix or both.
fn with_several(params: &Params) -> Params {
    let k = params.k.max(1);
    let startable = with_nodes(&Params { k, m: params.m.max(smallest_cutoff(k)), ..*params });
    let without_mix = with_gamma(&Params { mix: Mix::NONE, ..startable });
    let with_its_gamma = Params { gamma: without_mix.gamma, ..startable };
    let mut tries = [with_gamma(&startable), with_mix(&with_its_gamma)].into_iter();
    tries.find(is_usable).unwrap_or(without_mix)
}

fn with_gamma(params: &Params) -> Params {
    let ranges = gamma_ranges(params.joiners(), params.m);
    let Some(range) = GammaRange::nearest(&ranges, params.gamma) else { return *params };
    let positive = if params.gamma > 0.0 { params.gamma } else { SMALL_GAMMA };
    let gamma = positive.clamp(range.lowest, range.highest);
    if params.passes() { *params } else { Params { gamma, ..*params } }
}

fn with_cutoff(params: &Params) -> Params {
    let range = cutoff_range(params.joiners(), params.gamma);
    Params { m: range.map_or(params.m, |range| range.nearest(params.m)), ..*params }
}

fn with_mix(params: &Params) -> Params {
    Params { mix: nearest_mix(params).unwrap_or(params.mix), ..*params }
}

fn with_nodes(params: &Params) -> Params {
    Params { nodes: params.nodes.max(params.clique()), ..*params }
}

/// Tries every k, since feasibility is not monotone in it.
fn with_k(params: &Params) -> Params {
    (1..=Limit::K.most)
        .map(|k| Params { k, ..*params })
        .filter(is_usable)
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
            let params = Params { k, m, gamma, nodes, ..Params::default() };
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
