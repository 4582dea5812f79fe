//! What each file takes from the others.

use std::collections::BTreeMap;
use std::{fs, path::Path};

/// A module or an item, by its path from the crate's root.
pub type Route = Vec<String>;

/// The imports of each file, by its module.
pub type Imports = BTreeMap<Route, FileImports>;

pub struct FileImports {
    /// The paths in its `use` lines. Only these can pass an item on.
    pub used: Vec<Route>,
    /// The paths from `super` or `crate` that are written out anywhere in its code.
    inline: Vec<Route>,
}

impl FileImports {
    pub fn new(module: &Route, code: &str) -> Self {
        let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
        let code = format!(" {}", lines.collect::<Vec<_>>().join(" "));
        let trees = code.split(" use ").skip(1).filter_map(|rest| Some(rest.split_once(';')?.0));
        let from_root = |path| absolute(module, path);
        Self {
            used: trees.flat_map(flattened).map(from_root).collect(),
            inline: inline_paths(&code).into_iter().map(from_root).collect(),
        }
    }

    pub fn all(&self) -> impl Iterator<Item = &Route> {
        self.used.iter().chain(&self.inline)
    }
}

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

/// Every whole path such as `super::a::B`. The stem of a tree, as in `super::a::{`, is not one.
fn inline_paths(code: &str) -> Vec<Route> {
    code.replace("::<", " ")
        .split(|c: char| !c.is_alphanumeric() && c != '_' && c != ':')
        .filter(|word| word.starts_with("super::") || word.starts_with("crate::"))
        .filter(|path| !path.ends_with("::"))
        .map(|path| path.split("::").map(String::from).collect())
        .collect()
}

/// A path that is written in `module`, from the crate's root.
fn absolute(module: &Route, path: Route) -> Route {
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
}

/// The imports of all the files in `src`, without their tests.
pub fn read() -> Imports {
    let mut imports = Imports::new();
    read_folder(Path::new("src"), &Route::new(), &mut imports);
    imports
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
            imports.insert(own.clone(), FileImports::new(&own, &super::code(&path)));
        } else if name != "tests" {
            read_folder(&path, &own, imports);
        }
    }
}
