"""A timetable as arcs between events, a few for each connection however long the waits.

A connection has a node for its departure and one for its arrival. The departures of a station are
boarded from a *line*: a chain of nodes, one a departure, along which a traveller waits.

With a longest wait, an arrival may board only a window of them. Time is then cut into blocks as
long as that window, which so covers the end of one block and the start of the next. One line runs
forwards within each block, another backwards, and an arrival enters each at the window's end. No
time passes on the second: its nodes all stand at the start of their block.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rainbowpath.engines.flat import Ints
from rainbowpath.model.timetable import Times

Rows = NDArray[np.intp]


class Kind(Enum):
    RIDE = auto()
    BOARD = auto()  # The arc leads into a departure.
    ALIGHT = auto()  # The arc leads out of an arrival.
    WAIT = auto()


class Arcs(NamedTuple):
    """Some of one kind. `rows` are the connections that they ride, board or alight from."""

    kind: Kind
    rows: Rows
    tails: Rows
    heads: Rows
    times: Times  # This much time passes on each arc.


class Board:
    """The departures or the arrivals, by station and then by time."""

    def __init__(self, stations: Ints, times: Times) -> None:
        self._distinct, ranks = np.unique(times, return_inverse=True)
        keys = self._key(stations, ranks)
        self.rows = np.argsort(keys, kind="stable")
        self._keys, self.stations, self.times = (
            keys[self.rows],
            stations[self.rows],
            times[self.rows],
        )

    def before(self, stations: Any, times: Any) -> Any:
        """How many entries come before each time at each station."""
        return self._keys.searchsorted(self._key(stations, self._distinct.searchsorted(times)))

    def is_at(self, entries: Any, stations: Any) -> Any:
        inside = (entries >= 0) & (entries < len(self.rows))
        return inside & (self.stations.take(entries, mode="clip") == stations)

    def _key(self, stations: Any, ranks: Any) -> Any:
        return np.int64(len(self._distinct) + 1) * stations + ranks


@dataclass
class Events:
    """Nodes come in layers, each with one for every entry of a board. There is a connection."""

    tails: Ints
    heads: Ints
    departures: Times
    arrivals: Times
    min_wait: int
    max_wait: int | None

    def __post_init__(self) -> None:
        self._out, self._in = Board(self.tails, self.departures), Board(self.heads, self.arrivals)
        layers = range(0, 6 * len(self.tails), len(self.tails))
        self._leave, self._arrive, self._end, self._begin, self._forth, self._back = layers
        self.nodes = layers.stop
        if self.max_wait is None:
            self._forth, self.nodes = self._begin, self._forth

    def names(self, stations: int) -> Ints:
        """A path may not arrive at a station twice, so the arrivals there share a name."""
        names = np.arange(stations, stations + self.nodes, dtype=np.int32)
        names[self._arrive : self._end] = self.heads[self._in.rows]
        return np.append(names, np.arange(stations, dtype=np.int32))

    def first_node(self, station: int, start: int) -> tuple[int, int] | None:
        """Where a journey begins, and the time there."""
        entry = int(self._out.before(station, start))
        if not self._out.is_at(entry, station):
            return None
        return self._begin + entry, int(self._out.times[entry])

    def last_node(self, station: int, deadline: int) -> int | None:
        """The node to which all arrivals by the deadline lead."""
        entry = int(self._in.before(station, deadline + 1)) - 1
        return self._end + entry if self._in.is_at(entry, station) else None

    def arcs(self) -> Iterator[Arcs]:
        out, into, every = self._out, self._in, np.arange(len(self.tails))
        none, arriving = np.zeros_like(self.departures), np.empty_like(every)
        arriving[into.rows] = self._arrive + every
        rides = (self.arrivals - self.departures)[out.rows]
        yield Arcs(Kind.RIDE, out.rows, self._leave + every, arriving[out.rows], rides)
        yield Arcs(Kind.ALIGHT, into.rows, self._arrive + every, self._end + every, none)
        links = np.flatnonzero(into.stations[1:] == into.stations[:-1])
        yield Arcs(Kind.WAIT, links, self._end + links, self._end + links + 1, none[links])
        links = np.flatnonzero(out.stations[1:] == out.stations[:-1])
        yield from self._line(self._begin, links)
        ready = into.times + self.min_wait
        first = out.before(into.stations, ready)
        if self.max_wait is None:
            yield self._alight(out.is_at(first, into.stations), self._begin, first, out.times)
        else:
            yield from self._blocks(links, ready, first, self.max_wait - self.min_wait + 1)

    def _blocks(self, links: Rows, ready: Times, first: Rows, width: int) -> Iterator[Arcs]:
        if width <= 0:
            return
        out, into, every = self._out, self._in, np.arange(len(self.tails))
        blocks = out.times // width
        links, opening = links[blocks[links] == blocks[links + 1]], blocks * width
        yield from self._line(self._forth, links)
        yield Arcs(Kind.WAIT, links, self._back + links + 1, self._back + links, 0 * links)
        yield Arcs(
            Kind.BOARD, out.rows, self._back + every, self._leave + every, out.times - opening
        )
        last = out.before(into.stations, ready + width) - 1
        for layer, entries, block, times in (
            (self._forth, first, ready // width, out.times),
            (self._back, last, ready // width + 1, opening),
        ):
            found = out.is_at(entries, into.stations) & (blocks.take(entries, mode="clip") == block)
            yield self._alight(found, layer, entries, times)

    def _line(self, layer: int, links: Rows) -> Iterator[Arcs]:
        out, every = self._out, np.arange(len(self.tails))
        yield Arcs(Kind.WAIT, links, layer + links, layer + links + 1, np.diff(out.times)[links])
        yield Arcs(Kind.BOARD, out.rows, layer + every, self._leave + every, 0 * out.times)

    def _alight(self, found: NDArray[np.bool_], layer: int, entries: Rows, times: Times) -> Arcs:
        own, entries = np.flatnonzero(found), entries[found]
        waits = times[entries] - self._in.times[own]
        return Arcs(Kind.ALIGHT, self._in.rows[own], self._arrive + own, layer + entries, waits)
