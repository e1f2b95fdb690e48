"""The package's functions, with each library's graphs. NetworkX is the oracle."""

import contextlib
import copy
import datetime
import json
import os
import random
import signal
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import skein_xr
from skein_xr import SkeinError, SkeinWarning

pytestmark = pytest.mark.filterwarnings("error::skein_xr.SkeinWarning")
KEYS = [1, "1", "1 (2)", (0, "a"), frozenset({2}), 2.5, "", " Łódź\n", datetime.date(2020, 1, 2)]
VALUES = [3, 0.1, True, "007", "", None, np.float32(0.5), np.int64(7), (1, 2), {3}, {(1, 2): 3}, datetime.date.min, 1j]


def club() -> Any:
    return nx.karate_club_graph()


def unedited(graph: Any, **options: Any) -> Any:
    return skein_xr.view(graph, display="none", frames=1, **options)


def test_it_is_the_installed_package_and_is_typed() -> None:
    folder = Path(skein_xr.__file__).parent
    assert folder.is_relative_to(sys.prefix) and (folder / "py.typed").exists()


def test_every_library_gets_the_same_layout_in_its_own_terms() -> None:
    graph = nx.path_graph(6)
    expected = skein_xr.layout(graph, "stress")
    points = np.array([expected[vertex] for vertex in graph])
    assert np.linalg.norm(points[0] - points[5]) > 4 * np.linalg.norm(points[0] - points[1])
    for other in [igraph.Graph(list(graph.edges)), nx.to_scipy_sparse_array(graph)]:
        np.testing.assert_array_equal(skein_xr.layout(other, "stress"), points)
    table = skein_xr.layout(nx.to_pandas_edgelist(graph), "stress")
    assert list(table.columns) == ["x", "y", "z"] and table.index.tolist() == list(graph)
    np.testing.assert_array_equal(table, points)


def test_the_seed_and_the_parameters_reach_the_layout() -> None:
    def points(**options: Any) -> Any:
        return np.array(list(skein_xr.layout(club(), "stress", **options).values()))

    assert np.array_equal(points(seed=3), points(seed=3)) and not np.array_equal(points(seed=3), points())
    assert points()[:, 2].any() and not points(dimensions=2)[:, 2].any()
    assert skein_xr.layout(nx.Graph(), "stress") == {}


def test_answers_come_under_keys_of_any_kind() -> None:
    graph = nx.MultiDiGraph((u, v) for place, u in enumerate(KEYS) for v in KEYS[: place + 1] + KEYS[:1])
    graph.add_node("alone", id="other", degree="mine")
    before = copy.deepcopy(graph)
    assert skein_xr.run("degree", graph) == dict(graph.degree)
    assert list(skein_xr.layout(graph, "stress")) == list(graph) and nx.utils.graphs_equal(graph, before)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_weights_and_directions_arrive_from_every_library(kind: Any) -> None:
    graph = kind()
    graph.add_nodes_from(club())
    graph.add_edges_from(club().edges(data=True))
    expected = pytest.approx(list(nx.pagerank(graph, 0.7, tol=1e-12, max_iter=999).values()), abs=1e-5)
    table = skein_xr.run("pagerank", nx.to_pandas_edgelist(graph), damping=0.7, directed=graph.is_directed())
    assert table[list(graph)].tolist() == expected and table.name == "pagerank"
    for other in [igraph.Graph.from_networkx(graph), nx.to_scipy_sparse_array(graph)]:
        assert skein_xr.run("pagerank", other, damping=0.7).tolist() == expected
    plain = nx.pagerank(graph, weight=None, tol=1e-12, max_iter=999)
    assert skein_xr.run("pagerank", graph, weight_attribute="") == pytest.approx(plain, abs=1e-5)


def test_an_analysis_of_edges_of_structure_or_in_words() -> None:
    graph, table = club(), nx.to_pandas_edgelist(club()).rename(index=str)
    values = skein_xr.run("backbone", graph)
    assert list(values) == list(graph.edges) and len(set(values.values())) > 2
    assert skein_xr.run("backbone", table).index.equals(table.index)
    matrix = skein_xr.run("backbone", nx.to_scipy_sparse_array(graph))
    assert all(matrix[v, u] == pytest.approx(value) for (u, v), value in values.items())
    assert "planar" in skein_xr.run("planarity", graph).lower()
    women = nx.davis_southern_women_graph()
    projected = skein_xr.run("project", women)
    assert projected.edges == nx.bipartite.projected_graph(women, list(projected)).edges and len(projected) in (14, 18)


def test_what_the_editor_leaves_alone_comes_back_as_it_was() -> None:
    chance = random.Random(1)
    names: list[Any] = ["id", "source", "target", "key", "attribute:a", "é", 5]
    for kind in [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]:
        graph = kind(name="mine")
        graph.add_nodes_from((key, {name: chance.choice(VALUES) for name in names}) for key in KEYS)
        for number in range(15):
            ends = [*chance.choices(KEYS, k=2), *[f"key {number}"] * graph.is_multigraph()]
            graph.add_edges_from([(*ends, {name: chance.choice(VALUES) for name in names})])
        back = unedited(graph, pos={key: (place, 0) for place, key in enumerate(KEYS)})
        for place, attributes in enumerate(back.nodes.values()):
            assert [attributes.pop(axis) for axis in "xyz"] == [place, 0, 0]
        assert type(back) is kind and nx.utils.graphs_equal(back, graph)


def test_an_x_that_is_no_coordinate_is_kept_beside_the_position() -> None:
    graph = nx.path_graph(2)
    graph.nodes[0]["x"] = "feature"
    back = unedited(graph).nodes[0]
    assert back["attribute:x"] == "feature" and not isinstance(back["x"], str)


def test_a_drag_in_the_editor_comes_back(tmp_path: Path) -> None:
    def frame(t: float, x: float, select: bool) -> str:
        hand = {"position": [x, 1.4, 0], "orientation": [0, 0, 0, 1], "select": select}
        return json.dumps({"t": t, "head": {"position": [0, 1.6, 0], "orientation": [0, 0, 0, 1]}, "dominant": hand})

    steps = [(0.0, False), (0.0, True), (0.2, True), (0.5, True), (0.5, False)]
    (tmp_path / "drag.jsonl").write_text("\n".join(frame(0.1 * at, *step) for at, step in enumerate(steps)))
    options: dict[str, Any] = {"replay": tmp_path / "drag.jsonl", "placement": "identity"}
    options["pos"] = [(0, 1.4, -2), (3, 1.4, -2)]
    moved = pytest.approx([0.5, 3])

    back = skein_xr.view(nx.Graph([((0, 0), "b")]), "none", **options)
    assert [back.nodes[key]["x"] for key in [(0, 0), "b"]] == moved
    back = skein_xr.view(igraph.Graph([(0, 1)], directed=True, edge_attrs={"kind": ["k"]}), "none", **options)
    assert back.vs["x"] == moved and back.es["kind"] == ["k"] and back.is_directed()
    edges, nodes = skein_xr.view(table := pd.DataFrame({"From": [7], "To": [8], "w": [0.5]}), "none", **options)
    assert nodes.loc[[7, 8], "x"].tolist() == moved and edges.equals(table)
    matrix, points = skein_xr.view(given := scipy.sparse.csr_array([[0, 2], [2, 0]]), "none", **options)
    assert points[:, 0].tolist() == moved and type(matrix) is type(given) and (matrix != given).nnz == 0


def test_the_editor_lays_out_and_its_look_goes_with_the_graph(tmp_path: Path) -> None:
    back = unedited(club(), color_by="club")
    assert all("z" in attributes for attributes in back.nodes.values())
    skein_xr.save(back, tmp_path / "club.skein")
    assert json.loads((tmp_path / "club.skein").read_text())["lens"]["vertices"]["color"]["by"] == "club"


def test_save_writes_pictures_pages_scenes_and_graphs(tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    graph = club()
    skein_xr.save(graph, tmp_path / "a.png", size=(64, 48), color_by="club")
    assert (tmp_path / "a.png").read_bytes()[12:24] == b"IHDR\0\0\0\x40\0\0\0\x30"
    skein_xr.save(graph, tmp_path / "a.skein", page=(90, 60), halos=False, color_by="club", color={"Officer": "red"})
    look = json.loads((tmp_path / "a.skein").read_text())["lens"]["look"]
    assert look == {"page": [90, 60], "no_halos": True, "colors": {"Officer": "#ff0000"}}
    skein_xr.save(graph, tmp_path / "a.glb")
    assert (tmp_path / "a.glb").read_bytes().startswith(b"glTF")
    skein_xr.save(graph, tmp_path / "a.svg", label_by={0: "The teacher"}, size_by=graph.degree)
    assert "The teacher" in (tmp_path / "a.svg").read_text()
    skein_xr.save(graph, tmp_path / "a.html", size_by=pd.Series(range(34), name="rank"), card=["club"])
    assert "Vertex attributes: club, id, rank." in capsys.readouterr().err
    skein_xr.save(graph, tmp_path / "a.graphml", filter="club = Officer")
    assert set(nx.read_graphml(tmp_path / "a.graphml", int)) == {
        v for v in graph if graph.nodes[v]["club"] == "Officer"
    }


def test_a_table_has_its_vertices_and_its_missing_values(tmp_path: Path) -> None:
    edges = pd.DataFrame({"when": pd.to_datetime(["2020-01-02", None]), "a": ["x", "y"], "b": ["y", "z"]})
    nodes = pd.DataFrame({"id": ["w", "x", "y", "z"], "age": [np.nan, 1.5, 2, 3], "n": pd.array([None, 1, 2, 3])})
    skein_xr.save(edges, tmp_path / "a.json", ends=("a", "b"), nodes=nodes)
    saved = json.loads((tmp_path / "a.json").read_text())
    assert saved["nodes"][:2] == [{"id": "w"}, {"id": "x", "age": 1.5, "n": 1}]
    assert [link.get("when") for link in saved["links"]] == ["2020-01-02T00:00:00", None]
    with (
        pytest.warns(SkeinWarning, match="join the columns") as caught,
        pytest.raises(ValueError, match="row 1 lacks an end"),
    ):
        skein_xr.layout(edges)
    assert caught[0].filename == __file__


def test_mistakes_are_exceptions_in_the_programs_words(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    with pytest.raises(SkeinError, match='there is no parameter "dumping"'):
        skein_xr.run("pagerank", club(), dumping=1)
    with pytest.raises(SkeinError, match='^the graph: the vertices have no attribute "age"'):
        skein_xr.save(club(), tmp_path / "a.html", color_by="age")
    with pytest.raises(SkeinError, match="^unexpected argument '--colour-by'"):
        skein_xr.show(club(), colour_by="club")
    with pytest.raises(SkeinError, match="no screen"):
        skein_xr.view(club())
    with pytest.raises(TypeError, match="not list"):
        skein_xr.layout([(0, 1)])
    with pytest.raises(ValueError, match="square"):
        skein_xr.layout(scipy.sparse.csr_array((2, 3)))
    with pytest.raises(ValueError, match="pos has 1 values, and the graph 34"):
        skein_xr.show(club(), pos=[(0, 0)])
    with pytest.warns(SkeinWarning, match="keeps no vertex") as caught:
        skein_xr.save(club(), tmp_path / "a.skein", filter="degree > 99")
    assert caught[0].filename == __file__
    monkeypatch.setenv("SKEIN", str(tmp_path / "absent"))
    with pytest.raises(SkeinError, match="cannot run .*absent"):
        skein_xr.layout(club())


def interruptible(call: str) -> list[str]:
    """The command for a call that heeds Ctrl-C, which a shell's background jobs are told to ignore."""
    start = "import networkx, signal, skein_xr; signal.signal(signal.SIGINT, signal.default_int_handler)"
    return [sys.executable, "-c", f"{start}; {call}"]


def test_long_work_shows_progress_and_ctrl_c_stops_it(tmp_path: Path) -> None:
    command = interruptible("skein_xr.layout(networkx.grid_2d_graph(150, 150), 'stress', rounds=100000)")
    settings = os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=settings, start_new_session=True) as python:
        assert python.stderr
        assert "stress" in next(line for line in python.stderr if "%" in line)
        python.send_signal(signal.SIGINT)
        assert "KeyboardInterrupt" in python.stderr.read()
    with pytest.raises(ProcessLookupError):
        os.killpg(python.pid, 0)
    assert not list(tmp_path.iterdir())


def has_editor(parent: int) -> bool:
    """Whether a child has come as far as to catch the request to end."""
    for status in Path("/proc").glob("[0-9]*/status"):
        with contextlib.suppress(OSError):
            fields = dict(line.partition(":")[::2] for line in status.read_text().splitlines())
            is_child = int(fields["PPid"]) == parent and fields["Name"].strip() == "skein"
            if is_child and int(fields["SigCgt"], 16) >> (signal.SIGTERM - 1) & 1:
                return True
    return False


def test_ctrl_c_keeps_the_editors_work(tmp_path: Path) -> None:
    # With no display, only a host stays open.
    command = interruptible("skein_xr.view(networkx.path_graph(3), 'none', host='127.0.0.1:0', invitation='key')")
    settings = os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=settings, cwd=tmp_path) as python:
        while python.poll() is None and not ((tmp_path / "key").exists() and has_editor(python.pid)):
            time.sleep(0.05)
        python.send_signal(signal.SIGINT)
        said = python.communicate()[1]
    assert "The edited graph" in said, said
    (kept,) = tmp_path.glob("*/edited.skein")
    assert f"The edited graph is in {kept}" in said and len(json.loads(kept.read_text())["nodes"]) == 3
