#!/usr/bin/env python3
"""Times what the Python package adds to the command's own time, for 100,000 weighted edges.

    PYTHONPATH=xr-app/python SKEIN=target/release/skein ~/.cache/skein/peers/bin/python scripts/bench/package.py

Each figure is the least of three. The command runs on a file that is there already.
"""

import os
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import igraph  # type: ignore[import-untyped]
import networkx as nx  # type: ignore[import-untyped]
import skein_xr


def seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(3):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return min(times)


def main() -> None:
    graph = nx.gnm_random_graph(30_000, 100_000, seed=1)
    nx.set_edge_attributes(graph, {edge: 1 + number % 7 / 2 for number, edge in enumerate(graph.edges)}, "weight")
    libraries = {
        "NetworkX": graph,
        "igraph": igraph.Graph.from_networkx(graph),
        "pandas": nx.to_pandas_edgelist(graph),
        "scipy.sparse": nx.to_scipy_sparse_array(graph),
    }
    calls: dict[str, Callable[[object], object]] = {
        "layout --with random": partial(skein_xr.layout, method="random"),
        "run degree": partial(skein_xr.run, "degree"),
    }
    print("| Command | Alone |", " | ".join(libraries), "|\n" + "|---" * 6 + "|")
    with tempfile.TemporaryDirectory() as folder:
        file, output = Path(folder, "graph.skein"), Path(folder, "out.skein")
        skein_xr.save(graph, file)
        for words, call in calls.items():
            command = [os.environ["SKEIN"], *words.split(), str(file), "-o", str(output)]
            alone = seconds(partial(subprocess.run, command, check=True))
            added = [f"{seconds(partial(call, it)) - alone:+.2f} s" for it in libraries.values()]
            print(f"| `{words}` | {alone:.2f} s |", " | ".join(added), "|", flush=True)


if __name__ == "__main__":
    main()
