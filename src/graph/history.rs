//! An overlay's degrees at several sizes on its way to the final one.

use super::{Histogram, Overlay};
use crate::theory::Params;

/// The sizes at which the degrees are noted: 10, 20, 50, 100, 200 and so on.
pub fn round_sizes() -> impl Iterator<Item = u32> {
    (1..=8).flat_map(|power| [1, 2, 5].map(|multiple| multiple * 10u32.pow(power)))
}

/// The round sizes that an overlay has before its final one.
pub fn earlier_sizes(params: &Params) -> impl Iterator<Item = u32> + use<> {
    let on_the_way = params.clique()..params.nodes;
    round_sizes().filter(move |size| on_the_way.contains(size))
}

/// The degrees of one overlay.
#[derive(Clone, Debug, PartialEq)]
pub struct DegreeHistory {
    /// At each of its [`earlier_sizes`].
    pub earlier: Vec<Histogram>,
    pub last: Histogram,
}

impl DegreeHistory {
    /// That of an overlay whose growth is not known.
    pub fn only(last: Histogram) -> Self {
        Self { earlier: Vec::new(), last }
    }

    /// Counts the links of a finished overlay again, in the order in which they were made.
    pub fn recount(overlay: &Overlay) -> Self {
        let mut degrees = vec![0; overlay.params.nodes as usize];
        let mut edges = overlay.edges().peekable();
        let mut earlier = Vec::new();
        for size in earlier_sizes(&overlay.params) {
            while let Some((joiner, peer)) = edges.next_if(|&(joiner, _)| joiner < size) {
                degrees[joiner as usize] += 1;
                degrees[peer as usize] += 1;
            }
            earlier.push(degrees[..size as usize].iter().map(|&degree| (degree, 1)).collect());
        }
        Self { earlier, last: overlay.histogram().clone() }
    }
}
