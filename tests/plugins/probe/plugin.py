# This follows the tutorial's plug-in in its file, and the parameter `do` picks a function of it.
# ruff: noqa: F821
import random

tutorial = run


def run(graph):
    globals().get(skein.parameter("do"), tutorial)(graph)


def chance(graph):
    import heapq

    print("drawn:", random.random(), heapq.nsmallest(1, [random.Random().random()]), flush=True)
    random.seed()
    print(random.random(), "no line feed", end="")


def everything(graph):
    new = graph.add_vertex("new")
    edge = graph.add_edge(new, 0, directed=True)
    graph.add_edge(new, 1)
    graph.remove(skein.Domain.VERTEX, 7)
    graph.set_position(new, (1, 0, 0))
    turned = graph.position(new).rotate((0, 0, 5), math.pi / 2) * 2 + Vector(1).cross((0, 1, 0))
    graph.set_position(new, [round(number, 9) + 0 for number in turned])
    graph.set_bends(edge, [(1, 2, 3)])
    assert graph.bends()[edge] == [Vector(1, 2, 3)] and graph.is_directed(edge)
    graph.set_attribute(skein.Domain.VERTEX, new, "data", [1, 2])
    skein.stage.add_plane((0, 0, 0), (1, 0, 0), (0, 1, 0), "red")
    skein.stage.add_text((0, 0, 0), "Here", 1, "red")
    skein.stage.set_camera((0, 0, 1), (0, 0, 0))
    skein.stage.color_by(skein.Domain.VERTEX, "data")
    assert skein.stage.props()[0][:2] == ("plane", Vector()) and skein.stage.camera() is None
    matrix = skein.kernels.Matrix(1, range(1), (0,), [4])
    assert matrix.solve([(2,), [1]]) == [[0.5], [0.25]] and matrix.eigenvectors(count=1) == ([4], [[1]])
    data = graph.attribute(skein.Domain.VERTEX, "data")[::-1][:2]
    answers = skein.ask("n", "?", 3), skein.choose("c", "?", ["red"]), skein.confirm("s", "?")
    distances = skein.kernels.Network([0, 1, 2], [1, 0], [], []).distances([0]).read([0, 1])
    assert graph.next_round() is skein.News.STOP
    skein.report(" ".join(map(str, [graph.neighbours(new), data, *answers, distances])))


def divide(graph):
    return 1 / 0


def refuse(graph):
    raise skein.Refusal("not this graph")


def mistype(graph):
    graph.set_position(0, ("left", 0, 0))


def files(graph):
    open("k8.json").close()


def numeric(graph):
    import numpy  # noqa: F401


def network(graph):
    import socket

    socket.socket()


def recurse(graph):
    recurse(graph)
