//! Lists of degrees: one on each line, or all on one.

use std::collections::BTreeMap;

use super::{edge_list::says_nothing, whole};
use crate::base::{Error, Result, text::quoted};
use crate::graph::Histogram;
use crate::io::decode::{Lines, at_line};

pub(super) fn read(mut lines: Lines) -> Result<Histogram> {
    let (mut counts, mut wide) = (BTreeMap::new(), false);
    while let Some((number, line)) = lines.read()? {
        let fields = line.split([' ', '\t', ',', ';', '"']).filter(|field| !field.is_empty());
        let is_header = counts.is_empty()
            && fields.clone().next().is_some_and(|field| field.parse::<f64>().is_err());
        if says_nothing(&line) || is_header {
            continue;
        }
        wide |= fields.clone().count() > 1;
        if wide && !counts.is_empty() {
            return Err(at_line(
                number,
                "a table is ambiguous; give one degree on each line, or all on one line",
            ));
        }
        for field in fields {
            let degree = whole(field).and_then(|degree| u32::try_from(degree).ok());
            let refusal = || {
                at_line(
                    number,
                    format!("{} is not a degree; give whole numbers from 0 up", quoted(field)),
                )
            };
            *counts.entry(degree.ok_or_else(refusal)?).or_insert(0) += 1;
        }
    }
    if counts.is_empty() {
        Err(Error::invalid("it holds no degree"))
    } else {
        Ok(counts.into_iter().collect())
    }
}
