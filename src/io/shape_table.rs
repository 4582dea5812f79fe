//! The table of overlays' shapes, which the commands and the application share.

use crate::base::text::signed;
use crate::measure::{Mean, Removal, Shape};

pub const HEADINGS: [&str; 6] =
    ["distance", "diameter", "clustering", "assortativity", "after attack", "after failure"];

/// What the last two columns mean.
pub fn footnote() -> String {
    let percent = Shape::REFERENCE_PERCENT;
    format!(
        "The last two columns show the peers still connected after {percent}% are removed: hubs first, or at random."
    )
}

/// The values behind [`cells`], for an overlay of so many `nodes`.
pub fn values(shape: &Shape, nodes: u32) -> [Option<Mean>; HEADINGS.len()] {
    let Removal { hubs, random, .. } = *shape.reference_removal();
    let left = |largest: Mean| Some(largest.times(1.0 / f64::from(nodes)));
    [
        Some(shape.distance),
        Some(shape.diameter),
        Some(shape.clustering),
        shape.assortativity,
        left(hubs),
        left(random),
    ]
}

/// One row of the table. `≈` marks an estimate and `≥` a bound.
pub fn cells(shape: &Shape, nodes: u32) -> [String; HEADINGS.len()] {
    let about = if shape.is_exact { "" } else { "≈" };
    let at_least = if shape.is_exact { "" } else { "≥ " };
    let left = |largest: Mean| format!("{:.1}%", 100.0 * largest.value / f64::from(nodes));
    let Removal { hubs, random, .. } = *shape.reference_removal();
    [
        format!("{about}{:.3}", shape.distance.value),
        format!("{at_least}{}", (10.0 * shape.diameter.value).round() / 10.0),
        format!("{:.4}", shape.clustering.value),
        shape.assortativity.map_or("none".into(), |mean| signed(mean.value, 3)),
        left(hubs),
        format!("≈{}", left(random)),
    ]
}
