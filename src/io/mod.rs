//! Files: presets, graphs and figures.

pub mod files;
