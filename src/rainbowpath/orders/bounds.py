"""What every order costs at least, by counting. Each color, and the transitions, stand alone."""

from typing import Any

import numpy as np

from rainbowpath.orders.problem import Arcs, Color, Problem


def least_earliness(problem: Problem) -> list[int]:
    """By color. It is 0 for the plain ones, which are counted elsewhere."""
    own = [0] * len(problem.colors)
    for kind, colors in enumerate(problem.colors_of if problem.takes else ()):
        for index in colors:
            if clock := problem.colors[index].clock:
                own[index] += problem.takes[clock - 1][kind] * problem.counts[kind]
    totals = [problem.total_time(clock) for clock in range(len(problem.units))]

    def least(color: Color, own_time: int) -> int:
        if color.clock or problem.cyclic:
            own_time = own_time if color.clock else color.items
            return _by_time(color, totals[color.clock], own_time, problem.cyclic)
        return _by_slots(color, problem.length)

    pairs = zip(problem.colors, own, strict=True)
    return [0 if color.is_plain else least(color, time) for color, time in pairs]


def _by_time(color: Color, total: int, own: int, cyclic: bool) -> int:
    """An item lies within at most `at_most` of the rests, and one of the color in one less."""
    room = color.at_most * total - own
    rests = color.items if cyclic else color.items - color.at_most
    without_past = rests * (color.window - 1) - room
    with_past = without_past + sum(color.window + last for last in color.past)
    return max(0, without_past, with_past)


def _by_slots(color: Color, length: int) -> int:
    """Every `at_most`-th occurrence makes a chain, whose gaps add up to its whole span."""
    size, total = len(color.past) + color.items, 0
    for first in range(min(color.at_most, size - color.at_most)):
        gaps = (size - 1 - first) // color.at_most
        latest = length - (size - first - gaps * color.at_most)
        earliest = color.past[first] if first < len(color.past) else first - len(color.past)
        whole = gaps * color.window - (latest - earliest)
        # An old occurrence in the past helps its own gap only.
        second = first + color.at_most - len(color.past)
        total += max(0, whole, (gaps - 1) * color.window - (latest - second))
    return total


def least_transitions(problem: Problem, arcs: Arcs) -> Any:
    """Each item is entered once, and the first of each run of a group from another group.

    None if some group cannot be entered from another.
    """
    depot, counts = problem.depot, problem.visits[: problem.depot]
    entering, staying, starting = ([arcs.unlisted] * depot for _ in range(3))
    for tail, head, cost in arcs.where(arcs.heads != depot).triples():
        if tail in (head, depot):
            (staying if tail == head else starting)[head] = cost
        elif entering[head] is None or cost < entering[head]:
            entering[head] = cost
    if depot < 2 or None in entering:
        return None
    cheapest = [e if s is None else min(e, s) for e, s in zip(entering, staying, strict=True)]
    surcharges = [enter - cheap for enter, cheap in zip(entering, cheapest, strict=True)]
    runs, runs_if_first = _fewest_runs(problem)
    total = sum(map(int.__mul__, counts, cheapest)) + sum(map(int.__mul__, runs, surcharges))
    # The runs of the largest group must be kept apart by runs of the others.
    most = int(np.argmax(runs))
    missing = 2 * runs[most] - sum(runs) - (not problem.cyclic)
    total += max(0, missing) * min(surcharges[:most] + surcharges[most + 1 :])
    if problem.cyclic:
        return total
    firsts = (
        start
        - entering[group]
        + (runs_if_first[group] - runs[group]) * surcharges[group] * (missing <= 0)
        for group, start in enumerate(starting)
        if start is not None
    )
    return total + min(firsts, default=0)


def _fewest_runs(problem: Problem) -> tuple[list[int], list[int]]:
    """By group, also for an order that starts with it. A run of one color is at most `at_most`."""
    shared: dict[int, set[int]] = {}
    for group, colors in zip(
        problem.groups or range(len(problem.counts)), problem.colors_of, strict=True
    ):
        shared[group] = shared.get(group, set(colors)).intersection(colors)
    runs, runs_if_first = [1] * problem.depot, [1] * problem.depot
    for group, count in enumerate(problem.visits[: problem.depot]):
        for color in (problem.colors[index] for index in shared[group]):
            if color.is_plain:
                runs[group] = max(runs[group], -(-count // color.at_most))
                later = -(-max(0, count - _first_run(color)) // color.at_most)
                runs_if_first[group] = max(runs_if_first[group], 1 + later)
    return runs, runs_if_first


def _first_run(color: Color) -> int:
    """How many of a color may come in a row at the start."""
    unblocked = color.at_most - len(color.past)
    blocked = (
        slot for slot, last in enumerate(color.past, unblocked) if slot - last < color.window
    )
    return next(blocked, color.at_most)
