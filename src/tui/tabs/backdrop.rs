//! What stays in the background of a network's picture: its links, as far as they can be told apart.

use std::cmp::Reverse;

use ratatui::prelude::*;

use crate::base::Order;
use crate::experiment::Sketch;
use crate::tui::theme::FRAME;
use crate::tui::widgets::{Dot, Dots, distance};

/// Links that would take a larger share of all dots are a haze.
const INK: f64 = 0.15;
/// The cells that the picture needs for each labelled hub.
const CELLS_PER_HUB: usize = 90;

/// How many of the links are drawn. A peer's main link is that to its anchor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LinksShown {
    All,
    Main,
    /// The main links of the peers that stand out.
    Backbone,
}

/// How many hubs there is room to label.
pub fn most_hubs(area: Rect) -> usize {
    (area.area() as usize / CELLS_PER_HUB).clamp(4, 16)
}

/// The lowest degree of a hub. The hubs are the few best-linked peers, as many as there is room to label.
pub fn least_hub(sketch: &Sketch, mean_degree: u32, area: Rect) -> u32 {
    let mut degrees: Vec<_> = sketch.peers.iter().map(|peer| peer.degree).collect();
    degrees.order_by_key(|&degree| Reverse(degree));
    let next_best =
        degrees.get(most_hubs(area)).map_or(0, |&degree| degree + u32::from(degree < degrees[0]));
    next_best.max(degrees[0] / 3).max(mean_degree + mean_degree / 2)
}

/// Draws as many of the `links` as stay clear, and no fewer than the `fewest`. `ends` has each peer's dot.
pub fn draw(
    sketch: &Sketch,
    links: &[(u32, u32)],
    ends: &[Dot],
    stands_out: impl Fn(u32) -> bool,
    fewest: LinksShown,
    area: Rect,
) -> (Dots, LinksShown) {
    let anchor = |peer: u32| sketch.peers[peer as usize].anchor;
    let is_shown = |shown, a: u32, b: u32| {
        let is_main = anchor(a) == b || anchor(b) == a;
        match shown {
            LinksShown::All => true,
            LinksShown::Main => is_main,
            LinksShown::Backbone => is_main && stands_out(a) && stands_out(b),
        }
    };
    let segments = |shown| {
        let links = links.iter().filter(move |&&(a, b)| is_shown(shown, a, b));
        links.map(|&(a, b)| (ends[a as usize], ends[b as usize]))
    };
    let is_clear = |&shown: &LinksShown| {
        let dots: f64 = segments(shown).map(|(from, to)| f64::from(distance(from, to))).sum();
        dots <= INK * 8.0 * f64::from(area.area())
    };
    let shown = [LinksShown::All, LinksShown::Main].into_iter().find(is_clear);
    let shown = shown.unwrap_or(fewest);
    let mut dots = Dots::new(area);
    for (from, to) in segments(shown) {
        dots.line(from, to, 1, FRAME);
    }
    (dots, shown)
}
