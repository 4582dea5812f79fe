//! Settings as the text of a preset.

use std::path::PathBuf;

use ron::{extensions::Extensions, ser::PrettyConfig, value::RawValue};
use serde::Serialize;

use crate::experiment::{Layout, ProtocolSettings, Runs, Settings};
use crate::growth::Model;
use crate::protocol::Conditions;

#[derive(Serialize)]
struct Fields<'a> {
    version: u64,
    name: &'a str,
    k: u32,
    m: u32,
    gamma: f64,
    nodes: u32,
    seed: u64,
    runs: Box<RawValue>,
    ttl: u32,
    sources: Box<RawValue>,
    models: &'a [Model],
    fanout: u32,
    churn: Churn,
    #[serde(skip_serializing_if = "Option::is_none")]
    graph: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    columns: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    header: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    protocol: Option<Protocol>,
}

#[derive(Serialize)]
struct Protocol {
    latency: String,
    loss: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    rate: Option<f64>,
    gaian_wait: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    timeout: Option<f64>,
    size: u32,
}

#[derive(Serialize)]
struct Churn {
    #[serde(skip_serializing_if = "Option::is_none")]
    leaves: Option<u32>,
    joins: u32,
    victims: Box<RawValue>,
    repair: bool,
    model: Model,
}

/// A value without quotes.
fn bare(word: impl ToString) -> Box<RawValue> {
    RawValue::from_boxed_ron(word.to_string().into()).expect("a word or a number is valid RON")
}

/// The lowest version that can hold these settings, so that older releases open it where they can.
fn lowest_version(settings: &Settings) -> u64 {
    if settings.runs == Runs::Auto || settings.protocol.conditions.timeout.is_some() {
        return 3;
    }
    let has_layout = settings.graph.as_ref().is_some_and(|file| file.layout != Layout::default());
    let has_new_models = settings.models.iter().any(|&model| model > Model::SdaTight);
    if has_layout || has_new_models || settings.protocol != ProtocolSettings::default() {
        return 2;
    }
    1
}

/// The text of a preset that gives these settings again, to the last bit.
pub(super) fn text(name: &str, settings: &Settings) -> String {
    let Settings { params, runs, ttl, sources, models, graph, fanout, churn, protocol } = settings;
    let Conditions { latency, loss, rate, gaian_wait, timeout } = protocol.conditions;
    let protocol = (*protocol != ProtocolSettings::default()).then(|| Protocol {
        latency: latency.to_string(),
        loss,
        rate,
        gaian_wait,
        timeout,
        size: protocol.size,
    });
    let absolute = |path: &PathBuf| std::path::absolute(path).unwrap_or_else(|_| path.clone());
    let columns = graph.as_ref().and_then(|file| Some(file.layout.columns.as_ref()?.words()));
    let header = graph.as_ref().and_then(|file| file.layout.header);
    let fields = Fields {
        version: lowest_version(settings),
        name,
        k: params.k,
        m: params.m,
        gamma: params.gamma,
        nodes: params.nodes,
        seed: params.seed,
        runs: bare(runs),
        ttl: *ttl,
        sources: bare(sources),
        models,
        fanout: *fanout,
        churn: Churn {
            leaves: churn.leaves,
            joins: churn.joins,
            victims: bare(churn.victims),
            repair: churn.repair,
            model: churn.model,
        },
        graph: graph.as_ref().map(|file| absolute(&file.path).to_string_lossy().into()),
        columns,
        header,
        protocol,
    };
    let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
    let style = PrettyConfig::new().depth_limit(1).new_line("\n");
    options.to_string_pretty(&fields, style).expect("every field has a form in RON") + "\n"
}
