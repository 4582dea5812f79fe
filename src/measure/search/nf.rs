//! Normalised flooding (NF), as Bulut and Szymanski use it: a node passes a query on to at most
//! `fanout` of its other neighbours, chosen uniformly.
//!
//! A query costs its messages: up to fanout^TTL, and at most fanout·n.

use super::forward::{Forwarding, Streams};
use super::spec::{Query, SearchSpec};
use super::trace;

pub(super) const SPEC: SearchSpec = SearchSpec {
    id: "nf",
    short: "NF",
    name: "normalised flooding",
    heading: "Norm. flooding",
    // Earlier, it has hardly begun.
    reference_ttl: 8,
    has_fanout: true,
    measure: |session| Ok(session.forwarded()?.normalised.clone()),
    load: |session| session.forwarded_load(Forwarding::Normalised),
    trace: |&Query { graph, source, plan, seed }| {
        trace::spread(graph, source, plan.ttl, plan.fanout, Streams::of(seed, source).spreading)
    },
};
