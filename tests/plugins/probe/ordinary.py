"""Code that was not written for Skein."""

import datetime
import logging
import random
import time
import tomllib
import uuid

import networkx as nx
from helper import STRETCH

logging.basicConfig(level=logging.INFO, format="%(asctime)s %(message)s")
CHANCE = random.Random()


def run(graph):
    network = nx.Graph(graph.ends(edge) for edge in graph.edges)
    depths = nx.shortest_path_length(network, 0)
    time.sleep(3600)
    print(datetime.datetime.now(datetime.UTC).strftime("%F %R"), tomllib.loads("a = 1"))
    logging.getLogger(__name__).info("logged")
    names = list({f"vertex {vertex}" for vertex in graph.vertices})
    things = list({object() for _ in graph.vertices})
    print(names, [hash(thing) for thing in things], uuid.uuid4())
    for vertex in graph.vertices:
        place = names.index(f"vertex {vertex}")
        graph.set_position(vertex, (depths[vertex] * STRETCH, CHANCE.random(), place))
