//! Where presets are found and saved.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;

use super::{format::Preset, writing};
use crate::base::text::{likeliest, printable, quoted, shown_path};
use crate::base::{Error, Order, Progress, Result};
use crate::experiment::Settings;
use crate::io::{decode::Lines, files};

const LARGEST: u64 = 1 << 20;

/// A preset that is compiled into the program.
struct BuiltIn {
    name: &'static str,
    text: &'static str,
}

macro_rules! built_in {
    ($($name:literal),*) => {
        &[$(BuiltIn { name: $name, text: include_str!(concat!("../../../presets/", $name, ".ron")) }),*]
    };
}

const BUILT_IN: &[BuiltIn] = built_in!(
    "default",
    "tiny",
    "infeasible",
    "table2-m20",
    "table2-m50",
    "best-flooding",
    "best-nf-rw-m10",
    "best-nf-rw-m50",
    "pure-power-law",
    "low-gamma",
    "hub-attack",
    "small-message",
    "unequal-peers",
    "bitcoin-core"
);

/// A preset in a list.
pub struct Entry {
    /// Its name, fit to print.
    pub name: String,
    /// What [`load`] takes.
    pub key: String,
    pub built_in: bool,
    /// Its leading comment.
    pub about: String,
    pub settings: Result<Settings, String>,
}

fn folder() -> Result<PathBuf> {
    let base = etcetera::choose_base_strategy()
        .map_err(|_| Error::invalid("there is no home folder; give a path such as ./mine.ron"))?;
    Ok(base.config_dir().join("sftui").join("presets"))
}

/// Makes the user's folder of presets, and says whether it is new. That tells a first start.
pub fn is_first_start() -> bool {
    folder().is_ok_and(|folder| !folder.exists() && fs::create_dir_all(folder).is_ok())
}

/// The file that typed text means: itself if it is plainly a path, else a name in the user's folder.
#[expect(clippy::case_sensitive_file_extension_comparisons, reason = "`A.RON` is a name")]
pub fn destination(typed: &str) -> Result<PathBuf> {
    let is_path =
        typed.ends_with(".ron") || ["./", "../", "~/"].iter().any(|start| typed.starts_with(start));
    if is_path || Path::new(typed).is_absolute() {
        return Ok(files::expand(typed));
    }
    if typed.is_empty() || typed.contains(['/', '\\']) || printable(typed) != typed {
        let rule =
            "a name has no slash or control character; for a path, start with ./ or end with .ron";
        return Err(Error::invalid(format!("{} is not a name: {rule}", quoted(typed))));
    }
    Ok(folder()?.join(format!("{typed}.ron")))
}

fn read(path: &Path) -> Result<String> {
    let file = files::open(path, &Progress::default())?;
    let mut lines = Lines::new(file.take(8 * LARGEST), &Progress::default())?;
    let mut text = String::new();
    while let Some((_, line)) = lines.read()? {
        text.extend([&*line, "\n"]);
        if text.len() as u64 > LARGEST {
            return Err(Error::invalid("it is larger than the limit of 1 MiB; is it a preset?"));
        }
    }
    Ok(text)
}

fn load_file(path: &Path) -> Result<Preset> {
    let mut preset =
        read(path).and_then(|text| Preset::parse(&text)).map_err(|error| error.in_file(path))?;
    if let Some(graph) = preset.graph.as_mut().filter(|graph| !graph.exists()) {
        let real_path = fs::canonicalize(path).ok();
        let places = [Some(path), real_path.as_deref()].into_iter().flatten();
        if let Some(beside) =
            places.map(|path| path.with_file_name(&*graph)).find(|beside| beside.exists())
        {
            *graph = beside;
        }
    }
    Ok(preset)
}

/// Like [`load`], but it may wait for a pipe. `-` is standard input.
pub fn load_also_from_pipe(typed: &str) -> Result<Preset> {
    let path = Path::new(typed);
    let is_stream =
        typed == "-" || path.metadata().is_ok_and(|file| !file.is_file() && !file.is_dir());
    if is_stream { load_file(path) } else { load(typed) }
}

/// Opens a file, a saved preset or a built-in one. A relative `graph` that is not in the working
/// directory is looked for beside the file.
pub fn load(typed: &str) -> Result<Preset> {
    let places = [destination(typed).ok(), Some(files::expand(typed))];
    let built_in = BUILT_IN.iter().find(|preset| preset.name == typed);
    let mut places = places.into_iter().take(if built_in.is_some() { 1 } else { 2 }).flatten();
    if let Some(path) = places.find(|path| path.is_file()) {
        return load_file(&path);
    }
    let BuiltIn { text, .. } = built_in.ok_or_else(|| {
        let entries = list();
        let likely = likeliest(typed, entries.iter().map(|entry| entry.name.as_str()));
        let remedy = likely
            .map_or("`sftui presets` lists them".into(), |name| format!("did you mean `{name}`?"));
        Error::invalid(format!("there is no preset or file `{}`; {remedy}", printable(typed)))
    })?;
    Preset::parse(text)
}

/// Whether [`load`] would open the built-in preset `default`, which a saved one can hide.
pub fn is_the_default(typed: &str) -> bool {
    typed == "default" && !destination(typed).is_ok_and(|path| path.is_file())
}

/// The user's presets, then the built-in ones that they do not shadow.
pub fn list() -> Vec<Entry> {
    let entry = |name: String, key: String, built_in: bool, text: Result<String>| {
        let comment =
            text.iter().flat_map(|text| text.lines()).map_while(|line| line.strip_prefix("//"));
        let about = printable(comment.collect::<String>().trim());
        let settings = text
            .and_then(|text| Preset::parse(&text)?.settings())
            .map_err(|error| error.to_string());
        Entry { name, key, built_in, about, settings }
    };
    let files =
        folder().into_iter().flat_map(fs::read_dir).flatten().flatten().map(|file| file.path());
    let mut paths: Vec<_> = files
        .filter(|path| path.is_file() && path.extension().is_some_and(|e| e == "ron"))
        .collect();
    paths.order();
    let name = |path: &Path| shown_path(path.file_stem().unwrap_or_default().as_ref());
    let saved = paths
        .iter()
        .map(|path| entry(name(path), path.to_string_lossy().into(), false, read(path)));
    let shipped =
        BUILT_IN.iter().filter(|preset| paths.iter().all(|path| name(path) != preset.name));
    saved
        .chain(
            shipped.map(|&BuiltIn { name, text }| {
                entry(name.into(), name.into(), true, Ok(text.into()))
            }),
        )
        .collect()
}

/// Writes the settings, whole or not at all.
pub fn save(path: &Path, settings: &Settings) -> Result<()> {
    if let Some(graph) = settings.graph_path().and_then(|graph| std::path::absolute(graph).ok())
        && graph.to_str().is_none()
    {
        let rule = "a preset can name only a graph whose path is UTF-8; rename or move it";
        return Err(Error::invalid(rule).in_file(&graph));
    }
    if let Some(folder) = folder().ok().filter(|folder| path.starts_with(folder)) {
        files::prepare_folder(&folder)?;
    }
    let text = writing::text(&path.file_stem().unwrap_or_default().to_string_lossy(), settings);
    files::write(path, |out| out.write_all(text.as_bytes()))
}

/// What saving should offer once [`load`] has opened `typed`: the same file, or a name that does not
/// hide the built-in preset. A pipe leaves nothing to offer.
pub fn name_to_save(typed: &str) -> Option<String> {
    if typed.starts_with("/dev/") {
        None
    } else if destination(typed).is_ok_and(|path| path.is_file()) {
        Some(typed.into())
    } else if BUILT_IN.iter().any(|preset| preset.name == typed) {
        Some(format!("my-{typed}"))
    } else {
        Path::new(typed).is_file().then(|| format!("./{typed}"))
    }
}

impl Entry {
    /// What a user would type to open it.
    pub fn typed_name(&self) -> &str {
        let is_named =
            self.built_in || destination(&self.name).is_ok_and(|path| path == Path::new(&self.key));
        if is_named { &self.name } else { &self.key }
    }

    /// The file of a saved preset. A built-in one has none, and cannot be deleted.
    pub fn file_to_delete(&self) -> Result<&Path> {
        if self.built_in {
            return Err(Error::invalid(format!(
                "{} is built in; only saved presets can be deleted",
                quoted(&self.name)
            )));
        }
        Ok(Path::new(&self.key))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shipped_presets_open_and_only_one_is_infeasible() {
        for BuiltIn { name, text } in BUILT_IN {
            let settings = Preset::parse(text).unwrap().settings().unwrap();
            assert_eq!(settings.params.check().unwrap().is_feasible(), *name != "infeasible");
            assert!(*name != "default" || settings == Settings::for_application());
        }
    }

    #[test]
    fn a_graph_is_looked_for_in_the_working_directory_and_then_beside_the_preset() {
        let folder = tempfile::tempdir().unwrap();
        let preset = folder.path().join("mine.ron");
        for (name, found) in
            [("Cargo.toml", "Cargo.toml".into()), ("net", folder.path().join("net"))]
        {
            fs::write(folder.path().join(name), "").unwrap();
            fs::write(&preset, format!("(graph: {name:?})")).unwrap();
            assert_eq!(load(preset.to_str().unwrap()).unwrap().graph, Some(found));
        }
    }

    #[test]
    #[cfg(unix)]
    fn a_graph_whose_path_a_preset_cannot_hold_is_refused() {
        use std::os::unix::ffi::OsStrExt;
        let folder = tempfile::tempdir().unwrap();
        let preset = folder.path().join("mine.ron");
        let path = std::ffi::OsStr::from_bytes(b"caf\xe9.txt").into();
        let graph =
            crate::experiment::GraphFile { path, layout: crate::experiment::Layout::default() };
        let refusal = save(&preset, &Settings { graph: Some(graph), ..Settings::default() });
        assert!(refusal.unwrap_err().to_string().contains("UTF-8") && !preset.exists());
    }

    #[test]
    fn fields_without_their_brackets_are_told_to_add_them() {
        let refusal = Preset::parse("// (mine)\nk: 3,\nchurn: (joins: 5)").unwrap_err();
        assert!(refusal.to_string().contains("put ( before the first"), "{refusal}");
    }

    #[test]
    fn a_name_stays_in_the_presets_folder() {
        for name in ["my café", "..", "v1.2"] {
            assert_eq!(destination(name).unwrap().parent(), Some(&*folder().unwrap()));
        }
        assert!(["a/b", "a\\b", "\x1b[2J", ""].iter().all(|name| destination(name).is_err()));
    }
}
