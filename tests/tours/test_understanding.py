"""A tour's units, its doubts, its reading, and why it stays at home."""

import pickle
import re
from datetime import timedelta
from itertools import combinations
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import rainbowpath as rp

IDS = ["inn", "mill", "dam", "cave"]


def town(weight="minutes", leg=10, directed=False, **columns):
    sources, targets = zip(*combinations(IDS, 2), strict=True)
    edges = {"from": sources, "to": targets, weight: [leg] * 6}
    nodes = {"id": IDS, "value": [0, 5, 7, 3]} | columns
    return rp.Graph.from_tables(edges, nodes, directed=directed)


def only_warning(match, *arguments, **options):
    with pytest.warns(rp.InputWarning, match=match) as caught:
        tour = rp.best_tour(*arguments, **options)
    assert [bool(each.message.remedy) for each in caught] == [True]
    return tour


@pytest.mark.parametrize(
    ("weight", "leg", "stay", "cells", "budget", "cost"),
    [
        ("minutes", 10, "visit_hours", [None, 2, 3, 1], 240, 210),
        ("Weg (min)", 10, "Besuch (Std.)", [0, 2, 3, 1], "4h", 210),
        ("minutes", 10, "v", ["-", "2 hours", "180 min", "1h00"], "4:00", 210),
        ("way", "0:10", "v", [0, 120, 180, 60], timedelta(hours=4), 210),
        ("way", pd.Timedelta(minutes=10), "v_h", [0, 2, 3, 1], 240, 210),
        ("hours", 0.25, "v", [0, 2, "3:00", "1:00"], "4:00", 3.75),
        ("hours", 0.25, "v_min", [0, 120, 180, 60], "240 min", 3.75),
        ("seconds", 600, "visit_minutes", [0, 120, 180, 60], "4:00:00", 12_600),
        ("way", 10, "v", [0, "120 min", "180 min", "60 min"], 240, 210),
        ("meters", 100, "loop_km", [0, 2, 3, 1], "3.5 km", 3300),
    ],
)
def test_one_sum_has_one_unit(weight, leg, stay, cells, budget, cost):
    graph = town(weight, leg, **{stay: cells})
    tour = rp.best_tour(graph, "inn", budget=budget, weight=weight, stay=stay)
    assert (tour.value, tour.cost, tour.reason) == (8, cost, None)


@pytest.mark.parametrize(
    ("weight", "stay", "cells", "budget", "match"),
    [
        (
            "km",
            "v_min",
            [0, 30, 30, 30],
            240,
            "'km' is in km, but the stays in 'v_min' are minutes",
        ),
        ("km", "wizyta", [0, 30, 30, 30], "4:00", "probably times"),
        ("km", "v", [0, 0, 0, 0], "4h", "the budget is in hours"),
        ("droga", "wizyta", [0, 2, 3, 1], 240, "looks like hours"),
        ("minutes", "wizyta", [0, 1.5, 0.5, 1], 240, "looks like hours"),
        ("droga", "v", [0, 30, 30, 30], "4h", "4h is read as a cost of 240"),
        ("minutes", "v", [None, 30, None, 30], 240, "'v' is missing for 'dam' in"),
    ],
)
def test_a_doubtful_sum(weight, stay, cells, budget, match):
    graph = town(weight, **{stay: cells})
    only_warning(match, graph, "inn", budget=budget, weight=weight, stay=stay)


@pytest.mark.parametrize(("stay", "cells"), [("v_min", [0, 2, 3, 1]), ("v", [0, 5, 5, 10])])
def test_short_stays_can_be_meant(stay, cells):
    graph = town(**{stay: cells})
    assert rp.best_tour(graph, "inn", budget=240, weight="minutes", stay=stay).value == 15


@pytest.mark.parametrize("ends", [("inn", "dam"), ("dam",), ("dam", "inn")])
def test_a_sight_at_an_end(ends):
    graph, options = town(v=[9, 30, 90, 30]), {"budget": 99, "weight": "minutes", "stay": "v"}
    only_warning("value at 'dam', but the 'v' of 90 .* take 90 off", graph, *ends, **options)


def test_edges_are_counted_on_purpose_only_without_numbers_or_in_networkx():
    only_warning("costs 1. For a budget of droga", town("droga", "2,5"), "inn", budget=3)
    assert rp.best_tour(town("line", "red"), "inn", budget=3).value == 12
    G = nx.complete_graph(4)
    nx.set_node_attributes(G, 1, "value")
    nx.set_edge_attributes(G, 7, "weight")
    assert rp.best_tour(G, 0, budget=3).value == 3


def test_no_values():
    graph = town(value=[4, 0, None, 0])
    tour = only_warning("equally good", graph, "inn", budget=5, weight="minutes")
    assert "No other node has a 'value' above 0" in tour.reason


@pytest.mark.parametrize(
    ("graph", "options", "reason"),
    [
        (town(directed=True), {}, "No edge leads back to it .* give directed=False"),
        (town(directed=True), {"source": "cave"}, "No edge leads from it"),
        (town(v=[0, 90, 85, 99]), {"stay": "v"}, "to 'dam' and back, costs 105 minutes"),
        (town(leg=10 / 3), {"budget": 1}, "costs 6.67 minutes"),
        (town(color=list("habc")), {"r": 9}, "own 'color' blocks the return"),
        (town(color=list("aaaa")), {"r": 0, "rules": rp.Rule("minutes", 1, on="edges")}, "strict"),
    ],
)
def test_why_a_tour_stays_at_home(graph, options, reason):
    tour = rp.best_tour(graph, **{"source": "inn", "budget": 100, "weight": "minutes"} | options)
    assert (tour.status, tour.edges) == ("optimal", [])
    assert re.search(reason, tour.reason)
    assert pickle.loads(pickle.dumps(tour)).reason == tour.reason


def test_a_sight_behind_a_junction_or_on_an_island():
    G = nx.path_graph(3)
    G.add_node(2, value=1)
    assert "pass another node twice" in rp.best_tour(G, 0, budget=9).reason
    G.remove_edge(1, 2)
    assert "No edges join it" in rp.best_tour(G, 0, budget=9).reason


def test_many_places_are_read_back_and_explained_without_their_pairs():
    size = 60_000
    graph = rp.Graph.from_points({"x": range(size), "y": [0] * size, "value": [1] * size})
    tour = rp.best_tour(graph, 0, budget=1, weight="distance")
    assert tour.reason.endswith("to 1 and back, costs 2.")
    assert tour.reading[0].startswith("60,000 nodes, each joined")


def test_the_reading():
    graph = town(visit_hours=[0, 2, 3, 1], kind=[None, "a", "a", "b"], note=list("wxyz"))
    options = {"weight": "minutes", "stay": "visit_hours", "color": "kind", "r": 1}
    assert rp.best_tour(graph, "inn", budget="4h", **options).reading == [
        "4 nodes and 6 edges, to be taken both ways.",
        "Not used: note.",
        "The tour of most value from inn and back, within a budget of 240 minutes.",
        "3 nodes earn their value, from 3 to 7.",
        "Each edge costs its minutes, always 10 minutes.",
        "Each node between the ends costs its visit_hours, from 60 to 180 minutes, converted from "
        "hours.",
        "Each kind waits 1 step. There are 2, such as a.",
    ]


def test_the_command_says_why_with_flags(cli):
    Path("half.csv").write_text("minutes,a,b,c\na,,5,6\nb,,,7\nc,,,\n")
    Path("worth.csv").write_text("id,value\na,0\nb,1\nc,2\n")
    line = "tour half.csv a --nodes worth.csv --weight weight --budget 1h"
    assert "give --undirected" in cli(line).out
    assert "give --undirected" in cli(f"{line} --json").err
    assert "value 3 at cost 18" in cli(f"{line} --undirected").out
