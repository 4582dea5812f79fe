//! Scale-free peer-to-peer overlays with a hard degree cutoff, after Bulut and Szymanski,
//! *Constructing Limited Scale-Free Topologies Over Peer-to-Peer Networks*.
//!
//! This is the library behind the `sftui` application. It checks parameters, grows overlays, fits
//! their degrees and floods them.
//!
//! ```
//! use sftui::{Model, Params};
//!
//! let params = Params { k: 2, m: 20, gamma: 2.5, nodes: 2_000, seed: 1 };
//! assert!(params.check()?.is_feasible());
//!
//! let overlay = Model::Sda.grow(&params)?;
//! assert_eq!(overlay.edges().count(), 4_000);
//! assert!((overlay.fit()?.gamma - 2.5).abs() < 0.02);
//!
//! // One hop reaches the mean degree, which is 2k.
//! assert_eq!(overlay.to_graph().flood(3).hits[1], 4.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// A layer imports only from those above it.
mod base;

mod theory;

mod graph;

mod growth;

mod measure;

mod experiment;

mod io;

mod tui;

mod cli;

pub use base::{Error, Result};
#[doc(hidden)]
pub use cli::main;
pub use graph::{Graph, Histogram, Overlay};
pub use growth::Model;
#[cfg(fuzzing)]
#[doc(hidden)]
pub use io::fuzz::read_in_every_way;
pub use measure::{Curve, Fit, NoFit};
pub use theory::{Feasibility, Params};
