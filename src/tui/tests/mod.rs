//! The application driven without a terminal, its jobs run on the spot.

mod behaviour;
mod compare;
mod costs;
mod feasibility;
mod mix;
mod random;
mod real_settings;
mod screens;

use std::time::Duration;

use crossterm::event::{Event, KeyModifiers, MouseEvent, MouseEventKind};
use ratatui::{Terminal, backend::TestBackend};

use super::app::App;
use super::theme::{Colours, Theme};
use super::work::Scratch;
use super::{keys, view};
use crate::base::Progress;
use crate::experiment::{Runs, Settings};
use crate::theory::Params;

const FULL: Theme = Theme { colours: Colours::Cube, ascii: false };

fn open(params: Params) -> App {
    open_with_runs(params, Runs::ONE)
}

fn open_with_runs(params: Params, runs: Runs) -> App {
    let mut protocol = Settings::default().protocol;
    protocol.size = protocol.size.min(params.nodes);
    App::new(Settings { params, runs, protocol, ..Settings::default() }).unwrap()
}

/// Does the most urgent job, if there is one.
fn work_once(app: &mut App, scratch: &mut Scratch) -> bool {
    let Some(job) = app.pending_jobs(&[]).into_iter().next() else { return false };
    let finished = job.finish(scratch, &Progress::default());
    app.receive(job, finished);
    true
}

fn settle(app: &mut App) {
    let mut scratch = Scratch::default();
    while work_once(app, &mut scratch) {}
}

/// Lets time pass until nothing on a screen of this size moves.
fn come_to_rest(app: &mut App, size: (u16, u16)) {
    screen(app, size, FULL);
    for _ in 0..1000 {
        app.tick(Duration::from_millis(33));
    }
    assert!(!app.tab().is_moving());
}

/// Presses a key for each character. A newline is Enter, and `{PgUp}` the key of that name.
fn press(app: &mut App, keys: &str) {
    let mut rest = keys;
    while let Some(first) = rest.chars().next() {
        let (name, after) = match first {
            '{' => rest[1..].split_once('}').unwrap(),
            ' ' => ("Space", &rest[1..]),
            '\n' => ("Enter", &rest[1..]),
            _ => rest.split_at(first.len_utf8()),
        };
        app.handle(Event::Key(keys::named(name)));
        rest = after;
    }
}

fn mouse(kind: MouseEventKind, column: u16, row: u16) -> Event {
    Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE })
}

fn screen(app: &mut App, (width, height): (u16, u16), theme: Theme) -> TestBackend {
    let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
    terminal.draw(|frame| view::draw(frame, app, theme)).unwrap();
    terminal.backend().clone()
}

/// The 80×24 screen once all work is done.
fn seen(app: &mut App) -> String {
    settle(app);
    screen(app, (80, 24), FULL).to_string()
}
