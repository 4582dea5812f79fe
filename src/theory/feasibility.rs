//! The checks, and the types that only they can make.

use serde::Serialize;

use super::bounds::{CutoffRange, exponent_root};
use super::law::{exponent_passes, is_reachable, surplus};
use super::{
    Failure, Fix, GammaRange, Params, cutoff_range, fixes, gamma_pure, gamma_ranges, round_up,
    show_gamma, smallest_cutoff,
};
use crate::base::{Error, Result, text};

/// Parameters that the models which ignore γ can grow.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Growable(Params);

/// Parameters that pass every check.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Target(Params);

impl Growable {
    pub fn params(&self) -> &Params {
        &self.0
    }
}

impl Target {
    /// The target, if there is one. [`Params::target`] also works out why there is none, which is slower.
    pub fn of(params: &Params) -> Option<Self> {
        (params.within_limits().is_ok() && params.passes()).then_some(Self(*params))
    }

    pub fn params(&self) -> &Params {
        &self.0
    }
}

/// One check and how it came out.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Check {
    pub name: &'static str,
    pub rule: &'static str,
    /// `None` when an earlier failure leaves the check without meaning.
    pub passed: Option<bool>,
    /// How far the rule's left side is from failing.
    pub margin: Option<f64>,
    /// The margin or the failure, in words.
    pub detail: String,
}

/// A figure that goes with the checks.
pub struct Bound {
    pub name: &'static str,
    pub value: String,
    pub meaning: &'static str,
}

/// Whether an overlay with given parameters exists, and what to change if not.
#[derive(Clone, Debug, PartialEq)]
pub struct Feasibility {
    params: Params,
    checks: Vec<Check>,
    fixes: Vec<Fix>,
    gamma_ranges: Vec<GammaRange>,
    gamma_pure: Option<f64>,
    cutoffs: Option<CutoffRange>,
}

impl Params {
    /// Runs the checks. Only a value past its limit is an error.
    pub fn check(&self) -> Result<Feasibility> {
        self.within_limits()?;
        let joiners = self.joiners();
        let mut checks = vec![ranges(self), cutoff(self), exponent(self), start(self)];
        if !self.mix.is_none() {
            checks.push(mix(self));
        }
        Ok(Feasibility {
            params: *self,
            checks,
            fixes: fixes::nearest(self),
            gamma_ranges: gamma_ranges(joiners, self.m),
            gamma_pure: gamma_pure(joiners, self.m),
            cutoffs: cutoff_range(joiners, self.gamma),
        })
    }

    /// The proof that the models which ignore γ can grow, or else why they cannot.
    pub fn growable(&self) -> Result<Growable> {
        self.within_limits()?;
        if self.can_grow() { Ok(Growable(*self)) } else { Err(self.check()?.refusal()) }
    }

    /// The proof that every check passes, or else what fails.
    pub fn target(&self) -> Result<Target> {
        match Target::of(self) {
            Some(target) => Ok(target),
            None => Err(self.check()?.refusal()),
        }
    }

    /// Whether every check that does not involve γ passes.
    pub(crate) fn can_grow(&self) -> bool {
        let joiners = self.joiners();
        joiners.start_at_k() && self.nodes > 2 * self.k && self.m >= smallest_cutoff(joiners)
    }

    /// Whether every check passes.
    pub(crate) fn passes(&self) -> bool {
        self.can_grow()
            && self.gamma > 0.0
            && is_reachable(&self.joiners(), self.m.into(), self.gamma)
    }

    /// Whether the target's formulas have a meaning, whether or not what they give can be reached.
    fn has_shares(&self) -> bool {
        let joiners = self.joiners();
        joiners.start_at_k() && self.gamma > 0.0 && self.m >= joiners.cutoff_above_all()
    }
}

impl Feasibility {
    /// Whether every check passes.
    pub fn is_feasible(&self) -> bool {
        self.params.passes()
    }

    /// The lowest feasible γ for this k and m; `None` when m ≤ 3k+1, where every γ > 0 will do.
    pub fn gamma_min(&self) -> Option<f64> {
        self.gamma_ranges.first()?.lower_bound()
    }

    /// The γ at which degree m obeys the power law too; `None` when m ≤ 3k.
    pub fn gamma_pure(&self) -> Option<f64> {
        self.gamma_pure
    }

    /// The highest feasible m for this k and γ; `None` when it is unbounded, or k or γ is not
    /// positive.
    pub fn m_max(&self) -> Option<u64> {
        self.cutoffs?.highest
    }

    /// The feasible exponents for this k, mix and m.
    pub(crate) fn gamma_ranges(&self) -> &[GammaRange] {
        &self.gamma_ranges
    }

    /// The feasible cutoffs, if there are any.
    pub(crate) fn cutoffs(&self) -> Option<CutoffRange> {
        self.cutoffs
    }

    pub(crate) fn checks(&self) -> &[Check] {
        &self.checks
    }

    /// Everything that is wrong. It is empty if the parameters are feasible.
    pub fn failures(&self) -> Vec<Failure> {
        super::failure::failures(&self.params)
    }

    /// The nearest feasible settings, the most natural first.
    pub fn fixes(&self) -> &[Fix] {
        &self.fixes
    }

    /// Those fixes, and last a small mix if γ is too low for joiners that have none.
    pub(crate) fn offers(&self) -> Vec<Fix> {
        self.fixes.iter().copied().chain(fixes::first_mix(&self.params)).collect()
    }

    /// The first check that fails.
    pub(crate) fn failure(&self) -> Option<&Check> {
        self.checks.iter().find(|check| check.passed == Some(false))
    }

    pub(crate) fn kernel_hops(&self) -> Option<f64> {
        Some(Target::of(&self.params)?.kernel_hops())
    }

    /// γ_min, γ_pure, m_max and the length of Kernel's walk. With a mix, the ranges of γ stand for
    /// γ_min, and K is among them.
    pub(crate) fn bounds(&self) -> Vec<Bound> {
        let mut bounds = Vec::new();
        if self.params.mix.is_none() {
            bounds.push(Bound::of_gamma("γ_min", self.gamma_min(), "lowest γ for this k and m"));
        } else {
            let ranges = self.gamma_ranges.iter().filter_map(|range| range.rounded());
            let in_words = |range: GammaRange| match range.lower_bound() {
                Some(lowest) => format!("{lowest}–{}", range.highest),
                None => format!("up to {}", range.highest),
            };
            let ranges: Vec<_> = ranges.map(in_words).collect();
            let ranges = (!ranges.is_empty()).then(|| ranges.join(" or "));
            bounds.push(Bound::new("γ", ranges, "feasible with this mix"));
            let mean = self.params.joiners().mean().to_string();
            bounds.push(Bound::new("K", Some(mean), "mean links of a joiner"));
        }
        let m_max = self.cutoffs.map(|range| range.highest.map_or("unbounded".into(), text::count));
        let hops = self.kernel_hops().map(|hops| text::mean(hops.round()));
        bounds.extend([
            Bound::of_gamma("γ_pure", self.gamma_pure, "degree m is on the power law too"),
            Bound::new("m_max", m_max, "highest m for this k and γ"),
            Bound::new(
                "walk",
                hops.map(|hops| hops.trim_end_matches(".0").into()),
                "hops of a join by Kernel",
            ),
        ]);
        bounds
    }

    fn refusal(&self) -> Error {
        self.refusal_with(&self.fixes)
    }

    /// What fails, and the `fixes` to use instead.
    pub(crate) fn refusal_with(&self, fixes: &[Fix]) -> Error {
        let failed = self.checks.iter().filter(|check| check.passed == Some(false));
        let reasons: Vec<_> = failed
            .map(|check| format!("the {} check fails: {}", check.name, check.detail))
            .collect();
        let fixes: Vec<_> = fixes.iter().map(Fix::to_string).collect();
        Error::Infeasible(format!(
            "infeasible: {}. Use {}",
            reasons.join("; "),
            fixes.join(", or ")
        ))
    }
}

impl Bound {
    fn new(name: &'static str, value: Option<String>, meaning: &'static str) -> Self {
        let value = value.unwrap_or_else(|| "none".into());
        Self { name, value, meaning }
    }

    fn of_gamma(name: &'static str, gamma: Option<f64>, meaning: &'static str) -> Self {
        Self::new(name, gamma.map(|gamma| format!("{gamma:.6}")), meaning)
    }
}

impl Check {
    /// A check that has not been made, as an earlier failure may leave it without meaning.
    fn waiting(name: &'static str, rule: &'static str) -> Self {
        Self {
            name,
            rule,
            passed: None,
            margin: None,
            detail: "this check waits for those above".into(),
        }
    }

    fn decided(self, passed: bool, margin: f64, detail: String) -> Self {
        Self { passed: Some(passed), margin: Some(margin), detail, ..self }
    }
}

/// A check's rule as it reads for these parameters.
fn rule(params: &Params, plain: &'static str, with_a_mix: &'static str) -> &'static str {
    if params.mix.is_none() { plain } else { with_a_mix }
}

fn ranges(params: &Params) -> Check {
    let Params { k, m, gamma, nodes, .. } = *params;
    let check = Check::waiting(
        "ranges",
        rule(params, "k ≥ 1, γ > 0, n > 2k", "1 ≤ k < sizes < m, γ > 0, n > 2k"),
    );
    let spare = f64::from(nodes) - f64::from(params.clique());
    if k < 1 {
        check.decided(false, -1.0, "k must be at least 1".into())
    } else if gamma <= 0.0 {
        check.decided(false, gamma, format!("γ = {} must be above 0", show_gamma(gamma)))
    } else if spare < 0.0 {
        check.decided(false, spare, format!("n = {nodes} must be above 2k = {}", 2 * k))
    } else if let Some(size) = params.misplaced_size() {
        let (limit, by) = if size <= k {
            (format!("above k = {k}"), k + 1 - size)
        } else {
            (format!("below m = {m}"), size + 1 - m)
        };
        check.decided(false, -f64::from(by), format!("the mix's size {size} must be {limit}"))
    } else {
        check.decided(true, spare, "k, γ and n are large enough".into())
    }
}

fn cutoff(params: &Params) -> Check {
    let m = params.m;
    let joiners = params.joiners();
    let margin = f64::from(m) - (joiners.mean_degree().floor() + 1.0);
    let detail = if margin >= 0.0 {
        format!("m is above the mean degree, {}", joiners.show_mean_degree())
    } else {
        format!("m = {m} must be above {}", joiners.show_mean_degree())
    };
    Check::waiting("cutoff", rule(params, "m > 2k", "m > 2K")).decided(
        margin >= 0.0,
        margin,
        detail,
    )
}

fn exponent(params: &Params) -> Check {
    let Params { k, m, gamma, .. } = *params;
    let check = Check::waiting("exponent", rule(params, "Σ (2k−i)/i^γ ≥ 0", "Σ (2K−i)/i^γ ≥ 0"));
    if !params.has_shares() {
        return check;
    }
    let joiners = params.joiners();
    let passed = exponent_passes(&joiners, m.into(), gamma);
    // With a mix, the next check may rule out the lowest γ that passes this one.
    let detail = match exponent_root(&joiners, m).map(round_up) {
        Some(root) if !passed => format!("γ is below {root:.4} for this m"),
        _ if !params.mix.is_none() => "the joiners make enough links for this γ".into(),
        Some(root) => format!("γ is at least the lowest possible, {root:.4}"),
        None => "any γ above 0 will do at this m".into(),
    };
    let margin = surplus(&joiners, m.into(), gamma) * libm::pow(k.into(), -gamma);
    check.decided(passed, margin, detail)
}

/// The first k joiners need k + (k−1) + … + 1 links into the clique, which has room for so many.
fn start(&Params { k, m, .. }: &Params) -> Check {
    let check = Check::waiting("start", "(2k+1)(m−2k) ≥ k(k+1)/2");
    let has_meaning = k >= 1 && m > 2 * k;
    if !has_meaning {
        return check;
    }
    let room = (2 * k + 1) * (m - 2 * k);
    let needed = k * (k + 1) / 2;
    let detail = if room >= needed {
        format!("the first {} peers can take enough links", 2 * k + 1)
    } else {
        format!("the first {} peers can take {room} of {needed} links", 2 * k + 1)
    };
    check.decided(room >= needed, f64::from(room) - f64::from(needed), detail)
}

/// A peer never loses a link, so the target needs room for the joiners of each size.
fn mix(params: &Params) -> Check {
    let check = Check::waiting("mix", "a_i ≥ 0");
    let Some(room) = params.has_shares().then(|| params.law().least_room()).flatten() else {
        return check;
    };
    let passed = room.spare() >= 0.0;
    let detail = if passed {
        "the target has room for the larger joiners".into()
    } else {
        format!("too many joiners make {} links or more", text::count(room.size))
    };
    check.decided(passed, room.spare(), detail)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn failed(k: u32, m: u32, gamma: f64, nodes: u32) -> Option<&'static str> {
        let feasibility = Params { k, m, gamma, nodes, ..Params::default() }.check().unwrap();
        assert_eq!(feasibility.is_feasible(), feasibility.failure().is_none());
        feasibility.failure().map(|check| check.name)
    }

    #[test]
    fn each_check_fails_on_its_own() {
        assert_eq!(failed(2, 50, 3.0, 5), None);
        for (k, gamma, nodes) in [(0, 3.0, 100), (2, 0.0, 100), (2, 3.0, 4)] {
            assert_eq!(failed(k, 50, gamma, nodes), Some("ranges"));
        }
        assert_eq!(failed(2, 4, 3.0, 100), Some("cutoff"));
        assert_eq!(failed(2, 50, 2.46, 100), Some("exponent"));
        for (k, m) in [(4, 9), (5, 11), (8, 18)] {
            assert_eq!(failed(k, m, 3.0, 100), Some("start"));
            assert_eq!(failed(k, m + 1, 3.0, 100), None);
        }
    }

    #[test]
    fn a_bad_gamma_still_allows_growth() {
        let params = Params { gamma: 2.0, ..Params::default() };
        assert!(params.growable().is_ok());
        assert_eq!(
            params.target().unwrap_err().to_string(),
            "infeasible: the exponent check fails: γ is below 2.4621 for this m. \
             Use γ = 2.4621, or m = 16, or k = 10"
        );
    }

    #[test]
    fn limits_are_errors() {
        let base = Params::default();
        for params in [
            Params { k: 257, ..base },
            Params { m: 1_000_001, ..base },
            Params { gamma: 20.1, ..base },
            Params { gamma: f64::NAN, ..base },
            Params { nodes: 500_000_001, ..base },
        ] {
            assert!(matches!(params.check(), Err(Error::Invalid(_))), "{params:?}");
        }
    }
}
