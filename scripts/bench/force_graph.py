"""How the benchmarks drive 3d-force-graph."""

import json
import math
from pathlib import Path
from typing import Any

SCRIPT = "node_modules/3d-force-graph/dist/3d-force-graph.min.js"
# Given a job, it turns the drawing, waits for each frame's pixels, and returns the median in milliseconds.
TIME_FRAMES = """async ({ drawing, size, has_tubes }) => {
  const peer = new ForceGraph3D(document.body, { rendererConfig: { antialias: false } });
  peer.width(1024).height(768).enablePointerInteraction(false).cooldownTicks(0);
  peer.nodeRelSize(size).nodeOpacity(1).linkWidth(has_tubes ? size / 2 : 0).linkOpacity(1);
  peer.graphData(JSON.parse(drawing));
  // It builds its objects a while after it is given the data, and draws each with a call of its own.
  const { nodes, links } = peer.graphData();
  do await new Promise(woken => setTimeout(woken, 500));
  while (peer.renderer().info.render.calls < (nodes.length + links.length) / 2);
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
  return times.slice(2).sort((a, b) => a - b)[4];
}"""


def job(placed: Path, has_tubes: bool) -> dict[str, Any]:
    """A drawing of Skein's, pinned so that it fills the picture, with tubes or with lines for edges."""
    drawing = json.loads(placed.read_text())
    points = [[node[axis] for axis in "xyz"] for node in drawing["nodes"]]
    middle = [(min(column) + max(column)) / 2 for column in zip(*points, strict=True)]
    scale = 100 / max(math.dist(point, middle) for point in points)
    for node in drawing["nodes"]:
        node.update({f"f{axis}": (node[axis] - at) * scale for axis, at in zip("xyz", middle, strict=True)})
    return {"drawing": json.dumps(drawing), "size": 12 * len(points) ** (-1 / 3), "has_tubes": has_tubes}
