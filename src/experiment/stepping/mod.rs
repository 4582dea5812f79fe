//! Growth one join at a time, forwards and backwards.

pub mod sketch;

use std::collections::VecDeque;
use std::sync::Arc;

use super::{DRAWN, Sketch};
use crate::base::{Progress, Result};
use crate::graph::Histogram;
use crate::growth::{Growth, Join, Model};
use crate::theory::Params;

/// How many links' worth of recent joins are kept, so that stepping back is instant.
const REMEMBERED: u32 = 512;

/// A model's network after some number of joins.
#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    pub model: Model,
    pub params: Params,
    /// How many peers have joined the clique.
    pub joins: u32,
    /// The latest join, if any.
    pub join: Option<Join>,
    pub histogram: Histogram,
    pub fallbacks: u64,
}

/// Gives the frame after any join. Growth cannot be undone, but it can be repeated: a frame from
/// before the remembered ones is reached by growing again from the clique.
pub struct Stepper {
    model: Model,
    params: Params,
    growth: Option<Box<dyn Growth>>,
    /// The frames of consecutive joins, up to the growth's present size.
    recent: VecDeque<Arc<Frame>>,
}

impl Stepper {
    pub fn new(model: Model, params: Params) -> Self {
        Self { model, params, growth: None, recent: VecDeque::new() }
    }

    pub fn is_for(&self, model: Model, params: &Params) -> bool {
        self.model == model && self.params == *params
    }

    /// The frame after `joins` joins.
    pub fn frame(&mut self, joins: u32, progress: &Progress) -> Result<Arc<Frame>> {
        if self.growth.is_some()
            && let Some(frame) = self.recent.iter().find(|frame| frame.joins == joins)
        {
            return Ok(frame.clone());
        }
        let Self { model, params, .. } = *self;
        let nodes = params.clique() + joins;
        let kept = (REMEMBERED / params.joiners().mean() as u32).max(2);
        // After a failure or cancellation the growth stays out of `self`, and so is freed.
        let mut growth = match self.growth.take() {
            Some(growth) if growth.census().nodes() < nodes => growth,
            too_far => {
                // Its memory is needed for the new one.
                drop(too_far);
                let growth = model.start(&params)?;
                self.recent = [self.snapshot(growth.as_ref(), None)].into();
                growth
            }
        };
        if nodes - growth.census().nodes() > kept {
            self.recent.clear();
            growth.grow_to(nodes - kept, progress)?;
        }
        while growth.census().nodes() < nodes {
            let join = growth.step()?;
            self.recent.push_back(self.snapshot(growth.as_ref(), Some(join)));
            self.recent.drain(..self.recent.len().saturating_sub(kept as usize));
        }
        self.growth = Some(growth);
        Ok(self.recent[self.recent.len() - 1].clone())
    }

    /// The network of a frame that [`Self::frame`] has just given.
    pub fn sketch(&mut self, frame: &Frame, progress: &Progress) -> Result<Sketch> {
        let nodes = self.params.clique() + frame.joins;
        let edges = self.growth.as_mut().expect("a frame was given").edges();
        let targets = &edges.targets[..edges.schedule.links_among(nodes)];
        match &frame.join {
            Some(join) if nodes > DRAWN => Sketch::around(join, &edges.schedule, targets, progress),
            _ => Ok(Sketch::whole(&edges.schedule, targets)),
        }
    }

    fn snapshot(&self, growth: &dyn Growth, join: Option<Join>) -> Arc<Frame> {
        let Self { model, params, .. } = *self;
        let nodes = growth.census().nodes();
        let histogram = growth.census().histogram();
        let fallbacks = growth.tally().fallbacks;
        Arc::new(Frame {
            model,
            params,
            joins: nodes - params.clique(),
            join,
            histogram,
            fallbacks,
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
            #![proptest_config(crate::base::seeded(40))]

            #[test]
            fn a_frame_does_not_depend_on_the_way_there(
                model in prop::sample::select(Model::ALL),
                route in prop::collection::vec(prop_oneof![0..40u32, 0..900u32], 1..6),
            ) {
                let params = Params::default();
    let progress = Progress::default();
                let mut stepper = Stepper::new(model, params);
                for joins in route.into_iter().flat_map(|joins| [joins + 1, joins, joins + 1]) {
                    let frame = stepper.frame(joins, &progress).unwrap();
                    prop_assert_eq!(&frame, &Stepper::new(model, params).frame(joins, &progress).unwrap());
                    let bulk = model.overlay(&Params { nodes: 5 + joins, ..params }).unwrap();
                    prop_assert_eq!(&frame.histogram, bulk.histogram());
                    let sketch = stepper.sketch(&frame, &progress).unwrap();
    let graph = bulk.to_graph();
                    prop_assert_eq!(sketch.is_whole, 5 + joins <= DRAWN);
                    prop_assert!(!sketch.is_whole || bulk.edges().eq(sketch.links.iter().copied()));
                    let id = |index: u32| sketch.peers[index as usize].id;
                    for peer in &sketch.peers {
                        prop_assert_eq!(peer.degree as usize, graph.neighbours(peer.id).len());
                    }
                    for &(a, b) in &sketch.links {
                        prop_assert!(graph.neighbours(id(a)).contains(&id(b)));
                    }
                }
            }
        }
}
