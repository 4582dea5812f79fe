//! The row of tabs.

use ratatui::prelude::*;

use crate::tui::theme::{ACCENT, CHOSEN, KEY, PLAIN};
use crate::tui::widgets::{Spot, Ui, shorten};

/// The first tabs are the heart of the application, and stand out.
const MAIN: usize = 3;

const BRAND: &str = " sftui ";

/// The text around a tab's number and name.
#[derive(Clone, Copy)]
struct TabSpacing {
    outside: &'static str,
    inside: &'static str,
    /// Between one tab and the next.
    between: u16,
}

/// From the most generous. The last keeps every name whole at 80 columns, and raises its numbers so that
/// they stand apart from the names.
const SPACINGS: [TabSpacing; 3] = [
    TabSpacing { outside: " ", inside: " ", between: 0 },
    TabSpacing { outside: "", inside: " ", between: 1 },
    TabSpacing { outside: "", inside: "", between: 1 },
];

impl TabSpacing {
    fn width(self, names: &[&str]) -> usize {
        let around = 2 * self.outside.len() + 1 + self.inside.len() + usize::from(self.between);
        names.iter().map(|name| name.len() + around).sum::<usize>() - usize::from(self.between)
    }
}

pub fn draw(names: &[&str], shown: usize, mut row: Rect, ui: &mut Ui) {
    let room = usize::from(row.width);
    let spacing = SPACINGS.into_iter().find(|spacing| spacing.width(names) <= room);
    let spacing @ TabSpacing { outside, inside, between } = spacing.unwrap_or(SPACINGS[2]);
    let mut put = |line: Line, gap: u16, ui: &mut Ui| {
        let place = Rect { width: row.width.min(line.width() as u16 + gap), ..row };
        ui.set_line(row.x, row.y, &shorten(line, row.width), row.width);
        row.x = place.right();
        row.width -= place.width;
        place
    };
    if !outside.is_empty() && spacing.width(names) + BRAND.len() <= room {
        put(Line::styled(BRAND, KEY), 0, ui);
    }
    for (index, name) in names.iter().enumerate() {
        let chosen = ACCENT.patch(CHOSEN).bold();
        let [number_style, name_style] = match index {
            _ if index == shown => [chosen; 2],
            ..MAIN => [ACCENT.bold(), KEY],
            _ => [ACCENT, PLAIN],
        };
        let digits = if inside.is_empty() { "¹²³⁴⁵⁶⁷⁸⁹" } else { "123456789" };
        let number = digits.chars().nth(index).unwrap_or(' ');
        let line = Line::from(vec![
            Span::styled(format!("{outside}{number}{inside}"), number_style),
            Span::styled(format!("{name}{outside}"), name_style),
        ]);
        let place = put(line, between, ui);
        ui.spot(place, Spot::Tab(index));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_tab_keeps_its_whole_name_from_80_columns_on() {
        let names: Vec<_> = crate::tui::tabs::all().iter().map(|tab| tab.about().name).collect();
        for width in 80..120 {
            let row = Rect::new(0, 0, width, 1);
            let mut buffer = Buffer::empty(row);
            draw(&names, 4, row, &mut Ui { buffer: &mut buffer, spots: Vec::new() });
            let bar: String = buffer.content.iter().map(buffer::Cell::symbol).collect();
            for ((name, number), raised) in names.iter().zip(1..).zip("¹²³⁴⁵⁶⁷⁸⁹".chars())
            {
                assert!(
                    bar.contains(&format!("{number} {name}"))
                        || bar.contains(&format!("{raised}{name}")),
                    "{bar}"
                );
            }
        }
    }
}
