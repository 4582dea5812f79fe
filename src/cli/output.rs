//! Tables, JSON and progress bars.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::{path::Path, time::Duration};

use comfy_table::{Table, presets::NOTHING};
use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;
use serde_json::{Value, json};

use crate::base::{Error, Progress, Result, VERSION, text, text::decimal};
use crate::experiment::Settings;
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
    reading.warnings.iter().for_each(|doubt| warn(format!("{}: {doubt}", text::shown_path(path))));
}

/// Prints paragraphs with a blank line between them.
pub fn print(paragraphs: &[String]) -> Result<()> {
    to_stdout(|out| writeln!(out, "{}", paragraphs.join("\n\n")))
}

/// The fields of several JSON objects as one.
pub fn merged(parts: impl IntoIterator<Item = Value>) -> Value {
    parts
        .into_iter()
        .filter_map(|part| if let Value::Object(fields) = part { Some(fields) } else { None })
        .flatten()
        .collect()
}

/// Prints a JSON result under the version, seed and parameters.
pub fn print_json(settings: &Settings, body: impl Serialize) -> Result<()> {
    #[derive(Serialize)]
    struct Report<T> {
        version: &'static str,
        seed: u64,
        parameters: Value,
        #[serde(flatten)]
        body: T,
    }
    let Settings { params, runs, ttl, sources, .. } = settings;
    let fanout = if settings.graph.is_some() { settings.fanout } else { params.k };
    let searching = json!({"runs": runs, "ttl": ttl, "sources": sources, "fanout": fanout});
    let parameters = merged([json!(params), searching]);
    let report = Report { version: VERSION, seed: params.seed, parameters, body };
    to_stdout(|out| {
        serde_json::to_writer(&mut *out, &report)?;
        writeln!(out)
    })
}

pub fn degrees_json(histogram: &Histogram, fit: &Result<Fit, NoFit>) -> Value {
    json!({"histogram": histogram, "fit": fit.as_ref().ok(), "no_fit": fit.as_ref().err().map(NoFit::to_string)})
}

pub fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut table = Table::new();
    table.load_style(NOTHING).set_header(header.to_vec()).add_rows(rows);
    table.trim_fmt()
}

pub fn fit_text(fit: &Result<Fit, NoFit>) -> String {
    fit.as_ref().map_or_else(NoFit::to_string, |fit| {
        let range = fit.xmax.map_or(" up".into(), |xmax| format!("..={xmax}"));
        let (chi, ks) = (decimal(fit.chi_square, 5), decimal(fit.ks, 5));
        format!(
            "γ = {:.4} ± {:.4} over degrees {}{range}, χ² {chi}, KS {ks}",
            fit.gamma, fit.standard_error, fit.xmin
        )
    })
}

/// The fit, then the histogram.
pub fn degrees_text(histogram: &Histogram, fit: &Result<Fit, NoFit>) -> String {
    let bins: Vec<_> =
        histogram.bins().iter().map(|(degree, count)| format!("{degree}:{count}")).collect();
    format!(
        "Fit: {}\n{}",
        fit_text(fit),
        textwrap::fill(&format!("Degree:count {}", bins.join(" ")), 80)
    )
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
