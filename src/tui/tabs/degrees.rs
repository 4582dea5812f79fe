//! Log–log degree distributions and their fits.

use ratatui::prelude::*;

use super::{About, Keys, Tab, TabKey, standing_note};
use crate::base::{Result, text::decimal, text::signed};
use crate::experiment::{Measured, Subject};
use crate::io::figures::degrees::{self, Measure};
use crate::io::figures::{Figure, Pen, Series, Sheet, Stroke};
use crate::tui::context::{Command, Comparison, Context, Detail, Field, Offer, Standing, cycle};
use crate::tui::theme::{FAINT, KEY};
use crate::tui::widgets::{
    Panel, Plot, Spot, Table, Ui, grid, label, legend, mark_stale, shorten, take_last_columns,
    take_last_rows, wrap,
};
use crate::tui::work::AnyJob;

const ABOUT: About = About {
    name: "Degrees",
    purpose: "A scale-free overlay is a straight line on these log-log axes",
    fields: &[Field::K, Field::M, Field::Gamma, Field::Nodes, Field::Seed, Field::Runs],
    panels: 1,
    hints: &[("v", "panels"), ("d", "cumulative"), ("[ ]", "model"), ("P", "pin"), ("z", "zoom")],
    tips: &[
        "raise runs to 10, and the noise in the tail shrinks.",
        "type pure for γ: the pile at the cutoff vanishes.",
    ],
    terms: &["degree", "γ", "γ_pure", "χ², KS"],
};

/// The width of the fits where they stand beside the chart.
const LIST_WIDTH: u16 = 31;

#[derive(Default)]
pub struct Degrees {
    one_panel_each: bool,
    measure: Measure,
}

impl Degrees {
    /// The charts in view.
    fn figures(&self, cx: &Context, shown: &Comparison) -> Vec<Figure> {
        let target = shown.settings.params.check().and_then(|checked| checked.target()).ok();
        let (focus, pinned) = (Subject::Model(cx.focus), cx.pinned_comparison(Detail::Degrees));
        let haunt = |mut figure: Figure, subject: &Subject| {
            let before = pinned
                .as_ref()
                .and_then(|pinned| Some((pinned.of(subject)?, pinned.settings.params.m)));
            let ghost = before.map(|(result, m)| {
                Series::new("pinned", Pen::GREY, Stroke::Ghost, self.measure.smoothed(result, m))
            });
            figure.series.splice(..0, ghost);
            Figure::new(figure.title, figure.x, figure.y, figure.series)
        };
        let (results, cutoff) = (shown.results(), shown.settings.params.m);
        if !self.one_panel_each {
            let together = degrees::together(
                &results,
                shown.of(&focus),
                target.as_ref(),
                cutoff,
                self.measure,
            );
            return vec![haunt(together, &focus)];
        }
        let panels =
            degrees::panels(&results, target.as_ref(), self.measure).into_iter().zip(&results);
        let is_alone = cx.zoomed && shown.of(&focus).is_some();
        let in_view = panels.filter(|(_, result)| !is_alone || result.subject == focus);
        in_view.map(|(figure, result)| haunt(figure, &result.subject)).collect()
    }

    fn together(
        &self,
        cx: &Context,
        figure: &Figure,
        note: Option<String>,
        area: Rect,
        ui: &mut Ui,
    ) {
        let is_model = |series: &&Series| matches!(series.stroke, Stroke::Curve);
        let mut inner = Panel::new(figure.title.as_str())
            .numbered(0, cx)
            .note(note.unwrap_or_default())
            .note(figure.y.label.as_str())
            .foot(legend(figure.series.iter().filter(|series| !is_model(series))))
            .foot(legend(
                figure
                    .series
                    .iter()
                    .filter(|series| matches!(series.stroke, Stroke::Guide | Stroke::Ghost)),
            ))
            .hints(&ABOUT.hints[..2])
            .draw(area, ui);
        ui.line(legend(figure.series.iter().filter(is_model)).right_aligned(), &mut inner);
        Plot::draw(figure, None, inner, ui);
    }

    fn each(&self, cx: &Context, shown: &Comparison, figures: &[Figure], area: Rect, ui: &mut Ui) {
        ui.spot(area, Spot::Panel(0));
        let mut cells =
            grid(area, figures.len() + usize::from(figures.len() % 2 == 1 && figures.len() > 1));
        let key = (cells.len() > figures.len()).then(|| cells.pop()).flatten();
        for (figure, cell) in figures.iter().zip(cells) {
            let Some(result) = shown
                .results()
                .into_iter()
                .find(|result| result.subject.to_string() == figure.title)
            else {
                continue;
            };
            let mut title = label(&result.subject, result.subject == Subject::Model(cx.focus));
            title.spans.retain(|span| span.content != " ");
            let fit = result
                .fit
                .as_ref()
                .map_or("no fit".into(), |fit| format!("γ {}", decimal(fit.gamma, 3)));
            let mut panel =
                Panel::new(title).note(format!("{}; fitted {fit}", figure.y.label)).note(fit);
            if key.is_none() {
                panel = panel.foot(legend(&figure.series)).foot(figure.y.label.as_str());
            }
            Plot::draw(figure, None, panel.draw(cell, ui).outer(Margin::new(1, 0)), ui);
            ui.spots.extend(Spot::focus(&result.subject).map(|spot| (cell, spot)));
        }
        if let (Some(cell), Some(first)) = (key, figures.first()) {
            let mut inner = Panel::new("Legend").hints(&ABOUT.hints[..1]).draw(cell, ui);
            let mut lines = wrap("y: ", &first.y.label, Style::new(), inner.width);
            lines.extend(first.series.iter().rev().map(|series| {
                let name = if series.stroke == Stroke::Scatter {
                    "measured"
                } else {
                    series.label.split(',').next().unwrap_or_default()
                };
                legend([&Series { label: name.into(), ..series.clone() }])
            }));
            lines.extend(standing_note(shown, cx).map(Line::from));
            ui.lines(lines, "", &mut inner);
        }
    }
}

impl Keys for Degrees {
    fn keys() -> Vec<TabKey<Self>> {
        let key = TabKey::<Self>::new;
        let own = [
            key("v", "overlay the models, or give each a panel", |tab, _| {
                tab.one_panel_each = !tab.one_panel_each;
                Ok(())
            }),
            key("d", "show each degree's share, or the cumulative distribution", |tab, _| {
                tab.measure = cycle(&[Measure::Share, Measure::Cumulative], tab.measure, 1);
                Ok(())
            }),
        ];
        own.into_iter().chain(super::focus_keys()).collect()
    }
}

impl Tab for Degrees {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn accepts(&self, cx: &Context) -> Result<()> {
        cx.has_something_to_compare()
    }

    fn jobs(&self, cx: &Context) -> Vec<AnyJob> {
        cx.comparison_jobs(&[Detail::Degrees])
    }

    fn draw(&mut self, cx: &Context, whole: Rect, ui: &mut Ui) {
        let shown = cx.comparison(Detail::Degrees);
        let (mut area, table_height) = (whole, shown.rows.len() as u16 + 3);
        if !cx.zoomed && area.height >= table_height + 22 {
            fits(cx, &shown, take_last_rows(&mut area, table_height), ui);
        } else if !cx.zoomed && !self.one_panel_each {
            fit_list(cx, &shown, take_last_columns(&mut area, LIST_WIDTH), ui);
        }
        match self.figures(cx, &shown).as_slice() {
            _ if shown.results().is_empty() => {
                super::wait(ABOUT.name, shown.rows[0].result.err().unwrap_or_default(), area, ui);
            }
            [figure] if !self.one_panel_each => {
                self.together(cx, figure, standing_note(&shown, cx), area, ui)
            }
            figures => self.each(cx, &shown, figures, area, ui),
        }
        if shown.standing == Standing::Earlier {
            mark_stale(whole, ui);
        }
    }

    fn offers(&self, cx: &Context) -> Vec<Offer> {
        let figures = self.figures(cx, &cx.comparison(Detail::Degrees));
        cx.offers(vec![Sheet::new("degrees", cx.caption(), figures)], cx.settings.params.nodes)
    }

    fn command(&self, cx: &Context) -> Command {
        Command::compare(&cx.settings, ABOUT.fields)
    }

    fn wheel(&mut self, cx: &mut Context, notches: i32) -> Result<()> {
        cx.move_focus(notches)
    }
}

/// The fits in a narrow column: as many lines for each as there is room for.
fn fit_list(cx: &Context, shown: &Comparison, area: Rect, ui: &mut Ui) {
    let inner = Panel::new("Fitted γ").hints(&ABOUT.hints[2..4]).draw(area, ui);
    let mut inner = Rect { x: inner.x - 1, width: inner.width + 2, ..inner };
    let (pinned, each) = (
        cx.pinned_comparison(Detail::Degrees),
        (usize::from(inner.height) / shown.rows.len()).max(1),
    );
    let mut lines = Vec::new();
    for row in &shown.rows {
        let mut heading = shorten(label(&row.subject, row.subject == Subject::Model(cx.focus)), 13);
        let fit = row
            .result
            .map_err(String::from)
            .and_then(|result| result.fit.clone().map_err(|_| "no fit".into()));
        let before = pinned.as_ref().and_then(|pinned| pinned.of(&row.subject)?.fit.as_ref().ok());
        heading.push_span(" ".repeat(14 - heading.width()));
        let mut details = Vec::new();
        match fit {
            Err(remark) => heading.push_span(Span::styled(remark, FAINT)),
            Ok(fit) => {
                let error = format!(" ±{}", decimal(fit.standard_error, 3));
                let aside = before
                    .map_or(error, |before| format!(" Δ {}", signed(fit.gamma - before.gamma, 3)));
                heading
                    .extend([Span::styled(decimal(fit.gamma, 3), KEY), Span::styled(aside, FAINT)]);
                details.push(format!(
                    "χ² {}  KS {}",
                    decimal(fit.chi_square, 5),
                    decimal(fit.ks, 5)
                ));
                details.push(match row.subject {
                    Subject::Model(model) if model.knowledge() == "none" => {
                        "needs no global knowledge".into()
                    }
                    Subject::Model(model) => format!("needs {}", model.knowledge()),
                    Subject::Real(_) => format!("fit from degree {}", fit.xmin),
                });
            }
        }
        let place = Rect { y: inner.y + lines.len() as u16, height: each as u16, ..inner };
        ui.spots.extend(Spot::focus(&row.subject).map(|spot| (place.intersection(inner), spot)));
        details.resize(each.min(4) - 1, String::new());
        lines.push(heading);
        lines.extend(details.iter().map(|detail| Line::styled(format!("   {detail}"), FAINT)));
    }
    ui.lines(lines, "", &mut inner);
}

fn fits(cx: &Context, shown: &Comparison, area: Rect, ui: &mut Ui) {
    let pinned = cx.pinned_comparison(Detail::Degrees);
    let difference = pinned.is_some().then_some("Δ pin");
    let mut table = Table::new(["fitted γ"].into_iter().chain(difference).chain([
        "±",
        "χ²",
        "KS",
        "must know",
        "sets γ",
    ]));
    for row in &shown.rows {
        let before = pinned.as_ref().map(|pinned| pinned.of(&row.subject));
        let cells = row.result.map_err(String::from).and_then(|result| cells(result, before));
        table.row(
            label(&row.subject, row.subject == Subject::Model(cx.focus)),
            cells,
            Spot::focus(&row.subject),
        );
    }
    let inner = Panel::new("Fits")
        .note("over the degrees below the cutoff")
        .hints(&ABOUT.hints[2..4])
        .draw(area, ui);
    table.draw(&mut inner.outer(Margin::new(1, 0)), ui);
}

/// `pinned` is there while settings are pinned, and holds their result if there is one.
fn cells(result: &Measured, pinned: Option<Option<&Measured>>) -> Result<Vec<String>, String> {
    let fit = result.fit.as_ref().map_err(ToString::to_string)?;
    let (knowledge, steers) = match result.subject {
        Subject::Model(model) => {
            (model.knowledge().into(), if model.uses_gamma() { "yes" } else { "no" })
        }
        Subject::Real(_) => (format!("(fit from degree {})", fit.xmin), ""),
    };
    let mut cells = vec![decimal(fit.gamma, 4)];
    cells.extend(pinned.map(|before| {
        let before = before.and_then(|before| before.fit.as_ref().ok());
        before.map_or(String::new(), |before| signed(fit.gamma - before.gamma, 3))
    }));
    cells.extend([
        decimal(fit.standard_error, 4),
        decimal(fit.chi_square, 5),
        decimal(fit.ks, 5),
        knowledge,
        steers.into(),
    ]);
    Ok(cells)
}
