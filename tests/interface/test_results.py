"""Every result is public, and tells a program what the command tells a reader."""

import copy
import csv
import json
import pickle
import re
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from unittest import mock

import networkx as nx
import pandas as pd
import polars as pl
import pytest
from received import received

import rainbowpath as rp

EXAMPLES = Path(__file__).parents[2] / "examples"
TRIP = "examples/trip/roads.csv {} --undirected --nodes examples/trip/places.csv --color activity"
RULE = {"color": "activity", "r": 2}


@pytest.fixture(scope="module")
def things():
    return received(EXAMPLES)


def test_each_class_that_users_receive_is_public(things):
    seen = []
    rp.solve_many(things["graph"], [{"source": "Cove", "target": "Gorge"}], progress=seen.append)
    for thing in [*things.values(), *things["violations"], *seen]:
        assert isinstance(thing, list) or getattr(rp, type(thing).__name__) is type(thing)


def test_results_that_a_release_pickled_are_whole(things):
    stored = pickle.loads((Path(__file__).parent / "stored" / "results.pickle").read_bytes())
    assert stored.keys() == things.keys()
    for name, old in stored.items():
        if isinstance(old, rp.Graph):
            assert (old.nodes, old.edges) == (things[name].nodes, things[name].edges)
        else:
            assert old == things[name]
        if isinstance(old, rp.Result):
            assert (old.to_dict(), old.to_table()) == (
                things[name].to_dict(),
                things[name].to_table(),
            )
            assert (old.reason is None) == bool(old)
            assert old._repr_html_() == things[name]._repr_html_()
    assert stored["no plan"].reason == things["no plan"].reason
    assert rp.shortest_path(stored["graph"], "Harbor", "Summit", **RULE, weight="km").cost == 117
    with pytest.raises(rp.InputError, match=r"no attribute 'kms' in examples/trip/roads\.csv\."):
        rp.shortest_path(stored["graph"], "Harbor", "Summit", weight="kms")


@pytest.mark.parametrize(
    ("words", "call"),
    [
        ("path Harbor Summit", lambda trip, r: rp.shortest_path(trip, "Harbor", "Summit", **r)),
        ("walk Harbor Summit", lambda trip, r: rp.shortest_walk(trip, "Harbor", "Summit", **r)),
        (
            "tree Harbor Dunes Summit",
            lambda trip, r: rp.steiner_tree(trip, ["Harbor", "Dunes", "Summit"], **r),
        ),
        (
            "disjoint Cove Castle Cove Castle",
            lambda trip, r: rp.disjoint_paths(trip, [("Cove", "Castle")] * 2, **r),
        ),
        ("separate Harbor Cove", lambda trip, r: rp.separator(trip, "Harbor", "Cove", **r)),
    ],
    ids=lambda each: each.split()[0] if isinstance(each, str) else "",
)
@pytest.mark.parametrize("r", [1, 6])
def test_the_library_gives_what_the_command_prints_and_saves(cli, things, words, call, r):
    command, _, ends = words.partition(" ")
    done = cli(f"{command} {TRIP.format(ends)} -r {r} --threads 1 --json -o saved.csv")
    result = call(things["graph"], {"color": "activity", "r": r, "threads": 1})
    assert result.to_dict() == json.loads(done.out)
    assert (result.reason or "") == re.sub("Warning: Each edge costs 1.*", "", done.err).strip()
    header, *rows = csv.reader(Path("saved.csv").read_text("utf-8-sig").splitlines())
    table = result.to_table()
    assert list(table) == header
    texts = (["" if cell is None else str(cell) for cell in cells] for cells in table.values())
    assert list(map(list, zip(*texts, strict=True))) == rows


def test_tables_suit_pandas_and_polars(things):
    mixed = rp.shortest_path(nx.Graph([(1, "b", {"w": 0.5, "x": -1})]), 1, "b", weight="w")
    for result in [mixed, *(each for each in things.values() if isinstance(each, rp.Result))]:
        table = result.to_table()
        assert pl.DataFrame(table).shape == pd.DataFrame(table).shape
        assert set(table["status"]) == {result.status}
    assert [mixed.to_table()[name] for name in ("total", "x")] == [[0, 0.5], [None, "-1"]]


def test_a_record_is_a_copy(things):
    things["route"].to_dict()["nodes"].clear()
    assert things["route"].nodes


def test_what_checks_return_is_what_they_print(cli, things):
    printed = json.loads(cli(f"check {TRIP.format('Harbor Cove Dunes')} -r 2 --json").out)
    assert printed["violations"] == [each.to_dict() for each in things["violations"]]
    (violation,) = rp.check_plan({"a": {"color": 1}}, ["a", "a"], r=1)
    assert violation.to_dict()["position"] == 2
    assert things["verdict"].to_dict()["message"] == things["verdict"].reason
    assert things["explanation"].to_dict()["rule"] == "activity: at most 1 in any 7"


def test_tours_and_journeys_say_why_there_is_none(things):
    tour = rp.best_tour(things["places"], "a", "b", budget=4, weight="distance")
    assert tour.reason == "The budget is too small. The cheapest path costs 5."
    trains = rp.Graph.from_tables({"from": ["a"], "to": ["b"], "depart": [1], "arrive": [3]})
    journey = rp.best_journey(trains, "a", "b", deadline=2)
    assert journey.reason.startswith("The deadline is in the way.")
    stopped = rp.shortest_path(things["graph"], "Harbor", "Summit", time_limit=0)
    assert stopped.reason == "The time limit stopped the search."


def test_a_reason_is_looked_for_only_when_it_is_needed_and_outlives_its_graph(things):
    with mock.patch("rainbowpath.routes.why_no_route") as why:
        route = rp.shortest_path(things["graph"], "Harbor", "Summit", r=6, color="activity")
    why.assert_not_called()
    for twin in (pickle.loads(pickle.dumps(route)), copy.deepcopy(route), route):
        assert twin.reason == things["explanation"].message
    assert b"Lagoon" not in pickle.dumps(route)


@pytest.mark.parametrize("pool", [None, ProcessPoolExecutor])
def test_the_routes_of_a_batch_have_their_reasons(things, pool):
    queries = [
        {"source": "Harbor", "target": "Summit", "r": r, "color": "activity"} for r in (2, 6)
    ]
    executor = pool and pool(1)
    found, missing = rp.solve_many(things["graph"], queries, executor=executor)
    assert pickle.loads(pickle.dumps(missing)).reason == "It is proven that there is no route."
    assert (found.reason, missing.reason) == (None, things["explanation"].message)
    if executor:
        executor.shutdown()
