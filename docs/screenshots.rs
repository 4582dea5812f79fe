//! Takes the screenshots in `docs/images` from the real program:
//! `cargo build --release && cargo run --example screenshots`.
//!
//! With the arguments `COLUMNS ROWS`, it instead turns terminal output on stdin into SVG on stdout.

#[expect(dead_code, reason = "the tests use more of it")]
#[path = "../tests/common/pty.rs"]
mod pty;

use std::{fs, io, time::Duration};

const CELL: (f64, f64) = (9.0, 18.0);
const PAPER: &str = "#14161b";
const INK: &str = "#dcdfe4";

/// Each picture's name, size and keys.
const SHOTS: [(&str, u16, u16, &str); 4] = [
    ("compare", 110, 28, "3"),
    ("feasibility", 80, 24, "j\r10\r"),
    ("growth", 110, 28, "2g6\r"),
    ("churn", 110, 32, "7vg1500\r"),
];

fn main() -> io::Result<()> {
    if let [columns, rows] =
        std::env::args().flat_map(|word| word.parse::<u16>()).collect::<Vec<_>>()[..]
    {
        let mut parser =
            vt100::Parser::new(rows.try_into().unwrap(), columns.try_into().unwrap(), 0);
        parser
            .process(io::read_to_string(io::stdin())?.trim_end().replace('\n', "\r\n").as_bytes());
        print!("{}", svg(parser.screen(), columns, rows));
        return Ok(());
    }
    for (name, columns, rows, keys) in SHOTS {
        let command = portable_pty::CommandBuilder::new(fs::canonicalize("target/release/sftui")?);
        let mut pty = pty::Pty::start(command, columns, rows);
        pty.expect("q quit");
        pty.send(keys);
        pty.drain(Duration::from_secs(2));
        fs::write(format!("docs/images/{name}.svg"), svg(pty.parser.screen(), columns, rows))?;
    }
    Ok(())
}

fn colour(colour: vt100::Color) -> String {
    let level = |level: u8| if level == 0 { 0 } else { 55 + 40 * level };
    match colour {
        vt100::Color::Idx(1) => "#f06c75".into(),
        vt100::Color::Idx(2) => "#79c37c".into(),
        vt100::Color::Idx(cube @ 16..232) => {
            let [red, green, blue] = [36, 6, 1].map(|place| level((cube - 16) / place % 6));
            format!("#{red:02x}{green:02x}{blue:02x}")
        }
        _ => INK.into(),
    }
}

/// Blocks and Braille are drawn as shapes, so that the picture does not depend on fonts.
fn svg(screen: &vt100::Screen, columns: u16, rows: u16) -> String {
    let (width, height) = (CELL.0 * f64::from(columns + 2), CELL.1 * f64::from(rows + 1));
    let rect = |x: f64, y: f64, w: f64, h: f64, fill: &str| {
        format!(r#"<path d="M{x} {y}h{w}v{h}h-{w}z" fill="{fill}"/>"#)
    };
    let mut out = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-size="15" font-family="DejaVu Sans Mono,Menlo,Consolas,monospace">"#
    ) + &rect(0.0, 0.0, width, height, PAPER);
    for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
        let Some(cell) = screen.cell(row, column) else { continue };
        let (x, y) = (CELL.0 * f64::from(column + 1), CELL.1 * (f64::from(row) + 0.5));
        let mut fill = colour(cell.fgcolor());
        if cell.inverse() {
            out += &rect(x, y, CELL.0, CELL.1, &std::mem::replace(&mut fill, PAPER.into()));
        }
        out += &match cell.contents().chars().next().unwrap_or(' ') {
            ' ' => continue,
            bar @ '▁'..='█' => {
                let height = CELL.1 * f64::from(bar as u32 - 0x2580) / 8.0;
                rect(x, y + CELL.1 - height, CELL.0, height, &fill)
            }
            braille @ '\u{2800}'..='\u{28ff}' => {
                let dots = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)]
                    .into_iter()
                    .enumerate();
                let set = dots.filter(|(bit, _)| braille as u32 >> bit & 1 == 1);
                set.map(|(_, (dx, dy))| {
                    rect(
                        x + 1.0 + 4.5 * f64::from(dx),
                        y + 1.0 + 4.5 * f64::from(dy),
                        2.0,
                        2.0,
                        &fill,
                    )
                })
                .collect()
            }
            other => {
                let weight = if cell.bold() { r#" font-weight="bold""# } else { "" };
                format!(
                    "<text x=\"{x}\" y=\"{}\" fill=\"{fill}\"{weight}>&#{};</text>\n",
                    y + 14.0,
                    other as u32
                )
            }
        };
    }
    out + "</svg>\n"
}
