//! Taking over the terminal, and giving it back whatever happens.

use std::io::{self, BufWriter, Stdout, Write};
use std::mem::ManuallyDrop;
use std::thread;

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{
    self, BeginSynchronizedUpdate, Clear, ClearType, EndSynchronizedUpdate, EnterAlternateScreen,
    LeaveAlternateScreen,
};
use crossterm::{cursor, execute, queue, style::ResetColor};
use ratatui::{Frame, Terminal, backend::CrosstermBackend};

/// The threads whose panic ends the application. A panic in a worker is shown as a failed job.
const VITAL: [&str; 3] = ["main", "input", "signals"];

/// The terminal in raw mode, on the alternate screen. Dropping it puts everything back.
pub struct Screen {
    /// Its own `drop` prints to stderr if the terminal is gone, and that would panic.
    terminal: ManuallyDrop<Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
}

impl Screen {
    pub fn open() -> io::Result<Self> {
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
        let backend = CrosstermBackend::new(BufWriter::with_capacity(1 << 18, io::stdout()));
        let mut screen = Self { terminal: ManuallyDrop::new(Terminal::new(backend)?) };
        screen.reset()?;
        Ok(screen)
    }

    /// Takes the terminal over afresh, so that the next frame is drawn whole.
    pub fn reset(&mut self) -> io::Result<()> {
        terminal::disable_raw_mode()?;
        terminal::enable_raw_mode()?;
        execute!(
            io::stdout(),
            EnterAlternateScreen,
            EnableMouseCapture,
            Clear(ClearType::All),
            cursor::Hide
        )?;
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

    /// Offers text to the clipboard by OSC 52. A terminal may ignore it, or not know how.
    pub fn copy(&mut self, text: &str) {
        let _ = execute!(self.terminal.backend_mut(), CopyToClipboard::to_clipboard_from(text));
    }

    /// Hands the terminal to the shell and stops until `fg`.
    pub fn suspend(&mut self) -> io::Result<()> {
        restore();
        #[cfg(unix)]
        signal_hook::low_level::raise(signal_hook::consts::SIGSTOP)?;
        self.reset()
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        restore();
    }
}

/// Undoes [`Screen::reset`]. Errors are ignored: the terminal may be gone.
fn restore() {
    let mut out = io::stdout();
    let _ = execute!(out, EndSynchronizedUpdate, DisableBracketedPaste);
    let _ = execute!(out, ResetColor, DisableMouseCapture, LeaveAlternateScreen, cursor::Show);
    let _ = (out.flush(), terminal::disable_raw_mode());
}

/// In a debug build, panics if `SFTUI_PANIC` names this place, so that tests can see the recovery.
pub fn fail_if_asked(place: &str) {
    if cfg!(debug_assertions) && std::env::var_os("SFTUI_PANIC").is_some_and(|asked| asked == place)
    {
        panic!("a panic was asked for in {place}");
    }
}
