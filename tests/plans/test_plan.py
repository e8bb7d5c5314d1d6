import csv
import itertools
import json
from unittest import mock

import oracle
import pandas as pd
import polars as pl
import pytest
import slips
from hypothesis import given
from problems import cp_sat_alone, randoms, rule, value

import rainbowpath as rp
from rainbowpath.model.items import sequencing
from rainbowpath.plans.solving import ranked_plans
from rainbowpath.runtime.limits import Limits

CROPS = {"a": {"color": "x", "value": 5}, "b": {"color": "y", "value": 3}}


def problem(rng):
    palette, cyclic, scale = list("abcd"), rng.random() < 0.5, rng.choice([1, 1, 0.5])
    items = {
        f"i{n}": {
            "hue": value(rng, palette, False),
            "tone": value(rng, palette, False),
            "value": rng.randint(-5, 20) * scale,
        }
        for n in range(rng.randint(1, 4))
    }
    pairs = itertools.product(items, repeat=2)
    transitions = {pair: rng.randint(-4, 9) for pair in pairs if rng.random() < 0.85}
    names = rng.sample(["hue", "tone"], rng.choice([1, 1, 2]))
    rules = [rule(rng, name, palette, history=not cyclic) for name in names]
    if rng.random() < 0.4:
        r = rng.randint(3, rng.choice([14, 60]))
        rules[0] = rp.Rule(names[0], r, at_most=rng.randint(2, r))
    return items, {
        "rules": tuple(rules),
        "transitions": rng.choice([transitions, transitions, None]),
        "cyclic": cyclic,
        "history": [] if cyclic else rng.choices(list(items), k=rng.randint(0, 3)),
    }


def every_plan(items, periods, options):
    """The totals of all distinct plans, by their least rotation if they are cycles."""
    totals = {}
    for order in itertools.product(items, repeat=periods):
        if order == canonical(order, options["cyclic"]):
            totals[order] = oracle.sequence_total(items, list(order), value="value", **options)
    return {order: total for order, total in totals.items() if total is not None}


def canonical(order, cyclic):
    return min((*order[at:], *order[:at]) for at in range(len(order) if cyclic else 1))


@given(rng=randoms)
def test_plans_agree_with_brute_force(tuned, rng):
    (items, options), periods = problem(rng), rng.randint(1, 5)
    totals = every_plan(items, periods, options)
    best = max(totals.values(), default=None)
    engines = "forward", "backward", "sweep"
    for engine in engines:
        with tuned(**dict.fromkeys(engines, False) | {engine: True, "first_width": 1}):
            plan = rp.plan(items, periods, threads=1, **options)
        status = "infeasible" if best is None else "optimal"
        assert (plan.status, plan.total, plan.bound) == (status, best, best)

    plans = [
        p for p in ranked_plans(sequencing(items, **options), periods, "value", 7, Limits()) if p
    ]
    assert [plan.total for plan in plans] == sorted(totals.values(), reverse=True)[:7]
    found = {canonical(plan.items, options["cyclic"]): plan.total for plan in plans}
    assert len(found) == len(plans)
    assert found.items() <= totals.items()


@given(rng=randoms)
def test_plans_by_cp_sat(rng):
    (items, options), periods = problem(rng), rng.randint(1, 4)
    totals = sorted(every_plan(items, periods, options).values(), reverse=True)
    with cp_sat_alone():
        plans = ranked_plans(sequencing(items, **options), periods, "value", 2, Limits(threads=1))
    assert [plan.total for plan in plans if plan] == totals[:2]
    assert all(plan.status in ("optimal", "infeasible") for plan in plans)


@pytest.mark.parametrize("scale", [10**4, 10**11])
def test_a_window_of_very_many_laps(scale):
    rule = rp.Rule("color", 10 * scale, at_most=6 * scale)
    plan = rp.plan(CROPS, 4, cyclic=True, rules=rule)
    assert (plan.status, plan.total) == ("optimal", 16)


def test_a_cycle_that_would_not_fit_is_not_built():
    plan = rp.plan(CROPS, 100_000, r=1, cyclic=True, memory_limit=10**6)
    assert (plan.status, plan.stats["stopped"], plan.bound) == ("unknown", "memory", 500_000)


def test_integer_labels_of_pandas():
    items = pd.DataFrame.from_dict({2: {"value": 0}, 1: {"value": 10}}, orient="index")
    matrix = pd.DataFrame([[None, 1], [5, None]], index=[1, 2], columns=[1, 2])
    for shuffled in (matrix, matrix.loc[[2, 1]], matrix[[2, 1]], matrix.reset_index(drop=True)):
        plan = rp.plan(items, 2, transitions=shuffled)
        assert (plan.items, plan.total) == ([2, 1], 15)


@given(rng=randoms)
def test_a_stopped_plan_claims_nothing_false(tuned, rng):
    (items, options), periods = problem(rng), rng.randint(2, 5)
    best = max(every_plan(items, periods, options).values(), default=None)
    polls, last = itertools.count(), rng.randrange(rng.choice([20, 400]))

    def poll(limits, *_):
        limits.stopped = "time" if next(polls) >= last else None
        return limits.stopped is not None

    with tuned(poll_always=True), mock.patch.object(Limits, "poll", poll):
        plan = rp.plan(items, periods, threads=1, **options)
    if plan.status in ("optimal", "infeasible"):
        assert plan.total == best
    elif best is not None:
        assert plan.bound >= best


def test_shared_cases(shared):
    slips.allow(slips.OF_RANDOM_RULES)
    for line in (shared / "cases" / "sequences.jsonl").read_text().splitlines():
        case = json.loads(line)
        if case.pop("kind") == "plan":
            total, pairs = case.pop("total"), case.pop("transitions")
            case["rules"] = [rp.Rule(**each) for each in case["rules"]]
            plan = rp.plan(**case, transitions=pairs and {(a, b): n for a, b, n in pairs})
            assert (plan.status, plan.total) == (
                "infeasible" if total is None else "optimal",
                total,
            )


def test_the_farm_from_the_command_line(shared, cli):
    farm = shared / "data" / "farm"
    rules = "crop: break from break_years", "family=root: break 1", "family=cereal: at most 2 in 3"
    command = f"plan {farm}/crops.csv --transitions {farm}/effects.csv --value margin --json"
    command += "".join(f" --rule '{each}'" for each in rules)
    for query in csv.DictReader((farm / "queries.csv").read_text().splitlines()):
        history = query["history"].replace("|", ",")
        shape = "--cyclic" if query["cyclic"] == "yes" else f"--history '{history}'"
        plan = json.loads(cli(f"{command} --periods {query['periods']} {shape}").out)
        assert (plan["status"], plan["total"]) == ("optimal", int(query["total"]))


@pytest.mark.parametrize(
    ("items", "transitions"),
    [
        (CROPS, {("a", "b"): 1, ("b", "a"): 2}),
        (
            pd.DataFrame.from_dict(CROPS, orient="index"),
            pd.DataFrame([[None, 1], [2, None]], index=["a", "b"], columns=["a", "b"]),
        ),
        (
            pl.DataFrame({"crop": ["a", "b"], "color": ["x", "y"], "value": [5, 3]}),
            pl.DataFrame({"previous": ["a", "b"], "next": ["b", "a"], "gain": [1, 2]}),
        ),
    ],
    ids=["dicts", "pandas", "polars"],
)
def test_forms_of_input(items, transitions):
    plan = rp.plan(items, 3, r=1, transitions=transitions)
    assert (plan.items, plan.total) == (["a", "b", "a"], 16)


def test_a_long_plan():
    assert rp.plan(CROPS, 10_001, r=1).total == 5_001 * 5 + 5_000 * 3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"periods": 0}, "periods must be"),
        ({"periods": 10**12}, "most that is supported"),
        ({"value": "valu"}, "Did you mean 'value'"),
        ({"history": "ab"}, "must be a list"),
        ({"history": ["a"], "cyclic": True}, "exclude each other"),
        ({"transitions": {("a", "z"): 1}}, "'z' is not a known item"),
        ({"transitions": {("a", "b"): float("nan")}}, r"\('a', 'b'\) is NaN"),
        ({"transitions": {("a", "b"): 2**62}}, "overflow"),
        ({"rules": [rp.Rule("color", 1, on="edges")]}, "items have none"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(rp.InputError, match=message):
        rp.plan(CROPS, **{"periods": 3} | options)
