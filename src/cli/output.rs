//! Tables, warnings and progress bars.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::{path::Path, time::Duration};

use comfy_table::{Table, presets::NOTHING};
use indicatif::{ProgressBar, ProgressStyle};

use crate::base::{Error, Progress, Result, text, text::decimal};
use crate::graph::Histogram;
use crate::io::figures::{self, Sheet};
use crate::io::graphs::Reading;
use crate::measure::{Fit, NoFit};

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

/// Prints paragraphs with a blank line between them.
pub fn print(paragraphs: &[String]) -> Result<()> {
    to_stdout(|out| writeln!(out, "{}", paragraphs.join("\n\n")))
}

pub fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut table = Table::new();
    table.load_style(NOTHING).set_header(header.to_vec()).add_rows(rows);
    table.trim_fmt()
}

pub fn fit_text(fit: &Result<Fit, NoFit>) -> String {
    fit.as_ref().map_or_else(NoFit::to_string, |fit| {
        let range = fit.xmax.map_or(" and up".into(), |xmax| format!(" to {xmax}"));
        let chi = decimal(fit.chi_square, 5);
        let ks = decimal(fit.ks, 5);
        format!(
            "γ = {:.4} ± {:.4} over degrees {}{range}, χ² {chi}, KS {ks}",
            fit.gamma, fit.standard_error, fit.xmin
        )
    })
}

/// What the parts of a join's cost are.
pub const JOIN_KEY: &str = "A joiner floods a request (announce) and gets answers (replies), or \
    else it goes from peer to peer (walk).";

/// A remark below a table, indented like its rows.
pub fn note(text: &str) -> String {
    textwrap::indent(&textwrap::fill(text, 79), " ")
}

/// How to read [`fit_text`].
pub const FIT_KEY: &str = "χ² and KS are distances from the fitted power law; 0 is a perfect fit.";

/// The fit, then the histogram.
pub fn degrees_text(histogram: &Histogram, fit: &Result<Fit, NoFit>) -> String {
    let bins: Vec<_> =
        histogram.bins().iter().map(|(degree, count)| format!("{degree}:{count}")).collect();
    let fitted =
        if fit.is_ok() { format!("Fit: {}\n{FIT_KEY}", fit_text(fit)) } else { fit_text(fit) };
    format!("{fitted}\nHistogram, as degree:count\n{}", textwrap::fill(&bins.join(" "), 80))
}

pub fn save_plots(sheets: &[Sheet], folder: &Path) -> Result<()> {
    let written = figures::save(sheets, folder)?;
    let _ = writeln!(
        io::stderr(),
        "wrote {} in {}",
        text::plural(written.len() as u64, "file"),
        text::shown_path(folder)
    );
    Ok(())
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
