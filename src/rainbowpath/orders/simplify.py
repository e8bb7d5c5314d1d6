"""Smaller problems: with the same solutions, or with more of them for a bound."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import repeat
from typing import Any

import numpy as np

from rainbowpath.orders.parameters import OrderParameters
from rainbowpath.orders.problem import Arcs, Color, Merger, Problem
from rainbowpath.runtime.pacing import paced

_COLORS_COMPARED = 4


def _recolored(problem: Problem, colors: Sequence[Color | None]) -> Problem:
    """The problem with each color replaced or, by None, removed."""
    kept = [color for color in colors if color is not None]
    if len(kept) == len(colors):
        return replace(problem, colors=kept)
    ranks = iter(range(len(kept)))
    numbers = [-1 if color is None else next(ranks) for color in colors]
    colors_of = [
        tuple([numbers[color] for color in carried if numbers[color] >= 0])
        for carried in paced(problem.colors_of)
    ]
    return replace(problem, colors=kept, colors_of=colors_of)


def binding(problem: Problem) -> Problem:
    """Keep only the colors that some order crowds, with windows no longer than needed.

    No color may be too frequent.
    """
    if not problem.cyclic:
        return _recolored(
            problem, [_in_line(color, problem.length) for color in paced(problem.colors)]
        )
    laps = [problem.total_time(clock) for clock in range(len(problem.units))]
    return _recolored(
        problem,
        [
            _in_cycle(color, problem.length)
            if color.is_plain
            else _in_one_lap(color, laps[color.clock])
            for color in paced(problem.colors)
        ],
    )


def _in_line(color: Color, length: int) -> Color | None:
    if color.items == 0 or color.items + len(color.past) <= color.at_most:
        return None
    span = length - min(color.past, default=0)
    return color if color.window <= span or not color.is_plain else color._replace(window=span)


def _in_one_lap(color: Color, lap: int) -> Color | None:
    """Whole laps between an occurrence and the one `at_most` back always take the same time."""
    if color.items == 0:
        return None
    laps = (color.at_most - 1) // color.items
    window, at_most = color.window - laps * lap, color.at_most - laps * color.items
    return color._replace(window=window, at_most=at_most) if window > 1 else None


def _in_cycle(color: Color, length: int) -> Color | None:
    """Each whole lap within a window holds all of the color, whatever the order."""
    laps, window = divmod(color.window, length)
    at_most = color.at_most - laps * color.items
    if at_most >= min(color.items, window):
        return None
    return color._replace(window=window, at_most=at_most) if laps else color


def merged(problem: Problem) -> tuple[Problem, Merger]:
    """Join the kinds that no color, time, transition or zone tells apart."""
    counts = np.array(problem.counts, dtype=np.int64)
    if problem.arcs is not None and problem.groups is None:
        return problem, Merger(np.arange(len(counts)), counts)
    kinds: dict[tuple[Any, ...], int] = {}
    places = problem.places
    zones = repeat(0) if places is None else places.zone_of.tolist()
    keys = zip(problem.colors_of, problem.groups or repeat(0), zones, *problem.takes, strict=False)
    kind_of = [kinds.setdefault(key, len(kinds)) for key in paced(keys)]
    merger = Merger(np.array(kind_of, dtype=np.int64), counts)
    columns = range(3 + len(problem.takes))
    colors_of, groups, zone_of, *takes = ([key[column] for key in kinds] for column in columns)
    joined = replace(
        problem,
        counts=merger.totals(),
        colors_of=colors_of,
        groups=problem.groups and groups,
        takes=takes,
        pins={slot: kind_of[kind] for slot, kind in problem.pins.items()},
        places=places and replace(places, zone_of=np.array(zone_of, dtype=np.int64)),
    )
    return joined, merger


def plain_part(problem: Problem) -> Problem:
    """A relaxation: without pins, places, soft colors and time. Its kinds are the same."""
    colors = [color if color.is_plain else None for color in problem.colors]
    looser = _recolored(problem, colors)
    return replace(looser, pins={}, places=None, takes=(), units=problem.units[:1])


def without_clashes(problem: Problem, arcs: Arcs) -> Arcs:
    """Drop arcs between kinds that share a color which may not occur twice in a row.

    Every solver obeys the rules anyway, so a kind's further colors can be left out.
    """
    if problem.groups is not None or arcs.unlisted is not None:
        return arcs
    strict = np.full((_COLORS_COMPARED, problem.depot + 1), -1, dtype=np.int32)
    for kind, colors in enumerate(problem.colors_of):
        own = [
            color
            for color in colors
            if problem.colors[color].at_most == 1 and not problem.colors[color].penalty
        ]
        for row, color in zip(strict, own, strict=False):
            row[kind] = color
    rows = [row for row in strict if row.max() >= 0]
    at_heads = [row[arcs.heads] for row in rows]
    clashes = np.zeros(len(arcs), dtype=np.bool_)
    for row in rows:
        at_tail = row[arcs.tails]
        for at_head in at_heads:
            clashes |= (at_tail == at_head) & (at_tail >= 0)
    return arcs.where(~clashes)


def relaxations(problem: Problem) -> Iterator[Problem]:
    """Problems that allow every order which this one allows, the loosest first."""
    sizes = OrderParameters.current().relaxed_sizes
    if problem.arcs is not None:
        # Costs depend on neighbors, so what matters most is the near end of every rule.
        longest = max((color.window for color in problem.colors), default=0)
        for window in (size for size in sizes if size < longest):
            yield _recolored(problem, [_shortened(color, window) for color in problem.colors])
        return
    colors = problem.colors
    tightest = sorted(colors, key=lambda color: -color.items * color.window / color.at_most)
    for size in (size for size in sizes if size < len(colors)):
        kept = set(tightest[:size])
        yield merged(_recolored(problem, [color if color in kept else None for color in colors]))[0]


def _shortened(color: Color, window: int) -> Color | None:
    if color.window <= window:
        return color
    past = tuple(slot for slot in color.past if slot > -window)
    return color._replace(window=window, past=past) if window > color.at_most else None
