//! The commands, run as a script would. The ignored test needs an outside tool.
#![cfg(feature = "app")]

#[path = "common/command.rs"]
mod command;

use assert_cmd::Command;
use command::{report, sftui, stdout};
use serde_json::{Value, json};

#[test]
fn help_looks_as_recorded() {
    insta::assert_snapshot!(stdout(sftui("--help").env_remove("COLUMNS"), 0));
    assert!(
        stdout(&mut sftui("man"), 0).contains(".TH sftui")
            && stdout(&mut sftui("completions bash"), 0).contains("--gamma")
    );
}

#[test]
fn infeasible_parameters_exit_1_with_fixes_and_the_models_that_can_run() {
    let check = report("check --preset infeasible", 1);
    assert_eq!((&check["fixes"][0], &check["m_max"]), (&json!({"gamma": 2.4621}), &json!(49)));
    assert_eq!(
        report("check --preset infeasible -g min", 0)["degrees"].as_array().unwrap().len(),
        49
    );
    assert_eq!(report("compare -g -1 -n 99", 1)["models"].as_array().unwrap().len(), 3);
}

#[test]
fn check_prints_sdas_list() {
    assert_eq!(
        report("check -m 10 -g 2.5 -n 5 --sda-list 3", 0)["sda_list"],
        json!([[4, 4], [5, 2], [4, 4]])
    );
    assert!(
        stdout(&mut sftui("check -m 10 -g 2.5 --sda-list 2"), 0)
            .contains(" 1     4 4\n 2     5 2\n\n")
    );
    assert_eq!(report("check -g 2 --sda-list 3", 1)["sda_list"], Value::Null);
}

#[test]
fn check_ends_with_its_verdict_and_paper_with_its_tally_and_the_claims_that_fail() {
    assert!(stdout(&mut sftui("check --sda-list 2"), 0).ends_with("seed 1: feasible\n"));
    assert!(stdout(&mut sftui("check -g 2"), 1).ends_with("seed 1: infeasible\n"));

    let paper = stdout(sftui("paper --runs 1").env("COLUMNS", "60"), 0);
    assert!(paper.lines().all(|line| line.chars().count() <= 60) && !paper.contains("intervals"));
    let (claims, ending) = paper.split_once("\nOf 47 claims").unwrap();
    assert!(claims.contains("50,000"));
    let failing = |text: &str| text.matches("\ndoes not hold").count();
    assert!(
        failing(claims) > 0 && failing(ending) == failing(claims) && !ending.contains("\nholds")
    );
}

#[test]
fn bad_input_exits_2_and_names_the_rule() {
    for (args, rule) in [
        ("check -k 257", "limit of 256"),
        ("check -m 2M", "limit of 1,000,000"),
        ("check -g 21", "limit of 20"),
        ("check -g NaN", "not finite"),
        ("compare --ttl 101", "limit of 100"),
        ("grow -n 600M", "k·n"),
        ("check --preset tyni", "did you mean `tiny`"),
        ("churn -n 10 --leaves 6", "at most 5 leaves"),
        ("paper --plot Cargo.toml/x", "cannot write"),
        ("--plot figures", "--view"),
        ("--view growth compare", "without a command"),
        ("--view growth --at 1M --plot target/unused", "the nearest is 9995"),
        ("--view shape --at 3 --plot target/unused", "leave it out"),
        ("--view shape --focus kernel --plot target/unused", "add kernel to --models"),
        ("--view shape --pin cutoff=9 --plot target/unused", "like m=20"),
        ("--view shape --pin m=3 --plot target/unused", "must be above 2k"),
        ("--view churn --mix 5%:4 --plot target/unused", "give --mix none"),
        ("--view tuning-gamma --focus ba --plot target/unused", "BA does not use γ"),
        ("--view crashes --focus ba --plot target/unused", "use kernel or random"),
        ("simulate --loss 1", "at least 0 and below 1"),
        ("simulate --latency 100:10", "0 ≤ A ≤ B"),
        ("simulate --latency -5:10", "0 ≤ A ≤ B"),
        ("compare --load --upload 0Mbps", "like 10Mbit/s"),
        ("compare --load --upload -1Mbps", "like 10Mbit/s"),
        ("compare --load --message 5furlongs", "like 100kB"),
        ("simulate --timeout 0", "above 0 and at most a day"),
        ("simulate --timeout 5m", "like 5000 (in ms) or 5s"),
        ("compare --runs many", "or use auto"),
        ("simulate --rate 0", "above 0"),
        ("simulate -n 1M", "n = 50,000 would do"),
        ("", "needs a terminal"),
    ] {
        let error = sftui(args).assert().code(2).get_output().stderr.clone();
        assert!(String::from_utf8_lossy(&error).contains(rule), "{args}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_memory_limit_is_a_refusal_and_a_closed_pipe_is_quiet() {
    let shell = |script| {
        Command::new("bash")
            .args(["-c", script, env!("CARGO_BIN_EXE_sftui")])
            .env("RAYON_NUM_THREADS", "2")
            .output()
            .unwrap()
    };
    let limited = shell("ulimit -v 500000; $0 grow -n 100M");
    assert!(
        limited.status.code() == Some(2)
            && String::from_utf8_lossy(&limited.stderr).contains("of memory")
    );
    let piped = shell("set -o pipefail; $0 grow -n 200k -o - | head -1");
    assert!(piped.status.success() && piped.stderr.is_empty());
}

#[test]
fn every_command_sees_the_same_graph_on_any_number_of_threads() {
    let compare = |threads| {
        stdout(sftui("compare -n 40k --ttl 4 --json").env("RAYON_NUM_THREADS", threads), 0)
    };
    let compared = compare("1");
    assert_eq!(compared, compare("3"));
    let grown = report("grow --model hapa -n 40k", 0);
    let edges = stdout(&mut sftui("grow --model hapa -n 40k -o -"), 0);
    let product =
        |line: &str| line.split(' ').map(|id| id.parse::<u64>().unwrap() + 1).product::<u64>();
    assert_eq!(grown["fingerprint"], edges.lines().skip(1).map(product).sum::<u64>().to_string());
    let read = stdout(sftui("analyze - --ttl 4 --json").write_stdin(edges), 0);
    let [compared, read] =
        [compared, read].map(|text| serde_json::from_str::<Value>(&text).unwrap());
    assert_eq!(compared["models"][3]["histogram"], grown["histogram"]);
    assert_eq!(compared["models"][3]["search"]["fl"], read["search"]["fl"]);
}

#[test]
fn runs_auto_follows_from_the_settings_and_gives_what_that_many_runs_give() {
    assert_eq!(report("compare -n 300", 0)["parameters"]["runs"], 1);
    for (command, runs) in [
        ("compare -n 300", 10),
        ("compare -n 60k --models ba --ttl 1", 5),
        ("compare -n 300k -k 4 --models ba --ttl 1", 3),
        ("simulate -n 100", 10),
    ] {
        let auto = report(&format!("{command} --runs auto"), 0);
        assert_eq!(auto, report(&format!("{command} --runs {runs}"), 0), "{command}");
    }
    let sweep = |runs| stdout(&mut sftui(&format!("sweep -n 50,60 --models ba --runs {runs}")), 0);
    assert_eq!(sweep("auto"), sweep("10"));
}

#[test]
fn a_ranking_says_what_it_rests_on_and_leaves_out_an_overlay_of_another_size() {
    let text = |args: &str| stdout(&mut sftui(args), 0).replace('\n', " ");
    let single = text("compare -n 2000 --graph tests/release/edges.txt");
    assert!(single.contains("Ranking at TTL 4, on these overlays only: HAPA > "));
    assert!(single.contains("add --runs auto") && single.contains("edges is not ranked"));
    let several = text("compare -n 2000 --runs auto --models ba,gaian");
    assert!(
        !several.contains("only") && several.matches("no clear winner").count() == 4,
        "{several}"
    );
}

#[test]
fn every_command_gives_the_same_distance_from_the_target_and_none_without_a_target() {
    let grown = report("grow -n 1000 --model sda", 0);
    let by_size = grown["off_target_by_size"].as_array().unwrap();
    let sizes: Vec<_> = by_size.iter().map(|at| &at["nodes"]).collect();
    assert_eq!(sizes, [10, 20, 50, 100, 200, 500, 1000]);
    assert_eq!(by_size[6]["off_target"], grown["off_target"]);
    assert_eq!(by_size[3]["off_target"], report("grow -n 100 --model sda", 0)["off_target"]);
    assert!(grown["off_target_ci95"].is_null());

    let compared = &report("compare -n 1000 --models sda", 0)["models"][0];
    let simulated = report("simulate -n 1000 --model sda", 0);
    for other in [compared, &simulated["ideal"]] {
        assert_eq!(other["off_target_by_size"], grown["off_target_by_size"]);
    }
    assert_eq!(simulated["off_target_by_size"].as_array().unwrap().len(), 7);
    let sweep = stdout(&mut sftui("sweep -n 1000 --models sda"), 0);
    assert!(sweep.ends_with(&format!(",{}\n", grown["off_target"])), "{sweep}");
    for command in ["grow --model", "compare --models", "simulate --model"] {
        let text = stdout(&mut sftui(&format!("{command} sda -n 1000")), 0);
        assert!(text.contains(" 1,000  0.856"), "{text}");
    }

    let aimless = report("grow -n 100 --model ba -g 2", 0);
    assert!(aimless["off_target"].is_null() && aimless["off_target_by_size"] == json!([]));
    assert!(stdout(&mut sftui("sweep -n 100 --models ba -g 2"), 0).ends_with(",\n"));
}

const SWEEP: &str = "sweep -m 10,50 -g 2:3:0.5 -n 200 --models sra,ba --runs 2";

fn rows(csv: &str) -> Vec<&str> {
    let mut rows: Vec<_> = csv.lines().filter(|line| !line.starts_with("row")).collect();
    rows.sort_by_key(|row| row.split(',').next().unwrap().parse::<u32>().unwrap());
    rows
}

#[test]
fn shards_make_up_a_sweep_and_an_interrupted_one_resumes() {
    let whole = stdout(&mut sftui(SWEEP), 0);
    assert_eq!((rows(&whole).len(), whole.matches(",infeasible,").count()), (24, 2));
    let shards: String =
        (0..3).map(|i| stdout(&mut sftui(&format!("{SWEEP} --shard {i}/3")), 0)).collect();
    assert_eq!(rows(&shards), rows(&whole));
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, &whole.as_bytes()[..2000]).unwrap();
    for (more, status) in [("", 0), ("--seed 2", 2)] {
        sftui(&format!("{SWEEP} {more} -o")).arg(file.path()).assert().code(status);
        assert_eq!(std::fs::read_to_string(&file).unwrap(), whole);
    }
}

#[test]
fn simulate_reports_writes_and_plots_on_any_number_of_threads() {
    let folder = tempfile::tempdir().unwrap();
    let args = "simulate --model sda -n 300 --runs 3 --loss 2% --rate 3 --json";
    let json = |threads| stdout(sftui(args).env("RAYON_NUM_THREADS", threads), 0);
    assert_eq!(json("1"), json("3"));
    let args =
        format!("simulate --model sda -n 300 --plot {0} -o {0}/net.txt", folder.path().display());
    let simulated = report(&args, 0);
    let grown = report("grow --model sda -n 300", 0);
    let written = report(&format!("analyze {}/net.txt", folder.path().display()), 0);
    assert_eq!([&simulated["histogram"], &written["histogram"]], [&grown["histogram"]; 2]);
    assert_eq!([&simulated["fit"], &simulated["ideal"]["fit"]], [&grown["fit"]; 2]);
    assert_eq!(simulated["search"]["fl"], written["search"]["fl"]);
    assert!(
        simulated["messages"]["announce"].as_f64() > Some(800.0)
            && simulated["right_count_share"] == 1.0
    );
    assert!(simulated["join_ms"]["median"].as_f64() <= simulated["join_ms"]["p95"].as_f64());
    assert!(folder.path().join("protocol.svg").exists());
}

#[test]
fn paper_and_churn_report_and_plot() {
    let folder = tempfile::tempdir().unwrap();
    let paper = report(&format!("paper --runs 2 --plot {}", folder.path().display()), 0);
    assert_eq!(
        [&paper["claims"][0]["verdict"], &paper["claims"][4]["verdict"]],
        ["holds", "holds in part"]
    );
    let churn = report(
        &format!("churn -n 900 --leaves 400 --joins 100 --plot {}", folder.path().display()),
        0,
    );
    assert_eq!([&churn["nodes"], &churn["edges"], &churn["largest_component"]], [600, 1200, 600]);
    // Six sheets with their numbers, and the charts of each alone.
    assert_eq!(folder.path().read_dir().unwrap().count(), 12 + 1 + 9 + 6 + 6 + 8 + 4);
}

#[test]
#[ignore = "needs GNU parallel"]
fn gnu_parallel_runs_the_shards() {
    let mut parallel = Command::new("parallel");
    parallel
        .arg(env!("CARGO_BIN_EXE_sftui"))
        .args(format!("{SWEEP} --shard {{}}/4 ::: 0 1 2 3").split(' '));
    assert_eq!(rows(&stdout(&mut parallel, 0)), rows(&stdout(&mut sftui(SWEEP), 0)));
}

fn warnings(args: &str) -> String {
    String::from_utf8(sftui(args).assert().success().get_output().stderr.clone()).unwrap()
}

#[test]
fn a_single_model_is_honoured_and_unused_flags_are_warned_of() {
    assert_eq!(report("grow -n 99 --models ba", 0), report("grow -n 99 --model ba", 0));
    assert_eq!(report("churn -n 99 --models sda-tight", 0)["model"], "sda-tight");
    assert_eq!(report("compare -n 99 -k 3 --fanout 5", 0)["parameters"]["fanout"], 3);
    assert_eq!(report("grow -n 99 --ttl 3 --runs 4", 0), report("grow -n 99", 0));
    for (args, warning) in [
        ("--ttl 3 grow -n 99", "warning: grow does not use --ttl"),
        ("grow -n 99 --models ba,sra", "warning: this command has one model"),
        ("grow -n 99 --preset table2-m20", "warning: this command grows one overlay"),
        ("sweep -n 99 --graph x", "warning: sweep does not use --graph"),
        ("presets -k 3", "warning: presets does not use -k"),
        ("compare -n 99 --fanout 5", "ignored without --graph"),
    ] {
        assert!(warnings(args).contains(warning), "{args}");
    }
    assert_eq!(warnings("-k 3 sweep -n 99 -g -1:1:1 --models ba"), "");
    assert_eq!(report("check -g -1e-1", 1)["parameters"]["gamma"], -0.1);
}

#[test]
fn help_and_the_man_page_list_the_flags_that_each_command_uses() {
    let page = stdout(&mut sftui("man"), 0).replace("\\-", "-");
    for (command, used, unused) in [
        ("grow", "--format", "--ttl"),
        ("analyze", "--columns", "--gamma"),
        ("paper", "--runs", "--nodes"),
    ] {
        let section = page
            .split(".SH ")
            .find(|section| section.to_lowercase().starts_with(&format!("\"sftui {command}")));
        for text in [section.unwrap(), &stdout(&mut sftui(&format!("{command} --help")), 0)] {
            assert!(
                text.contains(used) && text.contains("--seed") && !text.contains(unused),
                "{text}"
            );
        }
    }
}

#[test]
fn shapes_are_marked_where_they_are_sampled_and_tests_give_their_reason() {
    let shape = |more: &str| {
        report(&format!("compare -n 900 --models ba --shape {more}"), 0)["models"][0]["shape"]
            .clone()
    };
    let exact = shape("");
    let sampled = shape("--sources 20");
    assert_eq!([&exact["exact"], &sampled["exact"]], [true, false]);
    assert!(
        sampled["diameter"].as_u64() <= exact["diameter"].as_u64()
            && sampled["attack"] == exact["attack"]
    );
    assert!(stdout(&mut sftui("compare -n 900 --shape --sources 20"), 0).contains("≥ a bound"));
    let few = report("analyze tests/release/edges.txt --test", 0);
    assert!(few["test"].is_null() && few["no_test"].as_str().unwrap().contains("needs 50"));
}

#[test]
fn check_fits_eighty_columns() {
    for flags in
        ["", "-k 16 -m 50", "-k 16 --mix 20%:20", "--mix 10%:4,2%:10,1%:20,0.5%:30 -g 2.2", "-k 0"]
    {
        let output = sftui(&format!("check {flags}")).env("COLUMNS", "80").output().unwrap();
        let text = String::from_utf8(output.stdout).unwrap();
        assert!(text.contains("exponent"), "{text}");
        assert!(text.lines().all(|line| line.chars().count() <= 80), "{text}");
    }
}

#[test]
fn attributes_that_are_named_like_the_structure_make_none() {
    let gml = "graph [ node [ ID 7 id 0 ] node [ id 1 ID 8 ] NODE [ ID 2 ]
        edge [ Source 9 source 0 target 1 Target 9 ] EDGE [ SOURCE 1 TARGET 2 ] ]";
    let graphml = r#"<graphml xmlns="urn:g" xmlns:g="urn:g" xmlns:ui="urn:ui"><graph>
        <node id="a"><data key="d"><node id="x"/></data></node><ui:node id="y"/><g:node id="b"/>
        <box xmlns="urn:ui"><g:edge source="a" target="z"/></box><node id="c"/>
        <edge source="a" target="b"><data key="d"/></edge><edge source="b" target="c"/>
        </graph></graphml>"#;
    for text in [gml, graphml] {
        let printed = stdout(sftui("analyze - --json").write_stdin(text), 0);
        let read: Value = serde_json::from_str(&printed).unwrap();
        assert_eq!(read["histogram"], json!([[1, 2], [2, 1]]), "{text}");
        assert_eq!((&read["nodes"], &read["reading"]["warnings"]), (&json!(3), &json!([])));
    }
}
