"""Print seeded graphs as JSON, each with what NetworkX gives for the runs that Skein is to match."""

import json
import random
from collections.abc import Iterator
from typing import Any

import networkx as nx

Case = dict[str, Any]


def random_graph(seed: int) -> Any:
    """Often in pieces, with loops and parallel edges. Few different weights make paths tie."""
    chance = random.Random(seed)
    graph = nx.MultiDiGraph() if seed % 2 else nx.MultiGraph()
    count = chance.randrange(1, 40)
    graph.add_nodes_from(range(count))
    weights = [1, 2, 4] if seed % 4 < 2 else [0.1, 0.2, 0.3, 0.7]
    for _ in range(chance.randrange(1, 4 * count)):
        weight = chance.choice(weights)
        graph.add_edge(chance.randrange(count), chance.randrange(count), weight=weight, inverse=1 / weight)
    return graph


def simplified(graph: Any) -> Any:
    """Parallel edges become one, with the sums of their numbers."""
    simple = nx.DiGraph() if graph.is_directed() else nx.Graph()
    simple.add_nodes_from(graph)
    for source, target, numbers in graph.edges(data=True):
        known = simple.get_edge_data(source, target, {})
        simple.add_edge(source, target, **{key: known.get(key, 0) + it for key, it in numbers.items()})
    return simple


def measures(graph: Any) -> Iterator[tuple[str, dict[int, float]]]:
    simple = simplified(graph)
    for meaning, length, strength in [("none", None, None), ("length", "weight", "inverse"), ("strength", "inverse", "weight")]:
        setting = f"weights={meaning}"
        yield f"degree {setting}", dict(graph.degree(weight=strength))
        yield f"betweenness {setting}", nx.betweenness_centrality(graph, weight=length, normalized=False)
        yield f"closeness {setting}", nx.closeness_centrality(graph, distance=length)
        yield f"harmonic {setting}", nx.harmonic_centrality(graph, distance=length)
        yield f"clustering {setting}", nx.clustering(simple, weight=strength)
        yield f"eigenvector {setting}", nx.eigenvector_centrality(simple, weight=strength, max_iter=100_000)
    yield "betweenness normalised=true", nx.betweenness_centrality(graph)
    simple.remove_edges_from(list(nx.selfloop_edges(simple)))
    yield "core", nx.core_number(simple)


def projections(graph: Any) -> Iterator[tuple[str, list[tuple[int, int, float]]]]:
    """The modes are the even and the odd vertices."""
    simple, two = simplified(graph), nx.bipartite
    for side, onto in enumerate(["first", "second"]):
        kept = [vertex for vertex in graph if vertex % 2 == side]
        for weighting, project in [
            ("count", two.weighted_projected_graph),
            ("newman", two.collaboration_weighted_projected_graph),
            ("jaccard", two.overlap_weighted_projected_graph),
        ]:
            yield f"project onto={onto} weighting={weighting}", list(project(simple, kept).edges(data="weight"))


def case(graph: Any, **runs: Any) -> Case:
    return {"count": len(graph), "directed": graph.is_directed(), "edges": list(graph.edges(data="weight"))} | runs


def cases() -> Iterator[Case]:
    for seed in range(16):
        graph = random_graph(seed)
        columns = {run: [values[vertex] for vertex in graph] for run, values in measures(graph)}
        yield case(graph, measures=columns, projections={})
        if len(graph) > 8:
            graph.remove_edges_from([it for it in graph.edges(keys=True) if it[0] % 2 == it[1] % 2])
            graph.add_edges_from([(0, 1), (1, 2)], weight=1)
            yield case(graph, measures={}, projections=dict(projections(graph)))


print(json.dumps(list(cases())))
