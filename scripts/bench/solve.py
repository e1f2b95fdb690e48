#!/usr/bin/env python3
"""Time a Tutte layout's sparse solve in a Python plug-in and in SciPy, in one run.

Both start from the same Python lists. A plug-in has no true clock, so its solve is timed as the
difference between a run that solves once and one that solves many times. Needs SciPy.
"""

import argparse
import inspect
import math
import subprocess
import tempfile
import time
import timeit
from pathlib import Path

import numpy
from scipy.sparse import csc_matrix  # type: ignore[import-untyped]
from scipy.sparse.linalg import spsolve  # type: ignore[import-untyped]

REPEATS = 40
PLUGIN = """
# /// skein
# [[parameter]]
# name = "repeats"
# default = 1
# ///
import math, skein
{system}
def run(graph):
    if repeats := skein.parameter("repeats"):
        rows, columns, values, rights = system(len(graph.vertices), map(graph.ends, graph.edges))
    for _ in range(repeats):
        skein.kernels.Matrix(len(rights[0]), rows, columns, values).solve(rights)
"""

System = tuple[list[int], list[int], list[float], list[list[float]]]


def system(count: int, edges: list[tuple[int, int]]) -> "System":
    """The Laplacian of all but the first vertices, which are fixed on a circle."""
    fixed = 32
    rows, columns, values, rights = [], [], [], [[0.0] * (count - fixed) for _ in range(2)]
    for edge in edges:
        for near, far in (edge, edge[::-1]):
            if near >= fixed:
                ends = [near, far] if far >= fixed else [near]
                rows += [near - fixed] * len(ends)
                columns += [end - fixed for end in ends]
                values += [1.0, -1.0][: len(ends)]
                if far < fixed:
                    rights[0][near - fixed] += math.cos(math.tau * far / fixed)
                    rights[1][near - fixed] += math.sin(math.tau * far / fixed)
    return rows, columns, values, rights


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graph", type=Path, help="a connected graph, as a list of edges")
    parser.add_argument("--skein", default="target/release/skein")
    arguments = parser.parse_args()
    numbers: dict[str, int] = {}
    lines = (line.split() for line in arguments.graph.read_text().splitlines() if line[0] != "#")
    edges = [(numbers.setdefault(a, len(numbers)), numbers.setdefault(b, len(numbers))) for a, b, *_ in lines]
    rows, columns, values, rights = system(len(numbers), edges)

    def scipy() -> None:
        spsolve(csc_matrix((values, (rows, columns))), numpy.array(rights).T)

    with tempfile.TemporaryDirectory() as folder:
        plugin = Path(folder, "solve.py")
        plugin.write_text(PLUGIN.format(system=inspect.getsource(system)))

        def skein(repeats: int) -> float:
            command = [arguments.skein, "layout", arguments.graph, "--with", plugin]
            start = time.perf_counter()
            options = ["--set", f"repeats={repeats}", "-o", Path(folder, "out.skein")]
            subprocess.run(command + options, check=True, capture_output=True)
            return time.perf_counter() - start

        idle, once, often = (min(skein(it) for _ in range(3)) for it in (0, 1, 1 + REPEATS))
    ours, theirs = (often - once) / REPEATS, min(timeit.repeat(scipy, number=1, repeat=REPEATS))
    print(f"A run that does nothing: {idle:.2f} s")
    print(f"The solve: {ours:.4f} s, SciPy {theirs:.4f} s, ratio {ours / theirs:.1f}")


if __name__ == "__main__":
    main()
