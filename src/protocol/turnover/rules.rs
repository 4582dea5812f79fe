//! What every peer is shipped with for a turnover.

use crate::base::Result;
use crate::growth::Model;
use crate::protocol::Conditions;
use crate::protocol::network::{Clock, Tick};
use crate::theory::{Dialling, Distribution, Params, is_tested};

/// A walk ends after so many times the hops that it is expected to take. One in twenty gets that far,
/// and starting it again costs only the hops before its first test.
const MOST_HOPS_FACTOR: f64 = 3.0;

/// A walk's time-out allows each hop so many times the longest delay.
const DELAYS_PER_HOP: f64 = 3.0;

pub struct DialRules {
    pub k: u32,
    pub m: u32,
    /// Whether a dialler is given a free peer, as in Random, and needs no walk.
    pub is_sampled: bool,
    join: WalkRules,
    redial: WalkRules,
}

pub struct WalkRules {
    /// By degree.
    chances: Vec<f64>,
    pub most_hops: u32,
    pub timeout: Tick,
}

impl DialRules {
    pub fn new(model: Model, params: &Params, conditions: &Conditions) -> Result<Self> {
        let longest_delay = Clock::new(conditions.latency).longest_delay().max(1);
        let target = if model.uses_gamma() { Some(params.target()?) } else { None };
        let tables = target.as_ref().map(Distribution::new);
        let walk = |dialling| {
            let hops = target.as_ref().map_or(0.0, |target| target.hops_per_link(dialling));
            let most_hops = (MOST_HOPS_FACTOR * hops) as u32;
            // The request and the answer count as two more hops.
            let transmissions = (f64::from(most_hops) + 2.0) / (1.0 - conditions.loss);
            WalkRules {
                chances: tables.as_ref().map(|tables| tables.chances(dialling)).unwrap_or_default(),
                most_hops,
                timeout: (DELAYS_PER_HOP * transmissions * longest_delay as f64) as Tick,
            }
        };
        Ok(Self {
            k: params.k,
            m: params.m,
            is_sampled: tables.is_none(),
            join: walk(Dialling::Join),
            redial: walk(Dialling::Redial),
        })
    }

    #[inline]
    pub fn walk(&self, dialling: Dialling) -> &WalkRules {
        if dialling == Dialling::Join { &self.join } else { &self.redial }
    }

    /// The chance that a peer of this degree accepts a walk which has made so many hops.
    #[inline]
    pub fn chance(&self, dialling: Dialling, hops: u32, degree: u32) -> f64 {
        if self.is_sampled {
            1.0
        } else if is_tested(hops.into()) {
            self.walk(dialling).chances[degree as usize]
        } else {
            0.0
        }
    }
}
