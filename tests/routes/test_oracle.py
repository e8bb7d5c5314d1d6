"""Every engine and pruning rule, on and off, against exhaustive search."""

import json
from dataclasses import replace

import networkx as nx
import oracle
import pytest
import slips
from hypothesis import given
from problems import cp_sat_alone, grid_problem, layered_problem, randoms, route_problem, solve

import rainbowpath as rp
from rainbowpath.engines.parameters import SearchParameters

ALONE = {"forward": False, "backward": False, "sweep": False, "dive": False}
LABEL_SETTINGS = [
    ALONE | {direction: True} | pruning
    for direction in ("forward", "backward")
    for pruning in (
        {},
        {"parking": False},
        {"pairs": False},
        {"pairs": False, "suffixes": False},
        {"most_scanned": 0},
        {"most_scanned": 1},
    )
]
SWEEP_SETTINGS = [
    ALONE | {"sweep": True, "prices": prices, "first_width": width, "suffixes": suffixes}
    for prices in (True, False)
    for width in (1, 10_000)
    for suffixes in (True, False)
]
TOGETHER = [
    {},
    {"guide_after": 0},
    {"guide_after": 0, "dive": False, "sweep": False},
    {"head_start": 300_000},
    {"backward": False, "sweep": False},
]


def assert_best(problem, best, **more):
    route = solve(*problem, **more)
    assert (route.status, route.cost) == ("infeasible" if best is None else "optimal", best)
    assert route.bound == best
    return route


def best_of(problem):
    *ends, options = problem
    return oracle.best_cost(*ends, **options)


@pytest.mark.parametrize("make", [route_problem, grid_problem, layered_problem])
@given(rng=randoms)
def test_label_search(tuned, make, rng):
    problem = make(rng)
    best = best_of(problem)
    problem = rp.Graph.from_networkx(problem[0]), *problem[1:]
    for settings in LABEL_SETTINGS + TOGETHER:
        with tuned(**settings):
            assert_best(problem, best, method="search", threads=1)


@given(rng=randoms)
def test_sweep(tuned, rng):
    limited = route_problem(rng)
    if not limited[-1].keys() & {"length", "max_length", "max_detour"}:
        limited[-1]["length"] = rng.randint(2, 6)
    # A path's limit that cannot bind is dropped, and a detour is measured by a plain search.
    limited[0].add_nodes_from(range(-12, 0))
    for problem in (limited, layered_problem(rng)):
        best = best_of(problem)
        for settings in SWEEP_SETTINGS:
            with tuned(**settings | {"backward": "max_detour" in problem[-1]}):
                assert_best(problem, best, method="search", threads=1)


@pytest.mark.threaded
@given(rng=randoms)
def test_threads_do_not_change_the_route(tuned, rng):
    problem = rng.choice([route_problem, grid_problem, layered_problem])(rng)
    with tuned():
        assert assert_best(problem, best_of(problem), threads=2) == solve(*problem, threads=1)


@given(rng=randoms)
def test_lazy_colors(tuned, rng):
    problem = rng.choice([route_problem, grid_problem, layered_problem])(rng)
    best = best_of(problem)
    with SearchParameters.using(long_r=rng.randint(1, 3), many_colors=0):
        for settings in (ALONE | {"forward": True}, ALONE | {"backward": True}, {}):
            with tuned(**settings):
                assert_best(problem, best, threads=1)


@given(rng=randoms)
def test_r_beyond_any_route(tuned, rng):
    *ends, options = route_problem(rng, bounded=True)
    options["rules"] = [replace(rule, r=rng.choice([7, 300, 10**12])) for rule in options["rules"]]
    best = best_of((*ends, options))
    for settings in (ALONE | {"forward": True}, ALONE | {"backward": True}, {}):
        with tuned(**settings):
            assert_best((*ends, options), best, threads=1)


@given(rng=randoms)
def test_wide_states(tuned, rng):
    """One color with a large r changes how all are stored."""
    G, source, target, options = grid_problem(rng)
    best = best_of((G, source, target, options))
    G.add_node("apart", rare="x")
    options["rules"].append(rp.Rule("rare", 1000))
    for settings in (ALONE | {"forward": True}, ALONE | {"backward": True}):
        with tuned(**settings):
            assert_best((G, source, target, options), best)


@pytest.mark.parametrize(
    "most_subpaths", [0, SearchParameters().most_subpaths], ids=["seats", "clauses"]
)
@given(rng=randoms)
def test_cp_sat(most_subpaths, rng):
    problem = route_problem(rng, "path")
    with SearchParameters.using(most_subpaths=most_subpaths):
        assert_best(problem, best_of(problem), method="cp-sat", threads=1)


@given(rng=randoms)
def test_cp_sat_on_walks_of_exact_length(rng):
    *ends, options = route_problem(rng, "walk")
    options = {name: options[name] for name in ("kind", "rules", "weight")}
    problem = *ends, options | {"length": rng.randint(0, 6)}
    with cp_sat_alone():
        assert_best(problem, best_of(problem), threads=1)


def test_auto_hands_over_to_cp_sat_and_back(tuned):
    clauses = [[a, b, c] for a in (1, -1) for b in (2, -2) for c in (3, -3)]
    for formula, status in ((clauses, "infeasible"), (clauses[1:], "optimal")):
        instance = rp.theory.sat_instance(formula)
        problem = instance.graph, instance.source, instance.target, {"kind": "path", "r": 2}
        for seconds, method in ((10.0, "cp-sat"), (1e-9, "search")):
            patch = SearchParameters.using(
                patience_an_arc=0, first_seconds=seconds, work_a_second=10**18
            )
            with tuned(dive=False), patch:
                route = solve(*problem, threads=1)
            assert (route.status, route.stats["method"]) == (status, method)


@pytest.mark.parametrize("method", ["auto", "cp-sat"])
def test_shared_cases(shared, method):
    slips.allow(slips.OF_RANDOM_RULES + slips.OF_RANDOM_GRAPHS)
    for line in (shared / "cases" / "routes.jsonl").read_text().splitlines():
        case = json.loads(line)
        G = nx.MultiDiGraph() if case.pop("directed") else nx.MultiGraph()
        G.add_nodes_from(case.pop("nodes").items())
        G.add_edges_from((edge["source"], edge["target"], edge) for edge in case.pop("edges"))
        case["rules"] = [rp.Rule(**rule) for rule in case["rules"]]
        best, problem = case.pop("cost"), (G, case.pop("source"), case.pop("target"), case)
        if method == "auto" or case["kind"] == "path":
            assert_best(problem, best, method=method)
        assert best_of(problem) == best
