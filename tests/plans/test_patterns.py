"""`plan` with a `pattern`, against exhaustive search."""

import json
import random

import placed_oracle
import pytest
import slips
import soft_oracle
from hypothesis import given
from problems import randoms
from soft_problems import sequence_problem, some_pins

import rainbowpath as rp
from rainbowpath.engines.calls import Call
from rainbowpath.plans import PLANS
from rainbowpath.plans.parameters import PlanParameters


def problem(rng, stands=True, most_items=4):
    items, options = sequence_problem(rng, most_items)
    periods = rng.randint(1, 5 if most_items == 4 else 4)
    options["rules"] = options["rules"][: rng.randint(0, 2)]
    options["pins"] = some_pins(rng, items, periods) if rng.random() < 0.5 else {}
    options["count"] = rng.choice([None, None, "n", 1, 2])
    options["duration"] = rng.choice([None, "years"]) if stands else None
    return items, periods, options | {"pattern": placed_oracle.some_pattern(rng, items)}


def totals_of(items, periods, options):
    totals = soft_oracle.plan_totals(items, periods, **options)
    return placed_oracle.in_place(items, totals, options)


def assert_best(items, periods, options):
    totals, plan = totals_of(items, periods, options), rp.plan(items, periods, **options)
    assert plan.status == ("optimal" if totals else "infeasible")
    assert totals.get(tuple(plan.items)) == max(totals.values(), default=None)
    assert totals or plan.reason


@given(rng=randoms)
def test_plan(rng):
    assert_best(*problem(rng))


@given(rng=randoms)
def test_the_search_needs_no_counting(rng):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("rainbowpath.plans.solving.unfilled_pattern", lambda *_: None)
        assert_best(*problem(rng))


@given(rng=randoms)
def test_picking(rng):
    with PlanParameters.using(picking=True, candidates=rng.choice([1, 4]), first_work=50_000):
        assert_best(*problem(rng, stands=False, most_items=7))


@given(rng=randoms)
def test_the_best_few(rng):
    items, periods, options = problem(rng)
    totals = totals_of(items, periods, options)
    found = Call(PLANS, items=items, periods=periods, value="value", size=4, **options).best(4)
    own = [totals[tuple(plan.items)] for plan in found if plan]
    assert len({tuple(plan.items) for plan in found}) == len(found)
    rows = [(row, at) for row in items.values() for at in range(periods)]
    is_idle = all(placed_oracle.may_take(row, at, **options) for row, at in rows)
    if options["cyclic"] and is_idle:  # The rotations of a cycle then count once.
        own, totals = own[:1], dict(sorted(totals.items(), key=lambda pair: pair[1])[-1:])
    assert own == sorted(totals.values(), reverse=True)[:4]


def test_every_period_of_a_stand_must_fit():
    items = {"ley": {"use": "fodder", "years": 2, "value": 9}, "oats": {"use": "grain", "value": 1}}
    options = {"duration": "years", "pattern": {"use": [None, "grain", None]}}
    assert rp.plan(items, 3, **options).items == ["oats"] * 3
    assert rp.plan(items, 3, **options, cyclic=True).items == ["ley", "oats", "ley"]
    assert [each.step for each in rp.check_plan(items, ["ley", "ley", "oats"], **options)] == [1]


def test_a_clock_is_picked_from_a_library():
    """The best ratings all lie in one category, and one artist has too many of them."""
    rng, clock = random.Random(1), ["hit", "gold", None, "new", "gold"]
    tracks = {}
    for n in range(5000):
        category = rng.choice(["hit", "gold", "new"])
        rating = rng.randint(1, 50) + 50 * (category == "hit")
        artist = 0 if rating > 97 else rng.randrange(500)
        tracks[n] = {"category": category, "artist": artist, "value": rating}
    plan = rp.plan(tracks, 200, count=1, color="artist", r=19, pattern={"category": clock})
    assert (plan.status, plan.stats["method"]) == ("optimal", "local search")
    assert all(clock[at % 5] in (None, tracks[n]["category"]) for at, n in enumerate(plan.items))


def _arguments(case):
    arguments = case["args"] | {"rules": [rp.Rule(**each) for each in case["rules"]]}
    if "pins" in arguments:
        arguments["pins"] = dict(arguments["pins"])

    def table(rows):
        return {(a, b): n for a, b, n in rows} if isinstance(rows, list) else rows

    if isinstance(arguments.get("transitions_by"), list):
        return arguments | {"transitions": [table(each) for each in arguments["transitions"]]}
    return arguments | {"transitions": table(arguments.get("transitions"))}


def test_shared_cases(shared):
    slips.allow(slips.OF_RANDOM_RULES + slips.OF_RANDOM_TRANSITIONS + slips.OF_RANDOM_HISTORIES)
    cases = map(json.loads, (shared / "cases" / "placed.jsonl").read_text().splitlines())
    for case in cases:
        plan = getattr(rp, case["call"])(**_arguments(case))
        assert plan.status == ("infeasible" if case["answer"] is None else "optimal"), case
        assert plan.total == pytest.approx(case["answer"]), case
