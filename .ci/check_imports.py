"""Reads what NetworkX and igraph write, and runs the command that each refusal offers."""

import bz2
import json
import lzma
import os
import sqlite3
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import igraph
import networkx as nx
import numpy
import pandas
import scipy.io

SFTUI = os.path.abspath(sys.argv[1])
GRAPH = nx.barabasi_albert_graph(60, 2, seed=1)
WITH_LONER = nx.disjoint_union(GRAPH, nx.empty_graph(1))
EDGES = "".join(f"{u} {v}\n" for u, v in GRAPH.edges)
TABLE = pandas.DataFrame(list(GRAPH.edges), columns=["source", "target"])
MATRIX = nx.to_numpy_array(GRAPH)

# Names with spaces, and a node without a link.
NAMED = nx.relabel_nodes(GRAPH, lambda node: f"peer {node}")
NAMED.add_node("peer alone")

Writer = Callable[[str], object]


def text(content: str) -> Writer:
    return lambda path: Path(path).write_text(content)


def rows(form: str, first: int = 0) -> str:
    return "".join(form.format(u=u + first, v=v + first, i=i) + "\n" for i, (u, v) in enumerate(GRAPH.edges))


def nodes(form: str) -> str:
    return "".join(form.format(node) + "\n" for node in WITH_LONER)


def archive(open_archive: Callable[[str], zipfile.ZipFile | tarfile.TarFile]) -> Writer:
    def write(path: str) -> None:
        Path("inner.txt").write_text(EDGES)
        with open_archive(path) as packed:
            if isinstance(packed, zipfile.ZipFile):
                packed.write("inner.txt")
            else:
                packed.add("inner.txt")
        os.remove("inner.txt")

    return write


def packed_by(command: str) -> Writer:
    script = f"cat > inner.txt && {command} > /dev/null && rm inner.txt"
    return lambda path: subprocess.run(script.format(path), shell=True, check=True, input=EDGES, text=True)


def database(path: str) -> None:
    connection = sqlite3.connect(path)
    TABLE.to_sql("edges", connection, index=False)
    connection.close()


def neighbours(node: int, first: int = 0) -> str:
    return " ".join(str(other + first) for other in GRAPH[node])


READ: dict[str, tuple[Writer, list[str]]] = {
    "nx.gexf": (lambda path: nx.write_gexf(NAMED, path), []),
    "nx.net": (lambda path: nx.write_pajek(NAMED, path), []),
    "nx.gml": (lambda path: nx.write_gml(NAMED, path), []),
    "nx.json": (text(json.dumps(nx.node_link_data(NAMED, edges="links"))), []),
    "nx.adjlist": (lambda path: nx.write_adjlist(nx.convert_node_labels_to_integers(NAMED), path), ["--adjacency"]),
    "nx-commas.adjlist": (lambda path: nx.write_adjlist(NAMED, path, delimiter=","), ["--adjacency"]),
    "nx-lists.json": (text(json.dumps(nx.to_dict_of_lists(NAMED))), ["--adjacency"]),
    "igraph.net": (igraph.Graph.from_networkx(NAMED).write_pajek, []),
    "igraph-directed.net": (igraph.Graph.from_networkx(NAMED.to_directed()).write_pajek, []),
    "igraph.gml": (igraph.Graph(61, list(GRAPH.edges)).write_gml, []),
}

RECORDS: dict[str, Writer] = {
    "pandas.json": lambda path: TABLE.to_json(path, orient="records"),
    "pandas.jsonl": lambda path: TABLE.to_json(path, orient="records", lines=True),
    "igraph.json": text(json.dumps(igraph.Graph(list(GRAPH.edges)).to_dict_list()[1])),
}

REFUSED: dict[str, Writer] = {
    "a.zip": archive(lambda path: zipfile.ZipFile(path, "w")),
    "a.tgz": archive(lambda path: tarfile.TarFile.gzopen(path, "w")),
    "a.bz2": lambda path: Path(path).write_bytes(bz2.compress(EDGES.encode())),
    "a.xz": lambda path: Path(path).write_bytes(lzma.compress(EDGES.encode())),
    "a.zst": packed_by("zstd -q inner.txt -o {}"),
    "a.7z": packed_by("7z a {} inner.txt"),
    "a.xlsx": lambda path: TABLE.to_excel(path, index=False),
    "a.parquet": TABLE.to_parquet,
    "a.npy": lambda path: numpy.save(path, TABLE.to_numpy()),
    "a.db": database,
    "a.dot": text("graph {\n" + rows("{u} -- {v};") + "}\n"),
    "a.dimacs": text("c made up\np edge 61 116\n" + rows("e {u} {v}", 1)),
    "a.gdf": text("nodedef>name\n" + nodes("{}") + "edgedef>node1,node2,weight\n" + rows("{u},{v},1")),
    "a.dl": text("DL n=60\nformat = edgelist1\ndata:\n" + rows("{u} {v}", 1)),
    "a.vna": text("*Node data\nID\n" + nodes("{}") + "*Tie data\nfrom to strength\n" + rows("{u} {v} 1")),
    "a.gw": text("LEDA.GRAPH\nstring\nint\n-2\n61\n" + nodes("|{{v{}}}|") + "116\n" + rows("{u} {v} 0 |{{1}}|", 1)),
    "a.tlp": text('(tlp "2.3"\n(nodes 0..60)\n' + rows("(edge {i} {u} {v})") + ")\n"),
    "a.g6": lambda path: nx.write_graph6(GRAPH, path),
    "a.s6": lambda path: nx.write_sparse6(GRAPH, path),
    "a.tgf": text(nodes("{} label") + "#\n" + EDGES),
    "a.metis": text("60 116\n" + "".join(neighbours(node, 1) + "\n" for node in GRAPH)),
    "a.multiline": lambda path: nx.write_multiline_adjlist(GRAPH, path),
    "a.mtx": lambda path: scipy.io.mmwrite(path, MATRIX),
    "a.xgmml": text("<graph xmlns='x'>\n" + nodes("<node id='{}'/>") + rows("<edge source='{u}' target='{v}'/>") + "</graph>"),
    "adjacency.json": text(json.dumps(nx.adjacency_data(GRAPH))),
    "cytoscape.json": text(json.dumps(nx.cytoscape_data(GRAPH))),
    "matrix.txt": lambda path: numpy.savetxt(path, MATRIX),
    "matrix.csv": nx.to_pandas_adjacency(GRAPH).to_csv,
    "named-matrix.csv": nx.to_pandas_adjacency(NAMED, nodelist=list(NAMED)[:60]).astype(int).to_csv,
    "weighted.adjlist": text("".join(f"{node} {neighbours(node).replace(' ', ':5 ')}:5\n" for node in GRAPH)),
    "counted.adjlist": text("".join(f"{node} {len(GRAPH[node])} {neighbours(node)}\n" for node in GRAPH)),
}

# These list a node without a link, which the command must keep.
LISTING_NODES = {"a.dimacs", "a.gdf", "a.vna", "a.gw", "a.tlp", "a.tgf", "a.xgmml"}


def analyze(path: str, *flags: str) -> subprocess.CompletedProcess[str]:
    command = [SFTUI, "analyze", path, "--ttl", "1", "--json", *flags]
    return subprocess.run(command, check=False, capture_output=True, text=True)


def expect(graph: "nx.Graph[Any]", path: str, *flags: str) -> None:
    result = analyze(path, *flags)
    assert result.returncode == 0 and not result.stderr, result.stderr
    degrees = [[degree, count] for degree, count in enumerate(nx.degree_histogram(graph)) if count]
    assert json.loads(result.stdout)["histogram"] == degrees, path


def convert(name: str) -> None:
    refusal = analyze(name, *(["--adjacency"] if name.endswith(".adjlist") else [])).stderr
    _, found, command = refusal.partition("for FILE in: ")
    assert found, f"{name}: {refusal}"
    before = set(os.listdir())
    subprocess.run(command.replace("FILE", name), shell=True, check=True, stdout=subprocess.DEVNULL)
    (converted,) = set(os.listdir()) - before
    expect(WITH_LONER if name in LISTING_NODES else GRAPH, converted)
    os.remove(converted)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name, (write, flags) in READ.items():
            write(name)
            expect(NAMED, name, *flags)
        for name, write in RECORDS.items():
            write(name)
            expect(GRAPH, name)
        for name, write in REFUSED.items():
            write(name)
            convert(name)
    print(f"{len(READ) + len(RECORDS)} files were read, and {len(REFUSED)} converted")


if __name__ == "__main__":
    main()
