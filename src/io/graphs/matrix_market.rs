//! Matrix Market, in its coordinate form.

use super::sniff::is_banner;
use super::{Reading, builder::Builder, cell_text::amount, table::says_nothing};
use crate::base::{Result, text::quoted};
use crate::io::decode::{Lines, at_line};
use crate::io::foreign;

const NO_SIZE: &str = "a size line with equal rows and columns, and then the entries, must come by here. \
    A matrix that is not square is no graph; if the line is missing, remove the banner too";

/// What the size line promises.
#[derive(Clone, Copy)]
struct Size {
    nodes: u64,
    entries: u64,
}

impl Size {
    /// From a line of three numbers: rows, as many columns, and entries.
    fn of(line: &str) -> Option<Self> {
        match line.split_whitespace().map(amount).collect::<Option<Vec<_>>>()?[..] {
            [nodes, columns, entries] if nodes == columns => Some(Self { nodes, entries }),
            _ => None,
        }
    }
}

pub(super) fn read(mut lines: Lines, builder: &mut Builder) -> Result<Reading> {
    let mut size = None;
    // Some collections turn the size line into a comment, so that the rest is an edge list.
    let mut commented_size = None;
    let mut entries = 0;
    let mut reading = Reading::of("Matrix Market");
    while let Some((number, line)) = lines.read()? {
        if says_nothing(&line) {
            let lower = line.trim().to_lowercase();
            if is_banner(&lower) && !lower.contains("coordinate") {
                return Err(at_line(number, foreign::DENSE_MATRIX_MARKET.refusal()));
            }
            commented_size = Size::of(lower.trim_start_matches(['%', '#'])).or(commented_size);
            reading.skipped_lines += 1;
            continue;
        }
        let Size { nodes, .. } = if let Some(known) = size {
            known
        } else {
            let own_size = Size::of(&line);
            let found = own_size.or(commented_size).ok_or_else(|| at_line(number, NO_SIZE))?;
            builder.numbered_nodes(found.nodes)?;
            size = Some(found);
            if own_size.is_some() {
                continue;
            }
            found
        };
        let mut ids =
            line.split_whitespace().map(|id| amount(id).filter(|id| (1..=nodes).contains(id)));
        let (Some(Some(u)), Some(Some(v))) = (ids.next(), ids.next()) else {
            return Err(at_line(
                number,
                format!("{} is not two ids from 1 to {nodes}", quoted(&line)),
            ));
        };
        builder.edge([u, v])?;
        entries += 1;
    }
    match size {
        Some(Size { entries: count, .. }) if count != entries => Err(at_line(
            lines.number - 1,
            format!("the file ends after {entries} entries, but its size line promises {count}"),
        )),
        _ => Ok(reading),
    }
}
