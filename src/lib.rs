//! Scale-free peer-to-peer overlays with a hard degree cutoff, after Bulut and Szymanski,
//! *Constructing Limited Scale-Free Topologies Over Peer-to-Peer Networks*.
//!
//! This is the library behind the `sftui` application. With `default-features = false` it has no
//! terminal, command-line or plotting crates.
//!
//! - In your own peer: [`DegreeTarget`] has SRA's ranges and fallbacks, and SDA's list.
//! - To grow overlays: [`Params`] and [`Model`].
//! - To measure any graph: [`Graph::from_edges`], [`Graph::fit`] and [`Graph::search`].
//!
//! No function panics on its arguments.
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

// The lower layers hold helpers that only the application calls.
#![cfg_attr(not(feature = "app"), allow(dead_code, unused_imports))]

// A layer imports only from those above it.
mod base;

mod theory;

mod graph;

mod growth;

mod measure;

mod library;

#[cfg(feature = "app")]
mod protocol;

#[cfg(feature = "app")]
mod experiment;

#[cfg(feature = "app")]
mod io;

#[cfg(feature = "app")]
mod tui;

#[cfg(feature = "app")]
mod cli;

pub use base::{Error, OutOfRange, Result};
#[cfg(feature = "app")]
#[doc(hidden)]
pub use cli::main;
pub use graph::{Graph, Histogram, Overlay};
pub use growth::{DegreeTarget, Model, SdaList, TargetError};
#[cfg(fuzzing)]
#[doc(hidden)]
pub use io::fuzz::read_in_every_way;
pub use library::Params;
pub use measure::{Curve, Fit, NoFit, Search, SearchOptions, Searches, Sources};
pub use theory::{Failure, Feasibility, Fix};
