"""The paper's methods and constructions, through the public functions."""

import csv
import itertools
import random
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rainbowpath as rp
from rainbowpath.formats.cnf import read_cnf

FIGURE = Path(__file__).parents[2] / "examples" / "figure"
METHODS = [
    (rp.shortest_walk, "representative"),
    (rp.shortest_path, "representative"),
    (rp.shortest_path, "detour"),
]


def paint(G, rng, colors):
    for _, data in G.nodes(data=True):
        data["color"] = rng.randrange(colors)
    for _, _, data in G.edges(data=True):
        data["color"] = rng.randrange(colors)
    return rp.Graph.from_networkx(G)


@given(st.integers(0, 2**32))
def test_methods_agree_with_the_default_solver(seed):
    rng = random.Random(seed)
    directed, r, on = rng.random() < 0.5, rng.randint(1, 3), rng.choice(["color", "edge_color"])
    graph = paint(nx.gnm_random_graph(16, 45 if directed else 26, seed, directed), rng, r + 3)
    limit = rng.choice([{}, {"max_length": 5}, {"length": 6}, {"max_detour": 2}])
    arguments = {"r": r, on: "color", **limit}
    symmetric = (directed, r, on) == (False, 2, "color") and "length" not in limit
    for function, method in METHODS + [(rp.shortest_path, "matching")] * symmetric:
        route = function(graph, 0, 15, method=method, **arguments)
        expected = function(graph, 0, 15, **arguments)
        assert (route.status, route.length) == (expected.status, expected.length)
        assert route.stats["method"] == method
        assert route.stats["largest_family"] >= bool(route)


@pytest.mark.parametrize(("function", "method"), METHODS)
def test_the_papers_first_figure(function, method):
    graph = rp.read_graph(FIGURE / "edges.csv", nodes=FIGURE / "nodes.csv")
    assert function(graph, "s", "t", r=2, method=method).length == 9
    assert function(graph, "s", "t", r=3, method=method).status == "infeasible"


def test_algorithm_3_on_a_thousand_nodes():
    G = nx.strong_product(nx.path_graph(100), nx.path_graph(10))
    graph, ends = paint(G, random.Random(0), 5), ((0, 4), (99, 4))
    route = rp.shortest_path(graph, *ends, r=2, max_detour=2, method="detour")
    assert route.length == rp.shortest_path(graph, *ends, r=2, max_detour=2).length >= 99
    assert route.stats["pruned"] > 0


def test_algorithm_1_on_the_flight_network(shared):
    folder = shared / "data" / "flights"
    graph = rp.read_graph(folder / "edges.csv", nodes=folder / "nodes.csv")
    with open(folder / "queries.csv", encoding="utf-8") as file:
        for row in itertools.islice(csv.DictReader(file), 15):
            ends, rule = (row["source"], row["target"]), {"color": "country", "r": 3}
            route = rp.shortest_walk(graph, *ends, method="representative", **rule)
            assert route.length == rp.shortest_walk(graph, *ends, **rule).length
            assert route.stats["largest_family"] <= 10


@pytest.mark.parametrize("method", ["auto", "representative"])
def test_a_route_decodes_to_a_hitting_permutation(method):
    instance = rp.theory.random_hitting_set_instance(4, 5, seed=1, symmetric=True)
    route = rp.shortest_walk(instance.graph, instance.source, instance.target, r=4, method=method)
    cells = set(enumerate(instance.decode(route), 1))
    assert route.length == instance.length
    assert all(cells & one for one in instance.sets)


@pytest.mark.parametrize("method", ["auto", "representative", "detour"])
def test_a_path_decodes_to_a_satisfying_assignment(method):
    clauses = [[1, 2], [-1, 2], [1, -2]]
    yes, no = rp.theory.sat_instance(clauses), rp.theory.sat_instance([*clauses, [-1, -2]])
    assert yes.decode(rp.shortest_path(yes.graph, "s", "t", r=2, method=method)) == {
        1: True,
        2: True,
    }
    assert rp.shortest_path(no.graph, "s", "t", r=2, method=method).status == "infeasible"


def test_a_satlib_formula(shared):
    clauses = read_cnf(shared / "data" / "satlib" / "uf20-01.cnf")
    instance = rp.theory.sat_instance(clauses, 3)
    values = instance.decode(rp.shortest_path(instance.graph, "s", "t", r=3, method="cp-sat"))
    assert all(any(values[abs(x)] == (x > 0) for x in clause) for clause in clauses)


def test_the_public_names():
    families = {"compatible", "pi", "pi_prime", "representative", "ordered_representative"}
    generators = {"hitting_set_instance", "random_hitting_set_instance", "sat_instance"}
    assert set(rp.theory.__all__) == families | generators
    assert all(callable(getattr(rp.theory, name)) for name in rp.theory.__all__)
