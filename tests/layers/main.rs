//! Imports run one way.

mod circles;
mod imports;

use std::{fs, path::Path};

const LAYERS: [&str; 10] =
    ["base", "theory", "graph", "growth", "measure", "protocol", "experiment", "io", "tui", "cli"];

/// The code under `path`, without its tests.
fn code(path: &Path) -> String {
    if path.is_dir() && !path.ends_with("tests") {
        return fs::read_dir(path).unwrap().map(|entry| code(&entry.unwrap().path())).collect();
    }
    let is_code =
        path.extension().is_some_and(|extension| extension == "rs") && !path.ends_with("tests.rs");
    let text = if is_code { fs::read_to_string(path).unwrap() } else { String::new() };
    text.split("mod tests {").next().unwrap().into()
}

/// The first segment of each path that starts at the crate's root, also inside braces.
fn imported(code: &str) -> Vec<&str> {
    let mut found = Vec::new();
    for path in code.split("crate::").skip(1).map(str::trim_start) {
        let mut starts = vec![0];
        let mut depth = 0;
        for (at, c) in path.char_indices().take_while(|_| path.starts_with('{')) {
            depth += i32::from(c == '{') - i32::from(c == '}');
            match (depth, c) {
                (0, _) => break,
                (1, '{' | ',') => starts.push(at + 1),
                _ => {}
            }
        }
        let word =
            |start: usize| path[start..].trim_start().split(|c: char| !c.is_alphanumeric()).next();
        found.extend(starts.into_iter().filter_map(word).filter(|word| !word.is_empty()));
    }
    found
}

#[test]
fn imports_are_found_in_every_form() {
    let code = "use crate::{tui::X, io::{a, cli}, \n graph as g}; crate::base::f({ cli, cli });";
    assert_eq!(imported(code), ["tui", "io", "graph", "base"]);
}

#[test]
fn no_layer_imports_from_a_later_one() {
    for (index, layer) in LAYERS.iter().enumerate() {
        let code = code(&Path::new("src").join(layer)).replace("super::super::", "crate::");
        let code: String =
            code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        // The root's re-exports would hide where an item comes from.
        let is_wrong = |name: &&str| {
            LAYERS[index + 1..].contains(name) || name.starts_with(char::is_uppercase)
        };
        assert_eq!(imported(&code).into_iter().find(is_wrong), None, "in {layer}");
        assert!(index == 0 || imported(&code).contains(&"base"), "nothing was read of {layer}");
        let from_above = |later: &&str| code.contains(&format!("super::{later}::"));
        assert!(!LAYERS[index + 1..].iter().any(from_above), "in {layer}");
    }
}

#[test]
fn the_network_imports_nothing_from_the_rest_of_the_protocol() {
    let protocol = ["protocol"].map(String::from);
    let network = ["protocol", "network"].map(String::from);
    let mut files = imports::read();
    files.retain(|module, _| module.starts_with(&network));
    assert!(!files.is_empty(), "nothing was read of the network");
    for (module, file) in &files {
        let wrong =
            file.all().find(|path| path.starts_with(&protocol) && !path.starts_with(&network));
        assert_eq!(wrong, None, "in {}", module.join("::"));
    }
}
