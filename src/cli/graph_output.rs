//! The `-o` and `--format` flags of the commands that make a graph.

use std::path::{Path, PathBuf};

use super::{output, signals::clean_up_on_signal};
use crate::base::{Error, Result, VERSION};
use crate::io::{files, graphs, graphs::Format};

#[derive(clap::Args)]
pub struct GraphOutput {
    /// Write the overlay to this file; - means stdout
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The file's format: edgelist, el, csv, graphml or dot [default: chosen by its extension]
    #[arg(long, requires = "output")]
    format: Option<Format>,
}

impl GraphOutput {
    /// Whether the graph goes to stdout, where no summary may follow it.
    pub fn fills_stdout(&self, json: bool) -> bool {
        self.is_stdout() || !json && self.output.as_deref().and_then(files::descriptor) == Some(1)
    }

    fn is_stdout(&self) -> bool {
        self.output.as_deref() == Some(Path::new("-"))
    }

    fn target(&self) -> Result<Option<(&Path, Format)>> {
        let Some(path) = self.output.as_deref() else { return Ok(None) };
        let format = match self.format {
            Some(format) => format,
            None => Format::of_path(path)?,
        };
        Ok(Some((path, format)))
    }

    /// Fails before the work if the graph could not be written after it.
    pub fn check(&self, json: bool) -> Result<()> {
        match self.target()? {
            Some(_) if self.is_stdout() && json => {
                Err(Error::invalid("-o - and --json both need stdout; write the graph to a file"))
            }
            Some((path, _)) if !self.is_stdout() => {
                clean_up_on_signal();
                files::check_writable(path).map_err(|error| Error::invalid(error.to_string()))
            }
            _ => Ok(()),
        }
    }

    pub fn write(
        &self,
        about: &str,
        nodes: u32,
        edges: impl Iterator<Item = (u32, u32)>,
    ) -> Result<()> {
        let Some((path, format)) = self.target()? else { return Ok(()) };
        let write = |out: &mut dyn std::io::Write| {
            graphs::write(out, format, &format!("sftui {VERSION}: {about}"), nodes, edges)
        };
        if self.is_stdout() { output::to_stdout(write) } else { files::write(path, write) }
    }
}

/// Fails before the work if plots could not be written after it.
pub fn check_plot_folder(folder: Option<&Path>) -> Result<()> {
    let Some(folder) = folder else { return Ok(()) };
    clean_up_on_signal();
    files::prepare_folder(folder)
        .map_err(|error| Error::invalid(format!("{error}; choose another folder")))
}
