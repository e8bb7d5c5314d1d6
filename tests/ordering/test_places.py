"""`arrange` and `check_plan` with `earliest`, `latest` and `pattern`, against exhaustive search."""

import random
from collections import Counter
from dataclasses import replace
from itertools import permutations, product

import placed_oracle
import pytest
import soft_oracle
from hypothesis import given, settings
from problems import randoms
from soft_problems import sequence_problem, some_pins

import rainbowpath as rp
from rainbowpath.orders import solving
from rainbowpath.orders.parameters import OrderParameters

fewer = settings(max_examples=settings().max_examples // 2)
RANGES = {"earliest": "from", "latest": "until"}


def problem(rng):
    items, options = sequence_problem(rng, most_items=6)
    while sum(row["n"] for row in items.values()) > 6:
        items[rng.choice(list(items))]["n"] //= 2
    order = [name for name, row in items.items() for _ in range(row["n"])]
    rng.shuffle(order)
    options["rules"] = options["rules"][: rng.randint(0, 2)]
    pins = some_pins(rng, items, len(order))
    pins = {at: order[at] if rng.random() < 0.8 else item for at, item in pins.items()}
    return items, options | {"count": "n", "pins": pins} | placed_oracle.some_limits(
        rng, items, order
    )


def totals_of(items, options):
    return placed_oracle.in_place(items, soft_oracle.order_totals(items, **options), options)


def assert_best(items, options, **more):
    totals, plan = totals_of(items, options), rp.arrange(items, **options, **more)
    assert plan.status == ("optimal" if totals else "infeasible")
    if totals:
        assert totals[tuple(plan.items)] == min(totals.values())
        assert plan.total == pytest.approx(float(min(totals.values())))
    elif not placed_oracle.has_matching(items, options) and "its count is" not in plan.reason:
        placed_oracle.assert_true_clash(plan.stats["reason"], items, options)
    return plan


@given(rng=randoms)
def test_arrange(rng):
    assert_best(*problem(rng), seed=rng.choice([None, 7]))


@given(rng=randoms)
def test_the_models_alone(rng):
    items, options = problem(rng)
    is_tiny = sum(row["n"] for row in items.values()) <= 1
    with OrderParameters.using(local_search=is_tiny, program=False):
        assert_best(items, options, threads=1)


@fewer
@given(rng=randoms)
def test_the_models_need_no_matching(rng):
    items, options = problem(rng)
    if sum(row["n"] for row in items.values()) > 1:
        with OrderParameters.using(local_search=False), pytest.MonkeyPatch.context() as patch:
            patch.setattr(solving, "crowding", lambda *_: None)
            plan = rp.arrange(items, **options, threads=1)
        assert plan.status == ("optimal" if totals_of(items, options) else "infeasible")


@given(rng=randoms)
def test_local_search_alone_finds_the_optimum_and_counting_bounds_it(rng):
    items, options = problem(rng)
    totals = totals_of(items, options)
    with OrderParameters.using(most_variables=-1, program=False):
        plan = rp.arrange(items, **options)
    assert totals.get(tuple(plan.items)) == min(totals.values(), default=None)
    assert not totals or plan.bound <= min(totals.values()) + 1e-9


@pytest.mark.filterwarnings("ignore:(No|Every) 'hue'")
@pytest.mark.parametrize("program", [True, False])
@fewer
@given(rng=randoms)
def test_proofs_on_lines_under_hard_rules(program, rng):
    """The local search hardly works, so the program or the circuit must find the best order."""
    rows = ({"hue": rng.choice("abcd"), "tone": rng.choice("abc"), "n": 1} for _ in range(6))
    items = {f"i{n}": row for n, row in enumerate(rows)}
    items["i0"]["n"], items["i1"]["n"] = rng.choice([(1, 1), (2, 0)])
    order = rng.sample(list(items), 6, counts=[row["n"] for row in items.values()])
    by = rng.choice([None, None, "tone"])
    names = sorted({row[by] for row in items.values()}) if by else items
    options = {
        "rules": [rp.Rule("hue", rng.randint(1, 2))][: rng.randint(0, 1)],
        "count": "n",
        "transitions": {pair: rng.randint(0, 30) for pair in product(names, repeat=2)},
        "transitions_by": by,
        "cyclic": rng.random() < 0.2,
        "pins": {at: order[at] for at in rng.sample(range(6), rng.randint(0, 1))},
    }
    options |= placed_oracle.some_limits(rng, items, order)
    with OrderParameters.using(program=program, first_work=1, work_per_slot=0):
        assert_best(items, options, threads=1)


@given(rng=randoms)
def test_check_plan_finds_each_item_that_is_out_of_place(rng):
    items, options = problem(rng)
    limits = {key: options[key] for key in placed_oracle.KEYS if key in options}
    order = rng.choices(list(items), k=rng.randint(1, 7))
    wrong = {at for at, i in enumerate(order) if not placed_oracle.may_take(items[i], at, **limits)}
    assert {each.step for each in rp.check_plan(items, order, **limits)} == wrong


def test_the_program_proves_a_tour_with_due_positions():
    rng = random.Random(1)
    items = {n: {"from": max(1, n - 4), "until": n + 4} for n in range(1, 41)}
    costs = {pair: rng.randint(1, 99) for pair in permutations(items, 2)}
    plan = rp.arrange(items, transitions=costs, **RANGES)
    assert (plan.status, plan.stats["method"]) == ("optimal", "sweep")


def test_seeds_reach_every_order_about_equally_often():
    items = {name: {"hue": name[0]} for name in ("a1", "a2", "b1", "b2")}
    items["b1"]["until"], items["a2"]["from"] = 3, 2
    options = RANGES | {"pattern": {"hue": [None, None, None, "a"]}}
    seen = Counter(tuple(rp.arrange(items, **options, seed=seed).items) for seed in range(300))
    assert set(seen) == set(
        placed_oracle.in_place(items, dict.fromkeys(permutations(items)), options)
    )
    assert min(seen.values()) > 300 / len(seen) / 2


@pytest.mark.parametrize("seed", range(6))
def test_long_orders_whose_limits_leave_little_room(seed):
    """The limits are taken from an order, so there is one. Then one position is taken away."""
    rng, clock = random.Random(seed), ["a", None, "b", "c", "a"]
    items = {}
    for at in rng.sample(range(1500), 1500):
        hues = [clock[at % 5] or "d", *rng.sample("abc", rng.randint(0, 1))]
        items[at] = {"hue": hues, "artist": at % 40, "until": at + 1 + rng.randint(0, 20)}
        items[at]["from"] = max(1, at + 1 - rng.randint(0, 20))
    rule = replace(rp.Rule("artist", 3), penalty=rng.choice([None, 1]))
    options = RANGES | {"pattern": {"hue": clock}, "rules": rule, "cyclic": seed % 2 == 1}
    plan = rp.arrange(items, **options, seed=seed or None)
    assert plan.status == "optimal"
    assert all(placed_oracle.may_take(items[i], at, **options) for at, i in enumerate(plan.items))
    for row in items.values():
        row["from"], row["until"] = max(2, row["from"]), max(2, row["until"])
    assert rp.arrange(items, **options).status == "infeasible"
