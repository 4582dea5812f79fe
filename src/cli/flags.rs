//! The flags that are accepted everywhere. [`super::usage`] says which command uses which.

use std::path::PathBuf;

use super::output::warn;
use crate::base::{Error, Result, parse};
use crate::experiment::{Columns, Layout, Runs, Settings};
use crate::growth::Model;
use crate::io::preset::{self, Preset};
use crate::measure::Sources;
use crate::protocol::{Conditions, Latency, parse_loss, parse_rate, parse_timeout, parse_wait};
use crate::theory::Limit;

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Parameters")]
pub struct Flags {
    /// Start from a preset; other flags override it
    #[arg(long, global = true, value_name = "NAME|FILE")]
    pub preset: Option<String>,
    /// Links that each joiner makes [default: 2]
    #[arg(short, global = true, allow_negative_numbers = true)]
    pub k: Option<String>,
    /// The hard cutoff: the highest degree [default: 50]
    #[arg(short, global = true, allow_negative_numbers = true)]
    pub m: Option<String>,
    /// The exponent: a number, min or pure [default: 3]
    #[arg(short, long, global = true, allow_hyphen_values = true)]
    pub gamma: Option<String>,
    /// Peers, such as 50000, 50k or 5e4 [default: 10000]
    #[arg(short, long, global = true, allow_negative_numbers = true)]
    pub nodes: Option<String>,
    /// The same seed gives the same overlay [default: 1]
    #[arg(long, global = true, value_parser = parse::whole)]
    pub seed: Option<u64>,
    /// Overlays to grow of each model; auto takes enough to compare the models [default: 1; in the application, auto; paper: 10]
    #[arg(long, global = true, value_name = "N|auto")]
    pub runs: Option<Runs>,
    /// The most hops a query travels [default: 10]
    #[arg(long, global = true, value_parser = |text: &str| Limit::TTL.parse(text))]
    pub ttl: Option<u32>,
    /// Peers that start a search [default: auto]
    #[arg(long, global = true, value_name = "N|all")]
    pub sources: Option<Sources>,
    /// Of sra, sda, ba, hapa, gaian, sda-tight, kernel, random [default: the paper's five]
    #[arg(long, global = true, value_delimiter = ',')]
    pub models: Option<Vec<Model>>,
    /// A real overlay to show beside the models
    #[arg(long, global = true, value_name = "FILE")]
    pub graph: Option<PathBuf>,
    /// The file's columns with the edges' ends, by name or from 1 [default: told from the file]
    #[arg(long, global = true, value_name = "A,B")]
    pub columns: Option<Columns>,
    /// The file's first row names its columns
    #[arg(long, global = true, overrides_with = "no_header")]
    pub header: bool,
    /// The file's first row is data
    #[arg(long, global = true)]
    pub no_header: bool,
    /// NF's fan-out on a real overlay; on a grown one it is k [default: 2]
    #[arg(long, global = true, value_parser = |text: &str| Limit::FANOUT.parse(text))]
    pub fanout: Option<u32>,
    /// Each link's one-way delay in ms, uniform [default: 10:100]
    #[arg(
        long,
        global = true,
        value_name = "A:B",
        allow_hyphen_values = true,
        help_heading = "Protocol"
    )]
    pub latency: Option<Latency>,
    /// The chance that one transmission is lost [default: 0]
    #[arg(long, global = true, value_name = "P", allow_hyphen_values = true, value_parser = parse_loss, help_heading = "Protocol")]
    pub loss: Option<f64>,
    /// Joins a second, so that they overlap [default: none, for one at a time]
    #[arg(
        long,
        global = true,
        value_name = "R",
        allow_hyphen_values = true,
        help_heading = "Protocol"
    )]
    pub rate: Option<String>,
    /// A Gaian peer waits up to S/degree seconds [default: 10]
    #[arg(long, global = true, value_name = "S", allow_hyphen_values = true, value_parser = parse_wait, help_heading = "Protocol")]
    pub gaian_wait: Option<f64>,
    /// How long a joiner waits for replies, such as 5000 (ms) or 5s [default: auto, which grows with n]
    #[arg(
        long,
        global = true,
        value_name = "MS",
        allow_hyphen_values = true,
        help_heading = "Protocol"
    )]
    pub timeout: Option<String>,
    /// Print JSON instead of tables
    #[arg(long, global = true, help_heading = "Output")]
    pub json: bool,
    /// Draw the application with ASCII characters only
    #[arg(long, global = true, help_heading = "Output")]
    pub ascii: bool,
}

/// Names the flag in a complaint about its value.
pub fn about<T>(flag: &str, result: Result<T>) -> Result<T> {
    result.map_err(|error| Error::invalid(format!("{flag}: {error}")))
}

impl Flags {
    /// Makes it as if the flag with this id had not been given.
    pub fn forget(&mut self, id: &str) {
        match id {
            "preset" => self.preset = None,
            "k" => self.k = None,
            "m" => self.m = None,
            "gamma" => self.gamma = None,
            "nodes" => self.nodes = None,
            "seed" => self.seed = None,
            "runs" => self.runs = None,
            "ttl" => self.ttl = None,
            "sources" => self.sources = None,
            "graph" => self.graph = None,
            "fanout" => self.fanout = None,
            // No result names the others.
            _ => {}
        }
    }

    /// The preset with the flags laid over it.
    pub fn preset(&self) -> Result<Preset> {
        let mut preset = self
            .preset
            .as_deref()
            .map_or_else(|| Ok(Preset::default()), preset::load_also_from_pipe)?;
        let base = &mut preset.base;
        for (flag, slot, text, limit) in [
            ("-k", &mut base.params.k, &self.k, Limit::K),
            ("-m", &mut base.params.m, &self.m, Limit::M),
            ("-n", &mut base.params.nodes, &self.nodes, Limit::NODES),
        ] {
            *slot = text.as_deref().map_or(Ok(*slot), |text| about(flag, limit.parse(text)))?;
        }
        preset.gamma =
            self.gamma.as_deref().map_or(Ok(preset.gamma), |text| about("-g", text.parse()))?;
        base.params.seed = self.seed.unwrap_or(base.params.seed);
        base.runs = self.runs.unwrap_or(base.runs);
        base.ttl = self.ttl.unwrap_or(base.ttl);
        base.sources = self.sources.unwrap_or(base.sources);
        base.fanout = self.fanout.unwrap_or(base.fanout);
        let Conditions { latency, loss, rate, gaian_wait, timeout } = &mut base.protocol.conditions;
        *latency = self.latency.unwrap_or(*latency);
        *loss = self.loss.unwrap_or(*loss);
        *rate = self.rate.as_deref().map_or(Ok(*rate), |text| about("--rate", parse_rate(text)))?;
        *gaian_wait = self.gaian_wait.unwrap_or(*gaian_wait);
        if let Some(text) = &self.timeout {
            *timeout = about("--timeout", parse_timeout(text))?;
        }
        base.models = self.models.clone().unwrap_or_else(|| base.models.clone());
        if let Some(other) = &self.graph {
            // The preset's columns are those of its own graph.
            let is_same = |own: &PathBuf| own.canonicalize().ok() == other.canonicalize().ok();
            if !preset.graph.replace(other.clone()).as_ref().is_none_or(is_same) {
                preset.layout = Layout::default();
            }
        }
        preset.layout.columns = self.columns.clone().or(preset.layout.columns);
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
        if self.preset.is_none() && self.runs.is_none() {
            settings.runs = Settings::for_application().runs;
        }
        Ok(settings)
    }

    /// The settings of a command that builds a single overlay.
    pub fn single_run(&self) -> Result<Settings> {
        let settings = self.settings()?;
        if matches!(settings.runs, Runs::Count(2..)) {
            warn(format!(
                "this command builds one overlay, not the preset's {}; for several use compare or sweep",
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
