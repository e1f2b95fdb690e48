#!/usr/bin/env python3
"""Times Skein's frames beside 3d-force-graph's, on the same driver, and prints the ratios.

    npm install --prefix /tmp/peer 3d-force-graph
    xvfb-run -a scripts/bench/frames.py /tmp/peer GRAPH…

It needs Chromium, GNU time and Linux. Both draw the whole drawing at 1024 x 768 with one sample a pixel,
turn it, and wait for each frame. The peer is timed with lines for edges and with tubes, and its
faster way counts.
"""

import argparse
import contextlib
import json
import math
import os
import queue
import shutil
import signal
import subprocess
import tempfile
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

# It posts its median, in milliseconds, to the server that it came from.
SCRIPT = """
const { drawing, size, width } = await (await fetch("job.json")).json();
const peer = new ForceGraph3D(document.body, { rendererConfig: { antialias: false } });
peer.width(1024).height(768).enablePointerInteraction(false).cooldownTicks(0);
peer.nodeRelSize(size).nodeOpacity(1).linkWidth(width).linkOpacity(1).graphData(drawing);
// It builds its objects a while after it is given the data, and draws each with a call of its own.
const objects = drawing.nodes.length + drawing.links.length;
do await new Promise(woken => setTimeout(woken, 500));
while (peer.renderer().info.render.calls < objects / 2);
peer.pauseAnimation();
const gl = peer.renderer().getContext(), pixel = new Uint8Array(4);
const times = Array.from({ length: 11 }, (_, frame) => {
  const began = performance.now();
  peer.scene().rotation.y = 0.02 * frame;
  peer.camera().position.set(0, 0, 240);
  peer.renderer().render(peer.scene(), peer.camera());
  gl.readPixels(512, 384, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
  return performance.now() - began;
});
fetch("/", { method: "POST", body: String(times.slice(2).sort((a, b) => a - b)[4]) });
"""
CHROMIUM = ["--use-angle=gl", "--ignore-gpu-blocklist", "--disable-gpu-watchdog", "--no-first-run"]
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def group_megabytes(group: int) -> float:
    """The memory that a group of processes has now, with shared pages counted once."""
    total = 0
    for path in Path("/proc").glob("[0-9]*/smaps_rollup"):
        with contextlib.suppress(OSError, IndexError):
            if os.getpgid(int(path.parent.name)) == group:
                total += int(path.read_text().split("Pss:")[1].split()[0])
    return total / 1000


def time_peer(folder: Path, job: dict[str, object]) -> tuple[float, float]:
    """Its median in milliseconds, and the browser's megabytes after the last frame."""
    (folder / "job.json").write_text(json.dumps(job))
    results: queue.Queue[float] = queue.Queue()

    class Handler(SimpleHTTPRequestHandler):
        def translate_path(self, path: str) -> str:
            return str(folder / Path(path).name)

        def do_POST(self) -> None:
            results.put(float(self.rfile.read(int(self.headers["Content-Length"]))))

        def log_message(self, format: str, *args: object) -> None:
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        flags = [*CHROMIUM, *OFFLINE, f"--user-data-dir={tempfile.mkdtemp(dir=folder)}"]
        flags += ["--no-sandbox"] if os.geteuid() == 0 else []
        page = f"http://127.0.0.1:{server.server_port}/page.html"
        with subprocess.Popen(["chromium", *flags, page], stderr=subprocess.DEVNULL, process_group=0) as browser:
            try:
                return results.get(timeout=600), group_megabytes(browser.pid)
            finally:
                os.killpg(browser.pid, signal.SIGKILL)
                server.shutdown()


def race(skein: str, graph: Path, folder: Path) -> None:
    placed = folder / "placed.json"
    subprocess.run([skein, "layout", graph, "-o", placed], check=True)
    command = ["time", "-f%M", skein, "bench", "frames", str(placed), "--json"]
    # With no compiled shaders, as in a first run.
    settings = os.environ | {"MESA_SHADER_CACHE_DISABLE": "true"}
    report = subprocess.run(command, check=True, capture_output=True, env=settings)
    own, megabytes = json.loads(report.stdout)["median_ms"], int(report.stderr.split()[-1]) / 1000

    drawing = json.loads(placed.read_text())
    points = [[node[axis] for axis in "xyz"] for node in drawing["nodes"]]
    middle = [(min(column) + max(column)) / 2 for column in zip(*points, strict=True)]
    scale = 100 / max(math.dist(point, middle) for point in points)
    for node in drawing["nodes"]:
        node.update({f"f{axis}": (node[axis] - at) * scale for axis, at in zip("xyz", middle, strict=True)})
    size = 12 * len(points) ** (-1 / 3)
    lines, tubes = (time_peer(folder, {"drawing": drawing, "size": size, "width": w}) for w in (0, size / 2))
    cells = [f"{time:.0f} ms, {memory:.0f} MB" for time, memory in (lines, tubes, (own, megabytes))]
    print("|", " | ".join([graph.name, *cells, f"{min(lines, tubes)[0] / own:.1f}×"]), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("peer", type=Path, help="the folder that npm installed 3d-force-graph into")
    parser.add_argument("graphs", type=Path, nargs="+")
    parser.add_argument("--skein", default="target/release/skein")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        shutil.copy(args.peer / "node_modules/3d-force-graph/dist/3d-force-graph.min.js", folder / "peer.js")
        (folder / "page.html").write_text(f'<body><script src="peer.js"></script><script type="module">{SCRIPT}</script>')
        print("| Graph | Lines | Tubes | Skein | Speed |\n" + "|---" * 5 + "|")
        for graph in args.graphs:
            race(args.skein, graph, folder)


if __name__ == "__main__":
    main()
