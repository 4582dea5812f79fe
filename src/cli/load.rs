//! `--load`, for `compare`, `analyze` and `sweep`.

use serde::Serialize;
use serde_json::{Value, json};

use super::{Flags, output, ranking};
use crate::base::units::{BitsPerSecond, Bytes};
use crate::experiment::{Criterion, Measured, Section, Setting, Settings};
use crate::io::cost_tables::{self, BROADCAST_HEADINGS, Intervals, LOAD_HEADINGS};
use crate::measure::{Broadcast, Load, Mean, Search, Transfer};

/// The settings of a broadcast do nothing without `--load`, and a fast uplink nothing without fast peers.
pub fn warn_if_unused(flags: &Flags, settings: &Settings, has_load: bool) {
    if has_load {
        return warn_if_nobody_is_fast(flags, settings);
    }
    for setting in [Setting::Latency].into_iter().chain(Setting::in_section(Section::Broadcast)) {
        // A preset's latency may be meant for the protocol.
        let is_in_preset =
            setting != Setting::Latency && setting.differs(settings, &Settings::default());
        if flags.given.has(setting) || is_in_preset {
            output::warn(format!("{} is ignored without --load", setting.flag_name()));
        }
    }
}

pub fn warn_if_nobody_is_fast(flags: &Flags, settings: &Settings) {
    if flags.given.has(Setting::FastUpload) && settings.transfer().fast.is_none() {
        output::warn("--fast-upload is ignored without --fast-peers");
    }
}

/// Both fields are null without `--load`.
#[derive(Default, Serialize)]
pub struct Json {
    load: Value,
    broadcast: Value,
}

impl Json {
    pub fn new(result: &Measured, settings: &Settings) -> Self {
        let Some(broadcast) = &result.broadcast else { return Self::default() };
        let loads = Search::ALL.map(|search| (search.id(), result.loads.of(search).map(load_json)));
        Self {
            load: Value::from_iter(loads),
            broadcast: broadcast_json(broadcast, settings.transfer()),
        }
    }
}

/// Adds a mean, its standard error from sampling, and the half-width of its interval over runs.
fn add_mean(object: &mut Value, name: &str, mean: Option<Mean>) {
    object[name] = json!(mean.map(|mean| mean.value));
    object[format!("{name}_se")] = json!(mean.map(|mean| mean.sampling_error));
    object[format!("{name}_ci95")] = json!(mean.and_then(|mean| mean.ci95));
}

fn load_json(load: &Load) -> Value {
    let mut object = json!({ "ttl": load.ttl, "sources": load.sources });
    add_mean(&mut object, "mean", Some(load.mean));
    add_mean(&mut object, "busiest", Some(load.busiest));
    add_mean(&mut object, "hub_share", Some(load.hub_share));
    object["by_degree"] =
        load.by_degree.iter().map(|group| json!([group.degree, group.mean])).collect();
    object
}

fn broadcast_json(broadcast: &Broadcast, transfer: Transfer) -> Value {
    let Transfer { message: Bytes(bytes), upload: BitsPerSecond(bits), fast, latency } = transfer;
    let mut object = json!({});
    for percent in Broadcast::REPORTED {
        add_mean(&mut object, &format!("ms_{percent}"), broadcast.ms_until(percent));
    }
    object["reached"] = json!(broadcast.reached);
    object["sources"] = json!(broadcast.sources);
    object["message_bytes"] = json!(bytes);
    object["upload_bits_per_second"] = json!(bits);
    object["send_ms"] = json!(transfer.send_ms());
    object["fast_peers"] = json!(fast.map_or(0.0, |fast| fast.share));
    object["fast_upload_bits_per_second"] = json!(fast.map(|fast| fast.upload.0));
    object["latency"] = json!(latency);
    object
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
        let row = |result: &&Measured| output::row(result, cells(result));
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
