//! The tabs. Each is one module that owns its state, keys, jobs, drawing and exports.

mod backdrop;
mod forces;
mod player;
mod sda_list;
mod tips;
mod ttl_cursors;

use std::time::Duration;

use ratatui::layout::{Position, Rect};

use super::context::{Command, Comparison, Context, ExportChoice, Readiness};
use super::keys::{Key, Label};
use super::widgets::{Hint, Ui, doubt};
use super::work::AnyJob;
use crate::base::{Result, text::signed};
use crate::experiment::{Measured, Setting, Settings};
use crate::growth::Model;
use crate::io::figures::Sheet;
use tips::Tip;

mod churn;
mod compare;
mod costs;
mod degrees;
mod feasibility;
mod growth;
mod protocol;
mod shape;
mod tuning;

/// Every tab, in the order of the keys 1 to 9.
pub fn all() -> Vec<Box<dyn Tab>> {
    vec![
        Box::new(feasibility::FeasibilityTab::default()),
        Box::new(growth::GrowthTab::default()),
        Box::new(compare::CompareTab::default()),
        Box::new(degrees::DegreesTab::default()),
        Box::new(costs::CostsTab::default()),
        Box::new(tuning::TuningTab::default()),
        Box::new(churn::ChurnTab::default()),
        Box::new(protocol::ProtocolTab::default()),
        Box::new(shape::ShapeTab::default()),
    ]
}

/// What never changes about a tab, or about one of its views.
pub struct About {
    pub name: &'static str,
    /// What it shows, in a line.
    pub purpose: &'static str,
    /// The settings that can be adjusted on it.
    pub offered: &'static [Setting],
    /// How many panels can be chosen and zoomed.
    pub panels: usize,
    /// Its main keys. The footer shows those that no frame had room for.
    pub hints: &'static [Hint],
    /// Things to try.
    tips: &'static [Tip],
    /// The entries of the glossary that belong beside it.
    pub terms: &'static [&'static str],
}

impl About {
    pub fn takes_a_mix(&self) -> bool {
        self.offered.contains(&Setting::Mix)
    }

    /// The things to try that these settings allow.
    pub fn tips(&self, settings: &Settings) -> impl Iterator<Item = String> {
        self.tips.iter().filter_map(|tip| tip.text(settings))
    }

    /// The hints for these keys, to be set into a frame.
    pub fn hints_for(&self, keys: &[&str]) -> Vec<Hint> {
        let hint = |keys: &&str| self.hints.iter().find(|(hinted, _)| hinted == keys).copied();
        debug_assert!(keys.iter().all(|keys| hint(keys).is_some()), "{keys:?} lack a hint");
        keys.iter().filter_map(hint).collect()
    }
}

/// Where a tab stands, as far as its figures show it.
#[derive(Default)]
pub struct Place {
    /// An index into [`Tab::view_names`].
    pub view: usize,
    /// The step that it has come to, or the TTLs of its cursors.
    pub at: Vec<u32>,
}

pub trait Tab: AnyKeys {
    fn about(&self) -> &'static About;

    /// What its help says about the present settings.
    fn remark(&self, _settings: &Settings) -> Option<String> {
        None
    }

    /// Its table of keys.
    fn keys() -> Vec<TabKey<Self>>
    where
        Self: Sized;

    /// Its views, if they differ in their settings or panels. [`Self::about`] is the present one.
    fn views(&self) -> Vec<&'static About> {
        vec![self.about()]
    }

    /// Shows one of [`Self::views`].
    fn show_view(&mut self, _index: usize) {}

    /// Fails if the settings leave it nothing to show. It is then not asked for jobs, drawing or
    /// exports, and the reason answers its keys. A real overlay is enough for a tab that compares.
    fn check_settings(&self, cx: &Context) -> Result<()> {
        if cx.settings.graph.is_some() { Ok(()) } else { cx.settings.params.growable().map(drop) }
    }

    /// The jobs that its screen needs, the most urgent first.
    fn jobs(&self, cx: &Context) -> Vec<AnyJob>;

    fn draw(&mut self, cx: &Context, area: Rect, ui: &mut Ui);

    /// What `--view` calls each of the views whose figures differ. Scripts rely on these names.
    fn view_names(&self) -> &'static [&'static str];

    fn place(&self, _cx: &Context) -> Place {
        Place::default()
    }

    /// Goes as near to a place as it can. It chooses the numbers if the place has none.
    fn go_to(&mut self, place: &Place, _cx: &mut Context) -> Result<()> {
        self.show_view(place.view);
        Ok(())
    }

    /// The model that its figures are about.
    fn focus(&self, cx: &Context) -> Model {
        cx.focus
    }

    fn set_focus(&self, model: Model, cx: &mut Context) -> Result<()> {
        cx.focus_on(model)
    }

    /// Its figures. They follow from the settings, the pin, the focus and the place, and from nothing
    /// else: not from the size of the screen, and not from the zoom.
    fn sheets(&self, cx: &Context) -> Vec<Sheet>;

    /// What to tell a command for which it has no figures.
    fn remedy_for_no_sheets(&self, _settings: &Settings) -> Option<&'static str> {
        None
    }

    /// The overlay that it can export, in each format.
    fn graph_choices(&self, cx: &Context) -> Vec<ExportChoice> {
        cx.graph_choices(cx.focus, cx.settings.params.nodes)
    }

    /// The command that gives its numbers.
    fn command(&self, cx: &Context) -> Command;

    /// Follows the mouse wheel over the chosen panel.
    fn wheel(&mut self, cx: &mut Context, notches: i32) -> Result<()> {
        cx.move_focus(notches)
    }

    /// Follows a click in the chosen panel, and then the drag `from` there.
    fn point(&mut self, _cx: &mut Context, _from: Position, _to: Position) -> Result<()> {
        Ok(())
    }

    /// Takes the answer to the question that it left in the context.
    fn answer(&mut self, _cx: &mut Context, _text: &str) -> Result<()> {
        Ok(())
    }

    /// Whether it changes by itself, and so needs [`Self::tick`].
    fn is_moving(&self) -> bool {
        false
    }

    fn tick(&mut self, _cx: &Context, _elapsed: Duration) {}

    /// Takes away something that Esc should close first, and says whether there was any.
    fn dismiss(&mut self) -> bool {
        false
    }

    /// Comes to rest, because it is no longer on screen.
    fn leave(&mut self) {}
}

/// A key of tab `T`.
type TabKey<T> = Key<fn(&mut T, &mut Context) -> Result<()>>;

/// [`Tab::keys`] for a tab of any type.
pub trait AnyKeys {
    fn labels(&self) -> Vec<Label>;

    /// Acts on the named key, if it is one of this tab's.
    fn press(&mut self, name: &str, cx: &mut Context) -> Option<Result<()>>;
}

impl<T: Tab> AnyKeys for T {
    fn labels(&self) -> Vec<Label> {
        T::keys().iter().map(|key| key.label).collect()
    }

    fn press(&mut self, name: &str, cx: &mut Context) -> Option<Result<()>> {
        T::keys().iter().find(|key| key.label.has(name)).map(|key| (key.action)(self, cx))
    }
}

/// The settings that decide one overlay of each model.
const ONE_RUN_SETTINGS: &[Setting] =
    &[Setting::K, Setting::M, Setting::Gamma, Setting::Nodes, Setting::Seed, Setting::Mix];

/// The settings that decide which overlays are grown.
const OVERLAY_SETTINGS: &[Setting] = &[
    Setting::K,
    Setting::M,
    Setting::Gamma,
    Setting::Nodes,
    Setting::Seed,
    Setting::Runs,
    Setting::Mix,
];

/// The parameters of a tab that judges searches.
const SEARCH_SETTINGS: &[Setting] = &[
    Setting::K,
    Setting::M,
    Setting::Gamma,
    Setting::Nodes,
    Setting::Seed,
    Setting::Runs,
    Setting::Ttl,
    Setting::Sources,
    Setting::Copies,
    Setting::Mix,
];

/// From this width a search's panel has room for its full title.
const FULL_TITLE_WIDTH: u16 = 48;

/// The keys of a tab that has a focused model.
fn focus_keys<T>() -> [TabKey<T>; 2] {
    [
        TabKey::new("]", "focus the next model", |_, cx| cx.move_focus(1)),
        TabKey::new("[", "focus the previous model", |_, cx| cx.move_focus(-1)),
    ]
}

/// What to say of a comparison that is not final.
fn readiness_note(shown: &Comparison, cx: &Context) -> Option<String> {
    match shown.readiness {
        Readiness::Final | Readiness::Partial => None,
        Readiness::Rough => Some(MORE_RUNS_TO_COME.into()),
        Readiness::Earlier => {
            let differences = cx.differences(shown.settings);
            if differences.is_empty() {
                Some("earlier results".into())
            } else {
                Some(format!("earlier results: {differences}"))
            }
        }
    }
}

const MORE_RUNS_TO_COME: &str = "first run; more to come";

/// The warning that goes with any conclusion from a single run.
const ONE_RUN: &str = "these overlays only; set runs to auto";

/// [`ONE_RUN`], if it applies.
fn one_run_note(settings: &Settings) -> Option<String> {
    (settings.run_count() == 1).then(|| ONE_RUN.into())
}

/// How far a fitted γ has moved from its pinned value, or the word for a `tie` if chance could explain it.
fn gamma_change(now: &Measured, pinned: &Measured, decimals: usize, tie: &str) -> Option<String> {
    let now = now.gamma()?;
    let pinned = pinned.gamma()?;
    if now.value == pinned.value {
        return Some("0".into());
    }
    if now.ties(pinned) {
        return Some(tie.into());
    }
    Some(signed(now.value - pinned.value, decimals) + doubt(now, pinned))
}
