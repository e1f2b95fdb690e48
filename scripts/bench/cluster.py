#!/usr/bin/env python3
"""Lays a graph out before a node for each eye, and compares the frames that the two have shown."""

import argparse
import os
import re
import secrets
import socket
import statistics
import subprocess
import tempfile
from pathlib import Path

SCREEN = """[[screen]]
name = "front"
lower_left = [-1.22, 0.5, -1.5]
lower_right = [1.22, 0.5, -1.5]
upper_left = [-1.22, 2.33, -1.5]
pixels = [1024, 768]
remote = true
"""


def shown(log: Path) -> dict[int, float]:
    """When each frame was shown."""
    found = re.findall(r"showed frame (\d+) at ([\d.]+)", log.read_text())
    return {int(number): float(time) for number, time in found}


def run(skein: Path, graph: Path, folder: Path) -> list[dict[int, float]]:
    with socket.create_server(("127.0.0.1", 0)) as server:
        port = server.getsockname()[1]
    rig = folder / "rig.toml"
    rig.write_text(f"{SCREEN}[cluster]\nprimary = '127.0.0.1:{port}'\nsecret = '{secrets.token_hex()}'\n")
    logs, nodes = [folder / "left", folder / "right"], []
    try:
        for log in logs:
            seat = ["--screen", "front", "--eye", log.name, "--capture", f"{log}.png"]
            with log.open("w") as stderr:
                command = [str(skein), "node", "--rig", str(rig), *seat]
                nodes.append(subprocess.Popen(command, stderr=stderr, env={**os.environ, "SKEIN_LOG": "debug"}))
        view = ["view", str(graph), "--rig", str(rig), "--display", "none", "--stereo", "dual", "--frames", "1"]
        subprocess.run([str(skein), *view], check=True)
        for node in nodes:
            node.wait(60)
    finally:
        for node in nodes:
            node.kill()
    return [shown(log) for log in logs]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graph", type=Path, help="a graph without positions")
    parser.add_argument("--skein", type=Path, default=Path("target/release/skein"))
    parser.add_argument("--runs", type=int, default=10)
    arguments = parser.parse_args()
    frames, apart, skews = 0, 0, []
    for _ in range(arguments.runs):
        with tempfile.TemporaryDirectory() as folder:
            left, right = run(arguments.skein, arguments.graph, Path(folder))
        frames += max(left | right)
        apart += max(left | right) - len(left.keys() & right.keys())
        skews += [abs(left[frame] - right[frame]) * 1000 for frame in left.keys() & right.keys()]
    print(f"{frames} frames in {arguments.runs} runs, of which {apart} were not shown by both eyes")
    print(f"the eyes were {statistics.median(skews):.2f} ms apart at the median, and {max(skews):.2f} ms at most")


if __name__ == "__main__":
    main()
