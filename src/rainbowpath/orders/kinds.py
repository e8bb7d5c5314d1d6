"""From the users' items to the solvers' problem."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.errors import InputError
from rainbowpath.engines.clocks import LONGEST_REST
from rainbowpath.engines.painted import Painted
from rainbowpath.model.items import Sequencing
from rainbowpath.model.places import Places
from rainbowpath.model.rule import most_of, r_of
from rainbowpath.model.transitions import Transitions
from rainbowpath.orders.parameters import OrderParameters
from rainbowpath.orders.problem import Arcs, Color, Integers, Merger, Problem
from rainbowpath.runtime.pacing import paced


def problem_of(
    given: Sequencing,
    painted: Painted,
    counts: list[int],
    places: Places | None,
    apart: bool = False,
) -> tuple[Problem, Merger]:
    """The problem without its pins, and the way from its kinds back to the items.

    With `apart`, each item is a kind of its own.
    """
    amounts, pairs = np.array(counts, dtype=np.int64), given.transitions
    present = np.flatnonzero(amounts)
    keys = [painted.sets, *painted.takes[1:], *([] if pairs is None else [pairs.groups])]
    keys += [] if places is None else [places.zone_of]
    apart = apart or (pairs is not None and pairs.by is None)
    first, inverse = _distinct([present] if apart else [key[present] for key in keys])
    kind_of = np.zeros(len(counts), dtype=np.int64)
    kind_of[present] = inverse
    merger, members = Merger(kind_of, amounts), present[first]
    totals = merger.totals()
    colors_of = [painted.coloring.sets[number] for number in paced(painted.sets[members].tolist())]
    arcs, groups, names = None, None, []
    if pairs is not None:
        used, ranks = np.unique(pairs.groups[members], return_inverse=True)
        groups = None if pairs.by is None else ranks.tolist()
        arcs, names = _arcs(given, pairs, amounts), [pairs.names[group] for group in used.tolist()]
    units = {clock.number: clock.unit() for clock in painted.clocks.values()}
    problem = Problem(
        totals,
        colors_of,
        _colors(given, painted, totals, colors_of),
        given.cyclic,
        arcs,
        given.rules,
        names,
        groups,
        takes=painted.takes[1:, members].tolist(),
        units=[Fraction(1), *(units[number] for number in sorted(units))],
        places=places and places.of(members),
    )
    _require_room(problem)
    return problem, merger


def _distinct(keys: list[np.ndarray]) -> tuple[Integers, Integers]:
    """The first of the entries that agree in all keys, and each entry's place among those."""
    codes = np.zeros(len(keys[0]), dtype=np.int64)
    for key in keys:
        values, ranks = np.unique(key, return_inverse=True)
        _, first, codes = np.unique(
            codes * len(values) + ranks, return_index=True, return_inverse=True
        )
    return first, codes


def _colors(
    given: Sequencing, painted: Painted, counts: list[int], colors_of: list[tuple[int, ...]]
) -> list[Color]:
    coloring = painted.coloring
    items = [0] * len(coloring.r)
    for count, colors in zip(paced(counts), colors_of, strict=True):
        for color in colors:
            items[color] += count
    past: dict[int, list[int]] = {}
    for color, age in painted.history():
        past.setdefault(color, []).append(-age)
    found = []
    for (index, name), color in paced(coloring.ids.items()):
        # The rule's own numbers are used, because a cycle can tell any two of them apart.
        rule, clock = given.rules[index], coloring.clocks[color]
        window = 1 + (coloring.rests[color] if clock else r_of(rule, name))
        slots = tuple(sorted(past[color])) if color in past else ()
        found.append(
            Color(
                window,
                most_of(rule, name),
                items[color],
                slots,
                index,
                name,
                clock,
                rule.penalty or 0,
            )
        )
    return found


def _require_room(problem: Problem) -> None:
    """The kernel adds up times, and each color's earliness, in 64 bits."""
    totals = [problem.total_time(clock) for clock in range(len(problem.units))]
    for color in paced(problem.colors):
        if (
            not color.is_plain
            and max(color.window * color.items, totals[color.clock]) > 2 * LONGEST_REST
        ):
            raise InputError(
                f"The rule ({problem.rules[color.rule]}) has numbers that are too large, or times "
                "that are too fine, for so many items.",
                remedy="Round the times.",
            )


def _arcs(given: Sequencing, pairs: Transitions, counts: Integers) -> Arcs:
    params, visits = OrderParameters.current(), np.bincount(pairs.groups, counts, len(pairs.names))
    used: NDArray[np.bool_] = visits > 0
    ranks, depot = np.cumsum(used) - 1, int(used.sum())
    spelt_out = pairs if depot <= params.most_groups_spelt_out else replace(pairs, unlisted=None)
    previous, following, numbers = spelt_out.among(used)
    # A group follows itself only if it occurs twice, or if it is a whole cycle.
    repeats = (visits > 1) | (given.cyclic and depot == 1)
    unlisted = pairs.unlisted if spelt_out.unlisted is None else None
    inner = Arcs(ranks[previous], ranks[following], numbers, unlisted)
    inner = inner.where((previous != following) | repeats[following])
    if given.cyclic:
        return inner
    firsts, costs = np.arange(depot), np.zeros(depot, dtype=numbers.dtype)
    if given.last is not None:
        heads, costs = pairs.after(int(pairs.groups[given.last]), used)
        firsts = ranks[heads]
    return Arcs(
        np.concatenate([inner.tails, np.full(len(firsts), depot), np.arange(depot)]),
        np.concatenate([inner.heads, firsts, np.full(depot, depot)]),
        np.concatenate([inner.costs, costs, np.zeros(depot, dtype=numbers.dtype)]),
        unlisted,
    )
