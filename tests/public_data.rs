//! Public data sets against their published values. They are not part of the repository, so these
//! tests are ignored unless asked for.
#![cfg(feature = "app")]

#[path = "common/command.rs"]
mod command;

use command::{report, sftui};
use serde_json::{Value, json};

#[test]
#[ignore = "needs the public data sets in the folder SFTUI_DATA"]
fn it_gives_the_published_values() {
    let analyze =
        |file: &str| report(&format!("analyze {}/{file}", std::env::var("SFTUI_DATA").unwrap()), 0);
    for (file, nodes, edges, largest) in [
        ("out.ucidata-zachary", 34, 78, 34),
        ("networkx-karate.graphml", 34, 78, 34),
        ("chesapeake.mtx", 39, 170, 39),
        ("channels_ln.csv", 6006, 27_100, 5992),
        ("19980101.as-rel.txt", 3233, 5773, 3233),
        ("galFiltered.sif", 330, 358, 248),
        ("dolphins.gml", 62, 159, 62),
    ] {
        let graph = analyze(file);
        assert_eq!(
            [&graph["nodes"], &graph["edges"], &graph["largest_component"]],
            [nodes, edges, largest]
        );
        assert_eq!(graph["reading"]["warnings"], json!([]));
    }
    for (file, sizes, diameter, published) in [
        (
            "p2p-Gnutella04.txt",
            [10_876, 39_994, 10_876],
            10,
            [7.3545, 97.1607, 967.4932, 4747.0487, 9175.5487],
        ),
        (
            "p2p-Gnutella08.txt",
            [6301, 20_777, 6299],
            9,
            [6.5948, 90.9252, 663.8641, 2720.8453, 5170.8405],
        ),
    ] {
        let graph = analyze(&format!("{file} --ttl 12"));
        assert_eq!([&graph["nodes"], &graph["edges"], &graph["largest_component"]], sizes);
        let hits = |ttl: usize| graph["search"]["fl"]["hits"][ttl].as_f64().unwrap();
        assert!((1..).zip(published).all(|(ttl, value)| (hits(ttl) - value).abs() < 5e-5));
        assert!(hits(diameter - 1) < hits(diameter) && hits(diameter) == hits(12));
    }
    let load = &analyze("p2p-Gnutella08.txt --load")["load"]["fl"];
    let [mean, busiest, share] =
        ["mean", "busiest", "hub_share"].map(|field| load[field].as_f64().unwrap());
    assert_eq!(format!("{mean:.4} {busiest:.3} {share:.3}"), "1.2753 51.573 0.262");
    let table = analyze("degree-counts.csv --degrees");
    assert_eq!([&table["nodes"], &table["fit"]["xmin"]], [22_470, 56]);
    assert!((table["fit"]["gamma"].as_f64().unwrap() - 3.1941).abs() < 5e-5);
    let words = analyze("words.txt --degrees");
    assert_eq!([&words["nodes"], &words["fit"]["xmin"]], [18_855, 7]);
    let fit = |field: &str| words["fit"][field].as_f64().unwrap();
    assert!((fit("gamma") - 1.9527).abs() < 5e-5 && (fit("ks") - 0.00825).abs() < 5e-6);
}

/// `expected.tsv` gives a file, its flags, what is needed, and the right values or words.
#[test]
#[ignore = "needs the folder `inputs` beside SFTUI_DATA"]
fn it_in_awkward_forms_is_read_rightly_refused_or_doubted() {
    let folder =
        std::path::Path::new(&std::env::var("SFTUI_DATA").unwrap()).with_file_name("inputs");
    assert_as_expected(&folder);
    assert_as_expected(&folder.join("more"));
    assert_as_expected(&folder.join("strict"));
}

fn assert_as_expected(folder: &std::path::Path) {
    let mut wrong = Vec::new();
    for line in std::fs::read_to_string(folder.join("expected.tsv")).unwrap().lines().skip(1) {
        let [file, flags, need, right] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let output =
            sftui(&format!("analyze {file} {flags} --json")).current_dir(folder).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        let is_refused = output.status.code() == Some(2);
        let report: Value = serde_json::from_slice(&output.stdout).unwrap_or_default();
        let values = ["nodes", "edges", "largest_component"].map(|field| report[field].to_string());
        let is_right = right.split(' ').zip(&values).all(|(right, value)| right == value);
        let passes = match need {
            "read" => is_right,
            "read or refuse" => is_right || is_refused,
            "read or warn" => is_right || is_refused || said.contains("warning:"),
            _ => is_refused && said.contains(right),
        };
        if !passes {
            wrong.push(format!("{line}: {values:?} {said}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
#[ignore = "needs the public data sets in the folder SFTUI_DATA"]
fn it_has_the_reference_shapes_and_verdicts() {
    let analyze =
        |file: &str| report(&format!("analyze {}/{file}", std::env::var("SFTUI_DATA").unwrap()), 0);
    let is_near = |found: &Value, reference: f64, within: f64| {
        (found.as_f64().unwrap() - reference).abs() <= within
    };
    for (file, reals, diameter, largest) in [
        ("p2p-Gnutella04.txt", [4.635738, 0.006218, -0.013169], 10, [9934, 8984, 6841]),
        ("p2p-Gnutella08.txt", [4.642992, 0.010868, 0.035550], 9, [5624, 4993, 3581]),
        ("out.ucidata-zachary", [2.408200, 0.570638, -0.475613], 5, [33, 20, 8]),
    ] {
        let shape = &analyze(&format!("{file} --shape"))["shape"];
        let mut fields = ["distance", "clustering", "assortativity"].into_iter().zip(reals);
        assert!(
            fields.all(|(field, reference)| is_near(&shape[field], reference, 5e-7)),
            "{shape}"
        );
        assert!(shape["diameter"] == diameter && shape["exact"] == true);
        assert_eq!([5, 10, 20].map(|percent| &shape["attack"][percent]["hubs"]), largest);
    }
    for (file, p, z) in [("words.txt --degrees", 0.67, 9.14), ("p2p-Gnutella04.txt", 0.0, 5.83)] {
        let test = &analyze(&format!("{file} --test"))["test"];
        assert!(
            is_near(&test["p"], p, 0.04) && is_near(&test["exponential"]["z"], z, 0.01),
            "{test}"
        );
        assert!(
            test["sentence"].as_str().unwrap().contains("cannot be told apart from a log-normal"),
            "{test}"
        );
    }
}
