//! The command line that gives a view's numbers.

use std::fmt::{self, Display};

use super::Detail;
use crate::experiment::{GraphFile, Setting, Settings};
use crate::growth::Model;

#[derive(Clone, PartialEq)]
pub struct Command {
    words: Vec<String>,
    /// How its numbers differ from those on screen, if they do.
    pub caveat: Option<String>,
}

impl Command {
    /// A command with the flags for `wanted`, all of which it must take.
    pub fn new(name: &str, settings: &Settings, wanted: &[Setting]) -> Self {
        Self::of_words(["sftui", name]).with_settings(settings, wanted)
    }

    /// `sftui compare`, with the models and the real overlay that are shown.
    pub fn compare(settings: &Settings, wanted: &[Setting]) -> Self {
        Self::new("compare", settings, wanted).with_overlays(settings)
    }

    /// The application at a view, with every setting that is not as it starts.
    pub fn of_application(view: &str, settings: &Settings) -> Self {
        let mut wanted = Setting::ALL.to_vec();
        // The fan-out goes with a real overlay.
        wanted.retain(|&setting| setting.spec().flag.is_some() && setting != Setting::Fanout);
        Self::of_words(["sftui", "--view", view])
            .with_changes(settings, &Settings::for_application(), &wanted)
            .with_overlays(settings)
    }

    pub fn of_words(words: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { words: words.into_iter().map(Into::into).collect(), caveat: None }
    }

    /// The command as a figure names it. The folder is always the same, so that the files do not
    /// depend on where they are written.
    pub fn in_figures(self) -> String {
        self.with("--plot", "figures").to_string()
    }

    /// Adds the models and the real overlay that are shown.
    fn with_overlays(self, settings: &Settings) -> Self {
        let mut command = self;
        if settings.models != Model::published() {
            command = command.with_models(&settings.models);
        }
        let Some(GraphFile { path, layout }) = &settings.graph else { return command };
        command = command.with("--graph", path.display());
        command = command.with(&Setting::Fanout.flag_name(), settings.fanout);
        if let Some(columns) = &layout.columns {
            command = command.with("--columns", columns);
        }
        if layout.is_adjacency {
            command = command.with_word("--adjacency");
        }
        match layout.header {
            Some(true) => command.with_word("--header"),
            Some(false) => command.with_word("--no-header"),
            None => command,
        }
    }

    /// Adds a flag for each of `wanted`. Beyond k, m, γ and n, one that has its default is left out.
    pub fn with_settings(self, settings: &Settings, wanted: &[Setting]) -> Self {
        self.with_changes(settings, &Settings::default(), wanted)
    }

    fn with_changes(mut self, settings: &Settings, usual: &Settings, wanted: &[Setting]) -> Self {
        for &setting in wanted {
            if setting.letter().is_some() || setting.differs(settings, usual) {
                self = self.with(&setting.flag_name(), setting.get(settings));
            }
        }
        self
    }

    pub fn with(self, flag: &str, value: impl Display) -> Self {
        let value = value.to_string();
        if value.starts_with('-') && flag.starts_with("--") {
            // As a word of its own, the value could be taken for a flag.
            self.with_word(&format!("{flag}={value}"))
        } else {
            self.with_word(flag).with_word(&value)
        }
    }

    pub fn with_list(self, flag: &str, values: impl IntoIterator<Item = impl ToString>) -> Self {
        let values: Vec<String> = values.into_iter().map(|value| value.to_string()).collect();
        self.with(flag, values.join(","))
    }

    pub fn with_models(self, models: &[Model]) -> Self {
        self.with_list("--models", models.iter().map(|model| model.id()))
    }

    /// Adds `--load`, for a view that shows this detail.
    pub fn with_load(mut self, shown: Detail) -> Self {
        if let Detail::Load { search, ttl } = shown
            && ttl > search.reference_ttl()
        {
            let most = search.reference_ttl();
            self.caveat = Some(format!("It measures this load at TTL {most}, not at TTL {ttl}."));
        }
        self.with_word("--load")
    }

    pub fn with_word(mut self, word: &str) -> Self {
        self.words.push(word.into());
        self
    }
}

/// The words as a POSIX shell needs them.
impl Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let words: Vec<String> = self.words.iter().map(|word| shell_word(word)).collect();
        f.write_str(&words.join(" "))
    }
}

fn shell_word(word: &str) -> String {
    if word.chars().all(|c| c.is_ascii_alphanumeric() || ",.-".contains(c)) {
        return word.into();
    }
    // Quoting fails only on a NUL, which is allowed here.
    shlex::Quoter::new().allow_nul(true).quote(word).unwrap_or_default().into_owned()
}
