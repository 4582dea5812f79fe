//! Flooding (FL): a node passes a query on, the first time it sees it, to all its other neighbours.
//!
//! It costs one pass over the edges for each TTL and 512 sources.

use super::flood::{Counting, estimate, load};
use super::forward::Streams;
use super::spec::{Query, SearchSpec, Session};
use super::trace;
use crate::base::Result;
use crate::measure::Curve;

pub(super) const SPEC: SearchSpec = SearchSpec {
    id: "fl",
    short: "FL",
    name: "flooding",
    heading: "Flooding",
    // Later, it has reached everyone.
    reference_ttl: 4,
    has_fanout: false,
    measure,
    load: |&mut Session { graph, plan, seed, ref progress, .. }| {
        load(graph, plan.counts(graph.nodes()).flooding, plan.ttl, seed, progress)
    },
    trace: |&Query { graph, source, plan, seed }| {
        trace::spread(graph, source, plan.ttl, u32::MAX, Streams::of(seed, source).spreading)
    },
};

fn measure(session: &mut Session) -> Result<Curve> {
    let Session { graph, plan, seed, chances, .. } = *session;
    let sources = plan.counts(graph.nodes()).flooding;
    let counting =
        if plan.is_rough && chances.is_none() { Counting::ByGroup } else { Counting::BySource };
    let curve = estimate(graph, sources, plan.ttl, seed, counting, chances, &session.progress)?;
    session.is_known_connected = curve.hits.last() == Some(&f64::from(graph.nodes() - 1));
    Ok(curve)
}
