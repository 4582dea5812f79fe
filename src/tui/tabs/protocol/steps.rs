//! How a join and a repair go by messages, step by step.

use ratatui::prelude::*;

use crate::growth::{Model, Protocol};
use crate::tui::theme::FAINT;
use crate::tui::widgets::wrap;

const FLOOD: &str = "The joiner sends a request, which floods the overlay.";
const LINK: &str = "The chosen peers each reserve a link. If one is full, the joiner starts again.";

pub fn of_join(model: Model) -> [&'static str; 4] {
    match model.protocol() {
        Protocol::DrawnDegrees => [
            "The joiner draws a degree for each of its k links.",
            "Its request floods the overlay, and the peers with those degrees reply.",
            "It takes the first reply for each degree, which tends to come from nearby.",
            LINK,
        ],
        Protocol::ListedDegrees(_) => [
            FLOOD,
            "Each peer counts the requests to know which degrees are next on the list, and replies if it has one of them.",
            "The joiner takes the first reply for each degree.",
            LINK,
        ],
        Protocol::AllDegrees => [
            FLOOD,
            "Every peer replies with its degree.",
            "After a time-out the joiner draws k peers, with chances in proportion to their degrees.",
            LINK,
        ],
        Protocol::FirstAnswers => [
            FLOOD,
            "Each peer waits before it replies. The more links it has, the shorter it waits.",
            "The joiner takes the first k replies.",
            LINK,
        ],
        Protocol::AttemptWalk => [
            "The joiner's request walks from peer to peer at random.",
            "Each peer accepts it with a small chance, in proportion to its degree.",
            "The walk goes on until k peers have accepted.",
            LINK,
        ],
        Protocol::WeightedWalk => [
            "The joiner's request walks from peer to peer at random.",
            "Every few hops a peer may accept it. The chance for each degree is chosen to lead to the target.",
            "The walk goes on until k peers have accepted.",
            LINK,
        ],
        Protocol::PeerSampling => [
            "The joiner asks an outside service for addresses.",
            "The service names random peers below the cutoff. Its messages are not counted.",
            "The joiner takes k of them, whatever their degrees.",
            LINK,
        ],
    }
}

pub fn of_repair(model: Model) -> [&'static str; 4] {
    let search = if model.protocol() == Protocol::PeerSampling {
        "Each asks an outside service for a random peer."
    } else {
        "Each sends a request on a random walk, until a peer accepts it."
    };
    [
        "After a delay, the neighbours notice that the peer has crashed.",
        "Only those that made the link themselves replace it. This is called a redial.",
        search,
        "They link to the peers that they found.",
    ]
}

pub fn numbered(steps: &[&str], width: u16) -> Vec<Line<'static>> {
    let lines = |(number, step): (u32, &&str)| wrap(&format!("{number}. "), step, FAINT, width);
    (1..).zip(steps).flat_map(lines).collect()
}
