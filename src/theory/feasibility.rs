//! The checks, and the types that only they can make.

use serde::Serialize;

use super::bounds::{exponent_passes, surplus};
use super::{
    Failure, Fix, Params, fixes, gamma_min, gamma_pure, m_max, round_up, show_gamma,
    smallest_cutoff,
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
    checks: [Check; 4],
    fixes: Vec<Fix>,
    gamma_min: Option<f64>,
    gamma_pure: Option<f64>,
    m_max: Option<u64>,
}

impl Params {
    /// Runs the checks. Only a value past its limit is an error.
    pub fn check(&self) -> Result<Feasibility> {
        self.within_limits()?;
        let Params { k, m, gamma, .. } = *self;
        let gamma_min = gamma_min(k, m);
        Ok(Feasibility {
            params: *self,
            checks: [ranges(self), cutoff(self), exponent(self, gamma_min), start(self)],
            fixes: fixes::nearest(self),
            gamma_min,
            gamma_pure: gamma_pure(k, m),
            m_max: if k >= 1 && gamma > 0.0 { m_max(k, gamma) } else { None },
        })
    }

    /// The proof that the models which ignore γ can grow, or else why they cannot.
    pub fn growable(&self) -> Result<Growable> {
        self.within_limits()?;
        if self.can_grow() { Ok(Growable(*self)) } else { Err(self.check()?.refusal()) }
    }

    /// The proof that every check passes, or else what fails.
    pub fn target(&self) -> Result<Target> {
        self.within_limits()?;
        if self.passes() { Ok(Target(*self)) } else { Err(self.check()?.refusal()) }
    }

    /// Whether every check that does not involve γ passes.
    pub(crate) fn can_grow(&self) -> bool {
        self.k >= 1 && self.nodes > 2 * self.k && self.m >= smallest_cutoff(self.k)
    }

    /// Whether every check passes.
    pub(crate) fn passes(&self) -> bool {
        self.can_grow() && self.gamma > 0.0 && exponent_passes(self.k, self.m.into(), self.gamma)
    }
}

impl Feasibility {
    /// Whether every check passes.
    pub fn is_feasible(&self) -> bool {
        self.params.passes()
    }

    /// The lowest feasible γ for this k and m; `None` when m ≤ 3k+1, where every γ > 0 will do.
    pub fn gamma_min(&self) -> Option<f64> {
        self.gamma_min
    }

    /// The γ at which degree m obeys the power law too; `None` when m ≤ 3k.
    pub fn gamma_pure(&self) -> Option<f64> {
        self.gamma_pure
    }

    /// The highest feasible m for this k and γ; `None` when it is unbounded, or k or γ is not
    /// positive.
    pub fn m_max(&self) -> Option<u64> {
        self.m_max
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

    /// The first check that fails.
    pub(crate) fn failure(&self) -> Option<&Check> {
        self.checks.iter().find(|check| check.passed == Some(false))
    }

    pub(crate) fn kernel_hops(&self) -> Option<f64> {
        self.is_feasible().then(|| Target(self.params).kernel_hops())
    }

    /// γ_min, γ_pure, m_max and the length of Kernel's walk.
    pub(crate) fn bounds(&self) -> [Bound; 4] {
        let gamma = |value: Option<f64>| value.map_or("none".into(), |g| format!("{g:.6}"));
        let m_max = match self.m_max {
            Some(m) => text::count(m),
            None if self.params.k >= 1 && self.params.gamma > 0.0 => "unbounded".into(),
            None => "none".into(),
        };
        [
            Bound {
                name: "γ_min",
                value: gamma(self.gamma_min),
                meaning: "lowest γ for this k and m",
            },
            Bound {
                name: "γ_pure",
                value: gamma(self.gamma_pure),
                meaning: "here no peers pile up at m",
            },
            Bound { name: "m_max", value: m_max, meaning: "highest m for this k and γ" },
            Bound {
                name: "walk",
                value: self.kernel_hops().map_or("none".into(), |hops| {
                    text::mean(hops.round()).trim_end_matches(".0").into()
                }),
                meaning: "hops of a join by Kernel",
            },
        ]
    }

    pub(crate) fn growable(&self) -> Result<Growable> {
        if self.params.can_grow() { Ok(Growable(self.params)) } else { Err(self.refusal()) }
    }

    pub(crate) fn target(&self) -> Result<Target> {
        if self.is_feasible() { Ok(Target(self.params)) } else { Err(self.refusal()) }
    }

    fn refusal(&self) -> Error {
        let failed = self.checks.iter().filter(|check| check.passed == Some(false));
        let reasons: Vec<_> = failed
            .map(|check| format!("the {} check fails: {}", check.name, check.detail))
            .collect();
        let fixes: Vec<_> = self.fixes.iter().map(Fix::to_string).collect();
        Error::Infeasible(format!(
            "infeasible: {}. Use {}",
            reasons.join("; "),
            fixes.join(", or ")
        ))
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

fn ranges(params: &Params) -> Check {
    let Params { k, gamma, nodes, .. } = *params;
    let check = Check::waiting("ranges", "k ≥ 1, γ > 0, n > 2k");
    let spare = f64::from(nodes) - f64::from(params.clique());
    if k < 1 {
        check.decided(false, -1.0, "k must be at least 1".into())
    } else if gamma <= 0.0 {
        check.decided(false, gamma, format!("γ = {} must be above 0", show_gamma(gamma)))
    } else if spare < 0.0 {
        check.decided(false, spare, format!("n = {nodes} must be above 2k = {}", 2 * k))
    } else {
        check.decided(true, spare, "k, γ and n are large enough".into())
    }
}

fn cutoff(&Params { k, m, .. }: &Params) -> Check {
    let detail = if m > 2 * k {
        format!("m is above the mean degree, 2k = {}", 2 * k)
    } else {
        format!("m = {m} must be above 2k = {}", 2 * k)
    };
    let margin = f64::from(m) - f64::from(2 * k + 1);
    Check::waiting("cutoff", "m > 2k").decided(m > 2 * k, margin, detail)
}

fn exponent(&Params { k, m, gamma, .. }: &Params, gamma_min: Option<f64>) -> Check {
    let check = Check::waiting("exponent", "Σ (2k−i)/i^γ ≥ 0");
    let has_meaning = k >= 1 && gamma > 0.0 && m > 2 * k;
    if !has_meaning {
        return check;
    }
    let passed = exponent_passes(k, m.into(), gamma);
    let detail = match gamma_min {
        None => "any γ above 0 will do at this m".into(),
        Some(min) if passed => format!("γ is at least the lowest possible, {:.4}", round_up(min)),
        Some(min) => format!("γ is below {:.4} for this m", round_up(min)),
    };
    let margin = surplus(k, m.into(), gamma) * libm::pow(k.into(), -gamma);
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

#[cfg(test)]
mod tests {
    use super::*;

    fn failed(k: u32, m: u32, gamma: f64, nodes: u32) -> Option<&'static str> {
        let feasibility = Params { k, m, gamma, nodes, seed: 1 }.check().unwrap();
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
        let feasibility = Params { gamma: 2.0, ..Params::default() }.check().unwrap();
        assert!(feasibility.growable().is_ok());
        assert_eq!(
            feasibility.target().unwrap_err().to_string(),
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
