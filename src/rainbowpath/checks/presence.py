"""What `at_least` means. It is counted directly, without the solvers' colors for a lack."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Any

from rainbowpath.base.words import number
from rainbowpath.model.rule import Rule, r_of
from rainbowpath.results.track import Track, Violation
from rainbowpath.tables.cells import Colors, colors_of, is_missing


def asked_for(rule: Rule, cells: Sequence[Any]) -> Colors:
    """The colors that a rule with `at_least` wants, given the whole column of its attribute."""
    if isinstance(rule.r, dict):
        return tuple(color for color, r in rule.r.items() if r)
    return tuple(dict.fromkeys(color for cell in cells for color in colors_of(cell)))


def own_history(rule: Rule, wanted: Colors) -> list[Colors]:
    """A step of which nothing is known is taken to have had all that is wanted."""
    return [wanted if is_missing(value) else colors_of(value) for value in rule.history]


def shortfalls(
    track: Track,
    names: Sequence[Any],
    cyclic: bool,
    place: Callable[[int], str],
    when: Callable[[int], str | None] | None = None,
) -> list[Violation]:
    """`when` may have the users' name for a step, such as its year."""
    rule, found = track.rule, []
    for color in track.wanted:
        needed = f"at least {rule.at_least} in any {r_of(rule, color) + 1}"
        for first, step, seen in _short_stretches(track, color, cyclic):
            short = (rule.at_least or 0) - seen
            penalty = None if rule.penalty is None else rule.penalty * short
            have = f"only {seen} with the {rule.color}" if seen else f"no {rule.color}"
            costs = "" if penalty is None else f" That costs {number(penalty)}."
            span = _span(first, step, place, when)
            fault = f"{have} {color!r} in {span}, where the rule asks for {needed}.{costs}"
            message = f"{place(step)} ({names[step]!r}): {fault}"
            found.append(Violation(step, message, rule, color, short, penalty))
    return sorted(found, key=lambda each: each.step)


def _short_stretches(track: Track, color: Hashable, cyclic: bool) -> Iterator[tuple[int, int, int]]:
    """The first and last step of each stretch that has too few of a color, and how many it has.

    A stretch ends with a step without the color, and reaches back until it has one such step more
    than a window has room for.
    """
    least = track.rule.at_least or 0
    room = r_of(track.rule, color) + 1 - least
    steps = enumerate([*track.history, *track.colors], -len(track.history))
    without = [step for step, colors in steps if color not in colors]
    for rank, step in enumerate(without):
        laps, back = divmod(rank - room, len(without))
        if step >= 0 and (cyclic or not laps):
            first = without[back] + laps * len(track.colors)
            if (seen := step - first - room) < least:
                yield first, step, seen


def _span(
    first: int, last: int, place: Callable[[int], str], when: Callable[[int], str | None] | None
) -> str:
    if when is not None and (start := when(first)) is not None:
        return f"{start} to {when(last)}"
    if first < 0:
        return f"the last {last - first + 1:,} steps"
    return f"{place(first)} to {place(last)}".lower()
