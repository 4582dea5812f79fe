//! Matrix Market, in its coordinate form.

use super::sniff::{is_banner, not_read};
use super::{Reading, builder::Builder, ids::amount, table::says_nothing};
use crate::base::{Result, memory, text::quoted};
use crate::io::decode::{Lines, at_line};

/// What the size line promises.
#[derive(Clone, Copy)]
struct Size {
    nodes: u64,
    entries: u64,
}

pub(super) fn read(mut lines: Lines, builder: &mut Builder) -> Result<Reading> {
    let mut size = None;
    let mut entries = 0;
    let mut reading = Reading::of("Matrix Market");
    while let Some((number, line)) = lines.read()? {
        if says_nothing(&line) {
            let lower = line.trim().to_lowercase();
            if is_banner(&lower) && !lower.contains("coordinate") {
                return Err(at_line(number, not_read("a dense Matrix Market array")));
            }
            reading.skipped_lines += 1;
            continue;
        }
        let mut values = line.split_whitespace().map(amount);
        let first_three: [_; 3] = std::array::from_fn(|_| values.next().flatten());
        match (size, first_three) {
            (None, [Some(rows), Some(columns), Some(count)]) if rows == columns => {
                memory::require(rows.saturating_mul(200))?;
                (1..=rows).try_for_each(|node| builder.node(node))?;
                size = Some(Size { nodes: rows, entries: count });
            }
            (None, _) => {
                return Err(at_line(
                    number,
                    "the size line must give equal rows and columns, then the entries",
                ));
            }
            (Some(Size { nodes, .. }), [Some(u), Some(v), _])
                if u.min(v) >= 1 && u.max(v) <= nodes =>
            {
                builder.edge([u, v])?;
                entries += 1;
            }
            (Some(Size { nodes, .. }), _) => {
                return Err(at_line(
                    number,
                    format!("{} is not two ids in 1..={nodes}", quoted(&line)),
                ));
            }
        }
    }
    match size {
        Some(Size { entries: count, .. }) if count != entries => Err(at_line(
            lines.number - 1,
            format!("the file ends after {entries} entries, but its size line promises {count}"),
        )),
        _ => Ok(reading),
    }
}
