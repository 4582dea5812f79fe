//! One graph in random layouts.

use std::collections::BTreeSet;

use super::*;
use crate::base::random::Rng;
use crate::growth::Model;
use crate::theory::Params;

/// A file, and the numbers of the columns with the ends.
fn written(edges: &[(u32, u32)], rng: &mut Rng) -> (String, Layout) {
    let prefix = rng.pick(&["", "", "n", "peer "]);
    let ends =
        rng.pick(&[["source", "target"], ["node1_id", "node2_id"], ["wer", "wen"], ["u", "v"]]);
    let mut columns: Vec<(&str, Vec<String>)> = vec![
        (ends[0], edges.iter().map(|(from, _)| format!("{prefix}{from}")).collect()),
        (ends[1], edges.iter().map(|(_, to)| format!("{prefix}{to}")).collect()),
    ];
    for _ in 0..rng.below(4) {
        let name = rng.pick(&["weight", "extra", "wann", "type"]);
        let kind = rng.below(7);
        let cell = |row: usize| match kind {
            0 => "1".into(),
            1 => (1 + rng.below(5)).to_string(),
            2 => rng.below(edges.len() as u32 / 2).to_string(),
            3 => format!("0.{}5", rng.below(1000)),
            4 => rng.pick(&["pp", "pd", "a, b"]).into(),
            5 => (1_600_000_000 + 7 * row).to_string(),
            _ => rng.below(1_000_000).to_string(),
        };
        columns.push((name, (0..edges.len()).map(cell).collect()));
    }
    if rng.below(2) == 0 {
        (1..columns.len()).for_each(|last| columns.swap(last, rng.below(last as u32 + 1) as usize));
    }
    if rng.below(3) == 0 {
        let start = rng.pick(&[0, 1, 1000]);
        let index = (start..start + edges.len()).map(|row| row.to_string()).collect();
        columns.insert(0, (rng.pick(&["", "id", "zeile"]), index));
    }

    let separator = rng.pick(&[",", ";", "\t", " ", "|", ", "]);
    let quotes_all = rng.below(3) == 0;
    let line = |cells: Vec<&str>| {
        let quote = |cell: &str| {
            if quotes_all || cell.contains([' ', ',']) {
                format!("\"{cell}\"")
            } else {
                cell.into()
            }
        };
        cells.into_iter().map(quote).collect::<Vec<_>>().join(separator) + "\n"
    };
    let header = rng.below(4);
    let names = line(columns.iter().map(|&(name, _)| name).collect());
    let mut text = match header {
        0 | 1 => names,
        2 => format!("# {names}"),
        _ => String::new(),
    };
    text.extend(
        (0..edges.len())
            .map(|row| line(columns.iter().map(|(_, cells)| cells[row].as_str()).collect())),
    );
    let [a, b] = ends.map(|end| 1 + columns.iter().position(|&(name, _)| name == end).unwrap());
    (text, layout(&format!("{a},{b}"), Some(header < 2)))
}

fn try_random_layouts(cases: u64) {
    let mut plainly_right = 0;
    for seed in 0..cases {
        let mut rng = Rng::new(seed, "layout");
        let params = Params {
            k: rng.pick(&[2, 3]),
            nodes: rng.pick(&[12, 30, 200]),
            seed,
            ..Params::default()
        };
        let overlay = Model::Ba.overlay(&params).unwrap();
        let mut edges: Vec<_> = overlay.edges().collect();
        if rng.below(2) == 0 {
            (1..edges.len()).for_each(|last| edges.swap(last, rng.below(last as u32 + 1) as usize));
        }
        let right: BTreeSet<_> = overlay.to_graph().edges().collect();
        let is_right = |read: &Imported| read.graph.edges().collect::<BTreeSet<_>>() == right;
        let (text, layout) = written(&edges, &mut rng);
        let start = text.lines().take(6).collect::<Vec<_>>().join("\n");
        if let Some(read) = graph(&text).ok().filter(|read| read.reading.warnings.is_empty()) {
            assert!(is_right(&read), "seed {seed}: {}\n{start}", read.reading);
            plainly_right += 1;
        }
        assert!(
            read_as(&text, &layout).is_ok_and(|read| is_right(&read)),
            "seed {seed}: {layout:?}\n{start}"
        );
    }
    // Doubting everything must not pass.
    assert!(plainly_right > cases * 3 / 4, "{plainly_right}");
}

#[test]
fn a_few_layouts_give_the_right_graph_a_refusal_or_a_warning() {
    try_random_layouts(200);
}

#[test]
#[ignore = "long: many seeded trials"]
fn any_layout_gives_the_right_graph_a_refusal_or_a_warning() {
    try_random_layouts(2100);
}
