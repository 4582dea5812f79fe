//! Scripts and files made with earlier releases keep working. The files in `tests/release` are never
//! edited. Commit 172fccc wrote them, except for those that have a version in their name.
#![cfg(feature = "app")]

use std::collections::BTreeSet;

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::{Value, json};

const VERSION: &str = env!("CARGO_PKG_VERSION");

fn stdout(args: &str) -> String {
    let nobody = tempfile::tempdir().unwrap();
    let output = cargo_bin_cmd!("sftui")
        .args(args.split(' '))
        .env("XDG_CONFIG_HOME", nobody.path())
        .output();
    String::from_utf8(output.unwrap().stdout).unwrap()
}

fn report(args: &str) -> Value {
    serde_json::from_str(&stdout(&format!("{args} --json"))).expect(args)
}

/// The path of every field, alone and with its type.
fn fields(value: &Value, path: String, found: &mut BTreeSet<String>) {
    match value {
        Value::Object(members) => {
            for (key, member) in members {
                fields(member, format!("{path}/{key}"), found);
            }
        }
        Value::Array(items) => {
            for item in items {
                fields(item, format!("{path}/*"), found);
            }
        }
        Value::Bool(_) => drop(found.insert(format!("{path} bool"))),
        Value::Number(_) => drop(found.insert(format!("{path} number"))),
        Value::String(_) => drop(found.insert(format!("{path} string"))),
        Value::Null => {}
    }
    found.insert(path);
}

#[test]
fn every_json_field_is_still_there_with_its_type() {
    for part in include_str!("release/json-fields.txt").split("$ ").skip(1) {
        let (command, released) = part.split_once('\n').unwrap();
        let mut found = BTreeSet::new();
        fields(&report(command), String::new(), &mut found);
        let lost: Vec<_> = released.lines().filter(|&field| !found.contains(field)).collect();
        assert!(lost.is_empty(), "{command} has lost {lost:?}");
    }
}

#[test]
fn every_model_grows_the_same_graphs() {
    for line in include_str!("release/fingerprints.tsv").lines() {
        let (command, fingerprint) = line.split_once('\t').unwrap();
        assert_eq!(report(command)["fingerprint"], fingerprint, "{command}");
    }
}

#[test]
fn a_preset_without_churn_opens_whole() {
    let preset = "--preset tests/presets/version-1-without-churn.ron";
    let compared = report(&format!("compare {preset} --graph tests/release/edges.txt"));
    let parameters = json!({"k": 3, "m": 21, "gamma": 2.6180339887498945, "nodes": 500, "seed": u64::MAX, "runs": 2, "ttl": 6, "sources": "all", "fanout": 4});
    assert_eq!(compared["parameters"], parameters);
    let models = compared["models"].as_array().unwrap().iter().map(|model| &model["model"]);
    assert_eq!(models.collect::<Vec<_>>(), ["sra", "hapa", "sda-tight", "graph"]);
    let churned = report(&format!("churn {preset}"));
    assert_eq!(
        [&churned["leaves"], &churned["victims"], &churned["repair"]],
        [&json!(250), &json!("random"), &json!(true)]
    );
}

/// A sweep in the layouts that had no such column.
fn without_off_target(csv: &str) -> String {
    assert!(csv.lines().next().unwrap().ends_with(",off_target"));
    csv.lines().map(|line| line.rsplit_once(',').unwrap().0.to_owned() + "\n").collect()
}

#[test]
fn a_sweep_with_every_further_column_is_taken_up_in_its_own_layout() {
    const SWEEP: &str =
        "sweep -g 2,2.2 -n 200 --models sra,ba --load --copies 3 --fast-peers 10% --mix 20%:4,1%:9";
    let released = include_str!("release/sweep-0.1.2-every-column.csv");
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, &released[..released.len() - 900]).unwrap();
    let sweep = || {
        let mut command = cargo_bin_cmd!("sftui");
        command.args(SWEEP.split(' ')).arg("-o").arg(file.path());
        command
    };
    sweep().assert().success();
    let resumed = std::fs::read_to_string(&file).unwrap();
    assert_eq!(resumed.replace(&format!(",{VERSION},"), ",0.1.2,"), released);

    for rows in [released.to_owned(), stdout(SWEEP)] {
        std::fs::write(&file, rows.replace("1%:9", "2%:9")).unwrap();
        sweep().assert().code(2);
    }
}

#[test]
fn the_default_preset_still_gives_a_command_one_run() {
    assert_eq!(stdout("sweep -n 50 --preset default"), stdout("sweep -n 50 --runs 1"));
}

#[test]
fn a_half_done_sweep_is_taken_up() {
    const SWEEP: &str = "sweep -m 10,50 -g 2:3:0.5 -n 200 --models sra,ba --runs 2";
    let half = include_str!("release/half-done-sweep.csv");
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, half).unwrap();
    // The warning comes when the rows are mixed, and again whenever the finished file is opened.
    for _ in 0..2 {
        let mut sweep = cargo_bin_cmd!("sftui");
        let done = sweep.args(SWEEP.split(' ')).arg("-o").arg(file.path()).assert().success();
        let warning = String::from_utf8_lossy(&done.get_output().stderr);
        assert!(warning.contains(&format!("mixes rows from sftui 0.1.0 and {VERSION}")));
    }
    let resumed = std::fs::read_to_string(&file).unwrap();
    let whole = without_off_target(&stdout(SWEEP));
    let (whole_lines, _) = half.rsplit_once('\n').unwrap();
    assert!(resumed.starts_with(whole_lines));
    // NF and RW are sampled, and may have moved.
    let exact = |csv: &str| {
        let row = |line: &str| {
            let mut cells: Vec<_> = line.rsplit(',').map(String::from).collect();
            cells.drain(3..7);
            cells
        };
        csv.lines().map(row).collect::<Vec<_>>()
    };
    let old_rows = half.matches('\n').count() - 1;
    let with_old_versions = whole.replacen(&format!(",{VERSION},"), ",0.1.0,", old_rows);
    assert_eq!(exact(&resumed), exact(&with_old_versions));
}

/// A resumed sweep can warn of mixed rows only if the version changes with the results.
#[test]
fn results_are_those_recorded_for_this_version() {
    let sweep = "sweep -n 300,21000 --ttl 4 --models sra,sda,ba,hapa,gaian,sda-tight,kernel,random";
    let path = format!("tests/release/sweep-{VERSION}.csv");
    assert!(
        std::fs::read_to_string(&path)
            .is_ok_and(|recorded| recorded == without_off_target(&stdout(sweep))),
        "the results are not those in {path}. Raise the version in Cargo.toml, and record the \
         output of `sftui {sweep}` under the new one"
    );
}
