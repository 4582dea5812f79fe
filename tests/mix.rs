//! The commands with joiners that make different numbers of links.
#![cfg(feature = "app")]

#[path = "common/command.rs"]
mod command;

use command::{report, sftui, stdout};
use serde_json::json;

fn complaint(args: &str, status: i32) -> String {
    String::from_utf8(sftui(args).assert().code(status).get_output().stderr.clone()).unwrap()
}

#[test]
fn check_lists_the_ranges_of_gamma_with_or_without_a_mix() {
    let plain = report("check", 0);
    assert_eq!(plain["gamma_ranges"], json!([[plain["gamma_min"], 20.0]]));
    assert!(plain["parameters"].get("mix").is_none());
    assert_eq!(report("check -m 7", 0)["gamma_ranges"], json!([[0.0, 20.0]]));
    assert_eq!(report("check -m 4", 1)["gamma_ranges"], json!([]));
    assert_eq!(report("check --mix 90%:3", 1)["gamma_ranges"], json!([]));

    let two = report("check -k 5 -m 93 --mix 15.9%:39 -g min", 0);
    assert_eq!(two["gamma_ranges"].as_array().unwrap().len(), 2);
    assert_eq!(two["parameters"]["gamma"], two["gamma_ranges"][0][0]);
    assert_eq!(two["parameters"]["mix"], "15.9%:39");
}

#[test]
fn the_mix_that_check_offers_works() {
    let fixes = report("check -m 100 -g 2.1", 1)["fixes"].clone();
    let mix = fixes.as_array().unwrap().last().unwrap()["mix"].as_str().unwrap();
    let grown = report(&format!("grow --model sda -m 100 -g 2.1 --mix {mix}"), 0);
    assert!((grown["fit"]["gamma"].as_f64().unwrap() - 2.1).abs() < 0.02);
}

#[test]
fn sdas_list_and_the_written_graph_have_the_larger_joins() {
    let list = report("check --preset low-gamma --sda-list 10", 0)["sda_list"].clone();
    let sizes = list.as_array().unwrap().iter().map(|join| join.as_array().unwrap().len());
    assert!(sizes.eq([2, 2, 4, 2, 2, 2, 2, 4, 2, 2]));

    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("mixed.graphml").display().to_string();
    let grown = report(&format!("grow -n 105 --mix 20%:4 -o {file}"), 0);
    let read = report(&format!("analyze {file}"), 0);
    assert_eq!((&grown["edges"], &read["edges"]), (&json!(10 + 240), &json!(250)));
    assert_eq!(grown["histogram"], read["histogram"]);
}

#[test]
fn a_larger_joiner_makes_a_flood_dearer_by_its_links() {
    let compared = report("compare --models ba --mix 20%:4,5%:10 -n 2000", 0);
    // A flood of a connected graph with K·n links takes 2Kn − (n − 1) transmissions.
    let announce = compared["models"][0]["overhead"]["announce"].as_f64().unwrap();
    assert!((announce / 2000.0 - 4.6).abs() < 0.06, "{announce}");
}

#[test]
fn a_sweep_names_its_mix_and_is_not_taken_up_with_another() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let sweep = format!("sweep -g 2.2,4 -n 200 --models sra -o {}", file.path().display());
    stdout(&mut sftui(&format!("{sweep} --mix 20%:4,1%:10")), 0);
    let written = std::fs::read_to_string(file.path()).unwrap();
    let lines: Vec<_> = written.lines().collect();
    assert!(
        lines[0].ends_with(",walk,mix,off_target") && lines[1].contains(",\"20%:4,1%:10\",0."),
        "{written}"
    );
    assert!(lines[1].contains(",ok,") && lines[2].contains(",infeasible,"), "{written}");
    stdout(&mut sftui(&format!("{sweep} --mix 20%:4,1%:10")), 0);
    assert!(complaint(&format!("{sweep} --mix 20%:4"), 2).contains("not from the same sweep"));
    assert_eq!(std::fs::read_to_string(file.path()).unwrap(), written);
}

#[test]
fn churn_and_simulate_refuse_a_mix() {
    for command in ["churn", "simulate"] {
        for source in ["--mix 20%:4", "--preset low-gamma"] {
            assert!(complaint(&format!("{command} {source}"), 2).contains("give --mix none"));
        }
        report(&format!("{command} --preset low-gamma --mix none -g 3 -n 100"), 0);
    }
}

#[test]
fn a_size_out_of_place_is_infeasible_and_gets_an_example() {
    let too_small = complaint("grow --model ba --mix 20%:2", 1);
    assert!(too_small.contains("above k = 2. Use mix = 20%:3"), "{too_small}");
    let too_large = complaint("grow --mix 1%:50", 1);
    assert!(too_large.contains("below m = 50. Use mix = 1%:49"), "{too_large}");
}
