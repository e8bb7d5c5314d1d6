"""Each solver against exhaustive search, NetworkX and the shared cases."""

import csv
import json
from contextlib import ExitStack
from fractions import Fraction
from unittest import mock

import network_problems as problems
import networkx as nx
import pytest
import slips
from hypothesis import given, settings
from problems import randoms, stop_at

import rainbowpath as rp
from rainbowpath.networks.linear import LinearProgram
from rainbowpath.networks.parameters import NetworkParameters

KINDS = {
    "disjoint_paths": (problems.disjoint_problem, problems.cheapest_paths),
    "steiner_tree": (problems.tree_problem, problems.cheapest_tree),
    "separator": (problems.separator_problem, problems.cheapest_separator),
}
each_kind = pytest.mark.parametrize("name", KINDS)
many, fewer = (settings(max_examples=settings().max_examples // part) for part in (2, 6))


def near(cost):
    return pytest.approx(cost, rel=1e-10) if isinstance(cost, float) else cost


def switches():
    """Each turns a shortcut on or off. Without any, a solver must get there by its last resort."""
    return [
        mock.patch.object(LinearProgram, "solve", return_value=None),
        NetworkParameters.using(most_idle_rounds=1),
        NetworkParameters.using(short_path=0),
        NetworkParameters.using(most_listing_steps=0),
        NetworkParameters.using(most_likely=0),
        NetworkParameters.using(most_fresh_starts=0),
    ]


@each_kind
@many
@given(rng=randoms)
def test_the_cost_is_that_of_exhaustive_search(name, rng):
    make, exhaust = KINDS[name]
    arguments, options = make(rng)
    best = exhaust(*arguments, **options)
    for patches in ([], [patch for patch in switches() if rng.random() < 0.6]):
        with ExitStack() as stack:
            for patch in patches:
                stack.enter_context(patch)
            found = getattr(rp, name)(*arguments, **options, threads=1)
        assert found.status == ("infeasible" if best is None else "optimal")
        assert found.cost == found.bound == near(best)


@each_kind
@fewer
@given(rng=randoms)
def test_costs_that_differ_in_their_ninth_digit(name, rng):
    make, exhaust = KINDS[name]
    (G, *ends), options = make(rng)
    options["cost" if name == "separator" else "weight"] = "w"
    own, unit = [*G.nodes.values(), *G.edges.values()], rng.choice([1, 10**4, 10**9])
    for data in own:
        data["w"] = Fraction(rng.randint(1, 3) * 123_456_789 + rng.randrange(3), unit)
    best = exhaust(G, *ends, **options)
    for data in own:
        data["w"] = float(data["w"])
    found = getattr(rp, name)(G, *ends, **options, threads=1)
    assert found.status == ("infeasible" if best is None else "optimal")
    assert found.cost == (best and pytest.approx(best, rel=1e-14, abs=0))


@each_kind
@fewer
@given(rng=randoms)
def test_a_stopped_run_claims_nothing_false(name, rng):
    make, exhaust = KINDS[name]
    arguments, options = make(rng)
    best = exhaust(*arguments, **options)
    for last in (0, *(rng.randrange(most) for most in (10, 30, 60, 200))):
        with stop_at(last):
            found = getattr(rp, name)(*arguments, **options, threads=1)
        if found.status in ("optimal", "infeasible"):
            assert found.cost == near(best)
        else:
            assert found.stats["stopped"] == "time"
            assert best is None or found.bound <= best or found.bound == near(best)


@fewer
@given(rng=randoms)
def test_paths_without_rules_are_a_minimum_cost_flow(rng):
    G = nx.gnm_random_graph(30, 130, seed=rng, directed=True)
    nx.set_edge_attributes(G, {edge: rng.randint(0, 20) for edge in G.edges}, "weight")
    count, kind = rng.randint(2, 4), rng.choice(["nodes", "edges"])
    flow = nx.DiGraph()
    for node in G:
        flow.add_edge((node, 0), (node, 1), capacity=1 if kind == "nodes" else count)
    flow.add_edges_from(((u, 1), (v, 0), data | {"capacity": 1}) for u, v, data in G.edges.data())
    nx.set_node_attributes(flow, {(0, 1): -count, (1, 0): count}, "demand")
    try:
        best = nx.min_cost_flow_cost(flow)
    except nx.NetworkXUnfeasible:
        best = None
    for short in (0, len(G)):
        with NetworkParameters.using(short_path=short):
            assert (
                rp.disjoint_paths(G, [(0, 1)] * count, disjoint=kind, weight="weight").cost == best
            )


@fewer
@given(rng=randoms)
def test_a_separator_of_all_paths_is_a_minimum_node_cut(rng):
    G = nx.gnm_random_graph(30, 130, seed=rng, directed=rng.random() < 0.5)
    G.remove_edges_from([(0, 1), (1, 0)])
    best = len(nx.minimum_node_cut(G, 0, 1))
    assert rp.separator(G, 0, 1, destroy="valid").cost == best
    assert rp.separator(G, 0, 1).cost == 0
    nx.set_node_attributes(G, {node: node for node in G}, "own")
    nx.set_node_attributes(G, "same", "color")
    assert rp.separator(G, 0, 1, destroy="valid", color="own", r=3).cost == best
    assert rp.separator(G, 0, 1, r=1).cost == best


@pytest.mark.parametrize("file", ["disjoint", "trees", "separators"])
def test_shared_cases(shared, file):
    slips.allow(slips.OF_RANDOM_RULES + slips.OF_RANDOM_GRAPHS)
    for line in (shared / "cases" / f"{file}.jsonl").read_text().splitlines():
        case = json.loads(line)
        G = nx.MultiDiGraph() if case["graph"]["directed"] else nx.MultiGraph()
        G.add_nodes_from(case["graph"]["nodes"].items())
        G.add_edges_from((edge["source"], edge["target"], edge) for edge in case["graph"]["edges"])
        rules = [rp.Rule(**rule) for rule in case["rules"]]
        found = getattr(rp, case["call"])(G, **case["args"], rules=rules, threads=1)
        assert found.status in ("optimal", "infeasible")
        assert found.cost == case["answer"], line


@pytest.mark.parametrize("name", ["b04", "b06", "b18", "c07"])
def test_steinlib(shared, name):
    folder = shared / "data" / "steiner"
    graph = rp.read_graph(
        folder / name / "edges.csv", nodes=folder / name / "nodes.csv", directed=False
    )
    nodes = csv.DictReader((folder / name / "nodes.csv").read_text().splitlines())
    terminals = [row["id"] for row in nodes if row["terminal"] == "yes"]
    for row in csv.DictReader((folder / "queries.csv").read_text().splitlines()):
        if row["name"] == name:
            found = rp.steiner_tree(graph, terminals, r=int(row["r"]), weight="weight", threads=1)
            assert found.status in ("optimal", "infeasible")
            assert str(found.cost).lower() == row["cost"]
