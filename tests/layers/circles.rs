//! No files import each other in a circle.
//!
//! A module and the files inside it are one thing, so imports between them do not count. An import
//! through a `pub use` counts as one from the file that defines the item.

use std::collections::{BTreeMap, BTreeSet};
use std::{fs, path::Path};

/// A module or an item, by its path from the crate's root.
type Route = Vec<String>;

/// The `use` paths of each file, by its module.
type Imports = BTreeMap<Route, Vec<Route>>;

/// Every path in a tree such as `a::{b, c::{self, d as e}}`.
fn flattened(tree: &str) -> Vec<Route> {
    let mut paths = Vec::new();
    let mut path = Route::new();
    // The length of `path` at each open brace.
    let mut depths = Vec::new();
    let spaced =
        tree.replace("::", " ").replace('{', " { ").replace('}', " , } ").replace(',', " , ");
    let mut words = spaced.split_whitespace().chain([","]);
    while let Some(word) = words.next() {
        let depth = depths.last().copied().unwrap_or(0);
        match word {
            "{" => depths.push(path.len()),
            "}" => {
                depths.pop();
                path.truncate(depths.last().copied().unwrap_or(0));
            }
            "," if path.len() > depth => {
                paths.push(path.clone());
                path.truncate(depth);
            }
            "," => {}
            "as" => drop(words.next()),
            _ => path.push(word.into()),
        }
    }
    paths
}

/// The paths that a module's code imports, from the crate's root.
fn uses(module: &Route, code: &str) -> Vec<Route> {
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let code = format!(" {}", lines.collect::<Vec<_>>().join(" "));
    let trees = code.split(" use ").skip(1).filter_map(|rest| Some(rest.split_once(';')?.0));
    let absolute = |path: Route| {
        let mut route = module.clone();
        for word in path {
            match word.as_str() {
                "crate" => route.clear(),
                "super" => drop(route.pop()),
                "self" => {}
                _ => route.push(word),
            }
        }
        route
    };
    trees.flat_map(flattened).map(absolute).collect()
}

fn read_folder(folder: &Path, module: &Route, imports: &mut Imports) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let mut own = module.clone();
        if !["mod", "lib"].contains(&name) {
            own.push(name.into());
        }
        if !path.is_dir() {
            imports.insert(own.clone(), uses(&own, &super::code(&path)));
        } else if name != "tests" {
            read_folder(&path, &own, imports);
        }
    }
}

/// The file that defines what a path names.
fn defining_file(path: &Route, imports: &Imports) -> Route {
    let length = (0..=path.len()).rfind(|&length| imports.contains_key(&path[..length])).unwrap();
    let module = path[..length].to_vec();
    let Some(item) = path.get(length) else { return module };
    let passed_on = imports[&module].iter().find(|other| other.last() == Some(item));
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
        let files = imports[file].iter().map(|path| defining_file(path, imports));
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
    let mut imports = Imports::new();
    for (module, code) in files {
        let module: Route = module.split_whitespace().map(String::from).collect();
        imports.insert(module.clone(), uses(&module, code));
    }
    assert_eq!(circular(&imports), ["a::x → a::y", "a::y → a::z", "a::z → a::x"]);
}

#[test]
fn no_files_import_each_other() {
    let mut imports = Imports::new();
    read_folder(Path::new("src"), &Route::new(), &mut imports);
    assert!(imports.len() > 200, "only {} files were read", imports.len());
    let found = circular(&imports);
    assert!(found.is_empty(), "these imports lie on circles:\n{}", found.join("\n"));
}
