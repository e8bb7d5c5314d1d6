"""Proofs by counting that no order exists. Each is returned as a sentence, or None."""

from collections import defaultdict

import numpy as np

from rainbowpath.base.words import listing, number
from rainbowpath.model.rule import r_of
from rainbowpath.orders.problem import Arcs, Color, Problem
from rainbowpath.runtime.pacing import paced

_MOST_NAMED = 8


def most_that_fit(color: Color, length: int, cyclic: bool) -> int:
    """How often a color can occur in this many slots."""
    if cyclic:
        # Each occurrence lies in `window` of the `length` windows. Even gaps reach this number.
        return length * color.at_most // color.window
    laps, rest = divmod(length, color.window)
    if not color.past:
        return laps * color.at_most + min(rest, color.at_most)
    # Placed as early as can be, the first `at_most` lie in one window and then repeat.
    unblocked = color.at_most - len(color.past)
    waits = [max(turn, slot + color.window) for turn, slot in enumerate(color.past, unblocked)]
    return laps * color.at_most + min(rest, unblocked) + sum(wait < rest for wait in waits)


def too_frequent(problem: Problem) -> str | None:
    """A color, or several that need the same slots, with more items than fit."""
    length, worst, excess = problem.length, None, 0
    for color in filter(lambda color: color.is_plain, paced(problem.colors)):
        over = color.items - most_that_fit(color, length, problem.cyclic)
        if over > excess:
            worst, excess = color, over
    if worst is None:
        return None if problem.cyclic else _too_frequent_together(problem)
    if (rule := problem.rules[worst.rule]).at_least is not None:
        has, slots = length - worst.items, _slots(problem, worst)
        return (
            f"The {rule.color} {worst.name!r} is too rare: it occurs {_times(has)}, and at least "
            f"{rule.at_least} in any {r_of(rule, worst.name) + 1} takes {has + excess:,} in "
            f"{slots}."
        )
    return (
        f"The {problem.rules[worst.rule].color} {worst.name!r} is too frequent: it occurs "
        f"{_times(worst.items)}, and at most {worst.items - excess:,} fit {_room(problem, worst)}."
    )


def _too_frequent_together(problem: Problem) -> str | None:
    """Cut a line into whole windows and a rest. What the windows cannot take needs the rest."""
    overflowing = defaultdict(list)
    for index, color in enumerate(problem.colors):
        if problem.rules[color.rule].at_least is not None:
            continue
        if color.is_plain and color.items > problem.length // color.window * color.at_most:
            overflowing[color.rule, color.window].append(index)
    for (rule, window), numbers in overflowing.items():
        colors = [problem.colors[index] for index in numbers]
        laps, rest = divmod(problem.length, window)
        total, in_windows = sum(c.items for c in colors), laps * sum(c.at_most for c in colors)
        if laps == 0 or total <= in_windows + rest:
            continue
        members = set(numbers)
        most = in_windows + rest * max(len(members.intersection(c)) for c in problem.colors_of)
        if total > most:
            named = [f"{color.name!r} {_times(color.items)}" for color in colors[:_MOST_NAMED]]
            named += ["..."] * (len(colors) > _MOST_NAMED)
            return (
                f"{len(colors)} values of {problem.rules[rule].color!r} are too frequent together: "
                f"they occur {_times(total)} ({', '.join(named)}), and at most {most:,} fit "
                f"{_room(problem, colors[0]._replace(past=()))}."
            )
    return None


def too_little_time(problem: Problem, least: list[int]) -> str | None:
    """A hard color that counts time, and whose `least` earliness is not 0."""
    for color, early in zip(problem.colors, least, strict=True):
        if early and not color.penalty:
            rule = problem.rules[color.rule]
            if rule.at_least is not None:
                return f"The {rule.color} {color.name!r} is too rare for the rule ({rule})."
            short = float(early * problem.units[color.clock])
            return (
                f"The {rule.color} {color.name!r} is too frequent: it occurs "
                f"{_times(color.items)}, and all other items together are at least "
                f"{number(short)} too short for its breaks ({rule})."
            )
    return None


def _times(count: int) -> str:
    return "once" if count == 1 else f"{count:,} times"


def _room(problem: Problem, color: Color) -> str:
    return f"into {_slots(problem, color)} with at most {color.at_most} in any {color.window}"


def _slots(problem: Problem, color: Color) -> str:
    slots = "1 slot" if problem.length == 1 else f"{problem.length:,} slots"
    shape = f"a cycle of {slots}" if problem.cyclic else slots
    after = " after the history" if color.past else ""
    return shape + after


def dead_end(problem: Problem, arcs: Arcs, subject: str = "No transition") -> str | None:
    """Items that cannot be entered or left as often as they occur."""
    if arcs.unlisted is not None:
        return None
    visits = np.array(problem.visits)
    if not problem.cyclic and not (arcs.tails == problem.depot).any():
        return f"{subject} leads from the last item of the history to one of the items."
    noun = "item" if problem.groups is None else "value"
    for ends, others, verb, place in (
        (arcs.heads, arcs.tails, "enters", "first"),
        (arcs.tails, arcs.heads, "leaves", "last"),
    ):
        inner = (ends != problem.depot) & (others != problem.depot)
        outer = np.bincount(ends[others == problem.depot], minlength=len(visits)) > 0
        lone = np.flatnonzero(np.bincount(ends[inner], minlength=len(visits))[: problem.depot] == 0)
        if len(lone) and (visits[lone].sum() > 1 or not outer[lone[0]]):
            names = listing(problem.names[kind] for kind in lone.tolist())
            start = f"{subject} {verb} the {noun}{'s' * (len(lone) > 1)} {names}"
            if not outer[lone].all():
                return f"{start}."
            return f"{start}, and only one of their {visits[lone].sum():,} slots can be {place}."
    return None
