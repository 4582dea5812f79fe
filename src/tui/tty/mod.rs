//! Reading the terminal on Unix.
//!
//! crossterm's own reader will not do. By default it leaves all but 1,024 bytes of a burst unread.
//! With `use-dev-tty` it still spins once the terminal is gone, and still takes two ESC bytes for
//! one Esc, so that the rest of an arrow or a mouse report after Esc is typed as keys.

mod parser;

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::os::fd::AsFd;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crossterm::event::Event;

use crate::io::readable;
use parser::{ESC, Parser};

/// The silence after which a terminal is taken not to answer. It allows for a slow link's round trip.
const ANSWER_TIMEOUT: Duration = Duration::from_millis(500);
/// Input that never ends holds up the exit no longer than this.
const LONGEST_DISCARD: Duration = Duration::from_secs(2);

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

/// Throws away what the terminal sends until it has acted on all that was written to `out`.
///
/// A flush would miss what is still on its way. So the terminal is asked for its attributes, and
/// its answer, such as `ESC [ ? 6 c`, marks the end.
pub fn discard_input(out: &mut impl Write) -> io::Result<()> {
    let mut tty = open()?;
    let mut parser = lock_parser();
    *parser = Parser::new();
    out.write_all(b"\x1b[c")?;
    out.flush()?;
    let started = Instant::now();
    let mut sequence = Vec::new();
    while started.elapsed() < LONGEST_DISCARD && readable::wait(&tty, Some(ANSWER_TIMEOUT))? {
        // One byte at a time, because what follows the answer is the shell's.
        let mut byte = [0];
        tty.read_exact(&mut byte)?;
        match byte {
            [b'c'] if sequence.starts_with(b"[?") => break,
            [ESC] => sequence.clear(),
            _ => sequence.extend(byte),
        }
    }
    Ok(())
}
