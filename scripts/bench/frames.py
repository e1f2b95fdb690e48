#!/usr/bin/env python3
"""Times Skein's frames beside 3d-force-graph's, on the same driver, and prints the ratios.

    npm install --prefix /tmp/peer 3d-force-graph
    xvfb-run -a scripts/bench/frames.py /tmp/peer GRAPH…

It needs Chromium, GNU time and Linux. Both draw the whole drawing at 1024 x 768 with one sample a pixel,
turn it, and wait for each frame. The peer is timed with lines for edges and with tubes, and its
faster way counts. Skein runs before, between and after those, and its middle run counts.
"""

import argparse
import contextlib
import json
import os
import queue
import shutil
import signal
import subprocess
import tempfile
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import force_graph

# It posts its median to the server that it came from.
SCRIPT = f"""
const median = await ({force_graph.TIME_FRAMES})(await (await fetch("job.json")).json());
fetch("/", {{ method: "POST", body: String(median) }});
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


def time_own(skein: str, placed: Path) -> tuple[float, float]:
    """Skein's median in milliseconds, and its peak in megabytes."""
    command = ["time", "-f%M", skein, "bench", "frames", str(placed), "--json"]
    # With no compiled shaders, as in a first run.
    settings = os.environ | {"MESA_SHADER_CACHE_DISABLE": "true"}
    report = subprocess.run(command, check=True, capture_output=True, env=settings)
    return json.loads(report.stdout)["median_ms"], int(report.stderr.split()[-1]) / 1000


def race(skein: str, graph: Path, folder: Path) -> None:
    placed = folder / "placed.json"
    subprocess.run([skein, "layout", graph, "-o", placed], check=True)
    runs, peers = [time_own(skein, placed)], []
    for has_tubes in (False, True):
        peers.append(time_peer(folder, force_graph.job(placed, has_tubes)))
        runs.append(time_own(skein, placed))
    (own, megabytes), (lines, tubes) = sorted(runs)[1], peers
    cells = [f"{time:.1f} ms, {memory:.0f} MB" for time, memory in (lines, tubes, (own, megabytes))]
    print("|", " | ".join([graph.name, *cells, f"{min(lines, tubes)[0] / own:.1f}×"]), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("peer", type=Path, help="the folder that npm installed 3d-force-graph into")
    parser.add_argument("graphs", type=Path, nargs="+")
    parser.add_argument("--skein", default="target/release/skein")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        shutil.copy(args.peer / force_graph.SCRIPT, folder / "peer.js")
        (folder / "page.html").write_text(f'<body><script src="peer.js"></script><script type="module">{SCRIPT}</script>')
        print("| Graph | Lines | Tubes | Skein | Speed |\n" + "|---" * 5 + "|")
        for graph in args.graphs:
            race(args.skein, graph, folder)


if __name__ == "__main__":
    main()
