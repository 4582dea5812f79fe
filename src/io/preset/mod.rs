//! Presets: settings in RON files.

mod fields;
mod format;
mod mistakes;
mod store;
mod writing;

pub use format::Preset;
pub use store::{
    Entry, destination, is_first_start, is_the_default, list, load, load_also_from_pipe,
    name_to_save, save,
};
