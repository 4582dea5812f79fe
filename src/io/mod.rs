//! Files: presets, graphs and figures.

pub mod cost_tables;
mod decode;
pub mod figures;
pub mod files;
mod foreign;
#[cfg(any(fuzzing, test))]
pub mod fuzz;
pub mod graphs;
#[cfg(unix)]
mod pipe;
pub mod preset;
#[cfg(unix)]
pub mod readable;
pub mod shape_table;
pub mod sweep;
