//! The interval [0, 1), cut into ranges that each stand for a degree.

use std::ops::Range;

use ratatui::prelude::*;

use crate::tui::theme::{CHOSEN, FAINT, KEY};

/// The columns of `0 ` before the bands, and of ` 1` after them.
const MARGIN: u16 = 2;

pub struct Ruler {
    bands: Vec<Band>,
    /// The cells that stand for [0, 1).
    width: u16,
}

/// One range, or several that are too narrow for a label each.
struct Band {
    cells: Range<u16>,
    /// The number at which its last range ends.
    end: f64,
    label: String,
}

impl Ruler {
    /// Lays out `count` ranges in `width` columns. `range` gives the degree and the end of each. If
    /// they end before 1, the rest stands for all higher degrees.
    pub fn new(count: usize, range: impl Fn(usize) -> (u32, f64), width: u16) -> Self {
        let width = width.saturating_sub(2 * MARGIN).max(1);
        let degree_of = |index: usize| {
            let (degree, _) = range(index);
            degree
        };
        let end_of = |index: usize| {
            let (_, end) = range(index);
            end
        };
        let end_cell =
            |index: usize| ((end_of(index) * f64::from(width)).round() as u16).min(width);
        let is_open = count > 0 && end_of(count - 1) < 1.0 - 1e-9;
        let label = |first: usize, last: usize| match (degree_of(first), degree_of(last)) {
            (from, _) if is_open && last + 1 == count => format!("{from}+"),
            (from, to) if from == to => from.to_string(),
            (from, to) => format!("{from}–{to}"),
        };
        // The last range that ends within `cells`, from `first` on.
        let last_within = |first: usize, cells: u16| {
            let mut low = first;
            let mut high = count;
            while high - low > 1 {
                let middle = usize::midpoint(low, high);
                if end_cell(middle) <= cells {
                    low = middle;
                } else {
                    high = middle;
                }
            }
            low
        };

        let mut bands = Vec::new();
        let mut first = 0;
        let mut start = 0;
        while first < count {
            let has_room = |first: usize, last: usize, cells: Range<u16>| {
                cells.len() > label(first, last).chars().count()
            };
            let fitting = (start..width)
                .map(|cells| last_within(first, cells))
                .find(|&last| has_room(first, last, start..end_cell(last)));
            // A band takes the rest too if that would be too short for its own label.
            let last = fitting.filter(|&last| {
                last + 1 < count && has_room(last + 1, count - 1, end_cell(last)..width)
            });
            let end = last.map_or(width, end_cell);
            let last = last.unwrap_or(count - 1);
            bands.push(Band { cells: start..end, end: end_of(last), label: label(first, last) });
            first = last + 1;
            start = end;
        }
        Self { bands, width }
    }

    /// The cell of a number. The bands' edges are rounded, so it is kept inside its own band.
    fn cell(&self, at: f64) -> u16 {
        let cell = ((at * f64::from(self.width)) as u16).min(self.width - 1);
        match self.bands.iter().find(|band| at < band.end && !band.cells.is_empty()) {
            Some(band) => cell.clamp(band.cells.start, band.cells.end - 1),
            None => cell,
        }
    }

    /// The number in [0, 1) in the middle of a column, counted from the ruler's left.
    pub fn number_at(&self, column: u16) -> f64 {
        (f64::from(column.saturating_sub(MARGIN).min(self.width - 1)) + 0.5) / f64::from(self.width)
    }

    /// The bands, `height` rows thick. Those that hold one of `lit` stand out.
    pub fn bands(&self, lit: &[f64], style: Style, height: u16) -> Vec<Line<'static>> {
        let row = |row: u16| {
            let is_labelled = row == height / 2;
            let band = |band: &Band| {
                let is_lit = lit.iter().any(|&at| band.cells.contains(&self.cell(at)));
                let label = if is_labelled { &band.label } else { "" };
                let room = band.cells.len() - 1;
                let style = if is_lit { KEY } else { style };
                Span::styled(format!("▏{label:^room$.room$}"), style.patch(CHOSEN))
            };
            let end = |text| Span::styled(if is_labelled { text } else { "  " }, FAINT);
            let mut line = Line::from(end("0 "));
            line.extend(self.bands.iter().map(band));
            line.push_span(end(" 1"));
            line
        };
        (0..height).map(row).collect()
    }

    /// The row below the bands: an arrow at each mark, with its text where there is room.
    pub fn arrows(&self, marks: &[(f64, String)]) -> Line<'static> {
        let mut row = vec![' '; usize::from(self.width + 2 * MARGIN)];
        let column = |at: f64| usize::from(MARGIN + self.cell(at));
        for &(at, _) in marks {
            row[column(at)] = '↑';
        }
        for (at, text) in marks {
            let column = column(*at);
            let length = text.chars().count();
            let is_free = |place: &Range<usize>| {
                row.get(place.clone()).is_some_and(|cells| cells.iter().all(|&cell| cell == ' '))
            };
            let right = Some(column + 1).filter(|&start| is_free(&(start..start + length + 1)));
            let left = || {
                column
                    .checked_sub(length)
                    .filter(|&start| start > 0 && is_free(&(start - 1..column)))
            };
            if let Some(start) = right.or_else(left) {
                row.splice(start..start + length, text.chars());
            }
        }
        Line::styled(String::from_iter(row), KEY)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn(ends: &[f64], width: u16) -> String {
        let ruler = Ruler::new(ends.len(), |index| (index as u32 + 2, ends[index]), width);
        ruler.bands(&[], Style::new(), 1)[0].to_string()
    }

    #[test]
    fn a_number_beside_a_rounded_edge_stays_in_its_own_band() {
        // Of 10 cells, the first range gets 5 whether it ends at 0.46 or at 0.54.
        for (end, at, expected) in [(0.46, 0.48, 5), (0.54, 0.52, 4)] {
            let ruler = Ruler::new(2, |index| (index as u32 + 2, [end, 1.0][index]), 14);
            assert_eq!(ruler.cell(at), expected);
        }
    }

    #[test]
    fn bands_are_as_wide_as_their_ranges_and_narrow_ones_join() {
        assert_eq!(drawn(&[0.5, 0.75, 1.0], 20), "0 ▏   2   ▏ 3 ▏ 4  1");
        assert_eq!(drawn(&[0.5, 0.55, 0.6, 0.65, 0.7, 1.0], 24), "0 ▏    2    ▏3–6▏  7   1");
        assert_eq!(drawn(&[0.5, 0.6], 20), "0 ▏   2   ▏  3+    1");
    }
}
