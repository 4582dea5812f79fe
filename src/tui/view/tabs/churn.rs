//! Peers leave and join, with and without repair.

use ratatui::prelude::*;

use super::{pace, with_outcome};
use crate::base::text::{count, decimal, plural};
use crate::experiment::churn::State;
use crate::growth::churn::{Event, Repair, Victims};
use crate::io::figures::{Pen, charts};
use crate::tui::state::App;
use crate::tui::view::theme::{BAD, FAINT, KEY};
use crate::tui::view::widgets::{
    Chart, grid, marker, panels, prose, table, take_last_rows, take_rows,
};
use crate::tui::work::Outcome;

pub fn draw(app: &App, area: Rect, buf: &mut Buffer) {
    with_outcome(app, app.churn_job(), area, buf, |_, outcome, buf| {
        if let Outcome::Churn(states) = outcome {
            moment(app, states, area, buf);
        }
    });
}

fn moment(app: &App, states: &[State; 2], mut area: Rect, buf: &mut Buffer) {
    if !app.zoomed {
        let (plan, explained) = (states[0].plan, &states[usize::from(!app.settings.churn.repair)]);
        let victims = if plan.victims == Victims::Hubs { "top hubs" } else { "random peers" };
        let (done, all) = (count(states[0].now().events), count(plan.events()));
        let status = format!(
            "{} · {victims} leave · {done} of {all} · {}",
            plan.model,
            pace(app, &app.events)
        );
        Span::styled(status, KEY).render(take_rows(&mut area, 1), buf);
        let rows = states.each_ref().map(|state| row(state, std::ptr::eq(state, explained)));
        table(
            &["peers", "links", "fitted γ", "largest part", "hit rate", "repairs"],
            &rows,
            &mut area,
            buf,
        );
        let height = (area.height / 4).clamp(4, 8);
        prose(story(explained, height.into()), take_last_rows(&mut area, height), buf);
    }
    let figures = charts::churn(&states.each_ref());
    for (index, cell) in panels(app, area, grid(area, figures.len())) {
        Chart::new(&figures[index], index == app.panel()).render(cell, buf);
    }
}

fn row(state: &State, explained: bool) -> (Line<'static>, Result<Vec<String>, String>) {
    let (pen, name) =
        if state.plan.repair { (state.plan.model.into(), " repair") } else { (Pen::GREY, " none") };
    let now = state.now();
    let cells = vec![
        count(now.nodes),
        count(now.edges),
        now.gamma.map_or("no fit".into(), |gamma| decimal(gamma, 3)),
        count(now.largest_component),
        format!("{:.1}%", 100.0 * now.hit_rate),
        count(state.costs.links + state.costs.take_overs),
    ];
    (
        Line::from(vec![if explained { "▸" } else { " " }.into(), marker(pen), name.into()]),
        Ok(cells),
    )
}

/// The latest event in at most `height` lines.
fn story(state: &State, height: usize) -> Vec<Line<'static>> {
    let mut lines: Vec<Line> = match &state.latest {
        None => vec!["Space takes one step, and p plays them all.".into()],
        Some(Event::Join { joiner, peers }) => {
            let peers: Vec<_> = peers
                .iter()
                .map(|(peer, degree)| format!("{peer} (degree {degree}→{})", degree + 1))
                .collect();
            vec![format!("Peer {joiner} joined and linked to {}.", peers.join(", ")).into()]
        }
        Some(Event::Leave { leaver, degree, repairs }) => {
            let links = repairs
                .iter()
                .filter(|repair| repair.mend.is_some_and(|mend| mend.handed.is_none()))
                .count();
            let taken = repairs.iter().flat_map(|repair| repair.mend?.handed).count();
            let after = if state.plan.repair {
                format!("{links} made anew, {taken} taken over")
            } else {
                "none replaced".into()
            };
            let head = format!("Peer {leaver} left with {}: {after}.", plural(*degree, "link"));
            [head]
                .into_iter()
                .chain(repairs.iter().take(height).map(mended))
                .map(Line::from)
                .collect()
        }
    };
    let costs = state.costs;
    let total = format!(
        "Repair so far: {}, {}",
        plural(costs.announces, "flood"),
        plural(costs.direct_messages, "direct message")
    );
    let failed = if costs.failed > 0 {
        format!("; no partner for {}", plural(costs.failed, "link"))
    } else {
        String::new()
    };
    if let Some(Event::Leave { repairs, .. }) = &state.latest
        && lines.len() >= height
    {
        let more = format!("  and {} more", repairs.len() + 2 - height);
        lines[height - 2].push_span(Span::styled(more, FAINT));
    }
    lines.resize(height - 1, Line::default());
    lines.push(vec![Span::styled(total, FAINT), Span::styled(failed, BAD)].into());
    lines
}

fn mended(&Repair { orphan, mend }: &Repair) -> String {
    let Some(mend) = mend else { return format!("  {orphan} found no partner") };
    let (partner, degree) = (mend.partner, mend.degree);
    let fallback =
        if mend.asked == degree { String::new() } else { format!("; wanted {}", mend.asked) };
    match mend.handed {
        None => {
            format!("  {orphan} linked to {partner} (degree {degree}→{}{fallback})", degree + 1)
        }
        Some(handed) => format!(
            "  {orphan} took the link to {handed} from {partner} (degree {degree}→{}{fallback})",
            degree - 1
        ),
    }
}
