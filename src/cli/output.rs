//! Tables, warnings and progress bars.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::{path::Path, time::Duration};

use comfy_table::{Table, presets::NOTHING};
use indicatif::{ProgressBar, ProgressStyle};

use crate::base::{Error, Progress, Result, text, text::decimal};
use crate::experiment::Measured;
use crate::graph::Histogram;
use crate::io::figures::{self, Sheet};
use crate::io::graphs::Reading;
use crate::measure::{Caveat, Fit, NoFit};
use crate::tui::Command;

pub fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    write(&mut out)
        .and_then(|()| out.flush())
        .map_err(|source| Error::Write { target: "to stdout".into(), source })
}

pub fn warn(text: impl Display) {
    let _ = writeln!(io::stderr(), "sftui: warning: {text}");
}

/// Warns of what a file left in doubt.
pub fn warn_of(path: &Path, reading: &Reading) {
    for doubt in &reading.warnings {
        warn(format!("{}: {doubt}", text::shown_path(path)));
    }
}

/// The columns that a paragraph may take: `COLUMNS`, or the terminal's width, or else 80.
pub fn width() -> usize {
    const NARROWEST: usize = 40;
    let given = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    let terminal = || {
        let (columns, _) =
            crossterm::terminal::size().ok().filter(|_| io::stdout().is_terminal())?;
        Some(usize::from(columns))
    };
    given.or_else(terminal).filter(|&columns| columns > 0).unwrap_or(80).max(NARROWEST)
}

/// Prints paragraphs with a blank line between them.
pub fn print(paragraphs: &[String]) -> Result<()> {
    to_stdout(|out| writeln!(out, "{}", paragraphs.join("\n\n")))
}

pub fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut table = Table::new();
    table.load_style(NOTHING).set_header(header.to_vec()).add_rows(rows);
    table.trim_fmt()
}

/// A [`table`] whose last column is wrapped to fit the [`width`], if the others leave it room.
pub fn table_with_prose(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    /// The spaces on the two sides of a cell.
    const PADDING: usize = 2;
    const NARROWEST_PROSE: usize = 20;
    let mut rows: Vec<_> = rows.into_iter().collect();
    let last = header.len() - 1;
    let column_width = |column: usize| {
        let cells = rows.iter().map(|row| row[column].as_str()).chain([header[column]]);
        cells.map(textwrap::core::display_width).max().unwrap_or(0) + PADDING
    };
    let taken: usize = (0..last).map(column_width).sum();
    let room = width().saturating_sub(taken + PADDING).max(NARROWEST_PROSE);
    for row in &mut rows {
        row[last] = textwrap::fill(&row[last], room);
    }
    table(header, rows)
}

/// A row of a table that begins with a result's name.
pub fn row(result: &Measured, cells: impl IntoIterator<Item = String>) -> Vec<String> {
    [result.subject.to_string()].into_iter().chain(cells).collect()
}

/// γ, with its interval over several runs, and the marks of its caveats.
pub fn gamma_text(fit: &Fit) -> String {
    let interval = fit.gamma_ci95.map_or(String::new(), |width| format!(" ±{width:.4}"));
    fit.marked(4) + &interval
}

/// The degrees that a fit rests on.
pub fn range_text(fit: &Fit) -> String {
    match fit.xmax {
        Some(xmax) => format!("{} to {xmax}", fit.xmin),
        None => format!("{} and up", fit.xmin),
    }
}

/// The headings of [`fit_cells`].
pub const FIT_HEADINGS: [&str; 2] = ["fitted γ", "over degrees"];

pub fn fit_cells(fit: Option<&Fit>) -> [String; 2] {
    match fit {
        Some(fit) => [gamma_text(fit), range_text(fit)],
        None => ["no fit".into(), String::new()],
    }
}

/// A table of these fits, and below it what their marks mean.
pub fn with_caveats<'a>(table: String, fits: impl IntoIterator<Item = &'a Fit>) -> String {
    let caveats = Caveat::among(fits);
    if caveats.is_empty() { table } else { format!("{table}\n {}", Caveat::key(&caveats)) }
}

/// What the parts of a join's cost are.
pub const JOIN_KEY: &str = "A joiner floods a request (announce) and gets answers (replies), or \
    else it goes from peer to peer (walk).";

/// A remark below a table, indented like its rows.
pub fn note(text: &str) -> String {
    textwrap::indent(&textwrap::fill(text, 79), " ")
}

/// How to read a fit's distances.
pub const FIT_KEY: &str = "χ² and KS are distances from the fitted power law; 0 is a perfect fit.";

/// The fit, then the histogram.
pub fn degrees_text(histogram: &Histogram, fit: &Result<Fit, NoFit>) -> String {
    let bins: Vec<_> =
        histogram.bins().iter().map(|(degree, count)| format!("{degree}:{count}")).collect();
    let fitted = match fit {
        Ok(fit) => format!(
            "Fit: γ = {:.4}{} over degrees {}\nStandard error {:.4}, χ² {}, KS {}\n{FIT_KEY}",
            fit.gamma,
            fit.caveats_in_brackets(),
            range_text(fit),
            fit.standard_error,
            decimal(fit.chi_square, 5),
            decimal(fit.ks, 5)
        ),
        Err(reason) => reason.to_string(),
    };
    format!("{fitted}\nHistogram, as degree:count\n{}", textwrap::fill(&bins.join(" "), 80))
}

/// Writes all of the figures or none. `input` is the file that was measured, if any.
pub fn save_plots(sheets: &[Sheet], folder: &Path, input: Option<&Path>) -> Result<()> {
    figures::check_targets(sheets, folder, input)?;
    tell(&figures::save(sheets, &own_command().in_figures(), folder)?);
    Ok(())
}

/// Says on stderr what has been done.
pub fn tell(news: &str) {
    let _ = writeln!(io::stderr(), "{news}");
}

/// The command that is running, without its `--plot`.
fn own_command() -> Command {
    let mut given = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    let mut words = vec!["sftui".to_owned()];
    while let Some(word) = given.next() {
        if word == "--plot" {
            given.next();
        } else if !word.starts_with("--plot=") {
            words.push(word);
        }
    }
    Command::of_words(words)
}

/// Runs `work`, with a progress bar if stderr is a terminal and the work takes a while.
pub fn watch<T>(work: impl FnOnce(&Progress) -> T) -> T {
    let progress = &Progress::default();
    if !io::stderr().is_terminal() {
        return work(progress);
    }
    let (running, finished) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let style = ProgressStyle::with_template("{bar:40} {percent}% {elapsed}")
                .expect("the template is valid");
            let bar = ProgressBar::new(1000).with_style(style);
            while finished.recv_timeout(Duration::from_millis(200))
                == Err(RecvTimeoutError::Timeout)
            {
                bar.set_position((1000.0 * progress.fraction()) as u64);
            }
            bar.finish_and_clear();
        });
        let _running = running;
        work(progress)
    })
}
