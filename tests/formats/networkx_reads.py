"""Print what NetworkX makes of each file, with its readers' default settings."""

import json
import sys
from pathlib import Path

import networkx as nx

READERS = {
    ".json": lambda path: nx.node_link_graph(json.loads(path.read_bytes()), edges="links"),
    ".graphml": nx.read_graphml,
    ".gexf": nx.read_gexf,
    ".gml": nx.read_gml,
    ".net": nx.read_pajek,
    ".edges": lambda path: nx.read_weighted_edgelist(path, create_using=nx.MultiDiGraph),
}

for path in map(Path, sys.argv[1:]):
    graph = READERS[path.suffix](path)
    labels = [data.get("label", node) for node, data in graph.nodes(data=True)]
    weight = max(weight for *_, weight in graph.edges(data="weight", default=0))
    print(json.dumps([len(graph), graph.size(), graph.is_directed(), weight, labels[0]]))
