#!/usr/bin/env python3
"""Times the web page's frames beside 3d-force-graph's, in one browser, and prints the ratios.

    npm install --prefix /tmp/peer 3d-force-graph
    xvfb-run -a ~/.cache/skein/peers/bin/python scripts/bench/page.py /tmp/peer GRAPH…

It needs what `scripts/setup test` installs. Both draw the whole drawing at 1024 x 768, turn it, and
wait for each frame's pixels. The page is as it is written, with its labels, and is turned by its
keys. Like the editor, it samples a haze of lines that are too faint to blend. The peer has
its fastest settings: lines for edges, and one sample a pixel.
"""

import argparse
import shutil
import statistics
import subprocess
import tempfile
from pathlib import Path

import force_graph
from playwright.sync_api import Browser, sync_playwright

FRAMES = 11
OWN = """async frames => {
  const gl = document.querySelector("canvas").getContext("webgl2"), pixel = new Uint8Array(4);
  await new Promise(requestAnimationFrame);
  let draw;
  window.requestAnimationFrame = callback => { draw = callback; };
  return Array.from({ length: frames }, () => {
    const began = performance.now();
    document.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
    draw(began);
    document.body.getBoundingClientRect();
    gl.readPixels(512, 384, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
    return performance.now() - began;
  });
}"""
FLAGS = ["--ignore-gpu-blocklist", "--disable-gpu-watchdog", "--enable-unsafe-swiftshader"]


def time_own(browser: Browser, file: Path) -> float:
    with browser.new_page(viewport={"width": 1024, "height": 768}) as page:
        page.goto(file.as_uri())
        page.wait_for_selector("#controls")
        return float(statistics.median(page.evaluate(OWN, FRAMES)[2:]))


def time_peer(browser: Browser, script: Path, file: Path) -> float:
    with browser.new_page(viewport={"width": 1024, "height": 768}) as page:
        page.add_script_tag(path=script)
        return float(page.evaluate(force_graph.TIME_FRAMES, force_graph.job(file, has_tubes=False)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("peer", type=Path, help="the folder that npm installed 3d-force-graph into")
    parser.add_argument("graphs", type=Path, nargs="+")
    parser.add_argument("--skein", default="target/release/skein")
    parser.add_argument("--angle", default="gl", help="Chromium's driver: gl, vulkan or swiftshader")
    args = parser.parse_args()
    script = args.peer / force_graph.SCRIPT
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        placed, page = Path(folder, "placed.json"), Path(folder, "page.html")
        flags = [*FLAGS, f"--use-angle={args.angle}"]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), headless=False, args=flags)
        print("| Graph | Page's size | 3d-force-graph | Page | Speed |\n" + "|---" * 5 + "|")
        for graph in args.graphs:
            subprocess.run([args.skein, "layout", graph, "-o", placed], check=True)
            subprocess.run([args.skein, "convert", placed, page], check=True)
            own, peer = time_own(browser, page), time_peer(browser, script, placed)
            cells = [f"{page.stat().st_size / 1e6:.2f} MB", f"{peer:.0f} ms", f"{own:.0f} ms", f"{peer / own:.1f}×"]
            print("|", " | ".join([graph.name, *cells]), "|", flush=True)


if __name__ == "__main__":
    main()
