//! The terminal application.
//!
//! Keys, signals and finished work arrive on one channel. Each changes the [`App`], which then says
//! what work it needs and is drawn. The drawing thread runs no job.

mod app;
mod context;
mod events;
mod glossary;
mod keys;
mod logger;
mod tabs;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
#[cfg(unix)]
mod tty;
mod view;
mod viewpoint;
mod widgets;
mod work;

use std::io::{self, Write};
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use app::{App, LoopRequest};
pub use context::Command;
use context::Import;
use events::Wakeup;
use terminal::Screen;
use theme::Theme;
pub use viewpoint::Viewpoint;
pub use work::lower_priority;
use work::{Scratch, Worker};

use crate::base::{Error, Progress, Result};
use crate::experiment::Settings;
use crate::io::{figures, files, preset};

/// How often the screen is redrawn while work is running or a tab is moving.
const TICK: Duration = Duration::from_millis(33);

/// Runs the application until the user quits. `preset_name` says where the settings came from.
pub fn run(
    settings: Settings,
    viewpoint: &Viewpoint,
    preset_name: Option<&str>,
    ascii: bool,
) -> Result<()> {
    logger::install();
    let mut app = App::new(settings)?;
    viewpoint.enter(&mut app)?;
    // A pipe can be neither read again nor saved to.
    app.cx.preset = preset_name.filter(|name| preset::name_to_save(name).is_some()).map(Into::into);
    app.is_new_here = preset::is_first_start();
    let outcome = event_loop(&mut app, Theme::detect(ascii));
    drop(files::abandon_drafts());
    for export in app.exports() {
        let _ = writeln!(io::stderr(), "sftui: warning: the {} was abandoned", export.label());
    }
    match outcome {
        Ok(None) => Ok(()),
        Ok(Some(signal)) => events::end_by(signal),
        Err(source) => Err(Error::Write { target: "to the terminal".into(), source }),
    }
}

/// Writes the figures of a view as its export would, and says what was written. `warn` hears of every
/// result that they lack.
pub fn plot(
    settings: Settings,
    viewpoint: &Viewpoint,
    folder: &Path,
    warn: impl Fn(&str),
) -> Result<String> {
    let mut app = App::new(settings)?;
    viewpoint.enter(&mut app)?;
    if app.refuses_the_mix() {
        app.cx.settings.params.require_no_mix("give --mix none")?;
    }
    app.tab().check_settings(&app.cx)?;
    let pinned = app.cx.pinned.iter().map(|pinned| ("the pinned parameters", pinned));
    for (name, settings) in [("the parameters", &app.cx.settings)].into_iter().chain(pinned) {
        if let Err(refusal) = settings.params.target() {
            warn(&format!("the charts lack whatever needs a feasible γ, as {name} are {refusal}"));
        }
    }
    let mut scratch = Scratch::default();
    while let Some(job) = app.pending_jobs(&[]).into_iter().next() {
        let finished = job.finish(&mut scratch, &Progress::default());
        match &finished {
            Err(error) if job.downcast::<Import>().is_some() => return Err(Error::invalid(error)),
            Err(error) if error.starts_with(&job.label()) => warn(error),
            Err(error) => warn(&format!("{}: {error}", job.label())),
            Ok(_) => {}
        }
        app.receive(job, finished);
    }
    let sheets = app.sheets();
    if sheets.is_empty() {
        let remedy = app.tab().remedy_for_no_sheets(&app.cx.settings);
        let remedy = remedy.unwrap_or("open it without --plot to see why");
        return Err(Error::Infeasible(format!(
            "the view has nothing to draw at these settings; {remedy}"
        )));
    }
    figures::check_targets(&sheets, folder, app.cx.settings.graph_path())?;
    figures::save(&sheets, &app.drawing_command().in_figures(), folder)
}

/// Returns the signal that has ended it, if one has.
fn event_loop(app: &mut App, theme: Theme) -> io::Result<Option<i32>> {
    let (sender, inbox) = mpsc::channel();
    events::catch_signals(sender.clone())?;
    let results = sender.clone();
    let worker =
        Worker::start(move |job, finished| drop(results.send(Wakeup::Done(job, finished))))?;
    let mut screen = Screen::open(theme.colours)?;
    events::read_input(sender)?;
    let mut last_tick = Instant::now();
    loop {
        worker.want(&app.pending_jobs(&worker.running()));
        app.activity = worker.activity();
        screen.draw(|frame| view::draw(frame, app, theme))?;
        screen.offer(app.selectable.as_ref())?;
        terminal::fail_if_asked("main");

        let first = if app.cx.waiting || app.tab().is_moving() {
            inbox.recv_timeout(TICK.saturating_sub(last_tick.elapsed()))
        } else {
            inbox.recv().map_err(RecvTimeoutError::from)
        };
        if !app.tab().is_moving() {
            last_tick = Instant::now();
        }
        // Whatever has piled up is handled before the next frame, so a held key never lags.
        for wakeup in first.into_iter().chain(inbox.try_iter()) {
            let request = match wakeup {
                Wakeup::Input(input) => app.handle(input),
                Wakeup::Done(job, outcome) => {
                    worker.acknowledge(&job);
                    app.receive(job, outcome)
                }
                Wakeup::Request(request) => Some(request),
                Wakeup::Ending(signal) => return Ok(Some(signal)),
                Wakeup::Confirm(confirm) => {
                    let _ = confirm.send(());
                    None
                }
            };
            match request {
                Some(LoopRequest::Quit) => return Ok(None),
                Some(LoopRequest::Suspend) => screen.suspend()?,
                Some(LoopRequest::Redraw) => screen.reset()?,
                Some(LoopRequest::Copy(text)) => screen.copy(&text),
                None => {}
            }
        }
        if last_tick.elapsed() >= TICK {
            let previous = std::mem::replace(&mut last_tick, Instant::now());
            app.tick(previous.elapsed());
        }
    }
}
