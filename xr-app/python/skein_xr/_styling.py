"""Positions and values that the caller gives beside the graph, one for each vertex."""

import math
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from ._nodelink import NodeLink

_STYLES = ("color_by", "size_by", "shape_by", "label_by")


def attach(file: NodeLink, pos: Any, style: Mapping[str, Any]) -> dict[str, Any]:
    """Puts the values into the file, and gives `style` with attributes' names in their place."""
    keys, style = file.graph.keys, dict(style)
    if pos is not None:
        _place(file, _each(pos, keys, "pos"))
    for flag in _STYLES:
        values = style.get(flag)
        if values is None or isinstance(values, str):
            continue
        name = getattr(values, "name", None)
        is_free = isinstance(name, str) and not any(name in node for node in file.nodes)
        style[flag] = name if is_free else flag.replace("_", " ")
        file.add_column(style[flag], _each(values, keys, flag))
    return style


def _each(values: Any, keys: Sequence[Hashable], what: str) -> list[Any]:
    """The value of each vertex, from a mapping or a table by key, or from a sequence in order."""
    if hasattr(values, "columns"):
        axes = [axis for axis in "xyz" if axis in values.columns] or values.columns
        values = dict(zip(values.index, values[axes].to_numpy(), strict=True))
    # NetworkX's views, such as `graph.degree`, give pairs of a vertex and its value.
    if type(values).__module__ == "networkx.classes.reportviews":
        values = dict(values)
    if hasattr(values, "items"):
        by_key = dict(values.items())
        if keys and not any(key in by_key for key in keys):
            raise ValueError(f"{what} has none of the graph's vertices, such as {keys[0]!r}")
        return [by_key.get(key) for key in keys]
    if len(values) != len(keys):
        raise ValueError(f"{what} has {len(values)} values, and the graph {len(keys)} vertices")
    return list(values)


def _place(file: NodeLink, points: list[Any]) -> None:
    rows: list[Sequence[float | None]] = []
    for key, point in zip(file.graph.keys, points, strict=True):
        if point is None:
            rows.append([None] * 3)
        elif np.shape(point) in [(2,), (3,)] and all(map(math.isfinite, point)):
            rows.append([*map(float, point), 0.0])
        else:
            raise ValueError(f"the position of {key!r} must be 2 or 3 finite numbers: {point!r}")
    for place, axis in enumerate("xyz"):
        file.add_column(axis, [row[place] for row in rows])
