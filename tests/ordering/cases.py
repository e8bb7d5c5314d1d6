"""Random problems for `arrange`, their answers by brute force, and some larger families."""

import random
from collections import Counter
from itertools import permutations, product

import slips
from hypothesis import strategies as st
from oracle import sequence_total
from reasons import assert_why_no_order

import rainbowpath as rp

HUES = st.sampled_from(["a", "b", "c", "d", None, None])
VALUES = st.one_of(HUES, HUES, HUES, st.lists(st.sampled_from("abc"), max_size=2))
SMALL = st.integers(-5, 20)


@st.composite
def rules(draw, attribute, cyclic):
    slips.allow(slips.OF_RANDOM_RULES)
    at_most = draw(st.sampled_from([1, 1, 2, 2, 3]))
    r = st.sampled_from([at_most, at_most, at_most + 1, at_most + 2, 0, 9])
    return rp.Rule(
        attribute,
        draw(st.one_of(r, r, st.dictionaries(st.sampled_from("abc"), r))),
        at_most=at_most,
        history=[] if cyclic else draw(st.lists(VALUES, max_size=2)),
    )


@st.composite
def problems(draw, costs=SMALL, transitions=None, longest=7):
    """The arguments of `arrange`."""
    slips.allow(slips.OF_RANDOM_RULES + slips.OF_RANDOM_TRANSITIONS)
    items, room = {}, longest
    for item in range(draw(st.sampled_from([4, 5, 3, 6, 2, 1]))):
        count = min(room, draw(st.sampled_from([1, 1, 1, 2, 2, 3, 0])))
        items[item] = {"hue": draw(VALUES), "tone": draw(HUES), "n": count}
        room -= count
    cyclic = draw(st.booleans())
    attributes = draw(st.lists(st.sampled_from(["hue", "tone"]), max_size=2))
    listed = None
    if transitions or (transitions is None and draw(st.booleans())):
        listed = {
            pair: draw(costs) for pair in product(items, repeat=2) if draw(st.integers(0, 5)) < 5
        }
    return {
        "items": items,
        "count": "n",
        "rules": [draw(rules(attribute, cyclic)) for attribute in attributes],
        "transitions": listed,
        "cyclic": cyclic,
        "history": [] if cyclic else draw(st.lists(st.sampled_from(list(items)), max_size=2)),
    }


def copies(problem):
    return [item for item, row in problem["items"].items() for _ in range(row["n"])]


def total_of(problem, order):
    options = {key: problem[key] for key in ("rules", "transitions", "cyclic", "history")}
    return sequence_total(problem["items"], list(order), **options)


def best_total(problem):
    totals = (total_of(problem, order) for order in set(permutations(copies(problem))))
    return min((total for total in totals if total is not None), default=None)


def assert_valid(problem, plan):
    assert Counter(plan.items) == Counter(copies(problem))
    assert total_of(problem, plan.items) == plan.total


def assert_best(problem, plan):
    best = best_total(problem)
    if best is None:
        assert plan.status == "infeasible"
        reason, items = plan.stats["reason"], problem["items"]
        assert reason.endswith(".")
        assert_why_no_order(reason, items, problem, lambda other: best_total(other) is not None)
    else:
        assert (plan.status, plan.total, plan.bound) == ("optimal", best, best)
        assert_valid(problem, plan)


def production_line(counts, rules, seed=0, cyclic=False):
    """Each product may follow itself for free."""
    chance = random.Random(seed)
    items = {k: {"product": k, "family": k % 3, "n": count} for k, count in enumerate(counts)}
    costs = {(a, b): 0 if a == b else chance.randint(5, 60) for a, b in product(items, repeat=2)}
    return {
        "items": items,
        "count": "n",
        "rules": rules,
        "transitions": costs,
        "cyclic": cyclic,
        "history": [],
    }
