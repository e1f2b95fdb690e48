#!/usr/bin/env python3
"""Time Skein and igraph as they load one seeded graph from each format, in one run.

Skein is timed as the whole process of `skein info`, which also counts components. igraph is timed
for its reading call alone, which favours it. Memory is each process's peak. Needs igraph, and Unix.
"""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

# Both keep the vertices' names, so the edge lists go to igraph's reader of named edges.
IGRAPH = """
import sys, time, igraph
read = getattr(igraph.Graph, sys.argv[1])
start = time.process_time()
graph = read(sys.argv[2])
print('{"edges": %d, "seconds": %f}' % (graph.ecount(), time.process_time() - start))
"""


def make_inputs(folder: Path, skein: str, edges: int) -> list[tuple[Path, str]]:
    """Write the files, and give each with the igraph function that reads it."""
    generator = random.Random(1)
    plain, weighted = folder / "numbers.edges", folder / "weighted-names.edges"
    with plain.open("w") as numbers, weighted.open("w") as names:
        for _ in range(edges):
            source, target = (generator.randrange(edges // 5) for _ in range(2))
            numbers.write(f"{source} {target}\n")
            names.write(f"v{source} v{target} {generator.random():.4f}\n")
    inputs = [(plain, "Read_Ncol"), (plain, "Read_Edgelist"), (weighted, "Read_Ncol")]
    for extension, reader in [("graphml", "GraphML"), ("gml", "GML"), ("net", "Pajek")]:
        path = folder / f"weighted.{extension}"
        subprocess.run([skein, "convert", weighted, path], check=True, capture_output=True)
        inputs.append((path, f"Read_{reader}"))
    return inputs


def measure(command: list[str], edges: int) -> tuple[float, float, float]:
    """The CPU seconds, the wall seconds and the peak megabytes of one run."""
    start = time.perf_counter()
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        _, process.returncode, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        output.seek(0)
        report = json.load(output)
    if report["edges"] != edges:
        sys.exit(f"{command[0]} read {report['edges']} edges of {edges}")
    return report.get("seconds", usage.ru_utime + usage.ru_stime), wall, usage.ru_maxrss / 1000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--skein", default="target/release/skein")
    parser.add_argument("--edges", type=int, default=1_000_000)
    parser.add_argument("--runs", type=int, default=3, help="the fastest counts")
    args = parser.parse_args()
    print("| File | MB | Skein CPU s | Wall s | Peak MB | igraph's reader | CPU s | Peak MB | Ratio |")
    print("|---" * 9 + "|")
    with tempfile.TemporaryDirectory() as folder:
        for path, reader in make_inputs(Path(folder), args.skein, args.edges):
            commands = (
                [args.skein, "info", "--json", str(path)],
                [sys.executable, "-c", IGRAPH, reader, str(path)],
            )
            ours, theirs = (
                min(measure(command, args.edges) for _ in range(args.runs)) for command in commands
            )
            print(
                f"| {path.name} | {path.stat().st_size / 1e6:.0f} | {ours[0]:.2f} | {ours[1]:.2f} "
                f"| {ours[2]:.0f} | `{reader}` | {theirs[0]:.2f} | {theirs[2]:.0f} "
                f"| {theirs[0] / ours[0]:.1f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
