//! The parameters as the library's users know them, and the functions that take them.
//!
//! Programs build [`Params`] field by field, so it can never gain one. The rest of sftui works on
//! [`theory::Params`], which also has a mix.

use std::fmt;

use serde::Serialize;

use crate::base::Result;
use crate::graph::Overlay;
use crate::growth::Model;
use crate::theory::{self, Feasibility, Fix, Mix};

/// Everything that decides which overlay a model grows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Params {
    /// Links that each joiner makes, which is also the lowest degree.
    pub k: u32,
    /// The hard cutoff: the highest degree.
    pub m: u32,
    /// The exponent γ of the target power law.
    pub gamma: f64,
    /// The final number of peers, n.
    pub nodes: u32,
    /// The same seed gives the same overlay on every platform.
    pub seed: u64,
}

impl Params {
    /// Runs the feasibility checks. Infeasible parameters are an answer, not an error.
    ///
    /// # Errors
    /// [`Error::Invalid`](crate::Error::Invalid) past a limit: k ≤ 256, m ≤ 10⁶, k·n ≤ 10⁹, and a
    /// finite γ ≤ 20.
    pub fn check(&self) -> Result<Feasibility> {
        self.internal().check()
    }

    fn internal(&self) -> theory::Params {
        let Self { k, m, gamma, nodes, seed } = *self;
        theory::Params { k, mix: Mix::NONE, m, gamma, nodes, seed }
    }

    fn of(internal: &theory::Params) -> Self {
        let theory::Params { k, m, gamma, nodes, seed, .. } = *internal;
        Self { k, m, gamma, nodes, seed }
    }
}

impl Default for Params {
    fn default() -> Self {
        Self::of(&theory::Params::default())
    }
}

impl fmt::Display for Params {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.internal().fmt(f)
    }
}

impl Model {
    /// Grows an overlay.
    ///
    /// # Errors
    /// [`Error::Infeasible`](crate::Error::Infeasible) if a check fails that this model depends on
    /// (BA, HAPA, Gaian and Random ignore γ), [`Error::Invalid`](crate::Error::Invalid) past a limit
    /// or the available memory, and [`Error::DeadEnd`](crate::Error::DeadEnd).
    pub fn grow(self, params: &Params) -> Result<Overlay> {
        self.overlay(&params.internal())
    }
}

impl Fix {
    /// `params` with the new values.
    pub fn applied_to(&self, params: &Params) -> Params {
        Params::of(&self.fixed(&params.internal()))
    }
}
