//! The flags that are accepted everywhere. [`super::usage`] says which command uses which.

use std::path::PathBuf;

use super::output::warn;
use super::setting_flags::SettingFlags;
use crate::base::{Error, Result};
use crate::experiment::{Columns, Extras, Layout, Runs, Setting, Settings};
use crate::growth::Model;
use crate::io::preset::{self, Preset};
use crate::measure::SearchPlan;

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Parameters")]
#[expect(clippy::struct_excessive_bools, reason = "each is a switch on the command line")]
pub struct Flags {
    /// Start from a saved set of parameters; other flags override it
    #[arg(long, global = true, value_name = "NAME|FILE")]
    pub preset: Option<String>,
    #[command(flatten)]
    pub given: SettingFlags,
    /// A list from sra, sda, ba, hapa, gaian, sda-tight, kernel and random [default: the first five]
    #[arg(long, global = true, value_delimiter = ',')]
    pub models: Option<Vec<Model>>,
    /// A graph file with a real overlay, to show beside the models
    #[arg(long, global = true, value_name = "FILE")]
    pub graph: Option<PathBuf>,
    /// The two columns that hold an edge's ends, by name or by number from 1 [default: detected]
    #[arg(long, global = true, value_name = "A,B")]
    pub columns: Option<Columns>,
    /// The file's first row names its columns
    #[arg(long, global = true, overrides_with = "no_header")]
    pub header: bool,
    /// The file's first row is data
    #[arg(long, global = true)]
    pub no_header: bool,
    /// Each row of the file has a node and then its neighbours
    #[arg(long, global = true)]
    pub adjacency: bool,
    /// Print JSON instead of tables
    #[arg(long, global = true, help_heading = "Output")]
    pub json: bool,
    /// Draw the application with ASCII characters only
    #[arg(long, global = true, help_heading = "Output", overrides_with = "unicode")]
    pub ascii: bool,
    /// Draw the application with Unicode, even if the locale is not UTF-8
    #[arg(long, global = true, help_heading = "Output")]
    pub unicode: bool,
}

/// The further measurements that `compare` and `analyze` offer.
#[derive(clap::Args)]
pub struct ExtraFlags {
    /// Also measure distances, clustering, assortativity, and how well the overlay survives the loss of its hubs
    #[arg(long)]
    pub shape: bool,
    /// Also measure how many messages each peer sends in a search, and how long a broadcast takes
    #[arg(long)]
    pub load: bool,
}

impl ExtraFlags {
    /// What they ask for on overlays that are searched by `plan`, and averaged over so many `runs`.
    pub fn of(&self, settings: &Settings, plan: &SearchPlan, runs: u32) -> Extras {
        let mut extras = Extras::default();
        if self.load {
            extras = Extras::load_and_broadcast(plan, settings.transfer(), runs);
        }
        Extras { shape: self.shape.then_some(settings.sources), ..extras }
    }
}

/// Names the flag in a complaint about its value.
pub fn about<T>(flag: &str, result: Result<T>) -> Result<T> {
    result.map_err(|error| Error::invalid(format!("{flag}: {error}")))
}

impl Flags {
    /// Makes it as if the flag with this id had not been given.
    pub fn forget(&mut self, id: &str) {
        self.given.forget(|setting| setting.id() == id);
        match id {
            "preset" => self.preset = None,
            "graph" => self.graph = None,
            // No result names the others.
            _ => {}
        }
    }

    /// The preset to load. The built-in `default` stands for the starting values, and those of the
    /// commands have one run.
    fn named_preset(&self) -> Option<&str> {
        self.preset.as_deref().filter(|name| !preset::is_the_default(name))
    }

    /// The preset with the flags laid over it.
    pub fn preset(&self) -> Result<Preset> {
        let mut preset = self
            .named_preset()
            .map_or_else(|| Ok(Preset::default()), preset::load_also_from_pipe)?;
        for (setting, text) in self.given.iter() {
            about(&setting.flag_name(), preset.set(setting, text))?;
        }
        if let Some(models) = &self.models {
            preset.base.models.clone_from(models);
        }
        if let Some(other) = &self.graph {
            // The preset's columns are those of its own graph.
            let is_same = |own: &PathBuf| own.canonicalize().ok() == other.canonicalize().ok();
            if !preset.graph.replace(other.clone()).as_ref().is_none_or(is_same) {
                preset.layout = Layout::default();
            }
        }
        preset.layout.columns = self.columns.clone().or(preset.layout.columns);
        preset.layout.is_adjacency |= self.adjacency;
        if self.header || self.no_header {
            preset.layout.header = Some(self.header);
        }
        Ok(preset)
    }

    pub fn settings(&self) -> Result<Settings> {
        self.preset()?.settings()
    }

    /// The settings that the application opens with. A preset keeps its own number of runs.
    pub fn application_settings(&self) -> Result<Settings> {
        let mut settings = self.settings()?;
        if self.named_preset().is_none() && !self.given.has(Setting::Runs) {
            settings.runs = Settings::for_application().runs;
        }
        Ok(settings)
    }

    /// The settings of a command that builds a single overlay.
    pub fn single_run(&self) -> Result<Settings> {
        let settings = self.settings()?;
        if matches!(settings.runs, Runs::Count(2..)) {
            warn(format!(
                "this command grows one overlay, not the preset's {}; for several use compare or sweep",
                settings.runs
            ));
        }
        Ok(Settings { runs: Runs::ONE, graph: None, ..settings })
    }

    /// The model of a command that has one: `chosen` by `--model`, or else the only one in `--models`.
    pub fn single_model(&self, chosen: Option<Model>) -> Option<Model> {
        let Some(listed) = &self.models else { return chosen };
        let model = chosen
            .or(listed.first().copied().filter(|first| listed.iter().all(|model| model == first)));
        if listed.iter().any(|&other| Some(other) != model) {
            warn(
                "this command has one model, so --models is ignored; give --model, or use compare",
            );
        }
        model
    }

    /// Like [`Self::single_model`], but without either flag it is a preset's only model, or SRA.
    pub fn model_or_default(&self, chosen: Option<Model>, settings: &Settings) -> Model {
        let only = <[Model; 1]>::try_from(&settings.models[..]).map_or(Model::Sra, |[only]| only);
        self.single_model(chosen).unwrap_or(only)
    }
}
