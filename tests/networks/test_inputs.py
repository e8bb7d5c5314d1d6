"""Odd and bad input, limits, and the checkers."""

import pickle
import random
from dataclasses import replace
from unittest import mock

import networkx as nx
import pytest
from network_problems import cheapest_tree, network
from problems import stop_at

import rainbowpath as rp
from rainbowpath.checks import networks as checks
from rainbowpath.model.query import Outcome
from rainbowpath.networks import arguments
from rainbowpath.networks.subpaths import Subpaths
from rainbowpath.runtime.limits import PollParameters

CALLS = {
    "disjoint_paths": ([(0, 3), (0, 3)],),
    "steiner_tree": ([0, 2, 4],),
    "separator": (0, 3),
}
each_call = pytest.mark.parametrize("name", CALLS)


def ring(**costs):
    """Its edges are numbered (0, 1), (0, 5), (1, 2), (2, 3), (3, 4), (4, 5)."""
    G = nx.cycle_graph(6)
    nx.set_node_attributes(G, dict(enumerate("abacde")), "color")
    nx.set_node_attributes(G, 1, "w")
    nx.set_edge_attributes(G, 1, "w")
    G.nodes[1].update(costs)
    G.edges[0, 1].update(costs)
    return G


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rp.steiner_tree(ring().to_directed(), [0, 1]), "needs an undirected graph"),
        (lambda: rp.steiner_tree(ring(), [0, 9]), "The terminal 9 is not a known node"),
        (lambda: rp.steiner_tree(ring(), []), "no terminals"),
        (lambda: rp.steiner_tree(ring(), "01"), "terminals must be a list"),
        (lambda: rp.steiner_tree(ring(w=-1), [0], weight="w"), r"edge \(0, 1\).* is negative"),
        (lambda: rp.disjoint_paths(ring(), []), "no pairs"),
        (lambda: rp.disjoint_paths(ring(), (0, 3)), "Each of the pairs must be a list"),
        (lambda: rp.disjoint_paths(ring(), [(0, 1, 2)]), "a source and a target"),
        (lambda: rp.disjoint_paths(ring(), [(0, 9)]), "The target 9"),
        (lambda: rp.disjoint_paths(ring(), [(0, 3)], disjoint="arcs"), "'nodes' or 'edges'"),
        (lambda: rp.disjoint_paths(ring(w=-1), [(0, 3)], weight="w"), "is negative"),
        (lambda: rp.separator(ring(w=-1), 0, 3, cost="w"), "'w' of the node 1 .* is negative"),
        (lambda: rp.separator(ring(w=None), 0, 3, cost="w"), "node 1 .* is missing"),
        (lambda: rp.separator(ring(), 0, 3, cost="price"), "no attribute 'price'"),
        (lambda: rp.separator(ring(), 0, 3, cost=len), "must name an attribute"),
        (lambda: rp.separator(ring(), 0, 3, destroy="all"), "'invalid' or 'valid'"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(rp.InputError, match=message):
        call()


@each_call
@pytest.mark.parametrize("more", [{"penalty": 1}, {"time": "w"}, {"history": ["a"]}])
def test_what_is_not_supported_is_refused_by_name(name, more):
    with pytest.raises(rp.InputError, match=f"no rule with a {next(iter(more))}"):
        getattr(rp, name)(ring(), *CALLS[name], rules=rp.Rule("color", 1, **more))


def test_terminals_may_repeat_or_be_a_set():
    G = ring()
    assert rp.steiner_tree(G, [0, 2, 0, 2], r=2) == rp.steiner_tree(G, {2, 0}, r=2)
    assert rp.steiner_tree(G, [0, 2, 0], r=2).edges == [(0, 5), (5, 4), (4, 3), (3, 2)]
    assert rp.steiner_tree(G, G.nodes).cost == 5
    alone = rp.steiner_tree(nx.empty_graph(2), [1, 1])
    assert (alone.status, alone.nodes, alone.edges, alone.cost) == ("optimal", [1], [], 0)


def test_routes_come_in_the_order_and_direction_of_the_pairs():
    found = rp.disjoint_paths(ring(), [(2, 0), (0, 0), (0, 2)])
    assert [route.nodes for route in found.routes] == [[2, 1, 0], [0], [0, 5, 4, 3, 2]]
    assert not rp.disjoint_paths(ring(), [(2, 0), (1, 1), (0, 2)])
    assert rp.disjoint_paths(ring(), [(2, 0), (1, 1), (0, 2)], disjoint="edges").cost == 6


def test_the_ends_need_no_cost_and_nothing_needless_is_removed():
    G = ring(w=None)
    assert rp.separator(G, 1, 4, destroy="valid", cost="w").cost == 2
    nx.set_node_attributes(G, 0, "w")
    with pytest.warns(rp.InputWarning, match="all separators are equally good"):
        assert len(rp.separator(G, 0, 3, r=2, cost="w").nodes) == 1


@each_call
def test_a_graph_without_edges(name):
    found = getattr(rp, name)(nx.empty_graph(5), *CALLS[name])
    assert found.cost == (0 if name == "separator" else None)


@each_call
def test_limits_and_progress(name):
    def call(**more):
        return getattr(rp, name)(ring(), *CALLS[name], r=1 + (name != "disjoint_paths"), **more)

    for limit in ("time", "memory"):
        found = call(**{f"{limit}_limit": 0})
        assert (found.status, found.stats["stopped"]) == ("unknown", limit)
    with stop_at(3, interrupt=True), pytest.raises(KeyboardInterrupt) as caught:
        call()
    assert caught.value.result.stats["stopped"] == "interrupt"
    seen = []
    with PollParameters.using(report_seconds=0):
        found = call(progress=seen.append)
    bounds = [progress.bound for progress in seen if progress.bound is not None]
    assert bounds == sorted(bounds)
    assert bounds[-1] <= found.cost
    assert pickle.loads(pickle.dumps(found)) == found


def test_the_checkers_refuse_wrong_solutions():
    rules = (rp.Rule("color", 2),)
    paths = arguments.read_disjoint(ring(), [(0, 3), (3, 5)], "nodes", None, ())
    tree = arguments.read_tree(ring(), [0, 2], None, rules)
    cut = arguments.read_separator(ring(), 0, 3, "invalid", None, rules)
    wrong = [
        (checks.verified_paths, paths, [1, 5, 4, 4, 5], "share an edge"),
        (checks.verified_paths, paths, [0, 2, 3, 4], "does not end at the target"),
        (checks.verified_paths, paths, [0, 2, 3, 4, 5, 1], "on no path"),
        (checks.verified_paths, replace(paths, pairs=((0, 3), (1, 1))), [0, 2, 3], "share a node"),
        (checks.verified_paths, replace(paths, rules=rules), [0, 2, 3, 4, 5], "comes back"),
        (checks.verified_tree, tree, [0, 2], "breaks the rule"),
        (checks.verified_tree, tree, [0], "misses a terminal"),
        (checks.verified_tree, tree, [0, 1, 2, 3, 4, 5], "not a tree"),
        (checks.verified_tree, tree, [0, 2, 4], "not a tree"),
        (checks.verified_separator, cut, [4], "a path is left"),
        (checks.verified_separator, replace(cut, destroys_valid=True), [1], "a path is left"),
        (checks.verified_separator, cut, [0], "holds an end"),
    ]
    for check, query, steps, fault in wrong:
        with pytest.raises(RuntimeError, match=fault):
            check(query, Outcome(steps, True))


def test_a_check_that_is_cut_short_says_so():
    assert rp.separator(ring(), 0, 3, r=2).stats["checked"] == "fully"
    with mock.patch.object(checks, "_MOST_STEPS", 2):
        assert rp.separator(ring(), 0, 3, r=2).stats["checked"] == "partly"


@pytest.mark.parametrize("seed", range(150))
def test_the_checker_of_trees_agrees_with_brute_force(seed):
    G, rules = network(random.Random(seed), [nx.Graph], density=1)
    G.remove_edges_from(set(G.edges) - set(nx.minimum_spanning_tree(G).edges))
    G = G.subgraph(max(nx.connected_components(G), key=len)).copy()
    query = arguments.read_tree(G, list(G), None, tuple(rules))
    whole = Outcome(list(range(len(G.edges))), True)
    if cheapest_tree(G, list(G), weight=None, rules=rules) is None:
        with pytest.raises(RuntimeError, match="breaks the rule"):
            checks.verified_tree(query, whole)
    else:
        assert checks.verified_tree(query, whole).cost == len(G.edges)


def test_a_long_valid_tree_is_checked_without_judging_each_path():
    G = nx.path_graph(60)
    nx.set_node_attributes(G, {node: node % 10 for node in G}, "color")
    with mock.patch.object(checks, "violations", wraps=checks.violations) as judge:
        assert rp.steiner_tree(G, [0, 59], rules=rp.Rule("color", 30, at_most=4)).cost == 59
    assert judge.call_count < len(G)


def test_a_tree_of_one_path_needs_only_the_search():
    with mock.patch.object(Subpaths, "allows", side_effect=AssertionError):
        assert rp.steiner_tree(ring(), [0, 2], r=2).cost == 4


def test_colors_that_occur_once_cost_a_tree_no_search():
    G = nx.path_graph(60)
    nx.set_node_attributes(G, {node: node for node in G}, "color")
    with mock.patch.object(Subpaths, "_middles", side_effect=AssertionError):
        assert rp.steiner_tree(G, [30, 0, 59], r=50).cost == 59
