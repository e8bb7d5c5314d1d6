"""What would give a sequence, where `plan` or `arrange` has proven that there is none."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from itertools import cycle, pairwise
from typing import NamedTuple

import numpy as np

from rainbowpath.base.terms import option, word
from rainbowpath.engines.causes import hard_rules, share_of
from rainbowpath.model.items import Sequencing
from rainbowpath.model.query import Outcome
from rainbowpath.model.rule import Rule, r_of
from rainbowpath.results.status import Status, status_of
from rainbowpath.runtime.limits import Limits
from rainbowpath.tables.cells import colors_of

Solve = Callable[[Sequencing, Limits], Outcome]
"""Finds the sequence whose transitions have the least or, for a plan, the greatest sum."""

SOFTEN = word(
    "A penalty would give the nearest order, as in the rule 'artist: break 3, penalty 1'.", "soften"
)
ALLOW_ALL = (
    f"To allow the pairs that are not listed, give them a number: {option('unlisted', '0')}."
)

_SECONDS = 2.0
_MOST_NAMED = 5


def only_obstacles(given: Sequencing) -> Sequencing:
    """With only what can stand in the way."""
    pairs = given.transitions
    if pairs is not None and pairs.unlisted is None:
        pairs = pairs.with_numbers(np.zeros(len(pairs.listed.next), dtype=np.int64))
    else:
        pairs = None
    return replace(given, rules=hard_rules(given.rules), transitions=pairs)


class Easier:
    """Solves easier forms of a problem, all within a small budget."""

    def __init__(self, given: Sequencing, solve: Solve, limits: Limits) -> None:
        self._solve, self._limits = solve, limits
        self._budget = Limits(min(_SECONDS, limits.seconds_left()), limits.memory, limits.threads)
        self.given = only_obstacles(given)

    def outcome(self, **changes: object) -> Outcome:
        """Each gets half of the time that is left, lest it starve the others."""
        if self._limits.stopped == "interrupt" or not self._budget.seconds_left():
            return Outcome(None, proven=False)
        share, found = share_of(self._budget), Outcome(None, proven=False)
        with share.stopping():
            found = self._solve(replace(self.given, **changes), share)  # type: ignore[arg-type]
        if share.stopped == "interrupt":
            self._limits.stopped = "interrupt"
        return found

    def status(self, **changes: object) -> Status:
        found = self.outcome(**changes)
        return status_of(found.steps is not None, found.proven)

    def advice(self, worse: int) -> str:
        """A line for each remedy. `worse` is 1 where transitions are costs, and -1 for gains."""
        given, lines = self.given, []
        if given.transitions is not None:
            pairs = replace(given.transitions, unlisted=worse)
            lines += _missing_transitions(given, self.outcome(transitions=pairs).steps)
        if given.pins and self.outcome(pins={}).steps is not None:
            lines.append("Without the pins there is a sequence.")
        if given.positions and self.outcome(positions=None).steps is not None:
            lines.append(f"Without {given.positions.name} there is a sequence.")
        if given.rules and self.outcome(rules=()).steps is not None:
            lines.append(SOFTEN)
        return "\n".join(lines)


class Clash(NamedTuple):
    """Two occurrences that are too close. A position before the start is negative."""

    rule: Rule
    color: Hashable
    first: int
    last: int


def clashing_pins(given: Sequencing, length: int, noun: str = "period") -> str | None:
    """Says where the pins break a hard rule by themselves, which a search is slow to notice."""
    if (clash := first_clash(given, length)) is None:
        return _clashing_pattern(given, length, noun)
    rule, color, first, last = clash
    other = "the history" if first < 0 else f"the one at {first % length + 1}"
    own = replace(rule, r={color: r_of(rule, color)}) if isinstance(rule.r, dict) else rule
    return (
        f"The pin at {noun} {last % length + 1} is too close to {other}: "
        f"{color!r} breaks the rule ({own})."
    )


def _clashing_pattern(given: Sequencing, length: int, noun: str) -> str | None:
    """The same for the colors that a pattern asks for, together with the pins and the history."""
    pattern = {} if given.positions is None or given.durations else given.positions.pattern
    for attribute, colors in pattern.items():
        key = given.table.find(attribute)
        rules = tuple(rule for rule in given.rules if given.table.find(rule.color) == key)
        slots = zip(range(length if rules else 0), cycle(colors))
        asked = {at: color for at, color in slots if color is not None}
        if (clash := first_clash(replace(given, rules=rules), length, asked)) is not None:
            rule, color, first, last = clash
            other = "the history" if first < 0 else f"{noun} {first % length + 1}"
            return (
                f"With the pattern, {color!r} at {noun} {last % length + 1} is too close to "
                f"{other}, and breaks the rule ({rule})."
            )
    return None


def first_clash(
    given: Sequencing, length: int, asked: Mapping[int, Hashable] | None = None
) -> Clash | None:
    """`asked` has colors that some positions must carry, of the attribute that all rules read."""
    # Two pins of an item with a duration may be one stand.
    pins = {} if given.durations else given.pinned(length)
    breaks = (rule for rule in hard_rules(given.rules) if rule.time is rule.at_least is None)
    for rule in breaks if pins or asked else ():
        cells, history = given.table.column(rule.color), given.history_of(rule)
        fixed = {**(asked or {}), **{at: cells[item] for at, item in pins.items()}}
        known = [*enumerate(history, -len(history)), *((at, fixed[at]) for at in sorted(fixed))]
        places: dict[Hashable, list[int]] = defaultdict(list)
        for lap in range(2 if given.cyclic else 1):
            for at, value in known:
                for color in colors_of(value):
                    places[color].append(at + lap * length)
        for color, own in places.items():
            for first, last in zip(own, own[rule.at_most :], strict=False):
                if last >= 0 and last - first <= r_of(rule, color):
                    return Clash(rule, color, first, last)
    return None


def _missing_transitions(given: Sequencing, order: list[int] | None) -> list[str]:
    if not order or (pairs := given.transitions) is None:
        return []
    stands = given.stands(order)
    before = stands[-1:] if given.cyclic else [] if given.last is None else [given.last]
    taken, listed = pairwise(pairs.groups[before + stands].tolist()), pairs.by_pair()
    missing = [pair for pair in dict.fromkeys(taken) if pair not in listed]
    named = [f"{pairs.names[a]!r} to {pairs.names[b]!r}" for a, b in missing[:_MOST_NAMED]]
    more = f" and {len(missing) - len(named):,} more" if missing[_MOST_NAMED:] else ""
    return [
        f"Transitions that are not listed are forbidden. It would work with {', '.join(named)}"
        f"{more}.",
        ALLOW_ALL,
    ]
