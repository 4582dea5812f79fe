//! Log–log degree distributions and their fits.

use ratatui::prelude::*;

use super::{About, Keys, Tab, TabKey};
use crate::base::Result;
use crate::base::text::decimal;
use crate::experiment::{Measured, Subject};
use crate::io::figures::charts;
use crate::tui::context::{Context, Field, Offer};
use crate::tui::widgets::Ui;
use crate::tui::work::AnyJob;

use crate::tui::widgets::{Chart, grid, mark_stale, panels, ready, result_table, take_last_rows};

const ABOUT: About = About {
    name: "Degrees",
    purpose: "A scale-free overlay is a straight line on these log-log axes",
    fields: &[Field::K, Field::M, Field::Gamma, Field::Nodes, Field::Seed, Field::Runs],
    panels: 1,
    hints: &[("v", "panels"), ("[ ]", "model"), ("z", "zoom")],
};

#[derive(Default)]
pub struct Degrees {
    one_panel_each: bool,
}

impl Keys for Degrees {
    fn keys() -> Vec<TabKey<Self>> {
        let panels =
            TabKey::<Self>::new("v", "overlay the models, or give each a panel", |tab, _| {
                tab.one_panel_each = !tab.one_panel_each;
                Ok(())
            });
        [panels].into_iter().chain(super::focus_keys()).collect()
    }
}

impl Tab for Degrees {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn jobs(&self, cx: &Context) -> Vec<AnyJob> {
        cx.measure_jobs()
    }

    fn draw(&mut self, cx: &Context, area: Rect, ui: &mut Ui) {
        draw(self, cx, area, ui);
    }

    fn offers(&self, cx: &Context) -> Vec<Offer> {
        cx.comparison_offers(&["degrees"])
    }

    fn wheel(&mut self, cx: &mut Context, notches: i32) -> Result<()> {
        cx.move_focus(notches)
    }
}

fn draw(tab: &Degrees, cx: &Context, mut area: Rect, buf: &mut Ui) {
    let rows = cx.rows(true);
    let (results, stale) = ready(&rows);
    if !cx.zoomed && (!tab.one_panel_each || area.height > 28) {
        let mut foot = take_last_rows(&mut area, rows.len() as u16 + 1);
        result_table(
            cx,
            &["fitted γ", "±", "χ²", "KS", "must know", "sets γ"],
            &rows,
            cells,
            &mut foot,
            buf,
        );
    }

    panels(cx, area, [area], buf);
    let target = cx.feasibility.target().ok();
    let focused = results.iter().position(|result| result.subject == Subject::Model(cx.focus));
    if tab.one_panel_each {
        let figures = charts::degree_panels(&results, target.as_ref());
        for (index, (figure, cell)) in figures.iter().zip(grid(area, figures.len())).enumerate() {
            match (cx.zoomed, Some(index) == focused) {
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
