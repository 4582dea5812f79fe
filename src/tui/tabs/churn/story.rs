//! The latest event, and what repair has cost, in words.

use ratatui::prelude::*;

use crate::base::text::{brief, plural};
use crate::experiment::churn::State;
use crate::growth::Model;
use crate::growth::churn::{ChurnEvent, Repair};
use crate::tui::theme::{BAD, FAINT, PLAIN};
use crate::tui::widgets::{Ui, take_last_rows, wrap};

/// `prices` are the messages that a leave costs under each model's repair.
pub fn draw(state: &State, prices: &[(Model, f64)], mut area: Rect, ui: &mut Ui) {
    /// From this height there is also room for the messages so far.
    const ROOMY: u16 = 8;
    let costs = state.costs;
    let width = area.width;
    let mut total = Vec::new();
    if area.height >= ROOMY && costs.messages() > 0 {
        let mut parts = vec![plural(costs.direct_messages, "direct message")];
        if costs.announces > 0 {
            parts.insert(0, plural(costs.announces, "flood"));
        }
        if costs.walk_messages > 0 {
            parts.insert(0, format!("about {}", plural(costs.walk_messages, "hop")));
        }
        total = wrap("", &format!("So far {}", parts.join(", ")), FAINT, width);
    }
    if !prices.is_empty() && state.plan.leaves > 0 {
        let each: Vec<_> = prices
            .iter()
            .map(|(model, messages)| format!("{model}\u{a0}{}", brief(*messages)))
            .collect();
        let lines = wrap("", &format!("Messages per leave: {}", each.join(", ")), FAINT, width);
        total.extend(
            lines.iter().map(|line| Line::styled(line.to_string().replace('\u{a0}', " "), FAINT)),
        );
    }
    if costs.failed > 0 {
        total.extend(wrap(
            "",
            &format!("No partner for {}", plural(costs.failed, "link")),
            BAD,
            width,
        ));
    }
    let mut foot = take_last_rows(&mut area, total.len() as u16);
    ui.lines(total, "", &mut foot);
    ui.lines(event(state, width), "; c chooses, z zooms", &mut area);
}

fn event(state: &State, width: u16) -> Vec<Line<'static>> {
    match &state.latest {
        None => {
            let invitation = "The charts show the whole run. Space takes its first event and says what happened; p plays them all.";
            wrap("", invitation, PLAIN, width)
        }
        Some(ChurnEvent::Join { joiner, peers }) => {
            let peers: Vec<_> = peers
                .iter()
                .map(|(peer, degree)| format!("#{peer} ({degree}→{})", degree + 1))
                .collect();
            wrap("", &format!("#{joiner} joined and linked to {}.", peers.join(", ")), PLAIN, width)
        }
        Some(ChurnEvent::Leave { leaver, degree, repairs }) => {
            let mends = || repairs.iter().filter_map(|repair| repair.mend);
            let taken = mends().filter(|mend| mend.handed.is_some()).count();
            let redials = state.plan.model.protocol().redials();
            let after = if state.plan.repair && redials {
                format!("{} had dialled it", plural(repairs.len() as u64, "peer"))
            } else if state.plan.repair {
                format!("{} made anew, {taken} taken over", mends().count() - taken)
            } else {
                "none replaced".into()
            };
            let mut lines = wrap(
                "",
                &format!("#{leaver} left with {}: {after}.", plural(*degree, "link")),
                PLAIN,
                width,
            );
            lines.extend(
                repairs
                    .iter()
                    .flat_map(|repair| wrap("· ", &mended(repair, redials), PLAIN, width)),
            );
            lines
        }
    }
}

fn mended(&Repair { orphan, mend }: &Repair, redials: bool) -> String {
    let Some(mend) = mend else { return format!("#{orphan} found no partner") };
    let partner = mend.partner;
    let degree = mend.degree;
    let fallback =
        if mend.asked == degree { String::new() } else { format!("; wanted {}", mend.asked) };
    match mend.handed {
        None if redials => {
            format!("#{orphan} redialled, and found #{partner} ({degree}→{})", degree + 1)
        }
        None => format!("#{orphan} linked to #{partner} ({degree}→{}{fallback})", degree + 1),
        Some(handed) => {
            format!("#{orphan} took #{handed} from #{partner} ({degree}→{}{fallback})", degree - 1)
        }
    }
}
