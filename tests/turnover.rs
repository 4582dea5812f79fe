//! Redialling, run as a script would.
#![cfg(feature = "app")]

#[path = "common/command.rs"]
mod command;

use command::{report, sftui, stdout};
use serde_json::Value;

#[test]
fn a_turnover_is_reported_written_and_plotted_on_any_number_of_threads() {
    let folder = tempfile::tempdir().unwrap();
    let run = |threads| {
        let mut command =
            sftui("simulate --model kernel -n 500 --runs 2 --turnover 1.5 --crash 10% --loss 1%");
        command.args(["--json", "-o", "net.txt", "--plot", "figures"]).current_dir(&folder);
        stdout(command.env("RAYON_NUM_THREADS", threads), 0)
    };
    let text = run("1");
    assert_eq!(text, run("3"));
    let result: Value = serde_json::from_str(&text).unwrap();
    let turnover = &result["turnover"];
    assert_eq!(
        [&turnover["leaves"], &turnover["joins"], &result["nodes"], &result["edges"]],
        [800, 750, 450, 900]
    );
    assert!(turnover["repair_ms"]["median"].as_f64().unwrap() > 10_000.0);
    let written = report(&format!("analyze {}", folder.path().join("net.txt").display()), 0);
    assert_eq!(
        [&written["nodes"], &written["largest_component"]],
        [&result["nodes"], &turnover["largest_component"]]
    );
    let plotted = std::fs::read_to_string(folder.path().join("figures/turnover.csv")).unwrap();
    assert!(plotted.contains("Fitted γ\",") && plotted.contains("Largest component\","));
    assert_eq!(report("simulate -n 50", 0).get("turnover"), Some(&Value::Null));
}

#[test]
fn an_overlay_that_falls_apart_is_a_result() {
    let text = stdout(
        &mut sftui("simulate --model kernel -k 1 -m 20 -g 2.6 -n 2000 --turnover 3 --runs 8"),
        0,
    );
    assert!(text.contains("The overlay fell apart"), "{text}");
}

#[test]
fn what_cannot_run_is_refused_with_a_remedy() {
    for (args, remedy) in [
        ("simulate --turnover 1", "kernel or random"),
        ("simulate --model random -n 10 --crash 60%", "2k+1 = 5"),
        ("simulate --model kernel --turnover 1e6", "lower the turnover"),
        ("simulate --model kernel --turnover -1", "such as 3"),
        ("simulate --model kernel --session 0", "such as 3600"),
        ("churn --model ba", "sda-tight, kernel or random"),
    ] {
        let output = sftui(args).assert().code(2).get_output().stderr.clone();
        assert!(String::from_utf8_lossy(&output).contains(remedy), "{args}");
    }
}

#[test]
fn ideal_redials_cost_a_walk_and_random_needs_no_feasible_gamma() {
    let repairs = &report("churn --model kernel -n 2000", 0)["repairs"];
    let hops = repairs["walk_messages"].as_f64().unwrap() / repairs["links"].as_f64().unwrap();
    assert!((80.0..100.0).contains(&hops) && repairs["announces"] == 0, "{repairs}");
    assert_eq!(
        report("churn --model random -g 1 -n 2000 --victims hubs --joins 300", 0)["edges"],
        2600
    );
}
