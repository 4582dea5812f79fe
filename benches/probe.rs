//! The measurements that `peers.py` cannot take from the commands. Each prints seconds.

#[expect(dead_code, reason = "the tests use more of it")]
#[path = "../tests/common/pty.rs"]
mod pty;

use std::{hint::black_box, time::Duration, time::Instant};

use sftui::{Model, Params};

fn main() {
    let asked = |name| std::env::args().any(|argument| argument == name);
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
        println!("{}", key_to_frame().as_secs_f64());
    }
}

/// The 99th percentile from a key to its frame, while ten million peers are being compared. Most
/// keys change the seed, which cancels the work; the pauses let it get further.
fn key_to_frame() -> Duration {
    let mut command = portable_pty::CommandBuilder::new(env!("CARGO_BIN_EXE_sftui"));
    command.args(["-n", "10M"]);
    let mut pty = pty::Pty::start(command, 160, 48);
    pty.expect("q quit");
    pty.send("3jjjj");
    let press = |seed: u32| {
        std::thread::sleep(Duration::from_millis(if seed % 100 == 50 { 1500 } else { 25 }));
        pty.drain(Duration::ZERO);
        let started = Instant::now();
        pty.send("l");
        pty.expect(&format!(" {seed} │"));
        started.elapsed()
    };
    let mut times: Vec<_> = (2..302).map(press).collect();
    times.sort();
    times[times.len() * 99 / 100 - 1]
}
