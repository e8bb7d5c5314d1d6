"""`plan_fields` against exhaustive search, with its parts on and off."""

import json
import random
from contextlib import ExitStack
from fractions import Fraction
from unittest import mock

import numpy as np
import pytest
import slips
from farm_problems import best_total, farm_problem, fine_farm
from hypothesis import given, settings
from problems import randoms, stop_at
from reasons import assert_why_no_farm

import rainbowpath as rp
from rainbowpath.plans import fields
from rainbowpath.plans.fields import problem
from rainbowpath.plans.fields.annealing import Annealing
from rainbowpath.plans.fields.direct import DirectModel
from rainbowpath.plans.fields.mixture import Mixture
from rainbowpath.plans.fields.pricing import Pricing
from rainbowpath.plans.fields.relaxation import Relaxation
from rainbowpath.runtime.limits import PollParameters

CROPS = {"potato": {"crop": "potato", "value": 9}, "wheat": {"crop": "wheat", "value": 5}}
fewer = settings(max_examples=max(1, settings().max_examples // 3))


def solved(arguments, *patches, **more):
    with ExitStack() as stack:
        for patch in (mock.patch.object(fields, "why_no_farm", return_value=""), *patches):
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
    slips.allow(slips.OF_RANDOM_RULES + slips.OF_RANDOM_QUOTAS + slips.OF_RANDOM_HISTORIES)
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
    if not farm:
        assert_why_no_farm(farm.stats["reason"], arguments)


@given(rng=randoms)
def test_cp_sat_alone(rng):
    arguments = farm_problem(rng)
    assert_proven(solved(arguments, *cp_sat_alone()), best_total(**arguments))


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
    digits = mock.patch("rainbowpath.plans.fields.direct._DIGIT_BITS", rng.choice([1, 2, 16]))
    assert_proven(solved(arguments, coarse, digits), best_total(**arguments))


def cp_sat_alone():
    return (
        mock.patch.object(Relaxation, "tighten", return_value=iter(())),
        mock.patch.object(Annealing, "round", return_value=[]),
    )


@pytest.mark.parametrize("alone", [False, True])
@given(rng=randoms)
def test_numbers_of_nine_digits_and_ties_at_a_limit(alone, rng):
    arguments = fine_farm(rng)
    farm, best = solved(arguments, *(cp_sat_alone() if alone else ())), best_total(**arguments)
    assert farm.status == ("infeasible" if best is None else "optimal")
    if farm:
        plans = {name: plan.items for name, plan in farm.plans.items()}
        pins = {(name, at): item for name in plans for at, item in enumerate(plans[name])}
        # With every period pinned, the oracle gives the exact total of these very plans.
        assert best_total(**arguments, pins=pins) == best
        assert farm.total == pytest.approx(float(best), rel=1e-12)


def test_areas_as_a_map_gives_them():
    areas = with_areas(
        28.788072015, 5.070689112, 1.684868267, 29.960288957, 6.343355725, 4.497169833
    )
    items = {crop: {"crop": crop, "value": v} for crop, v in {"a": 3, "b": 2, "c": 2}.items()}
    quota = rp.Quota("crop", least={"a": 0.1, "b": 0.3, "c": 0.15}, share=True)
    arguments = {"items": items, "fields": areas, "periods": 1, "quotas": [quota]}
    farm = solved(arguments, *cp_sat_alone())
    assert (farm.status, farm.total) == ("optimal", pytest.approx(187.719865887, rel=1e-12))


@pytest.mark.parametrize(("beside", "count"), [(-1, 11), (0, 12), (1, 12)])
def test_many_like_fields_just_beside_a_limit(beside, count):
    area, odd = Fraction("123.456789012"), Fraction("4000.000000001")
    quota = rp.Quota("crop", most={"potato": float(12 * area + Fraction(beside, 10**9))})
    areas = with_areas(*[float(area)] * 24, float(odd))
    arguments = {"items": CROPS, "fields": areas, "periods": 1, "quotas": quota}
    spy = mock.patch.object(DirectModel, "refine", autospec=True, side_effect=DirectModel.refine)
    with spy as refine:
        farm = solved(arguments, *cp_sat_alone())
    assert farm.status == "optimal"
    assert sum(plan.items == ["potato"] for plan in farm.plans.values()) == count
    # Millions of sets of 12 fields miss the limit by a billionth, and one repair rules out all.
    assert refine.call_count <= 1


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

    every_poll = PollParameters.using(report_seconds=0)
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
