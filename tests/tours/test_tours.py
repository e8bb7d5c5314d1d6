"""Tours against exhaustive search."""

import math
import random
from contextlib import nullcontext
from datetime import time, timedelta
from fractions import Fraction
from itertools import pairwise, product

import networkx as nx
import pytest
import slips
from hypothesis import given
from problems import KINDS, randoms, rule, stop_at, value
from tour_oracle import assert_honest, best_value, exact
from trips import cases, slow

import rainbowpath as rp
from rainbowpath.checks.tours import verified_tour
from rainbowpath.model.query import Outcome
from rainbowpath.runtime.limits import PollParameters
from rainbowpath.tours.arguments import read_tour
from rainbowpath.tours.parameters import TourParameters


def tour_problem(rng):
    G, n, palette = rng.choice(KINDS)(), rng.randint(1, 7), list("abcde")
    costs, worth = rng.choice([1, 1, 0.1, 2**50]), rng.choice([1, 1, 0.1, 1 / 3, 2**55])
    for node in range(n):
        gain = rng.choice([None, *range(-2, 10)]) if node else 1
        G.add_node(node, hue=value(rng, palette, False), value=gain and gain * worth)
        G.nodes[node]["stay"] = round(rng.randrange(3) * costs, 1)
    for _ in range(rng.randint(n, 4 * n)):
        w = round(rng.randrange(7) * costs, 1) + (costs > 1) * rng.randrange(3)
        G.add_edge(rng.randrange(n), rng.randrange(n), w=w, hue=value(rng, palette, False))
    places = rng.choices(["nodes", "nodes", "edges"], k=rng.choice([0, 1, 1, 2]))
    options = {"rules": [rule(rng, "hue", palette, on) for on in places], "weight": "w"}
    options |= {"budget": round(rng.randrange(22) * costs, 1), "stay": rng.choice([None, "stay"])}
    return G, 0, rng.choice([None, None, 0, n - 1, n - 1]), options


def only_annealing():
    return TourParameters.using(most_arcs_for_cp_sat=-1)


def only_cp_sat():
    return TourParameters.using(annealing=False)


@given(rng=randoms)
def test_each_model_proves_the_best(rng):
    *ends, options = problem = tour_problem(rng)
    best = best_value(*problem)
    looks_back, bits = rng.choice([0, 10**6, 10**6]), rng.choice([2, 30, 30])
    with only_cp_sat(), TourParameters.using(most_looks_back=looks_back, budget_bits=bits):
        tour = rp.best_tour(*ends, threads=1, **options)
    assert (tour.status, tour.value) == ("infeasible" if best is None else "optimal", best)
    assert tour.bound == tour.value


@slow
@given(rng=randoms)
def test_annealing_finds_the_best_under_a_true_bound(rng):
    *ends, options = problem = tour_problem(rng)
    best = best_value(*problem)
    with only_annealing():
        tour = rp.best_tour(*ends, threads=1, **options)
    assert tour.value == best
    assert_honest(tour, best)


@slow
@given(rng=randoms)
def test_a_stopped_run_claims_nothing_false(rng):
    *ends, options = problem = tour_problem(rng)
    best = best_value(*problem)
    for last in (0, 1, 2, 4, rng.randrange(12), rng.randrange(40)):
        with stop_at(last):
            assert_honest(rp.best_tour(*ends, threads=2, **options), best)


def tied_problem(rng):
    """Numbers of 9 digits or 9 decimals, and a budget at or beside the cost of some tour."""
    slips.allow(slips.OF_RANDOM_GRAPHS)
    n, in_seconds = rng.randint(2, 6), rng.random() < 0.3
    digit = Fraction(1, 10 ** (9 if in_seconds else rng.choice([0, 2, 5, 9, 9, 9, 12])))
    most = 10 ** rng.choice([9, 9, 11, 13]) if digit == Fraction(1, 10**9) else 10**9
    most = min(most, 10**11) if in_seconds else most
    worth = 10 ** rng.choice([0, 4, 9, 10])
    # Numbers that differ in their last digits alone make many tours nearly tie.
    bases = [rng.randrange(most // 10, most - 3) for _ in range(rng.choice([1, 3, 20]))]

    def number():
        return float((rng.choice(bases) + rng.randrange(3)) * digit)

    def span(seconds):
        return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"

    G = nx.complete_graph(n, rng.choice([nx.Graph, nx.DiGraph]))
    for node in G:
        gain = (rng.choice([123456789, 987654321]) + rng.randrange(3)) / worth
        G.add_node(node, value=gain, stay=span(rng.randrange(2000)) if in_seconds else number())
    whole_minutes = in_seconds and rng.random() < 0.5
    for edge in G.edges:
        G.edges[edge]["minutes"] = rng.randrange(40) / 4 if whole_minutes else number()
    target = rng.choice([0, n - 1])
    stops = [0, *rng.sample(range(1, n - 1), rng.randint(0, n - 2)), n - 1]
    stops += [0] * (target == 0)
    cost = sum(exact(G.edges[leg]["minutes"]) for leg in pairwise(stops))
    cost += sum(exact(G.nodes[node]["stay"]) for node in stops[1:-1])
    if n > 2 and rng.random() < 0.2:  # One float that is no decimal must not blur the others.
        G.add_edge(1, n, minutes=float(cost) + math.pi)
        G.add_node(n, value=0, stay=0)
    side = rng.choice([-1, -1, 0, 0, 1])
    budget = float((cost // digit + side) * digit)
    budget = span(max(0, int(cost * 60) + side)) if whole_minutes else budget
    return G, 0, target, {"budget": budget, "weight": "minutes", "stay": "stay", "rules": []}


@given(rng=randoms)
def test_the_last_digit_counts(rng):
    *ends, options = problem = tied_problem(rng)
    best = best_value(*problem)
    with rng.choice([only_cp_sat, only_cp_sat, nullcontext])():
        tour = rp.best_tour(*ends, threads=1, **options)
    assert (tour.status, tour.value) == ("infeasible" if best is None else "optimal", best)


@pytest.mark.parametrize(
    ("weights", "tie", "short"),
    [
        ([0.1, 0.2], 0.3, 0.299999999),
        ([0.1, 0.7], 0.1 + 0.7, 0.799999999),
        ([50_000.000000001, 50_000.0], 100_000.000000001, 100_000),
        ([123_456.789012345, 654_321.987654321], 777_778.776666666, 777_778.776666665),
        ([9_000_000_000_000.5, 0.5], 9_000_000_000_001, 9_000_000_000_000.9),
        ([1e6 / 3, 2e6 / 3], 1e6, 999_999.99999),
    ],
)
def test_a_tie_fits_the_budget_and_no_more_does(weights, tie, short):
    edges = {"source": [0, 1], "target": [1, 2], "w": weights}
    graph = rp.Graph.from_tables(edges, {"id": [0, 1, 2], "value": [1] * 3})
    found = [rp.best_tour(graph, 0, 2, budget=budget, weight="w") for budget in (tie, short)]
    assert [tour.status for tour in found] == ["optimal", "infeasible"]
    query = read_tour(graph, 0, 2, (), short, "value", "w", None)
    with pytest.raises(RuntimeError, match="exceeds the budget"):
        verified_tour(query, Outcome([0, 1], True))


def test_shared_cases(shared):
    for G, arguments, _, answer in cases(shared, "tours"):
        tour = rp.best_tour(G, **arguments)
        assert (tour.status, tour.value) == ("infeasible" if answer is None else "optimal", answer)


def town(size):
    rng = random.Random(size)
    places = {axis: [rng.uniform(0, 100) for _ in range(size)] for axis in "xy"}
    places |= {name: [rng.randint(1, 6) for _ in range(size)] for name in ("value", "color")}
    return rp.Graph.from_points(places), 0


DAY = {"budget": 250, "weight": "distance", "r": 2}


@pytest.mark.threaded
def test_threads_do_not_change_what_annealing_finds():
    with only_annealing():
        one, two = (rp.best_tour(*town(12), threads=threads, **DAY) for threads in (1, 2))
    assert one == two
    assert (one.status, one.stats["stopped"]) == ("feasible", None)


def test_far_values_on_a_sparse_graph_are_reached():
    G = nx.grid_2d_graph(12, 12)
    nx.set_node_attributes(G, dict.fromkeys(product([0, 11], repeat=2), 1), "value")
    nx.set_node_attributes(G, {(x, y): (x + y) % 3 for x, y in G}, "color")
    with only_annealing(), TourParameters.using(longest_run=600_000):
        tour = rp.best_tour(G, (0, 0), budget=44, r=1)
    assert (tour.value, tour.cost, nx.is_path(G, tour.nodes)) == (4, 44, True)


def test_a_loose_budget_is_not_wasted():
    turns = [2 * math.pi * step / 12 for step in (0, 5, 10, 3, 8, 1, 6, 11, 4, 9, 2, 7)]
    ring = {"x": list(map(math.cos, turns)), "y": list(map(math.sin, turns)), "value": [1] * 12}
    tour = rp.best_tour(rp.Graph.from_points(ring), 0, budget=math.inf, weight="distance")
    assert (tour.status, tour.value) == ("optimal", 12)
    assert tour.cost == pytest.approx(24 * math.sin(math.pi / 12))


def test_limits_and_progress():
    with stop_at(12, interrupt=True), pytest.raises(KeyboardInterrupt) as caught:
        rp.best_tour(*town(40), **DAY)
    tour = caught.value.result
    assert (tour.stats["stopped"], 0 < tour.value < tour.bound) == ("interrupt", True)
    tour = rp.best_tour(*town(40), memory_limit=100, **DAY)
    assert (tour.nodes, tour.status, tour.stats["stopped"]) == ([0], "feasible", "memory")
    seen = []
    with PollParameters.using(report_seconds=0):
        best = rp.best_tour(*town(8), progress=seen.append, **DAY).value
    known = [each for each in seen if each.best is not None]
    assert known
    assert all(each.best <= best <= each.bound for each in known)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"budget": -1}, "budget must be a number of at least 0"),
        ({"budget": math.nan}, "budget must be"),
        ({"value": "valeu"}, "Did you mean 'value'"),
        ({"value": "kind"}, "'kind' of the node 'a'.* not a number"),
        ({"stay": "value"}, "'value' of the node 'b'.* is negative"),
        ({"weight": "w"}, "takes no negative weight"),
        ({"target": "c"}, "The target 'c' is not a known node"),
        ({"rules": rp.Rule("kind", 1, penalty=1)}, "best_tour takes no rule with a penalty"),
        ({"rules": rp.Rule("kind", 1, time="value")}, "best_tour takes no rule with a time"),
    ],
)
def test_bad_input(options, message):
    nodes = {"id": ["a", "b"], "value": [1, -1], "kind": ["x", "y"]}
    graph = rp.Graph.from_tables({"source": ["a"], "target": ["b"], "w": [-1]}, nodes)
    with pytest.raises(rp.InputError, match=message):
        rp.best_tour(graph, "a", **{"budget": 5} | options)


@pytest.mark.parametrize(
    ("edges", "fault"), [([0, 1, 2], "exceeds the budget"), ([0, 0, 0, 0], "repeats a node")]
)
def test_the_checker_refuses(edges, fault):
    ends = {"source": [0, 1, 2], "target": [1, 2, 0]}
    graph = rp.Graph.from_tables(ends, {"id": [0, 1, 2], "value": [1] * 3}, directed=False)
    query = read_tour(graph, 0, None, (), 2, "value", None, None)
    with pytest.raises(RuntimeError, match=fault):
        verified_tour(query, Outcome(edges, True))


@pytest.mark.parametrize("stay", ["1:30", "1:30:00", time(1, 30), timedelta(minutes=90), 90])
def test_spans_are_minutes_where_the_weights_are(stay):
    places = {"x": [0, 1], "y": [0, 0], "value": [0, 5], "stay": [None, stay]}
    graph, options = rp.Graph.from_points(places, speed=4), {"weight": "minutes", "stay": "stay"}
    for budget in ("2:00", "2:00:00", timedelta(hours=2), 120):
        assert rp.best_tour(graph, 0, budget=budget, **options).cost == 120
    assert rp.best_tour(graph, 0, budget=timedelta(minutes=119), **options).value == 0


def test_a_span_beside_weights_of_an_unknown_unit():
    graph = rp.Graph.from_matrix([[0, 9], [9, 0]], {"id": [0, 1], "value": [0, 0]})
    with pytest.warns(rp.InputWarning, match="0:05:00 is read as a cost of 300"):
        rp.best_tour(graph, 0, budget=timedelta(minutes=5), weight="weight")
