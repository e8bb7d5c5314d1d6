"""Known answers, messages, and bad input."""

import json
import random
import subprocess
import sys
from collections import Counter
from itertools import pairwise, permutations

import pandas as pd
import pytest
import slips
from ordering.cases import assert_valid, production_line

import rainbowpath as rp

PLAYLIST_RULES = [rp.Rule("artist", 7), rp.Rule("album", 20)]


def colored(**counts):
    return {name: {"color": None if name == "idle" else name, "n": n} for name, n in counts.items()}


def reason(items, **options):
    plan = rp.arrange(items, count="n", **options)
    assert (plan.status, plan.items, plan.total, plan.bound) == ("infeasible", [], None, None)
    return plan.stats["reason"]


def test_the_shared_cases(shared):
    slips.allow(slips.OF_RANDOM_RULES)
    lines = (shared / "cases" / "sequences.jsonl").read_text().splitlines()
    cases = [case for case in map(json.loads, lines) if case["kind"] == "arrange"]
    assert cases
    for case in cases:
        listed = case["transitions"]
        plan = rp.arrange(
            case["items"],
            rules=[rp.Rule(**rule) for rule in case["rules"]],
            count="count",
            transitions=None if listed is None else {(a, b): cost for a, b, cost in listed},
            cyclic=case["cyclic"],
            history=case.get("history", ()),
        )
        assert plan.total == case["total"]
        assert plan.status == ("infeasible" if case["total"] is None else "optimal")


def test_car_sequencing(shared):
    lines = (shared / "data" / "cars.jsonl").read_text().splitlines()
    assert len(lines) == 70
    for instance in map(json.loads, lines):
        items = {
            index: {"n": kind["count"]} | {i: on or None for i, on in enumerate(kind["options"])}
            for index, kind in enumerate(instance["classes"])
        }
        limits = enumerate(zip(instance["at_most"], instance["window"], strict=True))
        rules = [rp.Rule(i, window - 1, at_most=most) for i, (most, window) in limits]
        problem = {"items": items, "rules": rules, "transitions": None, "cyclic": False}
        plan = rp.arrange(**problem, count="n")
        assert (plan.status, plan.stats["method"]) == ("optimal", "local search")
        assert_valid(problem | {"history": []}, plan)


@pytest.mark.parametrize(
    ("name", "optimum"), [("br17", 39), ("ftv33", 1286), ("ry48p", 14422), ("ft53", 6905)]
)
def test_published_tours(shared, name, optimum):
    text = (shared / "data" / "tsplib" / f"{name}.atsp").read_text()
    numbers = text.split("EDGE_WEIGHT_SECTION")[1].replace("EOF", "").split()
    size = round(len(numbers) ** 0.5)
    costs = {divmod(index, size): int(number) for index, number in enumerate(numbers)}
    plan = rp.arrange({city: {} for city in range(size)}, transitions=costs, cyclic=True)
    assert (plan.status, plan.total) == ("optimal", optimum)


def tracks(size, leaders, album):
    chance = random.Random(size)
    counts = Counter(dict(enumerate(leaders)))
    others = range(10, size // 8)
    counts.update(chance.choices(others, [1 / rank for rank in others], k=size - sum(leaders)))
    rows = [
        {"artist": artist, "album": album(chance, artist, number)}
        for artist, count in counts.items()
        for number in range(count)
    ]
    chance.shuffle(rows)
    return dict(enumerate(rows))


ALBUMS = {
    "of twelve": lambda chance, artist, number: (artist, number // 12),
    "five each": lambda chance, artist, number: (artist, chance.randrange(5)),
    "compilations": lambda chance, artist, number: chance.randrange(60),
}


@pytest.mark.parametrize("album", ALBUMS)
@pytest.mark.parametrize("shares", [[10, 20], [8], [8, 8, 8, 9]])
@pytest.mark.parametrize(("size", "cyclic"), [(1_000, False), (1_000, True), (10_000, False)])
def test_playlists_are_spread(size, cyclic, shares, album):
    items = tracks(size, [size // share for share in shares], ALBUMS[album])
    plan = rp.arrange(items, rules=PLAYLIST_RULES, cyclic=cyclic)
    assert (plan.status, plan.stats["method"]) == ("optimal", "local search")
    assert sorted(plan.items) == sorted(items)
    for rule in PLAYLIST_RULES:
        latest = {}
        for slot, track in enumerate(plan.items * (2 if cyclic else 1)):
            assert slot - latest.get(items[track][rule.color], -size) > rule.r
            latest[items[track][rule.color]] = slot
    artists = [items[track]["artist"] for track in plan.items]
    counts = Counter(artists)
    for start in range(0, size, size // 10):
        part = Counter(artists[start : start + size // 10])
        assert all(abs(part[a] - count / 10) <= 2 + count / 100 for a, count in counts.items())


def test_a_playlist_does_not_load_or_tools():
    script = (
        "import sys, rainbowpath as rp\n"
        "assert rp.arrange({i: {'color': i % 9} for i in range(500)}, r=7)\n"
        "assert 'ortools' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@pytest.mark.parametrize("cyclic", [False, True])
@pytest.mark.parametrize("scale", [1, 3, 100])
def test_a_long_production_line_is_proven(scale, cyclic):
    counts = [scale * count for count in (14, 12, 10, 9, 8, 7)]
    problem = production_line(counts, [rp.Rule("product", 3, at_most=3)], cyclic=cyclic)
    plan = rp.arrange(**problem, threads=1)
    assert plan.status == "optimal"
    assert_valid(problem, plan)


def test_the_same_call_gives_the_same_order():
    problem = production_line([9, 8, 7, 6, 5], [rp.Rule("product", 2)])
    assert rp.arrange(**problem, threads=1) == rp.arrange(**problem, threads=1)
    items = tracks(1_000, [125], ALBUMS["five each"])
    assert rp.arrange(items, rules=PLAYLIST_RULES) == rp.arrange(items, rules=PLAYLIST_RULES)


def test_idle_slots():
    plan = rp.arrange(colored(A=3, B=3, idle=2), r=2, count="n")
    assert plan.items in (["A", "B", "idle"] * 2 + ["A", "B"], ["B", "A", "idle"] * 2 + ["B", "A"])
    assert reason(colored(A=3, B=3, idle=1), r=2) == (
        "2 values of 'color' are too frequent together: they occur 6 times ('A' 3 times, "
        "'B' 3 times), and at most 5 fit into 7 slots with at most 1 in any 3."
    )


@pytest.mark.parametrize(
    ("count", "options", "room"),
    [
        (4, {}, "3 fit into 7 slots"),
        (3, {"cyclic": True}, "2 fit into a cycle of 7 slots"),
        (3, {"history": ["A"]}, "2 fit into 7 slots after the history"),
    ],
)
def test_a_color_that_is_too_frequent_is_named(count, options, room):
    assert reason(colored(A=count, idle=7 - count), r=2, **options) == (
        f"The color 'A' is too frequent: it occurs {count} times, and at most {room} "
        "with at most 1 in any 3."
    )


def test_an_item_without_transitions_is_named():
    items, pairs = colored(A=1, B=1, C=1), {("A", "B"): 1, ("B", "A"): 1, ("C", "A"): 1}
    assert reason(items, transitions=pairs, cyclic=True) == "No transition enters the item 'C'."
    assert rp.arrange(items, transitions=pairs).items == ["C", "A", "B"]
    assert "leaves the items 'B', 'C', and only one of their 2 slots can be last" in reason(
        items, transitions={("A", "B"): 1, ("A", "C"): 1}
    )
    assert "history" in reason(items, transitions={("A", "B"): 1}, history=["C"])


def test_the_transitions_are_blamed():
    pairs = {tuple(pair): 1 for pair in ("AB", "BA", "CD", "DC")}
    text = reason(colored(A=1, B=1, C=1, D=1), transitions=pairs, r=1)
    assert text == "The listed transitions allow no order of all the items, whatever the rules."


def test_a_rule_is_blamed():
    items = {i: {"color": color, "size": i, "n": 1} for i, color in enumerate("ABAC")}
    ring = dict.fromkeys(pairwise([0, 1, 2, 3, 0]), 1)
    rules = [rp.Rule("size", 3), rp.Rule("color", 2)]
    assert reason(items, transitions=ring, rules=rules) == (
        "The rule (color: at most 1 in any 3) is too strict: without it there is an order."
    )


def test_nothing_to_arrange():
    for plan in (rp.arrange({}), rp.arrange(colored(A=0), count="n", transitions={}, cyclic=True)):
        assert (plan.status, plan.items, plan.total) == ("optimal", [], 0)


def test_a_cycle_shorter_than_r():
    items = colored(A=1, B=1)
    assert rp.arrange(items, rules=rp.Rule("color", 2**40 - 1, at_most=2**39), cyclic=True)
    assert not rp.arrange(items, rules=rp.Rule("color", 2**40, at_most=2**39), cyclic=True)


def test_copies_are_spread_without_a_rule():
    assert "".join(rp.arrange(colored(A=4, B=2), count="n").items) == "ABAABA"


def test_data_frames():
    items = pd.DataFrame({"id": list("abc"), "color": ["x", "x", None], "n": [1.0, 1.0, 1.0]})
    pairs = list(permutations("abc", 2))
    costs = pd.DataFrame(
        [(*p, i) for i, p in enumerate(pairs)], columns=["previous", "next", "cost"]
    )
    plan = rp.arrange(items, r=1, count="n", transitions=costs)
    assert (plan.items, plan.total) == (["a", "c", "b"], 6)


@pytest.mark.parametrize(
    ("count", "message"),
    [
        (-1, r"'n' of the item 'A'.*at least 0, not -1"),
        (1.5, r"'n' of the item 'A'.*whole number"),
        (None, r"'n' of the item 'A'.*missing"),
        ("many", r"'n' of the item 'A'.*not a number"),
        (10**6 + 1, "the most that is supported is 1,000,000"),
    ],
)
def test_bad_counts(count, message):
    with pytest.raises(rp.InputError, match=message):
        rp.arrange(colored(A=count), count="n")


@pytest.mark.parametrize("cost", [2**62, 1e308])
def test_a_total_that_overflows_is_refused(cost):
    with pytest.raises(rp.InputError, match="overflows"):
        rp.arrange(colored(A=4), count="n", transitions={("A", "A"): cost})
