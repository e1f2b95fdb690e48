"""The graph and its drawing."""

import math
from collections.abc import Iterable
from functools import cached_property
from itertools import islice
from typing import Any

from .host import Domain, News, control
from .host import graph as host
from .values import number, text, unwrap, wrap
from .vector import Point, Vector, coordinates


def vectors(flat: list[float]) -> list[Vector]:
    return [Vector(*flat[start : start + 3]) for start in range(0, len(flat), 3)]


class Graph:
    """The document that the plug-in runs on.

    Vertices are numbered from 0, and so are edges. An added element takes the next number. A
    removed one keeps its number until the run ends.
    """

    @cached_property
    def _ends(self) -> list[tuple[int, int]]:
        flat = host.ends()
        return list(zip(flat[::2], flat[1::2], strict=True))

    @cached_property
    def _directed(self) -> list[bool]:
        return host.directed()

    @cached_property
    def _names(self) -> list[str]:
        return host.names()

    @cached_property
    def _positions(self) -> list[Vector | None]:
        return [None if math.isnan(point.x) else point for point in vectors(host.positions())]

    @cached_property
    def _neighbours(self) -> list[list[int]]:
        lists: list[dict[int, None]] = [{} for _ in self.vertices]
        for source, target in self._ends:
            if source != target:
                lists[source][target] = lists[target][source] = None
        return [list(neighbours) for neighbours in lists]

    def _forget(self, *copies: str) -> None:
        for copy in copies:
            vars(self).pop(copy, None)

    @property
    def vertices(self) -> range:
        return range(host.count(Domain.VERTEX))

    @property
    def edges(self) -> range:
        return range(host.count(Domain.EDGE))

    def ends(self, edge: int) -> tuple[int, int]:
        """The edge's source and target."""
        return self._ends[number(edge)]

    def is_directed(self, edge: int) -> bool:
        return self._directed[number(edge)]

    def neighbours(self, vertex: int) -> list[int]:
        """Each once, whatever the directions, and without the vertex itself."""
        return self._neighbours[number(vertex)].copy()

    def name(self, vertex: int) -> str:
        """The vertex's id in files."""
        return self._names[number(vertex)]

    def find(self, name: str) -> int | None:
        """The vertex of this name. This looks at each in turn."""
        return self._names.index(name) if name in self._names else None

    def position(self, vertex: int) -> Vector | None:
        """Where the vertex is, if it has been placed."""
        return self._positions[number(vertex)]

    def held(self) -> list[int]:
        """The vertices that a layout cannot move, as they are pinned or in a hand."""
        return host.held()

    def bends(self) -> list[list[Vector]]:
        """Each edge's bends, from its source to its target."""
        counts, flat = host.bends()
        points = iter(vectors(flat))
        return [list(islice(points, count)) for count in counts]

    def selection(self, domain: Domain = Domain.VERTEX) -> list[int]:
        """The vertices or edges that were selected when the run began."""
        return host.selection(Domain(domain))

    def attribute_names(self, domain: Domain) -> list[str]:
        return host.attribute_names(Domain(domain))

    def attribute(self, domain: Domain, name: str) -> list[Any]:
        """Each element's value, or None where it has none."""
        values = host.attribute(Domain(domain), text(name)) or [None] * host.count(Domain(domain))
        return [None if value is None else unwrap(value) for value in values]

    def vertex_lives(self) -> list[tuple[int, float, float]]:
        """Each interval in which a vertex lives: the vertex, the start and the end.

        Both ends are included, and may be infinite. A vertex that is not listed always lives.
        """
        return host.vertex_lives()

    def edge_lives(self) -> list[tuple[int, float, float]]:
        """The same for edges, whatever their ends' lives."""
        return host.edge_lives()

    def time_span(self) -> tuple[float, float] | None:
        """The first and the last finite time, if there are any. Dates are seconds since 1970."""
        span = host.time_span()
        return span and (span[0], span[1])

    def time_caption(self, time: float) -> str:
        """A time as a person reads it."""
        return host.time_caption(float(time))

    def add_vertex(self, name: str = "") -> int:
        """An empty name stands for the least number that is not taken."""
        host.add_vertices([text(name)])
        self._forget("_names", "_neighbours")
        vars(self).get("_positions", []).append(None)
        return self.vertices[-1]

    def add_vertices(self, count: int) -> range:
        """Adds vertices that are named by numbers."""
        first = len(self.vertices)
        host.add_vertices([""] * count)
        self._forget("_names", "_neighbours", "_positions")
        return self.vertices[first:]

    def add_edge(self, source: int, target: int, directed: bool = False) -> int:
        host.add_edges([number(source), number(target)], bool(directed))
        self._forget("_neighbours")
        vars(self).get("_ends", []).append((source, target))
        vars(self).get("_directed", []).append(bool(directed))
        return self.edges[-1]

    def remove(self, domain: Domain, element: int) -> None:
        """Removes an edge, or a vertex with its edges."""
        host.remove(Domain(domain), [number(element)])

    def set_position(self, vertex: int, position: Point) -> None:
        """When a layout moves a vertex, its edges lose their bends unless it sets them."""
        point = coordinates(position)
        host.set_positions([number(vertex)], list(point))
        if "_positions" in vars(self):
            self._positions[vertex] = Vector(*point)

    def set_bends(self, edge: int, bends: Iterable[Point]) -> None:
        """Gives an edge its bends, from its source to its target."""
        flat = [coordinate for bend in bends for coordinate in coordinates(bend)]
        host.set_bends([number(edge)], [len(flat) // 3], flat)

    def set_attribute(self, domain: Domain, element: int, name: str, value: Any) -> None:
        """None takes the attribute away. The graph as a whole is element 0 of Domain.WHOLE."""
        values = [None if value is None else wrap(value)]
        host.set_attribute(Domain(domain), text(name), [number(element)], values)

    def set_column(self, domain: Domain, name: str, values: Iterable[Any]) -> None:
        """Sets an attribute of all elements, in order."""
        wrapped = [None if value is None else wrap(value) for value in values]
        host.set_attribute(Domain(domain), text(name), list(range(len(wrapped))), wrapped)

    def step(self, caption: str) -> None:
        """Shows all that has been written, and waits until the person moves on."""
        control.step(text(caption))

    def show(self) -> None:
        """Shows all that has been written, as one frame of a motion."""
        control.show()

    def next_round(self, at_rest: bool = False) -> News:
        """Ends a round of a live layout, and takes in what the person has done.

        If the layout is at rest, this waits until they do something. Return on News.STOP.
        """
        news = control.next_round(bool(at_rest))
        if news is News.EDITED:
            vars(self).clear()
        elif news is News.MOVED:
            self._forget("_positions")
        return news
