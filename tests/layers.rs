//! Imports run one way.

use std::{fs, path::Path};

const LAYERS: [&str; 9] =
    ["base", "theory", "graph", "growth", "measure", "experiment", "io", "tui", "cli"];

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

#[test]
fn no_layer_imports_from_a_later_one() {
    for (index, layer) in LAYERS.iter().enumerate() {
        let code = code(&Path::new("src").join(layer));
        for later in &LAYERS[index + 1..] {
            assert!(!code.contains(&format!("crate::{later}::")), "{layer} imports {later}");
        }
    }
}
