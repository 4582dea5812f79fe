"""Times sftui, as whole processes, beside NetworKit and igraph. Each time is the best of three."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial

import igraph
import networkit

SFTUI, PROBE = sys.argv[1:]
TARGETS = {"sra": "≥ 10", "ba": "≥ 4", "sda": "≥ 2", "gaian": "≥ 2", "hapa": "≥ 0.5", "sda-tight": "none"}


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


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def against(work: str, ours: float, peer: float, target: str) -> None:
    row(work, f"{ours:.3f} s against {peer:.2f} s", f"{peer / ours:.1f}× faster", target)


def main() -> None:
    print(f"NetworKit {networkit.__version__}, igraph {igraph.__version__}\n")
    print("| Work | Measured | Ratio | Target |\n|---|---|---|---|")
    generator = networkit.generators.BarabasiAlbertGenerator
    peer = best(lambda: generator(2, 10**7, 5, False).generate())
    large = {model: sftui(f"grow --json -n 1e7 --model {model}") for model in TARGETS}
    for model, target in TARGETS.items():
        against(f"Grow 10⁷, {model}", large[model], peer, target)
    against("Grow 10⁷, sra, with adjacency lists", best(partial(run, PROBE, "adjacency")), peer, "none")

    graph = generator(2, 10**4, 5).generate()
    peer = best(lambda: networkit.distance.NeighborhoodFunction(graph).run())
    against("Flood from all 10⁴ sources", min(float(run(PROBE, "flood")) for _ in range(3)), peer, "≥ 30")
    against("Default `compare`", sftui("compare --json"), peer, "≥ 5")

    for model in TARGETS:
        small = sftui(f"grow --json -n 1e6 --model {model}")
        free = best(partial(run, SFTUI, f"grow --json -n 1e6 -m 1e6 --model {model}"), 2)
        ratios = f"{large[model] / small:.1f}× for 10⁷; {free / small:.1f}× for m = n"
        row(f"Scaling from 10⁶, {model}", f"{small:.3f} s", ratios, "≤ 15; ≤ 10" if model in ("sra", "ba") else "≤ 15")
    seconds, memory = peak("grow --json -n 1e8")
    row("Grow 10⁸, sra", f"{seconds:.1f} s", f"{memory / 1e8:.1f} bytes a node", "≤ 24")
    row("Key to frame at 10⁷, 99th percentile", f"{1000 * float(run(PROBE, 'latency')):.1f} ms", "", "≤ 16.7 ms")
    row("Key to frame while three networks move", f"{1000 * float(run(PROBE, 'motion')):.1f} ms", "", "≤ 16.7 ms")

    for edges in (10**6, 10**7):
        with tempfile.NamedTemporaryFile("w") as file:
            file.write(run(SFTUI, f"grow -n {edges // 2} -o -").split("\n", 1)[1])
            file.flush()
            seconds, memory = peak(f"analyze {file.name} --ttl 1 --sources 1 --json")
            peer = best(partial(igraph.Graph.Read_Edgelist, file.name, directed=False), 2)
            against(f"Analyze {edges:,} edges ({memory / edges:.0f} bytes each)", seconds, peer, "≥ 1")


if __name__ == "__main__":
    main()
