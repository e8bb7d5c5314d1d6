"""`arrange` with soft and timed rules, groups, pins and seeds, against exhaustive search."""

import random
import re
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, product

import pytest
import soft_oracle
from farm_problems import fine_number
from hypothesis import given, settings
from problems import randoms
from reasons import assert_why_no_order
from soft_problems import sequence_problem, shared_cases, some_pins

import rainbowpath as rp
from rainbowpath.orders import rounds
from rainbowpath.orders.parameters import OrderParameters

fewer = settings(max_examples=settings().max_examples // 2)


def problem(rng):
    items, options = sequence_problem(rng, most_items=5)
    while sum(row["n"] for row in items.values()) > 6:
        items[rng.choice(list(items))]["n"] //= 2
    length = sum(row["n"] for row in items.values())
    return items, options | {"count": "n", "pins": some_pins(rng, items, length)}


def best_of(items, options):
    totals = soft_oracle.order_totals(items, **options).values()
    return float(min(totals)) if totals else None


def assert_best(items, options, **more):
    best, plan = best_of(items, options), rp.arrange(items, **options, **more)
    assert plan.status == ("infeasible" if best is None else "optimal")
    assert plan.total == pytest.approx(best)
    if not plan:
        reason = plan.stats["reason"]
        assert reason.endswith(".")
        assert_why_no_order(reason, items, options, lambda other: best_of(items, other) is not None)


@given(rng=randoms)
def test_arrange(rng):
    assert_best(*problem(rng), seed=rng.choice([None, 7]))


@fewer
@given(rng=randoms)
def test_the_models_alone(rng):
    items, options = problem(rng)
    is_tiny = sum(row["n"] for row in items.values()) <= 1
    with OrderParameters.using(local_search=is_tiny), pytest.MonkeyPatch.context() as patch:
        if rng.random() < 0.5:
            patch.setattr(rounds, "least_earliness", lambda problem: [0] * len(problem.colors))
        assert_best(items, options, threads=1)


@pytest.mark.filterwarnings("ignore:The column .t. of the items is read as lengths")
@pytest.mark.parametrize("alone", [False, True])
@fewer
@given(rng=randoms)
def test_transitions_and_times_of_nine_digits(alone, rng):
    mixed = rng.random() < 0.5
    times = [fine_number(rng, mixed) for _ in range(rng.randint(4, 5))]
    items = {n: {"hue": rng.choice("aabc"), "t": float(time)} for n, time in enumerate(times)}
    # The rest is just what some items take together, or a billionth more or less.
    rest = sum(rng.sample(times, rng.randint(1, 2))) + Fraction(rng.randint(-1, 1), 10**9)
    timed = rp.Rule("hue", float(rest), time="t")
    rule = rng.choice([timed, timed, replace(timed, penalty=2), rp.Rule("hue", 1)])
    costs = {pair: float(fine_number(rng, mixed)) for pair in product(items, repeat=2)}
    options = {"rules": [rule], "transitions": costs, "cyclic": rng.random() < 0.3}
    with OrderParameters.using(local_search=not alone):
        plan = rp.arrange(items, **options, threads=1)
    totals = soft_oracle.order_totals(items, **options)
    if plan.status in ("optimal", "infeasible"):
        assert totals.get(tuple(plan.items)) == min(totals.values(), default=None)
    else:
        # No model is built for the finest times, so only these may be left without a proof.
        assert mixed
        assert rule.time
        assert all(plan.bound <= total + 1e-9 for total in totals.values())


@given(rng=randoms)
def test_local_search_alone_finds_the_optimum_and_counting_bounds_it(rng):
    items, options = problem(rng)
    best = best_of(items, options)
    with OrderParameters.using(most_variables=-1, most_groups_spelt_out=rng.choice([0, 100])):
        plan = rp.arrange(items, **options)
    assert plan.total == pytest.approx(best)
    assert best is None or plan.bound <= best + 1e-9


@pytest.mark.parametrize("artists", [8, 300])
@pytest.mark.parametrize("cyclic", [False, True])
@OrderParameters.using(first_work=3_000_000, most_rounds=1)
def test_long_orders_keep_their_books(artists, cyclic):
    """The checker refuses an order whose faults the kernel has lost track of."""
    rng = random.Random(artists)
    items = {
        n: {"artist": n % artists, "t": rng.randint(1, 9), "mood": rng.choice("abc")}
        for n in range(600)
    }
    rules = [
        rp.Rule("artist", 3 * artists, time="t"),
        rp.Rule("artist", 5 * artists, time="t", penalty=1),
        rp.Rule("mood", 4, at_most=2, penalty=50),
    ]
    options = {"rules": rules, "cyclic": cyclic, "transitions": 2, "transitions_by": "mood"}
    plan = rp.arrange(items, pins={3: 17, -1: 4}, seed=1, **options)
    assert plan.bound <= plan.total
    assert plan.total == sum(soft_oracle.cost_parts(items, plan.items, options))
    assert soft_oracle.obeys_pins(plan.items, options)


def test_shared_cases(shared):
    for arguments, answer in shared_cases(shared, "arrange"):
        plan = rp.arrange(**arguments)
        assert (plan.status, plan.total) == ("infeasible" if answer is None else "optimal", answer)


def test_counting_alone_proves_an_easy_day():
    rng = random.Random(1)
    cars = {n: {"paint": n % 7, "roof": n % 2 or rng.random() < 0.2} for n in range(400)}
    rules = [rp.Rule("paint", 10, at_most=10), rp.Rule("roof", {True: 1}, penalty=1000)]
    plan = rp.arrange(cars, rules=rules, transitions=1, transitions_by="paint")
    roofs = sum(car["roof"] for car in cars.values())
    assert (plan.status, plan.stats["method"]) == ("optimal", "local search")
    # Seven paints of 57 or 58 cars need six runs each.
    assert plan.total == 1000 * (2 * roofs - 401) + 41


@OrderParameters.using(first_work=1000)
def test_a_run_without_a_time_limit_ends_and_says_so():
    rng = random.Random(2)
    cars = {n: {k: rng.random() < 0.5 or None for k in "abcdef"} for n in range(150)}
    plan = rp.arrange(cars, rules=[rp.Rule(k, 1, penalty=1) for k in "abcdef"])
    assert (plan.status, plan.stats["stopped"]) == ("feasible", None)
    assert "More time may help" in plan._repr_html_()


@pytest.mark.parametrize(
    ("colors", "options"),
    [
        ("AABBC", {"r": 1}),
        ("AABBCC", {"r": 2}),
        ("AABBCC", {"r": 1, "cyclic": True, "pins": {2: 0}}),
        ("AABBC", {"transitions": 1, "transitions_by": "color"}),
        ("AAABC", {"rules": [rp.Rule("color", 2, penalty=1)], "pins": {0: 1}}),
    ],
)
def test_seeds_give_each_best_order_equally_often(colors, options):
    items = {n: {"color": color} for n, color in enumerate(colors)}
    rules = [rp.Rule("color", options["r"])] if "r" in options else options.get("rules", [])
    totals = soft_oracle.order_totals(items, **options | {"rules": rules})
    best = {order for order, total in totals.items() if total == min(totals.values())}
    patterns = {tuple(colors[item] for item in order) for order in best}
    draws = [tuple(rp.arrange(items, seed=s, **options).items) for s in range(12 * len(patterns))]
    seen = Counter(tuple(colors[item] for item in order) for order in draws)
    assert set(draws) <= best
    assert len(set(draws)) > len(patterns)
    # Pearson's statistic has a mean of about the number of patterns.
    assert sum((seen[each] - 12) ** 2 / 12 for each in patterns) < 2 * len(patterns) + 8
    assert rp.arrange(items, seed=0, **options).items == list(draws[0])


@pytest.mark.parametrize("r", [1, 4, 7])
def test_a_seed_mixes_a_long_order(r):
    images = {n: {"color": n, "n": 50} for n in range(10)}
    assert len(set(pairwise(rp.arrange(images, r=r, count="n", seed=r).items))) >= 86


def test_hard_rules_that_cannot_hold_point_to_a_penalty():
    tracks = {n: {"artist": "A" if n < 3 else n, "t": "3:00"} for n in range(5)}
    stats = rp.arrange(tracks, rules=rp.Rule("artist", 200, time="t")).stats
    assert stats["reason"].startswith("The artist 'A' is too frequent: it occurs 3 times")
    assert "at least 40 too short" in stats["reason"]
    assert "penalty" in stats["advice"]
    assert rp.arrange(tracks, rules=rp.Rule("artist", 200, time="t", penalty=1)).total == 40


def test_forbidden_transitions_are_named():
    pairs = {tuple(pair): 1 for pair in ("ab", "ba", "cd", "dc")}
    stats = rp.arrange({item: {} for item in "abcd"}, transitions=pairs).stats
    assert re.search(r"It would work with '.' to '.'\.", stats["advice"])
    assert "penalty" not in stats["advice"]


def test_a_model_lets_a_soft_color_run_on():
    items = {"a": {"hue": "x", "n": 3}, "b": {"hue": "y", "n": 2}}
    with OrderParameters.using(local_search=False):
        plan = rp.arrange(items, count="n", rules=rp.Rule("hue", 1, penalty=2), transitions=3)
    assert (plan.status, plan.total) == ("optimal", 9)


def test_thirds_add_up_to_a_whole():
    items = {"hit": {"artist": "A", "minutes": 3, "n": 2}, "x": {"minutes": 200 / 60, "n": 3}}
    plan = rp.arrange(items, count="n", rules=rp.Rule("artist", 10, time="minutes"))
    assert plan.items == ["hit", "x", "x", "x", "hit"]


@pytest.mark.parametrize(
    ("options", "other"),
    [
        ({"pins": {0: 0, 1: 50}}, "the one at 1"),
        ({"pins": {0: 0, -2: 50}, "cyclic": True}, "the one at 199"),
        ({"pins": {1: 0}, "history": [50]}, "the history"),
    ],
)
def test_pins_that_break_a_rule_are_named(options, other):
    items = {item: {"hue": item % 50} for item in range(200)}
    for plan in (
        rp.arrange(items, r=3, color="hue", **options),
        rp.plan(items, 200, r=3, color="hue", value=None, **options),
    ):
        assert plan.status == "infeasible"
        assert f"too close to {other}" in plan.stats["reason"]
