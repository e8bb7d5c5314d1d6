"""Stands in a history and over the end of a cycle, against exhaustive search."""

import itertools
from dataclasses import replace
from unittest import mock

import pytest
import soft_oracle
from farm_problems import best_total
from hypothesis import given, settings
from problems import randoms, stop_at
from soft_problems import sequence_problem, some_pins

import rainbowpath as rp
from rainbowpath.model.items import sequencing, with_most_uses
from rainbowpath.plans import fields
from rainbowpath.plans.fields.annealing import Annealing
from rainbowpath.plans.fields.parameters import FarmParameters
from rainbowpath.plans.fields.problem import Problem
from rainbowpath.plans.fields.relaxation import Relaxation
from rainbowpath.plans.solving import ranked_plans
from rainbowpath.plots.strip import rows_of
from rainbowpath.runtime.limits import Limits

CROPS = {
    "ley": {"crop": "ley", "value": 5, "years": 2},
    "rye": {"crop": "rye", "value": 7, "years": 1},
}
CYCLE = {"duration": "years", "cyclic": True}
fewer = settings(max_examples=max(1, settings().max_examples // 3))


def with_stands(rng, cyclic):
    """Items of which one at least stands for several periods, and rules that often allow it."""
    items, options = sequence_problem(rng, most_items=3)
    while len(items) < 2 or options["cyclic"] != cyclic:
        items, options = sequence_problem(rng, most_items=3)
    items["i0"]["years"], items["i1"]["years"] = rng.choice([2, 2, 3]), rng.choice([1, 1, 2])
    options["rules"] = [
        replace(rule, penalty=2) if rng.random() < 0.4 else rule for rule in options["rules"]
    ]
    return items, options | {"duration": "years"}


def pinned_cycle(rng):
    (items, options), periods = with_stands(rng, cyclic=True), rng.randint(2, 6)
    pins = rng.choice([{0: "i0", -1: "i0"}, {1: "i1"}, some_pins(rng, items, periods)])
    return items, periods, options | {"pins": pins, "count": rng.choice([None, None, 1, 2])}


def cyclic_farm(rng):
    items, options = with_stands(rng, cyclic=True)
    options["rules"] = [rule for rule in options["rules"] if rule.time is None]
    areas = {f"f{n}": {"area": rng.randint(1, 3)} for n in range(rng.randint(2, 3))}
    items = {name: row | {"name": name} for name, row in items.items()}
    limit = {rng.choice(["least", "most"]): {rng.choice(["i0", "i1"]): rng.randint(1, 4)}}
    pins = {("f0", 1): "i1"} if rng.random() < 0.3 else {}
    farm = {"items": items, "fields": areas, "periods": rng.randint(2, 4), "pins": pins}
    return farm | options | {"quotas": [rp.Quota("name", **limit)]}


def faults(found, first=0):
    return [(x.step - first, x.rule, x.color, x.early, x.penalty) for x in found if x.step >= first]


@given(rng=randoms)
def test_a_plan_that_is_rolled_forward_keeps_its_faults(rng):
    items, options = with_stands(rng, cyclic=False)
    before, rest = (
        soft_oracle.listed(items, rng.choices(list(items), k=rng.randint(1, 4)), "years")
        for _ in range(2)
    )
    whole = rp.check_plan(items, before + rest, **options | {"history": []})
    rolled = rp.check_plan(items, rest, **options | {"history": before})
    assert faults(rolled) == faults(whole, len(before))


@given(rng=randoms)
def test_plans_after_a_history_of_stands(rng):
    (items, options), periods = with_stands(rng, cyclic=False), rng.randint(1, 4)
    entries = [*options["history"], *items, "i0"]
    runs = ([entry] * rng.randint(1, 4) for entry in rng.choices(entries, k=3))
    options["history"] = history = list(itertools.chain(*runs))
    best = max(soft_oracle.plan_totals(items, periods, **options).values(), default=None)
    expected = ("infeasible", None) if best is None else ("optimal", pytest.approx(float(best)))
    plan = rp.plan(items, periods, threads=1, **options)
    assert (plan.status, plan.total) == expected
    if not any(rule.time for rule in options["rules"]):
        past = {f"past {chr(97 + at)}": entry for at, entry in enumerate(history)}
        options["history"] = list(past)
        farm = rp.plan_fields(items, {"f": {"area": 1} | past}, periods, gap=0, **options)
        assert (farm.status, farm.total) == expected


@pytest.mark.parametrize(
    ("history", "early"),
    [
        (["ley", "ley"], []),
        (["ley"], []),
        (["ley", "ley", "ley"], [3]),
        (["ley", "ley", "ley", "ley"], [2]),
        ([["ley", "rye"], "ley"], [3]),
    ],
)
@pytest.mark.filterwarnings("ignore:The rule .* counts a stand", "ignore:The history ends with")
def test_a_history_is_cut_into_stands_from_its_oldest_entry(history, early):
    rule = rp.Rule("crop", {"ley": 5}, at_most=2)
    found = rp.check_plan(
        CROPS, ["rye", "ley", "ley"], rules=rule, history=history, duration="years"
    )
    assert [each.early for each in found] == early


@given(rng=randoms)
def test_pinned_cycles_and_their_alternatives(rng):
    items, periods, options = pinned_cycle(rng)
    totals = soft_oracle.plan_totals(items, periods, **options)
    turns = 1 if options["pins"] else periods
    distinct = {min(x[at:] + x[:at] for at in range(turns)): total for x, total in totals.items()}
    count, size = options.pop("count"), rng.choice([1, 6])
    asked = with_most_uses(sequencing(items, **{"transitions": None} | options), count)
    plans = [
        plan for plan in ranked_plans(asked, periods, "value", size, Limits(threads=1)) if plan
    ]
    best = sorted(map(float, distinct.values()), reverse=True)[:size]
    assert [plan.total for plan in plans] == pytest.approx(best)
    assert [float(totals[tuple(plan.items)]) for plan in plans] == pytest.approx(best)
    assert len({tuple(plan.items) for plan in plans}) == len(plans)


@fewer
@given(rng=randoms)
def test_a_stopped_cycle_has_a_true_bound(tuned, rng):
    items, periods, options = pinned_cycle(rng)
    best = max(soft_oracle.plan_totals(items, periods, **options).values(), default=None)
    for last in (int(2.5**power) + rng.randrange(5) for power in range(20)):
        with tuned(poll_always=True), stop_at(last):
            plan = rp.plan(items, periods, threads=1, **options)
        if plan.status in ("optimal", "infeasible"):
            assert plan.total == (None if best is None else pytest.approx(float(best)))
            break
        assert best is None or plan.bound is None or plan.bound >= best - 1e-9


@fewer
@given(rng=randoms)
def test_the_checker_judges_each_cycle_as_the_oracle_does(rng):
    items, periods, options = pinned_cycle(rng)
    periods, options["pins"] = min(periods, 4), {}
    totals = soft_oracle.plan_totals(items, periods, **options)
    penalty_of = {
        order: soft_oracle.sequence_penalty(items, stands, **options)
        for stands in soft_oracle.all_stands(items, periods, "years")
        for order in soft_oracle.layouts(items, stands, **options)
    }
    for order in itertools.product(items, repeat=periods):
        penalties = [found.penalty for found in rp.check_plan(items, order, **options)]
        assert (None not in penalties) == (order in totals)
        if order in totals:
            assert sum(penalties) == pytest.approx(float(penalty_of[order]))


@fewer
@given(rng=randoms)
def test_the_kernel_judges_each_cycle_as_the_oracle_does(rng):
    arguments = cyclic_farm(rng) | {"fields": {"f0": {"area": 1}}, "pins": {}}
    with mock.patch.object(fields, "solve", wraps=fields.solve) as solve:
        rp.plan_fields(**arguments)
    problem, names = Problem(solve.call_args.args[0], Limits()), list(arguments["items"])
    orders = list(itertools.product(range(len(names)), repeat=arguments["periods"]))
    found = {
        tuple(names[item] for item in order): problem.number(worth)
        for order, worth in zip(
            orders, problem.kernel.worths([0] * len(orders), orders), strict=True
        )
        if worth != fields._fields.FORBIDDEN
    }
    totals = soft_oracle.plan_totals(**arguments)
    assert found == pytest.approx({order: float(total) for order, total in totals.items()})


@pytest.mark.parametrize("cp_sat_alone", [False, True])
@fewer
@given(rng=randoms)
def test_cyclic_farms(cp_sat_alone, rng):
    arguments = cyclic_farm(rng)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(fields, "why_no_farm", lambda *_: "")
        if cp_sat_alone:
            patch.setattr(Relaxation, "tighten", lambda *_: iter(()))
            patch.setattr(Annealing, "round", lambda *_: [])
        farm = rp.plan_fields(**arguments, gap=0, threads=1)
    best = best_total(**arguments)
    assert farm.status == ("infeasible" if best is None else "optimal")
    assert farm.total == (None if best is None else pytest.approx(float(best)))


@FarmParameters.using(cp_sat=False)
def test_many_fields_stagger_their_leys_without_cp_sat():
    areas = {n: {"area": 1} for n in range(30)}
    quota = rp.Quota("crop", most={"rye": 10})
    farm = rp.plan_fields(CROPS, areas, 3, quotas=quota, threads=1, **CYCLE)
    assert (farm.status, farm.total) == ("optimal", 30 * 17)
    assert sum(plan.items == ["ley", "rye", "ley"] for plan in farm.plans.values()) == 10


def test_a_stand_over_the_end_is_charged_where_it_begins():
    effects = {("rye", "ley"): 1, ("ley", "rye"): 20}
    rule = rp.Rule("crop", {"ley": 2}, penalty=3)
    plan = rp.plan(CROPS, 3, rules=rule, transitions=effects, pins={1: "rye"}, count=1, **CYCLE)
    assert (plan.items, plan.total) == (["ley", "rye", "ley"], 35)
    columns = plan._columns()
    assert (columns["transition"], columns["penalty"]) == ([0, 20, 1], [0, 0, -3])
    (row,) = rows_of(plan._tracks, 3, True, plan.violations)
    assert (row.marks, row.blocked, row.early) == ([0, 2], {0, 1, 2}, {2})


@pytest.mark.parametrize(
    ("cycle", "cut_off"),
    [
        ("ley rye ley", []),
        ("ley ley ley rye ley", []),
        ("ley ley rye ley ley", []),
        ("ley ley ley ley", []),
        ("ley ley ley", [2]),
        ("ley ley rye ley", [1]),
        ("ley", [0]),
    ],
)
def test_one_lap_holds_whole_stands(cycle, cut_off):
    assert [each.step for each in rp.check_plan(CROPS, cycle.split(), **CYCLE)] == cut_off


def test_a_missing_transition_is_named_for_a_stand_over_the_end():
    effects = {("ley", "rye"): 0}
    plan = rp.plan(CROPS, 3, transitions=effects, pins={0: "ley", 1: "rye"}, **CYCLE)
    assert "It would work with 'rye' to 'ley'." in plan.stats["advice"]
