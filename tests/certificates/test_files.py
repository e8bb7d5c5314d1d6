"""Certificates as users meet them: arguments, flags, names and files."""

import csv
import gzip
import json
import random
from datetime import date
from itertools import count
from pathlib import Path
from unittest import mock

import networkx as nx
import numpy as np
import pytest
from problems import grid_problem, layered_problem, solve, stop_at

import rainbowpath as rp
from rainbowpath.engines.search import Search

TRIP = "examples/trip/roads.csv {} --undirected --nodes examples/trip/places.csv"
PATH = "path " + TRIP.format("Harbor Summit") + " --color activity -r 2 --weight km"
VERIFY = "verify " + TRIP.format("proof.gz")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "proof.gz"


@pytest.fixture
def G():
    G = nx.cycle_graph(6)
    nx.set_node_attributes(G, dict(enumerate([1, 2, 1, 3, 4, 5])), "color")
    nx.set_edge_attributes(G, 2, "km")
    nx.set_edge_attributes(G, 0.5, "hours")
    return G


def test_the_commands(cli):
    assert cli(f"{PATH} --certificate proof.gz").out == cli(PATH).out
    found, route = cli(f"{VERIFY} --json"), json.loads(cli(f"{PATH} --json").out)
    record = json.loads(found.out)
    assert (found.code, record["valid"]) == (0, True)
    assert all(record[key] == route[key] for key in ("status", "cost", "nodes"))
    assert cli(VERIFY).out == record["message"] + "\n"
    with open("examples/trip/roads.csv", "a") as roads:
        roads.write("Harbor,Summit,1\n")
    assert (cli(VERIFY).code, json.loads(cli(f"{VERIFY} --json").out)["valid"]) == (1, False)
    assert "('Harbor', 'Summit')" in cli(VERIFY).out
    assert cli(f"{PATH} --max-length 0 --certificate proof.gz").code == 1
    assert cli(VERIFY).out.startswith("Proven: there is no path from 'Harbor' to 'Summit' with at")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (f"{PATH} --certificate proof.gz --best 2", "--best"),
        (f"{PATH} --certificate nowhere/proof.gz", "does not exist"),
        (f"{PATH} --certificate examples/trip/roads.csv", "would replace"),
        (f"{PATH} --certificate a.json -o a.json", "would replace"),
        (f"{PATH} --certificate -", "Give its name"),
        (f"{VERIFY} -r 3", "does not take '-r'"),
        (VERIFY, "does not exist"),
        ("verify - -", "Only one file"),
        ("verify " + TRIP.format("examples/trip/roads.csv"), "is not a certificate"),
    ],
)
def test_bad_command_lines(cli, line, words):
    result = cli(line)
    assert (result.code, result.out) == (2, "")
    assert words in result.err
    assert not Path("proof.gz").exists()


def test_a_stopped_command_says_that_it_wrote_nothing(cli):
    assert "proof.gz was not written" in cli(f"{PATH} --certificate proof.gz --time-limit 0").err
    assert not Path("proof.gz").exists()


def test_the_verdict_says_all_that_is_proven(G, path):
    rules = [rp.Rule("color", {1: 2}, history=[None, [4, "4"]]), rp.Rule("km", 0, on="edges")]
    asked = {"rules": rules, "weight": "km", "via": [4], "avoid": [1], "max_detour": 1}
    with pytest.warns(rp.InputWarning, match="names the color '4', which nothing"):
        rp.shortest_walk(G, 0, 2, **asked, certificate=path)
    assert str(rp.verify(G, path)).splitlines() == [
        "Proven: the cheapest walk from 0 to 2 via 4 that avoids 1 "
        "with at most 1 edge more than the fewest costs 8 by 'km'.",
        "Rules: 'color' of the nodes, 1 at most 1 in any 3, after [], [4, '4']; "
        "'km' of the edges, each at most 1 in any 1.",
        "Graph: 6 nodes, 6 undirected edges.",
    ]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda G: G.remove_node(4), "has no node 4"),
        (lambda G: G.remove_edge(4, 5), "the edge (5, 4), which the graph does not have"),
        (lambda G: G.add_edge(4, 5, km=1), "an edge (5, 4) that costs 2, and none does"),
        (lambda G: G.add_node(4, color=1), "color 1 comes back"),
        (lambda G: G.add_node(2, color=6), "a cheaper route"),
        (lambda G: G.add_edge(0, 3, km=5.5), "a cheaper route that takes the edge (0, 3)"),
        (lambda G: [data.clear() for data in G.nodes.values()], "no attribute 'color'"),
    ],
)
def test_the_verdict_says_what_fails(G, path, change, words):
    assert rp.shortest_path(G, 0, 2, r=2, weight="km", certificate=path).cost == 8
    change(G)
    verdict = rp.verify(G, path)
    assert (bool(verdict), verdict.status, verdict.cost) == (False, "unknown", None)
    assert words in str(verdict)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"weight": "hours"}, "integer weights"),
        ({"rules": rp.Rule("color", 2, penalty=1)}, "penalty"),
        ({"rules": rp.Rule("color", 2, time="km")}, "time"),
        ({"method": "representative", "r": 2}, "method='representative'"),
        ({"r": {date(2020, 1, 1): 2}}, "cannot name the color"),
        ({"r": {1: 10**12}}, "needs a limit on the length"),
        ({"certificate": "."}, "it is a folder"),
        ({"certificate": True}, "path of a file"),
    ],
)
@pytest.mark.filterwarnings("ignore:The rule on .color. names the color datetime")
def test_what_is_not_covered_is_refused_before_the_search(G, path, options, words):
    with mock.patch.object(Search, "run") as run, pytest.raises(rp.InputError, match=words):
        rp.shortest_walk(G, 0, 2, **{"certificate": path} | options)
    assert not run.called
    assert not list(path.parent.iterdir())


def test_other_functions_refuse(G, path):
    for function in (rp.shortest_paths, rp.shortest_walks, rp.explain):
        with pytest.raises(rp.InputError, match="certificate"):
            function(G, 0, 2, certificate=path)
    with pytest.raises(rp.InputError, match="certificate"):
        rp.solve_many(G, [{"source": 0, "target": 2}], certificate=path)


@pytest.mark.parametrize("make", [grid_problem, layered_problem])
@pytest.mark.parametrize("interrupt", [False, True])
def test_a_stopped_search_leaves_the_old_file(tuned, path, make, interrupt):
    G, source, target, options = make(random.Random(1))
    only = {"forward": make is grid_problem, "backward": False}
    for last in count(5, 5):
        path.write_text("old")
        with tuned(poll_always=True, **only), stop_at(last, interrupt):
            try:
                route = solve(G, source, target, options, weight=None, certificate=path, threads=1)
            except KeyboardInterrupt as stop:
                route = stop.result
        if route.status in ("optimal", "infeasible"):
            break
        assert [file.read_text() for file in path.parent.iterdir()] == ["old"]
        assert not route or route.bound is None or route.bound <= route.cost
    assert last > 5
    assert rp.verify(G, path)


@pytest.mark.filterwarnings("ignore:The colors .* look alike")
def test_names_keep_their_types(path):
    names = [1, "1", (1, "1"), ((1,), 2.5), np.int64(7), "é\n\ud800", False]
    G = nx.MultiGraph()
    for color in (1, "1", (1,)):
        nx.add_path(G, names, line=color)
    rule = rp.Rule("line", {1: 2, "1": 2, (1,): 2}, on="edges", history=["1", (1,)])
    route = rp.shortest_path(G, 1, False, rules=rule, certificate=path)
    assert rp.verify(G, path).nodes == route.nodes == names
    G.add_node(frozenset())
    with pytest.raises(rp.InputError, match="cannot name the node frozenset"):
        rp.shortest_path(G, 1, False, certificate=path)


def test_a_file_and_a_networkx_graph_share_their_proofs(G, path):
    nx.write_graphml(G, path.with_suffix(".graphml"))
    graph = rp.read_graph(path.with_suffix(".graphml"))
    for one, ends, other in ((G, (0, 2), graph), (graph, ("0", "2"), G)):
        rp.shortest_path(one, *ends, r=2, weight="km", certificate=path)
        assert rp.verify(other, path).cost == 8


def test_some_ids_are_numbers_here_and_text_there(path):
    G = nx.Graph([("s", 1), (1, "t"), ("s", 2), (2, "u"), ("u", "t"), ("s", "t")])
    for asked in ({"avoid": [1], "length": 2}, {"via": [1, 2]}):
        assert not rp.shortest_path(G, "s", "t", **asked, certificate=path)
        assert rp.verify(nx.relabel_nodes(G, str), path).status == "infeasible"


@pytest.mark.parametrize("rule", [rp.Rule("color", {1: 2}), rp.Rule("color", 1, history=[1])])
def test_the_verdict_says_that_a_rule_misses_a_color_by_its_type(G, path, rule):
    rp.shortest_path(G, 3, 4, rules=rule, certificate=path)
    assert "names" not in str(rp.verify(G, path))
    nx.set_node_attributes(G, {node: str(color) for node, color in G.nodes(data="color")}, "color")
    assert str(rp.verify(G, path)).endswith("A rule names the color 1, and not the graph's '1'.")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (b'"version":1', b'"version":2', "version 2"),
        (b'"version":1', b'"version":true', "version must be a whole number"),
        (b'"kind":"path"', b'"kind":"tour"', "kind must be"),
        (b'"at_most":1', b'"at_most":1,"penalty":1', "unknown key 'penalty'"),
        (b'"at_most":1', b'"at_most":0', "at_most must be"),
        (b'"at_most":1', b'"at_most":2,"at_most":1', "the key 'at_most' twice"),
        (b'"r":2', b'"r":' + b"9" * 4300, "too many digits"),
        (b'"scale":1', b'"scale":1' + b"0" * 80, "scale is out of range"),
        (b'"via":[],', b"", "lacks the key 'via'"),
        (b'"cost":4', b'"cost":4.0', "cost must be a whole number"),
        (b'"optimal"', b'"infeasible"', "has a route"),
        (b'"source":0', b'"source":' + b"[" * 200 + b"]" * 200, "nested deeper"),
        (b'"source":0', b'"source":' + b"[" * 200_000, "not valid JSON"),
        (b'"length":null,"max_detour":null', b'"length":4,"max_detour":0', "several length"),
        (b'"hosts":["u8",', b'"hosts":["u8",99999999999999999999', "ends within the array hosts"),
        (b'"lives":["u8"', b'"lives":["O"', "type of lives"),
        (b"}}}\n", b"}}}\n\0", "goes on after"),
    ],
    ids=lambda given: given if isinstance(given, str) else "",
)
def test_a_damaged_file(G, path, old, new, words):
    rp.shortest_path(G, 0, 2, r=2, certificate=path)
    path.write_bytes(gzip.compress(gzip.decompress(path.read_bytes()).replace(old, new)))
    with pytest.raises(rp.InputError, match=words):
        rp.verify(G, path)


def test_a_cut_or_bloated_file(G, path):
    rp.shortest_path(G, 0, 2, r=2, certificate=path)
    whole = path.read_bytes()
    bloated = gzip.compress(bytes(40 * 2**20))
    for content, words in ((b"", "empty"), (whole[:-3], "incomplete"), (bloated, "the limit")):
        path.write_bytes(content)
        with pytest.raises(rp.InputError, match=words):
            rp.verify(G, path)


def test_any_changed_byte_gives_an_error_or_a_verdict(G, path):
    rp.shortest_path(G, 0, 2, rules=rp.Rule("color", {1: 2}), length=4, certificate=path)
    whole, rng, outcomes = gzip.decompress(path.read_bytes()), random.Random(0), set()
    graph = rp.Graph.from_networkx(G)
    for at in range(len(whole)):
        path.write_bytes(whole[:at] + bytes([rng.choice(b'0129"[n\0\1\xff')]) + whole[at + 1 :])
        try:
            outcomes.add(rp.verify(graph, path).cost)
        except rp.InputError:
            outcomes.add("error")
    assert outcomes == {4, None, "error"}


@pytest.mark.parametrize(
    ("queries", "colors"),
    [
        ("flights/queries.csv", {"color": "country", "weight": "km"}),
        ("flights/airline-queries.csv", {"edge_color": "airline", "weight": "km"}),
        ("layers/queries.csv", {"weight": "weight"}),
    ],
)
def test_public_data(shared, path, queries, colors):
    """A sample. benchmarks/certificates.py has all queries, and the roads."""
    folder = (shared / "data" / queries).parent
    graph = rp.read_graph(next(folder.glob("edges.*")), nodes=next(folder.glob("nodes.*")))
    rows = list(csv.DictReader((shared / "data" / queries).read_text("utf-8-sig").splitlines()))
    for row in rows[:: len(rows) // 7]:
        options = colors | {"kind": row["kind"], "r": int(row["r"]), "certificate": path}
        solve(graph, row["source"], row["target"], options)
        verdict = rp.verify(graph, path)
        assert verdict, verdict
        assert str(verdict.cost).lower() == row["cost"]
