#!/usr/bin/env python3
"""Race Skein's layouts against the fastest peers in 3D.

Each graph's largest component is laid out. Without graphs, Skein generates some. Needs igraph, numpy,
scipy, networkit, Graphviz and GNU time.

  (no flag)    `stress` and `force`, beside NetworKit's pivot MDS and Graphviz's sfdp
  --clusters   The default layout's picture, beside that of igraph's UMAP
  --leiden     The analysis `community`, beside igraph's Leiden
  --scale      A million vertices, and a tenth of that
  --libraries  s_gd2's and igraph's other layouts, which needs s_gd2 too
"""

import argparse
import importlib
import json
import random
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
SEEDS = 8
MAX_FOR_QUADRATIC = 5000
MAX_FOR_SFDP = 25_000


def measure(command: list[Any], runs: int) -> tuple[float, float]:
    """The wall seconds and the peak megabytes of the fastest run."""
    results = []
    for _ in range(runs):
        start = time.perf_counter()
        # A child of this process would count this one's memory as its own.
        report = subprocess.run(["time", "-f%M", *command], check=True, capture_output=True)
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
    if "sample" not in graph.attributes():
        sources = np.random.default_rng(1).permutation(len(points))[:SOURCES]
        search = importlib.import_module("scipy.sparse.csgraph").shortest_path
        graph["sample"] = sources, search(graph.get_adjacency_sparse(), unweighted=True, indices=sources)
    ratios, overlaps = [], []
    for source, hops in zip(*graph["sample"], strict=True):
        apart = np.linalg.norm(points - points[source], axis=1)[hops > 0]
        others = hops[hops > 0]
        ratios.append((np.mean(apart / others), np.mean((apart / others) ** 2)))
        near = np.count_nonzero(others <= 2)
        both = np.count_nonzero(others[np.argpartition(apart, near - 1)[:near]] <= 2)
        overlaps.append(both / (2 * near - both))
    mean, mean_square = np.mean(ratios, axis=0)
    return f"{1 - mean**2 / mean_square:.4f}, {np.mean(overlaps):.2f}"


def legibility(graph: Any, points: NDArray[np.float64]) -> str:
    """From the front: the share of a vertex's ten nearest that are in its community, and of the vertices that show."""
    random.seed(1)
    communities, flat = np.array(graph.community_multilevel().membership), points[:, :2]
    nearest = importlib.import_module("scipy.spatial").KDTree(flat).query(flat, 11)[1][:, 1:]
    pixels = np.floor((flat - flat.min(axis=0)) * (1023 / np.ptp(flat, axis=0).max()))
    shown = len(np.unique(pixels, axis=0)) / len(flat)
    return f"{np.mean(communities[nearest] == communities[:, None]):.2f}, {shown:.2f}"


def row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def head(*cells: str) -> None:
    row(*cells)
    print("|---" * len(cells) + "|")


def timed(call: Callable[[], Any], runs: int) -> tuple[float, Any]:
    """The wall seconds of the fastest call, and the last one's result."""
    seconds = []
    for _ in range(runs):
        start = time.perf_counter()
        result = call()
        seconds.append(time.perf_counter() - start)
    return min(seconds), result


def write_edges(graph: Any, folder: Path) -> Path:
    path = folder / "in.edges"
    path.write_text("".join(f"{source} {target}\n" for source, target in graph.get_edgelist()))
    return path


def lay_out(skein: str, edges: Path, layout: str) -> tuple[float, float, NDArray[np.float64]]:
    """Skein's seconds, megabytes and points."""
    drawn = edges.with_name("out.json")
    seconds, megabytes = measure([skein, "layout", edges, "-o", drawn, "--with", layout], 3)
    nodes = sorted(json.loads(drawn.read_text())["nodes"], key=lambda node: int(node["id"]))
    return seconds, megabytes, np.array([[node[axis] for axis in "xyz"] for node in nodes])


def sfdp(graph: Any, edges: Path) -> str:
    dot, drawn = edges.with_name("in.dot"), edges.with_name("out.dot")
    dot.write_text("graph{" + edges.read_text().replace(" ", "--") + "}")
    flags = ["-Gdim=3", "-Gdimen=3", "-Goverlap=true", "-Gsplines=none", "-Nshape=point"]
    seconds, _ = measure(["sfdp", *flags, "-Tdot", f"-o{drawn}", dot], 1)
    points = np.zeros((graph.vcount(), 3))
    for vertex, place in re.findall(r'^\s*(\d+)\s*\[[^]]*?pos="([^"]*)"', drawn.read_text(), re.MULTILINE):
        points[int(vertex)] = place.split(",")
    return f"{seconds:.1f} s; {quality(graph, points)}"


def race(skein: str, name: str, graph: Any, folder: Path) -> list[float]:
    """Prints the graph's row, and gives each layout's speed against NetworKit's."""
    networkit, edges = importlib.import_module("networkit"), write_edges(graph, folder)
    theirs = networkit.graphio.EdgeListReader(" ", 0).read(str(edges))
    peer, method = timed(lambda: networkit.viz.PivotMDS(theirs, 3, 50).run(), 1)
    cells = [name, f"{graph.vcount():,}", sfdp(graph, edges) if graph.vcount() <= MAX_FOR_SFDP else ""]
    cells.append(f"{peer:.2f} s; {quality(graph, np.array(method.getCoordinates()))}")
    speeds = []
    for layout in ("stress", "force"):
        seconds, megabytes, points = lay_out(skein, edges, layout)
        speeds.append(peer / seconds)
        cells.append(f"{speeds[-1]:.1f}×, {megabytes:.0f} MB; {quality(graph, points)}")
    row(*cells)
    return speeds


def race_clusters(skein: str, name: str, graph: Any, folder: Path) -> None:
    def scores(points: NDArray[np.float64]) -> str:
        return f"{legibility(graph, points)}, {quality(graph, points).split()[1]}"

    random.seed(1)
    peer, theirs = timed(lambda: graph.layout_umap(dim=3, epochs=100), 1)
    seconds, _, points = lay_out(skein, write_edges(graph, folder), "auto")
    axes = np.linalg.svd(points - points.mean(axis=0), compute_uv=False)
    ours = f"{peer / seconds:.0f}×; {scores(points)}"
    row(name, f"{peer:.1f} s; {scores(np.array(theirs.coords))}", ours, f"{axes[2] / axes[0]:.2f}")


def race_leiden(skein: str, name: str, graph: Any, folder: Path) -> None:
    """Each one's own time, without files, and its mean modularity over several seeds."""
    edges, found, theirs, ours = write_edges(graph, folder), folder / "out.json", [], []
    for seed in range(SEEDS):
        random.seed(seed)
        theirs.append(timed(lambda: graph.community_leiden("modularity"), 1))
        measure([skein, "run", "community", edges, "-o", found, f"--seed={seed}"], 1)
        nodes = sorted(json.loads(found.read_text())["nodes"], key=lambda node: int(node["id"]))
        ours.append(graph.modularity([node["community"] for node in nodes]))
    peer, modularity = statistics.median(it[0] for it in theirs), np.mean([it[1].modularity for it in theirs])
    alone = json.loads(subprocess.check_output([skein, "bench", "run", "community", edges, "--json"]))
    row(name, f"{peer:.3f} s; {modularity:.4f}", f"{1000 * peer / alone['median_ms']:.1f}×; {np.mean(ours):.4f}")


def write_planted(count: int, path: Path) -> Path:
    """A graph of three edges a vertex, of which four in five lie within communities of a thousand."""
    generator = np.random.default_rng(1)
    sources, anywhere = np.arange(3 * count) // 3, generator.integers(count, size=3 * count)
    targets = np.where(generator.random(3 * count) < 0.8, sources // 1000 * 1000 + anywhere % 1000, anywhere)
    path.write_text("".join(f"{source} {target}\n" for source, target in zip(sources, targets, strict=True)))
    return path


def scale(skein: str, folder: Path) -> None:
    head("Graph", "Layout", "100,000 vertices", "1,000,000 vertices", "First picture")
    graphs = {
        name: [generate(skein, words, folder / f"{name}{len(words)}.edges") for words in sizes]
        for name, sizes in SCALED.items()
    }
    graphs["planted"] = [write_planted(count, folder / f"{count}.edges") for count in (100_000, 1_000_000)]
    for name, layout in [*((name, "stress") for name in graphs), ("planted", "clusters")]:
        flags = ["-o", str(folder / "out.json"), "--with", layout]
        runs = [measure([skein, "layout", path, *flags], 2) for path in graphs[name]]
        command = [skein, "bench", "layout", str(graphs[name][1]), "--with", layout, "--json"]
        watched = json.loads(subprocess.check_output(command))
        cells = [f"{seconds:.2f} s, {megabytes:.0f} MB" for seconds, megabytes in runs]
        row(name, layout, *cells, f"{watched['first_picture_ms'] / watched['total_ms']:.0%}")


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
    for column, layout in enumerate(layouts if count <= MAX_FOR_QUADRATIC else layouts[:1], 1):
        seconds, points = timed(layout, 1)
        cells[column] = f"{seconds:.0f} s; {quality(graph, np.array(points))}"
    row(*cells)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("graphs", nargs="*", type=Path, help="in any format that Skein reads")
    parser.add_argument("--skein", default="target/release/skein")
    for flag in ("--clusters", "--leiden", "--scale", "--libraries"):
        parser.add_argument(flag, action="store_true")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        if args.scale:
            scale(args.skein, folder)
            return
        paths = {path.name.split(".")[0]: path for path in args.graphs} or {
            name: generate(args.skein, words, folder / f"{name}.json") for name, words in GENERATED.items()
        }
        graphs = ((name, largest_component(args.skein, path)) for name, path in paths.items())
        if args.libraries:
            head("Graph", "Sparse SGD, in 2D", "Fruchterman and Reingold", "SGD over all pairs")
            for name, graph in graphs:
                score_libraries(name, graph)
        elif args.clusters:
            head("Graph", "igraph's UMAP", "`auto`", "Thinnest axis")
            for name, graph in graphs:
                race_clusters(args.skein, name, graph, folder)
        elif args.leiden:
            head("Graph", "igraph's Leiden", "`community`")
            for name, graph in graphs:
                race_leiden(args.skein, name, graph, folder)
        else:
            head("Graph", "Vertices", "`sfdp`", "NetworKit's pivot MDS", "`stress`", "`force`")
            speeds = [race(args.skein, name, graph, folder) for name, graph in graphs]
            means = (statistics.geometric_mean(each) for each in zip(*speeds, strict=True))
            row("Geometric mean", "", "", "", *(f"{mean:.1f}×" for mean in means))


if __name__ == "__main__":
    main()
