//! Feeds the log pane. tui-logger's own set-up starts a thread that wakes every 10 ms, so records
//! are handed to it directly instead, and an idle application stays asleep.

use log::{LevelFilter, Log, Metadata, Record};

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
