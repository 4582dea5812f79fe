//! `sftui presets`

use serde::Serialize;
use serde_json::json;

use super::{Flags, json, output};
use crate::base::Result;
use crate::io::preset::{self, Entry};
use crate::theory::Params;

#[derive(Serialize)]
struct Listed<'a> {
    name: &'a str,
    built_in: bool,
    about: &'a str,
    /// Null if the preset is broken, and `error` says how.
    parameters: Option<Params>,
    error: Option<&'a String>,
}

pub fn run(flags: &Flags) -> Result<()> {
    let entries = preset::list();
    if flags.json {
        let listed = entries.iter().map(|Entry { name, built_in, about, settings, .. }| {
            let parameters = settings.as_ref().ok().map(|settings| settings.params);
            Listed { name, built_in: *built_in, about, parameters, error: settings.as_ref().err() }
        });
        return json::print_versioned(json!({ "presets": listed.collect::<Vec<_>>() }));
    }
    let entry = |Entry { name, built_in, about, settings, .. }: &Entry| {
        let summary = settings.as_ref().map_or_else(
            |error| format!("broken: {error}"),
            |settings| settings.params.to_string(),
        );
        let about = textwrap::indent(&textwrap::fill(about, 76), "    ");
        format!("{name}{}: {summary}\n{about}", if *built_in { "" } else { " (saved)" })
            .trim_end()
            .to_owned()
    };
    output::print(&entries.iter().map(entry).collect::<Vec<_>>())
}
