//! What `TERM` and the locale say that the terminal can show.

use std::path::Path;

use portable_pty::CommandBuilder;

use crate::Pty;

/// Starts the program through `env`, which takes the `variables`.
fn start_with(home: &Path, variables: &str, flags: &str) -> Pty {
    let mut command = CommandBuilder::new("env");
    command.args(variables.split_whitespace());
    command.arg(env!("CARGO_BIN_EXE_sftui"));
    command.args(flags.split_whitespace());
    command.env("XDG_CONFIG_HOME", home);
    Pty::start(command, 80, 24)
}

#[test]
fn a_dumb_terminal_is_pointed_to_the_commands() {
    let home = tempfile::tempdir().unwrap();
    let mut pty = start_with(home.path(), "TERM=dumb", "");
    pty.expect("sftui --help");
    assert_eq!(pty.child.wait().unwrap().exit_code(), 2);
    assert!(!pty.written.contains(&0x1b));
    assert!(start_with(home.path(), "TERM=dumb", "check").child.wait().unwrap().success());
}

#[test]
fn a_locale_that_is_not_utf8_gets_ascii_unless_a_flag_says_otherwise() {
    let home = tempfile::tempdir().unwrap();
    for (variables, flags, is_ascii) in [
        ("LANG=C", "", true),
        ("LC_CTYPE=POSIX", "", true),
        ("LC_ALL=de_DE.ISO-8859-1 LC_CTYPE=C.UTF-8", "", true),
        ("LC_ALL= LC_CTYPE=UTF-8 LANG=C", "", false),
        ("LANG=sr_RS.utf8@latin", "", false),
        ("-u LANG", "", false),
        ("LANG=C", "--ascii --unicode", false),
        ("", "--unicode --ascii", true),
    ] {
        let screen = start_with(home.path(), variables, flags).expect("q quit");
        assert_eq!(screen.is_ascii(), is_ascii, "{variables} {flags}");
    }
}
