//! Input that arrives all at once, or in pieces.

use crate::{start, steps};

#[test]
fn a_long_burst_is_read_to_its_end() {
    let home = tempfile::tempdir().unwrap();
    let mut pty = start(home.path(), &[], "");
    for reports in [150, 300, 999] {
        let motion = "\x1b[<35;40;12M".repeat(reports);
        steps(&mut pty, &[(&format!("{motion}j\r{reports}\rk"), &format!("m {reports} "))]);
    }
    let paste = format!("j\r\x1b[200~{}20\x1b[201~\r", " ".repeat(3000));
    steps(&mut pty, &[(&paste, "▸m 20 ")]);
}

#[test]
fn esc_and_a_key_that_arrive_together_both_count() {
    let home = tempfile::tempdir().unwrap();
    let mut pty = start(home.path(), &[], "");
    steps(
        &mut pty,
        &[
            ("s\x1bj", "▸m "),
            ("s\x1b\x1b[A", "▸k "),
            ("s\x1b\x1b[<0;20;1M", "The first 5 peers"),
            ("  ", "Join 2 of"),
            ("?\x1b\x7f", "Join 1 of"),
            // In a line of text the same bytes are Alt-Backspace, which deletes a word.
            ("sone two\x1b\x7fthree", "one three"),
            ("\r", "saved"),
            ("sone three\r", "Overwrite?"),
            ("\x1b\x1b", "q quit"),
            ("  ", "Join 3 of"),
        ],
    );
}

#[test]
fn alt_edits_words_in_a_line_of_text() {
    let home = tempfile::tempdir().unwrap();
    let mut pty = start(home.path(), &[], "");
    steps(
        &mut pty,
        &[
            ("sone two six\x1bb\x1b\x1b[DA", "one Atwo six"),
            ("\x1bfB", "one AtwoB six"),
            ("\x1b[1;3D\x1bdC", "one C six"),
        ],
    );
}

#[test]
fn a_mouse_report_that_is_cut_at_any_byte_is_still_a_click() {
    let home = tempfile::tempdir().unwrap();
    let mut pty = start(home.path(), &[], "");
    let click_on_growth = "\x1b[<0;20;1M";
    // A cut right after the first byte looks like Esc, and the rest is then dropped.
    pty.send("\x1b");
    std::thread::sleep(crate::MOMENT / 4);
    pty.send(&click_on_growth[1..]);
    for cut in 2..click_on_growth.len() {
        let (first, rest) = click_on_growth.split_at(cut);
        pty.send(first);
        std::thread::sleep(crate::MOMENT / 4);
        steps(&mut pty, &[(rest, "The first 5 peers"), ("\x1b[<0;20;1m1", "SDA's list")]);
    }
    pty.expect("▸k 2 ");
}

#[test]
fn ctrl_c_quits_from_inside_any_unfinished_sequence() {
    let home = tempfile::tempdir().unwrap();
    for unfinished in ["\x1b[200~no end", "\x1b[<0;2", "\x1b[?1", "\x1b]11;"] {
        let mut pty = start(home.path(), &[], "");
        pty.send(&format!("{unfinished}\x03"));
        assert!(pty.child.wait().unwrap().success());
    }
}

#[test]
#[cfg(target_os = "linux")]
fn waiting_for_input_takes_no_processor_time() {
    let home = tempfile::tempdir().unwrap();
    let mut pty = start(home.path(), &[], "");
    let stat = format!("/proc/{}/stat", pty.child.process_id().unwrap());
    let ticks = || -> u64 {
        let stat = std::fs::read_to_string(&stat).unwrap();
        let user_and_system = stat.split(' ').skip(13).take(2);
        user_and_system.map(|ticks| ticks.parse::<u64>().unwrap()).sum()
    };
    pty.send("\x1b");
    while pty.drain(crate::MOMENT) {}
    let before = ticks();
    pty.drain(2 * crate::MOMENT);
    assert!(ticks() - before <= 2);
}
