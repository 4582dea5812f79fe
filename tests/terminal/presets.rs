//! Saving a preset again, and deleting it.

use super::{start, steps};

const DELETE: &str = "\x1b[3~";

#[test]
fn a_preset_that_was_edited_is_reloaded_by_a_key_and_from_the_palette() {
    let home = tempfile::tempdir().unwrap();
    let write = |text| std::fs::write(home.path().join("mine.ron"), text).unwrap();
    write("(m: 20)");
    let mut pty = start(home.path(), &["--preset", "mine.ron"], "");
    for (text, keys, shown) in [
        ("(m: 30)", "O", " m 30 "),
        ("(m: 40)", ":reload\r", " m 40 "),
        ("(m: x)", "O", "mine.ron: "),
    ] {
        write(text);
        steps(&mut pty, &[(keys, shown)]);
    }
    pty.expect(" m 40 ");
}

#[test]
fn saving_offers_the_last_name_and_deleting_asks_first() {
    let home = tempfile::tempdir().unwrap();
    let file = home.path().join("sftui/presets/mine.ron");
    let mut pty = start(home.path(), &["--preset", "tiny"], "");
    steps(&mut pty, &[("s", "my-tiny, or type another"), ("mine\r", "saved")]);
    steps(&mut pty, &[("s", "mine, or type another"), ("\r", "Overwrite?"), ("y", "saved")]);

    steps(
        &mut pty,
        &[("omine", "> mine"), (DELETE, "Delete this preset?"), ("\r", "Open a preset")],
    );
    assert!(file.exists());
    // Erasing the text, once too often, asks nothing.
    let erase_all = format!("\x1b[H{}y", DELETE.repeat(5));
    steps(&mut pty, &[(&erase_all, "> y"), ("\x7fmine", "> mine")]);
    assert!(file.exists());
    steps(&mut pty, &[(DELETE, "Delete this preset?"), ("y", "deleted /")]);
    assert!(!file.exists());
    steps(&mut pty, &[("tiny", "> tiny"), (DELETE, "`tiny` is built in")]);
}
