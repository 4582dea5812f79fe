//! The real binary, run as a script would.

use assert_cmd::{Command, cargo::cargo_bin_cmd};
use serde_json::Value;

pub fn sftui(args: &str) -> Command {
    let mut command = cargo_bin_cmd!("sftui");
    command.args(args.split_whitespace());
    command
}

pub fn stdout(command: &mut Command, status: i32) -> String {
    String::from_utf8(command.assert().code(status).get_output().stdout.clone()).unwrap()
}

pub fn report(args: &str, status: i32) -> Value {
    serde_json::from_str(&stdout(sftui(args).arg("--json"), status)).unwrap()
}
