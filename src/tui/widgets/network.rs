//! Draws a small network, with the latest joiner and its links marked.

use ratatui::prelude::*;
use ratatui::symbols::Marker;
use ratatui::widgets::canvas::{Canvas, Context, Line as Edge};

use crate::experiment::stepping::Frame;
use crate::io::figures::Pen;
use crate::tui::theme::{CHOSEN, KEY, colour, ink};

/// Peers sit on a sunflower spiral: the oldest, which become the hubs, in the middle.
fn place(peer: u32, peers: u32) -> (f64, f64) {
    const GOLDEN_ANGLE: f64 = 2.399_963;
    let (radius, angle) =
        (((f64::from(peer) + 0.5) / f64::from(peers)).sqrt(), f64::from(peer) * GOLDEN_ANGLE);
    (radius * angle.cos(), radius * angle.sin())
}

pub fn network(frame: &Frame, edges: &[(u32, u32)], area: Rect, buf: &mut Buffer) {
    if area.width < 4 || area.height < 2 {
        return;
    }
    let peers = frame.histogram.total() as u32;
    let joiner = frame.join.as_ref().map(|join| join.joiner);
    let chosen =
        |peer| frame.join.iter().flat_map(|join| &join.links).any(|link| link.peer == peer);
    // Old links are left out once they would fill the panel.
    let crowded = edges.len() as u32 * 12 > area.area();
    let paint = |context: &mut Context| {
        for new in [false, true] {
            for &(u, v) in
                edges.iter().filter(|edge| (Some(edge.0) == joiner) == new && (new || !crowded))
            {
                let ((x1, y1), (x2, y2)) = (place(u, peers), place(v, peers));
                context.draw(&Edge::new(
                    x1,
                    y1,
                    x2,
                    y2,
                    colour(if new { frame.model.into() } else { Pen::GREY }),
                ));
            }
            context.layer();
        }
    };
    let inner = Rect { width: area.width - 2, ..area };
    Canvas::default()
        .marker(Marker::Braille)
        .x_bounds([-1.0, 1.0])
        .y_bounds([-1.0, 1.0])
        .paint(paint)
        .render(inner, buf);

    let mut order: Vec<u32> = (0..peers).collect();
    order.sort_by_key(|&peer| chosen(peer) || Some(peer) == joiner);
    for peer in order {
        let label = match () {
            () if Some(peer) == joiner => {
                Span::styled(peer.to_string(), ink(frame.model).patch(CHOSEN))
            }
            () if chosen(peer) => {
                Span::styled(peer.to_string(), ink(frame.model).patch(KEY).underlined())
            }
            () if peers * 14 > area.area() => Span::styled("·", Color::Reset),
            () => Span::styled(peer.to_string(), Color::Reset),
        };
        let (x, y) = place(peer, peers);
        let cell =
            |position: f64, cells: u16| ((position / 2.0 * f64::from(cells)) as u16).min(cells - 1);
        buf.set_span(
            inner.x + cell(1.0 + x, inner.width),
            inner.y + cell(1.0 - y, inner.height),
            &label,
            2,
        );
    }
}
