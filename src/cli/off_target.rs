//! How far overlays are off target, as a table.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::output;
use crate::base::text::{count, three_digits};
use crate::experiment::remark_on_aimless;
use crate::graph::DegreeHistory;
use crate::growth::Model;
use crate::measure::{Mean, OffTarget, Yardstick};
use crate::theory::Params;

/// The runs of one model or overlay.
pub struct Column<'a> {
    pub heading: String,
    pub runs: &'a [Arc<DegreeHistory>],
}

/// A row for each size, and a note if some of the `models` ignore the target.
pub fn paragraph(params: &Params, columns: &[Column], models: &[Model]) -> String {
    let Some(yardstick) = Yardstick::of(params) else {
        return "Off target: no value, since these settings are infeasible and so have no target."
            .into();
    };
    let mut by_size: BTreeMap<u32, Vec<String>> = BTreeMap::new();
    for (index, column) in columns.iter().enumerate() {
        for OffTarget { nodes, share } in yardstick.by_size(column.runs) {
            let cells = by_size.entry(nodes).or_insert_with(|| vec![String::new(); columns.len()]);
            cells[index] = in_percent(share);
        }
    }
    let mut header = vec!["peers"];
    header.extend(columns.iter().map(|column| column.heading.as_str()));
    let rows = by_size.into_iter().map(|(nodes, cells)| [vec![count(nodes)], cells].concat());
    let mut lines = vec![
        "Off target: % of the peers whose degree would have to change to meet the target".into(),
        output::table(&header, rows),
    ];
    lines.extend(remark_on_aimless(models).map(|remark| output::note(&format!("{remark}."))));
    lines.join("\n")
}

fn in_percent(share: Mean) -> String {
    let Mean { value, ci95, .. } = share.times(100.0);
    let interval = ci95.map_or(String::new(), |width| format!(" ±{width:.2}"));
    three_digits(value) + &interval
}
