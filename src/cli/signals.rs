//! Ending by a signal without leaving half-written files behind.

/// From now on, a signal that ends the process first removes them.
#[cfg(unix)]
pub fn clean_up_on_signal() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
    static ONCE: std::sync::Once = std::sync::Once::new();
    ONCE.call_once(|| {
        // What `nohup` or a shell has set to be ignored stays so.
        let caught = [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXFSZ]
            .into_iter()
            .filter(|&signal| !is_ignored(signal));
        let (ready, is_ready) = std::sync::mpsc::channel::<()>();
        let watch = move || {
            let signals = signal_hook::iterator::Signals::new(caught);
            drop(ready);
            // A file that is too large then fails to be written, which is reported as usual.
            let ending = signals
                .ok()
                .and_then(|mut signals| signals.forever().find(|&signal| signal != SIGXFSZ));
            if let Some(signal) = ending {
                let _held = crate::io::files::abandon_drafts();
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        };
        // Without the thread, signals keep their usual effect.
        let _ = std::thread::Builder::new().spawn(watch);
        let _ = is_ready.recv();
    });
}

#[cfg(unix)]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and without a new action the call only fills it in.
    unsafe {
        let mut present: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &raw mut present) == 0
            && present.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
pub fn clean_up_on_signal() {}
