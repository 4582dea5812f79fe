//! A whole turnover: the streams of crashes and joins, and the samples of the overlay along the way.

use std::cmp::Reverse;

use serde::Serialize;

use super::message::Event;
use super::plan::Turnover;
use super::swarm::Swarm;
use super::tally::RepairTally;
use crate::base::{Progress, Result, memory};
use crate::graph::{Graph, Histogram, Overlay};
use crate::growth::{Model, churn::Victims};
use crate::measure::Checkpoint;
use crate::measure::health::SOURCES;
use crate::measure::search::flood::flood;
use crate::measure::statistics::strata::sample;
use crate::protocol::network::Tick;
use crate::protocol::{Conditions, EdgeList, estimate};
use crate::theory::Params;

/// How many events pass between checks for cancellation.
const STRIDE: u64 = 1 << 14;

/// The overlay is sampled so many times while the streams are expected to run.
const SAMPLES: f64 = 40.0;

/// After a crash of many peers it is also sampled so many longest delays after they are noticed. A
/// redial takes about 50 of those.
const REPAIR_SAMPLES: [u64; 7] = [0, 10, 20, 40, 80, 160, 320];

/// The overlay at one moment.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct TimedCheckpoint {
    pub seconds: f64,
    #[serde(flatten)]
    pub checkpoint: Checkpoint,
    #[serde(skip)]
    pub histogram: Histogram,
    /// The peers that a flood reaches, by TTL.
    #[serde(skip)]
    pub hits: Vec<f64>,
}

/// What came of one turnover.
#[derive(Clone, Debug, PartialEq)]
pub struct TurnedOver {
    pub overlay: EdgeList,
    pub tally: RepairTally,
    /// The last is of the final overlay.
    pub series: Vec<TimedCheckpoint>,
}

/// A Poisson stream of events.
struct Stream {
    left: u32,
    /// The tick of its next event. Its fraction is kept, as many events may fall within one tick.
    due: f64,
}

pub struct TurnoverRun {
    pub swarm: Swarm,
    model: Model,
    params: Params,
    /// The TTL of the flood whose hit rate is followed.
    ttl: u32,
    crashes: Stream,
    joins: Stream,
    ticks_per_event: f64,
    ticks_per_sample: Tick,
    series: Vec<TimedCheckpoint>,
}

/// Runs a turnover on an overlay that was grown with `params`.
pub fn turn_over(
    model: Model,
    params: &Params,
    grown: &Overlay,
    conditions: &Conditions,
    turnover: &Turnover,
    ttl: u32,
    progress: &Progress,
) -> Result<TurnedOver> {
    let swarm = Swarm::new(model, grown, conditions, turnover)?;
    let mut run = TurnoverRun::start(swarm, model, *params, turnover, ttl, progress)?;
    let events = 2.0 * f64::from(turnover.events(params).max(1));
    let mut deliveries = 0u64;
    let mut reported = 0.0;
    let mut bytes_checked = 0;
    while run.step(progress)? {
        deliveries += 1;
        if deliveries.is_multiple_of(STRIDE) {
            let done = 1.0 - (f64::from(run.crashes.left) + f64::from(run.joins.left)) / events;
            progress.advance(done - reported)?;
            reported = done;
            estimate::check_sent(deliveries)?;
            // Very short sessions put more messages under way than any estimate foresees.
            let held = run.swarm.post.network.bytes();
            if held > bytes_checked {
                memory::require(held)?;
                bytes_checked = held + held / 4;
            }
        }
    }
    progress.advance(1.0 - reported)?;
    let end = run.seconds(run.swarm.post.last_change);
    run.series.retain(|sample| sample.seconds < end);
    run.sample(end, progress)?;
    Ok(TurnedOver {
        overlay: run.swarm.edge_list(),
        tally: run.swarm.post.tally,
        series: run.series,
    })
}

impl TurnoverRun {
    pub fn start(
        swarm: Swarm,
        model: Model,
        params: Params,
        turnover: &Turnover,
        ttl: u32,
        progress: &Progress,
    ) -> Result<Self> {
        let events = turnover.events(&params);
        let session = swarm.post.network.clock.ticks(1000.0 * turnover.session);
        let mut run = Self {
            swarm,
            model,
            params,
            ttl,
            crashes: Stream { left: events, due: 0.0 },
            joins: Stream { left: events, due: 0.0 },
            ticks_per_event: session / f64::from(params.nodes),
            ticks_per_sample: (turnover.turnovers * session / SAMPLES).ceil() as Tick,
            series: Vec::new(),
        };
        run.sample(0.0, progress)?;
        if turnover.crash > 0.0 {
            run.crash_at_once(turnover);
        }
        if events > 0 {
            run.schedule(Event::Crash);
            run.schedule(Event::Join);
            run.swarm.post.network.set_timer(0, run.ticks_per_sample, Event::Sample);
        }
        Ok(run)
    }

    fn crash_at_once(&mut self, turnover: &Turnover) {
        let swarm = &mut self.swarm;
        let size = swarm.post.population.size();
        let count = turnover.crashed_at_once(size).min(size - self.params.clique());
        let mut by_degree = swarm.post.population.slots();
        by_degree.sort_by_key(|&slot| Reverse(swarm.members[slot as usize].neighbours.len()));
        for &hub in &by_degree[..count as usize] {
            let victim = match turnover.victims {
                Victims::Hubs => swarm.post.population.owner(hub),
                Victims::Random => swarm.post.population.any(&mut swarm.post.network.rng),
            };
            swarm.crash(victim);
        }
        let network = &mut swarm.post.network;
        network.set_timer(0, 0, Event::ExtraSample);
        for delays in REPAIR_SAMPLES {
            let after = swarm.post.detect + delays * network.clock.longest_delay();
            network.set_timer(0, after, Event::ExtraSample);
        }
    }

    /// Sets the timer for the next crash or join, if its stream has any left.
    fn schedule(&mut self, event: Event) {
        let stream =
            if matches!(event, Event::Crash) { &mut self.crashes } else { &mut self.joins };
        if stream.left > 0 {
            let network = &mut self.swarm.post.network;
            stream.due += self.ticks_per_event * network.rng.exponential();
            network.set_timer(0, (stream.due as Tick).saturating_sub(network.now()), event);
        }
    }

    /// Handles the next event, and says whether there was one.
    #[inline(always)]
    pub fn step(&mut self, progress: &Progress) -> Result<bool> {
        match self.swarm.step() {
            None => return Ok(false),
            Some(Event::Message { .. }) => {}
            Some(event) => self.handle_timer(event, progress)?,
        }
        Ok(true)
    }

    fn handle_timer(&mut self, event: Event, progress: &Progress) -> Result<()> {
        let post = &mut self.swarm.post;
        match event {
            Event::Crash => {
                // In the smallest overlay, a crash waits for a join.
                if post.population.size() > self.params.clique() {
                    let victim = post.population.any(&mut post.network.rng);
                    self.swarm.crash(victim);
                    self.crashes.left -= 1;
                }
                self.schedule(event);
            }
            Event::Join => {
                self.swarm.join();
                self.joins.left -= 1;
                self.schedule(event);
            }
            Event::Sample if self.crashes.left == 0 && self.joins.left == 0 => {}
            Event::Sample | Event::ExtraSample => {
                if matches!(event, Event::Sample) {
                    post.network.set_timer(0, self.ticks_per_sample, event);
                }
                self.sample(self.seconds(self.swarm.post.network.now()), progress)?;
            }
            Event::Message { .. } => {}
        }
        Ok(())
    }

    fn seconds(&self, ticks: Tick) -> f64 {
        self.swarm.post.network.clock.ms(ticks) / 1000.0
    }

    fn sample(&mut self, seconds: f64, progress: &Progress) -> Result<()> {
        let EdgeList { nodes, edges } = self.swarm.edge_list();
        let graph = Graph::build(nodes, edges.iter().copied(), progress)?;
        let sources = sample(SOURCES, nodes, self.params.seed);
        let (curve, components) = rayon::join(
            || flood(&graph, &sources, self.ttl, &progress.part(0.0)),
            || graph.components(progress),
        );
        let RepairTally { leaves, joins, .. } = self.swarm.post.tally;
        let hits = curve?.hits;
        let histogram = graph.histogram();
        let fit = histogram.fit_below_cutoff(&self.params);
        let checkpoint = Checkpoint {
            events: leaves + joins,
            leaves,
            joins,
            nodes,
            edges: graph.edge_count(),
            fit: fit.ok().map(|fit| fit.aimed_at(self.model.target_gamma(&self.params))),
            largest_component: components?[0],
            hit_rate: hits[self.ttl as usize] / f64::from(nodes - 1),
        };
        self.series.push(TimedCheckpoint { seconds, checkpoint, histogram, hits });
        Ok(())
    }
}
