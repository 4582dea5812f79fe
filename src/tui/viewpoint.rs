//! What decides a view's figures beside the settings, as the flags that say it.
//!
//! `--plot` puts an application without a screen into that state, and exports from it. So it writes
//! what `e` writes.

use super::app::App;
use super::context::Command;
use super::tabs::{self, Place};
use crate::base::text::quoted;
use crate::base::{Error, Result};
use crate::experiment::{Setting, Settings, Value};
use crate::growth::Model;
use crate::theory::Limit;

#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "View")]
pub struct Viewpoint {
    /// Open the application at this view
    #[arg(long, value_parser = clap::builder::PossibleValuesParser::new(view_names()))]
    pub view: Option<String>,
    /// The model that the view is about, or that it holds the others against
    #[arg(long, value_name = "MODEL", requires = "view")]
    focus: Option<Model>,
    /// Where the view stands: a join on feasibility and growth, an event on churn, the TTL of a load or of trade, or the three TTLs of a tuning. Growth and churn otherwise stand at their end
    #[arg(long, value_name = "N,...", value_delimiter = ',', requires = "view", value_parser = |text: &str| Limit::JOINS.parse(text))]
    at: Vec<u32>,
    /// Pin the results for another value of a flag, such as m=20; repeat it for several
    #[arg(long, value_name = "FLAG=VALUE", requires = "view")]
    pin: Vec<String>,
}

/// What a pin calls the list of models, which is not among the settings of one value.
const MODELS: &str = "models";

fn view_names() -> Vec<&'static str> {
    tabs::all().iter().flat_map(|tab| tab.view_names()).copied().collect()
}

impl Viewpoint {
    /// Takes the application there.
    pub(super) fn enter(&self, app: &mut App) -> Result<()> {
        let Some(name) = &self.view else { return Ok(()) };
        let (tab, view) = (0..app.tabs.len())
            .find_map(|tab| {
                Some((tab, app.tabs[tab].view_names().iter().position(|other| other == name)?))
            })
            .expect("the flag takes only the names of views");
        app.show(tab);
        let App { cx, tabs, .. } = app;
        if !self.pin.is_empty() {
            cx.pinned = Some(pinned(&cx.settings, &self.pin)?);
        }
        tabs[tab].go_to(&Place { view, at: self.at.clone() }, cx)?;
        if let Some(model) = self.focus {
            tabs[tab].set_focus(model, cx)?;
        }
        let reached = tabs[tab].place(cx).at;
        if !self.at.is_empty() && reached != self.at {
            let given = joined(&self.at);
            return Err(Error::invalid(if reached.is_empty() {
                format!("--at {given} means nothing on the view {name}; leave it out")
            } else {
                format!(
                    "--at {given} is not a place on the view {name}; the nearest is {}",
                    joined(&reached)
                )
            }));
        }
        app.select_an_offered_setting();
        Ok(())
    }
}

impl App {
    /// The command that draws the figures of the present view, but for its `--plot`.
    pub(super) fn drawing_command(&self) -> Command {
        let Self { cx, .. } = self;
        let tab = self.tab();
        let Place { view, at } = tab.place(cx);
        let mut command = Command::of_application(tab.view_names()[view], &cx.settings);
        // Where SRA can have the focus, it has it from the start.
        if tab.focus(cx) != Model::Sra {
            command = command.with("--focus", tab.focus(cx).id());
        }
        if !at.is_empty() {
            command = command.with_list("--at", at);
        }
        let Some(pinned) = &cx.pinned else { return command };
        if pinned.graph != cx.settings.graph {
            command.caveat =
                Some("It pins the present real overlay, not the one that was open then.".into());
        }
        pins(pinned, &cx.settings).iter().fold(command, |command, pin| command.with("--pin", pin))
    }
}

fn joined(numbers: &[u32]) -> String {
    numbers.iter().map(u32::to_string).collect::<Vec<_>>().join(",")
}

/// How the `pinned` settings differ from the `present` ones. No value stands for the default.
fn pins(pinned: &Settings, present: &Settings) -> Vec<String> {
    let pin = |setting: &Setting| match setting.get(pinned) {
        Value::Unset => format!("{}=", setting.long_name()),
        value => format!("{}={value}", setting.long_name()),
    };
    let differing = Setting::ALL.iter().filter(|setting| setting.differs(pinned, present));
    let mut pins: Vec<_> = differing.map(pin).collect();
    if pinned.models != present.models {
        let ids: Vec<_> = pinned.models.iter().map(|model| model.id()).collect();
        pins.push(format!("{MODELS}={}", ids.join(",")));
    }
    // A pin that differs in nothing must still be named.
    if pins.is_empty() {
        pins.push(pin(&Setting::M));
    }
    pins
}

/// The settings that [`pins`] describes.
fn pinned(present: &Settings, pins: &[String]) -> Result<Settings> {
    let mut pinned = Settings {
        models: present.models.clone(),
        graph: present.graph.clone(),
        ..Settings::default()
    };
    let mut texts: Vec<String> = Setting::ALL
        .iter()
        .map(|setting| match setting.get(present) {
            Value::Unset => String::new(),
            value => value.to_string(),
        })
        .collect();
    for pin in pins {
        let refuse = || {
            Error::invalid(format!(
                "--pin: {} is not the name of a flag and its value; write it like m=20 or gamma=2.5",
                quoted(pin)
            ))
        };
        let (name, text) = pin.split_once('=').ok_or_else(refuse)?;
        if name == MODELS {
            let listed: Vec<Model> = text.split(',').map(str::parse).collect::<Result<_>>()?;
            pinned.models =
                Model::ALL.iter().copied().filter(|model| listed.contains(model)).collect();
            continue;
        }
        let is_named = |setting: &Setting| {
            setting.long_name() == name || setting.flag_name().trim_start_matches('-') == name
        };
        texts[Setting::ALL.iter().position(is_named).ok_or_else(refuse)?] = text.into();
    }
    for (setting, text) in Setting::ALL.iter().zip(texts).filter(|(_, text)| !text.is_empty()) {
        setting
            .set(&mut pinned, &text)
            .map_err(|error| Error::invalid(format!("--pin: {error}")))?;
    }
    pinned.params.growable().map_err(|error| Error::invalid(format!("--pin: {error}")))?;
    Ok(pinned)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiment::Stride;

    #[test]
    fn pins_give_the_pinned_settings_again() {
        let usual = Settings::default();
        let mut moved = Settings { models: vec![Model::Ba, Model::Kernel], ..usual.clone() };
        for setting in Setting::with_controls() {
            setting.adjust(&mut moved, true, Stride::Small);
        }
        for (before, now) in [(&usual, &moved), (&moved, &usual), (&moved, &moved)] {
            assert_eq!(&pinned(now, &pins(before, now)).unwrap(), before);
        }
    }
}
