//! The dialog that imports a real overlay, with a preview of how its file would be read.

use std::path::PathBuf;

use crossterm::event::{KeyCode, KeyEvent};
use tui_input::Input;

use super::{App, Dialog, prompt};
use crate::base::{Error, Progress, Result};
use crate::experiment::{GraphFile, Layout};
use crate::io::{files, graphs};
use crate::tui::context::cycle;
use crate::tui::work::{Job, Lane, Scratch};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FormRow {
    #[default]
    Path,
    Columns,
    Header,
}

#[derive(Default)]
pub struct ImportForm {
    pub path: Input,
    pub columns: Input,
    pub header: Option<bool>,
    pub marked: FormRow,
    /// Why the last answer was refused.
    pub error: Option<String>,
    /// Counts the forms, so that a file is looked at afresh in each.
    serial: u32,
}

/// Looks at the start of a file.
#[derive(PartialEq)]
pub struct Preview {
    file: GraphFile,
    serial: u32,
}

impl Preview {
    /// How many of the file's lines it shows.
    pub const LINES: usize = 4;
}

impl Job for Preview {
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
    /// What has been entered, or `None` without a path.
    pub fn file(&self) -> Result<Option<GraphFile>> {
        let path: PathBuf = match self.path.value().trim() {
            "" => return Ok(None),
            typed => files::expand(typed),
        };
        let columns = match self.columns.value().trim() {
            "" => None,
            typed => Some(typed.parse()?),
        };
        let layout = Layout { columns, header: self.header };
        Ok(Some(GraphFile { path, layout }))
    }

    /// A pipe has none, as looking would use it up.
    pub fn preview(&self) -> Option<Preview> {
        let file = self.file().ok()?.filter(|file| file.path.is_file())?;
        Some(Preview { file, serial: self.serial })
    }

    fn input(&mut self) -> Option<&mut Input> {
        match self.marked {
            FormRow::Path => Some(&mut self.path),
            FormRow::Columns => Some(&mut self.columns),
            FormRow::Header => None,
        }
    }

    pub(super) fn key(&mut self, key: KeyEvent) {
        const HEADERS: [Option<bool>; 3] = [None, Some(true), Some(false)];
        self.error = None;
        match (key.code, self.input()) {
            (KeyCode::Up | KeyCode::BackTab, _) => self.mark(-1),
            (KeyCode::Down | KeyCode::Tab, _) => self.mark(1),
            (_, Some(input)) => drop(prompt::edit(input, key)),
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
        self.marked = cycle(&[FormRow::Path, FormRow::Columns, FormRow::Header], self.marked, by);
    }
}

impl App {
    pub(super) fn ask_for_graph(&mut self) -> Result<()> {
        self.import_forms += 1;
        let form = ImportForm { serial: self.import_forms, ..ImportForm::default() };
        self.open(Dialog::Import(form))
    }

    /// Opens the form's file, and returns the form if that fails at once.
    pub(super) fn submit_import(&mut self, mut form: ImportForm) -> Option<Dialog> {
        let refusal = form.preview().and_then(|job| match self.cx.results.get(&job)? {
            Ok(preview) if preview.is_whole => {
                preview.outcome.as_ref()?.as_ref().err().map(ToString::to_string)
            }
            _ => None,
        });
        form.error = refusal.or_else(|| self.import(&form).err().map(|error| error.to_string()));
        form.error.is_some().then_some(Dialog::Import(form))
    }

    fn import(&mut self, form: &ImportForm) -> Result<()> {
        let file = form.file()?;
        if let Some(GraphFile { path, .. }) = &file {
            path.metadata().map_err(|error| Error::invalid(error.to_string()).in_file(path))?;
        } else if self.cx.settings.graph.is_none() {
            return Err(Error::invalid("no overlay is open to close; type a file's path"));
        }
        self.cx.open_graph(file);
        Ok(())
    }
}
