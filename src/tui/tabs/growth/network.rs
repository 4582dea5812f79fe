//! Draws a sketch: its links as dots, its hubs large, and the latest join or a query in the model's
//! colour.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use ratatui::prelude::*;

use super::hubs::HubPicture;
use super::query::QueryState;
use crate::base::{Order, text::plural};
use crate::experiment::stepping::{Frame, sketch::DrawnPeer, sketch::Sketch};
use crate::tui::tabs::backdrop::{self, LinksShown};
use crate::tui::theme::{CHOSEN, FAINT, FRAME, KEY, PLAIN, ink};
use crate::tui::widgets::{Dot, Dots, partway, shorten, take_last_rows};

/// More than the latest few trails of a query would hide the network.
const TRAILS: usize = 40;
/// The least room for a network and its legend.
const SMALLEST: Size = Size::new(20, 4);
/// The legend always has so many rows, so that the picture does not jump when an entry comes or goes.
const LEGEND_ROWS: u16 = 2;
/// A network of fewer peers has a margin around it, and every peer stands out.
const FEW_PEERS: usize = 20;
/// With so many cells for each peer, all are drawn with at least one link.
const CELLS_PER_PEER: u32 = 6;
/// The cells that the picture needs for each peer to have a label.
const CELLS_PER_LABEL: u32 = 50;
/// The cells that it needs for each labelled choice of the joiner.
const CELLS_PER_CHOICE: u32 = 120;

pub struct NetworkPicture<'a> {
    pub frame: &'a Frame,
    pub sketch: &'a Sketch,
    /// Each peer's place in the unit square.
    pub places: Vec<(f64, f64)>,
    pub query: Option<QueryState<'a>>,
}

/// What a peer is in the picture, from the least to the most important.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Hidden,
    Ordinary,
    Hub,
    Chosen,
    Joiner,
}

impl NetworkPicture<'_> {
    /// Draws the network with its legend below it. Says what was left out.
    pub fn draw(&self, mut area: Rect, buffer: &mut Buffer) -> &'static str {
        if area.width < SMALLEST.width || area.height < SMALLEST.height {
            return "";
        }
        let least_hub = self.least_hub(area);
        let mut roles = self.roles(least_hub);
        let foot = take_last_rows(&mut area, LEGEND_ROWS);

        let margin = if self.sketch.peers.len() < FEW_PEERS {
            Margin::new(area.width / 8, area.height / 10)
        } else {
            Margin::new(1, 0)
        };
        let field = area.inner(margin);
        // Links start and end in the middle of their peers' cells.
        let locate = |places: &[(f64, f64)]| -> (Vec<Position>, Vec<Dot>) {
            let cell = |&(x, y): &(f64, f64)| Dots::cell(field, Dots::at(field, x, y));
            places.iter().map(cell).map(|at| (at, Dots::middle(area, at))).unzip()
        };
        let (mut cells, mut ends) = locate(&self.places);
        let stands_out = |peer: u32| self.sketch.peers[peer as usize].degree >= least_hub;
        let has_room = self.sketch.peers.len() as u32 * CELLS_PER_PEER <= area.area();
        let fewest = if has_room { LinksShown::Main } else { LinksShown::Backbone };
        let (mut dots, shown) =
            backdrop::draw(self.sketch, &self.sketch.links, &ends, stands_out, fewest, area);
        let is_crowded = shown == LinksShown::Backbone;
        // A query needs every peer in its place.
        let is_of_hubs = is_crowded && self.sketch.is_whole && self.query.is_none();
        if is_of_hubs {
            let picture = self.hub_picture(&mut roles, least_hub, field);
            let mut places = self.places.clone();
            picture.move_peers(&mut places);
            (cells, ends) = locate(&places);
            dots = picture.draw(&ends, area);
        }
        self.highlights(&ends, &roles, &mut dots);
        dots.draw(buffer);
        self.peers(&cells, &roles, is_crowded, area, buffer);
        Text::from(self.legend(&roles, is_crowded, foot.width)).render(foot, buffer);
        match shown {
            _ if !self.sketch.is_whole => "around the joiner",
            _ if is_of_hubs => "top hubs",
            LinksShown::Backbone => "most links hidden",
            LinksShown::Main => "one link of each peer",
            LinksShown::All => "",
        }
    }

    /// The largest hubs and the latest join. All other peers are hidden.
    fn hub_picture(&self, roles: &mut [Role], least_hub: u32, field: Rect) -> HubPicture<'_> {
        let degree = |peer: usize| self.sketch.peers[peer].degree;
        let mut hubs: Vec<_> = (0..roles.len()).filter(|&peer| degree(peer) >= least_hub).collect();
        hubs.order_by_key(|&peer| Reverse(degree(peer)));
        hubs.truncate(backdrop::most_hubs(field) + 2);
        let mut others = Vec::new();
        for (peer, role) in roles.iter_mut().enumerate().filter(|(peer, _)| !hubs.contains(peer)) {
            if *role >= Role::Chosen {
                others.push(peer);
            } else {
                *role = Role::Hidden;
            }
        }
        HubPicture::new(self.sketch, &self.places, &hubs, &others, field)
    }

    fn first_choice(&self) -> Option<u32> {
        Some(self.frame.join.as_ref()?.links.first()?.peer)
    }

    /// How many peers the joiner chose.
    fn choices(&self) -> u32 {
        self.frame.join.as_ref().map_or(0, |join| join.links.len() as u32)
    }

    fn least_hub(&self, area: Rect) -> u32 {
        backdrop::least_hub(self.sketch, self.frame.params.joiners().mean_degree() as u32, area)
    }

    fn roles(&self, least_hub: u32) -> Vec<Role> {
        let peers = &self.sketch.peers;
        let join = if self.query.is_none() { self.frame.join.as_ref() } else { None };
        let source = self.query.as_ref().map(|query| query.source);
        let role = |id: u32, degree: u32| {
            if join.map(|join| join.joiner).or(source) == Some(id) {
                Role::Joiner
            } else if join.is_some_and(|join| join.links.iter().any(|link| link.peer == id)) {
                Role::Chosen
            } else if degree >= least_hub {
                Role::Hub
            } else {
                Role::Ordinary
            }
        };
        peers.iter().map(|peer| role(peer.id, peer.degree)).collect()
    }

    /// The joiner's links, or the messages of the query.
    fn highlights(&self, ends: &[Dot], roles: &[Role], dots: &mut Dots) {
        let colour = ink(self.frame.model);
        let Some(QueryState { flying, way, arrived, .. }) = &self.query else {
            let with = |role| {
                ends.iter().zip(roles).filter(move |&(_, &own)| own == role).map(|(&end, _)| end)
            };
            for joiner in with(Role::Joiner) {
                for chosen in with(Role::Chosen) {
                    dots.line(joiner, chosen, 1, colour.bold());
                }
            }
            return;
        };
        for message in arrived.iter().rev().take(TRAILS) {
            dots.line(ends[message.from as usize], ends[message.to as usize], 2, colour);
        }
        let tail = if flying.len() <= TRAILS { 0.0 } else { (way - 0.1).max(0.0) };
        for message in flying.iter().step_by(flying.len().div_ceil(50 * TRAILS).max(1)) {
            let from = ends[message.from as usize];
            let to = ends[message.to as usize];
            dots.line(partway(from, to, tail), partway(from, to, *way), 1, colour);
        }
    }

    fn peers(
        &self,
        cells: &[Position],
        roles: &[Role],
        is_crowded: bool,
        area: Rect,
        buffer: &mut Buffer,
    ) {
        let peers = &self.sketch.peers;
        let params = self.frame.params;
        let colour = ink(self.frame.model);
        let mut order: Vec<usize> = (0..peers.len()).collect();
        order.order_by_key(|&index| (roles[index], peers[index].degree));
        for &index in &order {
            let peer = peers[index];
            let at = cells[index];
            let is_reached =
                self.query.as_ref().is_some_and(|query| query.reached.contains(&peer.id));
            let (sign, style) = match roles[index] {
                Role::Hidden => continue,
                Role::Joiner => ("★", colour.bold()),
                role if peer.degree == params.m => {
                    ("◉", if role == Role::Chosen { colour } else { KEY })
                }
                Role::Chosen => ("●", colour.bold()),
                Role::Hub => ("●", KEY),
                Role::Ordinary if (is_crowded || self.query.is_some()) && !is_reached => {
                    ("·", FAINT)
                }
                Role::Ordinary if peer.degree > 2 * params.k || peers.len() < FEW_PEERS => {
                    ("•", PLAIN)
                }
                Role::Ordinary => ("•", FAINT),
            };
            buffer[at].reset();
            buffer.set_string(at.x, at.y, sign, if is_reached { colour.bold() } else { style });
        }

        // Labels go to the most important first, and cover no peer that has one.
        let names_all = peers.len() as u32 * CELLS_PER_LABEL <= area.area();
        order.retain(|&index| roles[index] >= if names_all { Role::Ordinary } else { Role::Hub });
        let mut taken: BTreeSet<_> = order.iter().map(|&index| cells[index]).collect();
        for &index in order.iter().rev() {
            let peer = peers[index];
            let label = match roles[index] {
                Role::Joiner if self.query.is_some() => Span::styled("source", colour.bold()),
                Role::Joiner => Span::styled(format!("new #{}", peer.id), colour.bold()),
                // So many labels would hide the network.
                Role::Chosen
                    if self.choices() * CELLS_PER_CHOICE > area.area()
                        && Some(peer.id) != self.first_choice() =>
                {
                    continue;
                }
                Role::Chosen => Span::styled(format!("#{}", peer.id), colour.patch(CHOSEN).bold()),
                Role::Hub => Span::styled(plural(peer.degree, "link"), KEY),
                Role::Ordinary | Role::Hidden => Span::styled(format!("#{}", peer.id), FAINT),
            };
            let is_clear = |at: Position| buffer[at].fg != colour.fg.unwrap_or_default();
            if let Some(place) =
                place_for(label.width() as u16, cells[index], area, &taken, is_clear)
            {
                taken.extend(place.positions());
                for at in place.positions() {
                    buffer[at].reset();
                }
                label.render(place, buffer);
            }
        }
    }

    /// What the signs mean, or how far the query has come.
    fn legend(&self, roles: &[Role], is_crowded: bool, width: u16) -> Vec<Line<'static>> {
        let colour = ink(self.frame.model);
        let peers = &self.sketch.peers;
        if let Some(QueryState { words: [full, brief], .. }) = &self.query {
            let status = Line::styled(
                if full.len() <= width.into() { full } else { brief }.clone(),
                colour.bold(),
            );
            let key = vec![
                Span::styled("•", colour.bold()),
                Span::styled(" reached  · not reached  Esc clears", FAINT),
            ];
            return vec![shorten(status, width), shorten(key.into(), width)];
        }
        let mut entries = Vec::new();
        if let Some(first) = self.first_choice() {
            entries.push((Span::styled("★", colour.bold()), "joiner".to_owned()));
            entries.push((
                Span::styled(format!("#{first}"), colour.patch(CHOSEN).bold()),
                "a peer it chose".into(),
            ));
        }
        let is_of_hubs = roles.contains(&Role::Hidden);
        let is_full = |peer: &DrawnPeer| peer.degree == self.frame.params.m;
        if peers.iter().zip(roles).any(|(peer, &role)| role == Role::Hub && !is_full(peer)) {
            entries.push((Span::styled("●", KEY), "hub".into()));
        }
        if peers.iter().any(is_full) {
            entries.push((Span::styled("◉", KEY), "at the cutoff".into()));
        }
        let plain_peer = if entries.is_empty() { "peer" } else { "other peer" };
        entries.push(if is_of_hubs {
            (Span::styled("⠒", FRAME), "a hub's link".into())
        } else if is_crowded {
            (Span::styled("·", FAINT), plain_peer.into())
        } else {
            (Span::styled("•", PLAIN), plain_peer.into())
        });
        let mut lines = Vec::new();
        let mut line = Line::default();
        for (sign, meaning) in entries {
            let meaning = Span::styled(format!(" {meaning}  "), FAINT);
            // The two spaces after the last entry may hang over.
            if line.width() + sign.width() + meaning.width() > usize::from(width) + 2 {
                lines.push(std::mem::take(&mut line));
            }
            line.extend([sign, meaning]);
        }
        lines.push(line);
        lines
    }
}

/// A free place for a label of `length` cells next to a peer: to its right, left, below or above.
/// One whose cells are all clear comes first.
fn place_for(
    length: u16,
    peer: Position,
    area: Rect,
    taken: &BTreeSet<Position>,
    is_clear: impl Fn(Position) -> bool,
) -> Option<Rect> {
    let centred = peer
        .x
        .saturating_sub(length / 2)
        .clamp(area.x, area.right().saturating_sub(length).max(area.x));
    let starts = [
        (peer.x + 1, peer.y),
        (peer.x.saturating_sub(length), peer.y),
        (centred, peer.y + 1),
        (centred, peer.y.saturating_sub(1)),
    ];
    let places = starts.into_iter().map(|(x, y)| Rect::new(x, y, length, 1));
    // With another peer right beside it, it could be read as that one's.
    let is_free = |place: &Rect| {
        let mut with_gaps = place.outer(Margin::new(1, 0)).positions();
        place.positions().all(|at| area.contains(at))
            && with_gaps.all(|at| at == peer || !taken.contains(&at))
    };
    let free = places.filter(is_free);
    free.min_by_key(|place| !place.positions().all(&is_clear))
}
