//! Feeds the log pane. tui-logger's own set-up starts a thread that wakes every 10 ms, so records
//! are handed to it directly instead, and an idle application stays asleep.

use log::{LevelFilter, Log, Metadata, Record};
use tui_logger::{TuiWidgetEvent, TuiWidgetState};

/// Which part of the log is shown. At its end, it follows the new lines.
#[derive(Default)]
pub struct LogPages {
    pub state: TuiWidgetState,
}

impl LogPages {
    /// Goes back if `direction` is negative, and otherwise on.
    pub fn turn(&self, direction: i32) {
        let event =
            if direction < 0 { TuiWidgetEvent::PrevPageKey } else { TuiWidgetEvent::NextPageKey };
        self.state.transition(event);
    }
}

struct Pane;

impl Log for Pane {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.target().starts_with("sftui")
    }

    fn log(&self, record: &Record) {
        if self.enabled(record.metadata()) {
            tui_logger::Drain::new().log(record);
            tui_logger::move_events();
        }
    }

    fn flush(&self) {}
}

pub fn install() {
    if log::set_logger(&Pane).is_ok() {
        log::set_max_level(LevelFilter::Info);
    }
}
