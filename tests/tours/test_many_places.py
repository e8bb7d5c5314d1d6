"""Tours among more places than all pairs could be listed for."""

import math
import pickle
from itertools import combinations, pairwise
from unittest import mock

import networkx as nx
import numpy as np
import pytest
import slips
from hypothesis import given
from problems import randoms, rule, stop_at, value
from tour_oracle import assert_honest, best_value
from trips import slow

import rainbowpath as rp
from rainbowpath.checks.tours import verified_stops
from rainbowpath.model.graph import data_of
from rainbowpath.model.query import Outcome
from rainbowpath.plots import save
from rainbowpath.runtime import memory
from rainbowpath.runtime.limits import Limits
from rainbowpath.tours import _touring
from rainbowpath.tours.arguments import read_tour
from rainbowpath.tours.explaining import why_no_tour
from rainbowpath.tours.parameters import TourParameters


def measured(one, other, in_degrees):
    """By other formulas than the library's."""
    if not in_degrees:
        return math.dist(one, other)
    a, b = (
        [math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat)]
        for lon, lat in np.radians([one, other])
    )
    return 2 * 6371.0088 * math.asin(min(1, math.dist(a, b) / 2))


def places_problem(rng):
    """A graph of points, its like in NetworkX, the target, and the options."""
    slips.allow(slips.OF_RANDOM_PLACES)
    n, in_degrees, palette = rng.randint(1, 7), rng.random() < 0.5, list("abcd")
    spots = [(rng.choice([179, -180]) + rng.randrange(3), rng.randrange(4)) for _ in range(n)]
    spots = spots if in_degrees else [(rng.randrange(5), y) for _, y in spots]
    weight = rng.choice(["distance", "minutes", None])
    unit = 1 if weight is None else (111 if in_degrees else 1) * (2 if weight == "minutes" else 1)
    worth, G = rng.choice([1, 0.1, 1 / 3]), nx.Graph()
    for node in range(n):
        G.add_node(node, hue=value(rng, palette, False), value=rng.randrange(-2, 9) * worth)
        G.nodes[node]["stay"] = rng.randrange(3) * unit
    for a, b in combinations(range(n), 2):
        distance = measured(spots[a], spots[b], in_degrees)
        G.add_edges_from([(a, b, {"distance": distance, "minutes": 2 * distance, None: 1})])
    table = {name: [G.nodes[node][name] for node in G] for name in ("hue", "value", "stay")}
    table |= zip(("lon", "lat") if in_degrees else "xy", zip(*spots, strict=True), strict=True)
    options = {"budget": rng.randrange(16) * unit, "weight": weight}
    options |= {"stay": rng.choice([None, "stay"])}
    options |= {"rules": [rule(rng, "hue", palette, "nodes") for _ in range(rng.randrange(3))]}
    graph = rp.Graph.from_points({"id": range(n)} | table, speed=30)
    return graph, G, rng.choice([None, n - 1]), options


def as_if_many(joined, sampled=200):
    return TourParameters.using(
        most_joined=joined,
        fewest_places=sampled,
        sample_edges=sampled**2,
        fewest_neighbors=1,
        fruitless_samples=3,
    )


@slow
@given(rng=randoms)
def test_a_sample_of_all_places_finds_the_best(rng):
    graph, G, target, options = places_problem(rng)
    best = best_value(G, 0, target, options)
    with as_if_many(rng.choice([0, len(G) - 1])):
        tour = rp.best_tour(graph, 0, target, threads=1, **options)
    assert (tour.value, tour.status == "infeasible") == (best, best is None)
    assert_honest(tour, best)


@slow
@given(rng=randoms)
def test_small_samples_and_stopped_runs_claim_nothing_false(rng):
    graph, G, target, options = places_problem(rng)
    best = best_value(G, 0, target, options)
    for last in (0, 2, rng.randrange(40), 10**9):
        with as_if_many(0, sampled=2), stop_at(last):
            tour = rp.best_tour(graph, 0, target, threads=1, **options)
        assert_honest(tour, best)
    assert bool(tour) == (best is not None)


@pytest.mark.parametrize("distinct", [1, 3, 10**6])
def test_the_tree_finds_the_nearest(distinct):
    points, others = np.random.default_rng(1).integers(distinct, size=(2, 300, 3)).astype(float)
    rows = np.empty((300, 7), np.int32)
    _touring.PointTree(others).fill_nearest(points, rows)
    squares = ((points[:, None] - others) ** 2).sum(axis=2)
    assert (np.take_along_axis(squares, rows, 1) == np.sort(squares)[:, :7]).all()
    with pytest.raises(ValueError, match="do not fit"):
        _touring.PointTree(others[:6]).fill_nearest(points, rows)


@pytest.fixture
def city():
    """Its pairs do not fit the memory, so whatever lists them is refused."""
    slips.allow(["The tour earns a value at"])  # The ends are places like all others.
    rng, size = np.random.default_rng(1), 6000
    places = {"id": range(size), "x": rng.uniform(0, 5, size), "y": rng.uniform(0, 5, size)}
    places |= {"value": rng.integers(1, 101, size), "stay": [20] * size}
    with (
        mock.patch.object(memory, "safe_share", return_value=2**29),
        TourParameters.using(samples_without_limit=4),
    ):
        yield places | {"kind": places["value"] // 26}


DAY = {"budget": 480, "weight": "minutes", "stay": "stay", "r": 2, "color": "kind"}


@pytest.mark.parametrize("target", [None, 1])
def test_a_day_in_a_city(city, target, tmp_path):
    graph = rp.Graph.from_points(city, speed=4)
    tour = rp.best_tour(graph, 0, target, **DAY)
    spots = [(city["x"][node], city["y"][node]) for node in tour.nodes]
    walk = sum(15 * math.dist(*leg) for leg in pairwise(spots))
    assert tour.cost == pytest.approx(walk + 20 * (tour.length - 1))
    # At most 23 stays fit, and under the rule three in a row earn at most 100, 77 and 51.
    # So no tour earns 2,000.
    assert (tour.status, 1500 < tour.value <= tour.bound) == ("feasible", True)
    assert "<table" in tour._repr_html_()
    assert pickle.loads(pickle.dumps(tour)) == tour
    save(str(tmp_path / "day.png"), tour, graph)
    assert (tmp_path / "day.png").stat().st_size


def test_a_far_group_of_valuable_places_is_found(city):
    x, y, values = city["x"], city["y"], np.ones(6000, int)
    x[0] = y[0] = 0.5
    x[1:101], y[1:101], values[1:101] = 4 + x[1:101] / 100, 4 + y[1:101] / 100, 10
    graph = rp.Graph.from_points(city | {"value": values})
    assert rp.best_tour(graph, 0, budget=10.8, weight="distance").value > 1000


def test_few_places_within_reach_are_proven(city):
    graph = rp.Graph.from_points(city, speed=4)
    tour = rp.best_tour(graph, 0, budget=24, weight="minutes", stay="stay")
    near = 30 * np.hypot(city["x"] - city["x"][0], city["y"] - city["y"][0])[1:] <= 4
    best = city["value"][0] + city["value"][1:][near].max()
    assert (tour.status, tour.value) == ("optimal", best)


def test_a_far_target_is_explained(city):
    graph = rp.Graph.from_points(city, speed=4)
    assert rp.best_tour(graph, 0, 1, budget=1, weight="minutes").status == "infeasible"
    query = read_tour(graph, 0, 1, (), 1, "value", "minutes", None)
    assert why_no_tour(query, Limits()).startswith("The budget is too small.")


def test_samples_without_a_tour_prove_nothing(city):
    graph = rp.Graph.from_points(city | {"kind": [1] * 6000}, speed=4)
    tour = rp.best_tour(graph, 0, 1, **DAY)
    assert (tour.status, tour.stats["stopped"]) == ("unknown", "memory")


def test_the_checker_measures_the_legs():
    graph = rp.Graph.from_points({"x": [0, 3, 3], "y": [0, 0, 4], "value": [1, 1, 1]})
    query = read_tour(graph, 0, None, (), 11.9, "value", "distance", None)
    assert verified_stops(query, data_of(graph), Outcome([0, 2, 0], False)).cost == 10
    with pytest.raises(RuntimeError, match="exceeds the budget"):
        verified_stops(query, data_of(graph), Outcome([0, 1, 2, 0], False))
