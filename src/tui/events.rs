//! The threads that feed the event loop.

use std::sync::mpsc::{self, Sender};
use std::{io, thread};

use crossterm::event::{Event, KeyEventKind, MouseEventKind};

use super::app::{App, LoopRequest};
#[cfg(unix)]
use super::tty::read_events;
use super::work::{AnyJob, Finished};

/// What wakes the event loop.
pub enum Wakeup {
    Input(Event),
    Done(AnyJob, Finished),
    Request(LoopRequest),
    /// The signal with this number, which ends the process.
    #[cfg_attr(not(unix), expect(dead_code, reason = "only Unix has signals"))]
    Ending(i32),
    /// The input thread waits to hear that all before this has been handled.
    Confirm(Sender<()>),
}

fn spawn(name: &str, body: impl FnOnce() + Send + 'static) -> io::Result<()> {
    thread::Builder::new().name(name.into()).spawn(body).map(drop)
}

/// Reads keys on a thread of their own, and quits when the terminal closes. No SIGHUP tells a
/// process that it does not control.
pub fn read_input(sender: Sender<Wakeup>) -> io::Result<()> {
    spawn("input", move || {
        let _ = read_events(|input| {
            super::terminal::fail_if_asked("input");
            let matters = match &input {
                Event::Key(key) => key.kind != KeyEventKind::Release,
                Event::Mouse(mouse) => mouse.kind != MouseEventKind::Moved,
                _ => true,
            };
            if matters { hand_over(input, &sender) } else { Ok(()) }
        });
        let _ = sender.send(Wakeup::Request(LoopRequest::Quit));
    })
}

/// Sends an event to the loop. After a key that may give the terminal back, it waits to see whether the
/// loop goes on, as the keys that follow would be the shell's.
fn hand_over(input: Event, sender: &Sender<Wakeup>) -> io::Result<()> {
    let may_leave = matches!(input, Event::Key(key) if App::may_leave_on(key));
    sender.send(Wakeup::Input(input)).map_err(|_| io::ErrorKind::BrokenPipe)?;
    if may_leave {
        let (confirm, confirmed) = mpsc::channel();
        sender.send(Wakeup::Confirm(confirm)).map_err(|_| io::ErrorKind::BrokenPipe)?;
        confirmed.recv().map_err(io::Error::other)?;
    }
    Ok(())
}

#[cfg(not(unix))]
fn read_events(mut deliver: impl FnMut(Event) -> io::Result<()>) -> io::Result<()> {
    loop {
        deliver(crossterm::event::read()?)?;
    }
}

#[cfg(unix)]
pub fn catch_signals(sender: Sender<Wakeup>) -> io::Result<()> {
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};
    let mut signals = signal_hook::iterator::Signals::new([
        SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGTSTP, SIGCONT, SIGWINCH,
    ])?;
    spawn("signals", move || {
        for signal in &mut signals {
            let wakeup = match signal {
                SIGWINCH => {
                    let (columns, rows) = crossterm::terminal::size().unwrap_or_default();
                    Wakeup::Input(Event::Resize(columns, rows))
                }
                SIGTSTP => Wakeup::Request(LoopRequest::Suspend),
                SIGCONT => Wakeup::Request(LoopRequest::Redraw),
                _ => Wakeup::Ending(signal),
            };
            let _ = sender.send(wakeup);
        }
    })
}

#[cfg(not(unix))]
pub fn catch_signals(_: Sender<Wakeup>) -> io::Result<()> {
    Ok(())
}

/// Ends the process as the signal would have, had it not been caught.
pub fn end_by(signal: i32) -> ! {
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal)
}
