//! Reading the terminal on Unix.
//!
//! crossterm's own reader will not do. By default it leaves all but 1,024 bytes of a burst unread.
//! With `use-dev-tty` it still spins once the terminal is gone, and still takes two ESC bytes for
//! one Esc, so that the rest of an arrow or a mouse report after Esc is typed as keys.

mod parser;

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::os::fd::AsFd;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crossterm::event::Event;

use crate::io::readable;
use parser::Parser;

/// Whoever reads the terminal holds this meanwhile.
static PARSER: Mutex<Parser> = Mutex::new(Parser::new());

fn lock_parser() -> MutexGuard<'static, Parser> {
    PARSER.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The terminal, also when a graph is piped to standard input.
fn open() -> io::Result<File> {
    if io::stdin().is_terminal() {
        Ok(io::stdin().as_fd().try_clone_to_owned()?.into())
    } else {
        File::open("/dev/tty")
    }
}

/// Hands on each event, until the terminal is gone.
pub fn read_events(mut deliver: impl FnMut(Event)) -> io::Result<()> {
    let mut tty = open()?;
    let mut bytes = [0; 4096];
    let mut events = Vec::new();
    loop {
        let timeout = lock_parser().timeout();
        let has_input = readable::wait(&tty, timeout)?;
        let mut parser = lock_parser();
        if !has_input {
            parser.flush(&mut events);
        } else if readable::wait(&tty, Some(Duration::ZERO))? {
            // That was asked again, as the last holder of the lock may have taken the input.
            let length = tty.read(&mut bytes)?;
            if length == 0 {
                return Ok(());
            }
            for &byte in &bytes[..length] {
                parser.push(byte, &mut events);
            }
        }
        drop(parser);
        events.drain(..).for_each(&mut deliver);
    }
}
