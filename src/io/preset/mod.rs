//! Presets: settings in RON files.

mod format;
mod store;

pub use format::Preset;
pub use store::{Entry, destination, is_first_start, list, load, save};
