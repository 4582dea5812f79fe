//! The flags that come from the table of settings.

use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};

use crate::experiment::{Section, Setting, Settings};

/// The settings that were given as flags, each with its text.
#[derive(Clone)]
pub struct SettingFlags(Vec<(Setting, String)>);

impl SettingFlags {
    pub fn iter(&self) -> impl Iterator<Item = (Setting, &str)> {
        self.0.iter().map(|(setting, text)| (*setting, text.as_str()))
    }

    pub fn text(&self, wanted: Setting) -> Option<&str> {
        self.iter().find_map(|(setting, text)| (setting == wanted).then_some(text))
    }

    pub fn has(&self, setting: Setting) -> bool {
        self.text(setting).is_some()
    }

    /// Makes it as if these had not been given.
    pub fn forget(&mut self, is_forgotten: impl Fn(Setting) -> bool) {
        self.0.retain(|&(setting, _)| !is_forgotten(setting));
    }
}

/// The settings that have a flag which every command accepts.
pub fn flagged() -> impl Iterator<Item = Setting> {
    Setting::ALL.iter().copied().filter(|setting| setting.spec().flag.is_some())
}

fn argument(setting: Setting) -> Option<Arg> {
    let flag = setting.spec().flag.as_ref()?;
    let default = match flag.default_in_words {
        Some(words) => words.to_owned(),
        None => setting.get(&Settings::default()).to_string(),
    };
    let mut arg = Arg::new(setting.id())
        .global(true)
        .short(flag.letter)
        .value_name(flag.value_name)
        .help(format!("{} [default: {default}]", flag.help))
        .allow_negative_numbers(true);
    // `k` and `m` have no long flag. clap wants a name that lasts as long as the program.
    if setting.id().len() > 1 {
        arg = arg.long(&*setting.long_name().leak());
    }
    arg = match setting.spec().section {
        Section::Top => arg,
        Section::Churn => arg.help_heading("Churn"),
        Section::Protocol => arg.help_heading("Network").allow_hyphen_values(true),
        Section::Broadcast => arg.help_heading("Broadcast").allow_hyphen_values(true),
    };
    if matches!(setting, Setting::Gamma | Setting::Mix) {
        // A sweep's range of γ may begin with a negative number, and a negative share needs explaining.
        arg = arg.allow_hyphen_values(true);
    }
    // A flag with a letter may hold a sweep's list, so only its command can check it.
    if flag.letter.is_none() {
        let check =
            move |text: &str| setting.set(&mut Settings::default(), text).map(|()| text.to_owned());
        arg = arg.value_parser(check);
    }
    Some(arg)
}

impl Args for SettingFlags {
    fn augment_args(command: Command) -> Command {
        command.args(flagged().filter_map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for SettingFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut given = Vec::new();
        for setting in flagged() {
            if let Some(text) = matches.get_one::<String>(setting.id()) {
                given.push((setting, text.clone()));
            }
        }
        Ok(Self(given))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
