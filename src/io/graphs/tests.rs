use std::io::Write;

use proptest::prelude::*;

use super::*;

fn graph(bytes: impl AsRef<[u8]>) -> Result<(Graph, Dropped)> {
    parse(Lines::new(bytes.as_ref(), &Progress::default())?, &Progress::default())
}

const FORMS: [&str; 10] = [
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
];

#[test]
fn every_form_gives_the_same_three_nodes() {
    let clean = Graph::of(3, &[(1, 0), (2, 0)]);
    for form in FORMS {
        let mut zipped = flate2::write::GzEncoder::new(Vec::new(), Default::default());
        zipped.write_all(form.as_bytes()).unwrap();
        let wide: Vec<u8> = form.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let legacy =
            encoding_rs::WINDOWS_1252.encode(form.trim_start_matches('\u{feff}')).0.into_owned();
        for bytes in [form.into(), zipped.finish().unwrap(), wide, legacy] {
            assert_eq!(graph(bytes).unwrap().0, clean, "{form}");
        }
    }
}

#[test]
fn what_is_dropped_is_counted() {
    let dropped = graph("from to\n1 2\n1 2\n2 1\n3 3\n").unwrap().1;
    assert_eq!(dropped, Dropped { loops: 1, repeated: 1, reversed: 1, headers: 1 });
}

#[test]
fn broken_and_foreign_files_are_refused_with_the_cause() {
    for (text, cause) in [
        ("1 2\n2 3\n4\n", "line 3: `4` is not two node ids"),
        ("1 2\n2.5 3\n", "line 2: `2.5` is no whole number"),
        (&("1 2\n".repeat(12) + "Total 12\n"), "line 13: `Total`"),
        ("0 1 1\n1 0 0\n1 0 0\n", "adjacency"),
        ("graph [\n node [ id 1 ]\n]", "GML"),
        ("1,2\n2,3\n#N/A,1\n3,4\n", "line 3: `#N/A`"),
        ("*Vertices 3\n", "Pajek"),
        ("<?xml version='1.0'?>\n<gexf>", "line 2: this is GEXF"),
        ("PK\x03\x04", "xlsx"),
        ("<graphml><edge source='a' target='b'/>", "cut off"),
        ("%%MatrixMarket matrix coordinate\n3 3 2\n1 2\n", "promises 2"),
        (&"1".repeat(1 << 21), "1 MiB"),
        ("", "no edge"),
    ] {
        let error = graph(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn degrees_may_be_written_as_floats() {
    let read = |text: &str| degrees::read(Lines::new(text.as_bytes(), &Progress::default())?);
    assert_eq!(read("degree\n3.0000000e+00\n0\n3\n").unwrap().bins(), [(0, 1), (3, 2)]);
    assert_eq!(read("8 8 0").unwrap().bins(), [(0, 1), (8, 2)]);
    assert!(["1 2\n3 4", "2.5", "NaN", "-1", ""].iter().all(|text| read(text).is_err()));
}

proptest! {
    #![proptest_config(crate::base::seeded(20_000))]

    #[test]
    fn mutated_files_give_a_graph_or_a_printable_refusal(
        form in prop::sample::select(&FORMS[..]),
        edits in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![any::<u8>(), prop::sample::select(&b" ,;\"\n01"[..])]), 1..6),
    ) {
        let mut bytes = form.as_bytes().to_vec();
        edits.iter().for_each(|(at, byte)| *at.get_mut(&mut bytes) = *byte);
        match graph(bytes) {
            Ok((graph, _)) => prop_assert_eq!(graph.edges().count() as u64, graph.edge_count()),
            Err(error) => prop_assert!(!error.to_string().contains(char::is_control)),
        }
    }
}
