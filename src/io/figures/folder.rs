//! What is already in the folder that figures go to.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use super::{Sheet, table};
use crate::base::text::{plural, shown_path};
use crate::base::{Error, Order, Result};
use crate::io::files;

/// Fails unless every file of the sheets can be written, and would replace at most a figure of
/// sftui's. The `input` is never replaced, even if it is one.
pub fn check_targets(sheets: &[Sheet], folder: &Path, input: Option<&Path>) -> Result<()> {
    let input =
        input.map(|path| if path == Path::new("-") { Path::new("/dev/stdin") } else { path });
    let input = input.and_then(|path| fs::canonicalize(path).ok());
    for path in sheets.iter().flat_map(|sheet| sheet.paths(folder)) {
        let refuse = |why: &str| {
            let remedy = "no figure was written; move it, or give --plot another folder";
            Err(Error::invalid(format!("{why}, so {remedy}")).in_file(&path))
        };
        if input.is_some() && fs::canonicalize(&path).ok() == input {
            return refuse("a figure would replace this input");
        }
        if path.exists() && !is_a_figure(&path) {
            return refuse("a figure would replace this file, which sftui did not write as one");
        }
        files::check_writable(&path).map_err(|error| Error::invalid(error.to_string()))?;
    }
    Ok(())
}

/// What to say of the charts in the folder that are not among the sheets, if there are any.
pub(super) fn leftovers(sheets: &[Sheet], folder: &Path) -> Option<String> {
    let written: Vec<PathBuf> = sheets.iter().flat_map(|sheet| sheet.paths(folder)).collect();
    let mut charts: Vec<PathBuf> =
        fs::read_dir(folder).ok()?.flatten().map(|entry| entry.path()).collect();
    charts.retain(|path| is_svg(path) && !written.contains(path) && is_a_figure(path));
    charts.order();
    let example = shown_path(charts.first()?.file_name()?.as_ref());
    Some(format!(
        "the folder also holds {} of an earlier export, such as {example}",
        plural(charts.len() as u64, "chart")
    ))
}

fn is_svg(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "svg")
}

/// Whether some version of sftui wrote this file as a figure or as its numbers.
fn is_a_figure(path: &Path) -> bool {
    let lines = first_lines(path);
    let line = |index: usize| lines.get(index).map_or("", String::as_str);
    if !is_svg(path) {
        return line(0) == table::HEADER;
    }
    let is_signed = line(2).starts_with("<title>")
        && line(2).contains("sftui ")
        && line(3).starts_with("<desc>sftui ");
    // The first versions signed nothing, but wrote the numbers beside every picture.
    let is_early =
        line(0).starts_with("<svg width=") && line(1).starts_with("<rect x=\"0\" y=\"0\"");
    is_signed || (is_early && is_a_figure(&path.with_extension("csv")))
}

/// The start of an ordinary file, or nothing. A pipe is not opened, as that could wait for ever.
fn first_lines(path: &Path) -> Vec<String> {
    const ENOUGH_BYTES: u64 = 1 << 14;
    let mut start = Vec::new();
    if path.is_file()
        && let Ok(file) = File::open(path)
    {
        let _ = file.take(ENOUGH_BYTES).read_to_end(&mut start);
    }
    String::from_utf8_lossy(&start).lines().take(4).map(String::from).collect()
}
