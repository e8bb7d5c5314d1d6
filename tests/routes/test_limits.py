"""Stops are forced at the n-th poll, so that no test depends on a clock."""

import random

import networkx as nx
import numpy as np
import oracle
import pytest
from hypothesis import given
from problems import grid_problem, layered_problem, randoms, route_problem, solve, stop_at

import rainbowpath as rp
from rainbowpath.runtime.limits import PollParameters


def assert_honest(route, best):
    if route.status in ("optimal", "infeasible"):
        assert route.cost == best
        return
    assert route.stats["stopped"]
    assert bool(route) == (route.status == "feasible")
    if best is not None:
        assert route.bound is None or route.bound <= best
        assert not route or route.cost >= best


def any_problem(rng):
    *ends, options = problem = rng.choice([route_problem, grid_problem, layered_problem])(rng)
    return problem, oracle.best_cost(*ends, **options)


@pytest.mark.threaded
@given(rng=randoms)
def test_a_stopped_search_claims_nothing_false(tuned, rng):
    problem, best = any_problem(rng)
    for last in (0, 1, 2, *(rng.randrange(most) for most in (10, 30, 100, 300, 1000, 3000))):
        with tuned(poll_always=True, first_width=1), stop_at(last):
            assert_honest(solve(*problem, threads=rng.choice([1, 1, 2])), best)


@given(rng=randoms)
def test_stopped_cp_sat_claims_nothing_false(rng):
    *ends, options = problem = route_problem(rng, "path")
    with stop_at(rng.randrange(4)):
        route = solve(*problem, method="cp-sat", threads=1)
    assert_honest(route, oracle.best_cost(*ends, **options))


@given(rng=randoms)
def test_the_memory_limit_holds(tuned, rng):
    problem, best = any_problem(rng)
    for memory in (0, *(rng.randrange(most) for most in (3_000, 10_000, 30_000, 100_000))):
        with tuned(first_width=1):
            route = solve(*problem, memory_limit=memory, threads=1)
        assert_honest(route, best)
        assert route.stats.get("bytes", 0) <= memory


@given(rng=randoms)
def test_stopped_ranking_ends_with_an_unproven_route(tuned, rng):
    G, source, target, options = route_problem(rng, "path", most_nodes=6)
    costs = [cost for cost, _ in oracle.routes(G, source, target, **options)]
    del options["kind"]
    with tuned(poll_always=True), stop_at(rng.randrange(150)):
        routes = list(rp.shortest_paths(G, source, target, threads=1, **options))
    proven = [route.cost for route in routes if route.status == "optimal"]
    assert proven == costs[: len(proven)]
    if len(proven) < len(costs):
        assert len(routes) == len(proven) + 1
        assert_honest(routes[-1], costs[len(proven)])


@pytest.fixture(scope="module")
def hard():
    G = nx.convert_node_labels_to_integers(nx.grid_2d_graph(14, 14))
    rng = random.Random(3)
    nx.set_node_attributes(G, {node: rng.randrange(16) for node in G}, "color")
    nx.set_edge_attributes(G, {edge: rng.randint(5, 9) for edge in G.edges}, "w")
    return rp.Graph.from_networkx(G), 0, 195, {"kind": "path", "r": 6, "weight": "w", "threads": 1}


def test_a_stopped_search_has_an_early_route_and_a_bound(tuned, hard):
    best, seen = solve(*hard).cost, set()
    for last in range(0, 6000, 50):
        with tuned(poll_always=True), stop_at(last):
            route = solve(*hard)
        assert_honest(route, best)
        seen.add((route.status, route.bound is not None))
    assert {("unknown", False), ("unknown", True), ("feasible", True)} <= seen


def test_ctrl_c_is_raised_with_the_result_so_far(tuned, hard):
    with tuned(poll_always=True), stop_at(500, True), pytest.raises(KeyboardInterrupt) as caught:
        solve(*hard)
    assert caught.value.result.stats["stopped"] == "interrupt"
    assert caught.value.result.bound > 0


def test_a_stop_while_a_large_network_is_built_loses_nothing():
    ids = np.arange(300_000)
    graph = rp.Graph.from_tables({"source": ids, "target": ids + 1})
    with stop_at(2):
        assert "bytes" not in rp.shortest_walk(graph, 0, 9).stats
    assert rp.shortest_walk(graph, 0, 9, time_limit=10**400).cost == 9


def test_no_time_gives_unknown(hard):
    route = solve(*hard, time_limit=0)
    assert (route.status, route.stats["stopped"], bool(route)) == ("unknown", "time", False)


def test_progress_rises_and_may_raise(tuned, hard):
    seen = []
    with tuned(poll_always=True), PollParameters.using(report_seconds=0):
        best = solve(*hard, progress=seen.append).cost
        with pytest.raises(ZeroDivisionError):
            solve(*hard, progress=lambda progress: progress.labels < 5 or 1 / 0)
    bounds = [progress.bound for progress in seen if progress.bound is not None]
    assert bounds == sorted(bounds)
    assert bounds[0] < bounds[-1] <= best
