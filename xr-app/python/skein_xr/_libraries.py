"""Each library's graphs, and answers in its terms. None is imported unless its graph is given."""

import sys
import warnings
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._nodelink import Attributes, Graph, uncollected
from ._program import SkeinWarning

Points = NDArray[np.float64]
# The usual names of an edge table's first two columns.
_ENDS = [("source", "target"), ("from", "to"), ("src", "dst")]


class Source(ABC):
    """The caller's graph. Values come in the order of its vertices, or of its edges."""

    graph: Graph

    def positions(self, points: Points) -> Any:
        return points

    def vertex_values(self, name: str, values: list[Any]) -> Any:
        return _array(values)

    def edge_values(self, name: str, values: list[Any]) -> Any:
        return _array(values)

    @abstractmethod
    def rebuilt(self, graph: Graph) -> Any:
        """Another graph, in this one's type."""


@uncollected()
def source_of(graph: Any, options: dict[str, Any]) -> Source:
    """Takes the keywords that say how to read this kind of graph out of `options`."""

    def is_a(module: str, name: str) -> bool:
        return module in sys.modules and isinstance(graph, getattr(sys.modules[module], name))

    if is_a("networkx", "Graph"):
        return _NetworkX(graph)
    if is_a("igraph", "Graph"):
        return _IGraph(graph)
    if is_a("pandas", "DataFrame"):
        ends, nodes = options.pop("ends", None), options.pop("nodes", None)
        return _Table(graph, ends or _ends_of(graph), nodes, bool(options.pop("directed", False)))
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(graph):
        return _Matrix(graph, options.pop("directed", None))
    raise TypeError(
        "the graph must be one of NetworkX or igraph, a pandas table of edges, "
        f"or a scipy.sparse matrix, not {type(graph).__name__}"
    )


def _array(values: list[Any]) -> NDArray[Any]:
    """Numbers, with NaN for those that are missing, or else objects."""
    if all(value is None or isinstance(value, int | float) for value in values):
        return np.array([np.nan if value is None else value for value in values])
    return np.fromiter(values, dtype=object, count=len(values))


def _rows(columns: dict[Any, list[Any]], count: int) -> Sequence[Attributes]:
    if not columns:
        return [{}] * count
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _columns(rows: Sequence[Attributes]) -> dict[Any, list[Any]]:
    names = dict.fromkeys(name for row in rows for name in row)
    return {name: [row.get(name) for row in rows] for name in names}


class _NetworkX(Source):
    def __init__(self, graph: Any) -> None:
        self.is_multi = graph.is_multigraph()
        places = {key: place for place, key in enumerate(graph)}
        self.edge_keys = graph.edges
        edges = [(places[u], places[v], data) for u, v, data in graph.edges(data=True)]
        vertices = list(graph.nodes.values())
        self.graph = Graph(list(graph), vertices, edges, graph.is_directed(), graph.graph)

    def positions(self, points: Points) -> Any:
        return dict(zip(self.graph.keys, points, strict=True))

    def vertex_values(self, name: str, values: list[Any]) -> Any:
        return dict(zip(self.graph.keys, values, strict=True))

    def edge_values(self, name: str, values: list[Any]) -> Any:
        return dict(zip(self.edge_keys, values, strict=True))

    def rebuilt(self, graph: Graph) -> Any:
        import networkx as nx

        pair = tuple if graph.directed else frozenset
        is_multi = self.is_multi or len({pair(edge[:2]) for edge in graph.edges}) < len(graph.edges)
        kinds = [[nx.Graph, nx.DiGraph], [nx.MultiGraph, nx.MultiDiGraph]]
        result = kinds[is_multi][graph.directed]()
        result.graph.update(graph.attributes)
        for key, attributes in zip(graph.keys, graph.vertices, strict=True):
            result.add_node(key)
            result.nodes[key].update(attributes)
        # Parallel edges take their old keys in the old order.
        old_keys: dict[Any, list[Any]] = {}
        for *ends, key in reversed(list(self.edge_keys) if self.is_multi else []):
            old_keys.setdefault(pair(ends), []).append(key)
        for source, target, attributes in graph.edges:
            u, v = graph.keys[source], graph.keys[target]
            keys = old_keys.get(pair((u, v)))
            result.add_edges_from([(u, v, keys.pop(), attributes) if keys else (u, v, attributes)])
        return result


class _IGraph(Source):
    def __init__(self, graph: Any) -> None:
        vertices, edges = (
            _rows({name: part[name] for name in part.attributes()}, len(part))
            for part in (graph.vs, graph.es)
        )
        self.graph = Graph(
            range(graph.vcount()),
            vertices,
            [(u, v, row) for (u, v), row in zip(graph.get_edgelist(), edges, strict=True)],
            graph.is_directed(),
            {name: graph[name] for name in graph.attributes()},
        )

    def rebuilt(self, graph: Graph) -> Any:
        import igraph

        return igraph.Graph(
            n=len(graph.keys),
            edges=[edge[:2] for edge in graph.edges],
            directed=graph.directed,
            graph_attrs=dict(graph.attributes),
            vertex_attrs=_columns(graph.vertices),
            edge_attrs=_columns([edge[2] for edge in graph.edges]),
        )


def _ends_of(table: Any) -> Sequence[Any]:
    names = {str(name).lower(): name for name in table.columns}
    for ends in _ENDS:
        if all(end in names for end in ends):
            return [names[end] for end in ends]
    first = list(table.columns[:2])
    if len(table.columns) > 2:
        text = f"the edges are taken to join the columns {first}; ends= names others"
        warnings.warn(text, SkeinWarning, stacklevel=5)
    return first


class _Table(Source):
    def __init__(self, table: Any, ends: Sequence[Any], nodes: Any, directed: bool) -> None:
        self.index, self.ends = table.index, list(ends)
        if len(self.ends) != 2 or any(end not in table.columns for end in self.ends):
            raise ValueError(f"the ends must be two of the columns {list(table.columns)}: {ends}")
        if (missing := table[self.ends].isna().any(axis=1)).any():
            raise ValueError(f"the edge in row {table.index[missing].tolist()[0]!r} lacks an end")
        if nodes is not None and "id" in nodes.columns:
            nodes = nodes.set_index("id")
        if nodes is not None and nodes.index.has_duplicates:
            twice = nodes.index[nodes.index.duplicated()].tolist()[0]
            raise ValueError(f"the table of nodes has {twice!r} twice")

        listed = [] if nodes is None else nodes.index.tolist()
        places = {key: place for place, key in enumerate(listed)}
        sources, targets = (table[end].tolist() for end in self.ends)
        edges = [
            (places.setdefault(u, len(places)), places.setdefault(v, len(places)), row)
            for u, v, row in zip(sources, targets, self._rows(table, self.ends), strict=True)
        ]
        if listed and len(places) > len(listed):
            count, first = len(places) - len(listed), list(places)[len(listed)]
            text = f"vertices that the table of nodes lacks: {count}, such as {first!r}"
            warnings.warn(text, SkeinWarning, stacklevel=5)
        vertices = [*self._rows(nodes, [])] if listed else []
        vertices += [{}] * (len(places) - len(listed))
        self.graph = Graph(list(places), vertices, edges, directed, table.attrs)

    @staticmethod
    def _rows(table: Any, but: list[Any]) -> Sequence[Attributes]:
        columns = {name: column.tolist() for name, column in table.items() if name not in but}
        return _rows(columns, len(table))

    @staticmethod
    def _index(graph: Graph) -> Any:
        import pandas as pd

        return pd.Index(graph.keys, name="id", tupleize_cols=False)

    def positions(self, points: Points) -> Any:
        import pandas as pd

        return pd.DataFrame(points, self._index(self.graph), ["x", "y", "z"])

    def vertex_values(self, name: str, values: list[Any]) -> Any:
        import pandas as pd

        return pd.Series(values, self._index(self.graph), name=name)

    def edge_values(self, name: str, values: list[Any]) -> Any:
        import pandas as pd

        return pd.Series(values, self.index, name=name)

    def rebuilt(self, graph: Graph) -> Any:
        import pandas as pd

        source, target = self.ends
        rows = [{source: graph.keys[u], target: graph.keys[v], **row} for u, v, row in graph.edges]
        edges = pd.DataFrame({source: [], target: []} | _columns(rows))
        edges.attrs.update(graph.attributes)
        return edges, pd.DataFrame(_columns(graph.vertices), self._index(graph))


class _Matrix(Source):
    def __init__(self, matrix: Any, directed: bool | None) -> None:
        count = matrix.shape[0]
        if matrix.shape != (count, count) or matrix.dtype.kind == "c":
            raise ValueError(f"the matrix must be square and real: {matrix.shape}, {matrix.dtype}")
        self.kind = type(matrix)
        entries = matrix.tocsr(copy=True)
        entries.sum_duplicates()
        entries.eliminate_zeros()
        is_symmetric = (entries != entries.T).nnz == 0
        if directed is not None and not directed and not is_symmetric:
            raise ValueError("the matrix of an undirected graph must be symmetric")
        directed = bool(directed) or not is_symmetric
        entries = entries.tocoo()
        weights = entries.data.astype(float)
        triples = zip(entries.row.tolist(), entries.col.tolist(), weights.tolist(), strict=True)
        edges = [(u, v, {"weight": weight}) for u, v, weight in triples if directed or u <= v]
        self.graph = Graph(range(count), [{}] * count, edges, directed)

    def _matrix(self, graph: Graph, values: list[Any]) -> Any:
        from scipy.sparse import coo_array

        triples = [(u, v, value) for (u, v, _), value in zip(graph.edges, values, strict=True)]
        triples += [(v, u, value) for u, v, value in triples if u != v and not graph.directed]
        rows, columns, data = np.array(triples, dtype=float).reshape(-1, 3).T
        places = rows.astype(int), columns.astype(int)
        return self.kind(coo_array((data, places), shape=(len(graph.keys),) * 2))

    def edge_values(self, name: str, values: list[Any]) -> Any:
        return self._matrix(self.graph, values)

    def rebuilt(self, graph: Graph) -> Any:
        weights = [row.get("weight", 1) for _, _, row in graph.edges]
        points = [[row.get(axis, np.nan) for axis in "xyz"] for row in graph.vertices]
        return self._matrix(graph, weights), np.array(points, dtype=float).reshape(-1, 3)
