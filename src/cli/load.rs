//! `--load`, for `compare`, `analyze` and `sweep`.

use serde::{Serialize, Serializer, ser::SerializeMap};

use super::{Flags, output, ranking};
use crate::base::units::{BitsPerSecond, Bytes};
use crate::experiment::{Criterion, Measured, Setting, Settings};
use crate::io::cost_tables::{self, BROADCAST_HEADINGS, Intervals, LOAD_HEADINGS};
use crate::measure::{Broadcast, Load, Loads, Mean, Search, Transfer};

/// The settings of a broadcast do nothing without `--load`.
pub fn warn_if_unused(flags: &Flags, settings: &Settings, has_load: bool) {
    for setting in [Setting::Latency, Setting::Message, Setting::Upload] {
        // A preset's latency may be meant for the protocol.
        let is_in_preset =
            setting != Setting::Latency && setting.differs(settings, &Settings::default());
        if !has_load && (flags.given.has(setting) || is_in_preset) {
            output::warn(format!("{} is ignored without --load", setting.flag_name()));
        }
    }
}

/// Both fields are null without `--load`.
#[derive(Default, Serialize)]
pub struct Json<'a> {
    load: Option<LoadsJson<'a>>,
    broadcast: Option<BroadcastJson<'a>>,
}

impl<'a> Json<'a> {
    pub fn new(result: &'a Measured, settings: &Settings) -> Self {
        let Some(broadcast) = &result.broadcast else { return Self::default() };
        Self {
            load: Some(LoadsJson(&result.loads)),
            broadcast: Some(BroadcastJson { broadcast, transfer: settings.transfer() }),
        }
    }
}

/// Writes a mean, its standard error from sampling, and the half-width of its interval over runs.
fn write_mean<M: SerializeMap>(
    map: &mut M,
    name: &str,
    mean: Option<Mean>,
) -> Result<(), M::Error> {
    map.serialize_entry(name, &mean.map(|mean| mean.value))?;
    map.serialize_entry(&format!("{name}_se"), &mean.map(|mean| mean.sampling_error))?;
    map.serialize_entry(&format!("{name}_ci95"), &mean.and_then(|mean| mean.ci95))
}

struct LoadsJson<'a>(&'a Loads);

impl Serialize for LoadsJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(loads) = self;
        serializer
            .collect_map(Search::ALL.map(|search| (search.id(), loads.of(search).map(LoadJson))))
    }
}

struct LoadJson<'a>(&'a Load);

impl Serialize for LoadJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(load) = self;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("ttl", &load.ttl)?;
        map.serialize_entry("sources", &load.sources)?;
        write_mean(&mut map, "mean", Some(load.mean))?;
        write_mean(&mut map, "busiest", Some(load.busiest))?;
        write_mean(&mut map, "hub_share", Some(load.hub_share))?;
        let pairs: Vec<_> = load.by_degree.iter().map(|group| (group.degree, group.mean)).collect();
        map.serialize_entry("by_degree", &pairs)?;
        map.end()
    }
}

struct BroadcastJson<'a> {
    broadcast: &'a Broadcast,
    transfer: Transfer,
}

impl Serialize for BroadcastJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { broadcast, transfer } = self;
        let Transfer { message: Bytes(bytes), upload: BitsPerSecond(bits), latency } = transfer;
        let mut map = serializer.serialize_map(None)?;
        for percent in Broadcast::REPORTED {
            write_mean(&mut map, &format!("ms_{percent}"), broadcast.ms_until(percent))?;
        }
        map.serialize_entry("reached", &broadcast.reached)?;
        map.serialize_entry("sources", &broadcast.sources)?;
        map.serialize_entry("message_bytes", bytes)?;
        map.serialize_entry("upload_bits_per_second", bits)?;
        map.serialize_entry("send_ms", &transfer.send_ms())?;
        map.serialize_entry("latency", latency)?;
        map.end()
    }
}

const WHAT_LOAD_IS: &str = "A peer's load is the number of messages that it sends for an average \
    query. The busiest peers are those with the most links. The tables also give the share of all \
    messages that the best-linked 1% of the peers send.";

/// The paragraphs on the loads and the broadcast, if they were measured.
pub fn paragraphs(settings: &Settings, results: &[&Measured]) -> Vec<String> {
    let Some(first) = results.first().filter(|result| result.broadcast.is_some()) else {
        return Vec::new();
    };
    let table = |title: &str, headings: &[&str], cells: &dyn Fn(&Measured) -> Vec<String>| {
        let row = |result: &&Measured| [vec![result.subject.to_string()], cells(result)].concat();
        output::table(&[&[title], headings].concat(), results.iter().map(row))
    };
    let ranked = |table: String, criterion| {
        if results.len() == 1 {
            return table;
        }
        format!("{table}\n{}", ranking::line(criterion, settings, results))
    };

    let mut paragraphs = vec![textwrap::fill(WHAT_LOAD_IS, 80)];
    for search in Search::ALL {
        let ttl = first.loads.of(search).map_or(0, |load| load.ttl);
        let title = format!("{} load at TTL {ttl}", search.label());
        let cells = |result: &Measured| cost_tables::load_cells(result, search, Intervals::Shown);
        let table = table(&title, &LOAD_HEADINGS, &cells);
        paragraphs.push(ranked(table, Criterion::Load { search, ttl }));
    }
    let story = format!(
        "In a broadcast, each peer passes one message on to its other neighbours in turn. {} The \
         times count only the peers that the message reaches.",
        settings.transfer()
    );
    paragraphs.push(textwrap::fill(&story, 80));
    let cells = |result: &Measured| cost_tables::broadcast_cells(result, Intervals::Shown);
    let table = table("broadcast", &BROADCAST_HEADINGS, &cells);
    paragraphs.push(ranked(table, Criterion::Broadcast));
    paragraphs
}
