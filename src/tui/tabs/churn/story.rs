//! The latest event, and what repair has cost, in words.

use ratatui::prelude::*;

use crate::base::text::{count, plural};
use crate::experiment::churn::State;
use crate::growth::churn::{ChurnEvent, Repair};
use crate::growth::{Model, Protocol};
use crate::tui::theme::{BAD, FAINT, PLAIN, ink};
use crate::tui::widgets::{Ui, bar, take_last_rows, wrap};

/// `prices` are the messages that a leave costs under each model's repair.
pub fn draw(state: &State, prices: &[(Model, f64)], mut area: Rect, ui: &mut Ui) {
    /// From this height there is also room for the messages so far.
    const ROOMY: u16 = 8;
    /// From this height each model's price has a line and a bar.
    const WITH_BARS: u16 = 12;
    let costs = state.costs;
    let width = area.width;
    let mut paragraphs = event(state, width);
    let lines: usize = paragraphs.iter().map(Vec::len).sum();
    let mut total = Vec::new();
    if area.height >= ROOMY && costs.messages() > 0 {
        let mut parts = vec![plural(costs.direct_messages, "direct message")];
        if costs.announces > 0 {
            parts.insert(0, plural(costs.announces, "flood"));
        }
        if costs.walk_messages > 0 {
            parts.insert(0, format!("about {}", plural(costs.walk_messages, "hop")));
        }
        total =
            wrap("", &format!("The repairs so far took {}.", parts.join(" and ")), FAINT, width);
    }
    if !prices.is_empty() && state.plan.leaves > 0 {
        let show = if area.height >= WITH_BARS { price_bars } else { price_list };
        total.extend(show(prices, width));
    }
    // In a small panel the costs give way to the event.
    if area.height < WITH_BARS && lines + total.len() > area.height.into() {
        total.clear();
    }
    if costs.failed > 0 {
        total.extend(wrap(
            "",
            &format!("No new peer was found for {}.", plural(costs.failed, "link")),
            BAD,
            width,
        ));
    }
    let mut foot = take_last_rows(&mut area, total.len() as u16);
    ui.lines(total, "", &mut foot);
    let rule = wrap("", &rule(state), FAINT, width);
    if lines + rule.len() < area.height.into() {
        paragraphs.extend([vec![Line::default()], rule]);
    }
    ui.paragraphs(paragraphs, "; choose with c, zoom with z", &mut area);
}

const PRICES: &str = "Messages per repair, by model:";

fn price_list(prices: &[(Model, f64)], width: u16) -> Vec<Line<'static>> {
    // A line must not break inside an entry.
    let entry = |(model, messages): &(Model, f64)| {
        format!("{model}\u{a0}{}", count(messages.round() as u64)).replace('-', "\u{2011}")
    };
    let each: Vec<_> = prices.iter().map(entry).collect();
    let lines = wrap("", &format!("{PRICES} {}", each.join(", ")), FAINT, width);
    let plain = |line: &Line| line.to_string().replace('\u{a0}', " ").replace('\u{2011}', "-");
    lines.iter().map(|line| Line::styled(plain(line), FAINT)).collect()
}

fn price_bars(prices: &[(Model, f64)], width: u16) -> Vec<Line<'static>> {
    let most = prices.iter().map(|&(_, messages)| messages).fold(f64::MIN_POSITIVE, f64::max);
    let line = |&(model, messages): &(Model, f64)| {
        let text = format!("{model:10}{:>11} ", count(messages.round() as u64));
        let bar = bar(messages / most, width.saturating_sub(text.len() as u16));
        Line::from(vec![Span::styled(text, PLAIN), Span::styled(bar, ink(model))])
    };
    [Line::styled(PRICES, FAINT)].into_iter().chain(prices.iter().map(line)).collect()
}

/// How the overlay that is explained makes up for a peer that leaves.
fn rule(state: &State) -> String {
    const REDIAL: &str = "each peer that made a link to the leaver redials:";
    if !state.plan.repair {
        return "Without repair, the links of a peer that leaves are lost for good. Press r to follow the overlay with repair.".into();
    }
    let model = state.plan.model;
    match model.protocol() {
        Protocol::WeightedWalk => format!(
            "Under {model}, {REDIAL} it finds a new neighbour by a short random walk. The chance that a peer accepts is chosen to keep the target."
        ),
        Protocol::PeerSampling => format!(
            "Under {model}, {REDIAL} it links to a random peer. That is cheap, as the service that hands out addresses is not counted, but it gives no power law."
        ),
        _ => format!(
            "Under {model}, each neighbour of the leaver floods the overlay to replace its lost link. It makes a new link or takes one over, so that the degrees stay near the target."
        ),
    }
}

/// What happened, and then a paragraph for each link that was made.
fn event(state: &State, width: u16) -> Vec<Vec<Line<'static>>> {
    let (opening, links) = match &state.latest {
        None => {
            let invitation = "No peer has left yet, but the charts show all that is to come. Press Space for one event, or p to play.";
            (invitation.into(), Vec::new())
        }
        Some(ChurnEvent::Join { joiner, peers }) => {
            let linked = |&(peer, degree): &(u32, u32)| {
                format!("#{joiner} linked to #{peer} (degree {degree}→{})", degree + 1)
            };
            (format!("Peer #{joiner} joined."), peers.iter().map(linked).collect())
        }
        Some(ChurnEvent::Leave { leaver, degree, repairs }) => {
            let redials = state.plan.model.protocol().redials();
            let after = if !state.plan.repair {
                " Nothing replaces them."
            } else if redials && repairs.is_empty() {
                " It had made them all itself, so no peer redials."
            } else {
                ""
            };
            let left = format!(
                "Peer #{leaver} left, and took {} with it.{after}",
                plural(*degree, "link")
            );
            (left, repairs.iter().map(|repair| mended(repair, redials)).collect())
        }
    };
    let mut paragraphs = vec![wrap("", &opening, PLAIN, width)];
    paragraphs.extend(links.iter().map(|link: &String| wrap("· ", link, PLAIN, width)));
    paragraphs
}

fn mended(&Repair { orphan, mend }: &Repair, redials: bool) -> String {
    let Some(mend) = mend else { return format!("#{orphan} found no peer to link to") };
    let partner = mend.partner;
    let degree = mend.degree;
    let fallback = if mend.asked == degree {
        String::new()
    } else {
        format!("; it wanted degree {}", mend.asked)
    };
    match mend.handed {
        None if redials => {
            format!("#{orphan} redialled to #{partner} (degree {degree}→{})", degree + 1)
        }
        None => {
            format!("#{orphan} linked to #{partner} (degree {degree}→{}{fallback})", degree + 1)
        }
        Some(_) => {
            format!(
                "#{orphan} took over a link of #{partner} (degree {degree}→{}{fallback})",
                degree - 1
            )
        }
    }
}
