"""Times sftui, as whole processes, beside NetworKit and igraph."""

import os
import random
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import igraph
import networkit

SFTUI, PROBE, *PARTS = sys.argv[1:]
GENERATOR = networkit.generators.BarabasiAlbertGenerator
MODELS = ["sra", "ba", "sda", "gaian", "hapa", "sda-tight", "kernel", "random"]
COMMANDS = [
    "compare",
    "compare --load",
    "compare --copies 10",
    "compare -g 2.2 --mix 20%:4",
    *(f"compare -k {k}" for k in range(3, 9)),
    "compare -k 4 --sources 1000",
    *(f"compare -k {k} -n 100k" for k in (2, 4, 8)),
    "compare -k 2 -n 1M",
    "compare -k 4 -n 1M",
    "compare -k 8 -m 125 -n 1M",
    "churn -n 1M",
    "churn -n 1M --model kernel",
]
REAL = "-k 8 -m 125 -n 20k --message 1MB --models sra,sda,ba,hapa,gaian,random"
# The keys that open each view which has work of its own.
VIEWS = {
    "Feasibility": "1",
    "Growth": "2",
    "Compare": "3",
    "Degrees": "4",
    "Costs of a join": "5",
    "Load of flooding": "5v",
    "Load of NF": "5vc",
    "Load of RW": "5vcc",
    "Broadcast": "5vv",
    "Tuning γ": "6",
    "What a cutoff buys": "6v",
    "Tuning m": "6vv",
    "Churn": "7",
    "Protocol": "8",
    "Crashes": "8v",
    "Shape": "9",
}


def best(work: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - started)
        del result
    return min(times)


def run(program: str, arguments: str) -> str:
    return subprocess.run([program, *arguments.split()], check=True, capture_output=True, text=True).stdout


def sftui(arguments: str) -> float:
    return best(partial(run, SFTUI, arguments))


def peak(arguments: str) -> tuple[float, int]:
    """Seconds and peak bytes. A fresh interpreter starts it, as a child inherits its parent's peak."""
    script = (
        "import resource as r, subprocess as s, sys; s.run(sys.argv[1:], check=True, stdout=s.DEVNULL);"
        "print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss)"
    )
    started = time.perf_counter()
    kib = subprocess.check_output([sys.executable, "-c", script, SFTUI, *arguments.split()])
    return time.perf_counter() - started, int(kib) * 1024


def estimate(arguments: str) -> int:
    """The bytes that the memory guard expects, which it names when it refuses."""
    command = ["sh", "-c", 'ulimit -v 250000; exec "$@"', "sh", SFTUI, *arguments.split()]
    refusal = subprocess.run(command, check=False, capture_output=True, text=True).stderr
    amount, unit = re.findall(r"about ([0-9.]+) ([MG])iB", refusal)[0]
    return int(float(amount) * 2 ** (20 if unit == "M" else 30))


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def heading(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    print("|---" * len(columns) + "|")


def against(work: str, ours: float, peer: float) -> None:
    ratio = f"{peer / ours:.1f}× faster" if ours <= peer else f"{ours / peer:.1f}× as long"
    row(work, f"{ours:.3f} s", ratio)


def growth() -> None:
    peer = best(lambda: GENERATOR(2, 10**7, 5, False).generate())
    heading(f"Growing 10⁷ peers, against NetworKit's {peer:.2f} s", "Model", "Time", "Ratio")
    large = {model: sftui(f"grow --json -n 1e7 --model {model}") for model in MODELS}
    for model in MODELS:
        against(model, large[model], peer)
    against("sra, with adjacency lists", best(partial(run, PROBE, "adjacency")), peer)

    heading("Scaling from 10⁶ peers", "Model", "Time", "For 10⁷", "For m = n")
    for model in MODELS:
        small = sftui(f"grow --json -n 1e6 --model {model}")
        free = best(partial(run, SFTUI, f"grow --json -n 1e6 -m 1e6 --model {model}"), 2)
        row(model, f"{small:.3f} s", f"{large[model] / small:.1f}×", f"{free / small:.1f}×")


def networkit_curve() -> float:
    graph = GENERATOR(2, 10**4, 5).generate()
    return best(lambda: networkit.distance.NeighborhoodFunction(graph).run())


def searches() -> None:
    curve = networkit_curve()
    heading(f"Searching, against one NetworKit curve of {curve:.2f} s", "Work", "Time", "Ratio")
    against("Flood from all 10⁴ sources", min(float(run(PROBE, "flood")) for _ in range(3)), curve)
    for command in COMMANDS:
        repeats = 1 if "1M" in command else 3
        against(f"`{command}`", best(partial(run, SFTUI, f"{command} --json"), repeats), curve)
    for nodes in ("10k", "100k"):
        for k in (2, 4, 8):
            seconds = float(run(PROBE, f"curves -k {k} -n {nodes}"))
            against(f"Key to first curves, k = {k}, n = {nodes}", seconds, curve)
    against("Key to the final verdict, at the defaults", float(run(PROBE, "verdict")), curve)


def views() -> None:
    curve = networkit_curve()
    heading(f"Complete views, in NetworKit curves of {curve:.2f} s", "View", "Defaults", "Real settings")
    for name, keys in VIEWS.items():
        times = (float(run(PROBE, f"view {keys} {flags}")) for flags in ("", REAL))
        row(name, *(f"{seconds / curve:.1f}" for seconds in times))


def load() -> None:
    sources = 1000
    with tempfile.NamedTemporaryFile(suffix=".txt") as file:
        run(SFTUI, f"grow -o {file.name}")
        graph, delays = with_delays(file.name)
    peer = best(partial(graph.distances, range(sources), weights=delays), 2)
    heading(f"Broadcasting, against igraph's weighted distances in {peer:.2f} s", "Work", "Time", "Ratio")
    for message in ("0", "1kB", "100kB", "100kB --fast-peers 10%"):
        command = f"compare --load --models sra --ttl 1 --sources {sources} --message {message} --json"
        against(f"From {sources:,} sources, `--message {message}`", sftui(command), peer)
    heading("Load and broadcast from 100 sources", "Peers", "Time", "Ratio")
    small, large = (sftui(f"compare --load --models sra --sources 100 -n {n} --json") for n in ("100k", "1M"))
    row("10⁵", f"{small:.3f} s", "")
    against("10⁶", large, small)


def with_delays(path: str) -> tuple[igraph.Graph, list[float]]:
    """An edge list as igraph's graph, with a delay for each edge."""
    with open(path) as lines:
        graph = igraph.Graph([tuple(map(int, line.split())) for line in lines if line[0] != "#"])
    return graph, [random.Random(edge).uniform(10, 100) for edge in range(graph.ecount())]


def protocol() -> None:
    with tempfile.NamedTemporaryFile(suffix=".txt") as file:
        ours = best(partial(run, SFTUI, f"simulate -n 10k --json -o {file.name}"), 1)
        graph, delays = with_delays(file.name)
    peer = best(partial(graph.average_path_length, weights=delays), 1)
    heading(f"Simulating, against igraph's weighted distances in {peer:.1f} s", "Work", "Time", "Ratio")
    against("SRA by messages, n = 10k", ours, peer)
    for nodes in ("10k", "100k", "1M"):
        seconds = best(partial(run, SFTUI, f"simulate --model kernel -n {nodes} --ttl 1 --json"), 1)
        against(f"Kernel by messages, n = {nodes}", seconds, peer)

    heading("Turnover of 10⁵ peers by Kernel, against the growth alone", "Turnovers", "Time", "Ratio", "Peak")
    alone, _ = peak("simulate --model kernel -n 100k --json")
    for turnovers in (1, 3):
        seconds, used = peak(f"simulate --model kernel -n 100k --turnover {turnovers} --json")
        row(str(turnovers), f"{seconds:.2f} s", f"{seconds / alone:.1f}× as long", f"{used >> 20} MiB")


def data() -> None:
    folder = Path(os.environ.get("SFTUI_DATA", "../shared/data"))
    words, gnutella = folder / "words.txt", folder / "p2p-Gnutella04.txt"
    if not folder.is_dir():
        print("\nSkipped the public data sets: set SFTUI_DATA to their folder.")
        return
    heading("Testing and shape, against igraph", "Work", "Time", "Ratio")
    values = [int(line) for line in words.read_text().split()]
    # igraph draws 0.25 / precision² resamples, which is 2,500.
    peer = best(partial(igraph.power_law_fit, values, method="discrete", p_precision=0.01), 1)
    against(f"Test of the word counts ({peer:.1f} s)", sftui(f"analyze {words} --degrees --test --json"), peer)
    lines = [line for line in gnutella.read_text().splitlines() if line[0] != "#"]
    peer = best(igraph.Graph([tuple(map(int, line.split())) for line in lines]).average_path_length, 1)
    against(f"Shape of Gnutella04 ({peer:.1f} s)", sftui(f"analyze {gnutella} --shape --json"), peer)


def frames() -> None:
    heading("Key to frame", "While", "99th percentile")
    for work, probe in [("10⁷ peers are compared", "latency"), ("five networks of 400 peers move", "motion")]:
        row(work, f"{1000 * float(run(PROBE, probe)):.1f} ms")


def memory() -> None:
    heading("Memory", "Work", "Time", "Peak", "The guard's estimate")
    for command in ("grow -n 100M", "compare --models sra -k 4 -n 1M", "compare --models sra --load -n 1M", "churn -n 1M"):
        seconds, used = peak(f"{command} --json")
        row(f"`{command}`", f"{seconds:.1f} s", f"{used >> 20} MiB", f"{estimate(command) >> 20} MiB")


def reading() -> None:
    heading("Reading, against igraph", "Work", "Time", "Ratio")
    for edges in (10**6, 10**7):
        with tempfile.NamedTemporaryFile("w") as file:
            file.write(run(SFTUI, f"grow -n {edges // 2} -o -").split("\n", 1)[1])
            file.flush()
            seconds, used = peak(f"analyze {file.name} --ttl 1 --sources 1 --json")
            peer = best(partial(igraph.Graph.Read_Edgelist, file.name, directed=False), 2)
            against(f"Analyze {edges:,} edges ({used / edges:.0f} bytes each)", seconds, peer)


def main() -> None:
    print(f"NetworKit {networkit.__version__}, igraph {igraph.__version__}")
    for part in (growth, searches, views, load, protocol, data, frames, memory, reading):
        if part.__name__ in PARTS or not PARTS:
            part()


if __name__ == "__main__":
    main()
