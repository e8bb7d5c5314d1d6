"""`earliest`, `latest` and `pattern` as users give them: flags, text, reasons and bad input."""

import json
from pathlib import Path

import pandas as pd
import pytest

import rainbowpath as rp

TRACKS = """id,category,mood,from,until
a,hit,calm,2,
b,hit,loud,,
c,"gold, old",calm,,2
d,jingle,loud,-,9
"""
ITEMS = {name: {"hue": name[0], "value": 1} for name in ("a1", "a2", "a3", "b1")}
RANGES = {"earliest": "from", "latest": "until"}


def with_cells(**cells):
    own = {name: dict(zip(("from", "until"), ends, strict=True)) for name, ends in cells.items()}
    return {name: row | own.get(name, {}) for name, row in ITEMS.items()}


@pytest.fixture
def run(cli):
    Path("t.csv").write_text(TRACKS)
    return cli


@pytest.mark.parametrize(
    "pattern",
    [
        "--pattern category=hit,-,jingle",
        "--pattern category=hit,-,- --pattern mood=-,-,loud,-",
        """--pattern 'category=hit,"gold, old",-'""",
        """--rule 'category: pattern hit, "gold, old", -'""",
    ],
)
def test_flags_and_text(run, pattern):
    done = run(f"arrange t.csv --earliest from --latest until {pattern} --json")
    assert json.loads(done.out)["items"] == list("bcda")


def test_plan_and_check_plan_take_them(run):
    done = run("plan t.csv --periods 2 --value '' --pattern category=jingle --json")
    assert json.loads(done.out)["items"] == ["d", "d"]
    done = run("check-plan t.csv --earliest from --latest until --pattern category=hit,jingle,-")
    assert done.code == 1
    assert done.out.splitlines()[:4] == [
        "Position 1 ('a'): its earliest position is 2.",
        "Position 2 ('b'): the pattern asks for category 'jingle' there.",
        "Position 3 ('c'): its latest position is 2.",
        "Position 4 ('d'): the pattern asks for category 'hit' there.",
    ]


def test_the_reading(run):
    text = run(
        "arrange t.csv --earliest from --latest until --pattern category=hit,- --dry-run"
    ).out
    assert "Not used: mood." in text
    assert "the column from, which limits 1 of 4: a may come from position 2." in text
    assert "the column until, which limits 2 of 4: c may come up to position 2." in text
    assert "The category repeats every 2 positions from the start: hit, any." in text


def test_a_frame_with_empty_cells_and_yesterdays_rows(run):
    frame = pd.DataFrame({"id": ["x", "y", "z"], "until": [None, 2, 1]})
    assert rp.arrange(frame, latest="until").items == ["z", "y", "x"]
    Path("old.csv").write_text("id,category,mood,from,until\ngone,news,calm,7,0\n")
    assert run("arrange t.csv --history old.csv --earliest from --latest until").code == 0
    assert "which no item" in run("arrange t.csv --history old.csv --pattern category=news").err


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--earliest until --latest from --pattern category=hti", "Did you mean 'hit'?"),
        ("--pattern category=", "the pattern is empty"),
        ("--rule 'category: pattern'", "the pattern is empty"),
        ("--pattern category", "write COLUMN=COLORS"),
        ("--pattern category=hit,,jingle", "the color of slot 2 is missing"),
        ("--pattern 'category=hit|jingle'", "one color"),
        ("--pattern category=hit --rule 'category: pattern -'", "has a pattern already"),
        ("--pattern genre=hit", "genre"),
        ("--latest mood", "t.csv, line 2"),
    ],
)
def test_bad_flags(run, flags, said):
    done = run(f"arrange t.csv {flags}")
    assert done.code == 2
    assert said in done.err


def test_a_farm_takes_no_pattern(cli):
    farm = "examples/farm/crops.csv examples/farm/fields.csv --periods 2"
    assert "a farm takes no pattern" in cli(f"fields {farm} --rule 'crop: pattern -'").err


@pytest.mark.parametrize(
    ("ends", "argument", "column"),
    [
        ((3, 2), "latest", "until"),
        ((0, 2), "earliest", "from"),
        ((1, -1), "latest", "until"),
        ((1.5, 2), "earliest", "from"),
        ((1, "soon"), "latest", "until"),
        ((1, float("inf")), "latest", "until"),
    ],
)
def test_bad_cells_are_refused_with_their_place(ends, argument, column):
    with pytest.raises(rp.InputError, match="'a2'") as caught:
        rp.arrange(with_cells(a2=ends), **RANGES)
    assert (caught.value.argument, caught.value.column, caught.value.row) == (argument, column, 2)


@pytest.mark.parametrize(
    "pattern", [{}, ["a"], {"hue": []}, {"hue": "ab"}, {"hue": [["a"]]}, {"hue": ["c"]}, {"x": [1]}]
)
def test_bad_patterns(pattern):
    with pytest.raises(rp.InputError) as caught:
        rp.plan(ITEMS, 3, pattern=pattern)
    assert caught.value.argument == "pattern"


def test_reasons_of_an_order():
    def reason(items=ITEMS, **options):
        return rp.arrange(items, **options).stats["reason"]

    assert reason(with_cells(a1=(1, 1), b1=(None, 1)), **RANGES) == (
        "2 items must share 1 position: 'a1' and 'b1' may only take position 1."
    )
    assert reason(with_cells(a1=(10**30, None)), **RANGES) == (
        "None of the positions 1 to 4 is open to 'a1'."
    )
    assert reason(with_cells(a1=(1, 2)), **RANGES, pins={-1: "a1"}) == (
        "The item 'a1' is pinned to position 4, and its latest is 2."
    )
    soft = rp.Rule("hue", 1, penalty=1)
    assert reason(pattern={"hue": ["b", None]}, rules=soft).startswith(
        "Only 'b1' may take positions 1 and 3, where the pattern asks for hue 'b'."
    )
    stuck = rp.arrange(with_cells(b1=(4, 4)), **RANGES, rules=rp.Rule("hue", 2, at_most=2))
    assert "with the earliest and latest positions" in stuck.stats["reason"]
    assert "Without the earliest and latest positions there is" in stuck.stats["advice"]


def test_reasons_of_a_plan():
    def reason(pattern, **options):
        return rp.plan(ITEMS, 4, pattern={"hue": pattern}, **options).stats["reason"]

    assert reason(["b", None], count=1).endswith("That fills 1 of these 2 periods.")
    assert reason(["b"], pins={1: "a1"}) == (
        "The item 'a1' is pinned to period 2, where the pattern asks for hue 'b'."
    )
    assert reason(["a", None, None], color="hue", r=1, cyclic=True).startswith(
        "With the pattern, 'a' at period 1 is too close to period 4"
    )
