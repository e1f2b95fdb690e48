"""Write layouts, generators and analyses for Skein.

A plug-in is a file with a function `run(graph)`. A bad number, or a change that
its manifest does not declare, ends the run with a message. So does an exception.
"""

from . import kernels, stage
from .control import Refusal, ask, choose, confirm, log, parameter, progress, report, warn, watched
from .graph import Graph
from .host import Domain, News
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
