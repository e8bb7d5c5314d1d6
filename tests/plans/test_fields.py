"""`plan_fields` against exhaustive search, with its parts on and off."""

import json
import random
from contextlib import ExitStack
from unittest import mock

import numpy as np
import pytest
from farm_problems import best_total, farm_problem
from hypothesis import given, settings
from problems import randoms, stop_at

import rainbowpath as rp
from rainbowpath.plans import fields
from rainbowpath.plans.fields import problem
from rainbowpath.plans.fields.annealing import Annealing
from rainbowpath.plans.fields.mixture import Mixture
from rainbowpath.plans.fields.pricing import Pricing
from rainbowpath.plans.fields.relaxation import Relaxation

CROPS = {"potato": {"crop": "potato", "value": 9}, "wheat": {"crop": "wheat", "value": 5}}
fewer = settings(max_examples=max(1, settings().max_examples // 3))


def solved(arguments, *patches, **more):
    with ExitStack() as stack:
        for patch in (mock.patch.object(fields, "why_no_farm"), *patches):
            stack.enter_context(patch)
        return rp.plan_fields(**arguments, **{"gap": 0, "threads": 1} | more)


def assert_proven(farm, best):
    assert farm.status == ("infeasible" if best is None else "optimal")
    assert farm.total == farm.bound == (None if best is None else pytest.approx(float(best)))


def assert_true(farm, best):
    if farm.status in ("optimal", "infeasible"):
        assert_proven(farm, best)
    elif best is not None and farm.bound is not None:
        assert farm.bound >= best - 1e-9


def with_areas(*areas):
    return {f"f{n}": {"area": area} for n, area in enumerate(areas)}


def test_shared_cases(shared):
    for line in (shared / "cases" / "farms.jsonl").read_text().splitlines():
        case = json.loads(line)
        arguments = case["args"] | {
            "rules": [rp.Rule(**each) for each in case["rules"]],
            "quotas": [rp.Quota(**each) for each in case["quotas"]],
        }
        for name in {"transitions", "values", "pins"} & set(arguments):
            arguments[name] = {(a, b): value for a, b, value in arguments[name]}
        assert_proven(rp.plan_fields(**arguments), case["answer"])


@given(rng=randoms)
def test_farms_agree_with_brute_force(rng):
    arguments = farm_problem(rng)
    farm = rp.plan_fields(**arguments, gap=0, threads=rng.choice([1, 2]))
    assert_proven(farm, best_total(**arguments))
    assert farm or farm.stats["reason"]


@given(rng=randoms)
def test_cp_sat_alone(rng):
    arguments = farm_problem(rng)
    no_bound = mock.patch.object(Relaxation, "tighten", return_value=iter(()))
    no_annealing = mock.patch.object(Annealing, "round", return_value=[])
    assert_proven(solved(arguments, no_bound, no_annealing), best_total(**arguments))


@fewer
@given(rng=randoms)
def test_the_search_alone_prices(rng):
    arguments = farm_problem(rng)
    no_guesses = mock.patch.object(Pricing, "guess", lambda self, prices, known: known)
    assert_proven(solved(arguments, no_guesses), best_total(**arguments))


@fewer
@given(rng=randoms)
def test_no_claim_rests_on_the_linear_program(rng):
    arguments, solve = farm_problem(rng), Mixture.solve

    def wrong(self, *args):
        blend = solve(self, *args)
        size = rng.choice([1e12, 1e14, 1e30, np.nan])
        noise = np.reshape([rng.uniform(-1, 1) for _ in blend.duals.flat], blend.duals.shape)
        return None if rng.random() < 0.2 else blend._replace(duals=blend.duals + size * noise)

    farm = solved(arguments, mock.patch.object(Mixture, "solve", wrong))
    assert_proven(farm, best_total(**arguments))


@fewer
@given(rng=randoms)
def test_numbers_that_must_be_rounded(rng):
    arguments = farm_problem(rng)
    coarse = mock.patch.multiple(problem, _POINT_BITS=rng.choice([4, 7]), _AREA_BITS=3)
    assert_proven(solved(arguments, coarse), best_total(**arguments))


@fewer
@given(rng=randoms)
def test_a_gap_leaves_a_true_bound(rng):
    arguments, gap = farm_problem(rng), rng.choice([0.01, 0.3, 1])
    farm, best = solved(arguments, gap=gap), best_total(**arguments)
    assert_true(farm, best)
    assert best is None or farm.bound - farm.total <= gap * abs(farm.bound) + 1e-9


@fewer
@given(rng=randoms)
def test_a_stop_leaves_a_true_bound(rng):
    arguments = farm_problem(rng)
    assert_true(solved(arguments, stop_at(rng.randrange(40))), best_total(**arguments))


def big_farm():
    rng = random.Random(1)
    items = {n: {"crop": n} for n in range(6)}
    areas = with_areas(*(rng.randint(100, 900) / 100 for _ in range(40)))
    values = {(field, n): 100 * n + rng.randint(0, 60) for field in areas for n in items}
    limits = {"quotas": rp.Quota("crop", most=0.22, share=True), "rules": rp.Rule("crop", 2)}
    return {"items": items, "fields": areas, "periods": 5, "values": values} | limits


def test_many_fields_reach_the_gap_without_cp_sat():
    farm = solved(big_farm(), gap=0.02)
    assert (farm.status, farm.stats["method"]) == ("feasible", "column generation")
    assert farm.total < farm.bound <= 1.02 * farm.total
    assert "proven to be within" in farm._repr_html_()


def test_ctrl_c_keeps_the_plans():
    def progress(report):
        if report.best is not None:
            raise KeyboardInterrupt

    every_poll = mock.patch("rainbowpath.model.limits._REPORT_SECONDS", 0)
    with pytest.raises(KeyboardInterrupt) as caught:
        solved(big_farm(), every_poll, progress=progress, threads=2)
    assert caught.value.result.status == "feasible"
    assert caught.value.result.stats["stopped"] == "interrupt"


@pytest.mark.parametrize(("limit", "cause"), [("time_limit", "time"), ("memory_limit", "memory")])
def test_limits_of_nothing(limit, cause):
    farm = solved(big_farm(), **{limit: 0})
    assert (farm.status, farm.stats["stopped"], farm.plans) == ("unknown", cause, {})


@pytest.mark.parametrize(
    ("areas", "quota", "potatoes"),
    [
        ((0.1, 0.2, 0.7), {"most": 0.3}, 0.3),
        ((0.1, 0.2, 0.3), {"least": 1, "most": 1, "share": True}, 0.6),
        ((7, 7, 7), {"most": 1 / 3, "share": True}, 7),
        ((7, 7, 7), {"most": 0.3333, "share": True}, 0),
        ((20 / 3, 20 / 3, 20 / 3, 1), {"most": 20}, 20),
        ((2**0.5, 1000 * 3**0.5, 5**0.5 / 100), {"least": 1, "share": True}, 1733.48738181),
        ((10**14, 10**14 + 1, 1), {"most": 10**14}, 10**14),
    ],
)
def test_areas_are_exact(areas, quota, potatoes):
    sides = {k: v if k == "share" else {"potato": v} for k, v in quota.items()}
    farm = rp.plan_fields(CROPS, with_areas(*areas), 1, quotas=rp.Quota("crop", **sides), gap=0)
    plans = zip(areas, farm.plans.values(), strict=True)
    grown = sum(area for area, plan in plans if "potato" in plan.items)
    assert farm.status == "optimal"
    assert grown == (potatoes if isinstance(grown, int) else pytest.approx(potatoes))


@pytest.mark.parametrize("values", [(2**0.5, 2**0.5 - 1e-3), (2**57 + 1, 2**57), (1e-30, 1e-31)])
def test_values_of_any_size(values):
    items = {name: {"crop": name, "value": v} for name, v in zip("ab", values, strict=True)}
    farm = rp.plan_fields(items, with_areas(2, 3, 4), 1, quotas=rp.Quota("crop", most=5), gap=0)
    assert farm.status == "optimal"
    assert [plan.items for plan in farm.plans.values()] == [["a"], ["a"], ["b"]]
