"""Translate a timetable into a flat problem on its events, in which only a ride is a step.

Where a rule counts time, a node lasts for as long as the traveller waits there, which no single arc
knows. So the ride into it only *probes* its colors, and they occur on the arc that boards the next
ride. That arc tests them again, which refuses nothing new, since they have only rested longer.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import Numbers
from rainbowpath.engines.clocks import Clock
from rainbowpath.engines.colors import Coloring
from rainbowpath.engines.flat import NO_ORIGIN, Flat, Ints
from rainbowpath.journeys.events import Arcs, Events, Kind
from rainbowpath.model.questions import JourneyQuery
from rainbowpath.model.rule import Rule, all_r, with_each_r
from rainbowpath.model.timetable import Timetable
from rainbowpath.routes.flatten import directed_edges, painted, without_history
from rainbowpath.runtime.limits import Limits
from rainbowpath.tables.times import TICKS

# Rides break ties between equally early journeys, so a grain of time outweighs this many of them.
_RIDES_A_GRAIN = 2**32
_MOST_COST = 2**62
_BYTES_A_NODE = 160
_NODE_CLOCK, _EDGE_CLOCK = 1, 2


@dataclass(frozen=True)
class Prepared:
    """What all journeys with the same rules, waits and weight share."""

    flat: Flat
    events: Events
    step_sets: Ints  # Each station has the set of its colors that count steps.
    per_grain: int
    """Without a weight, what a grain of time costs. A ride costs 1 more, unless this is 1."""


def prepared_for(query: JourneyQuery, limits: Limits) -> Prepared | None:
    """None if no connection can be taken."""
    route, times = query.route, query.timetable
    least = times.grains(query.min_wait, up=True)
    most = None if query.max_wait is None else times.grains(query.max_wait)
    key = ("journeys", times.key, least, most, route.weight, *without_history(route.rules))
    return route.graph.prepared(key, lambda: _prepare(query, least, most, limits))


def _prepare(query: JourneyQuery, least: int, most: int | None, limits: Limits) -> Prepared | None:
    graph, weight, times = query.route.graph, query.route.weight, query.timetable
    rules = [_in_grains(rule, times) for rule in query.route.rules]
    coloring = Coloring(_clocks(rules))
    node_sets, edge_sets = painted(graph, rules, coloring)
    edges, tails, heads = directed_edges(graph, coloring, node_sets)
    if not len(edges):
        return None
    limits.check()
    events = Events(tails, heads, times.departures[edges], times.arrivals[edges], least, most)
    limits.require_memory(_BYTES_A_NODE * events.nodes)
    painter = _Painter(coloring, node_sets, edge_sets[edges], events)
    per_grain = _RIDES_A_GRAIN if times.end * _RIDES_A_GRAIN < _MOST_COST else 1
    weights = None if weight is None else graph.weights(weight)[edges]
    columns: list[list[Any]] = [[] for _ in range(6)]
    for arcs in events.arcs():
        limits.check()
        origins = edges[arcs.rows] if arcs.kind == Kind.RIDE else np.full(len(arcs.rows), NO_ORIGIN)
        numbers = arcs.tails, arcs.heads, *painter.sets(arcs), origins
        parts = [*(each.astype(np.int32) for each in numbers), _costs(arcs, weights, per_grain)]
        for column, part in zip(columns, parts, strict=True):
            column.append(part)
    # One at a time, so that the parts are freed on the way.
    tails, heads, sets, back_sets, origins, costs = (
        np.concatenate(columns.pop(0)) for _ in range(6)
    )
    names = events.names(len(graph.nodes))
    flat = Flat(len(names), tails, heads, costs, sets, back_sets, origins, coloring, names)
    if weights is not None and weights.min() < 0 and not flat.network(limits.check).acyclic:
        raise InputError(
            f"The {weight!r} of {graph.describe_edge(edges[weights.argmin()])} is negative, and "
            "some edges that take no time form a cycle.",
            remedy="Give a min_wait above 0.",
        )
    return Prepared(flat, events, painter.step_sets, per_grain)


def _in_grains(rule: Rule, times: Timetable) -> Rule:
    """All rests are whole grains, so rounding `r` up changes nothing."""
    if rule.time is None:
        return rule
    return with_each_r(rule, lambda r: times.grains(times.calendar.span(r, "r"), up=True))


def _clocks(rules: Sequence[Rule]) -> dict[int, Clock]:
    timed = {index: rule for index, rule in enumerate(rules) if rule.time is not None}
    longest = max((r for rule in timed.values() for r in all_r(rule)), default=0)
    return {
        index: Clock(_NODE_CLOCK if rule.on == "nodes" else _EDGE_CLOCK, TICKS, longest)
        for index, rule in timed.items()
    }


def _costs(arcs: Arcs, weights: Numbers | None, per_grain: int) -> Any:
    is_ride = arcs.kind == Kind.RIDE
    if weights is None:
        return arcs.times * per_grain + (is_ride and per_grain > 1)
    return weights[arcs.rows] if is_ride else np.zeros(len(arcs.rows), dtype=weights.dtype)


class _Painter:
    """Gives arcs their sets of colors. Backwards, alighting is what boarding is forwards."""

    def __init__(self, coloring: Coloring, node_sets: Ints, own_sets: Ints, events: Events) -> None:
        self._coloring, self._events = coloring, events
        clocks = enumerate(coloring.clocks.copy())
        probes = {
            color: coloring.add_probe(color) for color, clock in clocks if clock == _NODE_CLOCK
        }
        distinct, codes = np.unique(node_sets, return_inverse=True)

        def by_station(change: Any) -> Ints:
            sets = [coloring.set_id(change(coloring.sets[each])) for each in distinct.tolist()]
            return np.array(sets, dtype=np.int32)[codes]

        self.step_sets = by_station(lambda colors: set(colors) - probes.keys())
        self._clock_sets = by_station(lambda colors: set(colors) & probes.keys())
        entering = by_station(lambda colors: [probes.get(color, color) for color in colors])
        ends = events.heads, events.tails
        self._rides = [coloring.unite(own_sets, entering[stations]) for stations in ends]
        self._longest = max(coloring.rests, default=0)

    def sets(self, arcs: Arcs) -> tuple[Ints, Ints]:
        """Return the arcs' sets of colors for the forward search, and for the backward one."""
        forth = back = np.zeros(len(arcs.rows), dtype=np.int32)
        if not self._coloring.r:
            return forth, back
        if arcs.kind == Kind.RIDE:
            forth, back = (sets[arcs.rows] for sets in self._rides)
        elif arcs.kind == Kind.BOARD:
            forth = self._clock_sets[self._events.tails[arcs.rows]]
        elif arcs.kind == Kind.ALIGHT:
            back = self._clock_sets[self._events.heads[arcs.rows]]
        spans = self._spans(arcs)
        ahead = self._coloring.with_spans(forth, spans)
        if np.array_equal(forth, back):
            return ahead, ahead
        return ahead, self._coloring.with_spans(back, spans)

    def _spans(self, arcs: Arcs) -> Any:
        is_ride, used = arcs.kind == Kind.RIDE, set(self._coloring.clocks)
        spans = np.zeros((len(arcs.rows), self._coloring.clock_count(), 2), dtype=np.int64)
        spans[:, 0, 1] = is_ride
        for clock, during in ((_NODE_CLOCK, False), (_EDGE_CLOCK, is_ride)):
            if clock in used:
                spans[:, clock, int(during)] = np.minimum(arcs.times, self._longest)
        return spans
