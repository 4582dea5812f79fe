//! What all tabs have in common: the settings, the finished jobs and the focus.

mod command;
mod comparison;
mod export;
mod import;
mod slider;

pub use command::Command;
pub use comparison::{Comparison, Detail, Measurement, Readiness};
pub use export::{Export, ExportChoice};
pub use import::{Import, Real};
pub use slider::{Slider, Stretch, round_cutoff};

use std::collections::VecDeque;
use std::fmt::Display;
use std::path::Path;

use super::work::Results;
use crate::base::{Error, Result, text::shown_path};
use crate::experiment::{Setting, Settings};
use crate::growth::Model;
use crate::io::preset;
use crate::theory::{Feasibility, Fix, Params};

/// Enough to outlast a key that is held down.
const EARLIER: usize = 200;

/// A line of news that stays until the next key.
pub struct Notice {
    pub text: String,
    pub is_error: bool,
}

/// Something that a tab wants typed.
pub struct Question {
    pub title: String,
    pub hint: String,
}

pub struct Context {
    /// Changed through [`Self::adopt`], which keeps `feasibility` and `fixes` in step.
    pub settings: Settings,
    /// The verdict on `settings.params`.
    pub feasibility: Feasibility,
    /// The fixes on offer, the nearest first.
    pub fixes: Vec<Fix>,
    /// The settings before the present ones, the latest first. Their results stand in while the
    /// new ones are computed.
    earlier: VecDeque<Settings>,
    /// Settings whose results stay on screen as a ghost.
    pub pinned: Option<Settings>,
    pub results: Results,
    /// Whether some result is still to come.
    pub waiting: bool,
    pub focus: Model,
    /// The model whose repair of a crash is watched. It need not be among the shown ones.
    pub repairer: Model,
    /// The chosen panel of the present tab.
    pub panel: usize,
    pub zoomed: bool,
    /// The preset that was last opened or saved, as it was typed.
    pub preset: Option<String>,
    pub notice: Option<Notice>,
    pub question: Option<Question>,
    opening: import::Opening,
}

/// The item `by` places after `current`, going round.
pub fn cycle<T: Copy + PartialEq>(items: &[T], current: T, by: i32) -> T {
    let at = items.iter().position(|&item| item == current).unwrap_or(0);
    items[(at as i32 + by).rem_euclid(items.len() as i32) as usize]
}

impl Context {
    pub fn new(settings: Settings) -> Result<Self> {
        let mut cx = Self {
            settings: Settings::default(),
            feasibility: settings.params.check()?,
            fixes: Vec::new(),
            earlier: VecDeque::new(),
            pinned: None,
            results: Results::default(),
            waiting: false,
            focus: Model::Sra,
            repairer: Model::Kernel,
            panel: 0,
            zoomed: false,
            preset: None,
            notice: None,
            question: None,
            opening: import::Opening::default(),
        };
        cx.adopt(settings)?;
        Ok(cx)
    }

    /// Takes new settings, or refuses them and changes nothing.
    pub fn adopt(&mut self, settings: Settings) -> Result<()> {
        settings.broadcast.admit()?;
        self.feasibility = settings.params.check()?;
        self.fixes = self.feasibility.offers();
        if settings.graph != self.settings.graph {
            self.open_graph(settings.graph.clone());
        }
        if !settings.models.contains(&self.focus) {
            self.focus = settings.models[0];
        }
        if settings != self.settings {
            self.earlier.push_front(std::mem::replace(&mut self.settings, settings));
            self.earlier.truncate(EARLIER);
        }
        Ok(())
    }

    /// Edits a copy of the settings and adopts it.
    pub fn edit(&mut self, change: impl FnOnce(&mut Settings) -> Result<()>) -> Result<()> {
        let mut settings = self.settings.clone();
        change(&mut settings)?;
        self.adopt(settings)
    }

    pub fn set_params(&mut self, params: Params) -> Result<()> {
        self.adopt(Settings { params, ..self.settings.clone() })
    }

    pub fn open_preset(&mut self, name: &str) -> Result<()> {
        self.adopt(preset::load(name)?.settings()?)?;
        self.announce(format!("opened {}", shown_path(Path::new(name))));
        self.preset = Some(name.into());
        Ok(())
    }

    /// Reads the last preset again, which an editor may have changed.
    pub fn reload_preset(&mut self) -> Result<()> {
        let Some(name) = self.preset.clone() else {
            return Err(Error::invalid("no preset has been opened or saved yet; o opens one"));
        };
        let before = self.settings.clone();
        self.open_preset(&name)?;
        let changes =
            if self.settings == before { "it has the present settings" } else { "u undoes that" };
        self.announce(format!("reloaded {}; {changes}", shown_path(Path::new(&name))));
        Ok(())
    }

    /// The name that saving offers.
    pub fn name_to_save(&self) -> Option<String> {
        preset::name_to_save(self.preset.as_ref()?)
    }

    /// Moves the focus along the shown models.
    pub fn move_focus(&mut self, by: i32) -> Result<()> {
        if self.settings.models.len() == 1 {
            return Err(Error::invalid(format!(
                "{} is the only model shown; m shows more",
                self.focus
            )));
        }
        self.focus = cycle(&self.settings.models, self.focus, by);
        Ok(())
    }

    /// Shows a model, or hides it.
    pub fn toggle_model(&mut self, model: Model) -> Result<()> {
        self.edit(|settings| {
            match settings.models.binary_search(&model) {
                Ok(_) if settings.models.len() == 1 => {
                    return Err(Error::invalid("at least one model must stay shown"));
                }
                Ok(index) => drop(settings.models.remove(index)),
                Err(index) => settings.models.insert(index, model),
            }
            Ok(())
        })
    }

    /// Focuses a model that is shown.
    pub fn focus_on(&mut self, model: Model) -> Result<()> {
        if !self.settings.models.contains(&model) {
            return Err(Error::invalid(format!(
                "{model} is not shown; add {} to --models",
                model.id()
            )));
        }
        self.focus = model;
        Ok(())
    }

    pub fn apply_fix(&mut self, fix: &Fix) -> Result<()> {
        self.set_params(fix.fixed(&self.settings.params))?;
        // Clearing a mix can leave γ too low.
        let done = if self.feasibility.is_feasible() { "fixed" } else { "changed" };
        self.announce(format!("{done}: {}", fix.in_words()));
        Ok(())
    }

    /// For the tabs that cannot work with a mix.
    pub fn require_no_mix(&self) -> Result<()> {
        self.settings.params.require_no_mix("f clears the mix")
    }

    /// Pins the present settings, or drops the pin.
    pub fn toggle_pin(&mut self) -> Result<()> {
        if self.pinned.take().is_some() {
            self.announce("unpinned".into());
            return Ok(());
        }
        if !self.settings.params.can_grow() {
            return Err(Error::invalid("there are no results to pin; f fixes the parameters"));
        }
        self.pinned = Some(self.settings.clone());
        self.announce(
            "pinned: change a value, and see the ghost on tabs 1, 3 to 6 and 9. P unpins".into(),
        );
        Ok(())
    }

    /// The values of `other` that differ from the present ones, such as `k 3, m 20`.
    pub fn differences(&self, other: &Settings) -> String {
        let differing =
            Setting::with_controls().filter(|setting| setting.differs(other, &self.settings));
        let values =
            differing.map(|setting| format!("{} {}", setting.words().label, setting.shown(other)));
        values.collect::<Vec<_>>().join(", ")
    }

    /// Tells the user of an effect, and logs it.
    pub fn announce(&mut self, text: String) {
        log::info!("{text}");
        self.notice = Some(Notice { text, is_error: false });
    }

    pub fn complain(&mut self, error: impl Display) {
        self.notice = Some(Notice { text: error.to_string(), is_error: true });
    }
}
