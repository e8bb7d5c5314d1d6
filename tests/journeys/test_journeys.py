"""Journeys against exhaustive search."""

import csv
from datetime import datetime, timedelta
from fractions import Fraction
from itertools import pairwise
from types import SimpleNamespace

import networkx as nx
import numpy as np
import oracle
import pytest
import soft_oracle
from hypothesis import given
from problems import randoms, rule, stop_at, value
from trips import ALONE, cases, slow

import rainbowpath as rp
from rainbowpath.journeys.events import Events
from rainbowpath.model.graph import data_of


def journey_problem(rng):
    G, palette = rng.choice([nx.MultiGraph, nx.MultiDiGraph])(), list("abcd")
    n, contacts = rng.randint(2, 6), rng.random() < 0.25
    options = {"kind": rng.choice(["walk", "path"]), "min_wait": rng.choice([0, 0, 1, 2, 0.5])}
    if contacts and options["kind"] == "walk":  # Or else there is no end to the walks.
        options["min_wait"] = 1
    least = rng.choice([0, 0, -4]) if options["min_wait"] or not contacts else 0
    G.add_nodes_from((node, {"hue": value(rng, palette, False)}) for node in range(n))
    for _ in range(rng.randint(1, 4 * n)):
        u, depart = rng.randrange(n), rng.randrange(14)
        v = min(n - 1, max(0, u + rng.choice([-1, 0, 1, 1, 1, 2])))
        times = {"depart": depart, "arrive": depart + rng.randint(1, 3) * (not contacts)}
        G.add_edge(u, v, w=rng.randint(least, 6), hue=value(rng, palette, False), **times)
    options["rules"] = []
    for on in rng.choices(["nodes", "edges"], k=rng.choice([0, 1, 1, 2, 3])):
        r = rng.choice([1, 2, 3, 4.5, 7, 99, {"a": 5, "b": 2}])
        timed = rp.Rule("hue", r, at_most=rng.choice([1, 1, 2]), on=on, time="clock")
        options["rules"].append(rng.choice([timed, rule(rng, "hue", palette, on)]))
    options["max_wait"] = rng.choice([None, None, 0, 0.25, 1, 2, 5])
    if options["max_wait"] is not None:
        options["max_wait"] += options["min_wait"]
    options |= {"start": rng.choice([None, -1, 0, 2.5]), "deadline": rng.choice([None, None, 9.5])}
    options |= {"weight": rng.choice([None, "w"]), "arrive": None if contacts else "arrive"}
    return G, 0, rng.choice([n - 1, n - 1, rng.randrange(n)]), options


def obeys(G, rule, nodes, edges, moments):
    values = oracle.values_along(G, rule, nodes, edges)
    if rule.time is None:
        return oracle.obeys(rule, values)
    spans = [after - before for before, after in pairwise(moments)]
    stays, rides = [*spans[::2], 0], spans[1::2]
    times = ([0, *rides], stays) if rule.on == "nodes" else (stays, rides)
    return not soft_oracle.earliness(rule, list(zip(values, *times, strict=False)), len(values))


def all_journeys(G, source, target, options):
    """As (cost, rides), best first."""
    start, deadline, most = options["start"], options["deadline"], options["max_wait"]
    start = min(time for *_, time in G.edges(data="depart")) if start is None else start

    def extend(nodes, edges, moments, weight):
        if deadline is not None and moments[-1] > deadline:
            return
        if not all(obeys(G, each, nodes, edges, moments) for each in options["rules"]):
            return
        if nodes[-1] == target:
            yield weight if options["weight"] else moments[-1] - start, len(edges)
        for edge, data in oracle.steps_from(G, nodes[-1]):
            wait = data["depart"] - moments[-1]
            fits = wait >= options["min_wait"] and (most is None or wait <= most)
            if (fits if edges else wait >= 0) and (
                options["kind"] == "walk" or edge[1] not in nodes
            ):
                later = [*moments, data["depart"], data["arrive"]]
                yield from extend([*nodes, edge[1]], [*edges, edge], later, weight + data["w"])

    return sorted(extend([source], [], [start], 0))


@given(rng=randoms)
def test_each_engine_and_pruning_rule(tuned, rng):
    *ends, options = problem = journey_problem(rng)
    best, rides = next(iter(all_journeys(*problem)), (None, None))
    ends[0] = rp.Graph.from_networkx(ends[0])
    sides = (
        ["forward"] if any(each.history for each in options["rules"]) else ["forward", "backward"]
    )
    pruning = [{}, {"parking": False}, {"most_scanned": 1}]
    for each in [{}, *(ALONE | {side: True} | more for side in sides for more in pruning)]:
        with tuned(**each):
            journey = rp.best_journey(*ends, threads=1, **options)
        assert (journey.status, journey.cost) == ("infeasible" if best is None else "optimal", best)
        assert options["weight"] or journey.length == rides
    with tuned(poll_always=True), stop_at(rng.randrange(60)):
        stopped = rp.best_journey(*ends, threads=1, **options)
    if stopped.status in ("optimal", "infeasible"):
        assert stopped.cost == best
    elif best is not None:
        assert stopped.bound is None or stopped.bound <= best


@slow
@given(rng=randoms)
def test_dates_give_what_minutes_give(rng):
    G, source, target, options = journey_problem(rng)
    minutes = rp.best_journey(G, source, target, **options)

    def dated(time):
        return time if time is None else (datetime(2024, 2, 28, 23, 55) + timedelta(minutes=time))

    for data in G.edges.values():
        data.update(depart=dated(data["depart"]).isoformat(), arrive=dated(data["arrive"]))
    options |= {name: dated(options[name]) for name in ("start", "deadline")}
    options["min_wait"] = timedelta(minutes=options["min_wait"])
    dates = rp.best_journey(G, source, target, **options)
    assert (dates.status, dates.cost, dates.waits) == (minutes.status, minutes.cost, minutes.waits)


def scaled(problem, unit):
    """The problem with each time and span multiplied by `unit`, as exact fractions.

    Its weights get nine digits, and differ from ties only in the last.
    """
    G, source, target, options = problem
    G, options = G.copy(), dict(options)
    for edge, data in G.edges.items():
        data.update(depart=data["depart"] * unit, arrive=data["arrive"] * unit)
        data["w"] = Fraction(data["w"] * 123_456_789 + sum(edge) % 2, 10**9)
    for name in ("start", "deadline", "min_wait", "max_wait"):
        options[name] = None if options[name] is None else Fraction(options[name]) * unit
    options["rules"] = [
        each if each.time is None else with_r(each, lambda r: Fraction(r) * unit, SimpleNamespace)
        for each in options["rules"]
    ]
    return G, source, target, options


def with_r(rule, change, kind=rp.Rule):
    r = {c: change(r) for c, r in rule.r.items()} if isinstance(rule.r, dict) else change(rule.r)
    return kind(**vars(rule) | {"r": r})


def written(problem, moment, span):
    """An exact problem as a user would give it."""
    G, source, target, options = problem
    G, options = G.copy(), dict(options)
    for data in G.edges.values():
        data.update(
            depart=moment(data["depart"]), arrive=moment(data["arrive"]), w=float(data["w"])
        )
    for name, write in {
        "start": moment,
        "deadline": moment,
        "min_wait": span,
        "max_wait": span,
    }.items():
        options[name] = None if options[name] is None else write(options[name])
    options["rules"] = [
        each if each.time is None else with_r(each, span) for each in options["rules"]
    ]
    return G, source, target, options


def as_timedelta(minutes):
    return timedelta(microseconds=int(minutes * 60 * 10**6))


def as_text(minutes):
    return str(datetime.min + as_timedelta(minutes))[11:]


SPANS = [float, as_timedelta, as_text, lambda m: np.timedelta64(int(m * 60 * 10**9), "ns")]


@given(rng=randoms)
def test_times_in_seconds_give_the_answer_of_exact_fractions(rng):
    """Most gaps are then exactly a break or a wait, and no decimal number of minutes."""
    unit = Fraction(rng.choice([1, 7, 10, 20, 40, 50, 61, 110]), 60)
    exact = scaled(journey_problem(rng), unit)
    best, _ = next(iter(all_journeys(*exact)), (None, None))
    clock = rng.choice(
        [lambda m: as_text(m + 840), lambda m: datetime(2024, 3, 1) + as_timedelta(m)]
    )
    for moment, span in ((clock, rng.choice(SPANS)), (float, float)):
        *ends, options = written(exact, moment, span)
        journey = rp.best_journey(*ends, threads=1, **options)
        assert journey.status == ("infeasible" if best is None else "optimal")
        # Times that are plain numbers count to nine decimals.
        error = 2e-9 if moment is float and not options["weight"] else 1e-13
        assert journey.cost == (best and pytest.approx(best, rel=0, abs=error))


def test_shared_cases(shared):
    for G, arguments, _, answer in cases(shared, "journeys"):
        found = rp.best_journey(G, **arguments)
        assert (found.status, found.cost) == ("infeasible" if answer is None else "optimal", answer)


def test_shared_flights(shared):
    folder = shared / "data" / "timetable"
    rows = list(csv.DictReader((folder / "flights.csv").read_text().splitlines()))
    names = {"source": "origin", "target": "dest", "depart": "departure", "arrive": "arrival"}
    names["carrier"] = "carrier"
    graph = rp.Graph.from_tables({key: [row[name] for row in rows] for key, name in names.items()})
    for query in csv.DictReader((folder / "queries.csv").read_text().splitlines()):
        found = rp.best_journey(
            graph,
            query["source"],
            query["target"],
            start=query["start"],
            min_wait=45,
            max_wait=int(query["max_wait"]) if query["max_wait"] else None,
            rules=rp.Rule("carrier", int(query["r"]), on="edges", time=query["time"] or None),
        )
        assert (found.bound, str(found.cost).lower()) == (found.cost, query["cost"])


@pytest.mark.parametrize("max_wait", [None, 250])
def test_a_hub_needs_a_few_arcs_for_each_connection(max_wait):
    times = list(range(1000))
    data = data_of(rp.Graph.from_tables({"source": [0, 1] * 500, "target": [1, 0] * 500}))
    departures = data.weights(None) * times
    events = Events(data.tails, data.heads, departures, departures + 1, 0, max_wait)
    assert sum(len(arcs.tails) for arcs in events.arcs()) <= 12 * len(times)
