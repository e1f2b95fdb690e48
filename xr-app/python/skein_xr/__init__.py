"""Lay out, measure, draw and edit graphs in 3D with Skein.

A graph is one of NetworkX or igraph, a pandas table of edges, or a square `scipy.sparse` matrix.
Answers come back in the same library's terms, and the graph itself is never changed.
"""

from ._calls import layout, run, save, show, view
from ._program import SkeinError, SkeinWarning

__all__ = ["SkeinError", "SkeinWarning", "layout", "run", "save", "show", "view"]
