//! Log–log degree distributions and their fits.

mod fits;
mod verdict;

use ratatui::prelude::*;

use super::{About, Place, Tab, TabKey, Tip, readiness_note};
use crate::base::Result;
use crate::base::text::decimal;
use crate::experiment::Subject;
use crate::io::figures::degrees::{self, Measure};
use crate::io::figures::{Figure, Pen, Series, Sheet, Stroke};
use crate::measure::{Caveat, Fit};
use crate::theory::{Params, Target, gamma_pure};
use crate::tui::context::{Command, Comparison, Context, Detail, Readiness, cycle};
use crate::tui::widgets::{
    Panel, Plot, Spot, Ui, fitting_legend, grid, label, legend, mark_stale, short_label,
    take_last_columns, take_last_rows, wrap,
};
use crate::tui::work::{AnyJob, Job};

const ABOUT: About = About {
    name: "Degrees",
    purpose: "This tab shows what share of the peers has each degree. On these log-log axes, a power law is a straight line.",
    offered: super::OVERLAY_SETTINGS,
    panels: 1,
    hints: &[("v", "panels"), ("d", "cumulative"), ("[ ]", "model"), ("P", "pin"), ("z", "zoom")],
    tips: &[
        Tip::Always("Raise the runs, and the curves get smoother at high degrees."),
        Tip::If(
            |settings| {
                gamma_pure(settings.params.joiners(), settings.params.m)
                    .is_some_and(|gamma| Params { gamma, ..settings.params }.passes())
            },
            "Type the word pure as γ, and peers no longer pile up at the cutoff.",
        ),
    ],
    terms: &["power law", "fitted γ", "χ², KS", "γ_pure", "runs", "pin"],
};

/// The width of the fits where they stand beside the chart.
const LIST_WIDTH: u16 = 31;
/// From this width a model's own chart has room for its full name beside its γ.
const WITH_FULL_NAMES: u16 = 36;
/// From this height there is room for the verdict on a model.
const VERDICT_HEIGHT: u16 = 26;
/// The chart keeps this many rows before the fits become a table below it.
const CHART_HEIGHT: u16 = 19;

/// What is plotted and whether each model has its own chart, for each of the names of the views.
const VIEWS: [(Measure, bool); 4] = [
    (Measure::Share, false),
    (Measure::Share, true),
    (Measure::Cumulative, false),
    (Measure::Cumulative, true),
];

#[derive(Default)]
pub struct DegreesTab {
    one_panel_each: bool,
    measure: Measure,
}

impl DegreesTab {
    /// The charts. Of one for each model, the zoom shows only the focused one.
    fn figures(&self, cx: &Context, shown: &Comparison, is_zoomed: bool) -> Vec<Figure> {
        let target = Target::of(&shown.settings.params);
        let focus = Subject::Model(cx.focus);
        let pinned = cx.pinned_comparison(Detail::Degrees);
        let with_ghost = |mut figure: Figure, subject: &Subject| {
            let before = pinned
                .as_ref()
                .and_then(|pinned| Some((pinned.of(subject)?, pinned.settings.params.m)));
            if let Some((result, m)) = before {
                figure.series.insert(0, self.measure.smoothed(result, m).into_ghost());
            }
            figure.without_impossible_points()
        };
        let results = shown.results();
        let cutoff = shown.settings.params.m;
        if !self.one_panel_each {
            let together = degrees::together(
                &results,
                shown.of(&focus),
                target.as_ref(),
                cutoff,
                self.measure,
            );
            return vec![with_ghost(together, &focus)];
        }
        let panels =
            degrees::panels(&results, target.as_ref(), self.measure).into_iter().zip(&results);
        let is_alone = is_zoomed && shown.of(&focus).is_some();
        let in_view = panels.filter(|(_, result)| !is_alone || result.subject == focus);
        in_view.map(|(figure, result)| with_ghost(figure, &result.subject)).collect()
    }

    fn draw_together(cx: &Context, figure: &Figure, note: Option<String>, area: Rect, ui: &mut Ui) {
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
            .foot(legend(figure.series.iter().filter(|series| series.is_pinned())))
            .hints(&ABOUT.hints_for(&["v", "d"]))
            .draw(area, ui);
        // Where it has no room, the list of the fits beside the chart has the same markers.
        let names = fitting_legend(figure.series.iter().filter(is_model), inner.width);
        if names.width() <= inner.width.into() {
            ui.line(names.right_aligned(), &mut inner);
        }
        Plot::draw(figure, None, inner, ui);
    }

    fn draw_each(cx: &Context, shown: &Comparison, figures: &[Figure], area: Rect, ui: &mut Ui) {
        ui.spot(area, Spot::Panel(0));
        // An odd number of charts leaves a cell for the legend.
        let has_legend = figures.len() % 2 == 1 && figures.len() > 1;
        let mut cells = grid(area, figures.len() + usize::from(has_legend));
        let key = if has_legend { cells.pop() } else { None };
        for (figure, cell) in figures.iter().zip(cells) {
            let Some(result) = shown
                .results()
                .into_iter()
                .find(|result| result.subject.to_string() == figure.title)
            else {
                continue;
            };
            let label = if cell.width < WITH_FULL_NAMES { short_label } else { label };
            let mut title = label(&result.subject, result.subject == Subject::Model(cx.focus));
            title.spans.retain(|span| span.content != " ");
            let (marked, in_words) = match &result.fit {
                Ok(fit) => (
                    format!("γ {}", fit.marked(3)),
                    format!("γ {}{}", decimal(fit.gamma, 3), fit.caveats_in_brackets()),
                ),
                Err(_) => ("no fit".into(), "no fit".into()),
            };
            let caveats = result.fit.as_ref().map(Fit::caveats).unwrap_or_default();
            // The foot is needed for the caveats, so a γ that has some is shortened to stand above.
            let brief = match &result.fit {
                Ok(fit) if !caveats.is_empty() => fit.marked(2),
                _ => marked.clone(),
            };
            let has_room_above = title.width() + brief.chars().count() + 6 <= cell.width.into();
            let mut panel = Panel::new(title)
                .note(format!("{}; fitted {in_words}", figure.y.label))
                .note(marked.clone())
                .note(brief);
            if !has_room_above {
                panel = panel.foot(marked);
            }
            if !caveats.is_empty() {
                panel = panel.foot(Caveat::key(&caveats)).foot(Caveat::brief_key(&caveats));
            }
            if key.is_none() {
                panel = panel.foot(legend(&figure.series)).foot(figure.y.label.as_str());
            }
            Plot::draw(figure, None, panel.draw(cell, ui).outer(Margin::new(1, 0)), ui);
            ui.focus_spot(cell, &result.subject);
        }
        if let (Some(cell), Some(first)) = (key, figures.first()) {
            let mut inner = Panel::new("Legend").hints(&ABOUT.hints_for(&["v"])).draw(cell, ui);
            let mut lines = wrap("y axis: ", &first.y.label, Style::new(), inner.width);
            lines.extend(first.series.iter().rev().map(|series| {
                let name = match series.stroke {
                    Stroke::Scatter => "measured",
                    Stroke::Ghost => "pinned",
                    Stroke::Guide if series.pen != Pen::GREY => "fit",
                    _ => &series.label,
                };
                legend([&Series { label: name.into(), ..series.clone() }])
            }));
            if let Some(note) = readiness_note(shown, cx) {
                lines.push(note.into());
            }
            ui.lines(lines, "", &mut inner);
        }
    }
}

impl Tab for DegreesTab {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn keys() -> Vec<TabKey<Self>> {
        let key = TabKey::<Self>::new;
        let own = [
            key("v", "show the models in one chart, or each in its own", |tab, _| {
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

    fn jobs(&self, cx: &Context) -> Vec<AnyJob> {
        let mut jobs = cx.comparison_jobs(&[Detail::Degrees]);
        if let Some(test) = verdict::PowerLawTest::new(cx) {
            jobs.push(test.erased());
        }
        jobs
    }

    fn draw(&mut self, cx: &Context, whole: Rect, ui: &mut Ui) {
        let shown = cx.comparison(Detail::Degrees);
        let mut area = whole;
        let table_height = shown.rows.len() as u16 + 3;
        // A small screen has room only for the verdict that means most: that on a real overlay.
        if !cx.zoomed && (cx.settings.graph.is_some() || area.height >= VERDICT_HEIGHT) {
            verdict::draw(cx, &mut area, ui);
        }
        if !cx.zoomed && area.height >= table_height + CHART_HEIGHT {
            fits::table(cx, &shown, take_last_rows(&mut area, table_height), ui);
        } else if !cx.zoomed && !self.one_panel_each {
            fits::list(cx, &shown, take_last_columns(&mut area, LIST_WIDTH), ui);
        }
        match self.figures(cx, &shown, cx.zoomed).as_slice() {
            _ if shown.results().is_empty() => {
                let remark = shown.rows[0].result.err().unwrap_or_default();
                Panel::new(ABOUT.name).draw_placeholder(remark, area, ui);
            }
            [figure] if !self.one_panel_each => {
                Self::draw_together(cx, figure, readiness_note(&shown, cx), area, ui);
            }
            figures => Self::draw_each(cx, &shown, figures, area, ui),
        }
        if shown.readiness == Readiness::Earlier {
            mark_stale(whole, ui);
        }
    }

    fn view_names(&self) -> &'static [&'static str] {
        &["degrees", "degrees-each", "cumulative", "cumulative-each"]
    }

    fn place(&self, _: &Context) -> Place {
        let view = VIEWS.iter().position(|&view| view == (self.measure, self.one_panel_each));
        Place { view: view.unwrap_or(0), at: Vec::new() }
    }

    fn go_to(&mut self, place: &Place, _: &mut Context) -> Result<()> {
        (self.measure, self.one_panel_each) = VIEWS[place.view];
        Ok(())
    }

    fn sheets(&self, cx: &Context) -> Vec<Sheet> {
        let mut figures = self.figures(cx, &cx.comparison(Detail::Degrees), false);
        if self.measure == Measure::Share && !self.one_panel_each {
            figures[0].x.label = "degree (shares averaged in bins)".into();
        }
        // Compare's export has the name `degrees`.
        let name = if self.measure == Measure::Share { "histogram" } else { "cumulative" };
        vec![Sheet::new(name, cx.settings.about_overlays(), figures)]
    }

    fn command(&self, cx: &Context) -> Command {
        Command::compare(&cx.settings, ABOUT.offered)
    }
}
