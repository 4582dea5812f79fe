//! The dialog that imports a real overlay, with a preview of how its file would be read.

use std::path::PathBuf;

use crossterm::event::{KeyCode, KeyEvent};
use strum::VariantArray;
use tui_input::Input;

use super::prompt;
use crate::base::{Error, Progress, Result};
use crate::experiment::{GraphFile, Layout};
use crate::io::{files, graphs};
use crate::tui::context::{Context, cycle};
use crate::tui::work::{Job, Lane, Scratch};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, VariantArray)]
pub enum FormRow {
    #[default]
    Path,
    Columns,
    Header,
    Adjacency,
}

#[derive(Default)]
pub struct ImportForm {
    pub path: Input,
    pub columns: Input,
    pub header: Option<bool>,
    pub is_adjacency: bool,
    pub marked: FormRow,
    /// Why the last answer was refused.
    pub error: Option<String>,
    /// Counts the forms, so that a file is looked at afresh in each.
    serial: u32,
}

/// Looks at the start of a file.
#[derive(PartialEq)]
pub struct PreviewJob {
    file: GraphFile,
    serial: u32,
}

impl PreviewJob {
    /// How many of the file's lines it shows.
    pub const LINES: usize = 4;
}

impl Job for PreviewJob {
    type Output = graphs::Preview;
    const LANE: Lane = Lane::Imports;

    fn name(&self) -> String {
        "preview".into()
    }

    fn run(&self, _: &mut Scratch, progress: &Progress) -> Result<graphs::Preview> {
        graphs::preview(&self.file.path, &self.file.layout, Self::LINES, progress)
    }
}

impl ImportForm {
    /// An empty form, or one that is filled in for another try at the `failed` file.
    pub(super) fn new(serial: u32, failed: Option<GraphFile>) -> Self {
        let Some(GraphFile { path, layout }) = failed else {
            return Self { serial, ..Self::default() };
        };
        Self {
            path: path.to_string_lossy().as_ref().into(),
            columns: layout.columns.map(|columns| columns.to_string()).unwrap_or_default().into(),
            header: layout.header,
            is_adjacency: layout.is_adjacency,
            serial,
            ..Self::default()
        }
    }

    /// What has been entered, or `None` without a path.
    pub fn file(&self) -> Result<Option<GraphFile>> {
        let path: PathBuf = match self.path.value().trim() {
            "" => return Ok(None),
            typed => files::expand(files::unquoted(typed)),
        };
        let columns = match self.columns.value().trim() {
            "" => None,
            typed => Some(typed.parse()?),
        };
        let layout = Layout { columns, header: self.header, is_adjacency: self.is_adjacency };
        Ok(Some(GraphFile { path, layout }))
    }

    /// A pipe has none, as looking would use it up.
    pub fn preview(&self) -> Option<PreviewJob> {
        let file = self.file().ok()?.filter(|file| file.path.is_file())?;
        Some(PreviewJob { file, serial: self.serial })
    }

    fn input(&mut self) -> Option<&mut Input> {
        match self.marked {
            FormRow::Path => Some(&mut self.path),
            FormRow::Columns => Some(&mut self.columns),
            FormRow::Header | FormRow::Adjacency => None,
        }
    }

    pub(super) fn key(&mut self, key: KeyEvent) {
        const HEADERS: [Option<bool>; 3] = [None, Some(true), Some(false)];
        self.error = None;
        let is_on_adjacency = self.marked == FormRow::Adjacency;
        match (key.code, self.input()) {
            (KeyCode::Up | KeyCode::BackTab, _) => self.mark(-1),
            (KeyCode::Down | KeyCode::Tab, _) => self.mark(1),
            (_, Some(input)) => drop(prompt::edit(input, key)),
            (KeyCode::Left | KeyCode::Right | KeyCode::Char(' '), None) if is_on_adjacency => {
                self.is_adjacency = !self.is_adjacency;
            }
            (KeyCode::Left, None) => self.header = cycle(&HEADERS, self.header, -1),
            (KeyCode::Right | KeyCode::Char(' '), None) => {
                self.header = cycle(&HEADERS, self.header, 1);
            }
            (_, None) => {}
        }
    }

    pub(super) fn paste(&mut self, text: &str) {
        self.error = None;
        if let Some(input) = self.input() {
            prompt::insert(input, text);
        }
    }

    pub(super) fn mark(&mut self, by: i32) {
        self.marked = cycle(FormRow::VARIANTS, self.marked, by);
    }

    /// Opens the form's file. If that fails at once, `error` says why.
    pub(super) fn submit(&mut self, cx: &mut Context) {
        self.error = match self.known_refusal(cx) {
            Some(refusal) => Some(refusal),
            None => self.import(cx).err().map(|error| error.to_string()),
        };
    }

    /// Why the file cannot be read, if the preview has seen all of it.
    fn known_refusal(&self, cx: &Context) -> Option<String> {
        match cx.results.get(&self.preview()?)? {
            Ok(preview) if preview.is_whole => {
                preview.outcome.as_ref()?.as_ref().err().map(ToString::to_string)
            }
            _ => None,
        }
    }

    fn import(&self, cx: &mut Context) -> Result<()> {
        let file = self.file()?;
        if let Some(GraphFile { path, .. }) = &file {
            path.metadata().map_err(|error| Error::invalid(error.to_string()).in_file(path))?;
        } else if cx.settings.graph.is_none() {
            return Err(Error::invalid("no overlay is open to close; type a file's path"));
        }
        cx.open_graph(file);
        Ok(())
    }
}
