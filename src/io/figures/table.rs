//! A sheet's numbers as tidy CSV.

use std::io::{self, Write};

use super::Sheet;

pub(super) fn write(sheet: &Sheet, out: &mut dyn Write) -> io::Result<()> {
    let mut csv = csv::Writer::from_writer(out);
    csv.write_record(["panel", "series", "x_axis", "x", "y_axis", "y", "y_ci95"])?;
    for panel in &sheet.panels {
        for series in &panel.series {
            let title = inert(&panel.title);
            let label = inert(&series.label);
            for point in &series.points {
                let before = (&title, &label, &panel.x.label);
                let after = (&panel.y.label, point.y, point.ci95);
                match panel.x.name(point.x) {
                    Some(name) => csv.serialize((before, name, after))?,
                    None => csv.serialize((before, point.x, after))?,
                }
            }
        }
    }
    csv.flush()
}

/// Keeps a spreadsheet from taking a file's name for a formula.
fn inert(text: &str) -> String {
    format!("{}{text}", if text.starts_with(['=', '+', '-', '@']) { "'" } else { "" })
}
