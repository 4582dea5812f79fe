//! One overlay, as many tools would write it.

use super::*;
use crate::growth::Model;
use crate::theory::Params;

pub(super) fn overlay() -> Graph {
    Model::Ba.overlay(&Params { nodes: 40, ..Params::default() }).unwrap().to_graph()
}

/// The head, and then a row for each edge: `U` and `V` stand for its ends, and `I` for its number.
pub(super) fn table(head: &str, row: &str) -> String {
    let rows = overlay()
        .edges()
        .zip(1..)
        .map(|((u, v), index): (_, u32)| {
            row.replace('U', &u.to_string())
                .replace('V', &v.to_string())
                .replace('I', &index.to_string())
                + "\n"
        })
        .collect::<String>();
    format!("{head}{rows}")
}

pub(super) fn lists(row: fn(u32, &[String]) -> String) -> String {
    let graph = overlay();
    let names = |node| graph.neighbours(node).iter().map(u32::to_string).collect::<Vec<_>>();
    (0..graph.nodes()).map(|node| row(node, &names(node)) + "\n").collect()
}

pub(super) fn is_right(read: &Imported) -> bool {
    read.graph.histogram() == overlay().histogram()
}

#[test]
fn the_ends_are_found_without_a_doubt() {
    for (head, row) in [
        ("id,edge1_id,edge2_id,node1_id,node2_id,capacity\n", "I,I0,I1,U,V,500"),
        ("channel_id,node1_pub,node2_pub\n", "6000I,02fU,02fV"),
        ("src_port,dst_port,src_ip,dst_ip\n", "80,I,10.0.0.U,10.0.0.V"),
        ("Start,End,Target,Source\n", "I,I,U,V"),
        ("\"Source\",\"Destination\",\"Type\"\n", "\"pU\",\"pV\",\"x\""),
        ("Peer report,,\nExported today,,\nSource,Target,Type\n", "\" pU \",pV,x"),
        ("node1,node2,source,target\n", "U,V,db,x"),
        ("client,server,src_port,dst_port\n", "U,V,I,7"),
        ("source,target,source_id,target_id\n", "ann,bob,U,V"),
        ("\"from\" \"to\"\n", "\"I0\" U V"),
        ("| source | target |\n|:--|--:|\n", "| pU | pV |"),
        ("source,target\n", "pU,pV\n# second crawl, June"),
        ("id,wer,wen\n", "I,U,V"),
        ("\"from\" \"to\"\n", "\"I\" U V"),
        ("\tu\tv\n", "I\tU\tV"),
        (",0,1\n", "I,U,V"),
        ("from to\n", "U V 0.I"),
        ("# weight FromNodeId ToNodeId\n", "I U V"),
        ("Person,Friend\n", "pU,pV"),
        ("", "nodeU nodeV"),
        ("", "pU\tinteracts with\tpV"),
        ("", "U pp V"),
        ("", "U -> V;"),
        ("", "U->V"),
        ("", "New U -> New V"),
        ("# c\n", "U|V|-1|bgp,mlp"),
        ("", "0.I5 U V"),
        ("", "U V 1 9999I"),
        ("", "U,V # note"),
        ("", "TownU,+CA TownV,+CA 4"),
        ("Source,Target\n", "#pU,#pV"),
        ("Source,Target,Label\n", "pU,pV,\"a, \"\"b\"\"\n# c,d\n\""),
        ("", "\"U, a\", \"V, a\""),
        ("", "U\" disk,V\" disk"),
        ("", "[2001:db8::U]:8333 [2001:db8::V]:8333"),
        ("", "(0, U) (0, V) {'a': 1, 'b': 2}"),
        ("", "1.U1 1.V1"),
        ("%% no banner\n40 40 80\n", "U V"),
    ] {
        let read = graph(table(head, row)).map_err(|error| format!("{row}: {error}")).unwrap();
        assert!(is_right(&read) && read.reading.warnings.is_empty(), "{row}: {:?}", read.reading);
    }
}

#[test]
fn sif_has_lone_nodes_and_several_targets_on_a_line() {
    let text = lists(|node, others| format!("p{node} pp p{}", others.join(" p"))) + "alone\n";
    let read = graph(text).unwrap();
    assert_eq!((read.graph.nodes(), read.graph.edge_count(), read.reading.format), (41, 80, "SIF"));
}

#[test]
fn a_hash_starts_a_name_among_names_and_a_comment_among_numbers() {
    let edges = |text: &str| graph(text).unwrap().graph.edge_count();
    assert_eq!(edges("#c,a\na,b\n#d,a\n# note, this\n"), 3);
    assert_eq!(edges("#made,today\n1,2\n#2,3\n3,4\n"), 2);
}

#[test]
fn a_doubt_is_named_and_the_user_settles_it() {
    for (head, row, doubt, layout) in [
        ("", "I,U,V", "--columns", layout("2,3", None)),
        ("x,y,z,w\n", "U,V,V,U", "", layout("Z,w", None)),
        ("0,1\n", "10U,10V", "may be a header", layout("", Some(true))),
        ("wer,wen\n", "pU,pV", "skipped as a header", layout("", Some(true))),
        ("40 80\n", "U V", "may count the nodes and edges", layout("", Some(true))),
    ] {
        let text = table(head, row);
        assert!(graph(&text).unwrap().reading.warnings.concat().contains(doubt), "{row}");
        let settled = read_as(&text, &layout).unwrap();
        assert!(is_right(&settled) && settled.reading.warnings.is_empty(), "{row}");
    }
    for (text, doubt) in [
        (table("", "aU bV"), "no id in common"),
        (table("", "pU pV") + "p1 NA\n", "missing value"),
        (lists(|node, others| format!("{node} {}", others.len())), "--degrees"),
    ] {
        assert!(graph(&text).unwrap().reading.warnings.concat().contains(doubt), "{doubt}");
    }
    let error = read_as(table("a,b\n", "U,V"), &layout("a,c", None)).err().unwrap().to_string();
    assert!(error.contains("no column `c`") && error.contains("1 `a`, 2 `b`"), "{error}");
    assert_eq!(read_as("from,to\na,b\n", &layout("", Some(false))).unwrap().graph.nodes(), 4);
}

#[test]
fn other_tables_are_refused_by_name() {
    fn matrix_row(node: u32, others: &[String]) -> String {
        let cells =
            (0..40).map(|other: u32| if others.contains(&other.to_string()) { ",2" } else { ",0" });
        format!("{node}{}", cells.collect::<String>())
    }
    let labels = (0..40).map(|node| format!(",{node}")).collect::<Vec<_>>().concat();
    for (text, cause) in [
        (lists(|node, others| format!("{node} {}", others.join(" "))), "adjacency list"),
        (lists(|node, others| format!("p{node},p{}", others.join(",p"))), "adjacency list"),
        (lists(|node, others| format!("{node}: {}", others.join(", "))), "adjacency list"),
        (lists(|node, others| format!("{node}\t{}", others.join(","))), "adjacency list"),
        (lists(|node, others| format!("{node} -> {}", others.join(","))), "adjacency list"),
        (
            lists(|node, others| format!("{node} {}\n{} {{}}", others.len(), others.join(" {}\n"))),
            "adjacency list",
        ),
        (
            (0..9)
                .map(|i| format!("{i} {} {}\n", (i + 1) % 9, (i + 8) % 9))
                .collect::<Vec<_>>()
                .concat(),
            "adjacency list",
        ),
        (lists(|node, others| format!("p{node}\tp{}", others.join("|p"))), "adjacency list"),
        (table("Id,Label,timeset,class\n", "I,nI,,V"), "--columns"),
        (table("id,x,y\n", "I,U,V"), "table of nodes"),
        (format!("{labels}\n{}", lists(matrix_row)), "adjacency matrix"),
        (lists(matrix_row), "adjacency matrix"),
        (table("Id,Label,Degree\n", "I,nI,U"), "--degrees"),
        (table("SUID,interaction,name,selected\n", "I,pp,U (pp) V,false"), "--columns"),
        (table("\"from\",\"to\"\n", "\"pU\",\"pV\"") + "\"p1\",NA\n", "missing value"),
        (table("", "rI,aU,aV,bU,bV"), "may be columns 2 and 3, or 4 and 5"),
        (table("", "0.I1 9.I3"), "measurements"),
    ] {
        let error = graph(&text).err().map(|error| error.to_string()).unwrap_or_default();
        assert!(error.contains(cause), "{cause}: {error}\n{}", &text[..60]);
    }
}

#[test]
fn the_reading_says_what_was_done() {
    let reading = graph(table("# c\n\nweight;to;from\n", "1;U;V")).unwrap().reading;
    assert_eq!(
        reading.to_string(),
        "read as an edge list; separator semicolon; columns 2 `to` and 3 `from`; 3 lines skipped"
    );
}
