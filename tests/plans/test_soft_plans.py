"""`plan` and `check_plan` with soft and timed rules, groups, pins, counts and stands."""

import itertools
from unittest import mock

import pytest
import slips
import soft_oracle
from hypothesis import given
from problems import randoms
from soft_problems import sequence_problem, shared_cases, some_pins

import rainbowpath as rp
from rainbowpath.model.items import sequencing, with_most_uses
from rainbowpath.plans.solving import ranked_plans
from rainbowpath.runtime.limits import Limits

CROPS = {
    "wheat": {"crop": "wheat", "value": 8},
    "pea": {"crop": "pea", "value": 3},
    "ley": {"crop": "ley", "value": 5, "years": 3},
}


def problem(rng):
    (items, options), periods = sequence_problem(rng), rng.randint(1, 5)
    options["pins"] = some_pins(rng, items, periods)
    options["count"] = rng.choice([None, None, "n", 2])
    options["duration"] = rng.choice([None, "years"])
    return items, periods, options


def best_of(items, periods, options):
    totals = soft_oracle.plan_totals(items, periods, **options).values()
    return float(max(totals)) if totals else None


def ranked(items, periods, options, size):
    options = dict(options)
    count = options.pop("count")
    given = with_most_uses(sequencing(items, **{"transitions": None} | options), count)
    return ranked_plans(given, periods, "value", size, Limits(threads=1))


@given(rng=randoms)
def test_plans_agree_with_brute_force(tuned, rng):
    items, periods, options = problem(rng)
    best = best_of(items, periods, options)
    alone = {"forward": False, "backward": False, "sweep": False, "first_width": 1}
    for settings in ({}, alone | {"forward": True}, alone | {"sweep": True}):
        with tuned(**settings):
            (plan,) = ranked(items, periods, options, 1)
        assert plan.status == ("infeasible" if best is None else "optimal")
        assert plan.total == pytest.approx(best)


@given(rng=randoms)
def test_alternatives(rng):
    items, periods, options = problem(rng)
    turns = periods if options["cyclic"] and not options["pins"] else 1
    totals = {
        min(order[at:] + order[:at] for at in range(turns)): float(total)
        for order, total in soft_oracle.plan_totals(items, periods, **options).items()
    }
    found = [plan.total for plan in ranked(items, periods, options, 4) if plan]
    assert found == pytest.approx(sorted(totals.values(), reverse=True)[:4])


@given(rng=randoms)
def test_check_plan(rng):
    items, periods, options = problem(rng)
    stands = list(soft_oracle.all_stands(items, periods, options["duration"]))
    totals = soft_oracle.plan_totals(items, periods, **options)
    for each in rng.sample(stands, min(5, len(stands))):
        order = soft_oracle.listed(items, each, options["duration"])
        penalties = [found.penalty for found in rp.check_plan(items, order, **options)]
        assert (None not in penalties) == (tuple(order) in totals)
        if None not in penalties:
            expected = soft_oracle.sequence_penalty(items, each, **options)
            assert sum(penalties) == pytest.approx(float(expected))


@given(rng=randoms)
def test_a_stopped_plan_claims_nothing_false(tuned, rng):
    items, periods, options = problem(rng)
    best = best_of(items, periods, options)
    polls, last = itertools.count(), rng.randrange(rng.choice([20, 400]))

    def poll(limits, *_):
        limits.stopped = "time" if next(polls) >= last else None
        return limits.stopped is not None

    with tuned(poll_always=True), mock.patch.object(Limits, "poll", poll):
        plan = rp.plan(items, periods, threads=1, **options)
    if plan.status in ("optimal", "infeasible"):
        assert plan.total == pytest.approx(best)
    elif best is not None:
        assert plan.bound >= best - 1e-9


def test_shared_cases(shared):
    slips.allow(slips.OF_RANDOM_HISTORIES)
    for arguments, answer in shared_cases(shared, "plan"):
        plan = rp.plan(**arguments)
        assert (plan.status, plan.total) == ("infeasible" if answer is None else "optimal", answer)


def test_a_ley_is_one_step_that_fills_its_periods():
    plan = rp.plan(CROPS, 5, r=3, color="crop", duration="years")
    assert (plan.items, plan.total) == (["wheat", "ley", "ley", "ley", "wheat"], 31)
    (cut_off,) = rp.check_plan(CROPS, ["pea", "ley", "ley"], duration="years")
    assert str(cut_off) == "Period 2 ('ley'): it stands for 2 periods of its 3."


@pytest.mark.parametrize(
    ("history", "item"),
    [(["wheat", None], "wheat"), ([["pea", "wheat"]], "ley"), (["wheat", "barley"], "wheat")],
)
@pytest.mark.filterwarnings("ignore:In the history, 'barley' is not a known item")
def test_entries_of_the_history(history, item):
    assert rp.plan(CROPS, 1, r=1, color="crop", history=history).items == [item]


def test_an_id_in_the_history_that_is_no_item():
    with pytest.warns(rp.InputWarning, match="'wheet' is not a known item. Did you mean 'wheat'"):
        rp.plan(CROPS, 1, history=["wheet"])


def test_an_item_that_is_not_used_needs_no_value():
    items = {"a": {"value": 2}, "gone": {"most": 0}}
    assert rp.plan(items, 2, count="most").total == 4


def test_forbidden_transitions_are_named():
    effects = {("pea", "wheat"): 1, ("wheat", "wheat"): -2}
    stats = rp.plan(CROPS, 3, r=1, color="crop", transitions=effects).stats
    assert "The rule on 'crop' is too strict" in stats["reason"]
    assert "It would work with 'wheat' to " in stats["advice"] or " to 'pea'" in stats["advice"]
    assert "unlisted" in stats["advice"]
    assert "penalty" in stats["advice"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"count": 1}, "counts"),
        ({"pins": {0: "pea", 1: "ley", 2: "pea"}, "duration": "years"}, "pins"),
    ],
)
def test_other_causes(options, cause):
    stats = rp.plan(CROPS, 4, r=1, color="crop", **options).stats
    assert stats["reason"].startswith(f"Whatever the rules, the {cause}")
    assert "penalty" not in stats["advice"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"pins": {3: "pea"}}, "outside the sequence"),
        ({"pins": {2: "pea", -1: "ley"}}, "pinned to one place"),
        ({"pins": {0: "bean"}}, "'bean' is not a known item"),
        ({"pins": ["pea"]}, "must map positions"),
        ({"count": -1}, "count must be a whole number"),
        ({"duration": "crop"}, "'crop' of the item 'wheat'.* whole number"),
        ({"unlisted": 0}, "unlisted needs transitions"),
        ({"transitions_by": "crop"}, "transitions_by needs transitions"),
        ({"transitions": 1, "unlisted": 0}, "leaves no pair unlisted"),
        ({"transitions": float("nan")}, "is NaN"),
        ({"rules": rp.Rule("crop", 2, time="years")}, "'years' of the item 'wheat'.* is missing"),
        ({"rules": rp.Rule("crop", 2, time="value"), "history": [None]}, "must be one item"),
        ({"rules": rp.Rule("crop", 2, time="value"), "history": ["x"]}, "needs to know it"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(rp.InputError, match=message):
        rp.plan(CROPS, 3, **options)


def test_a_stand_in_the_history_takes_its_time_once():
    items = {
        "wheat": {"crop": "wheat", "t": 1, "value": 5},
        "ley": {"t": 3, "years": 3, "value": 1},
        "oats": {"t": 1, "years": 1, "value": 0},
        "forest": {"t": 1, "years": 10**30, "value": 9},
    }
    options = {"duration": "years", "rules": rp.Rule("crop", 5, time="t")}
    assert rp.plan(items, 1, history=["wheat", *["ley"] * 3], **options).items == ["oats"]
    assert rp.plan(items, 1, history=["wheat", *["ley"] * 6], **options).items == ["wheat"]


def test_soaring_prices_hide_no_float_plan(tuned):
    items = {"a": {"value": 16, "n": 1}, "b": {"value": -3, "years": 2}}
    pairs = {("a", "b"): 2, ("b", "a"): -3, ("b", "b"): -2}
    options = {"transitions": pairs, "unlisted": -0.5, "count": "n", "duration": "years"}
    with tuned(forward=False, backward=False, first_width=1):
        assert rp.plan(items, 5, history=["a"], **options).total == 5
