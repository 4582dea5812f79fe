//! One moment of a join, and its messages on the network.

use std::collections::BTreeSet;

use ratatui::prelude::*;

use super::stage::{Stage, legend, put};
use crate::growth::Model;
use crate::protocol::{Kind, Replay, Sent};
use crate::tui::theme::{BAD, CHOSEN, GOOD, KEY, PLAIN, ink};
use crate::tui::widgets::{Dots, partway};

const JOINER_LABEL: &str = "joiner";

pub struct Scene<'a> {
    pub model: Model,
    pub replay: &'a Replay,
    /// In ms since the join began.
    pub time: f64,
}

impl Scene<'_> {
    pub(super) fn sent(&self) -> impl DoubleEndedIterator<Item = &Sent> + Clone {
        self.replay.tape.iter().filter(|sent| sent.leaves <= self.time)
    }

    pub(super) fn is_over(&self) -> bool {
        self.time >= self.replay.ended
    }

    /// The joiner's latest round. The messages of earlier ones may still be under way.
    pub(super) fn round(&self) -> u32 {
        self.sent().map(|sent| sent.round).max().unwrap_or(1)
    }

    /// What has arrived of the latest round.
    pub(super) fn arrived(&self) -> impl Iterator<Item = &Sent> {
        let round = self.round();
        self.sent()
            .filter(move |sent| sent.round == round && sent.arrives <= self.time && !sent.is_lost)
    }

    /// The peers but the joiner that have joined by now.
    pub(super) fn present(&self) -> BTreeSet<u32> {
        let peers = (0..).zip(&self.replay.joined).filter(|&(_, &joined)| joined <= self.time);
        peers.map(|(peer, _)| peer).filter(|&peer| Some(peer) != self.replay.joiner).collect()
    }

    /// The peers that the latest request or walk has come to.
    pub(super) fn reached(&self) -> BTreeSet<u32> {
        let asking = self.arrived().filter(|sent| matches!(sent.kind, Kind::Request | Kind::Step));
        asking.filter_map(|sent| sent.to).collect()
    }

    fn responders(&self) -> BTreeSet<u32> {
        let responder =
            |sent: &Sent| if let Kind::Reply(peer) = sent.kind { Some(peer) } else { None };
        self.sent().filter_map(responder).collect()
    }

    /// The joiner's links, once it has them.
    pub(super) fn links(&self) -> Vec<u32> {
        if !self.is_over() {
            return Vec::new();
        }
        let edges = self.replay.overlay.edges();
        edges.filter(|&(from, _)| Some(from) == self.replay.joiner).map(|(_, to)| to).collect()
    }

    pub(super) fn style(&self, kind: Kind) -> Style {
        match kind {
            Kind::Request | Kind::Step => ink(self.model),
            Kind::Reply(_) => GOOD,
            Kind::Handshake => PLAIN,
            Kind::Refusal => BAD,
        }
    }

    pub fn draw(&self, stage: &Stage, buffer: &mut Buffer) {
        let Stage { area, ref cells, .. } = *stage;
        // One that gave up has no place in the network.
        let at = |peer: Option<u32>| {
            peer.or(self.replay.joiner).map_or(area.as_position(), |peer| cells[peer as usize])
        };
        let dot = |peer| Dots::middle(area, at(peer));

        let present = self.present();
        let mut dots = stage.links(|peer| present.contains(&peer));
        for sent in self.sent().filter(|sent| self.time < sent.arrives) {
            let from = dot(sent.from);
            let to = dot(sent.to);
            let way = (self.time - sent.leaves) / (sent.arrives - sent.leaves);
            // Whole trails of a flood would hide the network.
            let tail = if sent.kind == Kind::Request { (way - 0.15).max(0.0) } else { 0.0 };
            dots.line(
                partway(from, to, tail),
                partway(from, to, way.max(0.1)),
                1,
                self.style(sent.kind),
            );
        }
        if !self.is_over() {
            for hop in self.sent().rev().filter(|sent| sent.kind == Kind::Step).take(4) {
                dots.line(dot(hop.from), dot(hop.to), 1, self.style(Kind::Step));
            }
        }
        let links = self.links();
        for &peer in &links {
            dots.line(dot(None), dot(Some(peer)), 1, KEY);
        }
        dots.draw(buffer);

        let lost = self
            .sent()
            .filter(|sent| sent.is_lost && sent.arrives <= self.time)
            .filter_map(|sent| sent.to);
        let layers: [(Vec<u32>, _, _); _] = [
            (Vec::from_iter(present), "•", PLAIN),
            (lost.collect(), "✗", BAD),
            (Vec::from_iter(self.reached()), "○", ink(self.model).bold()),
            (Vec::from_iter(self.responders()), "●", GOOD),
            (links, "◉", KEY),
        ];
        for (peers, sign, style) in layers {
            for peer in peers {
                put(at(Some(peer)), sign, style, buffer);
            }
        }
        stage.label_hubs(buffer);
        let joiner = at(None);
        put(joiner, "★", KEY, buffer);
        let fits_right = joiner.x + (JOINER_LABEL.len() as u16) < area.right();
        let x = if fits_right {
            joiner.x + 1
        } else {
            joiner.x.saturating_sub(JOINER_LABEL.len() as u16).max(area.x)
        };
        let place = Rect::new(x, joiner.y, JOINER_LABEL.len() as u16, 1);
        if !cells.iter().any(|&peer| place.contains(peer)) {
            put(place.as_position(), JOINER_LABEL, CHOSEN.patch(KEY), buffer);
        }
    }

    pub fn legend(&self) -> Line<'static> {
        let mut entries = vec![
            ("★", KEY, JOINER_LABEL),
            ("○", ink(self.model), "asked"),
            ("●", GOOD, "replied"),
            ("◉", KEY, "link"),
        ];
        if self.replay.tape.iter().any(|sent| sent.is_lost) {
            entries.push(("✗", BAD, "lost"));
        }
        legend(&entries)
    }
}
