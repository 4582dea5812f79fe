//! Where the peers of a sketch stand: links pull, peers push each other away, and the motion cools
//! until it stops. A join only warms it a little, so the picture stays recognisable.

use std::f32::consts::TAU;
use std::time::Duration;

use crate::experiment::Sketch;

/// The heat after a jump and after a single join, and the heat at which motion stops.
const HOT: f32 = 1.0;
const WARM: f32 = 0.08;
const COLD: f32 = 0.01;
const COOLING: f32 = 0.965;

/// Steps of the simulation in a second, and the most in one frame.
const RATE: f64 = 90.0;
const MOST_STEPS: u32 = 4;

/// The length of a short link is the unit of distance. These are relative to it.
const REPULSION: f32 = 0.14;
const GRAVITY: f32 = 0.22;
const FRICTION: f32 = 0.55;

/// A larger network is laid out by the links to its anchors, and the others only tug. With equal
/// pulls, a scale-free network curls into a ball in which no hub shows.
const SMALL: f32 = 14.0;
/// Joiners start in directions this far apart, so that no two coincide.
const GOLDEN_ANGLE: f32 = 2.399_963;

#[derive(Default)]
pub struct Forces {
    /// The links that the layout is for.
    links: Vec<(u32, u32)>,
    springs: Vec<Spring>,
    /// The coordinates are kept apart, so that the loop over all pairs vectorises.
    xs: Vec<f32>,
    ys: Vec<f32>,
    velocities: Vec<Velocity>,
    heat: f32,
}

#[derive(Clone, Copy, Default)]
struct Velocity {
    x: f32,
    y: f32,
}

struct Spring {
    ends: [usize; 2],
    /// How far each end gives way.
    yields: [f32; 2],
    /// The length that it likes. A hub's links are longer, so that its neighbours have room.
    length: f32,
}

impl Forces {
    /// Takes the network as it is now. Peers that were there keep their places.
    pub fn follow(&mut self, sketch: &Sketch) {
        if self.links == sketch.links {
            return;
        }
        let known = self.xs.len();
        let peers = sketch.peers.len();
        let is_same_run = self.links.iter().zip(&sketch.links).all(|(old, new)| old == new);
        let kept = if is_same_run { known.min(peers) } else { 0 };
        let warmed = if kept > 0 { WARM * known.abs_diff(peers) as f32 } else { HOT };
        self.heat = self.heat.max(warmed).min(HOT);
        self.xs.truncate(kept);
        self.ys.truncate(kept);
        self.velocities = vec![Velocity::default(); peers];
        for (index, peer) in sketch.peers.iter().enumerate().skip(kept) {
            let anchor = peer.anchor as usize;
            let (x, y) =
                if anchor < index { (self.xs[anchor], self.ys[anchor]) } else { (0.0, 0.0) };
            // A joiner starts beside its anchor, leaning outwards.
            let (sine, cosine) = libm::sincosf(index as f32 * GOLDEN_ANGLE);
            let lean = 0.6 / libm::hypotf(x, y).max(1.0);
            self.xs.push(x + lean * x + 0.8 * cosine);
            self.ys.push(y + lean * y + 0.8 * sine);
        }

        let others_each = (sketch.links.len() as f32 / peers as f32 - 1.0).max(1.0);
        let tug = (SMALL / peers as f32).powi(2).clamp(0.01, 1.0) / others_each;
        let spring = |&(a, b): &(u32, u32)| {
            let [near, far] = [a, b].map(|end| sketch.peers[end as usize]);
            let strength = if near.anchor == b || far.anchor == a { 0.7 } else { 0.7 * tug };
            let share = far.degree as f32 / (near.degree + far.degree) as f32;
            Spring {
                ends: [a as usize, b as usize],
                yields: [strength * share, strength * (1.0 - share)],
                length: 0.6 + 0.25 * (near.degree.max(far.degree) as f32).sqrt(),
            }
        };
        self.springs = sketch.links.iter().map(spring).collect();
        self.links.clone_from(&sketch.links);
    }

    pub fn is_moving(&self) -> bool {
        self.heat > COLD
    }

    pub fn advance(&mut self, elapsed: Duration) {
        for _ in 0..((elapsed.as_secs_f64() * RATE).round() as u32).clamp(1, MOST_STEPS) {
            if self.is_moving() {
                self.step();
            }
        }
    }

    fn step(&mut self) {
        let Self { xs, ys, velocities, heat, .. } = self;
        for (index, velocity) in velocities.iter_mut().enumerate() {
            let x = xs[index];
            let y = ys[index];
            let (push_x, push_y) = repulsion(x, y, xs, ys);
            velocity.x += *heat * (REPULSION * push_x - GRAVITY * x);
            velocity.y += *heat * (REPULSION * push_y - GRAVITY * y);
        }
        for &Spring { ends: [a, b], yields, length } in &self.springs {
            let dx = xs[b] + velocities[b].x - xs[a] - velocities[a].x;
            let dy = ys[b] + velocities[b].y - ys[a] - velocities[a].y;
            let stretch = *heat * (1.0 - length / (dx * dx + dy * dy).sqrt().max(0.05));
            for (end, pull) in [(a, stretch * yields[0]), (b, -stretch * yields[1])] {
                velocities[end].x += pull * dx;
                velocities[end].y += pull * dy;
            }
        }
        for ((x, y), velocity) in xs.iter_mut().zip(ys).zip(velocities) {
            velocity.x *= FRICTION;
            velocity.y *= FRICTION;
            *x += velocity.x;
            *y += velocity.y;
        }
        *heat *= COOLING;
    }

    /// Each peer's place, stretched to fill the unit square.
    pub fn places(&self) -> Vec<(f64, f64)> {
        let stretched = |values: &[f32]| -> Vec<f64> {
            let low = values.iter().copied().fold(f32::MAX, f32::min);
            let span = (values.iter().copied().fold(f32::MIN, f32::max) - low).max(1e-3);
            values.iter().map(|value| f64::from((value - low) / span)).collect()
        };
        stretched(&self.xs).into_iter().zip(stretched(&self.ys)).collect()
    }
}

/// The sum of the pushes on a point, each as strong as 1 / distance.
fn repulsion(x: f32, y: f32, xs: &[f32], ys: &[f32]) -> (f32, f32) {
    const LANES: usize = 8;
    let mut across = [0.0; LANES];
    let mut down = [0.0; LANES];
    let mut add = |lane: usize, other_x: f32, other_y: f32| {
        let dx = x - other_x;
        let dy = y - other_y;
        let weight = 1.0 / (dx * dx + dy * dy + 0.02);
        across[lane] += dx * weight;
        down[lane] += dy * weight;
    };
    let (xs, x_rest) = xs.as_chunks::<LANES>();
    let (ys, y_rest) = ys.as_chunks::<LANES>();
    for (xs, ys) in xs.iter().zip(ys) {
        for lane in 0..LANES {
            add(lane, xs[lane], ys[lane]);
        }
    }
    for (&x, &y) in x_rest.iter().zip(y_rest) {
        add(0, x, y);
    }
    (across.iter().sum(), down.iter().sum())
}

/// The places of a neighbourhood: the joiner in the middle, its choices on a ring around it, and
/// their neighbours fanned out behind each.
pub fn fanned(sketch: &Sketch) -> Vec<(f64, f64)> {
    let hanging_from = |anchor: u32| {
        (1..sketch.peers.len()).filter(move |&peer| sketch.peers[peer].anchor == anchor)
    };
    let at = |radius: f32, turn: f32| {
        let (sine, cosine) = libm::sincosf(TAU * turn);
        (f64::from(0.5 - radius * cosine), f64::from(0.5 - radius * sine))
    };
    let mut places = vec![(0.5, 0.5); sketch.peers.len()];
    let sector = 1.0 / hanging_from(0).count().max(1) as f32;
    for (index, choice) in hanging_from(0).enumerate() {
        let middle = index as f32 * sector;
        let leaves = hanging_from(choice as u32).count();
        places[choice] = at(0.24, middle);
        let fan = (0.85 * sector).min(0.07 * leaves as f32);
        for (leaf, peer) in hanging_from(choice as u32).enumerate() {
            places[peer] = at(0.5, middle + fan * ((leaf as f32 + 0.5) / leaves as f32 - 0.5));
        }
    }
    places
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::growth::Model;
    use crate::theory::Params;

    fn settled(forces: &mut Forces, k: u32, nodes: u32) -> Vec<(f64, f64)> {
        let overlay =
            Model::Sra.overlay(&Params { k, m: 25 * k, nodes, ..Params::default() }).unwrap();
        forces.follow(&Sketch::whole(&overlay.schedule, &overlay.targets));
        for _ in 0..100 {
            forces.advance(Duration::from_millis(33));
        }
        assert!(!forces.is_moving());
        forces.places()
    }

    #[test]
    fn a_join_hardly_moves_the_others() {
        let mut forces = Forces::default();
        let mut before = settled(&mut forces, 2, 200);
        for nodes in 201..210 {
            let after = settled(&mut forces, 2, nodes);
            let moved: f64 = before
                .iter()
                .zip(&after)
                .map(|((x, y), (new_x, new_y))| (x - new_x).hypot(y - new_y))
                .sum();
            assert!(moved / 200.0 < 0.03, "{moved} at {nodes}");
            before = after;
        }
    }

    #[test]
    fn sparse_and_dense_networks_settle_spread_out() {
        for (k, nodes) in [(1, 3), (1, 400), (2, 5), (8, 400), (40, 100)] {
            let places = settled(&mut Forces::default(), k, nodes);
            let cells = places.iter().map(|(x, y)| ((x * 80.0) as u32, (y * 40.0) as u32));
            let distinct = cells.collect::<std::collections::BTreeSet<_>>().len();
            assert!(distinct as u32 * 10 >= nodes * 8, "{distinct} of {nodes} at k = {k}");
        }
    }
}
