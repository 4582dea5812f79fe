//! The runs behind the paper's tables and figures.

use crate::base::{Progress, Result};
use crate::experiment::{Extras, Measured, Settings, Study};
use crate::growth::Model;
use crate::measure::Sources;
use crate::theory::{Params, gamma_pure};

/// The size, cutoffs and exponents of the degree distributions.
pub const FIT_PEERS: u32 = 50_000;
pub const FIT_CUTOFFS: [u32; 2] = [20, 50];
pub const FIT_EXPONENTS: [f64; 3] = [2.5, 2.7, 3.0];

/// The size and cutoffs of the search and overhead figures.
pub const SEARCH_PEERS: u32 = 10_000;
pub const SEARCH_CUTOFFS: [u32; 2] = [10, 50];

/// The paper's experiments at k = 2, measured.
pub struct Evidence {
    pub seed: u64,
    pub runs: u32,
    results: Vec<(Study, Measured)>,
    pub(super) protocol: super::protocol::Simulations,
}

impl Evidence {
    /// The exponents at which searches are run, ascending. The paper's "lowest" one is γ_pure.
    pub fn search_exponents(m: u32) -> [f64; 4] {
        [gamma_pure(2, m).expect("the cutoffs are above 3k"), 2.7, 3.0, 3.5]
    }

    pub fn gather(seed: u64, runs: u32, progress: &Progress) -> Result<Self> {
        let progress = &progress.part(0.5);
        let protocol = super::protocol::Simulations::gather(seed, runs, progress)?;
        let mut evidence = Self { seed, runs, results: Vec::new(), protocol };
        let mut studies = Vec::new();
        for model in Model::published() {
            for m in FIT_CUTOFFS {
                studies.extend(FIT_EXPONENTS.map(|gamma| evidence.fit_study(model, m, gamma)));
            }
            for m in SEARCH_CUTOFFS {
                studies.extend(
                    Self::search_exponents(m).map(|gamma| evidence.search_study(model, m, gamma)),
                );
            }
        }
        // A model that ignores γ has the same study at each.
        studies.dedup();
        for (study, result) in studies.iter().zip(Study::run_all(&studies, progress)?) {
            evidence.results.push((*study, result?));
        }
        Ok(evidence)
    }

    /// A model's degrees, at one of the [`FIT_CUTOFFS`] and [`FIT_EXPONENTS`].
    pub fn degrees(&self, model: Model, m: u32, gamma: f64) -> &Measured {
        self.result(&self.fit_study(model, m, gamma))
    }

    /// A model's searches, at one of the [`SEARCH_CUTOFFS`] and [`Self::search_exponents`]. At
    /// γ = 3 the overhead and the shape are measured too.
    pub fn searched(&self, model: Model, m: u32, gamma: f64) -> &Measured {
        self.result(&self.search_study(model, m, gamma))
    }

    /// What it takes for one mean to beat another.
    pub(super) fn apart(&self) -> &'static str {
        if self.runs > 1 {
            "the 95% intervals do not overlap"
        } else {
            "the gap in one run exceeds the sampling error"
        }
    }

    pub fn fit_params(&self, m: u32, gamma: f64) -> Params {
        Params { k: 2, m, gamma, nodes: FIT_PEERS, seed: self.seed, ..Params::default() }
    }

    fn fit_study(&self, model: Model, m: u32, gamma: f64) -> Study {
        Study::degrees(model, self.fit_params(m, gamma), self.runs)
    }

    fn search_study(&self, model: Model, m: u32, gamma: f64) -> Study {
        let params = Params { nodes: SEARCH_PEERS, ..self.fit_params(m, gamma) };
        let study =
            Study { runs: self.runs, ..Settings { params, ..Settings::default() }.study(model) };
        let is_usual = !model.uses_gamma() || gamma == 3.0;
        let extras = Extras { shape: is_usual.then_some(Sources::Auto), ..Extras::default() };
        Study { overhead: is_usual, extras, ..study }
    }

    fn result(&self, study: &Study) -> &Measured {
        let found = self.results.iter().find(|(gathered, _)| gathered == study);
        let (_, result) = found.expect("the study was gathered");
        result
    }
}
