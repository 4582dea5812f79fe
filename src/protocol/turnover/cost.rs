//! What a turnover will cost, known before it starts.

use super::plan::Turnover;
use crate::base::{Error, Result, text};
use crate::growth::Model;
use crate::protocol::{Conditions, MOST_MESSAGES, expected_messages as growth_messages};
use crate::theory::{Dialling, Params, Target};

/// The memory of a turnover, beside that of the growth before it.
pub fn bytes(params: &Params) -> u64 {
    /// A peer with its slot, its lists and a flood that samples the overlay.
    const PER_PEER: u64 = 460;
    /// Both ends of a link in lists that are half full, and the link in a sample.
    const PER_LINK: u64 = 100;
    PER_PEER * u64::from(params.nodes) + PER_LINK * params.edges() + 64 * u64::from(params.m)
}

/// About how many messages a turnover sends.
pub fn expected_messages(
    model: Model,
    params: &Params,
    conditions: &Conditions,
    turnover: &Turnover,
) -> f64 {
    /// The request, the answer and the handshake for one link, and its timers.
    const BESIDE_THE_WALK: f64 = 6.0;
    let target = Target::of(params);
    let per_peer = |dialling| {
        let hops = match &target {
            Some(target) if model.uses_gamma() => target.hops_per_link(dialling),
            _ => 0.0,
        };
        f64::from(params.k) * (hops / (1.0 - conditions.loss) + BESIDE_THE_WALK)
    };
    let joins = turnover.turnovers * f64::from(params.nodes);
    let leaves = joins + f64::from(turnover.crashed_at_once(params.nodes));
    joins * per_peer(Dialling::Join) + leaves * per_peer(Dialling::Redial)
}

/// Refuses turnovers that could not run, or would take their runs past the limit on messages.
pub fn admit(
    model: Model,
    params: &Params,
    conditions: &Conditions,
    turnover: &Turnover,
    runs: u32,
) -> Result<()> {
    turnover.admit(model, params)?;
    let each = growth_messages(model, params, conditions)
        + expected_messages(model, params, conditions, turnover);
    let total = f64::from(runs) * each;
    if total <= MOST_MESSAGES {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "with this turnover, {model} would send about {total:.1e} messages in {}, above the limit of \
         {MOST_MESSAGES:.0e}; lower the turnover, n or the runs",
        text::plural(runs, "run")
    )))
}
