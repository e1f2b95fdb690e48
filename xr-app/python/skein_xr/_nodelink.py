"""Graphs to and from Skein's node-link JSON. Ids there are text, and keys here are anything."""

import gc
import json
import math
from collections import defaultdict, deque
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

Row = dict[str, Any]
Attributes = Mapping[Any, Any]
# The graph attribute that holds the editor's lens and stage, as JSON.
LOOK = "skein"
# Goes before the name of an attribute that would be taken for part of the file's structure.
_ESCAPE = "attribute:"
_VERTEX_KEYS = frozenset({"id"})
_EDGE_KEYS = frozenset({"source", "target"})
_PLAIN = frozenset({str, int, bool})


@contextmanager
def uncollected() -> Iterator[None]:
    """Pauses the cycle collector, which would go through a large graph again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@dataclass
class Graph:
    """A graph in no library's terms. An edge's ends are places in `keys`."""

    keys: Sequence[Hashable]
    vertices: Sequence[Attributes]
    edges: Sequence[tuple[int, int, Attributes]]
    directed: bool
    attributes: Attributes = field(default_factory=dict)


class NodeLink:
    """The file form of a graph."""

    @uncollected()
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.ids = ids = _ids(graph.keys)
        self.nodes = [
            _row({"id": name}, attributes, _VERTEX_KEYS)
            for name, attributes in zip(ids, graph.vertices, strict=True)
        ]
        self.links = [
            _row({"source": ids[source], "target": ids[target]}, attributes, _EDGE_KEYS)
            for source, target, attributes in graph.edges
        ]

    def add_column(self, name: str, values: Iterable[object]) -> None:
        """Gives the file's vertices an attribute, in place of any of that name."""
        for node, value in zip(self.nodes, values, strict=True):
            node.pop(name, None)
            _row(node, {name: value}, _VERTEX_KEYS)

    def write(self, path: Path) -> None:
        attributes = _row({}, self.graph.attributes, frozenset())
        is_look = str(attributes.get(LOOK)).startswith(('{"lens":', '{"stage":'))
        look = json.loads(attributes.pop(LOOK)) if is_look else {}
        top = {"skein": 1, "directed": self.graph.directed, "graph": attributes, **look}
        text = json.dumps(top | {"nodes": self.nodes, "links": self.links}, check_circular=False)
        path.write_text(text, encoding="utf-8")

    @uncollected()
    def edited(self, drawing: Row) -> Graph:
        """The graph of a later state of this file, with the caller's own keys and values."""
        old_vertices = {name: place for place, name in enumerate(self.ids)}
        are_numbers = bool(self.ids) and all(type(key) is int for key in self.graph.keys)
        keys: list[Hashable] = []
        vertices, places = [], {}
        for place, node in enumerate(drawing["nodes"]):
            name = node["id"]
            places[name] = place
            if (old := old_vertices.get(name)) is not None:
                keys.append(self.graph.keys[old])
                vertices.append(_restored(node, self.graph.vertices[old], _VERTEX_KEYS))
            else:
                is_number = are_numbers and name.isdecimal() and str(int(name)) == name
                keys.append(int(name) if is_number else name)
                vertices.append(_restored(node, {}, _VERTEX_KEYS))

        old_edges: defaultdict[tuple[str, str], deque[Attributes]] = defaultdict(deque)
        for link, (_, _, attributes) in zip(self.links, self.graph.edges, strict=True):
            old_edges[link["source"], link["target"]].append(attributes)
        edges = []
        for link in drawing["links"]:
            alike = old_edges[link["source"], link["target"]]
            attributes = _restored(link, alike.popleft() if alike else {}, _EDGE_KEYS)
            edges.append((places[link["source"]], places[link["target"]], attributes))

        attributes = _restored(drawing.get("graph", {}), self.graph.attributes, frozenset())
        if look := {key: drawing[key] for key in ("lens", "stage") if key in drawing}:
            attributes[LOOK] = json.dumps(look)
        # A file without edges does not say which way they would go.
        directed = drawing["directed"] if edges else self.graph.directed
        return Graph(keys, vertices, edges, directed, attributes)


@uncollected()
def read(path: Path) -> Row:
    drawing: Row = json.loads(path.read_bytes())
    return drawing


@uncollected()
def read_nodes(path: Path) -> list[Row]:
    """Only the vertices. The program starts a line with their key, and no text has a line end."""
    text = path.read_text(encoding="utf-8")
    start = text.index("[", text.index('\n"nodes":'))
    nodes: list[Row] = json.JSONDecoder().raw_decode(text, start)[0]
    return nodes


def _ids(keys: Sequence[Hashable]) -> list[str]:
    """Keys that read alike, such as 1 and "1", are told apart by a number after the later one."""
    ids = [str(key) for key in keys]
    taken = set(ids)
    if len(taken) < len(ids):
        counts: dict[str, int] = {}
        for place, name in enumerate(ids):
            counts[name] = counts.get(name, 0) + 1
            if counts[name] > 1:
                while f"{name} ({counts[name]})" in taken:
                    counts[name] += 1
                ids[place] = f"{name} ({counts[name]})"
                taken.add(ids[place])
    return ids


@lru_cache(maxsize=1024, typed=True)
def _name(name: Hashable, reserved: frozenset[str]) -> str:
    text = str(name)
    return _ESCAPE + text if text in reserved or text.startswith(_ESCAPE) else text


def _row(row: Row, attributes: Attributes, reserved: frozenset[str]) -> Row:
    """Adds the attributes that have a value to `row`."""
    for name, value in attributes.items():
        kind = type(value)
        if (
            kind in _PLAIN
            or (kind is float and not math.isnan(value))
            or (value := _plain(value)) is not None
        ):
            row[_name(name, reserved)] = value
    return row


def _plain(value: Any) -> Any:
    """A value as JSON can hold it. Those that stand for a missing one are None."""
    if type(value) is float:
        return None if math.isnan(value) else value
    if value is None or type(value) in _PLAIN:
        return value
    if type(value).__name__ in ("NAType", "NaTType"):
        return None
    if hasattr(value, "isoformat"):
        return value.isoformat()
    if type(value).__name__ == "datetime64":
        return _plain(value.astype("datetime64[us]").item())
    # NumPy's numbers and arrays. A `longdouble` has no Python type to become.
    if hasattr(value, "tolist") and type(listed := value.tolist()) is not type(value):
        return _plain(listed)
    if isinstance(value, Mapping):
        return {str(key): _plain(part) for key, part in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(part) for part in value]
    if isinstance(value, set | frozenset):
        return sorted(map(_plain, value), key=str)
    return _plain(float(value)) if hasattr(value, "__float__") else str(value)


def _restored(row: Row, old: Attributes, reserved: frozenset[str]) -> dict[Any, Any]:
    """A row's attributes. Those that were not edited are the caller's own objects again."""
    values = {name: value for name, value in row.items() if name not in reserved}
    for name in [name for name in values if name.startswith(_ESCAPE)]:
        # An `x` that was no coordinate keeps its long name beside the one that is.
        own = name.removeprefix(_ESCAPE)
        if own not in values or own.startswith(_ESCAPE):
            values[own] = values.pop(name)
    attributes = {}
    for name, value in old.items():
        now, sent = values.pop(str(name), None), _plain(value)
        if now == sent or (sent in (math.inf, -math.inf) and now == json.dumps(sent)):
            attributes[name] = value
        elif now is not None:
            attributes[name] = now
    return attributes | values
