//! Random walk (RW): one walker, which turns back only at a dead end. By each TTL it takes as many
//! steps as NF has sent messages, so the two cost the same.

use super::forward::{Forwarding, Streams};
use super::nf;
use super::spec::{Query, SearchSpec};
use super::trace;

pub(super) const SPEC: SearchSpec = SearchSpec {
    id: "rw",
    short: "RW",
    name: "random walk",
    heading: "Random walk",
    reference_ttl: nf::SPEC.reference_ttl,
    has_fanout: true,
    measure: |session| Ok(session.forwarded()?.walks.clone()),
    load: |session| session.forwarded_load(Forwarding::Walk),
    trace: |query @ &Query { graph, source, seed, .. }| {
        let budgets = (nf::SPEC.trace)(query);
        trace::walk(graph, source, budgets.iter().map(Vec::len), Streams::of(seed, source).walking)
    },
};
