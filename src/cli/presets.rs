//! `sftui presets`

use serde_json::json;

use super::{Flags, output};
use crate::base::{Result, VERSION};
use crate::io::preset::{self, Entry};

pub fn run(flags: &Flags) -> Result<()> {
    let entries = preset::list();
    if flags.json {
        let entry = |Entry { name, built_in, about, settings, .. }: &Entry| {
            let parameters = settings.as_ref().ok().map(|settings| settings.params);
            json!({"name": name, "built_in": built_in, "about": about, "parameters": parameters, "error": settings.as_ref().err()})
        };
        return output::print(&[
            json!({"version": VERSION, "presets": Vec::from_iter(entries.iter().map(entry))})
                .to_string(),
        ]);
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
    output::print(&Vec::from_iter(entries.iter().map(entry)))
}
