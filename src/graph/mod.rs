//! Graphs: peers by degree and edges while an overlay grows, adjacency for searching it.

mod adjacency;
mod census;
mod components;
mod edge_builder;
mod histogram;
mod history;
mod links;
mod mutable;
mod overlay;
mod schedule;

pub use adjacency::Graph;
pub use census::Census;
pub use components::Components;
pub use edge_builder::{EdgeBuilder, Edges, clique_targets};
pub use histogram::Histogram;
pub use history::{DegreeHistory, earlier_sizes, round_sizes};
pub use links::Links;
pub use mutable::MutableGraph;
pub use overlay::{Overlay, fingerprint};
pub use schedule::{Schedule, Sizes};
