//! Files: presets, graphs and figures.

mod decode;
pub mod figures;
pub mod files;
pub mod graphs;
pub mod preset;
pub mod sweep;
