//! Files: presets, graphs and figures.

pub mod figures;
pub mod files;
