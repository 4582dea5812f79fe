//! Giving the terminal back, for good or until `fg`.

use std::io::{BufReader, Read, Write};
use std::{path::Path, process::Command, time::Duration};

use portable_pty::{CommandBuilder, PtySize};

use crate::{MOMENT, Pty, start, steps};

/// A shell with job control, at its prompt. `$APP` is the program.
fn shell(home: &Path) -> Pty {
    let mut bash = CommandBuilder::new("bash");
    bash.args(["--norc", "--noprofile", "-i"]);
    for (name, value) in
        [("PS1", "prompt> "), ("HISTFILE", "/dev/null"), ("APP", env!("CARGO_BIN_EXE_sftui"))]
    {
        bash.env(name, value);
    }
    bash.env("XDG_CONFIG_HOME", home);
    let mut pty = Pty::start(bash, 80, 24);
    pty.expect("prompt>");
    pty
}

fn signal(pty: &Pty, name: &str) {
    let script = format!("kill -{name} {}", pty.child.process_id().unwrap());
    assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
}

fn assert_restored(pty: &mut Pty) {
    pty.drain(MOMENT);
    let screen = pty.parser.screen();
    assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
    assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
    let modes = format!("{:?}", pty.master.get_termios().unwrap().local_flags);
    assert!(modes.contains("ECHO |") && modes.contains("ICANON"), "{modes}");
}

#[test]
fn every_way_out_restores_the_terminal() {
    let home = tempfile::tempdir().unwrap();
    let ways = [
        ("q", "", ""),
        ("s\x03", "", ""),
        ("", "TERM", ""),
        ("", "HUP", ""),
        ("", "", "main"),
        ("x", "", "input"),
    ];
    for (keys, name, panic_in) in ways {
        // Only a debug build can be asked to panic.
        if !panic_in.is_empty() && !cfg!(debug_assertions) {
            continue;
        }
        let mut pty = start(home.path(), &[], panic_in);
        if name.is_empty() {
            pty.send(keys);
        } else {
            signal(&pty, name);
        }
        let status = pty.child.wait().unwrap();
        assert_eq!(status.success(), panic_in.is_empty() && name.is_empty());
        assert_eq!(status.signal().is_some(), !name.is_empty(), "{status}");
        assert_restored(&mut pty);
    }
}

#[test]
fn it_ends_when_the_terminal_disappears_in_mid_computation() {
    // Without a controlling terminal no SIGHUP comes, and the program must notice by itself.
    for controlling in [true, false] {
        let pair = portable_pty::native_pty_system().openpty(PtySize::default()).unwrap();
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_sftui"));
        command.args(["-n", "1M", "--runs", "1000"]);
        command.set_controlling_tty(controlling);
        let mut child = pair.slave.spawn_command(command).unwrap();
        let mut keys = pair.master.take_writer().unwrap();
        let screen = pair.master.try_clone_reader().unwrap();
        keys.write_all(b"3").unwrap();
        assert!(BufReader::new(screen).bytes().any(|byte| byte.unwrap() == b'%'));
        drop((keys, pair));
        let ended = (0..1000).any(|_| {
            std::thread::sleep(Duration::from_millis(10));
            child.try_wait().unwrap().is_some()
        });
        if !ended {
            child.kill().unwrap();
            panic!("it outlived its terminal");
        }
    }
}

#[test]
fn under_a_wrapper_script_suspending_gives_a_prompt_and_16_colours_get_their_own_codes() {
    let home = tempfile::tempdir().unwrap();
    let mut pty = shell(home.path());
    let wrapper = "TERM=linux COLORTERM= sh -c '\"$APP\"; echo \"ended $?\"'\r";
    steps(
        &mut pty,
        &[(wrapper, "q quit"), ("\x1a", "Stopped"), ("fg\r", "q quit"), ("q", "ended 0")],
    );
    let written = String::from_utf8_lossy(&pty.written);
    assert!(written.contains("\x1b[32") && !written.contains("38;5;"));
}

#[test]
fn without_a_shell_suspending_carries_on() {
    let home = tempfile::tempdir().unwrap();
    let mut pty = start(home.path(), &[], "");
    pty.send("\x1a");
    while !String::from_utf8_lossy(&pty.written).contains("\x1b[?1049l") {
        pty.drain(MOMENT);
    }
    steps(&mut pty, &[("", "q quit"), ("j", "▸m ")]);
    assert!(pty.parser.screen().alternate_screen());
    pty.send("q");
    assert!(pty.child.wait().unwrap().success());
    assert_restored(&mut pty);
}

#[test]
fn under_a_shell_it_suspends_and_resumes_again_and_again() {
    let home = tempfile::tempdir().unwrap();
    let mut pty = shell(home.path());
    steps(&mut pty, &[("\"$APP\"\r", "q quit")]);
    for (key, shown) in [("j", "▸m "), ("k", "▸k ")] {
        steps(&mut pty, &[("\x1a", "Stopped")]);
        let screen = pty.parser.screen();
        assert!(!screen.alternate_screen() && !screen.hide_cursor());
        steps(&mut pty, &[("clear; fg\r", "q quit"), (key, shown)]);
    }
}

/// Ends a suspended application, which would otherwise outlive the test.
fn end_the_job(pty: &mut Pty) {
    steps(pty, &[("kill -9 %1; echo $((3 * 3))th\r", "9th")]);
}

#[test]
fn without_the_mouse_nothing_is_asked_and_what_was_typed_ahead_reaches_the_shell() {
    let home = tempfile::tempdir().unwrap();
    for key in ["q", "\x03", "\x1a", ":quit\r"] {
        let mut pty = shell(home.path());
        steps(&mut pty, &[("\"$APP\"\r", "q quit")]);
        let mode = pty.parser.screen().mouse_protocol_mode();
        assert_eq!(mode, vt100::MouseProtocolMode::ButtonMotion);
        steps(&mut pty, &[(&format!("{key}echo $((6 * 7))nd\r"), "42nd")]);
        assert!(!String::from_utf8_lossy(&pty.written).contains("\x1b[c"));
        end_the_job(&mut pty);
    }
}

#[test]
fn the_rest_of_a_paste_with_ctrl_c_in_it_does_not_reach_the_shell() {
    let home = tempfile::tempdir().unwrap();
    let mut pty = shell(home.path());
    steps(&mut pty, &[("\"$APP\"\r", "q quit")]);
    pty.send("\x1b[200~a\x03echo $((7 * 7))th\r\x1b[201~\x1b[?62c");
    steps(&mut pty, &[("echo $((6 * 7))nd\r", "42nd")]);
    assert!(!String::from_utf8_lossy(&pty.written).contains("49th"));
}

#[test]
fn late_mouse_reports_do_not_reach_the_shell() {
    let home = tempfile::tempdir().unwrap();
    let attributes = "\x1b[?62;77c";
    // Not every terminal answers when it is asked for its attributes.
    for (key, answer) in [("q", attributes), ("\x1a", attributes), ("q", "")] {
        let mut pty = shell(home.path());
        steps(&mut pty, &[("\"$APP\"\r", "q quit"), (&format!("\x1b[<64;1;24M{key}"), "")]);
        while pty.parser.screen().mouse_protocol_mode() != vt100::MouseProtocolMode::None {
            pty.drain(Duration::from_millis(10));
        }
        pty.written.clear();
        for _ in 0..5 {
            std::thread::sleep(Duration::from_millis(20));
            pty.send("\x1b[<35;77;12M");
        }
        pty.send(answer);
        while pty.parser.screen().alternate_screen() {
            pty.drain(MOMENT);
        }
        steps(&mut pty, &[("echo $((6 * 7))nd\r", "42nd")]);
        let written = String::from_utf8_lossy(&pty.written);
        assert!(!written.contains(";77"), "{written:?}");
        end_the_job(&mut pty);
    }
}
