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
        (ends[0], edges.iter().map(|edge| format!("{prefix}{}", edge.0)).collect()),
        (ends[1], edges.iter().map(|edge| format!("{prefix}{}", edge.1)).collect()),
    ];
    for _ in 0..rng.below(4) {
        let (name, kind) = (rng.pick(&["weight", "extra", "wann", "type"]), rng.below(7));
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

    let (separator, quotes_all) = (rng.pick(&[",", ";", "\t", " ", "|", ", "]), rng.below(3) == 0);
    let line = |cells: Vec<&str>| {
        let quote = |cell: &str| match quotes_all || cell.contains([' ', ',']) {
            true => format!("\"{cell}\""),
            false => cell.into(),
        };
        Vec::from_iter(cells.into_iter().map(quote)).join(separator) + "\n"
    };
    let (header, names) = (rng.below(4), line(columns.iter().map(|column| column.0).collect()));
    let mut text = match header {
        0 | 1 => names,
        2 => format!("# {names}"),
        _ => String::new(),
    };
    text.extend(
        (0..edges.len()).map(|row| line(columns.iter().map(|column| &*column.1[row]).collect())),
    );
    let [a, b] = ends.map(|end| 1 + columns.iter().position(|column| column.0 == end).unwrap());
    (text, layout(&format!("{a},{b}"), Some(header < 2)))
}

#[test]
fn any_layout_gives_the_right_graph_a_refusal_or_a_warning() {
    const CASES: u64 = 2100;
    let mut plainly_right = 0;
    for seed in 0..CASES {
        let mut rng = Rng::new(seed, "layout");
        let params = Params {
            k: rng.pick(&[2, 3]),
            nodes: rng.pick(&[12, 30, 200]),
            seed,
            ..Params::default()
        };
        let overlay = Model::Ba.grow(&params).unwrap();
        let mut edges: Vec<_> = overlay.edges().collect();
        if rng.below(2) == 0 {
            (1..edges.len()).for_each(|last| edges.swap(last, rng.below(last as u32 + 1) as usize));
        }
        let right = BTreeSet::from_iter(overlay.to_graph().edges());
        let is_right = |read: &Imported| BTreeSet::from_iter(read.graph.edges()) == right;
        let (text, layout) = written(&edges, &mut rng);
        let start = Vec::from_iter(text.lines().take(6)).join("\n");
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
    assert!(plainly_right > CASES * 3 / 4, "{plainly_right}");
}
