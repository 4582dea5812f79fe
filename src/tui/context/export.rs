//! What a tab offers to write to disk, and the job that writes it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use strum::VariantArray;

use super::{Command, Context};
use crate::base::{Progress, Result, VERSION, text::shown_path};
use crate::growth::Model;
use crate::io::figures::{self, Sheet};
use crate::io::{files, graphs, graphs::Format};
use crate::theory::Params;
use crate::tui::work::{Job, Lane, Scratch};

/// One line of the export dialog.
pub struct ExportChoice {
    pub label: String,
    /// Where it goes unless another place is typed.
    pub path: String,
    content: Content,
}

/// Builds a graph and hands it to the file.
type Build = Arc<dyn Fn(&GraphDestination, &Progress) -> Result<()> + Send + Sync>;

#[derive(Clone)]
enum Content {
    /// The sheets, and the command that draws them.
    Figures(Vec<Sheet>, Command),
    Graph(Build, Format),
}

/// Where a graph is to go.
pub struct GraphDestination<'a> {
    path: &'a Path,
    format: Format,
    progress: &'a Progress,
}

impl GraphDestination<'_> {
    pub fn write(
        &self,
        about: &str,
        nodes: u32,
        edges: impl Iterator<Item = (u32, u32)>,
    ) -> Result<()> {
        files::write(self.path, |out| {
            let edges = edges.take_while(|_| self.progress.check().is_ok());
            graphs::write(out, self.format, &format!("sftui {VERSION}: {about}"), nodes, edges)?;
            self.progress.check().map_err(std::io::Error::other)
        })
    }
}

impl ExportChoice {
    pub fn figures(sheets: Vec<Sheet>, command: Command) -> Self {
        Self {
            label: "This view's charts, SVG and CSV".into(),
            path: "figures".into(),
            content: Content::Figures(sheets, command),
        }
    }

    /// One graph, in each format.
    pub fn graphs(
        name: &str,
        stem: &str,
        build: impl Fn(&GraphDestination, &Progress) -> Result<()> + Send + Sync + 'static,
    ) -> Vec<Self> {
        let build: Build = Arc::new(build);
        let choice = |&format: &Format| Self {
            label: format!("{name} overlay, {format}"),
            path: format!("{stem}.{}", format.extension()),
            content: Content::Graph(build.clone(), format),
        };
        Format::VARIANTS.iter().map(choice).collect()
    }

    /// The job that writes this to `path`. A typed extension decides a graph's format.
    pub fn export_to(&self, path: PathBuf) -> Result<Export> {
        let mut content = self.content.clone();
        if let (Content::Graph(_, format), Some(_)) = (&mut content, path.extension()) {
            *format = Format::of_path(&path)?;
        }
        Ok(Export { content, path })
    }
}

impl Context {
    /// Adds to the label of each pinned series how its settings differ from those of the caption.
    pub fn name_the_pin(&self, sheets: &mut [Sheet]) {
        let Some(pinned) = &self.pinned else { return };
        let differences = self.differences(pinned);
        let panels = sheets.iter_mut().flat_map(|sheet| &mut sheet.panels);
        for series in panels.flat_map(|panel| &mut panel.series) {
            if series.is_pinned() && !differences.is_empty() {
                series.label = format!("{}: {differences}", series.label);
            }
        }
    }

    /// The overlay of a model at a size, in each format, if it can be grown.
    pub fn graph_choices(&self, model: Model, nodes: u32) -> Vec<ExportChoice> {
        let params = Params { nodes, ..self.settings.params };
        if !model.is_feasible(&params) {
            return Vec::new();
        }
        ExportChoice::graphs(model.name(), model.id(), move |file, progress| {
            let mut growth = model.start(&params)?;
            growth.grow_to(nodes, progress)?;
            file.write(&format!("{model}, {params}"), nodes, growth.finish().edges())
        })
    }
}

/// Writes files, and says what was written.
pub struct Export {
    content: Content,
    path: PathBuf,
}

/// Each export is asked for once, so it equals only itself.
impl PartialEq for Export {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Export {
    /// For figures, the command that draws them and the folder that they go to.
    pub fn drawing(&self) -> Option<(Command, PathBuf)> {
        let Content::Figures(_, command) = &self.content else { return None };
        Some((command.clone(), self.path.clone()))
    }

    /// The files that it would write. Fails if they could not be written.
    pub fn files(&self) -> Result<Vec<PathBuf>> {
        match &self.content {
            Content::Figures(sheets, _) => {
                files::prepare_folder(&self.path)?;
                Ok(sheets.iter().flat_map(|sheet| sheet.paths(&self.path)).collect())
            }
            Content::Graph(..) => {
                files::check_writable(&self.path).map(|()| vec![self.path.clone()])
            }
        }
    }
}

impl Job for Export {
    type Output = String;
    const LANE: Lane = Lane::Exports;

    fn name(&self) -> String {
        format!("export to {}", shown_path(&self.path))
    }

    fn run(&self, _: &mut Scratch, progress: &Progress) -> Result<String> {
        let path = &self.path;
        match &self.content {
            Content::Figures(sheets, command) => {
                figures::save(sheets, &command.clone().in_figures(), path)
            }
            Content::Graph(build, format) => {
                build(&GraphDestination { path, format: *format, progress }, progress)?;
                Ok(format!("wrote {}", shown_path(path)))
            }
        }
    }
}
