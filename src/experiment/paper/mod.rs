//! The paper's experiments run again, and its claims held against them.

mod claim;
mod degrees;
mod evidence;
mod overhead;
mod protocol;
mod search;
mod shape;
mod theory;

use claim::Case;
pub use claim::{Claim, Judgement};
#[cfg(test)]
pub use degrees::{PrintedFit, TABLE_2};
pub use evidence::{Evidence, FIT_CUTOFFS, FIT_EXPONENTS, FIT_PEERS, SEARCH_CUTOFFS, SEARCH_PEERS};
pub use protocol::PROTOCOL_PEERS;

pub const CITATION: &str = "Eyuphan Bulut and Boleslaw K. Szymanski, Constructing Limited Scale-Free \
    Topologies Over Peer-to-Peer Networks. IEEE Transactions on Parallel and Distributed Systems, \
    volume 25, number 4, pages 919–928, 2014. arXiv:1303.6323.";

/// Every claim. Scripts may rely on their order, so new ones belong at the very end.
pub fn claims(evidence: &Evidence) -> Vec<Claim> {
    let parts = [
        theory::claims(),
        degrees::claims(evidence),
        search::claims(evidence),
        overhead::claims(evidence),
        protocol::claims(&evidence.protocol),
        shape::claims(evidence),
    ];
    parts.into_iter().flatten().collect()
}
