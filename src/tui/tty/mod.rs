//! Reading the terminal on Unix.
//!
//! crossterm's own reader will not do. By default it leaves all but 1,024 bytes of a burst unread.
//! With `use-dev-tty` it still spins once the terminal is gone, and still takes two ESC bytes for
//! one Esc, so that the rest of an arrow or a mouse report after Esc is typed as keys.

mod framing;
mod parser;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::os::fd::AsFd;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crossterm::event::Event;

use crate::io::readable;
use framing::ESC;
use parser::{CTRL_C, Parser};

/// Asks for clicks, the wheel and drags, with coordinates in digits. crossterm would also ask for
/// every move of the pointer.
pub const ENABLE_MOUSE: &str = "\x1b[?1000h\x1b[?1002h\x1b[?1006h";

/// For so long after input that nobody has typed, more of it may be on its way.
const MORE_MAY_COME: Duration = Duration::from_millis(500);
/// A terminal that does not answer holds up the exit no longer than this.
const LONGEST_DISCARD: Duration = Duration::from_secs(1);

/// When a mouse report last came, or Ctrl-C broke into a sequence. Whoever reads the terminal holds
/// this meanwhile, and does nothing else, as the panic hook needs it too.
static LAST_UNTYPED: Mutex<Option<Instant>> = Mutex::new(None);

fn lock() -> MutexGuard<'static, Option<Instant>> {
    LAST_UNTYPED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The terminal, also when a graph is piped to standard input.
fn open() -> io::Result<File> {
    if io::stdin().is_terminal() {
        Ok(io::stdin().as_fd().try_clone_to_owned()?.into())
    } else {
        File::open("/dev/tty")
    }
}

/// Hands on each event, until the terminal is gone or `deliver` fails.
///
/// It reads one byte at a time, so that what is typed after the key that quits is left for the shell.
pub fn read_events(mut deliver: impl FnMut(Event) -> io::Result<()>) -> io::Result<()> {
    let mut tty = open()?;
    let mut parser = Parser::default();
    let mut events = Vec::new();
    loop {
        if !readable::wait(&tty, parser.timeout())? {
            parser.time_out(&mut events);
        } else if let Some(byte) = take_byte(&mut tty)? {
            let is_last = !readable::wait(&tty, Some(Duration::ZERO))?;
            if byte == CTRL_C && parser.is_in_a_sequence() {
                *lock() = Some(Instant::now());
            }
            parser.push(byte, is_last, &mut events);
        }
        for event in events.drain(..) {
            if matches!(event, Event::Mouse(_)) {
                *lock() = Some(Instant::now());
            }
            deliver(event)?;
        }
    }
}

/// The next byte, unless [`discard_unasked_input`] has taken it meanwhile.
fn take_byte(tty: &mut File) -> io::Result<Option<u8>> {
    let _reading = lock();
    if !readable::wait(tty, Some(Duration::ZERO))? {
        return Ok(None);
    }
    let mut byte = [0];
    tty.read_exact(&mut byte)?;
    Ok(Some(byte[0]))
}

/// If mouse reports or the rest of a paste may still come, throws away what the terminal sends until it
/// has acted on all that was written to `out`.
///
/// A flush would miss what is still on its way. So the terminal is asked for its attributes, and
/// its answer, such as `ESC [ ? 6 c`, marks the end.
pub fn discard_unasked_input(out: &mut impl Write) -> io::Result<()> {
    let mut last_untyped = lock();
    if last_untyped.take().is_none_or(|at| at.elapsed() > MORE_MAY_COME) {
        return Ok(());
    }
    let mut tty = open()?;
    out.write_all(b"\x1b[c")?;
    out.flush()?;
    let started = Instant::now();
    let mut sequence = Vec::new();
    while let Some(time_left) = LONGEST_DISCARD.checked_sub(started.elapsed())
        && readable::wait(&tty, Some(time_left))?
    {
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
