"""Write layouts, generators and analyses for Skein.

A plug-in is a `plugin.py` with a function `run(graph)`. A bad number, or a change that
`plugin.toml` does not declare, ends the run with a message. So does an exception.
"""

from wit_world.imports import kernels
from wit_world.imports.control import News
from wit_world.imports.graph import Domain

from . import stage
from .control import Refusal, ask, choose, confirm, log, parameter, progress, report, warn, watched
from .graph import Graph
from .vector import Vector

__all__ = [
    "Domain",
    "Graph",
    "News",
    "Refusal",
    "Vector",
    "ask",
    "choose",
    "confirm",
    "kernels",
    "log",
    "parameter",
    "progress",
    "report",
    "stage",
    "warn",
    "watched",
]
