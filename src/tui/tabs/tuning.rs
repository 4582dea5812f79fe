//! Hits against γ, and the best γ for each search.

use ratatui::prelude::*;

use super::{About, Keys, Tab, TabKey};
use crate::base::Error;
use crate::base::Result;
use crate::base::text::mean;
use crate::experiment::{Measured, tuning};
use crate::growth::Model;
use crate::io::figures::Sheet;
use crate::io::figures::charts;
use crate::measure::Search;
use crate::theory::Params;
use crate::theory::show_gamma;
use crate::tui::context::{Context, Field, Offer};
use crate::tui::context::{Detail, Measure, cycle};
use crate::tui::theme::{FAINT, KEY};
use crate::tui::widgets::Ui;
use crate::tui::widgets::{Chart, marker, panels, placeholder, take_last_rows, take_rows};
use crate::tui::work::AnyJob;
use crate::tui::work::Job;

const ABOUT: About = About {
    name: "Tuning",
    purpose: "Which γ reaches the most peers, for each search",
    fields: &[
        Field::K,
        Field::M,
        Field::Gamma,
        Field::Nodes,
        Field::Seed,
        Field::Runs,
        Field::Ttl,
        Field::Sources,
    ],
    panels: 3,
    hints: &[
        ("a", "adopt best γ"),
        (", .", "TTL"),
        ("[ ]", "model"),
        ("c", "choose"),
        ("z", "zoom"),
    ],
    tips: &["choose a search with c, and adopt its best value with a."],
    terms: &["γ_min", "FL", "NF", "RW", "TTL, hits"],
};

pub struct Tuning {
    /// The TTL at which each search is read.
    ttls: [u32; 3],
}

impl Default for Tuning {
    fn default() -> Self {
        Self { ttls: Search::ALL.map(Search::telling_ttl) }
    }
}

impl Tuning {
    fn ttl(&self, cx: &Context, search: Search) -> u32 {
        self.ttls[search as usize].min(cx.settings.ttl)
    }

    fn move_cursor(&mut self, cx: &Context, by: i32) -> Result<()> {
        let ttl = self.ttl(cx, Search::ALL[cx.panel]);
        self.ttls[cx.panel] = ttl.saturating_add_signed(by).clamp(1, cx.settings.ttl);
        Ok(())
    }

    fn adopt(&mut self, cx: &mut Context) -> Result<()> {
        let search = Search::ALL[cx.panel];
        let ttl = self.ttl(cx, search);
        let best = tuning::best(&curve(cx).0, search, ttl).filter(|_| !cx.waiting);
        let (gamma, _) = best
            .ok_or_else(|| Error::invalid("the best γ is not known until the curve is complete"))?;
        cx.set_params(Params { gamma, ..cx.settings.params })?;
        let (gamma, search) = (show_gamma(gamma), search.name());
        cx.announce(format!("adopted γ = {gamma}, the best for {search} at TTL {ttl}"));
        Ok(())
    }
}

impl Keys for Tuning {
    fn keys() -> Vec<TabKey<Self>> {
        let key = TabKey::<Self>::new;
        vec![
            key("a", "adopt the best γ for the chosen search", Self::adopt),
            key(".", "raise the chosen search's TTL", |tab, cx| tab.move_cursor(cx, 1)),
            key(",", "lower the chosen search's TTL", |tab, cx| tab.move_cursor(cx, -1)),
            key("]", "tune the next model", |_, cx| move_focus(cx, 1)),
            key("[", "tune the previous model", |_, cx| move_focus(cx, -1)),
        ]
    }
}

impl Tab for Tuning {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn jobs(&self, cx: &Context) -> Vec<AnyJob> {
        curve_jobs(cx).into_iter().chain(level_jobs(cx)).map(Job::erased).collect()
    }

    fn draw(&mut self, cx: &Context, area: Rect, ui: &mut Ui) {
        draw(self, cx, area, ui);
    }

    fn offers(&self, cx: &Context) -> Vec<Offer> {
        let (curve, levels, params) = (curve(cx).0, levels(cx), cx.settings.params);
        let panels =
            Search::ALL.map(|search| charts::tuning(&curve, &levels, search, self.ttl(cx, search)));
        let figures = Offer::figures(vec![Sheet::new("tuning", params, panels.into())]);
        figures.into_iter().chain(cx.overlay_offers(params.nodes)).collect()
    }

    fn wheel(&mut self, cx: &mut Context, notches: i32) -> Result<()> {
        self.move_cursor(cx, notches)
    }
}

fn move_focus(cx: &mut Context, by: i32) -> Result<()> {
    let mut models = cx.settings.models.clone();
    if models.iter().any(|model| model.uses_gamma()) {
        models.retain(|model| model.uses_gamma());
    }
    cx.focus = cycle(&models, cx.focus, by);
    Ok(())
}

/// The studies of the focused model, if it has a γ, and otherwise of SRA.
fn curve_jobs(cx: &Context) -> Vec<Measure> {
    if cx.feasibility.growable().is_err() {
        return Vec::new();
    }
    let model = if cx.focus.uses_gamma() { cx.focus } else { Model::Sra };
    tuning::studies(&cx.settings, model).into_iter().map(Measure).collect()
}

fn level_jobs(cx: &Context) -> impl Iterator<Item = Measure> {
    let levels = cx.settings.models.iter().filter(|model| !model.uses_gamma());
    let allowed = levels.filter(|model| model.allows(&cx.settings.params));
    allowed.map(|&model| Measure(Detail::Searches.study(&cx.settings, model)))
}

/// The tuned model's results so far by γ, and the first failure among them.
fn curve(cx: &Context) -> (Vec<(f64, &Measured)>, Option<&str>) {
    let jobs = curve_jobs(cx);
    let curve = jobs.iter().filter_map(|job| Some((job.0.params.gamma, cx.results.output(job)?)));
    (curve.collect(), jobs.iter().find_map(|job| cx.results.get(job)?.err()))
}

/// The results so far of the models that ignore γ.
fn levels(cx: &Context) -> Vec<&Measured> {
    level_jobs(cx).filter_map(|job| cx.results.output(&job)).collect()
}

fn draw(tab: &Tuning, cx: &Context, mut area: Rect, buf: &mut Ui) {
    let ((curve, failure), levels) = (curve(cx), levels(cx));
    if curve.is_empty() {
        let refusal = cx.feasibility.growable().err().map(|error| error.to_string());
        return placeholder(refusal.as_deref().or(failure).unwrap_or("computing…"), area, buf);
    }
    let mut legend = Line::default();
    for result in levels.iter().chain([&curve[0].1]).rev() {
        legend.extend([marker(&result.subject), format!(" {}  ", result.subject).into()]);
    }
    legend.push_span(Span::styled("Levels ignore γ; │ is the present γ.", FAINT));
    legend.render(take_last_rows(&mut area, 1), buf);

    for (index, mut cell) in panels(
        cx,
        area,
        Layout::horizontal([Constraint::Fill(1); 3]).spacing(1).areas::<3>(area),
        buf,
    ) {
        let search = Search::ALL[index];
        let ttl = tab.ttl(cx, search);
        let mut foot = take_last_rows(&mut cell, 3);
        let figure = charts::tuning(&curve, &levels, search, ttl);
        let cursor = Some(cx.settings.params.gamma)
            .filter(|gamma| (curve[0].0..=curve[curve.len() - 1].0).contains(gamma));
        Chart { cursor, ..Chart::new(&figure, index == cx.panel) }.render(cell, buf);
        if !cx.waiting {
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
