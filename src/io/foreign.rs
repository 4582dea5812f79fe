//! Formats that sftui does not read, each with a way to convert it. `.ci/check_imports.py` runs the
//! commands.

/// A format, and the command that turns a file of it into one that sftui reads.
#[derive(Clone, Copy, Debug)]
pub struct Foreign {
    name: &'static str,
    command: Option<&'static str>,
}

impl Foreign {
    const fn new(name: &'static str, command: &'static str) -> Self {
        Self { name, command: Some(command) }
    }

    /// One that no command converts.
    pub const fn other(name: &'static str) -> Self {
        Self { name, command: None }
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

pub const WORKBOOK: Foreign = Foreign::new(
    "an Excel workbook (xlsx or xls)",
    r#"python3 -c "import pandas; pandas.read_excel('FILE').to_csv('edges.csv', index=False)""#,
);
pub const ZIP: Foreign = Foreign::new("a zip archive", "unzip FILE");
pub const BZIP2: Foreign = Foreign::new("bzip2 data", "bzcat FILE > graph.txt");
pub const XZ: Foreign = Foreign::new("xz data", "xzcat FILE > graph.txt");
pub const ZSTD: Foreign = Foreign::new("zstd data", "zstdcat FILE > graph.txt");
pub const SEVEN_ZIP: Foreign = Foreign::new("a 7z archive", "7z x FILE");
pub const TAR: Foreign = Foreign::new("a tar archive", "tar xf FILE");
pub const PARQUET: Foreign = Foreign::new(
    "a Parquet table",
    r#"python3 -c "import pandas; pandas.read_parquet('FILE').to_csv('edges.csv', index=False)""#,
);
pub const NUMPY: Foreign = Foreign::new(
    "a NumPy array",
    r#"python3 -c "import numpy; numpy.savetxt('array.txt', numpy.load('FILE'), '%s')""#,
);
pub const SQLITE: Foreign = Foreign::new(
    "an SQLite database, whose table of edges must stand for EDGES",
    "sqlite3 -csv -header FILE 'select * from EDGES' > edges.csv",
);

pub const DOT: Foreign = Foreign::new("DOT", "gv2gml FILE > graph.gml");
pub const DIMACS: Foreign = Foreign::new(
    "DIMACS",
    "awk '/^[ea] / {print $2, $3} /^[0-9]/ {print $1, $2}' FILE > edges.txt",
);
pub const GDF: Foreign = Foreign::new(
    "GDF",
    "sed -n '/^edgedef>/,$p' FILE | sed '1s/.*/source,target/' | cut -d, -f1,2 > edges.csv",
);
pub const UCINET: Foreign = Foreign::new(
    "UCINET DL",
    r#"python3 -c "import igraph; igraph.Graph.Read_DL('FILE').write_graphml('graph.graphml')""#,
);
pub const VNA: Foreign =
    Foreign::new("VNA", r"awk '/^\*/ {ties = /^\*[Tt]ie [Dd]ata/; next} ties' FILE > edges.txt");
pub const LEDA: Foreign = Foreign::new(
    "LEDA",
    r#"python3 -c "import networkx as nx; nx.write_graphml(nx.read_leda('FILE'), 'graph.graphml')""#,
);
pub const TULIP: Foreign = Foreign::new(
    "Tulip",
    r#"tr -d '()' < FILE | awk '$1 == "edge" && NF == 4 {print $3, $4}' > edges.txt"#,
);
pub const GRAPH6: Foreign = Foreign::new(
    "graph6",
    r#"python3 -c "import networkx as nx; nx.write_graphml(nx.read_graph6('FILE'), 'graph.graphml')""#,
);
pub const SPARSE6: Foreign = Foreign::new(
    "sparse6",
    r#"python3 -c "import networkx as nx; nx.write_graphml(nx.read_sparse6('FILE'), 'graph.graphml')""#,
);
pub const TGF: Foreign =
    Foreign::new("TGF", "sed '1,/^#/d' FILE | awk '{print $1, $2}' > edges.txt");
pub const METIS: Foreign = Foreign::new(
    "a METIS adjacency list",
    "awk '!/^%/ && n++ {for (i = 1; i <= NF; i++) print n - 1, $i}' FILE > edges.txt",
);
pub const MULTILINE: Foreign = Foreign::new(
    "NetworkX's multiline adjacency list",
    r#"python3 -c "import networkx as nx; nx.write_graphml(nx.read_multiline_adjlist('FILE'), 'graph.graphml')""#,
);
pub const DENSE_MATRIX_MARKET: Foreign = Foreign::new(
    "a dense Matrix Market array",
    r#"python3 -c "from scipy import io, sparse; io.mmwrite('sparse.mtx', sparse.coo_matrix(io.mmread('FILE')))""#,
);
pub const XGMML: Foreign = Foreign::new(
    "XGMML",
    r#"python3 -c "import xml.etree.ElementTree as x; [print(e.get('source'), e.get('target'), sep='\t') for e in x.parse('FILE').findall('.//{*}edge')]" > edges.tsv"#,
);
pub const ADJACENCY_JSON: Foreign = Foreign::new(
    "NetworkX's adjacency JSON",
    r#"python3 -c "import json, networkx as nx; nx.write_pajek(nx.adjacency_graph(json.load(open('FILE'))), 'graph.net')""#,
);
pub const CYTOSCAPE_JSON: Foreign = Foreign::new(
    "Cytoscape's JSON",
    r#"python3 -c "import json; e = json.load(open('FILE'))['elements']; print(json.dumps({k: [x['data'] for x in e[k]] for k in e}))" > graph.json"#,
);

/// An adjacency matrix of this size whose numbers start on this line. Each node gets a loop, which
/// keeps those without a link.
pub fn matrix_refusal(size: usize, first_line: u64) -> String {
    let command = format!(
        r#"awk 'NR >= {first_line} && NF {{gsub(/[,;|"]/, " "); row++; for (i = 1; i <= {size}; i++) if ($(NF - {size} + i) + 0 || i == row) print row, i}}' FILE > edges.txt"#
    );
    with_command("an adjacency matrix", &command)
}
