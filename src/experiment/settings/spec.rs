//! All that is said about one setting.

use std::fmt;

use serde::{Serialize, Serializer};
use strum::{EnumString, IntoStaticStr, VariantArray};

use super::Settings;
use super::steps::Nudge;
use crate::base::{Result, text};

/// The description of a setting that holds one value. Its default is in [`Settings::default`].
pub struct SettingSpec {
    /// Its name in presets and JSON. Its long flag follows from it.
    pub id: &'static str,
    pub section: Section,
    /// The first preset version that has it.
    pub since: u64,
    /// `None` if it has no flag, or only one of another form, such as `--no-repair`.
    pub flag: Option<Flag>,
    /// `None` if no tab offers it.
    pub control: Option<Control>,
    pub get: fn(&Settings) -> Value,
    /// Reads the text of a flag, a preset or the keyboard, and holds it to the limits.
    pub set: fn(&mut Settings, &str) -> Result<()>,
}

/// Where a setting stands in a preset. Those at the top are also the `parameters` of the JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumString, IntoStaticStr, VariantArray)]
#[strum(ascii_case_insensitive)]
pub enum Section {
    #[strum(to_string = "Preset")]
    Top,
    Churn,
    Protocol,
    Broadcast,
}

/// A flag that every command accepts.
pub struct Flag {
    /// Only the parameters of the overlay itself have a letter. `sweep` takes lists for these, and
    /// the command that `y` shows always has them.
    pub letter: Option<char>,
    pub value_name: &'static str,
    /// The default is added to it.
    pub help: &'static str,
    /// What the help calls the default, if its value does not say enough.
    pub default_in_words: Option<&'static str>,
    /// The commands that use it, with spaces between them. `app` is the application.
    pub commands: &'static str,
}

/// How a setting appears among a tab's parameters.
pub struct Control {
    pub words: Words,
    /// Moves it a step up or down, and stops at its limits.
    pub step: fn(&mut Settings, Nudge),
    /// Its value on screen, if that is not simply [`Value::shown`].
    pub show: Option<fn(&Settings) -> String>,
}

/// What the screen says about a setting.
#[derive(Clone, Copy)]
pub struct Words {
    pub label: &'static str,
    /// A word or two beside a label that is only a symbol.
    pub name: &'static str,
    pub meaning: &'static str,
    /// What can be typed.
    pub typed: &'static str,
}

/// A setting's exact value. Printed, it is text that gives the same value again.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Whole(u64),
    Real(f64),
    /// A keyword such as `auto`, which a preset writes without quotes.
    Word(String),
    Text(String),
    /// It is not set, and is left out of presets and commands.
    Unset,
}

impl Value {
    /// The value for reading rather than for parsing.
    pub fn shown(&self) -> String {
        match self {
            Self::Whole(number) => text::count(*number),
            _ => self.to_string(),
        }
    }
}

impl From<u32> for Value {
    fn from(number: u32) -> Self {
        Self::Whole(number.into())
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Whole(number) => number.fmt(f),
            Self::Real(number) => number.fmt(f),
            Self::Word(text) | Self::Text(text) => f.write_str(text),
            Self::Unset => f.write_str("none"),
        }
    }
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Whole(number) => serializer.serialize_u64(*number),
            Self::Real(number) => serializer.serialize_f64(*number),
            Self::Word(text) | Self::Text(text) => serializer.serialize_str(text),
            Self::Unset => serializer.serialize_none(),
        }
    }
}
