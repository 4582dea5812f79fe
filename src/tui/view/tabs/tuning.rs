//! Hits against γ, and the best γ for each search.

use ratatui::prelude::*;

use crate::base::text::mean;
use crate::experiment::{Measured, tuning};
use crate::io::figures::charts;
use crate::measure::Search;
use crate::theory::show_gamma;
use crate::tui::state::App;
use crate::tui::view::theme::{FAINT, KEY};
use crate::tui::view::widgets::{Chart, marker, panels, placeholder, take_last_rows, take_rows};

pub fn draw(app: &App, mut area: Rect, buf: &mut Buffer) {
    let ((curve, failure), levels) = (app.tuning_curve(), app.tuning_levels());
    if curve.is_empty() {
        let refusal = app.feasibility.growable().err().map(|error| error.to_string());
        return placeholder(refusal.as_deref().or(failure).unwrap_or("computing…"), area, buf);
    }
    let mut legend = Line::default();
    for result in levels.iter().chain([&curve[0].1]).rev() {
        legend.extend([marker(&result.subject), format!(" {}  ", result.subject).into()]);
    }
    legend.push_span(Span::styled("Levels ignore γ; │ is the present γ.", FAINT));
    legend.render(take_last_rows(&mut area, 1), buf);

    for (index, mut cell) in
        panels(app, area, Layout::horizontal([Constraint::Fill(1); 3]).spacing(1).areas::<3>(area))
    {
        let search = Search::ALL[index];
        let ttl = app.tuning_ttl(search);
        let mut foot = take_last_rows(&mut cell, 3);
        let figure = charts::tuning(&curve, &levels, search, ttl);
        let cursor = Some(app.settings.params.gamma)
            .filter(|gamma| (curve[0].0..=curve[curve.len() - 1].0).contains(gamma));
        Chart { cursor, ..Chart::new(&figure, index == app.panel()) }.render(cell, buf);
        if !app.is_waiting() {
            lesson(&curve, search, ttl)
                .into_iter()
                .for_each(|line| line.centered().render(take_rows(&mut foot, 1), buf));
        }
    }
}

/// Which way the curve slopes, and its best point.
fn lesson(curve: &[(f64, &Measured)], search: Search, ttl: u32) -> Vec<Line<'static>> {
    let [low, high] = [curve[0], curve[curve.len() - 1]].map(|end| end.1.hits(search, ttl));
    let slope = match () {
        () if high.beats(low) => "wants a high γ →",
        () if low.beats(high) => "← wants a low γ",
        () => "a tie across γ",
    };
    let best = tuning::best(curve, search, ttl)
        .map(|(gamma, hits)| format!("best γ {}: {}", show_gamma(gamma), mean(hits.value)));
    vec![Line::styled(slope, KEY), Line::from(best.unwrap_or_default())]
}
