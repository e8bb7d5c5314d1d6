"""Plans from large tables: the bound by counting, and the local search that picks."""

import random

import pytest
import soft_oracle
from hypothesis import given, settings
from problems import randoms
from soft_problems import sequence_problem, some_pins

import rainbowpath as rp
from rainbowpath.plans.parameters import PlanParameters


@pytest.fixture
def without_reasons(monkeypatch):
    """Picking alone proves little, so the search for a reason would take all the time it has."""
    monkeypatch.setattr("rainbowpath.plans.why_no_plan", lambda *_: {"reason": "", "advice": ""})


@pytest.mark.usefixtures("without_reasons")
@pytest.mark.parametrize("searches", [False, True])
@settings(max_examples=settings().max_examples // 2)
@given(rng=randoms)
def test_picking_agrees_with_brute_force(searches, rng):
    (items, options), periods = sequence_problem(rng, most_items=6), rng.randint(1, 4)
    options |= {"pins": some_pins(rng, items, periods), "count": rng.choice([None, "n", 1])}
    totals = soft_oracle.plan_totals(items, periods, **options).values()
    best = float(max(totals)) if totals else None
    with PlanParameters.using(picking=True, many_items=100 * searches, first_work=0):
        plan = rp.plan(items, periods, **options)
    if best is None:
        assert plan.status == "infeasible"
    else:
        assert plan.total - 1e-9 <= best <= plan.bound + 1e-9
        assert plan.status == "optimal" or not searches
        assert plan.status == "feasible" or plan.total == pytest.approx(best)


def library(size, artists):
    rng = random.Random(size)
    return {
        n: {
            "artist": int(rng.paretovariate(0.6)) % artists,
            "genre": rng.randrange(6),
            "seconds": rng.randint(120, 300),
            "value": rng.randint(1, 1000),
        }
        for n in range(size)
    }


@pytest.mark.parametrize(
    "rules",
    [
        [rp.Rule("artist", 9)],
        [rp.Rule("artist", 9), rp.Rule("genre", 2)],
        [rp.Rule("artist", 3), rp.Rule("genre", 1, penalty=5)],
    ],
)
def test_a_pick_from_a_large_table_is_proven(rules):
    plan = rp.plan(library(3000, 500), 100, count=1, rules=rules, threads=1)
    assert (plan.status, plan.stats["method"]) == ("optimal", "local search")
    assert len(set(plan.items)) == 100


@PlanParameters.using(first_work=0, work_per_period=3000)
def test_a_pick_under_time_and_transitions_ends_by_itself():
    rule = rp.Rule("artist", 1800, time="seconds")
    options = {"transitions": -3, "transitions_by": "genre", "pins": {0: 7}, "cyclic": True}
    plan = rp.plan(library(3000, 500), 60, count=1, rules=rule, **options)
    assert 0.98 * plan.bound < plan.total <= plan.bound
    assert plan.items[0] == 7


def test_too_few_items_are_refused_by_counting():
    plan = rp.plan(library(2000, 5), 30, rules=rp.Rule("artist", 20), count=1)
    assert plan.status == "infeasible"
    assert "The largest r that works is 4" in plan.stats["reason"]
