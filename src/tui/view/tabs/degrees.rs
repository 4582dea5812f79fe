//! Log–log degree distributions and their fits.

use ratatui::prelude::*;

use crate::base::text::decimal;
use crate::experiment::{Measured, Subject};
use crate::io::figures::charts;
use crate::tui::state::App;
use crate::tui::view::widgets::{
    Chart, grid, mark_stale, panels, ready, result_table, take_last_rows,
};

pub fn draw(app: &App, mut area: Rect, buf: &mut Buffer) {
    let rows = app.rows(true);
    let (results, stale) = ready(&rows);
    if !app.zoomed && (!app.one_panel_each || area.height > 28) {
        let mut foot = take_last_rows(&mut area, rows.len() as u16 + 1);
        result_table(
            app,
            &["fitted γ", "±", "χ²", "KS", "must know", "sets γ"],
            &rows,
            cells,
            &mut foot,
            buf,
        );
    }

    panels(app, area, [area]);
    let target = app.feasibility.target().ok();
    let focused = results.iter().position(|result| result.subject == Subject::Model(app.focus));
    if app.one_panel_each {
        let figures = charts::degree_panels(&results, target.as_ref());
        for (index, (figure, cell)) in figures.iter().zip(grid(area, figures.len())).enumerate() {
            match (app.zoomed, Some(index) == focused) {
                (true, false) => {}
                (zoomed, chosen) => {
                    Chart::new(figure, chosen).render(if zoomed { area } else { cell }, buf)
                }
            }
        }
    } else {
        let figure = charts::degrees(
            "Degrees",
            &results,
            focused.map(|index| results[index]),
            target.as_ref(),
        );
        Chart::new(&figure, false).render(area, buf);
    }
    if stale {
        mark_stale(area, buf);
    }
}

fn cells(result: &Measured) -> Result<Vec<String>, String> {
    let fit = result.fit.as_ref().map_err(ToString::to_string)?;
    let (knowledge, steers) = match result.subject {
        Subject::Model(model) => {
            (model.knowledge().into(), if model.uses_gamma() { "yes" } else { "no" })
        }
        Subject::Real(_) => (format!("(fit from degree {})", fit.xmin), ""),
    };
    let numbers = [(fit.gamma, 4), (fit.standard_error, 4), (fit.chi_square, 5), (fit.ks, 4)];
    Ok(numbers
        .map(|(value, digits)| decimal(value, digits))
        .into_iter()
        .chain([knowledge, steers.into()])
        .collect())
}
