"""The bound of a cyclic plan that is stopped. Stops are forced at the n-th poll."""

import itertools
import random

import soft_oracle
from hypothesis import given, settings
from problems import randoms, stop_at

import rainbowpath as rp
from rainbowpath.plans.parameters import PlanParameters


def near_ties(rng, size):
    items = {i: {"color": i, "years": 1, "value": rng.randint(90, 110)} for i in range(size)}
    return items, {pair: rng.randint(-9, 9) for pair in itertools.product(items, repeat=2)}


@settings(max_examples=settings().max_examples // 8)
@given(rng=randoms)
def test_no_stop_gives_a_false_bound(tuned, rng):
    (items, transitions), periods = near_ties(rng, 4), rng.randint(3, 5)
    items[0]["years"] = 2
    options = {
        "rules": [rp.Rule("color", rng.randint(1, 2), penalty=rng.choice([None, None, 5]))],
        "transitions": transitions,
        "cyclic": True,
        "history": [],
        "pins": rng.choice([{}, {}, {1: 2}]),
        "duration": rng.choice([None, None, "years"]),
    }
    best = max(soft_oracle.plan_totals(items, periods, **options).values(), default=None)
    work = {"work_of_glance": 0, "work_of_attempt": 0} if rng.random() < 0.5 else {}
    for last in (int(1.7**power) + rng.randrange(5) for power in range(30)):
        with (
            tuned(poll_always=True, first_width=1),
            PlanParameters.using(**work),
            stop_at(last),
        ):
            plan = rp.plan(items, periods, threads=1, **options)
        if plan.status in ("optimal", "infeasible"):
            assert plan.total == best
            break
        assert best is None or plan.bound >= best


def test_a_stopped_run_has_a_close_bound_before_it_ends(tuned):
    items, transitions = near_ties(random.Random(3), 16)
    problem = {"periods": 14, "r": 5, "transitions": transitions, "cyclic": True, "threads": 1}
    best, bounds = rp.plan(items, **problem).total, []
    for last in (int(1.5**power) for power in range(60)):
        with tuned(poll_always=True), stop_at(last):
            plan = rp.plan(items, **problem)
        if plan.status == "optimal":
            break
        bounds.append(plan.bound)
    assert best <= bounds[-1] <= 1.01 * best < bounds[0]
