//! Taking over the terminal, and giving it back whatever happens.

use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::thread;

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste};
use crossterm::terminal::{
    self, BeginSynchronizedUpdate, Clear, ClearType, EndSynchronizedUpdate, EnterAlternateScreen,
    LeaveAlternateScreen,
};
use crossterm::{cursor, execute, queue, style::Print, style::ResetColor};
use ratatui::{Frame, Terminal, backend::CrosstermBackend, layout::Rect};

use super::theme::Colours;

/// The threads whose panic ends the application. A panic in a worker is shown as a failed job.
const VITAL: [&str; 3] = ["main", "input", "signals"];

/// A line that is to be selected with the terminal's own mouse. It fills whole rows.
#[derive(Clone, PartialEq, Eq)]
pub struct Selectable {
    pub rows: Rect,
    pub text: String,
}

/// The terminal in raw mode, on the alternate screen. Dropping it puts everything back.
pub struct Screen {
    /// Its own `drop` prints to stderr if the terminal is gone, and that would panic.
    terminal: ManuallyDrop<Terminal<CrosstermBackend<Output>>>,
    /// While there is one, the mouse is the terminal's own.
    offered: Option<Selectable>,
}

impl Screen {
    pub fn open(colours: Colours) -> io::Result<Self> {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if thread::current().name().is_some_and(|name| VITAL.contains(&name)) {
                // Held until the exit, so that the main thread cannot draw another frame.
                let _stdout = io::stdout().lock();
                restore();
                report(panic);
                std::process::exit(101);
            }
            log::error!("{}", crate::base::text::printable(&panic.to_string()));
        }));
        let backend = CrosstermBackend::new(Output { frame: Vec::new(), colours });
        let mut screen =
            Self { terminal: ManuallyDrop::new(Terminal::new(backend)?), offered: None };
        screen.reset()?;
        Ok(screen)
    }

    /// Takes the terminal over afresh, so that the next frame is drawn whole.
    pub fn reset(&mut self) -> io::Result<()> {
        terminal::disable_raw_mode()?;
        terminal::enable_raw_mode()?;
        execute!(io::stdout(), EnterAlternateScreen, Clear(ClearType::All), cursor::Hide)?;
        capture_mouse()?;
        self.offered = None;
        // The old Windows console has no bracketed paste, and pastes as keys instead.
        let _ = execute!(io::stdout(), EnableBracketedPaste);
        self.terminal.swap_buffers();
        Ok(())
    }

    pub fn draw(&mut self, view: impl FnOnce(&mut Frame)) -> io::Result<()> {
        // A terminal that knows these marks shows the frame whole, without tearing.
        queue!(self.terminal.backend_mut(), BeginSynchronizedUpdate)?;
        self.terminal.draw(view)?;
        execute!(self.terminal.backend_mut(), EndSynchronizedUpdate)
    }

    /// Lets the user select a line of the last frame, or takes the mouse back if there is none.
    ///
    /// A frame is written row by row, and would be copied with a line break after each. So the line is
    /// written again in one piece, which the terminal then wraps by itself.
    pub fn offer(&mut self, line: Option<&Selectable>) -> io::Result<()> {
        if self.offered.as_ref() == line {
            return Ok(());
        }
        self.offered = line.cloned();
        let Some(Selectable { rows, text }) = line else { return capture_mouse() };
        let mut out = io::stdout();
        for row in rows.rows() {
            queue!(out, cursor::MoveTo(0, row.y), Clear(ClearType::CurrentLine))?;
        }
        execute!(out, cursor::MoveTo(0, rows.y), Print(text), DisableMouseCapture)
    }

    /// Offers text to the clipboard by OSC 52. A terminal may ignore it, or not know how.
    pub fn copy(&mut self, text: &str) {
        let _ = execute!(self.terminal.backend_mut(), CopyToClipboard::to_clipboard_from(text));
    }

    /// Hands the terminal to the shell and stops until `fg`.
    pub fn suspend(&mut self) -> io::Result<()> {
        restore();
        stop_job()?;
        self.reset()
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        restore();
    }
}

fn capture_mouse() -> io::Result<()> {
    #[cfg(unix)]
    let request = Print(super::tty::ENABLE_MOUSE);
    #[cfg(not(unix))]
    let request = crossterm::event::EnableMouseCapture;
    execute!(io::stdout(), request)
}

/// Stops until `fg`. The shell gives no prompt until a script that started the program has stopped
/// too, so the whole process group is asked to, as the terminal would do outside raw mode.
///
/// With no shell above it nobody could say `fg`. The kernel then discards SIGTSTP, as it would not
/// SIGSTOP, and this returns at once.
#[cfg(unix)]
fn stop_job() -> io::Result<()> {
    // SAFETY: all zeros is a valid `sigaction`, and the old action is put back as it was.
    unsafe {
        let mut stop: libc::sigaction = std::mem::zeroed();
        let mut old: libc::sigaction = std::mem::zeroed();
        stop.sa_sigaction = libc::SIG_DFL;
        libc::sigaction(libc::SIGTSTP, &raw const stop, &raw mut old);
        // One signal stops all. If this process stopped after the script, `fg` could come between.
        let sent = rustix::process::kill_current_process_group(rustix::process::Signal::TSTP);
        libc::sigaction(libc::SIGTSTP, &raw const old, std::ptr::null_mut());
        Ok(sent?)
    }
}

#[cfg(not(unix))]
fn stop_job() -> io::Result<()> {
    Ok(())
}

/// Holds a frame until it is complete.
struct Output {
    frame: Vec<u8>,
    colours: Colours,
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.frame.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.colours == Colours::Sixteen {
            self.frame = in_sixteen_colours(&String::from_utf8_lossy(&self.frame)).into();
        }
        let written = io::stdout().write_all(&self.frame);
        self.frame.clear();
        written.and_then(|()| io::stdout().flush())
    }
}

/// crossterm writes even the 16 named colours in the form for 256, which such a terminal does not know.
fn in_sixteen_colours(frame: &str) -> String {
    let mut parts = frame.split("\x1b[38;5;");
    let start = parts.next().unwrap_or_default().to_owned();
    parts.fold(start, |done, part| {
        let (number, rest) = part.split_at(part.find([';', 'm']).unwrap_or(0));
        let code = match number.parse::<u8>() {
            Ok(dark @ 0..8) => 30 + dark,
            Ok(bright @ 8..16) => 90 + bright - 8,
            _ => 39,
        };
        done + &format!("\x1b[{code}{rest}")
    })
}

/// Undoes [`Screen::reset`]. Errors are ignored: the terminal may be gone.
fn restore() {
    let mut out = io::stdout().lock();
    let _ = execute!(out, EndSynchronizedUpdate, DisableBracketedPaste);
    let _ = execute!(out, DisableMouseCapture);
    // Mouse reports and pastes that are still on their way would be typed into the shell.
    #[cfg(unix)]
    if terminal::is_raw_mode_enabled().unwrap_or(false) {
        let _ = super::tty::discard_unasked_input(&mut out);
    }
    let _ = execute!(out, ResetColor, LeaveAlternateScreen, cursor::Show);
    let _ = out.flush();
    let _ = terminal::disable_raw_mode();
}

/// In a debug build, panics if `SFTUI_PANIC` names this place, so that tests can see the recovery.
pub fn fail_if_asked(place: &str) {
    if cfg!(debug_assertions) {
        let is_asked = std::env::var_os("SFTUI_PANIC").is_some_and(|asked| asked == place);
        assert!(!is_asked, "a panic was asked for in {place}");
    }
}
