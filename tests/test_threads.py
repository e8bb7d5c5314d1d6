"""The annealers of orders and farms on two threads, with problems that need no CP-SAT."""

import random

import pytest
from problems import stop_at

import rainbowpath as rp
from rainbowpath.engines import cpsat

pytestmark = pytest.mark.threaded


@pytest.fixture(autouse=True)
def without_cp_sat(monkeypatch):
    monkeypatch.setattr(cpsat, "load", lambda *_: pytest.fail("The problem needs CP-SAT."))


def day(seed):
    """The soft rule sends these cars to the annealer, and counting proves its order best."""
    rng = random.Random(seed)
    cars = {n: {"paint": n % 5, "roof": n % 2 or rng.random() < 0.2} for n in range(100)}
    rules = [rp.Rule("paint", 10, at_most=10), rp.Rule("roof", {True: 1}, penalty=1000)]
    return {"items": cars, "rules": rules, "transitions": 1, "transitions_by": "paint"}


def farm(seed):
    rng = random.Random(seed)
    items = {n: {"crop": n} for n in range(6)}
    fields = {f"f{n}": {"area": rng.randint(100, 900) / 100} for n in range(40)}
    values = {(field, n): 100 * n + rng.randint(0, 60) for field in fields for n in items}
    limits = {"quotas": rp.Quota("crop", most=0.22, share=True), "rules": rp.Rule("crop", 2)}
    return {"items": items, "fields": fields, "periods": 5, "values": values} | limits


@pytest.mark.parametrize("seed", range(3))
def test_the_race_of_the_annealers_has_one_winner(seed):
    one, other = (rp.arrange(**day(seed), threads=2) for _ in range(2))
    assert (one.status, one.stats["method"]) == ("optimal", "local search")
    assert one.items == other.items


@pytest.mark.parametrize("seed", range(3))
def test_a_farm_is_priced_and_annealed_on_two_threads(seed):
    found = rp.plan_fields(**farm(seed), gap=0.02, threads=2)
    assert found.stats["method"] == "column generation"
    assert found.total <= found.bound <= 1.02 * found.total


def test_a_stop_reaches_the_annealers_of_an_order():
    best = rp.arrange(**day(0), threads=2).total
    for last in range(12):
        with stop_at(last):
            plan = rp.arrange(**day(0), threads=2)
        assert plan.status == "optimal" or plan.stats["stopped"] == "time"
        assert plan.bound is None or plan.bound <= best
        assert not plan or plan.total >= best


def test_a_stop_reaches_the_threads_of_a_farm():
    best = rp.plan_fields(**farm(0), gap=0.02, threads=2)
    for last in (2**n for n in range(10)):
        with stop_at(last):
            found = rp.plan_fields(**farm(0), gap=0.02, threads=2)
        assert found or found.stats["stopped"] == "time"
        assert found.bound is None or found.bound >= best.total
        assert not found or found.total <= best.bound
