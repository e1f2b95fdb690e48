"""Between Python's types and the host's.

The bindings trap on an argument of the wrong type, so all that goes to them passes through here
or through `float`, and a mistake is an exception with a place.
"""

from __future__ import annotations

import json
import operator
from collections.abc import Iterable
from typing import Any

from .host import graph as host


def number(element: int) -> int:
    """The number of a vertex or of an edge."""
    if not 0 <= (checked := operator.index(element)) < 2**32:
        raise IndexError(f"there is no element number {checked}")
    return checked


def numbers(elements: Iterable[int]) -> list[int]:
    """The same for many."""
    checked = list(map(operator.index, elements))
    number(min(checked, default=0))
    number(max(checked, default=0))
    return checked


def text(value: object) -> str:
    """Any value as text that is valid Unicode."""
    return str(value).encode(errors="replace").decode()


def wrap(value: Any) -> host.Value:
    match value:
        case bool():
            return host.Value_Boolean(value)
        case int() if -(2**63) <= value < 2**63:
            return host.Value_Integer(value)
        case int():
            raise OverflowError(f"{value} does not fit in 64 bits")
        case str():
            return host.Value_Text(text(value))
        case list() | tuple() | dict():
            return host.Value_Json(json.dumps(value, allow_nan=False))
        case _:
            return host.Value_Real(float(value))


def unwrap(value: host.Value) -> Any:
    return json.loads(value.value) if isinstance(value, host.Value_Json) else value.value
