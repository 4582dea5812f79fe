//! The picture of a network that is too crowded to draw whole: only its hubs, each with a ray for
//! every link, and the latest join.

use std::f64::consts::{PI, TAU};

use ratatui::prelude::*;

use crate::experiment::Sketch;
use crate::tui::theme::FRAME;
use crate::tui::widgets::{Dot, Dots, partway};

/// The dots from one ray's tip to the next, on the largest hub.
const RAY_SPACING: f64 = 2.4;
/// A ray starts this far along, as nearer the middle it would merge with the next.
const HOLLOW: f64 = 0.7;
/// The share of the picture that the hubs' discs may cover.
const COVER: f64 = 0.4;

/// A peer in the picture. All lengths are in dots.
struct Disc {
    peer: usize,
    x: f64,
    y: f64,
    /// The length of its rays. It is zero unless the peer is a hub.
    radius: f64,
}

pub struct HubPicture<'a> {
    sketch: &'a Sketch,
    discs: Vec<Disc>,
    width: f64,
    height: f64,
}

impl<'a> HubPicture<'a> {
    /// Starts from the peers' `places` in the unit square. The hubs move apart until their rays do not
    /// cross, and then the `others` move out of their way.
    pub fn new(
        sketch: &'a Sketch,
        places: &[(f64, f64)],
        hubs: &[usize],
        others: &[usize],
        field: Rect,
    ) -> Self {
        let width = 2.0 * f64::from(field.width);
        let height = 4.0 * f64::from(field.height);
        let degree = |peer: usize| f64::from(sketch.peers[peer].degree);
        let highest = hubs.iter().map(|&hub| degree(hub)).fold(1.0, f64::max);
        let links: f64 = hubs.iter().map(|&hub| degree(hub)).sum();
        // A hub's disc has an area in proportion to its degree.
        let wanted = RAY_SPACING * highest.sqrt() / TAU;
        let scale = wanted.min((COVER * width * height / (PI * links)).sqrt());
        let disc = |peer: usize, radius: f64| {
            let (across, down) = places[peer];
            Disc { peer, x: across * width, y: down * height, radius }
        };
        let discs = hubs.iter().map(|&hub| disc(hub, scale * degree(hub).sqrt())).collect();
        let mut picture = Self { sketch, discs, width, height };
        picture.spread(0);
        picture.discs.extend(others.iter().map(|&peer| disc(peer, 0.0)));
        picture.spread(hubs.len());
        picture
    }

    /// Pushes the discs from `first` on away from all that they overlap.
    fn spread(&mut self, first: usize) {
        const ROUNDS: u32 = 30;
        const GAP: f64 = 6.0;
        for _ in 0..ROUNDS {
            for index in first..self.discs.len() {
                let Disc { peer, mut x, mut y, radius } = self.discs[index];
                for other in self.discs.iter().filter(|other| other.peer != peer) {
                    let dx = x - other.x;
                    let dy = y - other.y;
                    let distance = (dx * dx + dy * dy).sqrt().max(0.01);
                    let push = 0.5 * (radius + other.radius + GAP - distance).max(0.0) / distance;
                    x += push * dx;
                    y += push * dy;
                }
                self.discs[index].x = x.max(radius).min(self.width - radius);
                self.discs[index].y = y.max(radius).min(self.height - radius);
            }
        }
    }

    /// Puts the new places of its peers into the unit square.
    pub fn move_peers(&self, places: &mut [(f64, f64)]) {
        for disc in &self.discs {
            places[disc.peer] = (disc.x / self.width, disc.y / self.height);
        }
    }

    /// Draws each hub's rays, and the link to its anchor if that is a hub too. `ends` has each peer's dot.
    pub fn draw(&self, ends: &[Dot], area: Rect) -> Dots {
        let mut dots = Dots::new(area);
        let hubs = || self.discs.iter().filter(|disc| disc.radius > 0.0);
        for hub in hubs() {
            let peer = self.sketch.peers[hub.peer];
            let middle @ (x, y) = ends[hub.peer];
            if hubs().any(|other| other.peer == peer.anchor as usize) {
                dots.line(middle, ends[peer.anchor as usize], 1, FRAME);
            }
            for ray in 0..peer.degree {
                let (sine, cosine) = libm::sincos(TAU * f64::from(ray) / f64::from(peer.degree));
                let tip = (
                    x + (hub.radius * cosine).round() as i32,
                    y + (hub.radius * sine).round() as i32,
                );
                dots.line(partway(middle, tip, HOLLOW), tip, 1, FRAME);
            }
        }
        dots
    }
}
