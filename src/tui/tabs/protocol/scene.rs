//! One moment of a join: its messages on the network, and the same in words.

use std::collections::BTreeSet;

use ratatui::prelude::*;

use crate::base::text::{count, plural};
use crate::experiment::Sketch;
use crate::growth::Model;
use crate::protocol::{Kind, Replay, Sent};
use crate::tui::theme::{BAD, CHOSEN, FAINT, FRAME, GOOD, KEY, PLAIN, ink};
use crate::tui::widgets::{Dot, Dots, wrap};

pub struct Scene<'a> {
    pub model: Model,
    pub replay: &'a Replay,
    /// In ms since the join began.
    pub time: f64,
}

impl Scene<'_> {
    fn sent(&self) -> impl DoubleEndedIterator<Item = &Sent> + Clone {
        self.replay.tape.iter().filter(|sent| sent.leaves <= self.time)
    }

    fn arrived(&self) -> impl Iterator<Item = &Sent> {
        self.sent().filter(|sent| sent.arrives <= self.time && !sent.is_lost)
    }

    fn is_over(&self) -> bool {
        self.time >= self.replay.ended
    }

    /// The peers that the request or the walk has come to.
    fn reached(&self) -> BTreeSet<u32> {
        let asking = self.arrived().filter(|sent| matches!(sent.kind, Kind::Request | Kind::Step));
        asking.filter_map(|sent| sent.to).collect()
    }

    fn responders(&self) -> BTreeSet<u32> {
        let responder =
            |sent: &Sent| if let Kind::Reply(peer) = sent.kind { Some(peer) } else { None };
        self.sent().filter_map(responder).collect()
    }

    /// The joiner's links, once it has them.
    fn links(&self) -> Vec<u32> {
        let joiner = self.replay.joiner.filter(|_| self.is_over());
        self.replay
            .overlay
            .edges()
            .filter(|edge| Some(edge.0) == joiner)
            .map(|edge| edge.1)
            .collect()
    }

    fn style(&self, kind: Kind) -> Style {
        match kind {
            Kind::Request | Kind::Step => ink(self.model),
            Kind::Reply(_) => GOOD,
            Kind::Handshake => PLAIN,
            Kind::Refusal => BAD,
        }
    }

    /// `places` are the peers' in the unit square.
    pub fn draw(&self, sketch: &Sketch, places: &[(f64, f64)], area: Rect, buffer: &mut Buffer) {
        if area.is_empty() {
            return;
        }
        let cell = |&(x, y): &(f64, f64)| Dots::cell(area, Dots::at(area, x, y));
        let cells: Vec<_> = places.iter().map(cell).collect();
        // One that gave up has no place in the network.
        let at = |peer: Option<u32>| {
            peer.or(self.replay.joiner).map_or(area.as_position(), |peer| cells[peer as usize])
        };
        let dot = |peer| -> Dot {
            (2 * i32::from(at(peer).x - area.x), 4 * i32::from(at(peer).y - area.y) + 2)
        };

        let mut dots = Dots::new(area);
        let is_roomy = area.area() as usize >= 12 * sketch.links.len();
        for &(a, b) in
            sketch.links.iter().filter(|(a, b)| ![Some(*a), Some(*b)].contains(&self.replay.joiner))
        {
            let is_main = sketch.peers[a as usize].anchor == b;
            if is_main || is_roomy {
                dots.line(dot(Some(a)), dot(Some(b)), if is_main { 2 } else { 3 }, FRAME);
            }
        }
        for sent in self.sent().filter(|sent| self.time < sent.arrives) {
            let (from, to, way) = (
                dot(sent.from),
                dot(sent.to),
                (self.time - sent.leaves) / (sent.arrives - sent.leaves),
            );
            let along = |way: f64| {
                let part = |a: i32, b: i32| a + (f64::from(b - a) * way) as i32;
                (part(from.0, to.0), part(from.1, to.1))
            };
            // Whole trails of a flood would hide the network.
            let tail = if sent.kind == Kind::Request { (way - 0.15).max(0.0) } else { 0.0 };
            dots.line(along(tail), along(way.max(0.1)), 1, self.style(sent.kind));
        }
        let hops = self.sent().rev().filter(|sent| sent.kind == Kind::Step && !self.is_over());
        hops.take(4)
            .for_each(|hop| dots.line(dot(hop.from), dot(hop.to), 1, self.style(Kind::Step)));
        let links = self.links();
        links.iter().for_each(|&peer| dots.line(dot(None), dot(Some(peer)), 1, KEY));
        dots.draw(buffer);

        let lost = self
            .sent()
            .filter(|sent| sent.is_lost && sent.arrives <= self.time)
            .filter_map(|sent| sent.to);
        let layers: [(Vec<u32>, _, _); _] = [
            ((0..cells.len() as u32).collect(), "·", PLAIN),
            (lost.collect(), "✗", BAD),
            (Vec::from_iter(self.reached()), "○", ink(self.model).bold()),
            (Vec::from_iter(self.responders()), "●", GOOD),
            (links, "◉", KEY),
        ];
        let mut put = |at: Position, sign: &str, style: Style| {
            buffer[at].reset();
            buffer.set_string(at.x, at.y, sign, style);
        };
        for (peers, sign, style) in layers {
            peers.into_iter().for_each(|peer| put(at(Some(peer)), sign, style));
        }
        let joiner = at(None);
        put(joiner, "★", KEY);
        const NAME: &str = "joiner";
        let fits_right = joiner.x + (NAME.len() as u16) < area.right();
        let x = if fits_right {
            joiner.x + 1
        } else {
            joiner.x.saturating_sub(NAME.len() as u16).max(area.x)
        };
        let place = Rect::new(x, joiner.y, NAME.len() as u16, 1);
        if !cells.iter().any(|&peer| place.contains(peer)) {
            put(place.as_position(), NAME, CHOSEN.patch(KEY));
        }
    }

    pub fn legend(&self) -> Line<'static> {
        let entries = [
            ("★", KEY, "new"),
            ("○", ink(self.model), "asked"),
            ("●", GOOD, "replied"),
            ("◉", KEY, "link"),
        ];
        let lost = self.replay.tape.iter().any(|sent| sent.is_lost).then_some(("✗", BAD, "lost"));
        let spans = |(sign, style, word)| {
            [Span::styled(sign, style), Span::styled(format!(" {word} "), FAINT)]
        };
        entries.into_iter().chain(lost).flat_map(spans).collect()
    }

    /// What has been sent so far, and what is going on.
    pub fn story(&self, width: u16) -> Vec<Line<'static>> {
        let on_links = || self.sent().filter(|sent| sent.from.is_some() && sent.to.is_some());
        let number = |test: fn(&Sent) -> bool| on_links().filter(|sent| test(sent)).count() as u64;
        let tallies = [
            ("requests", number(|sent| sent.kind == Kind::Request), self.style(Kind::Request)),
            ("replies", number(|sent| matches!(sent.kind, Kind::Reply(_))), GOOD),
            ("hops", number(|sent| sent.kind == Kind::Step), self.style(Kind::Step)),
            ("lost", number(|sent| sent.is_lost), BAD),
        ];
        let entry = |(name, number, style): (&str, u64, Style)| {
            [
                Span::styled(format!("{name} "), FAINT),
                Span::styled(format!("{}  ", count(number)), style),
            ]
        };
        let entries: Vec<_> = tallies.into_iter().filter(|tally| tally.1 > 0).map(entry).collect();
        let mut lines: Vec<Line> = entries.chunks(2).map(|pair| pair.concat().into()).collect();
        if lines.is_empty() {
            lines.push(Line::styled("no message on a link yet", FAINT));
        }
        lines.extend(wrap("", &self.doing(), PLAIN, width));
        lines
    }

    /// Whether a peer has refused the joiner since it last asked around.
    fn is_refused(&self) -> bool {
        let is_asking =
            |sent: &Sent| sent.from.is_none() && matches!(sent.kind, Kind::Request | Kind::Step);
        let mut since = self.sent().rev().take_while(|sent| !is_asking(sent));
        since.any(|sent| sent.kind == Kind::Refusal && sent.arrives <= self.time)
    }

    fn doing(&self) -> String {
        let rounds = self
            .sent()
            .filter(|sent| sent.from.is_none() && matches!(sent.kind, Kind::Request | Kind::Step))
            .count();
        let latest = self.sent().rfind(|sent| sent.from.is_none()).map(|sent| sent.kind);
        let heard = self
            .arrived()
            .filter(|sent| sent.to.is_none() && matches!(sent.kind, Kind::Reply(_)))
            .count() as u64;
        let (reached, took) =
            (plural(self.reached().len() as u64, "peer"), count(self.replay.ended.round() as u64));
        let chosen = Vec::from_iter(self.links().iter().map(|peer| format!("#{peer}"))).join(", ");
        let again = if rounds > 1 { "It did not get all its links, and asks again. " } else { "" };
        match latest {
            _ if self.is_over() && self.replay.joiner.is_none() => {
                format!("After {took} ms it gave up, and left no link behind.")
            }
            _ if self.is_over() => format!("It joined after {took} ms, with links to {chosen}."),
            _ if self.replay.is_cut && self.sent().count() == self.replay.tape.len() => {
                "Further messages are too many to show.".into()
            }
            Some(Kind::Handshake) if self.is_refused() => {
                "A chosen peer is full by now. The joiner frees its other places, rests, and asks again.".into()
            }
            Some(Kind::Handshake) => {
                "It has chosen, and asks those peers to keep a place for it.".into()
            }
            Some(Kind::Step) => {
                format!("{again}The request walks, and has been to {reached}. Each may accept it.")
            }
            _ if self.time == 0.0 => {
                "The joiner sends its request to an entry peer. p plays; Space steps.".into()
            }
            _ if self.model == Model::Ba => format!(
                "{again}The flood has reached {reached}. The joiner waits for all; it has {heard}."
            ),
            _ => format!(
                "{again}The flood has reached {reached}. The joiner takes the first offers; it has {heard}."
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::{Conditions, replay};
    use crate::theory::Params;

    #[test]
    fn a_refusal_is_told_from_when_it_arrives() {
        let conditions = Conditions { rate: Some(1000.0), ..Conditions::default() };
        let mut runs = (1..20).map(|seed| {
            let params = Params { m: 6, nodes: 40, seed, ..Params::default() };
            replay(Model::Sra, &params, &conditions, &Default::default()).unwrap()
        });
        let refusal =
            |run: &Replay| run.tape.iter().find(|sent| sent.kind == Kind::Refusal).copied();
        let run = runs.find(|run| refusal(run).is_some()).unwrap();
        let Sent { leaves, arrives, .. } = refusal(&run).unwrap();
        let told = |time| Scene { model: Model::Sra, replay: &run, time }.doing();
        assert!(told(leaves).contains("keep a place") && told(arrives).contains("is full"));
    }
}
