#!/usr/bin/env python3
"""Race Skein's layouts against Graphviz's sfdp in 3D, whole process against whole process.

Each graph's largest component is laid out. Without graphs, Skein generates some. With --scale, it
lays out a million vertices and a tenth of that instead. Needs igraph, numpy, Graphviz and GNU time.
With --libraries, which needs s_gd2 too, it scores igraph's and s_gd2's layouts in place of sfdp's.
"""

import argparse
import importlib
import json
import re
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

igraph = importlib.import_module("igraph")

GENERATED = {
    "lattice": "grid x=20 y=20 z=15",
    "tree": "tree arity=4 depth=6",
    "hubs": "random-graph n=8000 m=16000 model=preferential",
    "small world": "random-graph n=8000 m=24000 model=small-world",
}
SCALED = {
    "lattice": ("grid x=50 y=50 z=40", "grid x=100 y=100 z=100"),
    "random": ("random-graph n=100000 m=300000", "random-graph n=1000000 m=3000000"),
}
SOURCES = 200
MOST_FOR_QUADRATIC = 5000


def measure(command: list[Any], runs: int) -> tuple[float, float]:
    """The wall seconds and the peak megabytes of the fastest run."""
    results = []
    for _ in range(runs):
        start = time.perf_counter()
        # A child of this process would count this one's memory as its own.
        report = subprocess.run(["time", "-f%M", *command], check=True, stderr=subprocess.PIPE)
        results.append((time.perf_counter() - start, int(report.stderr.split()[-1]) / 1000))
    return min(results)


def generate(skein: str, words: str, path: Path) -> Path:
    name, *settings = words.split()
    flags = [f"--set={setting}" for setting in settings]
    subprocess.run([skein, "generate", name, "-o", path, *flags], check=True, capture_output=True)
    return path


def largest_component(skein: str, path: Path) -> Any:
    converted = subprocess.run([skein, "convert", path, "-"], check=True, capture_output=True)
    ends = [(link["source"], link["target"]) for link in json.loads(converted.stdout)["links"]]
    return igraph.Graph.TupleList(ends).simplify().connected_components().giant()


def quality(graph: Any, points: NDArray[np.float64]) -> str:
    """Stress, and then the overlap of the vertices within two edges and as many nearest."""
    generator = np.random.default_rng(1)
    ratios, overlaps = [], []
    for source in generator.permutation(len(points))[:SOURCES]:
        hops = np.array(graph.distances(int(source))[0])
        apart = np.linalg.norm(points - points[source], axis=1)[hops > 0]
        hops = hops[hops > 0]
        ratios.append((np.mean(apart / hops), np.mean((apart / hops) ** 2)))
        near = np.count_nonzero(hops <= 2)
        both = np.count_nonzero(hops[np.argpartition(apart, near - 1)[:near]] <= 2)
        overlaps.append(both / (2 * near - both))
    mean, mean_square = np.mean(ratios, axis=0)
    return f"{1 - mean**2 / mean_square:.4f}, {np.mean(overlaps):.2f}"


def race(skein: str, name: str, graph: Any, folder: Path) -> list[float]:
    """Prints the graph's row, and gives each layout's speed against sfdp's."""
    edges, dot, drawn = folder / "in.edges", folder / "in.dot", folder / "out.json"
    edges.write_text("".join(f"{source} {target}\n" for source, target in graph.get_edgelist()))
    dot.write_text("graph{" + edges.read_text().replace(" ", "--") + "}")
    flags = ["-Gdim=3", "-Gdimen=3", "-Goverlap=true", "-Gsplines=none", "-Nshape=point"]
    peer, megabytes = measure(["sfdp", *flags, "-Tdot", f"-o{folder / 'out.dot'}", dot], 1)
    points = np.zeros((graph.vcount(), 3))
    listing = (folder / "out.dot").read_text()
    for vertex, place in re.findall(r'^\s*(\d+)\s*\[[^]]*?pos="([^"]*)"', listing, re.MULTILINE):
        points[int(vertex)] = place.split(",")
    cells = [name, f"{graph.vcount():,}", f"{peer:.1f} s, {megabytes:.0f} MB", quality(graph, points)]

    speeds = []
    for layout in ("stress", "force"):
        seconds, megabytes = measure([skein, "layout", edges, "-o", drawn, "--with", layout], 3)
        for node in json.loads(drawn.read_text())["nodes"]:
            points[int(node["id"])] = node["x"], node["y"], node["z"]
        speeds.append(peer / seconds)
        cells += [f"{speeds[-1]:.0f}×, {megabytes:.0f} MB", quality(graph, points)]
    print("|", " | ".join(cells), "|", flush=True)
    return speeds


def scale(skein: str, folder: Path) -> None:
    print("| Graph | 100,000 vertices | 1,000,000 vertices | Ratio | First picture |")
    print("|---" * 5 + "|")
    for name, sizes in SCALED.items():
        paths = [generate(skein, words, folder / f"{len(words)}.edges") for words in sizes]
        runs = [measure([skein, "layout", path, "-o", folder / "out.json"], 3) for path in paths]
        cells = [f"{seconds:.2f} s, {megabytes:.0f} MB" for seconds, megabytes in runs]
        command = [skein, "bench", "layout", str(paths[1]), "--json"]
        watched = [json.loads(subprocess.check_output(command)) for _ in range(3)]
        share = statistics.median(run["first_picture_ms"] / run["total_ms"] for run in watched)
        cells += [f"{runs[1][0] / runs[0][0]:.1f}", f"{share:.0%}"]
        print("|", " | ".join([name, *cells]), "|", flush=True)


def score_libraries(name: str, graph: Any) -> None:
    """Prints the graph's row. Only the calls are timed, and the quadratic ones only if it is small."""
    s_gd2, count = importlib.import_module("s_gd2"), graph.vcount()
    sources, targets = np.array(graph.get_edgelist(), dtype=np.int32).T.copy()

    def all_pairs() -> Any:
        hops = np.array(graph.distances(), dtype=float)[np.triu_indices(count, 1)]
        return s_gd2.mds_direct(count, hops, w=hops**-2, num_dimensions=3, random_seed=1)

    layouts: list[Callable[[], Any]] = [
        lambda: s_gd2.layout_sparse(sources, targets, 200, random_seed=1),
        lambda: graph.layout_fruchterman_reingold(dim=3).coords,
        all_pairs,
    ]
    cells = [name, "", "", ""]
    for column, layout in enumerate(layouts if count <= MOST_FOR_QUADRATIC else layouts[:1], 1):
        start = time.perf_counter()
        points = np.array(layout())
        cells[column] = f"{time.perf_counter() - start:.0f} s; {quality(graph, points)}"
    print("|", " | ".join(cells), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="*", type=Path, help="in any format that Skein reads")
    parser.add_argument("--skein", default="target/release/skein")
    parser.add_argument("--scale", action="store_true")
    parser.add_argument("--libraries", action="store_true")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        if args.scale:
            return scale(args.skein, folder)
        graphs = {path.name.split(".")[0]: path for path in args.graphs} or {
            name: generate(args.skein, words, folder / f"{name}.json")
            for name, words in GENERATED.items()
        }
        if args.libraries:
            print("| Graph | Sparse SGD, in 2D | Fruchterman and Reingold | SGD over all pairs |")
            print("|---" * 4 + "|")
            for name, path in graphs.items():
                score_libraries(name, largest_component(args.skein, path))
            return None
        print("| Graph | Vertices | `sfdp` | Quality | `stress` | Quality | `force` | Quality |")
        print("|---" * 8 + "|")
        speeds = [
            race(args.skein, name, largest_component(args.skein, path), folder)
            for name, path in graphs.items()
        ]
        stress, force = (statistics.geometric_mean(each) for each in zip(*speeds, strict=True))
        print(f"| Geometric mean | | | | {stress:.0f}× | | {force:.0f}× | |")


if __name__ == "__main__":
    main()
