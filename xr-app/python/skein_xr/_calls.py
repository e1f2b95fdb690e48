"""The package's functions. Each writes the graph to a file, and runs the program on that."""

import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from ._flags import flags, run_flags
from ._libraries import Source, source_of
from ._nodelink import NodeLink, Row, read, read_nodes
from ._program import FOLDER_PREFIX, execute
from ._styling import attach

if TYPE_CHECKING:
    from ._widget import Widget

# `render` writes these, and `convert` all others.
_PICTURES = {".png", ".svg", ".pdf", ".mp4", ".mov", ".mkv", ".webm", ".gif"}
_PAGES = {".html", ".htm"}
# `convert` writes these only of a graph that has positions.
_SCENES = {".glb", ".gltf", ".pov", ".vrml", ".wrl", ".x3d"}


@contextmanager
def _written(file: NodeLink) -> Iterator[Path]:
    """The graph as a file, in a folder that only this user can read."""
    with tempfile.TemporaryDirectory(prefix=FOLDER_PREFIX) as folder:
        path = Path(folder, "graph.skein")
        file.write(path)
        yield path


def _positions(source: Source, nodes: list[Row]) -> Any:
    points = [[node.get(axis, np.nan) for axis in "xyz"] for node in nodes]
    return source.positions(np.array(points, dtype=np.float64).reshape(-1, 3))


def layout(graph: Any, method: str | Path = "auto", seed: int = 0, **parameters: Any) -> Any:
    """Gives each vertex a position in 3D. The same seed gives the same positions.

    `method` is a layout that `skein plugins list` names, or a plug-in's file, and `parameters`
    are its own, such as `dimensions=2`.

    Returns `{vertex: array of 3}` for NetworkX, an `(n, 3)` array for igraph and `scipy.sparse`,
    and for pandas a table of `x`, `y` and `z` with the vertices as its index.
    """
    source = source_of(graph, parameters)
    with _written(NodeLink(source.graph)) as path:
        options = run_flags({"seed": seed, **parameters})
        execute(["layout", path, "-o", path, f"--with={method}", *options]).warn()
        return _positions(source, read_nodes(path))


def run(name: str | Path, graph: Any, **parameters: Any) -> Any:
    """Runs an analysis, such as `pagerank` or `community`, with its `parameters`.

    Returns a value for each vertex, or for each edge if that is what it measures: a dictionary
    for NetworkX, a series for pandas, and an array for igraph and `scipy.sparse`. One that changes
    the structure returns a graph as `view` does, and one that only reports returns its text.
    """
    source = source_of(graph, parameters)
    file = NodeLink(source.graph)
    with _written(file) as path:
        report = execute(["run", "-o", path, "--force", *run_flags(parameters), "--", name, path])
        report.warn()
        drawing = read(path)
    runs = drawing.get("provenance") or [{"plugin": "", "wrote": []}]
    plugin, wrote = runs[-1]["plugin"], runs[-1]["wrote"]
    if "structure" in wrote:
        return source.rebuilt(file.edited(drawing))
    if "positions" in wrote:
        return _positions(source, drawing["nodes"])
    if not wrote:
        if report.output or drawing["links"]:
            return report.output
        # There was nothing to give a value to.
        return (source.edge_values if drawing["nodes"] else source.vertex_values)(str(name), [])

    attribute = plugin if plugin in wrote else wrote[0]
    old_vertices, old_edges, vertices, edges = (
        [row.get(attribute) for row in rows]
        for rows in (file.nodes, file.links, drawing["nodes"], drawing["links"])
    )
    if vertices == old_vertices and (edges != old_edges or all(it is None for it in vertices)):
        return source.edge_values(attribute, edges)
    return source.vertex_values(attribute, vertices)


def save(graph: Any, path: str | os.PathLike[str], *, pos: Any = None, **style: Any) -> None:
    """Writes a picture, a web page or a graph file, as the name's extension says.

    `style` has the flags of `skein render` and `skein convert`, as `color_by="age"`. `color_by`,
    `size_by`, `shape_by` and `label_by` also take a value for each vertex, as `run` returns them.
    `pos` has positions as `layout` returns them. Without any, a picture is laid out first.
    """
    output = Path(path).absolute()
    suffix = output.suffix.lower()
    file = NodeLink(source_of(graph, style).graph)
    style = attach(file, pos, style)
    if suffix in _PAGES:
        style.setdefault("title", output.stem)
    with _written(file) as written:
        if suffix in _SCENES and not all("x" in node for node in file.nodes):
            execute(["layout", written, "-o", written]).warn()
        command: list[str | Path]
        command = ["render", written, "-o"] if suffix in _PICTURES else ["convert", written]
        report = execute([*command, output, *flags(style)])
    report.warn()
    # What a page holds is for its maker to see before passing it on.
    if suffix in _PAGES:
        print(*report.notes[-1:], file=sys.stderr)


def show(graph: Any, *, pos: Any = None, height: int = 520, **style: Any) -> "Widget":
    """A notebook widget of the graph's web page, `height` pixels high. `save` explains the rest.

    The widget's `selected` is the list of the selected vertices. It can be set, and observed.
    """
    from ._widget import Widget

    file = NodeLink(source_of(graph, style).graph)
    style = attach(file, pos, style)
    style.setdefault("title", str(file.graph.attributes.get("name") or "A graph"))
    with _written(file) as written:
        page = written.with_suffix(".html")
        execute(["convert", written, page, "--card=id", *flags(style)]).warn()
        keys = dict(zip(file.ids, file.graph.keys, strict=True))
        return Widget(page.read_text(encoding="utf-8"), keys, height)


def view(
    graph: Any,
    display: Literal["desktop", "wall", "headset", "none"] | None = None,
    *,
    pos: Any = None,
    **style: Any,
) -> Any:
    """Opens the editor, and returns the edited graph when it closes. `save` explains `style`.

    The result is a new graph of the same library, with positions in the attributes `x`, `y` and
    `z`. For pandas it is `(edges, nodes)`, and for `scipy.sparse` `(matrix, positions)`.
    """
    source = source_of(graph, style)
    file = NodeLink(source.graph)
    options = flags({"display": display, **attach(file, pos, style)})
    with _written(file) as written:
        edited = written.with_stem("edited")
        try:
            execute(["view", written, "--save", edited, *options], is_editor=True).warn()
            return source.rebuilt(file.edited(read(edited)))
        except BaseException:
            # Neither Ctrl-C nor a failure may cost the work that was done.
            if edited.exists():
                kept = shutil.move(edited, tempfile.mkdtemp(prefix="skein-edits-"))
                print(f"The edited graph is in {kept}", file=sys.stderr)
            raise
