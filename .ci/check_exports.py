"""Opens each export format in NetworkX, igraph or Graphviz, and compares it with the fingerprint."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import igraph
import networkx as nx


def run(*command: str) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def edges(path: Path) -> list[tuple[str, str]]:
    if path.suffix == ".dot":
        listed = run("gvpr", 'E { print(tail.name, " ", head.name) }', str(path))
        return list(nx.parse_edgelist(listed.splitlines()).edges)
    if path.suffix == ".el":
        return [(str(u), str(v)) for u, v in igraph.Graph.Read_Edgelist(str(path)).get_edgelist()]
    if path.suffix == ".ncol":
        graph = igraph.Graph.Read_Ncol(str(path))
        return [(graph.vs[u]["name"], graph.vs[v]["name"]) for u, v in graph.get_edgelist()]
    if path.suffix == ".csv":
        header, *rows = path.read_text().splitlines()
        assert header == "Source,Target"
        return list(nx.parse_edgelist(rows, delimiter=",").edges)
    return list((nx.read_graphml(path) if path.suffix == ".graphml" else nx.read_edgelist(path)).edges)


def main(binary: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for command in ("grow", "churn"):
            for extension in ("txt", "el", "ncol", "csv", "graphml", "dot"):
                path = Path(folder, f"overlay.{extension}")
                report = json.loads(run(binary, command, "-n", "600", "--json", "-o", str(path)))
                found = edges(path)
                fingerprint = sum((int(u) + 1) * (int(v) + 1) for u, v in found)
                assert (len(found), str(fingerprint)) == (report["edges"], report["fingerprint"]), path
                print(f"{command} as {extension}: {len(found)} edges match")


if __name__ == "__main__":
    main(sys.argv[1])
