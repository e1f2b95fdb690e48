"""Sums, searches and linear algebra that the host runs on all cores.

`wit/plugin.wit` says what each means. Wherever they take a list, any numbers in order will do.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import index
from typing import Any, Self

from .host import kernels as host
from .values import number, numbers

Reals = Iterable[float]
Numbers = Iterable[int]


@dataclass
class Term:
    """A part of a law of force: `strength / (softening + r²)^(power / 2)`."""

    strength: float
    softening: float
    power: int


class Held:
    """Something that the host holds until it is forgotten, or its `with` ends."""

    _handle: Any

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._handle.__exit__(None, None, None)


class DistanceTable(Held):
    """The distances from some sources, which `Network.distances` gives."""

    def __init__(self, handle: "host.DistanceTable") -> None:
        self._handle: host.DistanceTable = handle

    def read(self, vertices: Numbers) -> list[float]:
        return self._handle.read(numbers(vertices))

    def springs(self, points: Reals, weights: Reals, softening: float) -> list[float]:
        return self._handle.springs(_reals(points), _reals(weights), float(softening))


class Network(Held):
    """The neighbours of vertex v are those from place `starts[v]` to before `starts[v + 1]`."""

    def __init__(
        self, starts: Numbers, neighbours: Numbers, lengths: Reals = (), weights: Reals = ()
    ) -> None:
        self._handle: host.Network = host.Network(
            numbers(starts), numbers(neighbours), _reals(lengths), _reals(weights)
        )

    def distances(self, sources: Numbers) -> DistanceTable:
        return DistanceTable(self._handle.distances(numbers(sources)))

    def springs(self, points: Reals) -> list[float]:
        return self._handle.springs(_reals(points))

    def forces(self, points: Reals, law: Iterable[Term]) -> list[float]:
        return self._handle.forces(_reals(points), _terms(law))


class Matrix(Held):
    """A sparse, symmetric matrix, from the entries of both its triangles. Those in one place add up."""

    def __init__(self, size: int, rows: Numbers, columns: Numbers, values: Reals) -> None:
        self._size = number(size)
        self._handle: host.Matrix = host.Matrix(
            self._size, numbers(rows), numbers(columns), _reals(values)
        )

    def solve(self, rights: Iterable[Sequence[float]]) -> list[list[float]]:
        """For each of the vectors b, the x with A x = b. A system without one ends the run."""
        vectors = list(rights)
        if not all(isinstance(it, Sequence) and len(it) == self._size for it in vectors):
            raise ValueError(f"solve takes a list of vectors, each of {self._size} numbers")
        return self._split(self._handle.solve([real for it in vectors for real in _reals(it)]))

    def eigenvectors(self, count: int, masses: Reals = ()) -> tuple[list[float], list[list[float]]]:
        """The least values λ with A x = λ M x, and their vectors. `masses` is the diagonal of M."""
        values, vectors = self._handle.eigenvectors(number(count), _reals(masses))
        return values, self._split(vectors)

    def _split(self, flat: list[float]) -> list[list[float]]:
        return [flat[start : start + self._size] for start in range(0, len(flat), self._size or 1)]


class SimpleGraph(Held):
    """A graph for measuring, from each edge's source and target.

    The other lists have an entry for each edge, or are empty. Parallel edges become one, with the
    least of their lengths and the sum of their weights.
    """

    def __init__(
        self,
        size: int,
        ends: Iterable[tuple[int, int]],
        directed: Iterable[bool] = (),
        lengths: Reals = (),
        weights: Reals = (),
    ) -> None:
        flat = numbers(end for pair in ends for end in pair)
        self._handle: host.SimpleGraph = host.SimpleGraph(
            number(size), flat, list(map(bool, directed)), _reals(lengths), _reals(weights)
        )

    def betweenness(self, sources: Numbers = ()) -> list[float]:
        """Each vertex's share of the shortest paths from the sources, or from all if there are none."""
        return self._handle.betweenness(numbers(sources))

    def reach(self) -> list[tuple[int, float, float, float]]:
        """The distances to each vertex: their count, sum, sum of reciprocals, and greatest."""
        return self._handle.reach()

    def clustering(self) -> list[float]:
        return self._handle.clustering()

    def cores(self) -> list[int]:
        return self._handle.cores()

    def eigenvector(self, tolerance: float, rounds: int) -> tuple[list[float], list[float]]:
        """The vector that the power method reaches, and each round's change."""
        return self._handle.eigenvector(float(tolerance), number(rounds))


def field(points: Reals, law: Iterable[Term], opening: float) -> list[float]:
    """The forces of a law between all pairs of points, each of which is x, y, z and a mass."""
    return host.field(_reals(points), _terms(law), float(opening))


def _reals(values: Reals) -> list[float]:
    return list(map(float, values))


def _terms(law: Iterable[Term]) -> "list[host.Term]":
    def term(it: Term) -> "host.Term":
        return host.Term(float(it.strength), float(it.softening), max(-99, min(index(it.power), 99)))

    return [term(it) for it in law]
