import math

import skein
from skein import Graph, Vector


def run(graph: Graph) -> None:
    spacing = skein.parameter("spacing")
    prime = max(len(graph.vertices), 2)
    while any(prime % divisor == 0 for divisor in range(2, math.isqrt(prime) + 1)):
        prime += 1
    for vertex in graph.vertices:
        x, y, z = vertex, vertex**2 % prime, vertex**3 % prime
        graph.set_position(vertex, Vector(x, y, z) * spacing)
        graph.step(f"{graph.name(vertex)} goes to ({x}, {y}, {z})")
