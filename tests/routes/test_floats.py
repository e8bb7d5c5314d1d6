"""CP-SAT against exact arithmetic, on costs that it would round."""

from fractions import Fraction
from itertools import pairwise, permutations, product

import numpy as np
import oracle
import pytest
from hypothesis import given
from problems import cp_sat_alone, randoms, route_problem, solve

import rainbowpath as rp
from rainbowpath.engines.cpsat.numbers import whole_numbers
from rainbowpath.orders.parameters import OrderParameters


def mixed_floats(rng, signed):
    """Draws from a few magnitudes, so that large costs tie and small ones decide."""
    sizes = [10.0 ** rng.randint(-20, 20) for _ in range(rng.randint(1, 3))]

    def draw():
        digits = rng.choice([rng.random(), rng.randint(0, 3), 1 / 3, 1.5])
        return digits * rng.choice(sizes) * (rng.choice([1, 1, -1]) if signed else 1)

    return draw


def assert_exact(problem, draw, **more):
    G, source, target, options = problem
    for data in G.edges.values():
        data["w"] = draw()
        data["exact"] = Fraction(data["w"])
    best = oracle.best_cost(G, source, target, **options | {"weight": "exact"})
    route = solve(G, source, target, options, weight="w", threads=1, **more)
    assert route.status == ("infeasible" if best is None else "optimal")
    if route:
        weights = [G.edges[edge]["exact"] for edge in route.edges]
        assert sum(weights) - best <= abs(best) * Fraction(1e-13)
        assert route.cost == pytest.approx(float(best), rel=1e-12, abs=0)


@given(rng=randoms)
def test_paths(rng):
    problem = route_problem(rng, "path")
    assert_exact(problem, mixed_floats(rng, "length" in problem[-1]), method="cp-sat")


@given(rng=randoms)
def test_walks_of_exact_length_under_auto(rng):
    *ends, options = route_problem(rng, "walk")
    options = {"kind": "walk", "rules": options["rules"], "length": rng.randint(1, 5)}
    with cp_sat_alone():
        assert_exact((*ends, options), mixed_floats(rng, signed=True))


@given(rng=randoms)
def test_integers_beyond_doubles(rng):
    problem = route_problem(rng, "path")
    G, source, target, options = problem
    for data in G.edges.values():
        data["w"] = rng.randint(0, 2) * 2**58 + rng.randint(0, 3)
    best = oracle.best_cost(G, source, target, **options | {"weight": "w"})
    assert solve(*problem, weight="w", method="cp-sat", threads=1).cost == best


@given(rng=randoms)
def test_orders(rng):
    draw, items = mixed_floats(rng, signed=True), {item: {} for item in range(rng.randint(2, 5))}
    costs = {pair: draw() for pair in product(items, repeat=2)}

    def total(order):
        return sum(Fraction(costs[pair]) for pair in pairwise(order))

    with OrderParameters.using(local_search=False):
        plan = rp.arrange(items, transitions=costs, threads=1)
    best = min(map(total, permutations(items)))
    assert plan.status == "optimal"
    assert total(plan.items) - best <= abs(best) * Fraction(1e-9)


@given(rng=randoms)
def test_whole_numbers_lose_nothing_but_the_noise_of_decimals(rng):
    draw = mixed_floats(rng, signed=True)
    costs = [draw() for _ in range(rng.randint(1, 6))]
    whole, scale = whole_numbers(np.array(costs), lambda: None)
    for cost, number in zip(costs, whole.tolist(), strict=True):
        error = 0 if scale.noisy else abs(cost) * 2e-15
        assert abs(number / scale.factor - Fraction(cost)) <= error
