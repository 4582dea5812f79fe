//! A sheet's numbers as tidy CSV.

use std::io::{self, Write};

use super::Sheet;

pub(super) const HEADER: &str = "panel,series,x_axis,x,y_axis,y,y_ci95";

pub(super) fn write(sheet: &Sheet, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{HEADER}")?;
    // The writer's own quoting would leave a name such as `7` bare, and quote a missing number.
    let mut csv = csv::WriterBuilder::new().quote_style(csv::QuoteStyle::Never).from_writer(out);
    for panel in &sheet.panels {
        for series in &panel.series {
            let title = inert(&panel.title);
            let label = inert(&series.label);
            for point in &series.points {
                let before = (&title, &label, inert(&panel.x.label));
                let after = (inert(&panel.y.label), point.y, point.ci95);
                match panel.x.name(point.x) {
                    Some(name) => csv.serialize((before, inert(name), after))?,
                    None => csv.serialize((before, point.x, after))?,
                }
            }
        }
    }
    csv.flush()
}

/// Text in quotes. A spreadsheet then takes no name for a formula, whichever separators it tries.
fn inert(text: &str) -> String {
    let guard = if text.starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}
