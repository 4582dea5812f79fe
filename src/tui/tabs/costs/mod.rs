//! What an overlay costs: the messages of a join, the load of a search, and the time of a broadcast.

mod bars;
mod view;

use ratatui::prelude::*;
use strum::VariantArray;

use super::ttl_cursors::TtlCursors;
use super::{About, Place, Tab, TabKey, Tip, tips};
use crate::base::{Error, Order, Result};
use crate::experiment::{Cost, Setting, Settings, Subject};
use crate::io::figures::{self, Figure, Sheet, charts};
use crate::measure::Search;
use crate::tui::context::{Command, Comparison, Context, Readiness, cycle};
use crate::tui::widgets::{Panel, Plot, Ui, fitting_legend, mark_stale, take_rows};
use crate::tui::work::AnyJob;
use bars::Bars;
use view::CostView;

const JOIN: About = About {
    name: "Costs",
    purpose: "This tab counts the messages that it takes for one peer to join.",
    offered: super::OVERLAY_SETTINGS,
    panels: Cost::PARTS.len(),
    hints: &[
        ("v", "load"),
        ("[ ]", "model"),
        ("c", "kind of message"),
        ("P", "pin"),
        ("z", "zoom"),
    ],
    tips: &[
        Tip::Always("Press v for the load of a search, and again for the time of a broadcast."),
        Tip::LowerCutoff(", and HAPA's walk gets much longer."),
    ],
    terms: &["joiner", "announce", "replies", "walk", "fallback", "runs", "pin"],
};

const LOAD: About = About {
    purpose: "This view shows how much work a search gives each peer. The hubs get the most.",
    offered: &[
        Setting::K,
        Setting::M,
        Setting::Gamma,
        Setting::Nodes,
        Setting::Seed,
        Setting::Runs,
        Setting::Ttl,
        Setting::Sources,
        Setting::Mix,
    ],
    panels: Search::ALL.len(),
    hints: &[
        ("v", "broadcast"),
        ("[ ]", "model"),
        ("c", "search"),
        (", .", "TTL"),
        ("P", "pin"),
        ("z", "zoom"),
    ],
    tips: &[Tip::LowerCutoff(" after pinning the loads with P, and see how far they fall.")],
    terms: &["load", "flooding", "NF", "RW", "TTL", "queries", "runs", "pin"],
    ..JOIN
};

const BROADCAST: About = About {
    purpose: "This view shows how long one message takes to reach every peer.",
    offered: &[
        Setting::K,
        Setting::M,
        Setting::Gamma,
        Setting::Nodes,
        Setting::Message,
        Setting::FastPeers,
        Setting::Upload,
        Setting::FastUpload,
        Setting::Latency,
        Setting::Seed,
        Setting::Runs,
        Setting::Sources,
        Setting::Mix,
    ],
    panels: 1,
    hints: &[("v", "join"), ("[ ]", "model"), ("P", "pin"), ("z", "zoom")],
    tips: &[Tip::If(
        tips::message_is_large,
        "Lower the message to 1 kB, and see how the order changes.",
    )],
    terms: &["broadcast", "fast peers", "latency", "queries", "runs", "pin"],
    ..JOIN
};

/// From this height an empty row parts the bars.
const AIRY_HEIGHT: u16 = 32;
/// From this height there is room to say what the numbers mean.
const STORY_HEIGHT: u16 = 19;
/// With fewer rows left for the chart, the bars take them too.
const LEAST_CHART_HEIGHT: u16 = 6;

/// The kind of cost and the chosen panel, for each of the names of the views.
const VIEWS: [(CostKind, usize); 5] = [
    (CostKind::Join, 0),
    (CostKind::Load, 0),
    (CostKind::Load, 1),
    (CostKind::Load, 2),
    (CostKind::Broadcast, 0),
];

#[derive(Clone, Copy, Default, PartialEq, Eq, VariantArray)]
enum CostKind {
    #[default]
    Join,
    Load,
    Broadcast,
}

#[derive(Default)]
pub struct CostsTab {
    kind: CostKind,
    ttls: TtlCursors,
}

impl CostsTab {
    fn view(&self, cx: &Context) -> CostView {
        let parts = Cost::PARTS.len();
        match self.kind {
            // The first panel shows the total, which is the last of the parts.
            CostKind::Join => CostView::Join { part: (cx.panel + parts - 1) % parts },
            CostKind::Load => CostView::Load { search: chosen_search(cx), ttl: self.ttl(cx) },
            CostKind::Broadcast => CostView::Broadcast,
        }
    }

    /// Loads still differ when a query reaches everyone, so no result lowers this TTL.
    fn ttl(&self, cx: &Context) -> u32 {
        self.ttls.of(chosen_search(cx), &cx.settings, &[]).ttl
    }

    fn move_cursor(&mut self, cx: &Context, by: i32) -> Result<()> {
        if self.kind != CostKind::Load {
            return Err(Error::invalid("only the load of a search has a TTL; v shows it"));
        }
        self.ttls.move_by(by, chosen_search(cx), &cx.settings, &[])
    }
}

/// A job of this tab may still be wanted while another tab's panel is the chosen one.
fn chosen_search(cx: &Context) -> Search {
    Search::ALL[cx.panel % Search::ALL.len()]
}

/// The view's chart, with the focused model on top and its pinned results as a ghost.
fn chart(cx: &Context, view: CostView, shown: &Comparison) -> Figure {
    let focus = Subject::Model(cx.focus);
    let mut results = shown.results();
    results.order_by_key(|result| result.subject == focus);
    let mut figure = view.chart(&results);
    let pinned = cx.pinned_comparison(view.detail()).and_then(|pinned| pinned.of(&focus));
    if let Some(series) = pinned.and_then(|result| view.chart(&[result]).series.pop()) {
        figure.series.insert(0, series.into_ghost());
    }
    figure
}

impl Tab for CostsTab {
    fn about(&self) -> &'static About {
        self.views()[self.kind as usize]
    }

    fn keys() -> Vec<TabKey<Self>> {
        let key = TabKey::<Self>::new;
        let own = [
            key("v", "show the cost of a join, a search's load or a broadcast", |tab, cx| {
                tab.kind = cycle(CostKind::VARIANTS, tab.kind, 1);
                cx.panel = 0;
                Ok(())
            }),
            key(".", "raise the TTL at which the load is measured", |tab, cx| {
                tab.move_cursor(cx, 1)
            }),
            key(",", "lower the TTL at which the load is measured", |tab, cx| {
                tab.move_cursor(cx, -1)
            }),
        ];
        own.into_iter().chain(super::focus_keys()).collect()
    }

    fn views(&self) -> Vec<&'static About> {
        vec![&JOIN, &LOAD, &BROADCAST]
    }

    fn show_view(&mut self, index: usize) {
        self.kind = CostKind::VARIANTS[index];
    }

    fn jobs(&self, cx: &Context) -> Vec<AnyJob> {
        let detail = self.view(cx).detail();
        [cx.comparison_jobs(&[detail]), cx.import_jobs(detail)].concat()
    }

    fn draw(&mut self, cx: &Context, whole: Rect, ui: &mut Ui) {
        let view = self.view(cx);
        let shown = cx.comparison(view.detail());
        let mut area = whole;
        if !cx.zoomed {
            let pitch = if area.height >= AIRY_HEIGHT { 2 } else { 1 };
            let story = if area.height >= STORY_HEIGHT { 2 } else { 0 };
            let mut height = (3 + pitch * shown.rows.len() as u16 + story).min(area.height);
            if area.height - height < LEAST_CHART_HEIGHT {
                height = area.height;
            }
            let hints = self.about().hints_for(&["v", "[ ]"]);
            let bars = Bars { cx, view, shown: &shown, pitch, hints };
            bars.draw(take_rows(&mut area, height.into()), ui);
        }
        let figure = chart(cx, view, &shown);

        let hints = self.about().hints.iter().copied();
        let own_hints = hints.filter(|(keys, _)| ["c", ", ."].contains(keys));
        let inner = Panel::new(figure.heading())
            .numbered(cx.panel, cx)
            .note(figure.y.label.as_str())
            .foot(fitting_legend(&figure.series, area.width.saturating_sub(4)))
            .hints(&own_hints.collect::<Vec<_>>())
            .draw(area, ui);
        if figure.series.is_empty() {
            let failure = shown.rows.iter().find_map(|row| row.result.err());
            let why = match failure {
                _ if cx.waiting => "computing…",
                Some(failure) if shown.results().is_empty() => failure,
                _ => "These models send no messages of this kind.",
            };
            ui.placeholder(why, inner);
        }
        Plot::draw(&figure, None, inner, ui);
        if shown.readiness == Readiness::Earlier {
            mark_stale(whole, ui);
        }
    }

    fn view_names(&self) -> &'static [&'static str] {
        &["join", "load-fl", "load-nf", "load-rw", "broadcast"]
    }

    fn place(&self, cx: &Context) -> Place {
        // Only a load's figure depends on the panel, and has a TTL.
        let is_load = self.kind == CostKind::Load;
        let panel = if is_load { chosen_search(cx) as usize } else { 0 };
        let view = VIEWS.iter().position(|&view| view == (self.kind, panel)).unwrap_or(0);
        Place { view, at: is_load.then(|| self.ttl(cx)).into_iter().collect() }
    }

    fn go_to(&mut self, place: &Place, cx: &mut Context) -> Result<()> {
        (self.kind, cx.panel) = VIEWS[place.view];
        if let Some(&ttl) = place.at.first() {
            self.ttls.choose(chosen_search(cx), ttl, &cx.settings);
        }
        Ok(())
    }

    fn sheets(&self, cx: &Context) -> Vec<Sheet> {
        let view = self.view(cx);
        let shown = cx.comparison(view.detail());
        let about = cx.settings.about_overlays();
        vec![match self.kind {
            CostKind::Join => {
                let parts =
                    (0..Cost::PARTS.len()).map(|part| chart(cx, CostView::Join { part }, &shown));
                let bars = charts::stacked_overhead(&shown.results());
                Sheet::new("overhead", about, [bars].into_iter().chain(parts).collect())
            }
            CostKind::Load => Sheet::new("load", about, vec![chart(cx, view, &shown)]),
            CostKind::Broadcast => {
                figures::broadcast(about, &cx.settings, vec![chart(cx, view, &shown)])
            }
        }]
    }

    fn command(&self, cx: &Context) -> Command {
        let mut settings = cx.settings.clone();
        if self.kind == CostKind::Join {
            return Command::compare(&Settings { graph: None, ..settings }, JOIN.offered);
        }
        if self.kind == CostKind::Load {
            settings.ttl = self.ttl(cx);
        }
        let detail = self.view(cx).detail();
        settings.sources = detail.sources(&settings);
        Command::compare(&settings, self.about().offered).with_load(detail)
    }
}
