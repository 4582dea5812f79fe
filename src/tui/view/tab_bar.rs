//! The row of tabs.

use ratatui::prelude::*;

use crate::tui::theme::{ACCENT, CHOSEN, KEY, PLAIN};
use crate::tui::widgets::{Spot, Ui};

/// The first tabs are the heart of the application. They keep their names when room is short.
const MAIN: usize = 3;

const BRAND: &str = " sftui ";

pub fn draw(names: &[&str], shown: usize, row: Rect, ui: &mut Ui) {
    let cells = cells(names, shown, row.width.into());
    let mut at = row.x;
    let used: usize = cells.iter().map(|cell| cell.chars().count()).sum();
    if used + BRAND.len() <= row.width.into() {
        at = ui.set_span(at, row.y, &Span::styled(BRAND, KEY), row.width).0;
    }
    for (index, cell) in cells.into_iter().enumerate() {
        let style = match index {
            _ if index == shown => ACCENT.patch(CHOSEN).bold(),
            ..MAIN => KEY,
            _ => PLAIN,
        };
        let end = ui.set_span(at, row.y, &Span::styled(cell, style), row.right() - at).0;
        ui.spot(Rect { x: at, width: end - at, ..row }, Spot::Tab(index));
        at = end;
    }
}

/// The text of each tab within `width` columns in all. The later tabs give up first their padding
/// and then the ends of their names, unless they are shown.
fn cells(names: &[&str], shown: usize, width: usize) -> Vec<String> {
    let with = |padding: &str, letters: usize| -> Vec<String> {
        let cell = |(index, name): (usize, &&str)| {
            let number = index + 1;
            match index {
                _ if index == shown => format!(" {number} {name} "),
                _ if index < MAIN || name.len() <= letters + 1 => {
                    format!(" {number} {name}{padding}")
                }
                _ => format!(" {number} {}…{padding}", &name[..letters]),
            }
        };
        names.iter().enumerate().map(cell).collect()
    };
    let fits = |cells: &Vec<String>| cells.concat().chars().count() <= width;
    let shorter = (1..12).rev().map(|letters| with("", letters));
    std::iter::once(with(" ", 12)).chain(shorter).find(fits).unwrap_or_else(|| with("", 0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nine_tabs_fit_in_80_columns() {
        let names = "Feasibility Growth Compare Degrees Overhead Tuning Churn Protocol Shape";
        let names = Vec::from_iter(names.split(' '));
        for shown in 0..names.len() {
            let bar = cells(&names, shown, 80).concat();
            assert!(bar.chars().count() <= 80, "{bar}");
            for (index, name) in names.iter().enumerate() {
                let kept = if index < MAIN || index == shown { name } else { &name[..3] };
                assert!(bar.contains(&format!("{} {kept}", index + 1)), "{bar}");
            }
        }
    }
}
