"""Running a plug-in's function under pytest."""

import inspect
import random
from collections.abc import Callable, Iterable

from .graph import Graph
from .native import BadCall, server

__all__ = ["BadCall", "Trial"]


class Trial:
    """A graph that a test makes, and runs the plug-in on.

    The plug-in's code runs in this Python, so a debugger works. Its calls go to the program `skein`,
    or to the one that $SKEIN names, which holds it to its manifest. A call that would end a run
    raises BadCall. There is one trial at a time.
    """

    def __init__(self, vertex_count: int = 0, edges: Iterable[tuple[int, int]] = ()) -> None:
        server.start()
        self.graph = Graph()
        """The graph, as the last run has left it. A test may change anything in it."""
        self.seed = 1
        """The seed of the next run."""
        self.log: list[str] = []
        """What the last run has logged, warned of and reported."""
        self.graph.add_vertices(vertex_count)
        for source, target in edges:
            self.graph.add_edge(source, target)

    def run(self, run: Callable[[Graph], object], /, **settings: object) -> None:
        """Runs the plug-in's function with these settings. If it fails, the graph is as it was."""
        texts = [(key.replace("_", "-"), str(value)) for key, value in settings.items()]
        server.call("begin", inspect.getfile(run), texts, self.seed)
        random.seed(self.seed)
        has_ended = False
        try:
            run(Graph())
            has_ended = True
        finally:
            self.log = server.call("end", has_ended)
            self.graph = Graph()
