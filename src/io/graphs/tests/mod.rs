mod awkward_ids;
mod degrees;
mod kinds;
mod layouts;
mod nothing_lost;

use std::io::Write;

use proptest::prelude::*;

use super::*;
use crate::io::fuzz::read_in_every_way;

fn lines(bytes: &[u8]) -> Result<Lines<'_>> {
    Lines::new(bytes, &Progress::default())
}

fn read_as(bytes: impl AsRef<[u8]>, layout: &Layout) -> Result<Imported> {
    parse(Path::new("file"), lines(bytes.as_ref())?, layout, &Progress::default())
}

fn graph(bytes: impl AsRef<[u8]>) -> Result<Imported> {
    read_as(bytes, &Layout::default())
}

fn layout(columns: &str, header: Option<bool>) -> Layout {
    Layout { columns: columns.parse().ok(), header, is_adjacency: false }
}

const FORMS: [&str; 29] = [
    "1 11\n1 7",
    "\u{feff}# c\r\n% c\r\n1\t11\r\n1\t7\r\n",
    "1 11 1\r1 7 {'weight': 1, 'x': 2}\r",
    "My graph\nSource,Target\n\"1\",\"11\"\n,\n1.0,7\n",
    "sep=;\nvon;nach;w\n1;11;0,5\n1;7;2\n",
    "Id,Source,Target\n0,a b,é é\n1,a b,c d\n",
    ",u,v\n0,1,11\n1,1,7\n",
    "ann bob\ncyd ann\n",
    "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 1\n",
    "<?xml version='1.0'?>\n<graphml><graph>\n<edge source='a'\ntarget='b'/><edge source='a' target='c'/></graph></graphml>",
    "Creator \"é\"\ngraph\n[ # c\n node [ id 1 graphics [ id 9 ] ] edge [ label \"] x\" source 1 target 7 ]\nedge[source 11 target 1]]",
    r#"{"graph": {"w": NaN}, "links": [{"source": "a", "target": "é"}, {"source": "b", "target": "a", "w": -Infinity}], "nodes": [{"id": "b"}, {"id": "a"}, {"id": "é"}]}"#,
    r#"{"nodes": [{"name": "x"}, {"name": "y"}, {"name": "z"}], "links": [{"source": 1, "target": 0}, {"source": {"index": 0}, "target": 2}]}"#,
    r#"{"nodes": [{"pub_key": "02a"}, {"pub_key": "02b"}, {"pub_key": "03a"}], "edges": [{"channel_id": "9", "node1_pub": "02a", "node2_pub": "02b"}, {"node1_pub": "02a", "node2_pub": "03a", "node1_policy": null}]}"#,
    "01 11\n01 07\n",
    "<gexf xmlns='x'><graph><nodes><node id='a'/><node id='b'/><node id='c'/></nodes><edges><edge id='0' source='a' target='b'/><edge source='a' target='c'/></edges></graph></gexf>",
    "% é\n*Network n\n*Vertices 3\n1 \"a é\" 0.1\n*Arcs :1 \"x\"\n2 1 0.5\n*Edges\n1 3\n*Partition p\n*Vertices 3\n7\n",
    "*vertices 3\n*edgeslist\n1 2 3\n",
    "*vertices 3\n*arcslist\n1 -2 3\n",
    "*Network n\n*Description \"toy\"\n*Vertices 3\n*Edges\n1 2\n1 3\n",
    "*Vertices 3\n1 \"2\"\n2 \"3\"\n3 \"1\"\n*Edges\n\"2\" \"3\"\n\"2\" \"1\"\n",
    "*Vertices 3\n1 \"a:\"\n2 \"b\"\n3 \"c\"\n*Edges\n\"a:\" \"b\" 1\n2: \"a:\" \"c\"\n",
    r#"{"tags": ["x"], "edges": [[0, 1], [0, 2]]}"#,
    "*Vertices 3 1\n*Matrix\n1 0.5\n",
    "note \"two\nlines [é]\"\nsize 3\ngraph\n[ edge [ source 1 target 7 ] edge [ source 1 target 11 ] ]",
    r#"[{"w": NaN, "from": "a", "to": "é"}, {"to": "b", "from": "a", "more": {"x": [1]}}]"#,
    "{\"src\": {\"id\": 1}, \"dst\": {\"id\": 7}}\n{\"src\": {\"id\": 1}, \"dst\": {\"id\": 11}}\n",
    r#"{"tags": [{"k": 1}], "channels": [{"source": "02a", "destination": "02b"}, {"source": "03a", "destination": "02a"}]}"#,
    "%%MatrixMarket matrix coordinate pattern symmetric\n%3 3 2\n2 1\n3 1\n",
];

#[test]
fn every_form_gives_the_same_three_nodes() {
    let clean = Graph::of(3, &[(1, 0), (2, 0)]);
    for form in FORMS {
        let mut zipped = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
        zipped.write_all(form.as_bytes()).unwrap();
        let wide: Vec<u8> = form.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let legacy =
            encoding_rs::WINDOWS_1252.encode(form.trim_start_matches('\u{feff}')).0.into_owned();
        for bytes in [form.into(), zipped.finish().unwrap(), wide, legacy] {
            assert_eq!(graph(bytes).unwrap().graph, clean, "{form}");
        }
    }
}

#[test]
fn what_is_dropped_is_counted() {
    let dropped = graph("from to\n1 2\n1 2\n2 1\n3 3\n").unwrap().dropped;
    assert_eq!(dropped, Dropped { loops: 1, repeated: 1, reversed: 1, headers: 1 });
}

#[test]
fn broken_and_foreign_files_are_refused_with_the_cause() {
    for (text, cause) in [
        ("1 2\n2 3\n4\n", "line 3: `4` has no node id in column 2"),
        ("1 2\n2.5 3\n", "line 2: `2.5` is no whole number"),
        (&("1 2\n".repeat(12) + "Total 12\n"), "line 13: `Total`"),
        ("0 1 1\n1 0 0\n1 0 0\n", "adjacency"),
        ("graph [\n node [ id 1 ]\n", "line 2: the file ends before its closing"),
        ("graph [ edge [ source 1 ] ]", "needs a `source` and a `target`"),
        ("a,b\nb,\"c\nc,d\n", "line 2: a quote opens here"),
        ("from,to\n6.12346E+17,1\n", "rounded by a spreadsheet"),
        ("<!DOCTYPE html>\n<html>", "HTML"),
        ("<graph xmlns='x'><node id='1'/></graph>", "XGMML"),
        ("version https://git-lfs.github.com/spec/v1\n", "LFS"),
        ("nodedef>name VARCHAR\na\n", "GDF"),
        ("1 Ann\n2 Bob\n3 Cyd\n#\n1 2\n2 3\n", "TGF"),
        ("4 4\n2 3\n1 3\n1 2 4\n3\n", "METIS"),
        ("[3, 1, 2]", "--degrees"),
        (r#"{"nodes": [], "adjacency": []}"#, "adjacency JSON"),
        (r#"{"links": [{"source": 1, "target": 2}"#, "cut off"),
        (&format!("{}ustar\0", "a".repeat(257)), "tar xf FILE"),
        (&format!("{{\"a\": {}", "[".repeat(200)), "nests deeper"),
        (&"graph [ ".repeat(200), "nests deeper"),
        (&"<graphml>".repeat(200), "nests deeper"),
        (&format!("{{\"a\": \"{}", "b".repeat(17 << 20)), "16 MiB"),
        (&format!("graph [ a \"{}", "b".repeat(17 << 20)), "16 MiB"),
        (&format!("<graphml a='{}", "b".repeat(17 << 20)), "16 MiB"),
        ("1,2\n2,3\n#N/A,1\n3,4\n", "line 3: `#N/A`"),
        ("*Vertices 3\n*Edges\n1 4\n", "line 3: `4` is not a node's number from 1 to 3"),
        ("graph {\na -- b\n}", "gv2gml FILE"),
        ("{'links': []}", "line 1: the JSON is broken near character 2"),
        (r#"[{"from": 1, "to": 2}, {"from": 2, "to": NaN}]"#, "record 2"),
        (&format!("{{}}\n{{\"a\": {}", "[".repeat(200)), "nests deeper"),
        (&format!("<gexf>{}", "<nodes>".repeat(200)), "nests deeper"),
        ("<?xml version='1.0'?>\n<gexf>", "line 2: the file ends before"),
        ("PK\x03\x04", "unzip FILE"),
        (&format!("PK\x03\x04{}xl/workbook.xml", " ".repeat(26)), "xlsx"),
        ("<graphml><edge source='a' target='b'/>", "cut off"),
        ("%%MatrixMarket matrix coordinate\n3 3 2\n1 2\n", "promises 2"),
        (&"1".repeat(1 << 21), "1 MiB"),
        ("", "no edge"),
    ] {
        let error = graph(text).err().map(|error| error.to_string()).unwrap_or_default();
        assert!(error.contains(cause), "{cause}: {error}");
    }
}

#[test]
fn xml_gml_and_json_may_be_one_long_line() {
    let edges = |form: fn(u32) -> String| (0..60_000).map(form).collect::<String>();
    for text in [
        format!("<graphml>{}</graphml>", edges(|i| format!("<edge source='é' target='é{i}'/>"))),
        format!("graph [{}]", edges(|i| format!("edge [ source \"é\" target \"é{i}\" ]"))),
        format!(
            r#"{{"links": [{}{{"source": "é", "target": "é"}}]}}"#,
            edges(|i| format!(r#"{{"source": "é", "target": "é{i}"}},"#))
        ),
    ] {
        let graph = graph(text).unwrap().graph;
        assert_eq!((graph.nodes(), graph.edge_count()), (60_001, 60_000));
    }
}

#[test]
fn distinct_ids_never_merge() {
    for text in [
        "00e1 00e2\n00e2 1e03\n1e03 1000\n",
        "1.10 7\n7 1.0\n1.0 1.1\n",
        "7 07\n07 007\n007 +7\n",
        "18446744073709551615 18446744073709551614\n18446744073709551614 1\n1 99999999999999999999\n",
        "<graphml><edge source='7' target='07'/><edge source='1.0' target='1'/></graphml>",
    ] {
        assert_eq!(graph(text).unwrap().graph.nodes(), 4, "{text}");
    }
    assert!(graph("7 8\n07 8\n").unwrap().reading.warnings[0].contains("two nodes"));
    assert_eq!(graph("100000 1\n1e+05 2.0\n2.000e+00 1\n").unwrap().graph.nodes(), 3);
}

proptest! {
    #![proptest_config(crate::base::seeded(5000))]

    #[test]
    fn mutated_files_give_a_graph_or_a_printable_refusal(
        form in prop::sample::select(&FORMS[..]),
        edits in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![any::<u8>(), prop::sample::select(&b" ,;\"\n01"[..])]), 1..6),
    ) {
        let mut bytes = form.as_bytes().to_vec();
        for (at, byte) in edits {
            *at.get_mut(&mut bytes) = byte;
        }
        read_in_every_way(&bytes);
    }
}

proptest! {
    #![proptest_config(crate::base::seeded(200))]

    #[test]
    fn a_stray_line_among_the_edges_is_never_passed_over_in_silence(
        before in 1..80usize,
        stray in "[a-z]{1,5}( [0-9]{1,2}){0,3}|[0-9]{1,2}|#[0-9] [0-9]",
    ) {
        let text = kinds::table("", "U V");
        let mut lines: Vec<_> = text.lines().collect();
        lines.insert(before, &stray);
        let read = graph(lines.join("\n"));
        prop_assert!(!read.is_ok_and(|read| read.reading.warnings.is_empty()), "{stray}");
    }
}
