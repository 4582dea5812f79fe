//! Random graphs with awkward ids, in every format.

use std::collections::BTreeSet;

use super::*;
use crate::base::random::Rng;

const AWKWARD: [&str; 24] = [
    "1",
    "2",
    "3",
    "10",
    "1.0",
    "2.0",
    "1.5",
    "1.50",
    "01",
    "-1",
    "1e3",
    "a",
    "#a",
    "#1",
    "%b",
    "a:",
    "b:1",
    "a b",
    "x, y",
    "it's",
    "say \"hi\"",
    "é",
    "NA",
    "source",
];

/// A connected graph, and an id for each of its nodes.
struct Named {
    ids: Vec<String>,
    edges: Vec<(usize, usize)>,
}

impl Named {
    fn random(rng: &mut Rng) -> Self {
        let nodes = 4 + rng.below(12) as usize;
        let prefix = rng.pick(&["", "p"]);
        let awkward_in_ten = rng.pick(&[1, 3, 9]);
        let mut ids = Vec::new();
        while ids.len() < nodes {
            let is_awkward = rng.below(10) < awkward_in_ten;
            let id = if is_awkward {
                rng.pick(&AWKWARD).into()
            } else {
                format!("{prefix}{}", rng.below(20))
            };
            if !ids.contains(&id) {
                ids.push(id);
            }
        }
        let mut pairs = BTreeSet::new();
        for node in 1..nodes {
            pairs.extend((0..2).map(|_| (node, rng.below(node as u32) as usize)));
        }
        let turned =
            pairs.into_iter().map(|(u, v)| if rng.below(2) == 0 { (u, v) } else { (v, u) });
        Self { ids, edges: turned.collect() }
    }

    fn edges(&self, write: impl Fn(&str, &str) -> String, between: &str) -> String {
        let lines: Vec<_> =
            self.edges.iter().map(|&(u, v)| write(&self.ids[u], &self.ids[v])).collect();
        lines.join(between)
    }

    fn nodes(&self, write: impl Fn(usize, &str) -> String, between: &str) -> String {
        let lines: Vec<_> = self.ids.iter().enumerate().map(|(node, id)| write(node, id)).collect();
        lines.join(between)
    }

    /// Each edge stands once, in the list of its first end.
    fn neighbours(&self, node: usize, write: impl Fn(&str) -> String) -> Vec<String> {
        self.edges
            .iter()
            .filter(|edge| edge.0 == node)
            .map(|edge| write(&self.ids[edge.1]))
            .collect()
    }

    /// The name of each format, the text, and whether it needs `--adjacency`.
    fn files(&self) -> Vec<(&'static str, String, bool)> {
        let cell = |id: &str, marks: &str| {
            if id.contains(|c| marks.contains(c)) {
                format!("\"{}\"", id.replace('"', "\"\""))
            } else {
                id.into()
            }
        };
        let table = |gap: &str| {
            let marks = format!("{gap}\"");
            self.edges(|u, v| format!("{}{gap}{}", cell(u, &marks), cell(v, &marks)), "\n")
        };
        let json = |id: &str| serde_json::to_string(id).unwrap();
        let xml = |id: &str| format!("\"{}\"", id.replace('"', "&quot;"));
        let lists = |gap: &str| {
            let marks = format!("{gap}\"");
            let line = |node, id: &str| {
                [vec![cell(id, &marks)], self.neighbours(node, |id| cell(id, &marks))]
                    .concat()
                    .join(gap)
            };
            self.nodes(line, "\n")
        };
        let record =
            |u: &str, v: &str| format!(r#"{{"source": {}, "target": {}}}"#, json(u), json(v));
        let json_nodes = self.nodes(|_, id| format!(r#"{{"id": {}}}"#, json(id)), ",");
        let json_lists = self.nodes(
            |node, id| format!("{}: [{}]", json(id), self.neighbours(node, json).join(",")),
            ",",
        );
        let elements = self.nodes(|_, id| format!("<node id={}/>", xml(id)), "\n")
            + &self.edges(|u, v| format!("<edge source={} target={}/>", xml(u), xml(v)), "\n");
        let gml = self.nodes(|_, id| format!("node [ id {} ]\n", xml(id)), "")
            + &self.edges(|u, v| format!("edge [ source {} target {} ]", xml(u), xml(v)), "\n");
        let count = self.ids.len();
        let vertices = self.nodes(|node, id| format!("{} {}\n", node + 1, xml(id)), "");
        let numbers: Vec<_> =
            self.edges.iter().map(|(u, v)| format!("{} {}", u + 1, v + 1)).collect();
        let labels = self.edges(|u, v| format!("{} {}", xml(u), xml(v)), "\n");
        let numbered = numbers.join("\n");
        vec![
            ("spaces", table(" "), false),
            ("tabs", table("\t"), false),
            ("CSV", table(","), false),
            ("CSV with a header", format!("from,to\n{}", table(",")), false),
            (
                "SIF",
                self.edges(|u, v| format!("{}\tpp\t{}", cell(u, "\""), cell(v, "\"")), "\n"),
                false,
            ),
            ("lists with spaces", lists(" "), true),
            ("lists with commas", lists(","), true),
            (
                "JSON pairs",
                format!("[{}]", self.edges(|u, v| format!("[{},{}]", json(u), json(v)), ",")),
                false,
            ),
            ("JSON records", format!("[{}]", self.edges(record, ",")), false),
            ("JSON lines", self.edges(record, "\n"), false),
            (
                "node-link JSON",
                format!(r#"{{"nodes": [{json_nodes}], "links": [{}]}}"#, self.edges(record, ",")),
                false,
            ),
            ("JSON lists", format!("{{{json_lists}}}"), true),
            ("GraphML", format!("<graphml><graph>{elements}</graph></graphml>"), false),
            ("GEXF", format!("<gexf><graph>{elements}</graph></gexf>"), false),
            ("GML", format!("graph [\n{gml}\n]"), false),
            ("Pajek", format!("*Vertices {count}\n{vertices}*Edges\n{numbered}"), false),
            ("Pajek with labels", format!("*Vertices {count}\n{vertices}*Edges\n{labels}"), false),
            (
                "Matrix Market",
                format!(
                    "%%MatrixMarket matrix coordinate\n{count} {count} {}\n{numbered}",
                    numbers.len()
                ),
                false,
            ),
        ]
    }
}

/// Each node's degree with those of its neighbours, which does not depend on how nodes are numbered.
fn outline(graph: &Graph) -> Vec<Vec<usize>> {
    let around = |node| {
        let mut degrees: Vec<_> =
            graph.neighbours(node).iter().map(|&other| graph.neighbours(other).len()).collect();
        degrees.sort_unstable();
        degrees
    };
    let mut outline: Vec<_> = (0..graph.nodes()).map(around).collect();
    outline.sort();
    outline
}

fn try_random_graphs(cases: u64) {
    let mut silent = std::collections::BTreeMap::new();
    for seed in 0..cases {
        let named = Named::random(&mut Rng::new(seed, "ids"));
        let edges: Vec<_> = named.edges.iter().map(|&(u, v)| (u as u32, v as u32)).collect();
        let right = outline(&Graph::of(named.ids.len() as u32, &edges));
        for (format, text, is_adjacency) in named.files() {
            let read = read_as(&text, &Layout { is_adjacency, ..Layout::default() });
            let read = read.ok().filter(|read| read.reading.warnings.is_empty());
            *silent.entry(format).or_insert(0) += u64::from(read.is_some());
            assert!(read.is_none_or(|read| outline(&read.graph) == right), "{format}:\n{text}");
        }
    }
    // Doubting everything must not pass.
    assert!(silent.values().all(|&count| count > cases / 3), "{silent:?}");
}

#[test]
fn every_format_gives_the_same_graph_a_warning_or_a_refusal() {
    try_random_graphs(500);
}

#[test]
#[ignore = "long: many seeded trials"]
fn no_format_ever_gives_another_graph_in_silence() {
    try_random_graphs(6000);
}
