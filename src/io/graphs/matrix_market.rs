//! Matrix Market, in its coordinate form.

use super::sniff::{is_banner, not_read};
use super::{Reading, builder::Builder, ids::amount, table::says_nothing};
use crate::base::{Result, memory, text::quoted};
use crate::io::decode::{Lines, at_line};

pub(super) fn read(mut lines: Lines, builder: &mut Builder) -> Result<Reading> {
    let (mut size, mut entries, mut reading) = (None, 0, Reading::of("Matrix Market"));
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
        match (size, [(); 3].map(|()| values.next().flatten())) {
            (None, [Some(rows), Some(columns), Some(count)]) if rows == columns => {
                memory::require(rows.saturating_mul(200))?;
                (1..=rows).try_for_each(|node| builder.node(node))?;
                size = Some((rows, count));
            }
            (None, _) => {
                return Err(at_line(
                    number,
                    "the size line must give equal rows and columns, then the entries",
                ));
            }
            (Some((nodes, _)), [Some(u), Some(v), _]) if u.min(v) >= 1 && u.max(v) <= nodes => {
                builder.edge([u, v])?;
                entries += 1;
            }
            (Some((nodes, _)), _) => {
                return Err(at_line(
                    number,
                    format!("{} is not two ids in 1..={nodes}", quoted(&line)),
                ));
            }
        }
    }
    match size {
        Some((_, count)) if count != entries => Err(at_line(
            lines.number - 1,
            format!("the file ends after {entries} entries, but its size line promises {count}"),
        )),
        _ => Ok(reading),
    }
}
