import itertools
import time

import networkx as nx
import oracle
import pytest
from hypothesis import given
from problems import randoms, route_problem

import rainbowpath as rp

MOST = 40


def ranked(G, source, target, options, **more):
    options = options | more
    function = rp.shortest_paths if options.pop("kind") == "path" else rp.shortest_walks
    return function(G, source, target, **options)


def assert_ranked(problem, **more):
    *ends, options = problem
    every = oracle.routes(*ends, **options)
    routes = list(itertools.islice(ranked(*problem, **more), MOST))
    assert [route.cost for route in routes] == [cost for cost, _ in every[:MOST]]
    found = {tuple(route.edges) for route in routes}
    assert len(found) == len(routes)
    assert found <= {tuple(edges) for _, edges in every}
    assert all(route.status == "optimal" for route in routes)


@given(rng=randoms)
def test_ranking_agrees_with_brute_force(tuned, rng):
    with tuned(**rng.choice([{}, {"forward": False}, {"backward": False}])):
        assert_ranked(route_problem(rng, most_nodes=6, bounded=True), threads=1)


@given(rng=randoms)
def test_ranking_with_cp_sat(rng):
    assert_ranked(route_problem(rng, "path", most_nodes=4), method="cp-sat", threads=1)


def test_walks_go_on_through_the_target():
    walks = rp.shortest_walks(nx.cycle_graph(3, nx.DiGraph), 0, 0)
    assert [route.length for route in itertools.islice(walks, 4)] == [0, 3, 6, 9]


def test_no_route_gives_nothing():
    assert list(rp.shortest_paths(nx.empty_graph(2), 0, 1)) == []


def test_bad_input_is_refused_by_the_call():
    with pytest.raises(rp.InputError, match="'hue'"):
        rp.shortest_paths(nx.path_graph(2), 0, 1, r=1, color="hue")
    with pytest.raises(rp.InputError, match="method='auto'"):
        rp.shortest_paths(nx.path_graph(2), 0, 1, method="detour")


def test_time_between_routes_is_free(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    statuses = []
    routes = rp.shortest_paths(nx.complete_graph(4), 0, 1, time_limit=3600)
    now[0] += 36_000
    for route in routes:
        statuses.append(route.status)
        now[0] += 36_000
    assert statuses == ["optimal"] * 5
