//! Pictures of what keeps a target out of reach.

use ratatui::prelude::*;

use super::checks;
use crate::base::text::count;
use crate::growth::Model;
use crate::theory::{Params, Room};
use crate::tui::theme::{BAD, FAINT, KEY, PLAIN, ink};
use crate::tui::widgets::{Ui, bar, wrap};

/// What is wrong with parameters that can grow, and have a γ above 0.
#[derive(Clone, Copy)]
pub enum Fault {
    /// The cutoff's share is negative.
    Overdraft,
    /// The flow into the degree of one of the mix's sizes is.
    Crowded(Room),
}

impl Fault {
    pub fn of(params: &Params) -> Option<Self> {
        let law = params.law();
        let crowded = law.least_room().filter(|_| law.share(params.m) >= 0.0);
        (!params.passes()).then_some(crowded.map_or(Self::Overdraft, Self::Crowded))
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Overdraft => "Why not: a negative share",
            Self::Crowded(_) => "Why not: too many large joiners",
        }
    }

    /// The degree whose row of the tables shows it.
    pub fn degree(self, params: &Params) -> u32 {
        match self {
            Self::Overdraft => params.m,
            Self::Crowded(room) => room.size - 1,
        }
    }

    /// Draws it at the top of `area`, and takes those rows.
    pub fn draw(self, params: &Params, area: &mut Rect, ui: &mut Ui) {
        match self {
            Self::Overdraft => overdraft(params, area, ui),
            Self::Crowded(room) => crowding(room, area, ui),
        }
    }
}

/// Two bars from a common zero: what the degrees below the cutoff need, and what that leaves.
fn overdraft(params: &Params, area: &mut Rect, ui: &mut Ui) {
    let [below, cutoff] = checks::split(params);
    let debt = -params.law().share(params.m);
    let below_name = format!("degrees {}–{}", params.k, count(params.m - 1));
    let cutoff_name = format!("degree {}", count(params.m));
    let width = below_name.chars().count() + 1;
    let values = below.chars().count().max(cutoff.len()) + 1;
    let room = usize::from(area.width).saturating_sub(width + values + 1).max(2);
    let left = ((room as f64 * debt / (1.0 + 2.0 * debt)).ceil() as usize).clamp(1, room - 1);
    let zero = Span::styled("│", FAINT);
    let right = room - left;
    let lines = vec![
        Line::from(vec![
            format!("{below_name:width$}{:left$}", "").into(),
            zero.clone(),
            Span::styled(bar(1.0, right as u16), ink(Model::Sra)),
            Span::styled(format!("{below:>values$}"), KEY),
        ]),
        Line::from(vec![
            Span::styled(format!("{cutoff_name:width$}{}", bar(1.0, left as u16)), BAD),
            zero,
            Span::styled(format!(" {cutoff} of the peers"), BAD),
        ]),
    ];
    ui.lines(lines, "", area);
}

/// Two bars: the peers that should have a size's links or more, and the joiners that bring so many.
fn crowding(room: Room, area: &mut Rect, ui: &mut Ui) {
    let [joiners, peers] = checks::crowding(room);
    let size = count(room.size);
    let wanted = format!("should have {size}+");
    let width = wanted.len() + 1;
    let whole = area.width.saturating_sub((width + joiners.len() + 2) as u16).max(2);
    let allowed = ((f64::from(whole) * room.peers / room.joiners) as u16).clamp(1, whole - 1);
    let within = Span::styled(bar(1.0, allowed), ink(Model::Sra));
    let mut lines = vec![
        Line::from(vec![
            format!("{wanted:width$}").into(),
            within.clone(),
            Span::styled(format!("│ {peers}"), KEY),
        ]),
        Line::from(vec![
            format!("{:width$}", format!("join with {size}+")).into(),
            within,
            Span::styled(format!("│{} {joiners}", bar(1.0, whole - allowed)), BAD),
        ]),
    ];
    let why = format!(
        "The extra peers would have to fall back to degree {}, but a peer never loses a link.",
        count(room.size - 1)
    );
    lines.extend(wrap("", &why, PLAIN, area.width));
    ui.lines(lines, "", area);
}
