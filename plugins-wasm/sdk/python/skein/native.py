"""The interface outside the sandbox, for tests: each call is a line to `skein plugins serve`."""

import json
import math
import os
import subprocess
from collections.abc import Callable
from dataclasses import asdict, dataclass, make_dataclass
from enum import Enum
from typing import Any


class BadCall(Exception):
    """A call that would end a run."""


class Server:
    """The process that the calls go to. There is one at a time."""

    process: "subprocess.Popen[str] | None" = None

    def start(self) -> None:
        if self.process:
            self.process.communicate()
        command = [os.environ.get("SKEIN", "skein"), "plugins", "serve"]
        try:
            pipe = subprocess.PIPE
            self.process = subprocess.Popen(command, stdin=pipe, stdout=pipe, encoding="utf-8")
        except OSError as error:
            raise BadCall("a test needs `skein` on the PATH, or its path in $SKEIN") from error

    def call(self, name: str, *arguments: Any) -> Any:
        if not (self.process and self.process.stdin and self.process.stdout):
            raise BadCall("outside Skein, make a `skein.trial.Trial` first")
        line = json.dumps([name, arguments or None], default=encode, allow_nan=False)
        print(line, file=self.process.stdin, flush=True)
        answer = json.loads(self.process.stdout.readline(), object_hook=decode)
        if "Err" in answer:
            raise BadCall(answer["Err"])
        return answer["Ok"]


server = Server()


class Interface:
    """Its types are attributes, and any other name is a call."""

    def __init__(self, **names: Any) -> None:
        vars(self).update(names)

    def __getattr__(self, name: str) -> Callable[..., Any]:
        if name.startswith("_"):
            raise AttributeError(name)
        return lambda *arguments: server.call(name, *arguments)


class Handle:
    """Something that the host holds for a kernel."""

    def __init__(self, *arguments: Any) -> None:
        self.number = server.call(f"{type(self).__name__}.new", *arguments)

    def call(self, name: str, *arguments: Any) -> Any:
        return server.call(f"{type(self).__name__}.{name}", self.number, *arguments)

    def __exit__(self, *_: object) -> None:
        pass


class DistanceTable(Handle):
    def __init__(self, number: int) -> None:
        self.number = number

    def read(self, *arguments: Any) -> list[float]:
        return numbers(self.call("read", *arguments), math.inf)

    def springs(self, *arguments: Any) -> list[float]:
        return numbers(self.call("springs", *arguments))


class Network(Handle):
    def distances(self, *arguments: Any) -> DistanceTable:
        return DistanceTable(self.call("distances", *arguments))

    def springs(self, *arguments: Any) -> list[float]:
        return numbers(self.call("springs", *arguments))

    def forces(self, *arguments: Any) -> list[float]:
        return numbers(self.call("forces", *arguments))


class Matrix(Handle):
    def solve(self, *arguments: Any) -> list[float]:
        return numbers(self.call("solve", *arguments))

    def eigenvectors(self, *arguments: Any) -> tuple[list[float], ...]:
        return tuple(self.call("eigenvectors", *arguments))


class SimpleGraph(Handle):
    def betweenness(self, *arguments: Any) -> list[float]:
        return numbers(self.call("betweenness", *arguments))

    def reach(self) -> list[tuple[float, ...]]:
        return [tuple(it) for it in self.call("reach")]

    def clustering(self) -> list[float]:
        return numbers(self.call("clustering"))

    def cores(self) -> list[int]:
        return list(self.call("cores"))

    def eigenvector(self, *arguments: Any) -> tuple[list[float], ...]:
        return tuple(self.call("eigenvector", *arguments))


@dataclass
class Term:
    strength: float
    softening: float
    power: int


Domain = Enum("Domain", "VERTEX EDGE WHOLE", start=0)
Level = Enum("Level", "NOTE WARNING FINDING", start=0)
News = Enum("News", "STOP NOTHING MOVED EDITED", start=0)


def variant(name: str, cases: str) -> dict[str, type]:
    return {f"{name}_{case}": make_dataclass(case, ["value"]) for case in cases.split()}


VALUES = variant("Value", "Boolean Integer Real Text Json")
SHAPES = variant("Shape", "Plane Line Cuboid Text")


def numbers(listed: list[float | None], null: float = math.nan) -> list[float]:
    """JSON has null for a number that is not finite."""
    return [null if number is None else number for number in listed]


def lives(name: str) -> list[tuple[int, float, float]]:
    return [
        (element, -math.inf if start is None else start, math.inf if end is None else end)
        for element, start, end in server.call(name)
    ]


def encode(value: Any) -> Any:
    if isinstance(value, Enum):
        return value.name.title()
    return asdict(value) if isinstance(value, Term) else {type(value).__name__: value.value}


def decode(fields: dict[str, Any]) -> Any:
    ((case, value),) = fields.items()
    kind = SHAPES.get(f"Shape_{case}") if isinstance(value, list) else VALUES.get(f"Value_{case}")
    return kind(value) if kind else fields


graph = Interface(
    Domain=Domain,
    positions=lambda: numbers(server.call("positions")),
    vertex_lives=lambda: lives("vertex_lives"),
    edge_lives=lambda: lives("edge_lives"),
    **VALUES,
)
stage = Interface(**SHAPES, **variant("BackdropShape", "Sphere Polylines Text"))
control = Interface(
    Level=Level, News=News, next_round=lambda rests: News[server.call("next_round", rests).upper()]
)
kernels = Interface(
    Term=Term, Network=Network, DistanceTable=DistanceTable, Matrix=Matrix, SimpleGraph=SimpleGraph
)
