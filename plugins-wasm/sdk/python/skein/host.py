"""The interface: the sandbox's, or under pytest the same calls by way of `skein plugins serve`."""

import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING or sys.platform == "wasi":
    from wit_world.imports import control, graph, kernels, stage
    from wit_world.imports.control import News
    from wit_world.imports.graph import Domain
else:
    from .native import control, graph, kernels, stage

    Domain, News = graph.Domain, control.News

__all__ = ["Domain", "News", "control", "graph", "kernels", "stage"]
