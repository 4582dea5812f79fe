//! Why a model chose as it did.

use std::ops::RangeInclusive;

use ratatui::prelude::*;

use super::steps::Step;
use crate::base::text::{plural, signed};
use crate::growth::{ChosenLink, Draw, Model, Picture, Surplus};
use crate::tui::tabs::sda_list::Entries;
use crate::tui::theme::{CHOSEN, FAINT, KEY, PLAIN, ink};
use crate::tui::widgets::{Ruler, lines_of, whole_sentences, wrap};

/// The rows of the chart of SDA's list, which gets what the reasons leave.
const STRIP_ROWS: RangeInclusive<u16> = 4..=9;

/// As much of a model's reasons as there is room for.
pub struct Explanation {
    pub lines: Vec<Line<'static>>,
    /// What says that some are left out.
    pub note: String,
}

/// Why a model chose as it did, within `size`. Only whole sentences are shown. The reasons come first,
/// their pictures next, and the remarks and the model's idea last.
pub fn explain(
    model: Model,
    outcome: &Result<Step, String>,
    list: Option<&Entries>,
    size: Size,
) -> Explanation {
    let Size { width, height } = size;
    let mut page = Page { lines: Vec::new(), size };
    let step = match outcome {
        Ok(step) => step,
        Err(error) => {
            return Explanation { lines: wrap("", error, PLAIN, width), note: String::new() };
        }
    };
    if step.frame.join.is_none() {
        page.add_sentences("", &model.description(), ink(model));
        page.add_sentences("", "Space lets the next peer join.", PLAIN);
        return Explanation { lines: page.lines, note: String::new() };
    }
    if let Some(size) = size_of_the_joiner(step) {
        page.add_sentences("", &size, KEY);
    }
    let mut shown = 0;
    'links: for alike in step.links().chunk_by(|a, b| ranges(a) == ranges(b)) {
        let mut picture = ruler(model, alike, width);
        for link in alike {
            if let Some(Picture::Surpluses(surpluses)) = &link.reason.picture {
                picture.extend(surplus_table(surpluses, link.degree, ink(model), width));
            }
            let lead = format!("#{}: ", link.peer);
            picture.extend(wrap(&lead, &link.reason.text, PLAIN, width));
            if !page.add(std::mem::take(&mut picture)) {
                if shown == 0 {
                    page.add_sentences(&lead, &link.reason.text, PLAIN);
                    shown = 1;
                }
                break 'links;
            }
            shown += 1;
        }
    }
    if shown < step.links().len() {
        return Explanation {
            lines: page.lines,
            note: format!("{shown} of {}", step.links().len()),
        };
    }

    if model == Model::Sda {
        page.add_sentences("", "The list was worked out beforehand, by this rule.", FAINT);
    }
    if step.frame.fallbacks > 0 {
        let links = plural(step.frame.fallbacks, "link");
        page.add_sentences("", &format!("So far, {links} had to take another degree."), FAINT);
    }
    let mut lines = page.lines;
    let idea = wrap("", &model.description(), ink(model), width);
    if idea.len() + lines.len() <= height.into() {
        lines.splice(..0, idea);
    }
    let spare = height.saturating_sub(lines.len() as u16);
    if model == Model::Sda
        && spare >= *STRIP_ROWS.start()
        && let Some(list) = list
    {
        let strip = Size::new(width, spare.min(*STRIP_ROWS.end()));
        lines.extend(lines_of(strip, |buffer| {
            _ = list.draw_strip(step.frame.joins, buffer.area, buffer);
        }));
    }
    Explanation { lines, note: String::new() }
}

/// Lines that stay within a size.
struct Page {
    lines: Vec<Line<'static>>,
    size: Size,
}

impl Page {
    /// Adds all of the lines, or else none. Says whether they had room.
    fn add(&mut self, lines: Vec<Line<'static>>) -> bool {
        let has_room = self.lines.len() + lines.len() <= self.size.height.into();
        if has_room {
            self.lines.extend(lines);
        }
        has_room
    }

    fn add_sentences(&mut self, lead: &str, text: &str, style: Style) {
        let room = Size { height: self.size.height - self.lines.len() as u16, ..self.size };
        self.lines.extend(whole_sentences(lead, text, style, room));
    }
}

/// Why the joiner makes more than k links, if it does.
fn size_of_the_joiner(step: &Step) -> Option<String> {
    let params = &step.frame.params;
    let size = step.links().len() as u32;
    if size <= params.k {
        return None;
    }
    if params.mix.groups().iter().any(|group| group.size == size) {
        return Some(format!("This joiner makes {size} links."));
    }
    Some(format!(
        "This joiner makes {size} links. The peers are still too few for its size in the mix."
    ))
}

fn ranges(link: &ChosenLink) -> Option<&[(u32, f64)]> {
    link.reason.draw().map(|draw| draw.ranges.as_slice())
}

/// The ranges that these links all drew from, with each draw marked by the peer it led to.
fn ruler(model: Model, links: &[ChosenLink], width: u16) -> Vec<Line<'static>> {
    let Some(ranges) = links.first().and_then(ranges) else { return Vec::new() };
    let mark = |link: &ChosenLink| {
        link.reason.draw().map(|Draw { at, .. }| (*at, format!("#{}", link.peer)))
    };
    let marks: Vec<_> = links.iter().filter_map(mark).collect();
    let ruler = Ruler::new(ranges.len(), |index| ranges[index], width);
    let draws: Vec<_> = marks.iter().map(|&(at, _)| at).collect();
    let mut rows = ruler.bands(&draws, ink(model), 1);
    rows.push(ruler.arrows(&marks));
    rows
}

/// The degrees around the `chosen` one above their surpluses. An arrow shows the move of its peer.
fn surplus_table(
    surpluses: &[Surplus],
    chosen: u32,
    style: Style,
    width: u16,
) -> [Line<'static>; 2] {
    const LABEL: usize = "surplus".len();
    let columns_needed = |surplus: &Surplus| {
        let padded_degree = format!(" {} ", surplus.degree);
        signed(surplus.peers, 2).len().max(padded_degree.len())
    };
    // One more column holds the arrow.
    let cell = 1 + surpluses.iter().map(columns_needed).max().unwrap_or(0);
    let count = (usize::from(width).saturating_sub(LABEL) / cell).max(2);
    let at = surpluses.partition_point(|surplus| surplus.degree < chosen);
    let first = (at + 1).saturating_sub(count / 2).min(surpluses.len().saturating_sub(count));
    let mut degrees = Line::from(Span::styled("degree ", FAINT));
    let mut peers = Line::from(Span::styled("surplus", FAINT));
    for surplus in surpluses.iter().skip(first).take(count) {
        let is_moved = (chosen..=chosen + 1).contains(&surplus.degree);
        let arrow = if surplus.degree == chosen + 1 { "→" } else { " " };
        let band = if is_moved { KEY } else { style };
        degrees.push_span(Span::styled(
            format!("{arrow}{:^1$}", surplus.degree, cell - 1),
            band.patch(CHOSEN),
        ));
        peers.push_span(Span::styled(
            format!("{:>cell$}", signed(surplus.peers, 2)),
            if is_moved { KEY } else { FAINT },
        ));
    }
    [degrees, peers]
}
