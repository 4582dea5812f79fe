//! What a simulation will cost, known before it starts.

use super::Conditions;
use crate::base::{Error, Result, text};
use crate::growth::{Model, Protocol};
use crate::theory::Params;

/// The most messages that the runs of one simulation may send. That is a few minutes' work.
pub const MOST_MESSAGES: f64 = 5e9;

/// Whether a join costs the same at any size.
pub(super) fn is_linear(model: Model) -> bool {
    matches!(model.protocol(), Protocol::WeightedWalk | Protocol::PeerSampling)
}

/// The memory of one run whose joins do not overlap.
pub fn bytes(params: &Params) -> u64 {
    120 * u64::from(params.nodes) + 48 * params.edges() + 48 * u64::from(params.m)
}

/// About how many messages the growth of one run sends.
pub fn expected_messages(model: Model, params: &Params, conditions: &Conditions) -> f64 {
    let hops = model.expected_hops(params).unwrap_or(0.0);
    messages(model, params, hops, conditions, params.nodes)
}

/// About how many messages one run with so many peers sends. `hops` are those of Kernel's walk.
fn messages(model: Model, params: &Params, hops: f64, conditions: &Conditions, nodes: u32) -> f64 {
    let k = f64::from(params.k);
    let joins = f64::from(nodes.saturating_sub(params.clique()));
    let mean_peers = f64::from(nodes + params.clique()) / 2.0;
    let flood = (2.0 * k - 1.0) * mean_peers;
    let tries_per_hop = 1.0 / (1.0 - conditions.loss);
    let per_join = match model.protocol() {
        Protocol::DrawnDegrees | Protocol::ListedDegrees(_) | Protocol::FirstAnswers => {
            flood + mean_peers
        }
        Protocol::AllDegrees => flood + mean_peers * libm::log2(mean_peers) / 2.0,
        Protocol::AttemptWalk => {
            // Under a low cutoff, most of the peers that it tries are full.
            let crowding = 1.0 + (4.0 * k / f64::from(params.m)).powi(3);
            k * mean_peers * tries_per_hop * crowding
        }
        Protocol::WeightedWalk => hops * tries_per_hop,
        Protocol::PeerSampling => k,
    };
    joins * per_join
}

/// Retries cannot be foreseen, so a run is also stopped once it has sent twice the limit.
pub(super) fn check_sent(messages: u64) -> Result<()> {
    if messages as f64 <= 2.0 * MOST_MESSAGES {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "retries have taken the run to twice the limit of {MOST_MESSAGES:.0e} messages; lower n, the rate or the loss"
    )))
}

/// Refuses runs that would send too many messages between them.
pub fn admit(model: Model, params: &Params, conditions: &Conditions, runs: u32) -> Result<()> {
    let hops = model.expected_hops(params).unwrap_or(0.0);
    let total = |nodes| f64::from(runs) * messages(model, params, hops, conditions, nodes);
    if total(params.nodes) <= MOST_MESSAGES {
        return Ok(());
    }
    // The sizes with two leading digits, from the largest.
    let round = (0..9)
        .rev()
        .flat_map(|zeros| (10..100).rev().map(move |digits: u64| digits * 10u64.pow(zeros)));
    let mut sizes = round
        .filter_map(|nodes| u32::try_from(nodes).ok())
        .filter(|&nodes| params.clique() < nodes && nodes < params.nodes);
    let smaller = sizes.find(|&nodes| total(nodes) <= MOST_MESSAGES);
    let remedy = match (smaller, model.protocol()) {
        (Some(nodes), _) => format!("n = {} would do", text::count(nodes)),
        (None, Protocol::WeightedWalk) => "lower m, γ or the loss, which lengthen its walk".into(),
        (None, _) => "lower k, the runs or the loss".into(),
    };
    Err(Error::invalid(format!(
        "{model} by messages would send about {:.1e} messages in {} at n = {}, above the limit of {MOST_MESSAGES:.0e}; {remedy}",
        total(params.nodes),
        text::plural(runs, "run"),
        text::count(params.nodes)
    )))
}
