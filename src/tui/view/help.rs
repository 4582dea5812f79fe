//! The help: every key from the keymap, and a glossary.

use ratatui::prelude::*;

use super::dialog_box::WIDTH;
use crate::growth::Model;
use crate::tui::app::App;
use crate::tui::tabs::Tab;
use crate::tui::theme::{FAINT, KEY};
use crate::tui::widgets::{marker, wrap};

pub const GLOSSARY: [(&str, &str); 33] = [
    ("overlay", "the network of links that peers keep to each other"),
    ("degree", "how many links a peer has"),
    ("k", "links that each joiner makes; the lowest degree"),
    ("m", "the hard cutoff; the highest degree"),
    ("γ", "the exponent: the share of degree i falls as i^−γ"),
    ("γ_min", "the lowest γ that k and m allow"),
    ("γ_pure", "the γ at which degree m obeys the power law too"),
    ("f, a", "the share of peers with degree i, and above it"),
    ("v", "a draw in degree i's v range asks for a peer of degree i"),
    ("fallback", "no free peer has the degree drawn; one towards 2k serves"),
    ("free", "below the cutoff, and not yet chosen by this joiner"),
    ("χ², KS", "distances from the fit; one stray hub can make χ² huge"),
    ("FL", "flooding: a query goes to all neighbours"),
    ("NF", "normalised flooding: it goes to k random neighbours"),
    ("RW", "one random walker, with as many steps as NF had messages"),
    ("TTL, hits", "the most hops a query travels; the peers it reaches"),
    ("runs", "overlays grown of each model; auto is enough to compare"),
    ("tie", "a difference so small that chance could explain it"),
    ("+3%?", "a difference between single overlays, which may be chance"),
    ("≈pin", "a tie with the pinned result"),
    ("announce", "the flood by which a joiner asks for peers"),
    ("replies", "the answers to it, counted at every hop back"),
    ("walk", "the hops of a joiner that walks instead of flooding"),
    ("load", "the messages that a peer sends for an average query"),
    ("broadcast", "one message that every peer passes on to its neighbours"),
    ("ideal", "growth that links to a uniform peer of the wanted degree"),
    ("distance", "hops between two peers; the diameter is the most"),
    ("clustering", "the share of pairs of a peer's neighbours that are linked"),
    ("assort.", "assortativity: above 0, hubs link to hubs"),
    ("left", "the peers still connected once 10% are gone: at most 90%"),
    ("repair", "a leaver's neighbours each replace the link they lost"),
    ("redial", "a peer that loses a link which it made finds a new one"),
    ("turnover", "n peers crash and n others join"),
];

/// The lines of the help, this tab's keys first.
pub fn lines(tab: &dyn Tab) -> Vec<Line<'static>> {
    let entry = |term: &str, meaning: &str| {
        Line::from(vec![Span::styled(format!("{term:<13}"), KEY), meaning.to_owned().into()])
    };
    let heading = |text: String| [Line::default(), Line::styled(text, FAINT)];
    let mut lines = wrap("", tab.about().purpose, Style::new(), WIDTH);
    lines.extend(heading(format!("Keys on {}", tab.about().name)));
    lines.extend(tab.labels().iter().map(|key| entry(key.keys, key.does)));
    lines.extend(heading("Keys everywhere".into()));
    lines.extend(App::labels().iter().map(|key| entry(key.keys, key.does)));
    lines.extend(heading("Things to try".into()));
    lines.extend(tab.about().tips.iter().flat_map(|tip| wrap("· ", tip, Style::new(), WIDTH)));
    lines.extend(heading("Symbols".into()));
    lines.extend(GLOSSARY.map(|(term, meaning)| entry(term, meaning)));
    lines.extend(heading("Models".into()));
    for &model in Model::ALL {
        lines.push(Line::from(vec![
            marker(model),
            Span::styled(format!(" {}", model.title()), KEY),
        ]));
        lines.push(format!("  {}", model.idea()).into());
    }
    lines
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_line_is_cut_at_80_columns() {
        for tab in crate::tui::tabs::all() {
            for line in super::lines(tab.as_ref()) {
                assert!(line.width() <= 72, "{line}");
            }
        }
    }
}
