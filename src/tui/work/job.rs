//! Jobs and their outcomes. A job holds everything its outcome depends on, so it is its own key.

use std::{fmt, mem::discriminant, ops::Range, path::PathBuf, sync::Arc};

use crate::base::text::shown_path;
use crate::experiment::churn::{Plan, State};
use crate::experiment::{Measured, Study, stepping::Frame};
use crate::growth::Model;
use crate::io::{figures::Sheet, graphs::Format};
use crate::measure::SearchPlan;
use crate::theory::{Distribution, Params, Target};

#[derive(Clone, Debug, PartialEq)]
pub enum Job {
    Tables(Target),
    /// SDA's degree list for some joins.
    List(Target, Range<u32>),
    /// The models' networks after so many joins.
    Frames(Vec<Model>, Params, u32),
    /// A churn run after so many events, with and without repair.
    Churn(Plan, u32),
    Measure(Study),
    /// A real overlay. `opened` counts openings, so that opening a file again reads it again.
    Real {
        path: PathBuf,
        opened: u32,
        plan: SearchPlan,
        seed: u64,
    },
    Export(Export, PathBuf),
}

/// Something that can be written to disk.
#[derive(Clone, Debug, PartialEq)]
pub enum Export {
    Figures(Vec<Sheet>),
    Graph(Model, Params, Format),
    Churned(Plan, u32, Format),
}

pub enum Outcome {
    Tables(Distribution),
    List(Vec<u32>),
    Frames(Vec<Result<Arc<Frame>, String>>),
    /// With repair, then without.
    Churn(Box<[State; 2]>),
    Measured(Box<Measured>),
    Exported(String),
}

/// An outcome, or the message of a failure.
pub type Finished = Result<Outcome, String>;

/// Jobs in different lanes never wait for each other.
pub const LANES: usize = 3;

impl Job {
    pub fn lane(&self) -> usize {
        match self {
            Self::Tables(_) | Self::List(..) | Self::Frames(..) | Self::Churn(..) => 0,
            Self::Measure(_) => 1,
            Self::Real { .. } | Self::Export(..) => 2,
        }
    }

    /// Whether the two fill the same place on screen, so that one can stand in for the other.
    pub fn same_slot(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Measure(a), Self::Measure(b)) => a.model == b.model && a.overhead == b.overhead,
            _ => discriminant(self) == discriminant(other),
        }
    }

    /// Whether the two differ at most in how far they have stepped.
    pub fn same_run(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Frames(a, p, _), Self::Frames(b, q, _)) => a == b && p == q,
            (Self::Churn(a, _), Self::Churn(b, _)) => a == b,
            _ => self == other,
        }
    }

    /// Whether finishing this job brings `wanted` nearer.
    pub fn leads_to(&self, wanted: &Self) -> bool {
        let steps = |job: &Self| match job {
            Self::Frames(.., steps) | Self::Churn(_, steps) => *steps,
            _ => 0,
        };
        self.same_run(wanted) && steps(self) <= steps(wanted)
    }
}

impl fmt::Display for Job {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Tables(_) => f.write_str("tables"),
            Self::List(..) => f.write_str("SDA list"),
            Self::Frames(..) => f.write_str("joins"),
            Self::Churn(..) => f.write_str("churn"),
            Self::Measure(study) => study.model.fmt(f),
            Self::Real { path, .. } => {
                f.write_str(&shown_path(path.file_name().unwrap_or_default().as_ref()))
            }
            Self::Export(..) => f.write_str("export"),
        }
    }
}
