"""The reading says what the solver was asked."""

import json
import pickle
import sys
from pathlib import Path

import pytest

import rainbowpath as rp

FARM = (
    "fields examples/farm/crops.csv examples/farm/fields.csv --periods 6 --value margin "
    "--history crop_2025,crop_2026 --duration years"
)
CROPS = {"rye": {"kind": "grain", "value": 5, "note": 1}, "pea": {"kind": "pulse", "value": 3}}


def test_a_plan():
    rule = rp.Rule("kind", {"pulse": 3}, penalty=2)
    pairs = {("rye", "pea"): 4, ("pea", "rye"): 1}
    best = rp.plan(CROPS, 3, rules=rule, transitions=pairs, history=["pea"], pins={-1: "rye"})
    assert best.reading == [
        "2 items: rye and pea. Not used: note.",
        "One is picked for each of 3 periods. Each earns its value, from 3 to 5.",
        "By kind: pulse waits 3 periods. No limit for grain. Each period too soon costs 2.",
        "The transitions have a gain from 1 to 4. From rye to pea it is 4.",
        "2 of 4 pairs are not listed, and so are forbidden. Nothing may follow itself.",
        "The history has 1 step. The last is pea.",
        "Pinned: rye at the end.",
    ]
    assert pickle.loads(pickle.dumps(best)).reading == best.reading
    assert "reading" not in best.to_dict()


def test_a_result_without_a_solution_has_one_too():
    none = rp.plan(CROPS, 5, r=9, color="kind")
    assert not none
    assert "Each kind waits 9 periods. There are 2, such as grain." in none.reading


def test_a_farm(cli):
    rules = "--rule 'crop: break from break_years' --quota 'crop=wheat,barley: at most 50%'"
    out = cli(f"{FARM} {rules} --dry-run").out
    assert out.startswith("7 fields, 67.2 ha, from examples/farm/fields.csv.\n")
    assert "Last year is the column crop_2026: Brook had wheat." in out
    assert "Not used: family and max_share.\n" in out
    assert "wheat and barley take at most 50% each, counted separately" in out
    assert len(out.splitlines()) <= 10


def test_a_dry_run_solves_and_writes_nothing(cli):
    done = cli(
        "arrange examples/playlist/tracks.csv -r 99 --color artist --dry-run --json -o x.csv"
    )
    assert (done.code, done.err, Path("x.csv").exists()) == (0, "", False)
    assert json.loads(done.out)["reading"][1] == "12 are put in order."


@pytest.mark.parametrize("is_terminal", [False, True])
def test_only_a_terminal_gets_it_unasked(cli, monkeypatch, is_terminal):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    done = cli("arrange examples/playlist/tracks.csv -r 1 --color artist --no-progress")
    assert done.err.startswith("12 items, from") == is_terminal
    assert "12 items, from" not in done.out


def test_a_batch_has_none():
    graph = rp.Graph.from_tables({"from": ["a"], "to": ["b"]})
    (route,) = rp.solve_many(graph, [{"source": "a", "target": "b"}])
    assert (route.cost, route.reading) == (1, [])
