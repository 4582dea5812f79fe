//! `--load`, run as a script would.
#![cfg(feature = "app")]

#[path = "common/command.rs"]
mod command;

use command::{report, sftui, stdout};
use serde_json::{Value, json};

const SMALL: &str = "--models sra -n 500 --ttl 6";

#[test]
fn every_command_gives_the_same_load_and_broadcast_on_any_number_of_threads() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("net.txt");
    let compare = format!("compare {SMALL} --load --message 1MiB --upload 1.25MB/s");
    let grown = &report(&compare, 0)["models"][0];
    let on = |threads| stdout(sftui(&compare).arg("--json").env("RAYON_NUM_THREADS", threads), 0);
    assert_eq!(on("1"), on("3"));
    assert_eq!(["fl", "nf", "rw"].map(|search| &grown["load"][search]["ttl"]), [4, 6, 6]);
    let broadcast = &grown["broadcast"];
    assert_eq!(
        [&broadcast["message_bytes"], &broadcast["upload_bits_per_second"]],
        [1 << 20, 10_000_000]
    );

    stdout(sftui("grow -n 500 -o").arg(&file), 0);
    let real = report(&format!("analyze {} --ttl 6 --load", file.display()), 0);
    assert_eq!(real["load"]["fl"], grown["load"]["fl"]);

    let csv = stdout(&mut sftui(&compare.replace("compare", "sweep")), 0);
    let [header, row] = [0, 1].map(|line| csv.lines().nth(line).unwrap().split(','));
    let columns: std::collections::BTreeMap<_, _> = header.zip(row).collect();
    let number = |name| columns[name].parse::<f64>().unwrap();
    assert!((number("ms_90") - broadcast["ms_90"].as_f64().unwrap()).abs() < 1e-9);
    assert!(
        (number("rw_hub_share") - grown["load"]["rw"]["hub_share"].as_f64().unwrap()).abs() < 1e-9
    );
    assert_eq!(columns["upload_bits_per_second"], "10000000");
}

#[test]
fn without_the_flag_both_fields_are_null_and_its_settings_are_warned_of() {
    let grown = &report(&format!("compare {SMALL}"), 0)["models"][0];
    assert_eq!([grown.get("load"), grown.get("broadcast")], [Some(&Value::Null); 2]);
    let output = sftui(&format!("compare {SMALL} --message 1kB")).output().unwrap();
    assert!(
        String::from_utf8_lossy(&output.stderr).contains("--message is ignored without --load")
    );
}

#[test]
fn a_disconnected_overlay_gives_its_times_with_the_share_reached_and_its_plots() {
    let folder = tempfile::tempdir().unwrap();
    let two_pairs = |flags: &str| {
        let mut command = sftui(&format!("analyze - --load --latency 20 --message 100KB {flags}"));
        stdout(command.current_dir(&folder).write_stdin("1 2\n3 4\n"), 0)
    };
    let found: Value = serde_json::from_str(&two_pairs("--json")).unwrap();
    assert_eq!(
        [&found["broadcast"]["ms_100"], &found["broadcast"]["reached"]],
        [&json!(100.0), &json!(1.0 / 3.0)]
    );
    let text = two_pairs("--plot figures").replace('\n', " ");
    assert!(text.contains("100 kB (100,000 bytes)") && text.contains("33%"), "{text}");
    assert!(
        ["load.svg", "broadcast.csv"].iter().all(|name| folder
            .path()
            .join("figures")
            .join(name)
            .exists())
    );
}

#[test]
fn an_overlay_that_has_fallen_apart_is_not_named_the_quickest() {
    let pairs: Vec<_> = (0..250).map(|pair| format!("{} {}", 2 * pair, 2 * pair + 1)).collect();
    let mut command = sftui(&format!("compare {SMALL} --load --graph -"));
    let text = stdout(command.write_stdin(pairs.join("\n")), 0);
    assert!(
        text.contains("delays only: SRA\n") && text.contains("as it is not connected"),
        "{text}"
    );
}

#[test]
fn a_sweep_goes_on_only_with_the_same_broadcast() {
    let folder = tempfile::tempdir().unwrap();
    let sweep = |flags: &str, status| {
        stdout(
            sftui(&format!("sweep {SMALL} -g 2,3 -o rows.csv {flags}")).current_dir(&folder),
            status,
        );
        std::fs::read_to_string(folder.path().join("rows.csv")).unwrap()
    };
    let whole = sweep("--load", 0);
    std::fs::write(folder.path().join("rows.csv"), &whole[..whole.len() - 9]).unwrap();
    sweep("--load --message 1kB", 2);
    sweep("", 2);
    assert_eq!(sweep("--load", 0), whole);
}

#[test]
fn copies_and_fast_peers_mean_the_same_in_every_command() {
    let flags = format!("{SMALL} --load --copies 1% --fast-peers 10% --fast-upload 1Gbps");
    let grown = &report(&format!("compare {flags}"), 0)["models"][0];
    let plain = &report(&format!("compare {SMALL} --load"), 0)["models"][0];
    let value = |result: &Value, pointer: &str| result.pointer(pointer).unwrap().as_f64().unwrap();
    assert!(
        (499.0 * value(plain, "/search/nf/found/3") - value(plain, "/search/nf/hits/3")).abs()
            < 1e-9
    );
    assert_eq!(grown["search"]["nf"]["copies"], 5);
    assert!(value(grown, "/broadcast/ms_100") < value(plain, "/broadcast/ms_100") / 2.0);

    let csv = stdout(&mut sftui(&format!("sweep {flags}")), 0);
    let [header, row] = [0, 1].map(|line| csv.lines().nth(line).unwrap().split(','));
    assert_eq!(header.clone().count(), row.clone().count());
    let columns: std::collections::BTreeMap<_, _> = header.zip(row).collect();
    let number = |name| columns[name].parse::<f64>().unwrap();
    assert!((number("rw_found") - value(grown, "/search/rw/found/6")).abs() < 1e-9);
    assert!((number("ms_90") - value(grown, "/broadcast/ms_90")).abs() < 1e-9);
    assert_eq!([columns["copies"], columns["fast_peers"]], ["1%", "0.1"]);

    let edges = stdout(&mut sftui("grow -n 500 -o -"), 0);
    let real = stdout(sftui("analyze - --ttl 6 --copies 5 --json").write_stdin(edges), 0);
    let real: Value = serde_json::from_str(&real).unwrap();
    assert_eq!(real["search"]["fl"]["found"], grown["search"]["fl"]["found"]);
}

#[test]
fn bad_copies_and_fast_peers_are_refused_with_the_rule() {
    for (flags, status, words) in [
        ("--copies 0", 2, "from 1 to n − 1"),
        ("--copies 500", 2, "1 to 499"),
        ("--copies 0.01%", 2, "no whole peer"),
        ("--load --fast-peers 110%", 2, "from 0 to 100%"),
        ("--load --fast-peers 0.01%", 2, "no whole peer"),
        ("--load --fast-peers 10% --fast-upload 1Mbps", 2, "slower than the ordinary"),
        ("--load --fast-upload 1Gbps", 0, "ignored without --fast-peers"),
        ("--load --upload 1Gbps", 0, ""),
    ] {
        for command in ["compare", "sweep"] {
            let run = sftui(&format!("{command} {SMALL} {flags}")).assert().code(status);
            let said = String::from_utf8_lossy(&run.get_output().stderr);
            assert!(said.contains(words) && said.is_empty() == words.is_empty(), "{flags}: {said}");
        }
    }
}

#[test]
fn compare_says_why_a_search_is_won_and_check_who_accepts_no_link() {
    let text = stdout(&mut sftui("compare -n 2000 --models hapa,random --runs 3"), 0);
    assert!(text.contains("HAPA is ahead because a peer passes on"), "{text}");
    assert!(text.contains("Random is ahead because the walk"), "{text}");
    assert!(stdout(&mut sftui("check"), 0).contains("61% of the peers never need to accept"));
}

#[test]
fn too_many_copies_for_a_real_overlay_are_refused_before_any_work() {
    let mut command = sftui("compare -n 100 --copies 5 --graph -");
    let run = command.write_stdin("1 2\n2 3\n").assert().code(2).stdout("");
    assert!(String::from_utf8_lossy(&run.get_output().stderr).contains("overlay of 3 peers"));
}
