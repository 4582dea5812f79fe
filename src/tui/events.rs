//! The threads that feed the event loop.

use std::{io, sync::mpsc::Sender, thread};

use crossterm::event::{self, Event, KeyEventKind, MouseEventKind};

use super::app::LoopRequest;
use super::work::{AnyJob, Finished};

/// What wakes the event loop.
pub enum Wakeup {
    Input(Event),
    Done(AnyJob, Finished),
    Request(LoopRequest),
}

fn spawn(name: &str, body: impl FnOnce() + Send + 'static) -> io::Result<()> {
    thread::Builder::new().name(name.into()).spawn(body).map(drop)
}

/// Reads keys on a thread of their own, because crossterm spins once the terminal is gone.
pub fn read_input(sender: Sender<Wakeup>) -> io::Result<()> {
    #[cfg(unix)]
    watch_for_hangup(sender.clone())?;
    spawn("input", move || {
        while let Ok(input) = event::read() {
            super::terminal::fail_if_asked("input");
            let matters = match &input {
                Event::Key(key) => key.kind != KeyEventKind::Release,
                Event::Mouse(mouse) => mouse.kind != MouseEventKind::Moved,
                _ => true,
            };
            if matters && sender.send(Wakeup::Input(input)).is_err() {
                return;
            }
        }
        let _ = sender.send(Wakeup::Request(LoopRequest::Quit));
    })
}

/// Quits when the terminal closes. No SIGHUP tells a process that it does not control.
#[cfg(unix)]
fn watch_for_hangup(sender: Sender<Wakeup>) -> io::Result<()> {
    use rustix::event::{PollFd, PollFlags, poll};
    spawn("hangup", move || {
        let stdout = io::stdout();
        let mut watched = [PollFd::new(&stdout, PollFlags::empty())];
        while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
        if watched[0].revents().contains(PollFlags::HUP) {
            let _ = sender.send(Wakeup::Request(LoopRequest::Quit));
        }
    })
}

#[cfg(unix)]
pub fn catch_signals(sender: Sender<Wakeup>) -> io::Result<()> {
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    let mut signals =
        signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGTSTP, SIGCONT])?;
    spawn("signals", move || {
        for signal in &mut signals {
            let request = match signal {
                SIGTSTP => LoopRequest::Suspend,
                SIGCONT => LoopRequest::Redraw,
                _ => LoopRequest::Quit,
            };
            let _ = sender.send(Wakeup::Request(request));
        }
    })
}

#[cfg(not(unix))]
pub fn catch_signals(_: Sender<Wakeup>) -> io::Result<()> {
    Ok(())
}
