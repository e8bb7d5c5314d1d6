"""Limits hold while a large input is copied and its colors are numbered.

Inputs are made large by polling after every few rows, and stops are forced at the n-th poll.
"""

from functools import partial
from itertools import count
from pathlib import Path
from unittest import mock

import networkx as nx
import pandas as pd
import pytest
from problems import stop_at

import rainbowpath as rp
from rainbowpath.runtime import pacing
from rainbowpath.runtime.limits import Limits
from rainbowpath.tables.table import Table

SIZE = 12
ITEMS = {i: {"color": [f"c{i % 5}", i % 7], "value": str(i), "n": 1} for i in range(SIZE)}
FRAME = pd.DataFrame({"id": range(SIZE), "color": [i % 4 for i in range(SIZE)], "value": 1})
PAIRS = {(a, b): a * b % 7 for a in range(SIZE) for b in range(SIZE)}


def ring(kind=nx.Graph):
    graph = nx.cycle_graph(SIZE, kind)
    nx.set_node_attributes(graph, {node: f"c{node % 5}" for node in graph}, "color")
    nx.set_node_attributes(graph, 1, "value")
    nx.set_edge_attributes(graph, "3", "km")
    nx.set_edge_attributes(graph, {edge: min(edge[:2]) for edge in graph.edges}, "depart")
    return graph


def first_of(*arguments, **options):
    return next(rp.shortest_paths(*arguments, **options))


QUERY = {"source": 0, "target": 5, "r": 2, "weight": "km"}
CALLS = {
    "path": partial(rp.shortest_path, ring(), **QUERY),
    "walk": partial(rp.shortest_walk, ring(nx.MultiDiGraph), **QUERY),
    "paths": partial(first_of, ring(), **QUERY),
    "plan": partial(rp.plan, ITEMS, 4, r=2, count="n"),
    "picked plan": partial(rp.plan, {i: {"color": i, "value": i} for i in range(24)}, 13, r=12),
    "plan of a frame": partial(rp.plan, FRAME, 4, r=2, transitions=PAIRS),
    "arrange": partial(rp.arrange, ITEMS, r=1, count="n"),
    "arrange a frame": partial(rp.arrange, FRAME, r=2),
    "tour": partial(rp.best_tour, ring(), **QUERY, budget=15),
    "journey": partial(rp.best_journey, ring(), **QUERY, arrive=None),
    "disjoint paths": partial(rp.disjoint_paths, ring(), [(0, 5)], r=2, weight="km"),
    "tree": partial(rp.steiner_tree, ring(), [0, 5], r=2, weight="km"),
    "separator": partial(rp.separator, ring(), 0, 5, r=2),
    "farm": partial(rp.plan_fields, FRAME, {i: {"area": i} for i in range(SIZE)}, 2, r=1, gap=0),
}


@pytest.fixture
def large(monkeypatch):
    monkeypatch.setattr(pacing, "ROWS_BETWEEN_POLLS", 8)


def stopped(call, last, interrupt):
    with stop_at(last, interrupt):
        try:
            return call()
        except KeyboardInterrupt as stop:
            return stop.result


def number_of(result):
    return result.cost if hasattr(result, "cost") else result.total


@pytest.mark.parametrize("interrupt", [False, True])
@pytest.mark.parametrize("name", CALLS)
def test_a_stop_at_any_poll_gives_a_stopped_result(name, interrupt, large):
    truth = CALLS[name]()
    for last in count():
        result = stopped(CALLS[name], last, interrupt)
        if result.status == "optimal":
            break
        assert result.status in ("unknown", "feasible")
        assert result.stats["stopped"] == ("interrupt" if interrupt else "time")
    assert number_of(result) == number_of(truth)
    assert last > 5


@pytest.mark.parametrize("interrupt", [False, True])
def test_a_stop_leaves_nothing_half_made_on_a_graph(interrupt, large):
    for last in count():
        call = partial(rp.shortest_path, rp.Graph.from_networkx(ring()), **QUERY)
        result = stopped(call, last, interrupt)
        assert (call().status, call().cost) == ("optimal", 15)
        if result.status == "optimal":
            break
    assert last > 3


def test_no_time_stops_the_copy_before_its_end(large):
    graph = ring()
    with mock.patch.object(rp.Graph, "__init__", side_effect=AssertionError):
        assert rp.shortest_path(graph, **QUERY, time_limit=0).stats["stopped"] == "time"
        assert rp.explain(graph, **QUERY, time_limit=0).cause == "unknown"


@pytest.mark.parametrize("name", ["tour", "journey", "disjoint paths", "tree", "separator", "farm"])
def test_no_time_stops_every_call_before_it_has_copied_its_input(name, large):
    with mock.patch.object(Table, "__init__", side_effect=AssertionError):
        assert CALLS[name](time_limit=0).stats["stopped"] == "time"


@pytest.mark.parametrize("interrupt", [False, True])
def test_a_stopped_check_of_a_certificate_judges_nothing(interrupt, large, tmp_path):
    CALLS["path"](certificate=tmp_path / "proof")
    for last in count():
        if verdict := stopped(partial(rp.verify, ring(), tmp_path / "proof"), last, interrupt):
            break
        assert verdict.stopped == ("interrupt" if interrupt else "time")
        assert str(verdict).startswith("Not checked.")
    assert (verdict.cost, verdict.stopped) == (15, None)
    assert last > 5


def test_verify_exits_with_3_at_its_limit(cli):
    cli("path examples/trip/roads.csv Harbor Gorge --certificate proof.gz")
    assert cli("verify examples/trip/roads.csv proof.gz --time-limit 0").code == 3
    assert cli("verify examples/trip/roads.csv proof.gz --time-limit 600").code == 0


@pytest.mark.parametrize("name", ["old.csv", "old.json"])
@pytest.mark.parametrize("interrupt", [False, True])
def test_a_run_that_finds_nothing_leaves_the_saved_result_whole(cli, name, interrupt):
    line = f"path examples/figure/edges.csv s t --nodes examples/figure/nodes.csv -o {name} -r "
    cli(line + "2")
    saved = Path(name).read_bytes()
    with stop_at(0, interrupt):
        done = cli(line + "2")
    assert done.code == (130 if interrupt else 3)
    assert f"{name} is left as it was" in done.err
    assert Path(name).read_bytes() == saved
    assert cli(line + "3").code == 1
    assert b"infeasible" in Path(name).read_bytes()


def test_rows_pass_unchanged_and_only_many_within_a_call_poll(large):
    with mock.patch.object(Limits, "poll", return_value=False) as poll:
        with Limits().stopping():
            assert list(pacing.paced(range(7))) == list(range(7))
            assert list(pacing.paced(iter(range(20)))) == list(range(20))
        assert list(pacing.paced(range(20))) == list(range(20))
    assert poll.call_count == 2
