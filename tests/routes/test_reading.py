"""What routes and networks say that they understood, and what they doubt."""

import gc
import pickle
import weakref
from datetime import timedelta
from itertools import combinations
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import rainbowpath as rp
from rainbowpath.base.terms import plain
from rainbowpath.engines.calls import Call
from rainbowpath.model.graph import data_of
from rainbowpath.networks import DISJOINT_PATHS, SEPARATORS, TREES
from rainbowpath.routes import ROUTES
from rainbowpath.tours import TOURS

MATRIX = [[0, 2, 8], [2, 0, 3], [8, 3, 0]]


def ring():
    G = nx.cycle_graph("abcde")
    nx.set_node_attributes(G, dict(zip(G, ["x", ["y", "z"], None, "x", "y"], strict=True)), "color")
    nx.set_node_attributes(G, 2, "value")
    nx.set_edge_attributes(G, {edge: at + 1 for at, edge in enumerate(G.edges)}, "km")
    return G


def test_the_reading_of_a_route():
    route = rp.shortest_walk(ring(), "a", "c", via=["b"], avoid=["e"], length=2, r=1, weight="km")
    assert route.reading == [
        "5 nodes and 5 edges, to be taken both ways.",
        "Not used: value.",
        "The cheapest walk from a to c, by way of b. A node may repeat. It avoids e. "
        "It has exactly 2 edges.",
        "Each edge costs its km, from 1 to 5 km.",
        "Each color waits 1 step. There are 3, such as x.",
    ]
    assert pickle.loads(pickle.dumps(route)).reading == route.reading


@pytest.mark.parametrize(
    ("solver", "arguments", "words"),
    [
        (ROUTES, {"source": "a", "target": "c", "kind": "path"}, "path from a to c"),
        (DISJOINT_PATHS, {"pairs": [("a", "c")], "disjoint": "edges", "weight": None}, "no edge."),
        (TREES, {"terminals": ["a", "c"], "weight": "km"}, "joins a and c"),
        (SEPARATORS, {"source": "a", "target": "c", "destroy": "valid", "cost": "value"}, "ways 2"),
        (
            TOURS,
            {"source": "a", "target": "c", "budget": 4, "value": "value"}
            | {"weight": None, "stay": None},
            "from a to c, within a budget of 4.",
        ),
    ],
)
def test_a_reading_does_not_keep_its_graph(solver, arguments, words):
    graph = rp.Graph.from_networkx(ring())
    call = Call(solver, graph=graph, r=1, **arguments)
    call.question()
    reading, data = call.reading, data_of(graph)
    kept = list(map(weakref.ref, (data, data.nodes, data.node_table, data.edge_table)))
    del graph, call, data
    gc.collect()
    assert [each() for each in kept] == [None] * 4
    assert words in plain(" ".join(reading.sentences))


def all_pairs():
    sources, targets = zip(*combinations(range(4), 2), strict=True)
    edges = {"from": sources, "to": targets, "odległość": [4, 9, 2, 5, 5, 1]}
    return rp.Graph.from_tables(edges, directed=False)


@pytest.mark.parametrize(
    ("graph", "weight"),
    [
        (rp.Graph.from_matrix(MATRIX), "weight"),
        (pickle.loads(pickle.dumps(rp.Graph.from_matrix(MATRIX))), "weight"),
        (rp.Graph.from_points({"x": [0, 1, 5], "y": [0, 3, 2]}, speed=4), "minutes"),
        (all_pairs(), "odległość"),
    ],
)
def test_distances_without_a_weight(graph, weight):
    with pytest.warns(rp.InputWarning, match=f"Each edge costs 1.*weight='{weight}'"):
        rp.shortest_path(graph, 0, 2)
    with pytest.warns(rp.InputWarning, match="Each edge costs 1"):
        rp.disjoint_paths(graph, [(0, 2)])
    assert rp.shortest_path(graph, 0, 2, weight=weight)
    assert rp.explain(graph, 0, 2).cause == "none"


def test_edges_are_counted_on_purpose():
    roads = {"from": [0, 1], "to": [1, 2], "km": [4, 7]}
    adjacent = rp.Graph.from_matrix([[0, 1, 0], [0, 0, 1], [0, 0, 0]])
    for graph in (rp.Graph.from_tables(roads), adjacent):
        assert rp.shortest_path(graph, 0, 2).cost == 2


def test_weights_that_are_all_0():
    G = ring()
    nx.set_edge_attributes(G, 0, "km")
    with pytest.warns(rp.InputWarning, match="'km' of every edge is 0"):
        rp.steiner_tree(G, ["a", "c"], weight="km")
    assert rp.shortest_path(G, "a", "c", weight="km", rules=rp.Rule("color", 1, penalty=1))


def test_matrices_of_spans(tmp_path):
    path = tmp_path / "times.csv"
    path.write_text(";Mile;Ha;c\nMile;0;0:02;x\nHa;-;0;1,5 h\nc;8 min;;0\n")
    assert rp.shortest_path(rp.read_graph(path), "Mile", "c", weight="weight").cost == 92
    frame = pd.DataFrame([[timedelta(minutes=each) for each in row] for row in MATRIX])
    route = rp.shortest_path(rp.Graph.from_matrix(frame), 0, 2, weight="weight")
    assert (route.cost, "from 2 to 8 minutes" in route.reading[2]) == (5, True)


def test_a_time_with_a_unit_on_one_side_only():
    edges = {"from": [0], "to": [1], "t": [10]}
    graph = rp.Graph.from_tables(edges, {"id": [0, 1], "t": ["5 min", "9 min"], "c": ["a", "b"]})
    with pytest.warns(rp.InputWarning, match="'t' of the nodes has a unit"):
        rp.shortest_path(graph, 0, 1, rules=rp.Rule("c", 5, time="t"))


def test_edges_that_are_listed_both_ways(cli):
    Path("both.csv").write_text("from,to\np,q\nq,r\nq,p\nr,q\n")
    Path("twice.csv").write_text("from,to\np,q\nq,r\np,q\nq,r\n")
    line = "p r p r --disjoint edges"
    assert cli(f"disjoint both.csv {line} --undirected", warns="in each direction").code == 0
    assert cli(f"disjoint both.csv {line} --directed").code == 1
    assert cli(f"disjoint twice.csv {line} --undirected").code == 0


@pytest.mark.parametrize(
    "twins", [(7, "7"), (1.0, "1"), ("3", "3.0"), ("Zürich", "zurich"), ("Old Mill", "Old Mill ")]
)
def test_ids_that_nearly_match(twins):
    edges = {"from": ["s", twins[1]], "to": [twins[0], "t"]}
    with pytest.warns(rp.InputWarning, match="count as two nodes"):
        assert len(rp.Graph.from_tables(edges).nodes) == 4
    rp.Graph.from_tables(edges, {"id": ["s", "t", *twins]})


def test_ids_that_differ_on_purpose():
    rp.Graph.from_tables({"from": ["a", "CO", "007", "1.10"], "to": ["A", "Co", 7, "1.1"]})
