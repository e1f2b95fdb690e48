#!/usr/bin/env python3
"""Time each measure in Skein, igraph and NetworKit, in one run, and check that they agree.

No time includes reading the file. Each is the measure's own, on a graph that is built already: Skein's
the median of five, and a peer's the quickest of up to five. Skein's whole run also starts the plug-in,
lists the neighbours and stores the attribute. Skein and NetworKit use all cores, and
igraph one. Needs igraph, NetworKit and SciPy.
"""

import argparse
import importlib
import io
import json
import subprocess
import tempfile
import time
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy
import scipy.io  # type: ignore[import-untyped]

igraph, networkit = map(importlib.import_module, ["igraph", "networkit"])

MEASURES = ["betweenness", "closeness", "harmonic", "eigenvector", "clustering", "core"]
# A peer is called again while its calls have together taken less than this many seconds.
PATIENCE = 2.0
# With NetworkX's own tolerance, Skein would stop long before the peers do.
SETTINGS = {"eigenvector": ["--set", "tolerance=1e-10"]}

Call = Callable[[], Sequence[float]]


def peers(count: int, edges: list[tuple[int, int]]) -> dict[str, tuple[Call, Call]]:
    """For each measure, igraph's call and NetworKit's."""
    first, second, kit = igraph.Graph(count, edges), networkit.Graph(count), networkit.centrality
    for source, target in edges:
        second.addEdge(source, target)

    def scores(algorithm: Any, *options: Any) -> Call:
        return lambda: algorithm(second, *options).run().scores()

    return {
        "betweenness": (first.betweenness, scores(kit.Betweenness)),
        "closeness": (first.closeness, scores(kit.Closeness, True, kit.ClosenessVariant.GENERALIZED)),
        "harmonic": (first.harmonic_centrality, scores(kit.HarmonicCloseness)),
        "eigenvector": (first.eigenvector_centrality, scores(kit.EigenvectorCentrality)),
        "clustering": (
            lambda: first.transitivity_local_undirected(mode="zero"),
            scores(kit.LocalClusteringCoefficient, True),
        ),
        "core": (first.coreness, scores(kit.CoreDecomposition)),
    }


def quickest(call: Call) -> tuple[float, Sequence[float]]:
    """The least seconds of up to five calls, and the result."""
    times: list[float] = []
    while len(times) < 5 and sum(times) < PATIENCE:
        start = time.perf_counter()
        result = call()
        times.append(time.perf_counter() - start)
    return min(times), result


def difference(ours: Sequence[float], theirs: Sequence[float]) -> float:
    """The greatest difference, once each list is scaled so that its greatest value is 1."""
    first, second = (numpy.nan_to_num(numpy.array(it, dtype=float)) for it in (ours, theirs))
    return float(abs(first / (first.max() or 1) - second / (second.max() or 1)).max())


def compare(skein: str, path: Path, measures: list[str]) -> None:
    matrix = scipy.io.mmread(path).tocoo()
    edges = sorted({(int(min(it)), int(max(it))) for it in zip(*matrix.coords, strict=True) if it[0] != it[1]})
    count = matrix.shape[0]
    calls = peers(count, edges)
    with tempfile.TemporaryDirectory() as folder:
        plain = Path(folder, "graph.net")
        plain.write_text(f"*Vertices {count}\n*Edges\n" + "".join(f"{a + 1} {b + 1}\n" for a, b in edges))

        def output(*command: str) -> str:
            words = [skein, *command, str(plain), *SETTINGS.get(measure, []), "--time-limit", "9999"]
            return subprocess.run(words, check=True, capture_output=True, text=True).stdout

        for measure in measures:
            report = json.loads(output("bench", "run", "--json", measure))
            ours, whole = report["measure_ms"], report["median_ms"]
            values = numpy.loadtxt(io.StringIO(output("run", measure)), skiprows=1)[:, 1].tolist()
            results = [quickest(call) for call in calls[measure]]
            cells = [f"{1000 * seconds:,.2f} | {1000 * seconds / ours:.1f}" for seconds, _ in results]
            differences = ", ".join(f"{difference(values, theirs):.0e}" for _, theirs in results)
            name = path.name.split(".")[0]
            row = [name, measure, f"{ours:,.2f}", f"{whole:,.1f}", *cells, differences]
            print(f"| {' | '.join(row)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", type=Path, nargs="+", help="Matrix Market files")
    parser.add_argument("--skein", default="target/release/skein")
    parser.add_argument("--only", action="append", choices=MEASURES, help="a measure to time")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", RuntimeWarning)
    print("| Graph | Measure | Skein ms | Whole run | igraph ms | Ratio | NetworKit ms | Ratio | Differences |")
    print("|---" * 9 + "|")
    for path in arguments.graphs:
        compare(arguments.skein, path, arguments.only or MEASURES)


if __name__ == "__main__":
    main()
