//! The way in for `.ci/fuzz`, and for the tests of what it has found.

use std::path::Path;

use super::{decode::Lines, graphs, preset::Preset};
use crate::base::{Progress, Result};
use crate::experiment::Layout;

/// Reads `bytes` as a graph, as degrees and as a preset.
///
/// # Panics
/// If a message is not fit to print.
pub fn read_in_every_way(bytes: &[u8]) {
    let progress = Progress::default();
    let check = |outcome: Result<graphs::Reading>| {
        let said = outcome.map_or_else(
            |error| error.to_string(),
            |read| format!("{read}{}", read.warnings.concat()),
        );
        assert!(!said.contains(char::is_control), "{said:?}");
    };
    let told = |columns: &str, header| Layout {
        columns: columns.parse().ok(),
        header,
        is_adjacency: false,
    };
    let lists = Layout { is_adjacency: true, ..Layout::default() };
    for layout in [Layout::default(), told("3,a", None), told("", Some(true)), lists] {
        let lines = || Lines::new(bytes, &progress);
        let graph =
            lines().and_then(|lines| graphs::parse(Path::new("file"), lines, &layout, &progress));
        check(graph.map(|graph| graph.reading));
        let degrees = lines().and_then(|lines| graphs::parse_degrees(lines, &layout));
        check(degrees.map(|(_, reading)| reading));
    }
    let preset = Preset::parse(&String::from_utf8_lossy(bytes));
    check(preset.and_then(|preset| preset.settings()).map(|_| graphs::Reading::default()));
}
