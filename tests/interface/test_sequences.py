"""The commands for sequences: soft rules and time in words, pins, histories and check-plan."""

import json
from pathlib import Path

import pytest

import rainbowpath as rp
from rainbowpath.formats.rules import parse_rule
from rainbowpath.formats.tables import read_table
from rainbowpath.plots.strip import rows_of

CROPS = 'crop,break_years,value\npotato,2 years,100\nwheat,0,10\n"Rye, winter",1,50\n'
CARS = "day;car;paint;roof;\n1;a;red;1;\n2;b;red;1;\n2;c;blue;0;\n2;d;red;1;\n2;e;blue;1;\n"
PLAN = "plan crops.csv --periods 1 --rule 'crop: break from break_years' --json"


@pytest.fixture(autouse=True)
def files(cli):
    Path("crops.csv").write_text(CROPS)
    Path("cars.csv").write_text(CARS)
    Path("tracks.csv").write_text("id,artist,time,ms,plain\na,X,3:45,225000,225\nb,Y,1:02:03,1,2\n")


@pytest.mark.parametrize(
    ("text", "r", "more"),
    [
        ("artist: break 60 minutes by time", 3600, {"time": "time"}),
        ("artist: break 1:30 by ms", 90_000, {"time": "ms"}),
        ("artist: break 1.5h by plain in minutes", 90, {"time": "plain"}),
        ("artist: break 7.5 by plain, penalty 0.5", 7.5, {"time": "plain", "penalty": 0.5}),
        ("artist=X: at most 2 in 5, penalty 1000", {"X": 4}, {"at_most": 2, "penalty": 1000}),
        ("artist: at most 2 in 1 hour by time", 3600, {"time": "time", "at_most": 2}),
        ("artist: X break 2 min, Y break 9 by time", {"X": 120, "Y": 9}, {"time": "time"}),
        ("artist: break from plain by time", {"X": 225, "Y": 2}, {"time": "time"}),
        ("artist: break 2, penalty 3; after X", 2, {"penalty": 3, "history": ["X"]}),
        ("artist: stand by me break 2, penalty break 4", {"stand by me": 2, "penalty": 4}, {}),
    ],
)
def test_rules_in_words(text, r, more):
    rule, table = rp.Rule("artist", r, **more), read_table("tracks.csv")
    assert parse_rule(text, table) == rule
    assert rule.history or parse_rule(str(rule), table) == rule


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("artist: break 60 minutes", "which column tells how long"),
        ("artist: break 60 minutes by plain", "'by plain in seconds'"),
        ("artist: break 1 hour by time in minutes", "which are seconds"),
        ("artist: break 2, penalty -1", "not a limit"),
        ("artist: break 2 penalty 1", "', penalty 1000'"),
    ],
)
def test_bad_rules(text, message):
    with pytest.raises(rp.InputError, match=message):
        parse_rule(text, read_table("tracks.csv"))


def test_a_column_with_by_in_its_name_keeps_its_meaning():
    Path("t.csv").write_text("crop,years by law\npea,4\n")
    rule = parse_rule("crop: break from years by law", read_table("t.csv"))
    assert rule == rp.Rule("crop", {"pea": 4})


@pytest.mark.parametrize(
    ("history", "item"),
    [
        ("potato,,wheat", "potato"),
        ("potato,-,wheat", "potato"),
        ("-,potato", "Rye, winter"),
        ("'potato|wheat'", "Rye, winter"),
        ("""'potato,"Rye, winter"'""", "wheat"),
        ("potato --history 'Rye, winter'", "wheat"),
        ("potato,barley,oat", "potato"),
    ],
)
def test_the_history(cli, history, item):
    warns = [f"'{crop}' is not a known item" for crop in ("barley", "oat") if crop in history]
    assert json.loads(cli(f"{PLAN} --history {history}", warns).out)["items"] == [item]


def test_likely_slips(cli):
    assert "Warning" not in cli(PLAN).err
    cli(f"{PLAN} --history wheet", warns=r"Did you mean 'wheat'\?")
    for rules in ("", "--color crop -r 1"):
        cli(f"plan crops.csv --periods 2 {rules}", warns="--rule 'crop: break from break_years'")
    Path("duets.csv").write_text('id,artist\n1,Fox\n2,"Owl, Fox"\n')
    cli("arrange duets.csv --color artist -r 1", warns="--color-separator ','")


def test_a_day_on_the_line_and_its_check(cli):
    Path("rules.txt").write_text("roof=1: at most 1 in 2, penalty 100\npaint: each change 7\n")
    day = "cars.csv --id car --history-where day=1 --rules rules.txt"
    result = json.loads(cli(f"arrange {day} --json -o day.csv").out)
    assert (result["status"], result["total"], result["penalty"]) == ("optimal", 207, 200)
    assert result["violations"][0].keys() == {"position", "color", "message", "early", "penalty"}
    assert "That costs 100." in cli(f"arrange {day} -o day.json").out
    for saved in ("day.csv", "day.json"):
        checked = cli(f"check-plan {day} --sequence {saved} --json")
        assert (checked.code, json.loads(checked.out)["violations"]) == (0, result["violations"])
    assert "penalty of 200" in cli(f"check-plan {day}").out


def test_check_plan_on_hard_rules(cli):
    Path("mine.txt").write_text("potato\nRye, winter\npotato\n")
    for sequence in ("potato 'Rye, winter' potato", "--sequence mine.txt"):
        result = cli(f"check-plan crops.csv {sequence} --rule 'crop: break from break_years'")
        assert result.code == 1
        assert result.out.startswith("Position 3 ('potato'): crop 'potato' comes back after 2")
    Path("mine.txt").write_text("potato\nbarley\n")
    assert cli("check-plan crops.csv --sequence mine.txt", warns="No rule reads").code == 2


@pytest.mark.parametrize(
    "pins",
    [
        "--pins 2=e,last=a",
        "--pins 2=e --pins -1=a",
        "--pins pins.csv",
        "--rule 'pin 2: e' --rule 'pin last: a'",
    ],
)
def test_pins_count_from_one(cli, pins):
    Path("pins.csv").write_text("position,item\n2.0,e\n5,a\n")
    items = json.loads(cli(f"arrange cars.csv --id car {pins} --seed 3 --json").out)["items"]
    assert (items[1], items[4]) == ("e", "a")


def test_a_pin_without_an_item_is_pointed_out(cli):
    Path("pins.csv").write_text("position,item\n2,e\n3,\n")
    result = cli("arrange cars.csv --id car --pins pins.csv --json", warns="pins nothing")
    assert json.loads(result.out)["items"][1] == "e"
    assert "pins.csv, line 3: the row names no item, so it pins nothing." in result.err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--pins 0=a", "a number from 1"),
        ("--pins 9=a", "outside the sequence"),
        ("--pins 1=a,first=b", "both pinned"),
        ("--history-where day=7", "only '1', '2'"),
        ("--transitions 5 --rule 'paint: each change 1'", "exclude each other"),
        ("--transitions-by paint", "needs transitions"),
        ("--seed -1", "seed must be"),
    ],
)
def test_bad_flags(cli, flags, message):
    result = cli(f"arrange cars.csv --id car {flags}")
    assert result.code == 2
    assert message in result.err


def test_changeovers_between_values_that_no_item_has(cli):
    Path("paints.csv").write_text(",red,green,blue\nred,0,1,5\ngreen,1,0,1\nblue,9,1,0\n")
    result = cli("arrange cars.csv --transitions paints.csv --transitions-by paint --json")
    assert (json.loads(result.out)["total"], result.err) == (5, "")


def test_a_picture_marks_violations(cli):
    tracks = {n: {"artist": artist, "t": 10} for n, artist in enumerate("AABA")}
    rule = rp.Rule("artist", 10, time="t", penalty=1)
    plan = rp.arrange(tracks, rules=rule, pins=dict(enumerate(tracks)))
    row = rows_of(plan._tracks, 4, False, plan.violations)[0]
    assert (row.marks, row.blocked, row.early) == ([0, 1, 3], {1, 2}, {1})
    assert cli("arrange cars.csv --rule 'roof=1: break 2, penalty 1' --plot day.svg").code == 0
    assert "A ring marks a violation" in Path("day.svg").read_text()


@pytest.mark.parametrize(
    ("rule", "code", "message"),
    [
        ("break 60 by Time in minutes", 2, "which are seconds"),
        ("break 2 years by days", 2, "counts steps"),
        ("break 3 tracks by Time", 2, "counts steps"),
        ("break 1e999 minutes by Time", 2, "must be a time"),
        ("break 1; after X, penalty 5", 0, "write it before ';'"),
    ],
)
def test_no_word_of_a_rule_is_dropped_in_silence(cli, rule, code, message):
    Path("t.csv").write_text("id,artist,Time,days\na,X,2:00,100\nc,Y,2:00,100\nb,X,2:00,100\n")
    warns = [] if code else [message, "names the color 'penalty 5'"]
    result = cli(f'check-plan t.csv a c b --rule "artist: {rule}"', warns=warns)
    assert result.code == code
    assert message in result.err
