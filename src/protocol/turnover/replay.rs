//! One crash and the redials that follow, for watching them.

use super::plan::Turnover;
use super::post::Transmission;
use super::swarm::Swarm;
use crate::base::{Progress, Result};
use crate::graph::Overlay;
use crate::growth::Model;
use crate::protocol::Conditions;

/// So many redials are few enough to follow.
const WANTED_REDIALS: usize = 2;

#[derive(Clone, Debug, PartialEq)]
pub struct CrashReplay {
    /// Before the crash.
    pub overlay: Overlay,
    pub victim: u32,
    /// The neighbours that had dialled it, and those that it had dialled.
    pub callers: Vec<u32>,
    pub others: Vec<u32>,
    /// The ms from the crash until they notice it.
    pub noticed: f64,
    /// In the order in which they were sent, with their times from the crash.
    pub tape: Vec<Transmission>,
}

/// Lets one peer of a grown overlay crash.
pub fn replay_crash(
    model: Model,
    overlay: Overlay,
    conditions: &Conditions,
    turnover: &Turnover,
    progress: &Progress,
) -> Result<CrashReplay> {
    let callers_of = |peer| -> Vec<u32> {
        overlay.edges().filter(|&(_, called)| called == peer).map(|(caller, _)| caller).collect()
    };
    let mut calls = vec![0usize; overlay.params.nodes as usize];
    for (_, called) in overlay.edges() {
        calls[called as usize] += 1;
    }
    let called_peers = (0..overlay.params.nodes).filter(|&peer| calls[peer as usize] > 0);
    let victim =
        called_peers.min_by_key(|&peer| calls[peer as usize].abs_diff(WANTED_REDIALS)).unwrap_or(0);

    let mut swarm = Swarm::new(model, &overlay, conditions, turnover)?;
    swarm.post.tape = Some(Vec::new());
    swarm.crash(swarm.post.population.owner(victim));
    while swarm.step().is_some() {
        progress.check()?;
    }
    Ok(CrashReplay {
        victim,
        callers: callers_of(victim),
        others: overlay
            .edges()
            .filter(|&(caller, _)| caller == victim)
            .map(|(_, called)| called)
            .collect(),
        noticed: swarm.post.network.clock.ms(swarm.post.detect),
        tape: swarm.post.tape.unwrap_or_default(),
        overlay,
    })
}
