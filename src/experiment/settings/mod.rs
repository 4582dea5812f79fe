//! Everything that a result depends on.

pub mod graph_file;
pub mod runs;
mod spec;
mod steps;
mod table;

use std::fmt;
use std::path::Path;

pub use spec::{Section, Value, Words};
pub use steps::Stride;
pub use table::Setting;

use super::{GraphFile, Measured, RankedTtl, Runs, Simulation, Study, Subject};
use crate::base::units::{BitsPerSecond, Bytes};
use crate::base::{Error, Result, text::plural};
use crate::growth::{Model, churn::Victims};
use crate::measure::{Copies, FastPeers, Search, SearchPlan, Sources, Transfer};
use crate::protocol::{self, Conditions, turnover, turnover::Turnover};
use crate::theory::Params;
use spec::Control;
use steps::Nudge;

/// The settings of the application and of every command. A preset stores them.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub params: Params,
    pub runs: Runs,
    pub ttl: u32,
    pub sources: Sources,
    /// How many peers hold what a query looks for.
    pub copies: Copies,
    /// The models to compare, in the order of [`Model::ALL`].
    pub models: Vec<Model>,
    /// A real overlay to show beside them.
    pub graph: Option<GraphFile>,
    /// NF's fan-out on a real overlay. On a grown one it is k.
    pub fanout: u32,
    pub churn: ChurnSettings,
    pub protocol: ProtocolSettings,
    pub broadcast: BroadcastSettings,
}

/// What is broadcast, and how fast peers send it. The links have the protocol's latency.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BroadcastSettings {
    pub message: Bytes,
    pub upload: BitsPerSecond,
    /// The share of the peers, the best-linked first, that have the fast uplink.
    pub fast_peers: f64,
    pub fast_upload: BitsPerSecond,
}

impl Default for BroadcastSettings {
    fn default() -> Self {
        Self {
            message: Bytes(100_000),
            upload: BitsPerSecond(10_000_000),
            fast_peers: 0.0,
            fast_upload: BitsPerSecond(100_000_000),
        }
    }
}

impl BroadcastSettings {
    /// Refuses a fast uplink that is the slower one, unless it is the default and no peer has it.
    pub fn admit(&self) -> Result<()> {
        let Self { upload, fast_peers, fast_upload, .. } = *self;
        let is_meant = fast_peers > 0.0 || fast_upload != Self::default().fast_upload;
        if is_meant && fast_upload < upload {
            return Err(Error::invalid(format!(
                "the fast upload of {fast_upload} is slower than the ordinary one of {upload}; give --fast-upload, the fast rate, as at least that"
            )));
        }
        Ok(())
    }
}

/// How growth by messages is simulated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ProtocolSettings {
    pub conditions: Conditions,
    /// The peers on the Protocol tab, where n would take too long.
    pub size: u32,
    /// The parts of a [`Turnover`]. Its victims are those of the churn.
    pub turnovers: f64,
    pub session: f64,
    pub detect: f64,
    pub crash: f64,
}

impl Default for ProtocolSettings {
    fn default() -> Self {
        Self {
            conditions: Conditions::default(),
            size: 1000,
            turnovers: 0.0,
            session: 3600.0,
            detect: 10.0,
            crash: 0.0,
        }
    }
}

/// What happens to an overlay after it has grown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ChurnSettings {
    /// `None` for half the peers.
    pub leaves: Option<u32>,
    pub joins: u32,
    pub victims: Victims,
    pub repair: bool,
    pub model: Model,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            params: Params::default(),
            runs: Runs::ONE,
            ttl: 10,
            sources: Sources::Auto,
            copies: Copies::ONE,
            models: Model::published(),
            graph: None,
            fanout: 2,
            churn: ChurnSettings {
                leaves: None,
                joins: 0,
                victims: Victims::Random,
                repair: true,
                model: Model::Sra,
            },
            protocol: ProtocolSettings::default(),
            broadcast: BroadcastSettings::default(),
        }
    }
}

impl Setting {
    pub fn in_section(section: Section) -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(move |setting| setting.spec().section == section)
    }

    /// Those that some tab offers.
    pub fn with_controls() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(|setting| setting.spec().control.is_some())
    }

    pub fn id(self) -> &'static str {
        self.spec().id
    }

    /// The flag that sets it, as it is typed: `-k`, `--gaian-wait`.
    pub fn flag_name(self) -> String {
        match self.letter() {
            Some(letter) => format!("-{letter}"),
            None => format!("--{}", self.long_name()),
        }
    }

    /// Its long flag without the dashes.
    pub fn long_name(self) -> String {
        self.id().replace('_', "-")
    }

    pub fn letter(self) -> Option<char> {
        self.spec().flag.as_ref()?.letter
    }

    pub fn get(self, settings: &Settings) -> Value {
        (self.spec().get)(settings)
    }

    /// Sets it from text, or says why that cannot be its value.
    pub fn set(self, settings: &mut Settings, text: &str) -> Result<()> {
        (self.spec().set)(settings, text)
    }

    pub fn differs(self, a: &Settings, b: &Settings) -> bool {
        self.get(a) != self.get(b)
    }

    fn control(self) -> &'static Control {
        self.spec().control.as_ref().expect("a tab offers only settings that have a control")
    }

    pub fn words(self) -> Words {
        self.control().words
    }

    /// Its value on screen.
    pub fn shown(self, settings: &Settings) -> String {
        match self.control().show {
            Some(show) => show(settings),
            None => self.get(settings).shown(),
        }
    }

    /// Moves it a step up or down.
    pub fn adjust(self, settings: &mut Settings, is_up: bool, stride: Stride) {
        (self.control().step)(settings, Nudge { is_up, stride });
    }
}

impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.about_overlays())?;
        if self.has_copies() {
            write!(f, ", copies = {}", self.copies)?;
        }
        Ok(())
    }
}

impl Settings {
    /// The settings as they are displayed, without those that matter only to a search.
    pub fn about_overlays(&self) -> String {
        format!("{}, {}", self.params, plural(self.run_count(), "run"))
    }

    /// Where the application starts without a preset. Commands and presets start from the default.
    pub fn for_application() -> Self {
        Self { runs: Runs::Auto, ..Self::default() }
    }

    pub fn graph_path(&self) -> Option<&Path> {
        self.graph.as_ref().map(|file| file.path.as_path())
    }

    /// How many overlays are grown of each model.
    pub fn run_count(&self) -> u32 {
        self.runs.count(&self.params)
    }

    /// The same settings for a screen that must be quick. Several runs make up for few sources in each.
    pub fn with_few_sources(&self) -> Self {
        let is_a_mean = self.sources == Sources::Auto && self.run_count() > 1;
        Self { sources: if is_a_mean { Sources::Few } else { self.sources }, ..self.clone() }
    }

    /// Everything that is measured on one model.
    pub fn study(&self, model: Model) -> Study {
        let search = Some(SearchPlan { fanout: self.params.k, ..self.real_search() });
        Study { search, overhead: true, ..Study::degrees(model, self.params, self.run_count()) }
    }

    pub fn simulation(&self, model: Model) -> Simulation {
        let conditions = self.protocol.conditions;
        let turnover = self.has_turnover().then(|| self.turnover());
        let mut messages = protocol::expected_messages(model, &self.params, &conditions);
        if let Some(turnover) = &turnover {
            messages += turnover::expected_messages(model, &self.params, &conditions, turnover);
        }
        let mut runs = self.runs.count_by_messages(&self.params, messages);
        if self.runs == Runs::Auto {
            let allowed = (protocol::MOST_MESSAGES / messages) as u32;
            runs = runs.min(allowed).max(1);
        }
        let study = Self { copies: Copies::ONE, ..self.clone() }.study(model);
        Simulation { study: Study { runs, ..study }, conditions, turnover }
    }

    /// Whether any peer crashes in a simulation.
    pub fn has_turnover(&self) -> bool {
        self.protocol.turnovers > 0.0 || self.protocol.crash > 0.0
    }

    pub fn turnover(&self) -> Turnover {
        let ProtocolSettings { turnovers, session, detect, crash, .. } = self.protocol;
        Turnover { turnovers, session, detect, crash, victims: self.churn.victims }
    }

    /// Whether searches are judged by the chance to find an item, and not by the peers that they reach.
    pub fn has_copies(&self) -> bool {
        self.copies != Copies::ONE
    }

    /// What searches are judged by.
    pub fn name_of_success(&self) -> &'static str {
        if self.has_copies() { "chance to find" } else { "peers reached" }
    }

    /// How a real overlay is searched.
    pub fn real_search(&self) -> SearchPlan {
        SearchPlan { copies: self.copies, ..SearchPlan::new(self.ttl, self.sources, self.fanout) }
    }

    pub fn transfer(&self) -> Transfer {
        let BroadcastSettings { message, upload, fast_peers, fast_upload } = self.broadcast;
        let fast =
            (fast_peers > 0.0).then_some(FastPeers { share: fast_peers, upload: fast_upload });
        Transfer { message, upload, fast, latency: self.protocol.conditions.latency }
    }

    /// Whether hits on this can be held against the models': a real overlay must have their size,
    /// and NF must forward as widely on it.
    pub fn is_comparable(&self, result: &Measured) -> bool {
        match result.subject {
            Subject::Model(_) => true,
            Subject::Real(_) => result.nodes == self.params.nodes && self.fanout == self.params.k,
        }
    }

    /// The TTL at which a search is ranked, given the results that take part.
    pub fn ranked_ttl(&self, search: Search, results: &[&Measured]) -> RankedTtl {
        let mut ranked = results.to_vec();
        ranked.retain(|result| self.is_comparable(result));
        RankedTtl::among(&ranked, search, self.ttl)
    }

    /// The number of leaves in a churn run.
    pub fn leaves(&self) -> u32 {
        self.churn.leaves.unwrap_or((self.params.nodes / 2).min(self.params.joins()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_printed_value_gives_the_same_value_again() {
        let mut moved = Settings::default();
        for setting in Setting::with_controls() {
            setting.adjust(&mut moved, true, Stride::Large);
            assert!(setting.differs(&moved, &Settings::default()), "{setting:?}");
        }
        let mut read = Settings::default();
        for setting in Setting::ALL {
            let value = setting.get(&moved);
            if value != Value::Unset {
                setting.set(&mut read, &value.to_string()).unwrap();
            }
        }
        assert_eq!(read, moved);
    }

    /// The number in a text such as "1 to 100" or "a number up to 20, min or pure".
    fn named_limit(typed: &str) -> Option<u64> {
        let (_, rest) = typed.split_once(" to ")?;
        let word = rest.split(' ').next()?;
        crate::base::parse::whole(word.trim_end_matches(',')).ok()
    }

    #[test]
    fn a_limit_that_a_control_names_is_the_highest_value_accepted() {
        let mut limited = Vec::new();
        for setting in Setting::with_controls() {
            let Some(limit) = named_limit(setting.words().typed) else { continue };
            let mut settings = Settings::default();
            let next = match setting.get(&settings) {
                Value::Real(_) => (limit as f64).next_up().to_string(),
                _ => (limit + 1).to_string(),
            };
            assert!(setting.set(&mut settings, &limit.to_string()).is_ok(), "{setting:?}");
            assert!(setting.set(&mut settings, &next).is_err(), "{setting:?}");
            limited.push(setting);
        }
        // A new wording must not take a limit out of this test unnoticed.
        for setting in [Setting::K, Setting::M, Setting::Gamma, Setting::Ttl] {
            assert!(limited.contains(&setting), "{setting:?}");
        }
    }
}
