//! No row is dropped and no ids are merged in silence, and a remedy that is offered works.

use super::kinds::{is_right, lists, table};
use super::*;

fn adjacency() -> Layout {
    Layout { is_adjacency: true, ..Layout::default() }
}

fn counts(read: &Imported) -> (u32, u64) {
    (read.graph.nodes(), read.graph.edge_count())
}

#[test]
fn a_first_edge_with_a_missing_weight_is_kept() {
    for header in ["source,target,weight\n", ""] {
        for weight in ["", "NaN", "NA"] {
            for ends in ["peer 0,peer 1", "peer 0,peer 100", "a,b", "node1,node200"] {
                let text = format!("{header}{ends},{weight}\n{}", table("", "peer 1U,peer 1V,1.5"));
                let read = graph(&text).unwrap();
                assert!(
                    read.graph.edge_count() == 81 || !read.reading.warnings.is_empty(),
                    "{header}{ends},{weight}"
                );
                assert!(read.graph.edge_count() == 81 || header.is_empty(), "{ends},{weight}");
            }
        }
    }
    assert!(
        graph(table("seed,1\n", "U,V")).unwrap().reading.warnings[0]
            .contains("`seed 1`, was skipped")
    );
    let below_names = graph(table("source,target\nseed,first\n", "U,V")).unwrap();
    assert!(below_names.reading.warnings[0].contains("line 2, `seed first`, was skipped"));
}

#[test]
fn a_first_degree_is_kept_or_doubted() {
    let read = |first: &str| {
        parse_degrees(lines(format!("{first}\n9\n4\n3\n").as_bytes())?, &Layout::default())
    };
    for first in ["16#", "16# hub", "16%"] {
        let (histogram, _) = read(first).unwrap();
        assert_eq!(histogram.total(), 4, "{first}");
    }
    let (_, reading) = read("16x").unwrap();
    assert!(reading.warnings[0].contains("`16x`, was skipped"));
}

#[test]
fn separate_ranges_of_ids_and_long_numbers_stay_apart() {
    let bipartite = graph("% bip unweighted\n% 3 2 2\n1 1\n1 2\n2 1\n").unwrap();
    assert_eq!((counts(&bipartite), bipartite.reading.warnings.len()), ((4, 3), 0));
    let edge =
        r#"{"source": 1267650600228229401496703205376, "target": 1267650600228229401496703205377}"#;
    for text in
        [format!(r#"{{"links": [{edge}]}}"#), format!("[{edge}]"), format!("{edge}\n{edge}")]
    {
        assert_eq!(counts(&graph(&text).unwrap()), (2, 1), "{text}");
    }
}

#[test]
fn every_format_says_the_same_of_a_node_that_is_listed_twice_or_not_at_all() {
    let forms = [
        "graph [ node [ id 1 ] node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] edge [ source 2 target 99 ] ]",
        r#"{"nodes": [{"id": 1}, {"id": 1}, {"id": 2}], "links": [{"source": 1, "target": 2}, {"source": 2, "target": 99}]}"#,
        r#"{"nodes": [{"id": 1}, {"id": 1}, {"id": 2}], "edges": [{"from": 1, "to": 2}, {"from": 2, "to": 99}]}"#,
        r#"{"nodes": [{"id": 1}, {"id": "1"}, {"id": 2}], "links": [[1, 2], [2, 99]]}"#,
        "<gexf><node id='1'/><node id='1'/><node id='2'/><edge source='1' target='2'/><edge source='2' target='99'/></gexf>",
    ];
    let expected = graph(forms[0]).unwrap().reading.warnings;
    assert!(expected[0].contains("read as one") && expected[1].contains("were added"));
    for form in forms {
        let read = graph(form).unwrap();
        assert_eq!((counts(&read), &read.reading.warnings), ((3, 2), &expected), "{form}");
    }
}

#[test]
fn an_adjacency_list_is_refused_with_the_flag_that_reads_it() {
    let forms: [fn(u32, &[String]) -> String; 12] = [
        |node, others| format!("{node},\"[{}]\"", others.join(", ")),
        |node, others| format!("{node},\"{}\"", others.join(",")),
        |node, others| format!("{node}\t[{}]", others.join(", ")),
        |node, others| format!("{node} {}", others.join(" ")),
        |node, others| format!("p{node},p{}", others.join(",p")),
        |node, others| format!("peer {node},peer {}", others.join(",peer ")),
        |node, others| format!("\"a {node}\" \"a {}\"", others.join("\" \"a ")),
        |node, others| format!("{node}: {}", others.join(", ")),
        |node, others| format!("{node}: [{}]", others.join(", ")),
        |node, others| format!("{node}\t{}", others.join(" ")),
        |node, others| format!("{node} -> {}", others.join(",")),
        |node, others| format!("10.0.0.{node}:80\t10.0.0.{}:80", others.join(":80|10.0.0.")),
    ];
    for form in forms {
        let text = lists(form);
        let refusal = graph(&text).err().map(|error| error.to_string()).unwrap_or_default();
        assert!(
            refusal.contains("--adjacency") && !refusal.contains("--columns"),
            "{refusal}\n{text}"
        );
        let read = read_as(&text, &adjacency()).unwrap();
        assert!(is_right(&read) && read.reading.warnings.is_empty(), "{text}");
    }
    let json = format!(
        "{{{}}}",
        lists(|node, others| format!("\"{node}\": [{}],", others.join(", ")))
            .trim_end_matches([',', '\n'])
    );
    assert!(graph(&json).err().unwrap().to_string().contains("--adjacency"));
    assert!(is_right(&read_as(&json, &adjacency()).unwrap()));
}

#[test]
fn lists_of_one_length_are_never_read_as_edges_without_a_word() {
    let with = |width: u32| -> String {
        let row = |node: u32| {
            (0..width)
                .map(|step| ((node * (1 + 6 * step) + step) % 31).to_string())
                .collect::<Vec<_>>()
        };
        (0..31).map(|node| row(node).join(" ") + "\n").collect()
    };
    assert!(graph(with(4)).err().unwrap().to_string().contains("--adjacency"));
    assert!(graph(with(3)).unwrap().reading.warnings[0].contains("--adjacency"));
    assert!(
        read_as(with(4), &layout("1,2", None)).unwrap().reading.warnings[0].contains("--adjacency")
    );
}

#[test]
fn a_separator_that_leaves_a_valid_line_whole_gives_way() {
    let text = table("lone1 lone2 1\nlone1 TownA,+CA 1\nlone2 lone3 1\n", "TownU,+CA TownV,+CA 4");
    assert_eq!(counts(&graph(text).unwrap()), (44, 83));
}

#[test]
fn records_take_columns_by_name_and_keep_ids_that_look_like_comments() {
    let text = table("", r##"{"seen": I, "dialer": "#U", "listener": "#V"}"##);
    assert!(is_right(&read_as(&text, &layout("dialer,listener", None)).unwrap()));
    assert!(is_right(&graph(&text).unwrap()));
}

#[test]
fn ids_that_differ_only_in_the_kind_of_space_are_doubted() {
    let read = graph("source,target\npeer 1,peer 2\npeer\u{a0}1,peer 3\n").unwrap();
    assert_eq!(counts(&read), (4, 2));
    assert!(read.reading.warnings[0].contains("kinds of space, and these were read as two"));
}

#[test]
fn the_adjacency_flag_drops_no_name_and_doubts_what_is_no_list() {
    for (text, expected) in [
        ("Ann Lee\tClub One\tClub Two\nBo Li\tClub One\n", (4, 3)),
        ("a #b c\n", (3, 2)),
        ("NA ZA\nZA BW NA\n", (3, 2)),
        ("1,2,3\n2,3,NA\n", (3, 3)),
    ] {
        let read = read_as(text, &adjacency()).unwrap();
        assert_eq!((counts(&read), read.reading.warnings.len()), (expected, 0), "{text}");
    }
    let weighted = lists(|node, others| format!("{node} {}:1", others.join(":1 ")));
    assert!(graph(&weighted).is_err());
    for text in [&weighted, "0 1 1\n1 0 0\n1 0 0\n", "% bip\n1 1\n1 2\n", r#"{"edges": [[0, 1]]}"#]
    {
        assert!(read_as(text, &adjacency()).is_err(), "{text}");
    }
    let columns = read_as(r#"{"source": [1, 2, 3], "target": [4, 5, 6]}"#, &adjacency()).unwrap();
    assert!(columns.reading.warnings[0].contains("no list of their own"));
}

#[test]
fn json_may_hold_pairs_or_a_list_of_peers_in_each_record() {
    let in_a_list = |lines: &str| format!("[{}]", lines.trim().replace('\n', ","));
    assert!(is_right(&graph(in_a_list(&table("", "[U, V]"))).unwrap()));
    let records = lists(|node, others| {
        format!(r#"{{"id": {node}, "port": 80, "peers": [{}]}}"#, others.join(","))
    });
    for text in [in_a_list(&records), records] {
        assert!(graph(&text).err().unwrap().to_string().contains("--adjacency"));
        let read = read_as(&text, &adjacency()).unwrap();
        assert!(is_right(&read) && read.reading.warnings.is_empty());
    }
    let by_position = r#"{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"from": 0, "to": 1}]}"#;
    assert_eq!(counts(&graph(by_position).unwrap()), (2, 1));
}

#[test]
fn pajek_may_count_from_zero_or_use_labels_but_not_end_early() {
    for edges in ["0 1\n1 2\n", "a \"b c\"\n\"b c\" d\n"] {
        let text = format!("*Vertices 3\n0 a\n1 \"b c\"\n2 d\n*Edges\n{edges}");
        assert_eq!(counts(&graph(text).unwrap()), (3, 2));
    }
    let short = graph("*Vertices 3\n*Matrix\n0 1 0\n1 0 0\n");
    assert!(short.err().unwrap().to_string().contains("2 of its 3 rows"));
}

#[test]
fn a_whole_number_that_is_written_as_a_real_means_the_same_in_every_format() {
    let in_a_list = |lines: String| format!("[{}]", lines.trim().replace('\n', ","));
    for (text, layout) in [
        (table("", "U,V.0"), Layout::default()),
        (in_a_list(table("", "[-1U.0, -1V]")), Layout::default()),
        (in_a_list(table("", "[U, V.0]")), Layout::default()),
        (in_a_list(table("", r#"{"from": U.0, "to": V}"#)), Layout::default()),
        (table("graph [\n", "edge [ source U target V.0 ]") + "]", Layout::default()),
        (table("<gexf>", "<edge source='U.0' target='V'/>") + "</gexf>", Layout::default()),
        (lists(|node, others| format!("{node} {}.0", others.join(".0 "))), adjacency()),
    ] {
        let read = read_as(&text, &layout).unwrap();
        assert!(is_right(&read) && read.reading.warnings.is_empty(), "{text}");
    }
}

#[test]
fn two_spellings_of_an_id_are_doubted_unless_the_file_lists_both() {
    for (text, nodes, doubt) in [
        ("1 2\n1.0 3\n", 3, "as one node"),
        ("[[1, 2], [1.0, 3]]", 3, "as one node"),
        ("1 1.5\n1.0 2.5\n", 4, "as two nodes"),
        (r#"[["7", "8"], ["07", "9"]]"#, 4, "as two nodes"),
    ] {
        let read = graph(text).unwrap();
        assert_eq!(read.graph.nodes(), nodes, "{text}");
        assert!(read.reading.warnings.concat().contains(doubt), "{text}");
    }
    let listed =
        graph("<gexf><node id='1'/><node id='1.0'/><edge source='1' target='1.0'/></gexf>");
    assert!(listed.is_ok_and(|read| counts(&read) == (2, 1) && read.reading.warnings.is_empty()));
}

#[test]
fn json_rows_with_a_weight_are_a_table_and_other_rows_are_not_edges() {
    assert_eq!(counts(&graph("[[1, 2, 0.5], [2, 3, 1.5], [3, 1, 2]]").unwrap()), (3, 3));
    assert_eq!(counts(&graph(r#"{"edges": [["a", "b", 7], ["b", "c", 9]]}"#).unwrap()), (3, 2));
    for text in ["[[0, 1, 1], [1, 0, 0], [1, 0, 0]]", "[[1, 2], [0, 2, 3], [0, 1], [1]]"] {
        assert!(graph(text).is_err(), "{text}");
    }
    let fields = r#"{"a": {"peers": ["b"], "port": 1}, "b": {"peers": ["a"], "port": 1}}"#;
    assert!(read_as(fields, &adjacency()).is_err());
}

#[test]
fn a_second_graph_is_never_read_in_silence() {
    let xml = "<graphml><graph><edge source='a' target='b'/></graph></graphml>\n";
    for text in [
        &xml.repeat(2),
        r#"{"links": [[1, 2]], "edges": [[3, 4]]}"#,
        r#"{"links": [[1, 2]], "old": [{"source": 3, "target": 4}]}"#,
        r#"{"links": [[1, 2]], "old": {"links": [[3, 4]]}}"#,
    ] {
        assert!(graph(text).unwrap().reading.warnings.concat().contains("graphs"), "{text}");
    }
}

#[test]
fn rows_of_two_kinds_and_data_in_comments_are_never_read_as_edges_in_silence() {
    let nodes = |row: fn(u32, &[String]) -> String| lists(row);
    let places = nodes(|node, _| format!("{node}\t{}\t7", 500 + 13 * node));
    let under_comments = nodes(|node, others| format!("# {node}\n{} 3", others.join(" 2\n")));
    for (text, cause) in [
        (format!("40 80\n{places}{}", table("", "U\tV\t9I")), "40 rows of nodes and 80"),
        (places.clone() + &table("", "U\tV\t9I"), "first 40 rows"),
        (places + &table("", "U\tV\t1\t1"), "other columns than the rest"),
        (under_comments.replace("# ", "# node "), "data in its comments"),
        (under_comments, "each comment names one end"),
        (table("# crawl 1\n", "U V") + &table("# crawl 2\n", "U V"), "several graphs"),
        (table("from,to\n", "U,V").repeat(2), "several graphs"),
        (table("# first\n", "U V") + &table("# second\n", "U V"), "several graphs"),
        (table("", "U V\n# t=I"), "data in its comments"),
        ("id,group\na,red\nb,blue\nc,red\nd,blue\na,b\nb,c\nc,d\na,c".into(), "first 4 rows"),
        (r#"[["source", "target"], [1, 2]]"#.into(), "if it is a header"),
        ("[[1, 1, 2, 3], [2, 3, 3, 4]]".into(), "neither a record nor an edge"),
        ("[[1, 2], [2, Infinity]]".into(), "edge 2"),
        (table("", "U V") + "#3 4\n", "skipped as a comment"),
    ] {
        let said = graph(&text)
            .map_or_else(|error| error.to_string(), |read| read.reading.warnings.concat());
        assert!(said.contains(cause), "{cause}: {said}");
    }
    let ring_and_chords =
        nodes(|node, _| format!("{node} {}", (node + 1) % 40)) + &table("", "U V");
    for text in [ring_and_chords, table("#Nodes 40\n#Edges 80\n", "U V")] {
        assert_eq!(graph(text).unwrap().reading.warnings, [""; 0]);
    }
    let grouped = graph("# 1\n2 1\n3 1\n# 2\n3 2\n4 2\n# 3\n4 3\n").unwrap();
    assert_eq!(counts(&grouped), (4, 5));
}

#[test]
fn a_matrix_is_converted_only_if_its_rows_and_columns_are_the_same_nodes() {
    for (text, has_command) in [
        ("0 1 1\n1 0 0\n1 0 0\n", true),
        (",P,Q,R\nP,0,1,3\nQ,0,0,0\nR,0,2,6\n", true),
        (",x,y,z\nP,0,1,1\nQ,1,0,0\nR,1,0,0\n", false),
        ("0 1 1 0\n1 0 0 1\n1 0 0 1\n", false),
        ("[[0, 1, 1], [1, 0, 0], [1, 0, 0]]", false),
    ] {
        let refusal = graph(text).err().unwrap().to_string();
        assert!(refusal.contains("matrix") && refusal.contains("awk") == has_command, "{refusal}");
    }
}
