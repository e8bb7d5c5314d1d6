"""Inputs of the kinds that break path libraries."""

import csv
import pickle
from fractions import Fraction
from unittest import mock

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest

import rainbowpath as rp
from rainbowpath.checks.routes import verified_route
from rainbowpath.model.graph import data_of
from rainbowpath.model.query import Outcome, Query
from rainbowpath.routes import flatten

BOTH = pytest.mark.parametrize("find", [rp.shortest_path, rp.shortest_walk])


def line(*weights, colors=None):
    G = nx.path_graph(len(weights) + 1, nx.DiGraph)
    nx.set_edge_attributes(G, {(n, n + 1): w for n, w in enumerate(weights)}, "weight")
    nx.set_node_attributes(G, dict(enumerate(colors or G)), "color")
    return G


@BOTH
@pytest.mark.parametrize(
    ("weights", "options", "message"),
    [
        ((1, 1), {"weight": "wieght"}, "Did you mean 'weight'"),
        ((1, 1), {"weight": len}, "must name an attribute"),
        ((1, 1), {"r": 1, "color": "colour"}, "Those that exist: 'color'"),
        ((1, 1), {"r": 1, "edge_color": "color"}, "no attribute 'color' in the edges"),
        ((1, 1), {"color": "color"}, "needs r"),
        ((1, 1), {"source": "0"}, "The source '0' is not a known node. Did you mean 0"),
        ((1, 1), {"target": [2]}, r"The target \[2\] is not"),
        ((1, float("nan")), {}, r"edge \(1, 2\).* is NaN"),
        ((1, float("inf")), {}, r"edge \(1, 2\).* is infinite"),
        ((1, None), {}, r"edge \(1, 2\).* is missing"),
        ((1, np.timedelta64(5, "m")), {}, "not a number"),
        ((1, Fraction(10**400)), {}, "is infinite"),
        ((1, "far"), {}, "'far', which is not a number"),
        ((1, 2**63), {}, r"edge \(1, 2\).* overflows"),
        ((2**62, 2**62), {}, "overflows"),
        ((1e308, 1e308), {}, "overflows"),
        ((-(2**62), -(2**62) - 1), {"length": 2}, "overflow"),
        ((1, 1), {"r": -1}, "r must be a whole number"),
        ((1, 1), {"r": 1.5}, "r must be a whole number"),
        ((1, 1), {"r": {0: -2}}, "r for the color 0"),
        ((1, 1), {"rules": ["color"]}, "Rule objects"),
        ((1, 1), {"length": 2, "max_detour": 1}, "one length limit"),
        ((1, 1), {"length": 10**15}, "most that is supported"),
        ((1, 1), {"max_length": -1}, "max_length must be"),
        ((1, 1), {"method": "fast"}, "The methods are"),
        ((1, 1), {"time_limit": float("nan")}, "time_limit must be"),
        ((1, 1), {"threads": 0}, "threads must be"),
    ],
)
def test_bad_input_names_its_cause(find, weights, options, message):
    with pytest.raises(rp.InputError, match=message):
        find(line(*weights), **{"source": 0, "target": 2, "weight": "weight"} | options)


def test_a_misspelt_argument_is_not_ignored():
    with pytest.raises(TypeError, match="Did you mean 'weight'"):
        rp.shortest_walk(line(1), 0, 1, wieght="weight")


@pytest.mark.parametrize("method", ["auto", "cp-sat"])
def test_integer_costs_are_exact(method):
    G = line(2**60, 1)
    G.add_edge(0, 2, weight=2**60 + 2)
    route = rp.shortest_path(G, 0, 2, r=1, weight="weight", method=method)
    assert (route.nodes, route.cost, type(route.cost)) == ([0, 1, 2], 2**60 + 1, int)


@BOTH
def test_huge_weights_off_the_route_do_no_harm(find):
    G = line(1, 1)
    G.add_edges_from([(0, 3), (3, 4), (4, 2)], weight=2**63 - 1)
    assert find(G, 0, 2, weight="weight").cost == 2


@BOTH
def test_zero_weight_cycles(find):
    G = nx.complete_graph(6)
    nx.set_edge_attributes(G, 0, "weight")
    G.add_edge(5, "t", weight=3)
    nx.set_node_attributes(G, {5: "x", "t": "x"}, "color")
    assert find(G, 0, "t", weight="weight").cost == 3
    assert find(G, 0, "t", weight="weight", r=10**9).status == "infeasible"


@BOTH
def test_source_is_target(find):
    route = find(line(1), 0, 0, r=3)
    assert (route.nodes, route.edges, route.cost, route.length) == ([0], [], 0, 0)
    assert route
    assert not find(line(1), 0, 0, rules=[rp.Rule("color", 2, history=[0, None])])
    assert bool(find(nx.cycle_graph(3), 0, 0, length=3)) == (find is rp.shortest_walk)


@BOTH
def test_mixed_ids(find):
    nodes = [1, "1", (1, 2), "NAN", 2.5, frozenset("a")]
    assert find(nx.path_graph(nodes), nodes[0], nodes[-1]).nodes == nodes


@BOTH
def test_only_the_dearer_parallel_edge_fits(find):
    G = nx.MultiDiGraph()
    G.add_edge("a", "b", line="red", km=1)
    G.add_edge("b", "c", "cheap", line="red", km=1)
    G.add_edge("b", "c", "dear", line="blue", km=5)
    route = find(G, "a", "c", r=1, edge_color="line", weight="km")
    assert (route.edges, route.cost) == ([("a", "b", 0), ("b", "c", "dear")], 6)
    assert rp.check(G, route.nodes, edges=route.edges, r=1, edge_color="line") == []
    with pytest.raises(rp.InputError, match="Say which is taken"):
        rp.check(G, route.nodes, r=1, edge_color="line")


def test_a_negative_cycle_with_an_exact_length():
    G = line(-3, 1)
    G.add_edge(1, 0, weight=-4)
    assert rp.shortest_walk(G, 0, 2, weight="weight", length=6).cost == -16


@BOTH
@pytest.mark.parametrize("r", [2, 1000, 10**30])
def test_a_route_of_100_000_edges(find, r):
    ids = np.arange(100_001)
    edges, nodes = {"source": ids[:-1], "target": ids[1:]}, {"id": ids, "color": ids}
    assert find(rp.Graph.from_tables(edges, nodes, directed=False), 0, 100_000, r=r).cost == 100_000


@BOTH
def test_a_color_that_returns_after_a_long_way(find):
    G = line(*[1] * 2000, colors=[*range(2000), 0])
    assert find(G, 0, 2000, r=1999).cost == 2000
    assert find(G, 0, 2000, r=2000).status == "infeasible"


def test_a_walk_waits_in_a_loop():
    G = line(1, 1, colors=["x", None, "x"])
    G.add_edge(1, 1)
    assert rp.shortest_walk(G, 0, 2, r=5000).length == 5001


def test_r_2_keeps_at_most_two_labels_a_node():
    """Every spoke has its own color, and the way on from the hub is blocked for a long time."""
    G = nx.DiGraph()
    for spoke in range(300):
        G.add_edges_from([("s", spoke), (spoke, "hub"), ("hub", -spoke - 1), (-spoke - 1, "z")])
    G.add_edges_from([("z", "y"), ("y", "t")])
    colors = {node: max(node, -node - 1) if isinstance(node, int) else node for node in G}
    nx.set_node_attributes(G, colors | {"t": "z"}, "color")
    route = rp.shortest_walk(G, "s", "t", r=2)
    assert route.status == "infeasible"
    assert route.stats["labels"] <= 2 * 2 * len(G)  # in each of two directions


def test_an_empty_file(tmp_path):
    (tmp_path / "empty.csv").touch()
    with pytest.raises(rp.InputError, match=r"empty\.csv.*empty"):
        rp.read_graph(tmp_path / "empty.csv")


@pytest.mark.parametrize(
    "frame", [dict, pd.DataFrame, pl.DataFrame, lambda data: pl.DataFrame(data).to_dict()]
)
def test_tables(frame):
    edges = frame({"source": ["a", "a", "b"], "target": ["b", "b", "c"], "km": [2, 1, 4]})
    nodes = frame({"id": ["a", "b", "c"], "color": [["x", "y"], None, ["y"]]})
    graph = pickle.loads(pickle.dumps(rp.Graph.from_tables(edges, nodes)))
    route = rp.shortest_path(graph, "a", "c", r=1, weight="km")
    assert (route.edges, route.cost) == ([("a", "b", 1), ("b", "c", 0)], 5)
    assert not rp.shortest_path(graph, "a", "c", r=2)


@pytest.mark.filterwarnings("ignore:.a.b. of .color. in the nodes counts as one color")
def test_text_in_memory_is_one_color():
    assert rp.shortest_path(line(1, 1, colors=["['a']", "a", "a|b"]), 0, 2, r=2)


def test_a_graph_is_a_copy_and_prepares_once():
    G = line(1, 1, colors=[["x"], ["y"], ["z"]])
    graph = rp.Graph.from_networkx(G)
    G.nodes[1]["color"].append("x")
    with mock.patch.object(flatten, "_prepare", wraps=flatten._prepare) as prepare:
        for history in ([], ["y"], [None]):
            assert rp.shortest_path(graph, 0, 2, rules=rp.Rule("color", 1, history=history))
    assert prepare.call_count == 1


def test_check_lists_every_fault():
    G = line(1, 1, 1, colors="xyxx")
    found = rp.check(G, [0, 1, 2, 3, 1], rules=[rp.Rule("color", 2, history=["x"])])
    assert [(each.step, each.color) for each in found] == [(0, "x"), (2, "x"), (3, None), (3, "x")]


@pytest.mark.parametrize(("edges", "r"), [([0, 1], 2), ([0], 1), ([1, 0], 1)])
def test_a_wrong_solution_is_never_returned(edges, r):
    query = Query(data_of(line(1, 1, colors="xyx")), 0, 2, (rp.Rule("color", r),), None, True)
    with pytest.raises(RuntimeError, match="checker refused"):
        verified_route(query, Outcome(edges, True))


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("flights/queries.csv", {"color": "country", "weight": "km"}),
        ("flights/airline-queries.csv", {"edge_color": "airline", "weight": "km"}),
        ("roads/queries.csv", {"weight": "weight"}),
        ("layers/queries.csv", {"weight": "weight"}),
        ("hitting-set-8/queries.csv", {"weight": "weight"}),
    ],
)
def test_shared_queries(shared, table, options):
    table = shared / "data" / table
    edges, nodes = (next(table.parent.glob(f"{name}.csv*")) for name in ("edges", "nodes"))
    graph = rp.read_graph(edges, nodes=nodes, directed=table.parent.name != "roads")
    for row in csv.DictReader(table.read_text().splitlines()):
        find = rp.shortest_path if row["kind"] == "path" else rp.shortest_walk
        ends = row["source"], row["target"]
        route = find(graph, *ends, r=int(row["r"]), memory_limit=2**30, **options)
        expected = ("infeasible", None) if row["cost"] == "none" else ("optimal", int(row["cost"]))
        assert (route.status, route.cost) == expected
