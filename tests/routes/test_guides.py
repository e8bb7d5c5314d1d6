"""Searches that meet in the middle, and states that are suffixes, against exhaustive search."""

import random
from functools import partial
from itertools import pairwise, product

import networkx as nx
import oracle
import pytest
from hypothesis import given
from problems import randoms, road_problem, solve, stop_at

import rainbowpath as rp

SETTINGS = [
    {"guides": guides, "suffixes": suffixes, "pairs": False, "dive": False}
    for guides, suffixes in product([True, False], repeat=2)
]
SETTINGS += [{}, {"most_scanned": 0}, {"most_scanned": 2}, {"head_start": 200}]


@pytest.fixture(scope="module")
def tuned(tuned):
    """Guides come at once."""
    return partial(tuned, guide_after=0)


def prepared(problem):
    G, source, target, options = problem
    best = oracle.best_cost(G, source, target, **options)
    return (rp.Graph.from_networkx(G), source, target, options), best


@given(rng=randoms)
def test_walks(tuned, rng):
    problem, best = prepared(road_problem(rng))
    for settings in SETTINGS:
        with tuned(**settings):
            route = solve(*problem, threads=1)
        assert (route.cost, route.bound) == (best, best)


@given(rng=randoms)
def test_one_way_streets(tuned, rng):
    """Potentials are far from 0 where a node is much nearer to one end than to the other."""
    G, r = nx.DiGraph(), rng.randint(2, 3)
    G.add_nodes_from(range(hubs := rng.randint(4, 8)))
    for _ in range(rng.randint(2 * hubs, 3 * hubs)):
        between = range(len(G), len(G) + rng.choice([1, 1, 2, 5, 20, 60]))
        for u, v in pairwise(street := [rng.randrange(hubs), *between, rng.randrange(hubs)]):
            G.add_edge(u, v, w=0)
        for edge in (street[:2], street[-2:]):
            G.edges[edge]["w"] = rng.choice([1, 1, rng.randint(80, 120)])
    for node, data in G.nodes.items():
        data["hue"] = node % 7
    options = {"kind": "walk", "rules": [rp.Rule("hue", r)], "weight": "w"}
    for target in range(1, hubs):
        problem, best = prepared((G, 0, target, options))
        for head_start in (0, 300, 1500):
            with tuned(head_start=head_start, dive=False):
                assert solve(*problem, threads=1).cost == best


@pytest.mark.parametrize(("ahead", "behind"), [(300, 100), (3000, 1000), (30_000, 10_000)])
def test_a_frontier_at_a_negative_rest(tuned, ahead, behind):
    """Two long streets, whose ends break the rule, keep the searches apart for a while."""
    G = nx.DiGraph([("t", "s", {"weight": 500})])
    streets = [(["v"], 100, 1), (["w"], 1, 110), ([*range(ahead), "y", "z"], 90, 1)]
    for between, first, last in [*streets, (["x", "a", *range(-behind, 0)], 1, 1)]:
        nx.add_path(G, between, weight=0)
        G.add_weighted_edges_from([("s", between[0], first), (between[-1], "t", last)])
    for node, data in G.nodes.items():
        data["color"] = node % 7 if isinstance(node, int) else {"a": "s", "y": "t"}.get(node, node)
    G = rp.Graph.from_networkx(G)
    for settings in ({}, {"head_start": 300_000, "guide_after": 2_000_000}):
        with tuned(**settings):
            assert rp.shortest_walk(G, "s", "t", r=2, weight="weight").cost == 101


@given(rng=randoms)
def test_long_rules_paths_and_limits(tuned, rng):
    """These are beyond the oracle, so the judge is the plain search, which it has tested."""
    G, source, target, options = road_problem(rng, most_r=17)
    options |= rng.choice([{}, {}, {"kind": "path"}, {"max_detour": rng.randint(0, 8)}])
    problem = rp.Graph.from_networkx(G), source, target, options | {"method": "search"}
    with tuned(guides=False, suffixes=False, backward=False, sweep=False, dive=False):
        best = solve(*problem, threads=1).cost
    for settings in SETTINGS:
        with tuned(**settings):
            assert solve(*problem, threads=1).cost == best


@pytest.mark.threaded
@given(rng=randoms)
def test_threads_do_not_change_the_route(tuned, rng):
    problem = road_problem(rng, most_r=10)
    with tuned():
        assert solve(*problem, threads=2) == solve(*problem, threads=1)


@pytest.mark.threaded
@given(rng=randoms)
def test_a_stopped_search_claims_a_true_bound(tuned, rng):
    problem, best = prepared(road_problem(rng, most_r=5))
    for most in (100, 300, 600, 1000, 2000, 4000):
        with tuned(poll_always=True, dive=False), stop_at(rng.randrange(most)):
            route = solve(*problem, threads=rng.choice([1, 2]))
        assert route.cost == best or route.stats["stopped"]
        assert best is None or route.bound is None or route.bound <= best


def test_guides_spare_labels(tuned):
    rng, G = random.Random(1), nx.grid_2d_graph(60, 60)
    nx.set_node_attributes(G, {node: rng.randrange(32) for node in G}, "color")
    nx.set_edge_attributes(G, {edge: rng.randint(1, 9) for edge in G.edges}, "w")
    found = {}
    for guides in (True, False):
        with tuned(guides=guides, dive=False):
            found[guides] = rp.shortest_walk(G, (10, 10), (50, 50), r=10, weight="w")
    assert found[True].cost == found[False].cost
    assert found[True].stats["labels"] < 0.7 * found[False].stats["labels"]


@pytest.mark.parametrize("k", [3, 4, 5])
def test_the_sorted_beam_merges_all_that_hashing_does(tuned, k):
    made = rp.theory.hitting_set_instance(k, [[(1, 1), (2, 2)]] * 3 + [[(3, 1)], [(3, 2)]])
    labels = set()
    for suffixes in (True, False):
        with tuned(suffixes=suffixes, forward=False, backward=False, dive=False, first_width=9999):
            route = rp.shortest_walk(made.graph, made.source, made.target, r=k)
        assert route.status == "infeasible"
        labels.add(route.stats["labels"])
    assert len(labels) == 1
    assert labels != {0}


@given(rng=randoms)
def test_the_sorted_beam(tuned, rng):
    """Several nodes of a layer share a color, and some have none."""
    depth, width, r = rng.randint(3, 8), rng.randint(2, 6), rng.randint(1, 5)
    if rng.random() < 0.15:  # More links than are sifted at once.
        depth, width, r = 4, rng.randint(15, 18), rng.randint(1, 2)
    layers = [["s"], *([(step, i) for i in range(width)] for step in range(depth)), ["t"]]
    G, palette = nx.DiGraph(), [*range(r + rng.randint(1, 3)), *[None] * rng.randint(0, 1)]
    for node in (node for layer in layers for node in layer):
        G.add_node(node, hue=rng.choice(palette))
    for u, v in (edge for pair in pairwise(layers) for edge in product(*pair)):
        if rng.random() < 0.85:
            G.add_edge(u, v, w=3 * (G.nodes[v]["hue"] or 0) + rng.randint(0, 6))
    options = {"kind": "walk", "rules": [rp.Rule("hue", r)], "weight": "w"}
    problem, best = prepared((G, "s", "t", options))
    for prices, first_width in product([True, False], [1, 3, 9999]):
        with tuned(forward=False, backward=False, prices=prices, first_width=first_width):
            assert solve(*problem, threads=1).cost == best


@pytest.mark.parametrize("colors", [254, 255, 256, 257])
def test_the_last_color_that_fits_a_suffix(tuned, colors):
    """Each color is on one long way, and each comes twice on a short cut of its own."""
    G = nx.DiGraph()
    nx.add_path(G, ["s", *range(colors), "t"])
    nx.set_node_attributes(G, {color: color for color in range(colors)}, "color")
    for color in range(colors):
        G.add_nodes_from([(color, 1), (color, 3)], color=color)
        nx.add_path(G, ["s", (color, 1), (color, 2), (color, 3), "t"])
    for engine in ("forward", "backward", "sweep"):
        alone = {"forward": False, "backward": False, "sweep": False, engine: True}
        with tuned(**alone):
            assert rp.shortest_walk(G, "s", "t", r=3).cost == colors + 1
