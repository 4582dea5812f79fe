//! Graphs: peers by degree and edges while an overlay grows, adjacency for searching it.

mod adjacency;
mod census;
mod histogram;
mod links;
mod mesh;
mod overlay;
mod wiring;

pub use adjacency::Graph;
pub use census::Census;
pub use histogram::Histogram;
pub use links::Links;
pub use mesh::Mesh;
pub use overlay::{Overlay, fingerprint};
pub use wiring::{Edges, Wiring};
