//! The application, driven as a user would.
#![cfg(all(unix, feature = "app"))]

mod environment;
mod figures;
mod input;
mod leaving;
mod presets;
#[path = "../common/pty.rs"]
mod pty;

use std::{path::Path, process::Command, time::Duration};

use portable_pty::{CommandBuilder, PtySize};
use pty::Pty;

const MOMENT: Duration = Duration::from_millis(400);

fn start(home: &Path, args: &[&str], panic_in: &str) -> Pty {
    let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_sftui"));
    command.args(args);
    command.cwd(home);
    command.env("XDG_CONFIG_HOME", home);
    command.env("SFTUI_PANIC", panic_in);
    let mut pty = Pty::start(command, 80, 24);
    if panic_in == "main" {
        pty.expect("panic");
    } else if args.contains(&"--graph") {
        // This news covers the footer, and may come before the footer has been seen.
        pty.expect("is now on Compare");
    } else {
        pty.expect("q quit");
    }
    pty
}

fn steps(pty: &mut Pty, steps: &[(&str, &str)]) {
    for (keys, shown) in steps {
        pty.send(keys);
        pty.expect(shown);
    }
}

/// The Compare tab below the parameters, once every model is in.
fn comparison(pty: &mut Pty) -> Vec<String> {
    steps(pty, &[("3", "peers reached")]);
    let is_working = |pty: &Pty| {
        ["%…", "working…"].iter().any(|sign| pty.parser.screen().contents().contains(sign))
    };
    while pty.drain(MOMENT) || is_working(pty) {}
    pty.expect("Random walk").lines().skip(4).take(19).map(|line| line.trim_end().into()).collect()
}

#[test]
fn fix_step_compare_save_and_come_back() {
    let home = tempfile::tempdir().unwrap();
    let mut first = start(home.path(), &[], "");
    steps(
        &mut first,
        &[
            ("jj\r2,4\r", "✗ γ too low"),
            ("f", "✓ feasible"),
            ("2  ", "Join 2 of"),
            ("\x7f", "Join 1 of"),
        ],
    );
    let before = comparison(&mut first);
    steps(
        &mut first,
        &[
            ("smy café\r", "saved"),
            ("smy café\r", "Overwrite?"),
            ("y", "saved"),
            ("e\r", "wrote search.svg"),
        ],
    );
    first.send("q");
    assert!(
        first.child.wait().unwrap().success() && home.path().join("figures/search.csv").exists()
    );

    let mut second = start(home.path(), &[], "");
    steps(&mut second, &[("o", "▸ my café"), ("\r", "γ 2.4621")]);
    assert_eq!(comparison(&mut second), before);
}

#[test]
fn a_real_overlay_is_opened_and_matched() {
    let home = tempfile::tempdir().unwrap();
    let ring = (0..40).map(|i| format!("{i} {}\n", (i + 1) % 40)).collect::<Vec<_>>().concat();
    std::fs::write(home.path().join("ring.txt"), ring).unwrap();
    let mut pty = start(home.path(), &[], "");
    steps(
        &mut pty,
        &[
            ("3iring.txt\r", "is now on Compare"),
            ("", "○ ring"),
            ("M", "matched k = 1, m = 3"),
            ("", "n 40 "),
        ],
    );
}

#[test]
#[cfg(debug_assertions)]
fn a_failed_worker_shows_an_error() {
    let home = tempfile::tempdir().unwrap();
    steps(
        &mut start(home.path(), &[], "worker"),
        &[("3", "the computation failed"), ("L", "a panic was asked for")],
    );
}

#[test]
fn it_resizes_takes_pastes_and_idles_in_silence() {
    let home = tempfile::tempdir().unwrap();
    let mut pty = start(home.path(), &["--ascii"], "");
    for (cols, rows, shown) in [(70, 20, "needs 80x24"), (80, 24, "q quit")] {
        pty.master.resize(PtySize { cols, rows, ..PtySize::default() }).unwrap();
        pty.expect(shown);
    }
    // The release of `j` must not move the selection on.
    steps(
        &mut pty,
        &[
            ("j\x1b[106;1:3u\r\x1b[200~20\n\x1b[201~\r", ">m 20 "),
            ("\x1b[<0;20;1M", "The first 5 peers"),
        ],
    );
    pty.drain(MOMENT);
    assert!(!pty.drain(2 * MOMENT) && pty.expect("").is_ascii());
}

#[test]
fn the_first_start_points_to_the_tour_which_runs_to_its_end() {
    let home = tempfile::tempdir().unwrap();
    let mut first = start(home.path(), &["-k", "3"], "");
    steps(
        &mut first,
        &[("", "New here?"), ("t", "Tour 1 of 9"), ("ttttt", "HAPA wins"), ("T", "SRA, 150 peers")],
    );
    steps(&mut first, &[("x", "149 of 149"), ("ttttt", "your settings are back"), ("", "k 3 ")]);
    assert!(!start(home.path(), &[], "").expect("SDA's list").contains("New here?"));
}

#[test]
fn a_slider_is_dragged_and_the_change_pinned_undone_and_found_again() {
    let home = tempfile::tempdir().unwrap();
    let mut pty = start(home.path(), &["-n", "500"], "");
    let drag_to_the_left_end = "\x1b[<0;6;3M\x1b[<32;4;3M\x1b[<32;1;9M\x1b[<0;1;9m";
    steps(
        &mut pty,
        &[
            ("3P", "pinned"),
            (drag_to_the_left_end, "unpin k 2"),
            ("", "▸k 1 "),
            ("u", "undone: k 2"),
            (":redo\r", "redone: k 1"),
        ],
    );
}

#[test]
fn the_log_is_scrolled_by_keys_and_by_the_wheel() {
    let home = tempfile::tempdir().unwrap();
    let mut pty = start(home.path(), &[], "");
    let undone = |k: u32| format!("undone: k {k} ");
    // Each undo writes a line, and the last key clears its copy in the footer.
    steps(&mut pty, &[("lllllllllluuuuuuuuuuL", &undone(2))]);
    let wheel_up = "\x1b[<64;9;20M";
    let wheel_down = "\x1b[<65;9;20M";
    for (up, down) in [("\x1b[5~", "\x1b[6~"), (wheel_up, wheel_down)] {
        assert!(!pty.expect("").contains(&undone(10)));
        steps(&mut pty, &[(up, &undone(10)), (down, &undone(2))]);
    }
}

#[test]
fn the_command_can_be_selected_as_one_line_and_then_the_mouse_is_taken_back() {
    let home = tempfile::tempdir().unwrap();
    let flags = "-n 200 --seed 123456789012345 --ttl 7 --models sra,sda,ba,hapa,sda-tight,kernel";
    let mut pty = start(home.path(), &flags.split(' ').collect::<Vec<_>>(), "");
    steps(&mut pty, &[("3y", "any key closes")]);
    while pty.drain(MOMENT) {}
    let command = pty.parser.callbacks_mut().copied.pop().unwrap();
    let screen = pty.parser.screen();
    // The contents join the rows that the terminal has wrapped, as a selection does.
    assert!(
        command.len() > 80 && screen.contents().lines().any(|line| line == command),
        "{}",
        screen.contents()
    );
    assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
    steps(&mut pty, &[("\r", "Random walk")]);
    while pty.drain(MOMENT) {}
    assert_eq!(pty.parser.screen().mouse_protocol_mode(), vt100::MouseProtocolMode::ButtonMotion);
    assert!(!pty.expect("").contains("sda-tight"));
}

#[test]
fn the_network_settles_and_then_nothing_is_written() {
    let home = tempfile::tempdir().unwrap();
    let mut pty = start(home.path(), &[], "");
    steps(&mut pty, &[("2g395\r", "400 peers")]);
    while pty.drain(MOMENT) {}
    assert!(!pty.drain(2 * MOMENT));
}

#[test]
fn each_view_offers_a_command_that_runs() {
    let home = tempfile::tempdir().unwrap();
    std::fs::write(home.path().join("it's here.txt"), "1 2\n2 3\n").unwrap();
    let mut pty = start(
        home.path(),
        &["-n", "400", "-g", "pure", "--seed", "7", "--graph", "it's here.txt"],
        "",
    );
    let folder = Path::new(env!("CARGO_BIN_EXE_sftui")).parent().unwrap();
    for (keys, name) in [
        ("1", "check"),
        ("2  ", "grow"),
        ("3", "compare"),
        ("6", "sweep"),
        ("v", "sweep"),
        ("5v", "compare"),
        ("v", "compare"),
        ("7vr", "churn"),
        ("8jjjjljl", "simulate"),
        ("9", "compare"),
    ] {
        steps(&mut pty, &[(keys, ""), ("y", &format!("sftui {name} -k 2"))]);
        pty.drain(MOMENT);
        let command = pty.parser.callbacks_mut().copied.pop().unwrap();
        let mut shell = Command::new("/bin/sh");
        let output =
            shell.args(["-c", &command]).env("PATH", folder).current_dir(&home).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{command}: {output:?}");
        assert_eq!(command.contains("--seed 7"), name != "check");
        pty.send("\r");
        if keys == "3" {
            // The bars of flooding come last in their rows, and round the hits at the ranking's TTL.
            let number = |word: &str| word.parse::<f64>().ok();
            let printed = String::from_utf8_lossy(&output.stdout);
            let (_, printed) = printed.split_once("Flooding (FL)").unwrap();
            let (_, ranking) = printed.split_once("Ranking at TTL ").unwrap();
            let ttl = format!(" {} ", &ranking[..1]);
            let row = printed.lines().find_map(|line| line.strip_prefix(&ttl)).unwrap();
            let printed: Vec<f64> = row.split(' ').filter_map(number).collect();
            let screen = comparison(&mut pty);
            let bars = screen.iter().skip_while(|line| !line.contains("peers reached")).skip(1);
            let last_number = |line: &String| line.rsplit(['│', ' ']).find_map(number);
            let shown: Vec<f64> = bars.take(5).filter_map(last_number).collect();
            assert_eq!(shown.len(), 5, "{screen:?}");
            for hits in shown {
                assert!(printed.iter().any(|mean| (mean - hits).abs() <= 0.5), "{hits}: {row}");
            }
        }
    }
}

#[test]
fn a_silent_pipe_holds_up_no_later_import_and_an_export_is_finished_before_quitting() {
    let home = tempfile::tempdir().unwrap();
    assert!(Command::new("mkfifo").arg(home.path().join("pipe")).status().unwrap().success());
    std::fs::write(home.path().join("net"), "1 2\n").unwrap();
    let mut pty = start(home.path(), &["-n", "2M"], "");
    steps(&mut pty, &[("ipipe\r", "pipe "), ("inet\r", "net is now on")]);
    while pty.drain(MOMENT) {}
    steps(&mut pty, &[("e\tnet.gexf\r", "not a format"), ("\x15big.txt\rq", "then quitting")]);
    assert!(pty.child.wait().unwrap().success());
    assert_eq!(
        std::fs::read_to_string(home.path().join("big.txt")).unwrap().lines().count(),
        4_000_001
    );
}
