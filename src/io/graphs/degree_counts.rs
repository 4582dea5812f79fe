//! Counts degrees as they are read, from a table or from a listing.

use std::collections::BTreeMap;

use super::cell_text::amount;
use crate::base::{Result, text::count, text::quoted};
use crate::io::decode::at_line;

/// More values than this could not be counted exactly.
const MOST_VALUES: u64 = 1_000_000_000_000;

/// A list of counts by degree has its peak among so many first values, as
/// `[0, 0, 50, 20, 9, 3, 0, 1, 0, 0, 1]` has.
const FIRST_VALUES: usize = 10;

/// More than one in so many values of such a list is 0.
const ZERO_ONE_IN: u64 = 10;

/// The degrees that have been read so far.
#[derive(Default)]
pub(super) struct DegreeCounts {
    pub by_degree: BTreeMap<u32, u64>,
    pub total: u64,
    /// The first few values.
    first: Vec<u32>,
}

impl DegreeCounts {
    /// NetworkX's `degree_histogram` starts with 0, peaks at once, and has gaps in its tail.
    pub fn doubt_of_order(&self) -> Option<String> {
        let highest = self.by_degree.keys().next_back()?;
        let zeros = self.by_degree.get(&0)?;
        let peaks_at_once = self.first.contains(highest) && self.total > FIRST_VALUES as u64;
        let has_gaps = zeros * ZERO_ONE_IN > self.total;
        (self.first[0] == 0 && peaks_at_once && has_gaps).then(|| {
            "it may give the count of each degree from 0; if so, save it as a table under the header degree,count".into()
        })
    }

    /// Counts the degree in `cell`, from line `number`, so many times.
    pub fn add(&mut self, number: u64, cell: &str, times: u64) -> Result<()> {
        let degree =
            amount(cell).and_then(|degree| u32::try_from(degree).ok()).ok_or_else(|| {
                at_line(
                    number,
                    format!("{} is not a degree; give whole numbers from 0 up", quoted(cell)),
                )
            })?;
        self.total = self.total.saturating_add(times);
        if self.total > MOST_VALUES {
            return Err(at_line(
                number,
                format!("the counts pass the limit of {}; are they counts?", count(MOST_VALUES)),
            ));
        }
        if self.first.len() < FIRST_VALUES {
            self.first.push(degree);
        }
        if times > 0 {
            *self.by_degree.entry(degree).or_insert(0) += times;
        }
        Ok(())
    }
}
