//! The measurements that `peers.py` cannot take from the commands. Each prints seconds.

#[expect(dead_code, reason = "the tests use more of it")]
#[path = "../tests/common/pty.rs"]
mod pty;

use std::{hint::black_box, time::Duration, time::Instant};

use sftui::{Model, Params};

/// What Compare says until it has charts for the present settings.
const EARLIER: &str = "for earlier settings";

/// A screen shows one of these for as long as any of its work is under way.
const BUSY: [&str; 4] = ["%… ", "working…", "computing", "more to come"];

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let words: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let asked = |name| words.contains(&name);
    if asked("flood") {
        let graph = Model::Ba.grow(&Params { m: 10_000, ..Params::default() }).unwrap().to_graph();
        let started = Instant::now();
        black_box(graph.flood(100));
        println!("{}", started.elapsed().as_secs_f64());
    }
    if asked("adjacency") {
        black_box(
            Model::Sra.grow(&Params { nodes: 10_000_000, ..Params::default() }).unwrap().to_graph(),
        );
    }
    if asked("latency") {
        println!("{}", while_comparing().as_secs_f64());
    }
    if let ["curves", flags @ ..] = &words[..] {
        println!("{}", on_compare(flags, |screen| !screen.contains(EARLIER)).as_secs_f64());
    }
    if let ["view", keys, flags @ ..] = &words[..] {
        println!("{}", until_complete(keys, flags).as_secs_f64());
    }
    if asked("verdict") {
        let is_final = |screen: &str| !screen.contains(EARLIER) && !screen.contains("rough");
        println!("{}", on_compare(&[], is_final).as_secs_f64());
    }
    if asked("motion") {
        println!("{}", while_moving().as_secs_f64());
    }
}

fn start(arguments: &[&str], columns: u16, rows: u16) -> pty::Pty {
    let mut command = portable_pty::CommandBuilder::new(env!("CARGO_BIN_EXE_sftui"));
    command.args(arguments);
    let mut pty = pty::Pty::start(command, columns, rows);
    pty.expect("q quit");
    pty
}

/// The time from a key until the screen shows `effect`, after a pause.
fn key_to_frame(pty: &mut pty::Pty, pause: Duration, key: &str, effect: &str) -> Duration {
    let resume = Instant::now() + pause;
    while Instant::now() < resume {
        pty.drain(Duration::from_millis(1));
    }
    let started = Instant::now();
    pty.send(key);
    pty.expect(effect);
    started.elapsed()
}

fn percentile_99(times: impl Iterator<Item = Duration>) -> Duration {
    let mut times: Vec<_> = times.collect();
    times.sort();
    times[times.len() * 99 / 100 - 1]
}

/// While ten million peers are being compared. Each key changes the seed, which cancels the work;
/// the long pauses let it get further.
fn while_comparing() -> Duration {
    let mut pty = start(&["-n", "10M"], 160, 48);
    pty.send("3jjjj");
    percentile_99((2..302).map(|seed| {
        let pause = Duration::from_millis(if seed % 100 == 50 { 1500 } else { 25 });
        key_to_frame(&mut pty, pause, "l", &format!("seed{seed:>22} "))
    }))
}

/// While five networks of the largest drawn size move side by side. Each key steps to or from the
/// 400th peer, which keeps them moving.
fn while_moving() -> Duration {
    let mut pty = start(&[], 200, 60);
    pty.send("2g395\r");
    pty.expect("400 peers");
    percentile_99((0..300).map(|press| {
        let (key, effect) =
            if press % 2 == 0 { ("\x7f", "Join 394 of") } else { (" ", "Join 395 of") };
        key_to_frame(&mut pty, Duration::from_millis(20 + press % 37), key, effect)
    }))
}

/// The median from a key that changes every overlay until Compare's screen `has_arrived`.
fn on_compare(arguments: &[&str], has_arrived: fn(&str) -> bool) -> Duration {
    let mut pty = start(arguments, 160, 48);
    pty.send("3jjjj");
    let mut times: Vec<_> = (0..9)
        .map(|_| {
            // Each key finds the application idle.
            while pty.drain(Duration::from_millis(300)) {}
            let started = Instant::now();
            pty.send("l");
            pty.expect(EARLIER);
            while !has_arrived(&pty.parser.screen().contents()) {
                pty.drain(Duration::from_micros(500));
            }
            started.elapsed()
        })
        .collect();
    times.sort();
    times[times.len() / 2]
}

/// The time from the `keys` that open a view in a fresh application until all its work is done.
fn until_complete(keys: &str, arguments: &[&str]) -> Duration {
    /// A screen that has not been busy for so long is complete.
    const CALM: Duration = Duration::from_millis(500);
    let mut pty = start(arguments, 160, 48);
    let started = Instant::now();
    let mut last_busy = started;
    pty.send(keys);
    while last_busy.elapsed() < CALM {
        pty.drain(Duration::from_millis(2));
        let screen = pty.parser.screen().contents();
        if BUSY.iter().any(|sign| screen.contains(sign)) {
            last_busy = Instant::now();
        }
    }
    last_busy - started
}
