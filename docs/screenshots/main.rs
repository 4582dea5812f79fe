//! Takes the animation and the screenshots in `docs/images` from the real program:
//! `cargo build --release && cargo run --example screenshots`.

mod paint;
#[expect(dead_code, reason = "the tests use more of it")]
#[path = "../../tests/common/pty.rs"]
mod pty;

use std::error::Error;
use std::fs::{self, File};
use std::time::Duration;

use paint::{Painter, Picture};
use pty::Pty;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Each picture's name, size and keys.
const SHOTS: [(&str, u16, u16, &str); 6] = [
    ("feasibility", 80, 24, "j\r10\r"),
    ("growth", 120, 36, "2g195\r"),
    ("compare", 120, 36, "3"),
    ("churn", 120, 36, "7vg700\r"),
    ("shape", 120, 36, "9"),
    ("trade", 100, 30, "ounequal-peers\r6v"),
];

/// The animation: keys with commas between them, and the milliseconds to watch after each.
const SCRIPT: [(&str, u64); 14] = [
    ("jj", 1500),
    ("<,<,<,<,<,<,<", 200),
    ("<", 1500),
    (">>>>>>>>", 600),
    ("2", 600),
    (" , , , ", 600),
    ("+++++p", 2000),
    ("p", 1400),
    ("x", 3400),
    ("3", 3200),
    ("ccc", 2800),
    ("c", 400),
    ("Pk<,<", 600),
    ("<", 3000),
];

/// The animation's frames are this far apart.
const FRAME: Duration = Duration::from_millis(100);

/// The README must stay quick to load.
const MOST_BYTES: usize = 1_000_000;

fn main() -> Result<()> {
    let mut painter = Painter::new()?;
    for (name, columns, rows, keys) in SHOTS {
        let mut pty = start(columns, rows)?;
        pty.send(keys);
        pty.drain(Duration::from_secs(1));
        let picture = painter.paint(pty.parser.screen());
        let file = File::create(format!("docs/images/{name}.png"))?;
        let mut png = png::Encoder::new(file, picture.width as u32, picture.height() as u32);
        png.set_color(png::ColorType::Indexed);
        png.set_palette(painter.palette());
        png.write_header()?.write_image_data(&picture.pixels)?;
    }

    let pictures = film(&mut painter)?;
    let animation = encode(&pictures, &painter.palette())?;
    if animation.len() > MOST_BYTES {
        return Err(
            format!("the animation has {} bytes; shorten its script", animation.len()).into()
        );
    }
    Ok(fs::write("docs/images/demo.gif", animation)?)
}

/// The program as it looks from its second start on.
fn start(columns: u16, rows: u16) -> Result<Pty> {
    let home = tempfile::tempdir()?;
    fs::create_dir_all(home.path().join("sftui/presets"))?;
    let mut command = portable_pty::CommandBuilder::new(fs::canonicalize("target/release/sftui")?);
    command.env("XDG_CONFIG_HOME", home.path());
    let mut pty = Pty::start(command, columns, rows);
    pty.expect("links to degrees");
    Ok(pty)
}

/// Plays the script, and takes a picture for each frame.
fn film(painter: &mut Painter) -> Result<Vec<Picture>> {
    let mut pty = start(110, 30)?;
    let mut screens = Vec::new();
    for (keys, milliseconds) in SCRIPT {
        for keys in keys.split(',') {
            pty.send(keys);
            for _ in 0..milliseconds / FRAME.as_millis() as u64 {
                std::thread::sleep(FRAME);
                pty.drain(Duration::from_millis(2));
                screens.push(pty.parser.screen().clone());
            }
        }
    }
    Ok(screens.iter().map(|screen| painter.paint(screen)).collect())
}

/// A GIF in which each frame holds only the pixels that changed.
fn encode(pictures: &[Picture], palette: &[u8]) -> Result<Vec<u8>> {
    const UNCHANGED: u8 = u8::MAX;
    let width = pictures[0].width as u16;
    let height = pictures[0].height() as u16;
    let mut palette = palette.to_vec();
    palette.resize(3 * 256, 0);
    let mut gif = gif::Encoder::new(Vec::new(), width, height, &palette)?;
    gif.set_repeat(gif::Repeat::Infinite)?;
    let mut before: &[u8] = &[];
    for still in pictures.chunk_by(|a, b| a.pixels == b.pixels) {
        let pixels = &still[0].pixels;
        let changed = pixels
            .iter()
            .enumerate()
            .map(|(at, pixel)| if before.get(at) == Some(pixel) { UNCHANGED } else { *pixel });
        let mut frame = gif::Frame::from_indexed_pixels(
            width,
            height,
            changed.collect::<Vec<_>>(),
            Some(UNCHANGED),
        );
        frame.delay = (still.len() as u128 * FRAME.as_millis() / 10) as u16;
        frame.dispose = gif::DisposalMethod::Keep;
        gif.write_frame(&frame)?;
        before = pixels;
    }
    Ok(gif.into_inner()?)
}
