"""Stops are forced at the n-th poll, so no test depends on a clock."""

import threading
from itertools import count

import numpy as np
import pytest
from ordering.cases import assert_valid, production_line
from ortools.sat.python import cp_model

import rainbowpath as rp
from rainbowpath.engines.cpsat import solver as cpsat
from rainbowpath.orders import _ordering
from rainbowpath.orders.parameters import OrderParameters
from rainbowpath.runtime.limits import Limits, PollParameters

PROBLEMS = {
    "flow": production_line([7, 6, 5, 4], [rp.Rule("product", 4, at_most=2)]),
    "circuit": production_line([1] * 14, [], cyclic=True),
    "no transitions": production_line([900] * 30, [rp.Rule("product", 25)]) | {"transitions": None},
    "infeasible": production_line([2] * 4, [rp.Rule("product", 1)])
    | {"transitions": {(a, a ^ 1): 1 for a in range(4)}},
}


def stop_at(patch, turn, cause):
    """Return a list that holds the polls once the stop has come."""
    polls, poll, came = count(1), Limits.poll, []

    def forced(limits, *arguments):
        if next(polls) == turn:
            came.append(turn)
            if cause == "interrupt":
                raise KeyboardInterrupt
            limits.stopped = cause
        return poll(limits, *arguments)

    patch.setattr(Limits, "poll", forced)
    return came


def result_of(problem):
    try:
        return rp.arrange(**problem, threads=1)
    except KeyboardInterrupt as interrupt:
        return interrupt.result


@pytest.mark.parametrize("cause", ["time", "interrupt"])
@pytest.mark.parametrize("name", PROBLEMS)
def test_a_stop_at_any_poll_tells_no_lie(name, cause):
    problem = PROBLEMS[name]
    truth, statuses, turn = result_of(problem), set(), 0
    assert truth.status == ("infeasible" if name == "infeasible" else "optimal")
    while True:
        turn += 1 + turn // 8
        with pytest.MonkeyPatch.context() as patch:
            came = stop_at(patch, turn, cause)
            plan = result_of(problem)
        statuses.add(plan.status)
        if plan.status in ("optimal", "infeasible"):
            assert (plan.status, plan.total) == (truth.status, truth.total)
        else:
            assert plan.stats["stopped"] == cause
        if plan.status == "feasible":
            assert_valid(problem, plan)
            assert plan.bound <= truth.total <= plan.total
        elif truth and plan.bound is not None:
            assert plan.bound <= truth.total
        if not came:
            break
    assert "unknown" in statuses
    assert "feasible" in statuses or name in ("no transitions", "infeasible")


def test_no_time_at_all():
    plan = rp.arrange(**PROBLEMS["flow"], time_limit=0)
    assert (plan.status, plan.stats["stopped"]) == ("unknown", "time")


@pytest.mark.parametrize(("size", "status"), [(100, "unknown"), (100_000, "feasible")])
def test_too_little_memory(size, status):
    plan = rp.arrange(**PROBLEMS["flow"], memory_limit=size)
    assert (plan.status, plan.stats["stopped"]) == (status, "memory")


def test_a_model_that_is_too_large_is_not_built():
    best = rp.arrange(**PROBLEMS["circuit"]).total
    with OrderParameters.using(most_variables=10):
        plan = rp.arrange(**PROBLEMS["circuit"])
    assert (plan.status, plan.stats["method"]) == ("feasible", "local search")
    assert 0 < plan.bound <= best <= plan.total


@PollParameters.using(report_seconds=0)
def test_progress_is_in_the_users_units():
    problem = dict(PROBLEMS["flow"])
    problem["transitions"] = {pair: x / 4 - 100 for pair, x in problem["transitions"].items()}
    seen = []
    total = rp.arrange(**problem, progress=seen.append).total
    known = [report for report in seen if report.best is not None]
    assert known
    assert all(report.bound <= total <= report.best < 0 for report in known)


@PollParameters.using(report_seconds=0)
def test_an_error_in_progress_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        rp.arrange(**PROBLEMS["flow"], progress=lambda report: report.best and 1 / 0)


def test_cp_sat_is_left_behind_if_it_is_slow_to_stop(monkeypatch):
    model = cp_model.CpModel()
    model.minimize(model.new_int_var(3, 9, ""))
    limits, release, solve = Limits(), threading.Event(), cp_model.CpSolver.solve

    def slow(*arguments):
        status = solve(*arguments)
        limits.stopped = "time"
        release.wait()
        return status

    monkeypatch.setattr(cp_model.CpSolver, "solve", slow)
    try:
        answer = cpsat.run(model, limits)
    finally:
        release.set()
    assert (answer.values, answer.proven) == ([3], False)


@pytest.mark.parametrize(
    "fault",
    [{"counts": [0]}, {"colors": [1]}, {"color_sizes": [2]}, {"at_most": []}, {"past_sizes": [1]}],
)
def test_the_kernel_refuses_arrays_that_do_not_match(fault):
    lists = {"counts": [2], "color_sizes": [1], "colors": [0], "windows": [2], "at_most": [1]}
    lists |= {"past_sizes": [0], "past": []} | fault
    arrays = {name: np.array(values, dtype=np.int64) for name, values in lists.items()}
    with pytest.raises(ValueError, match=r"range|match|needs"):
        _ordering.Search(**arrays, cyclic=False, arcs=None, seed=0)
