"""`arrange`, and each of its parts alone, against exhaustive search."""

from contextlib import contextmanager
from fractions import Fraction
from itertools import combinations, permutations

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from oracle import obeys
from ordering.cases import (
    SMALL,
    assert_best,
    assert_valid,
    best_total,
    copies,
    problems,
    production_line,
    total_of,
)

import rainbowpath as rp
from rainbowpath.orders import candidates as choice
from rainbowpath.orders import rounds
from rainbowpath.orders.counting import most_that_fit
from rainbowpath.orders.parameters import OrderParameters
from rainbowpath.orders.problem import Color

# Each example runs CP-SAT, so there are fewer of them.
fewer = settings(max_examples=settings().max_examples // 4)

MODELS = {
    "circuit": lambda problem, best: [
        (choice.slots if problem.arcs is None else choice.circuit)(problem)
    ],
    "slots": lambda problem, best: [choice.slots(problem)],
    "flow": lambda problem, best: choice.flows(problem, best)[-1:],
    "relaxed flows": choice.flows,
}


@contextmanager
def only(model, **changes):
    """Without the local search, unless `changes` turn it on. It yields a patcher for more."""
    changes = {"local_search": False, "few_flow_steps": 12} | changes
    with OrderParameters.using(**changes), pytest.MonkeyPatch.context() as patch:
        patch.setattr(rounds, "choices", MODELS[model])
        yield patch


@given(problems())
def test_arrange(problem):
    assert_best(problem, rp.arrange(**problem))


@pytest.mark.parametrize("model", MODELS)
@fewer
@given(data=st.data())
def test_each_model_alone(model, data):
    problem = data.draw(problems(transitions=model == "circuit" or None))
    assume(len(copies(problem)) > 1)
    with only(model, longest_spelt_out=data.draw(st.sampled_from([0, 32]))) as patch:
        if data.draw(st.booleans(), label="keep the arcs that clash"):
            patch.setattr(rounds, "without_clashes", lambda problem, arcs: arcs)
        assert_best(problem, rp.arrange(**problem, threads=1))


@pytest.mark.parametrize("model", MODELS)
@fewer
@given(problem=problems(transitions=True, longest=6), prune=st.booleans())
def test_each_model_beats_the_first_order_found(model, problem, prune):
    def first_order(run, effort):
        run._search.repair(100_000, run._best.poll)
        run._keep(run._search.best())

    with only(model, local_search=True) as patch:
        patch.setattr(rounds._Run, "_search_locally", first_order)
        if not prune:
            patch.setattr(rounds._Run, "_promising", lambda run: run._problem)
        assert_best(problem, rp.arrange(**problem, threads=1))


@fewer
@given(problems(longest=6))
def test_local_search_alone_finds_the_optimum_of_a_tiny_problem(problem):
    best = best_total(problem)
    assume(best is not None)
    with OrderParameters.using(most_variables=-1):
        plan = rp.arrange(**problem)
    assert_valid(problem, plan)
    assert plan.bound <= best == plan.total


@given(problems(transitions=True, longest=5))
def test_the_kernel_judges_orders_as_the_oracle_does(problem):
    present = [item for item, row in problem["items"].items() if row["n"]]
    verdicts = {}

    def judge_all(run, effort):
        for order in set(permutations(copies(problem))):
            verdicts[order] = run._search.offer(rounds.integers(map(present.index, order)))
        raise rounds.Stopped

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(rounds._Run, "_search_locally", judge_all)
        rp.arrange(**problem)
    assume(verdicts)
    assert verdicts == {order: total_of(problem, order) is not None for order in verdicts}


@pytest.mark.parametrize("model", ["circuit", "relaxed flows"])
@fewer
@given(data=st.data())
def test_huge_integers_are_exact(model, data):
    huge = st.builds(lambda high, low: high * 2**57 + low, st.integers(-3, 8), SMALL)
    problem = data.draw(problems(huge, transitions=True, longest=6))
    assume(len(copies(problem)) > 1)
    with only(model):
        assert_best(problem, rp.arrange(**problem, threads=1))


@fewer
@given(
    problems(
        st.one_of(
            SMALL.map(lambda x: x / 10),
            SMALL.map(lambda x: x / 3),
            st.floats(0, 1e-3),
            st.sampled_from([1e18, 1e300]),
        ),
        transitions=True,
        longest=6,
    )
)
def test_floats(problem):
    plan = rp.arrange(**problem, threads=1)
    exact = problem | {"transitions": {k: Fraction(x) for k, x in problem["transitions"].items()}}
    best = best_total(exact)
    assert plan.status == ("infeasible" if best is None else "optimal")
    if plan:
        assert float(total_of(exact, plan.items)) == pytest.approx(float(best), rel=1e-9, abs=1e-9)


@pytest.mark.parametrize("seed", range(6))
def test_the_models_agree_beyond_brute_force(seed):
    rule = [rp.Rule("product", 2), rp.Rule("product", 4, at_most=2), rp.Rule("family", 1)][seed % 3]
    problem = production_line([2, 2, 3, 1, 2], [rule], seed, cyclic=seed > 2)
    best = rp.arrange(**problem)
    assert_valid(problem, best)
    for model in ("slots", "flow", "relaxed flows"):
        with only(model):
            plan = rp.arrange(**problem, threads=1)
        assert (plan.status, plan.total) == (best.status, best.total)


@pytest.mark.parametrize("cyclic", [False, True])
def test_many_kinds_are_joined_by_cuts_as_they_are_needed(cyclic):
    problem = production_line([2] * 12, [], seed=1, cyclic=cyclic)
    once = production_line([1] * 12, [], seed=1, cyclic=cyclic)
    with only("circuit"):
        best = rp.arrange(**problem, threads=1)
        assert best.total <= rp.arrange(**once, threads=1).total
    with only("relaxed flows", relaxed_sizes=()):
        plan = rp.arrange(**problem, threads=1)
    assert (plan.status, plan.total) == ("optimal", best.total)


@given(
    length=st.integers(1, 8),
    r=st.integers(1, 10),
    at_most=st.integers(1, 4),
    history=st.none() | st.lists(st.sampled_from(["x", None]), max_size=6),
)
def test_the_most_that_fit_is_exact(length, r, at_most, history):
    assume(at_most <= r)
    rule = rp.Rule("color", r, at_most=at_most)

    def fits(taken):
        values = ["x" if slot in taken else None for slot in range(length)]
        return obeys(rule, values, values * r if history is None else history)

    most = max(k for k in range(length + 1) if any(map(fits, combinations(range(length), k))))
    past = [slot for slot in range(-min(r, len(history or [])), 0) if history[slot]][-at_most:]
    color = Color(r + 1, at_most, 0, tuple(past), 0, "x")
    assert most_that_fit(color, length, history is None) == most
