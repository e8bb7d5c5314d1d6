"""The dynamic program of `arrange`, against exhaustive search and against CP-SAT."""

import math
import random
from contextlib import contextmanager
from itertools import permutations

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from ordering.cases import SMALL, assert_best, assert_valid, best_total, problems
from problems import stop_at

import rainbowpath as rp
from rainbowpath.orders import _ordering, dynamic, rounds
from rainbowpath.orders.parameters import OrderParameters


@contextmanager
def program_alone(**changes):
    """It starts from the first order that is found, and no model follows it."""

    def first_order(run, effort):
        run._search.repair(1_000_000, run._best.poll)
        run._keep(run._search.best())

    with OrderParameters.using(program=True, **changes), pytest.MonkeyPatch.context() as patch:
        patch.setattr(rounds._Run, "_search_locally", first_order)
        patch.setattr(rounds, "choices", lambda *_: [])
        yield


def points(seed, size, colors=5, r=2):
    """In clusters, which the cheapest walks do not leave unless cuts are priced."""
    chance = random.Random(seed)
    spots = [(chance.gauss(300 * (i % 3), 60), chance.gauss(0, 60)) for i in range(size)]
    rounded = float if seed % 2 else round
    return {
        "items": {i: {"color": i % colors, "n": 1} for i in range(size)},
        "rules": [rp.Rule("color", r)],
        "transitions": {
            (a, b): rounded(math.dist(spots[a], spots[b])) for a, b in permutations(range(size), 2)
        },
        "cyclic": seed % 4 < 2,
        "history": [],
    }


@given(problems(transitions=True))
def test_the_program_alone(problem):
    assume(best_total(problem) is not None)
    with program_alone():
        assert_best(problem, rp.arrange(**problem))


@given(data=st.data())
def test_costs_that_it_must_round_give_true_bounds(data):
    huge = st.builds(lambda high, low: high * 2**57 + low, st.integers(-3, 8), SMALL)
    problem = data.draw(problems(huge, transitions=True, longest=6))
    assume((best := best_total(problem)) is not None)
    with program_alone():
        plan = rp.arrange(**problem)
    assert plan.bound <= best <= plan.total < best + 2**30


@pytest.mark.parametrize("seed", range(8))
def test_it_agrees_with_cp_sat_and_narrow_passes_claim_nothing_false(seed):
    problem = points(seed, 14)
    with OrderParameters.using(program=False):
        best = pytest.approx(rp.arrange(**problem, threads=1).total, rel=1e-9)
    with program_alone():
        plan = rp.arrange(**problem)
    assert (plan.status, plan.total, plan.stats["method"]) == ("optimal", best, "sweep")
    for widest in (1, 4):
        with program_alone(widest_pass=widest):
            narrow = rp.arrange(**problem)
        assert narrow.bound <= plan.total + 1e-6 <= narrow.total + 2e-6


@pytest.mark.parametrize("interrupt", [False, True])
def test_a_stop_at_any_poll_tells_no_lie(interrupt, monkeypatch):
    problem = points(0, 20, colors=6, r=3)
    best, bounds = rp.arrange(**problem), set()
    assert (best.status, best.stats["method"]) == ("optimal", "sweep")
    run = dynamic.DynamicProgram.run
    for last in (0, 1, 2, 3, 5, 8):

        def stopped_run(*arguments, last=last):
            with stop_at(last, interrupt):
                return run(*arguments)

        monkeypatch.setattr(dynamic.DynamicProgram, "run", stopped_run)
        try:
            with program_alone():
                plan = rp.arrange(**problem)
        except KeyboardInterrupt as stop:
            plan = stop.result
        assert_valid(problem, plan)
        assert plan.bound <= best.total <= plan.total
        bounds.add(plan.bound)
    assert len(bounds) > 1


@pytest.mark.parametrize(
    "fault",
    [{"counts": [0]}, {"counts": [1] * 65}, {"kinds": [1, 2]}, {"heads": [0]}, {"heads": [2]}],
)
def test_the_kernel_refuses_an_automaton_that_does_not_match(fault):
    lists = {"counts": [1], "kinds": [1, 0], "head_sizes": [1, 0], "heads": [1]} | fault
    arrays = {name: rounds.integers(values) for name, values in lists.items()}
    arcs = rounds.integers([1, 0, 0]).reshape(1, 3)
    with pytest.raises(ValueError, match=r"range|many|depot"):
        _ordering.Sweep(**arrays, arcs=arcs, root=1, grain=1, widest=1)
