//! Formats that sftui does not read, how they are recognised, and how to convert them.
//!
//! A command is offered only where it gives the whole graph. One that writes an edge list gives each
//! node a loop, which keeps the nodes without a link. `.ci/check_imports.py` runs the commands.

/// A format, and the command that turns a file of it into one that sftui reads.
#[derive(Clone, Copy, Debug)]
pub struct Foreign {
    name: &'static str,
    /// How the file or one of its first lines starts, where that tells the format.
    marks: &'static [&'static [u8]],
    command: Option<&'static str>,
}

impl Foreign {
    const fn new(
        name: &'static str,
        marks: &'static [&'static [u8]],
        command: &'static str,
    ) -> Self {
        Self { name, marks, command: Some(command) }
    }

    fn opens(&self, bytes: &[u8]) -> bool {
        self.marks.iter().any(|mark| bytes.starts_with(mark))
    }

    pub fn refusal(self) -> String {
        match self.command {
            Some(command) => with_command(self.name, command),
            None => without_command(self.name),
        }
    }
}

pub fn with_command(format: &str, command: &str) -> String {
    format!(
        "this is {format}, which sftui does not read. To convert or unpack it, put its name for FILE \
         in: {command}"
    )
}

pub fn without_command(format: &str) -> String {
    format!(
        "this is {format}, which sftui does not read; save it as an edge list, GraphML, GEXF, GML or Pajek"
    )
}

/// The format that the first bytes of a file give away.
pub fn of_bytes(head: &[u8]) -> Option<Foreign> {
    /// An xlsx workbook is a zip archive whose first entry has one of these names.
    const WORKBOOK_ENTRIES: [&[u8]; 4] = [b"[Content_Types]", b"_rels/", b"docProps/", b"xl/"];
    let zip_entry = head.get(30..).filter(|_| head.starts_with(b"PK"));
    if zip_entry.is_some_and(|name| WORKBOOK_ENTRIES.iter().any(|entry| name.starts_with(entry))) {
        Some(WORKBOOK)
    } else if head.get(257..).is_some_and(|rest| TAR.opens(rest)) {
        Some(TAR)
    } else {
        BINARY.into_iter().find(|format| format.opens(head))
    }
}

/// The format that one of the first lines, in lower case, gives away.
pub fn of_line(line: &str) -> Option<Foreign> {
    let names_a_graph = line.starts_with("graph") || line.starts_with("strict ");
    if names_a_graph && line.contains('{') && !line.contains(['\'', '}']) {
        return Some(DOT);
    }
    // A mark may end with the line.
    let line = format!("{line}\n");
    TEXT.into_iter().find(|format| format.opens(line.as_bytes()))
}

const WORKBOOK: Foreign = Foreign::new(
    "an Excel workbook (xlsx or xls)",
    &[b"\xd0\xcf\x11\xe0"],
    r#"python3 -c "import pandas; pandas.read_excel('FILE').to_csv('edges.csv', index=False)""#,
);
const TAR: Foreign = Foreign::new("a tar archive", &[b"ustar\0", b"ustar  \0"], "tar xf FILE");
const BINARY: [Foreign; 10] = [
    WORKBOOK,
    Foreign::new("a zip archive", &[b"PK\x03\x04"], "unzip FILE"),
    Foreign::new("bzip2 data", &[b"BZh91"], "bzcat FILE > graph.txt"),
    Foreign::new("xz data", &[b"\xfd7zXZ"], "xzcat FILE > graph.txt"),
    Foreign::new("zstd data", &[b"\x28\xb5\x2f\xfd"], "zstdcat FILE > graph.txt"),
    Foreign::new("a 7z archive", &[b"7z\xbc\xaf"], "7z x FILE"),
    Foreign::new(
        "a Parquet table",
        &[b"PAR1\x15"],
        r#"python3 -c "import pandas; pandas.read_parquet('FILE').to_csv('edges.csv', index=False)""#,
    ),
    Foreign::new(
        "a NumPy array",
        &[b"\x93NUMPY"],
        r#"python3 -c "import numpy; numpy.savetxt('array.txt', numpy.load('FILE'), '%s')""#,
    ),
    Foreign::new(
        "an SQLite database, whose table of edges must stand for EDGES",
        &[b"SQLite format"],
        "sqlite3 -csv -header FILE 'select * from EDGES' > edges.csv",
    ),
    Foreign { name: "a PDF", marks: &[b"%PDF-"], command: None },
];

const DOT: Foreign = Foreign::new(
    "DOT",
    &[b"digraph ", b"digraph{", b"strict graph", b"graph {", b"graph{"],
    "gv2gml FILE > graph.gml",
);
const TEXT: [Foreign; 10] = [
    DOT,
    Foreign::new(
        "DIMACS",
        &[b"p edge ", b"p sp ", b"p col ", b"p max ", b"p tw "],
        "awk '/^p / {for (i = 1; i <= $3; i++) print i, i} /^[ea] / {print $2, $3} /^[0-9]/ {print $1, $2}' FILE > edges.txt",
    ),
    Foreign::new(
        "GDF",
        &[b"nodedef>", b"edgedef>"],
        r#"python3 -c "import csv, json; r = [x for x in csv.reader(open('FILE')) if x]; e = [x[0][:8] for x in r].index('edgedef>'); print(json.dumps({'nodes': [x[0] for x in r[1:e]], 'links': [x[:2] for x in r[e + 1:]]}))" > graph.json"#,
    ),
    Foreign::new(
        "UCINET DL",
        &[b"dl\n", b"dl n=", b"dl n =", b"dl nr"],
        r#"python3 -c "import igraph; igraph.Graph.Read_DL('FILE').write_graphml('graph.graphml')""#,
    ),
    Foreign::new(
        "VNA",
        &[b"*node data", b"*tie data"],
        r#"awk '/^\*/ {ties = /ie [Dd]ata/; nodes = /ode [Dd]ata/; getline; next} nodes && match($0, /"[^"]*"|[^ \t]+/) {id = substr($0, RSTART, RLENGTH); print id, id} ties && match($0, /("[^"]*"|[^ \t]+)[ \t]+("[^"]*"|[^ \t]+)/) {print substr($0, RSTART, RLENGTH)}' FILE > edges.txt"#,
    ),
    Foreign::new(
        "LEDA",
        &[b"leda.graph"],
        r#"python3 -c "import networkx as nx; nx.write_graphml(nx.read_leda('FILE'), 'graph.graphml')""#,
    ),
    Foreign::new(
        "Tulip",
        &[b"(tlp "],
        r#"tr -d '()' < FILE | awk '$1 == "nodes" {for (f = 2; f <= NF; f++) {n = split($f, r, /\.\./); for (i = r[1]; i <= r[n] + 0; i++) print i, i}} $1 == "edge" && NF == 4 && $3 $4 ~ /^[0-9]+$/ {print $3, $4}' > edges.txt"#,
    ),
    Foreign::new(
        "graph6",
        &[b">>graph6"],
        r#"python3 -c "import networkx as nx; nx.write_graphml(nx.read_graph6('FILE'), 'graph.graphml')""#,
    ),
    Foreign::new(
        "sparse6",
        &[b">>sparse6"],
        r#"python3 -c "import networkx as nx; nx.write_graphml(nx.read_sparse6('FILE'), 'graph.graphml')""#,
    ),
    Foreign { name: "RTF", marks: &[b"{\\rtf"], command: None },
];

// The readers tell these by what they find inside.
pub const TGF: Foreign = Foreign::new(
    "TGF",
    &[],
    "awk '/^#/ {edges = 1; next} NF {print $1, (edges ? $2 : $1)}' FILE > edges.txt",
);
pub const METIS: Foreign = Foreign::new(
    "a METIS adjacency list",
    &[],
    "awk '!/^%/ && n++ {for (i = 1; i <= NF; i++) print n - 1, $i}' FILE > edges.txt",
);
pub const MULTILINE: Foreign = Foreign::new(
    "NetworkX's multiline adjacency list",
    &[],
    r#"python3 -c "import networkx as nx; nx.write_graphml(nx.read_multiline_adjlist('FILE'), 'graph.graphml')""#,
);
pub const DENSE_MATRIX_MARKET: Foreign = Foreign::new(
    "a dense Matrix Market array",
    &[],
    r#"python3 -c "from scipy import io, sparse; io.mmwrite('sparse.mtx', sparse.coo_matrix(io.mmread('FILE')))""#,
);
pub const XGMML: Foreign = Foreign::new(
    "XGMML",
    &[],
    r#"python3 -c "import xml.etree.ElementTree as x; g = x.Element('graphml'); g.append(x.parse('FILE').getroot()); x.ElementTree(g).write('graph.graphml')""#,
);
pub const ADJACENCY_JSON: Foreign = Foreign::new(
    "NetworkX's adjacency JSON",
    &[],
    r#"python3 -c "import json, networkx as nx; nx.write_pajek(nx.adjacency_graph(json.load(open('FILE'))), 'graph.net')""#,
);
pub const CYTOSCAPE_JSON: Foreign = Foreign::new(
    "Cytoscape's JSON",
    &[],
    r#"python3 -c "import json; e = json.load(open('FILE'))['elements']; print(json.dumps({k: [x['data'] for x in e[k]] for k in e}))" > graph.json"#,
);

/// An adjacency matrix of this size whose numbers start on this line.
pub fn matrix_refusal(size: usize, first_line: u64) -> String {
    let command = format!(
        r#"awk 'NR >= {first_line} && NF && !/^[#%]/ {{gsub(/[,;|"]/, " "); row++; for (i = 1; i <= {size}; i++) if ($(NF - {size} + i) + 0 || i == row) print row, i}}' FILE > edges.txt"#
    );
    with_command("an adjacency matrix", &command)
}
