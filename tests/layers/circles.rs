//! No files import each other in a circle.
//!
//! A module and the files inside it are one thing, so imports between them do not count. An import
//! through a `pub use` counts as one from the file that defines the item. A path that is written
//! out in the code, such as `super::a::B`, counts as an import too.

use std::collections::{BTreeMap, BTreeSet};

use super::imports::{self, FileImports, Imports, Route};

/// The file that defines what a path names.
fn defining_file(path: &Route, imports: &Imports) -> Route {
    let length = (0..=path.len()).rfind(|&length| imports.contains_key(&path[..length])).unwrap();
    let module = path[..length].to_vec();
    let Some(item) = path.get(length) else { return module };
    let passed_on = imports[&module].used.iter().find(|other| other.last() == Some(item));
    match passed_on {
        // A path into another crate seems to stay within the module.
        Some(other) if other.len() > length && imports.contains_key(&other[..=length]) => {
            defining_file(other, imports)
        }
        _ => module,
    }
}

/// Each import that lies on a circle, as `a::b → a::c`.
fn circular(imports: &Imports) -> Vec<String> {
    let imported_by = |file: &Route| -> BTreeSet<Route> {
        let files = imports[file].all().map(|path| defining_file(path, imports));
        files.filter(|other| !other.starts_with(file) && !file.starts_with(other)).collect()
    };
    let graph: BTreeMap<&Route, BTreeSet<Route>> =
        imports.keys().map(|file| (file, imported_by(file))).collect();
    let leads_to = |start: &Route, goal: &Route| {
        let mut seen = BTreeSet::new();
        let mut open = vec![start];
        while let Some(file) = open.pop() {
            if seen.insert(file) {
                open.extend(&graph[file]);
            }
        }
        seen.contains(goal)
    };
    let mut found = Vec::new();
    for (file, others) in &graph {
        for other in others.iter().filter(|other| leads_to(other, file)) {
            found.push(format!("{} → {}", file.join("::"), other.join("::")));
        }
    }
    found
}

/// The imports of files that are each given as a module, with spaces for `::`, and its code.
fn imports_of(files: &[(&str, &str)]) -> Imports {
    let mut imports = Imports::new();
    for (module, code) in files {
        let module: Route = module.split_whitespace().map(String::from).collect();
        imports.insert(module.clone(), FileImports::new(&module, code));
    }
    imports
}

#[test]
fn a_circle_is_found_through_braces_and_re_exports() {
    let files = [
        ("", ""),
        ("a", "pub use x::X; pub use z::Z;"),
        ("a x", "use super::{y::{self, Y as W}, Other};"),
        ("a y", "use std::fmt; use crate::a::Z;"),
        ("a z", "use super::X;"),
        ("b", "use crate::a::X;"),
    ];
    assert_eq!(circular(&imports_of(&files)), ["a::x → a::y", "a::y → a::z", "a::z → a::x"]);
}

#[test]
fn a_circle_is_found_through_inline_paths() {
    let files = [
        ("", ""),
        ("a", "pub use z::make;"),
        ("a w", "// Unlike super::x::X, this is on no circle."),
        ("a x", "struct X { y: Option<super::y::Y>, w: super::w::W }"),
        ("a y", "fn y() { crate::a::make::<u32>(); }"),
        ("a z", "use super::x::X;"),
    ];
    assert_eq!(circular(&imports_of(&files)), ["a::x → a::y", "a::y → a::z", "a::z → a::x"]);
}

#[test]
fn no_files_import_each_other() {
    let imports = imports::read();
    assert!(imports.len() > 200, "only {} files were read", imports.len());
    let found = circular(&imports);
    assert!(found.is_empty(), "these imports lie on circles:\n{}", found.join("\n"));
}
