//! Everything that a result depends on.

use std::fmt;

use super::{GraphFile, Simulation, Study};
use crate::base::text::plural;
use crate::growth::{Model, churn::Victims};
use crate::measure::{SearchPlan, Sources};
use crate::protocol::Conditions;
use crate::theory::Params;

/// The settings of the application and of every command. A preset stores them.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub params: Params,
    pub runs: u32,
    pub ttl: u32,
    pub sources: Sources,
    /// The models to compare, in the order of [`Model::ALL`].
    pub models: Vec<Model>,
    /// A real overlay to show beside them.
    pub graph: Option<GraphFile>,
    /// NF's fan-out on a real overlay. On a grown one it is k.
    pub fanout: u32,
    pub churn: ChurnSettings,
    pub protocol: ProtocolSettings,
}

/// How growth by messages is simulated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ProtocolSettings {
    pub conditions: Conditions,
    /// The peers on the Protocol tab, where n would take too long.
    pub size: u32,
}

impl Default for ProtocolSettings {
    fn default() -> Self {
        Self { conditions: Conditions::default(), size: 1000 }
    }
}

/// What happens to an overlay after it has grown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ChurnSettings {
    /// `None` for half the peers.
    pub leaves: Option<u32>,
    pub joins: u32,
    pub victims: Victims,
    pub repair: bool,
    pub model: Model,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            params: Params::default(),
            runs: 1,
            ttl: 10,
            sources: Sources::Auto,
            models: Model::published(),
            graph: None,
            fanout: 2,
            churn: ChurnSettings {
                leaves: None,
                joins: 0,
                victims: Victims::Random,
                repair: true,
                model: Model::Sra,
            },
            protocol: ProtocolSettings::default(),
        }
    }
}

impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}, {}", self.params, plural(self.runs, "run"))
    }
}

impl Settings {
    /// Everything that is measured on one model.
    pub fn study(&self, model: Model) -> Study {
        let search = Some(SearchPlan { fanout: self.params.k, ..self.real_search() });
        Study { search, overhead: true, ..Study::degrees(model, self.params, self.runs) }
    }

    pub fn simulation(&self, model: Model) -> Simulation {
        Simulation { study: self.study(model), conditions: self.protocol.conditions }
    }

    /// How a real overlay is searched.
    pub fn real_search(&self) -> SearchPlan {
        SearchPlan { ttl: self.ttl, sources: self.sources, fanout: self.fanout, is_rough: false }
    }

    /// The number of leaves in a churn run.
    pub fn leaves(&self) -> u32 {
        self.churn.leaves.unwrap_or((self.params.nodes / 2).min(self.params.joins()))
    }
}
