//! Files, pipes and signals, as a shell brings them about.
#![cfg(all(target_os = "linux", feature = "app"))]

use std::time::Duration;

/// Runs a script in an empty folder, with `$0` for the program, and returns what it prints.
fn shell(script: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let mut bash = assert_cmd::Command::new("bash");
    bash.args(["-c", script, env!("CARGO_BIN_EXE_sftui")]).current_dir(&folder);
    String::from_utf8(bash.timeout(Duration::from_mins(2)).output().unwrap().stdout).unwrap()
}

#[test]
fn an_open_file_is_appended_to() {
    for (target, redirect) in [("/dev/stdout", ">>"), ("/dev/fd/3", ">/dev/null 3>>")] {
        for (command, lines) in [("grow -n 9", 20), ("sweep -n 9 --models ba", 3)] {
            let script = format!(
                "echo old > log; $0 {command} -o {target} {redirect} log; head -1 log; wc -l < log"
            );
            assert_eq!(shell(&script), format!("old\n{lines}\n"), "{command} {target}");
        }
    }
}

#[test]
fn a_sweep_into_a_closed_pipe_ends() {
    let script = "$0 sweep -n 10:99999 -o /dev/stdout | head -c 3; echo \" ${PIPESTATUS[0]}\"";
    assert_eq!(shell(script), "row 0\n");
}

#[test]
fn a_second_sweep_on_one_file_is_refused() {
    let script = "$0 sweep -n 10:99999 -o s.csv & until [ -s s.csv ]; do sleep 0.01; done
        $0 sweep -n 10:99999 -o s.csv 2>&1; echo $?; kill $!; $0 sweep -o no/s.csv; echo $?";
    let said = shell(script);
    assert!(said.contains("another sweep is writing it") && said.ends_with("\n2\n2\n"), "{said}");
}

#[test]
fn a_signal_leaves_the_old_file_and_no_litter() {
    for (signal, status) in [("TERM", 143), ("INT", 130)] {
        let script = format!(
            "set -m; echo old > net.txt; $0 grow -n 10M -o net.txt &
            until ls -A | grep -q tmp; do sleep 0.01; done; kill -{signal} $!; wait $!; echo $?; ls -A; cat net.txt"
        );
        assert_eq!(shell(&script), format!("{status}\nnet.txt\nold\n"));
    }
}

#[test]
fn presets_and_graphs_come_through_pipes() {
    let script = r"$0 compare -n 9 --json --preset <(echo '(k: 3, columns: [2, 3], header: false)') --graph <(echo 0 a b)";
    let report: serde_json::Value = serde_json::from_str(&shell(script)).unwrap();
    assert_eq!(report["parameters"]["k"], 3);
    assert_eq!(report["models"][5]["reading"]["columns"], serde_json::json!([2, 3]));
}

#[test]
fn a_named_pipe_is_read_from_a_late_writer_to_its_end() {
    let script = "mkfifo pipe; (sleep 0.3; { echo '(k:'; sleep 0.2; echo '3)'; } > pipe) &
        $0 compare -n 9 --json --preset ./pipe";
    let report: serde_json::Value = serde_json::from_str(&shell(script)).unwrap();
    assert_eq!(report["parameters"]["k"], 3);
}

/// Each command that draws figures, with the last file that it writes. `IN` stands for its input.
const PLOTTING: [(&str, &str); 5] = [
    ("analyze IN", "degrees.csv"),
    ("compare -n 50 --graph IN", "off-target.csv"),
    ("--view degrees -n 50 --graph IN", "histogram.csv"),
    ("churn -n 50 -o graph.txt", "churn.csv"),
    ("simulate -n 30 -o graph.txt", "protocol.svg"),
];

#[test]
fn a_plot_replaces_neither_a_strangers_file_nor_its_input_and_then_writes_nothing() {
    for (command, target) in PLOTTING {
        let refused = |content: &str, input: &str, flags: &str| {
            let command = command.replace("IN", &format!("{input} {flags}"));
            let script = format!(
                "echo 1 2 > net; printf '{content}' | tee {target} > copy
                $0 {command} --plot . 2> said; echo $?; cmp {target} copy; grep -c {target} said; ls | wc -l"
            );
            assert_eq!(shell(&script), "2\n1\n4\n", "{command}");
        };
        refused("1,2\n2,3\n", "net", "");
        if command.contains("IN") {
            refused("1,2\n2,3\n", &format!("./{target}"), "");
            let figure = "panel,series,x_axis,x,y_axis,y,y_ci95\na,b,x,1,y,2,0\na,b,x,2,y,3,0\n";
            refused(figure, target, "--columns x,y");
        }
    }
}

#[test]
fn a_plot_replaces_the_figures_of_any_version_and_tells_of_those_that_remain() {
    let early = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/release/figure.svg");
    let script = format!(
        "cp {early} search.svg; plot() {{ $0 compare -n 50 $1 --plot . 2>&1 >/dev/null; echo \"status $?\"; }}
        plot; echo panel,series,x_axis,x,y_axis,y,y_ci95 > search.csv; plot; plot; plot --models=sra"
    );
    let said = shell(&script);
    let outcomes: Vec<_> = said.split_inclusive("status ").collect();
    assert!(outcomes[0].contains("search.svg") && outcomes[1].starts_with('2'), "{said}");
    assert_eq!(said.matches("status 0").count(), 3, "{said}");
    assert_eq!(said.matches("earlier export").count(), 1, "{said}");
    assert!(
        outcomes[3].contains("5 charts of an earlier export, such as degrees-ba.svg"),
        "{said}"
    );
}
