//! The one error type.

use std::{fmt, io, path::Path};

use super::text::{count, shown_path};

/// A result whose error is sftui's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why something was refused or could not finish. The message names the value, the rule and the
/// remedy.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value or a file that cannot be used, or a request past a limit.
    #[error("{0}")]
    Invalid(String),
    /// No overlay has these parameters.
    #[error("{0}")]
    Infeasible(String),
    /// A joiner found fewer than k peers below the cutoff, which needs m < 3k.
    #[error(
        "{model} reached a dead end at join {join}: fewer than k = {k} peers are below the \
         cutoff. This cannot happen with m ≥ {}", 3 * k
    )]
    #[non_exhaustive]
    DeadEnd {
        /// The model's name.
        model: &'static str,
        /// The join that failed, counted from 1.
        join: u32,
        /// The links a joiner needs.
        k: u32,
    },
    /// Output could not be written.
    #[error("cannot write {target}: {source}")]
    #[non_exhaustive]
    Write {
        /// Where the output was going.
        target: String,
        /// What the system said.
        source: io::Error,
    },
    /// An argument is past a limit.
    #[error(transparent)]
    OutOfRange(OutOfRange),
    /// The work was called off.
    #[error("cancelled")]
    Cancelled,
}

/// A value that lies outside the range that sftui handles.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub struct OutOfRange {
    /// What the value is, such as `k` or `TTL`.
    pub name: &'static str,
    /// The value. It may be NaN.
    pub value: f64,
    /// The lower limit. A value within the limits may still be infeasible.
    pub least: f64,
    /// The upper limit.
    pub most: f64,
}

impl fmt::Display for OutOfRange {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { name, value, least, most } = *self;
        if !value.is_finite() {
            return write!(f, "{name} = {value} is not finite; give an ordinary number");
        }
        let is_a_draw = most == 1f64.next_down();
        if is_a_draw {
            return write!(f, "{name} = {value:?} is not in [0, 1); draw again");
        }
        write!(f, "{name} = {} is ", shown(value))?;
        if value < least {
            write!(f, "below the limit of {}; raise it", shown(least))
        } else {
            write!(f, "above the limit of {}; lower it", shown(most))
        }
    }
}

/// A count with its thousands marked, and any other number as it is.
fn shown(value: f64) -> String {
    /// Just above the largest `u64`.
    const BEYOND_COUNTS: f64 = 2e19;
    let is_count = value.fract() == 0.0 && (0.0..BEYOND_COUNTS).contains(&value);
    if is_count { count(value as u64) } else { format!("{value:?}") }
}

impl Error {
    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::Invalid(message.into())
    }

    pub(crate) fn writing(path: &Path, source: io::Error) -> Self {
        Self::Write { target: shown_path(path), source }
    }

    /// Says which file a complaint about input is about.
    pub(crate) fn in_file(self, path: &Path) -> Self {
        match self {
            Self::Invalid(message) => Self::Invalid(format!("{}: {message}", shown_path(path))),
            other => other,
        }
    }
}
