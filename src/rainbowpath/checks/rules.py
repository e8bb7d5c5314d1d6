"""What a rule means: the one place where a solution's steps are judged."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import chain, count
from typing import Any

from rainbowpath.base.numbers import Number
from rainbowpath.base.words import counted, number
from rainbowpath.checks.presence import shortfalls
from rainbowpath.model.rule import Rule, r_of
from rainbowpath.results.track import Track, Violation
from rainbowpath.tables.cells import Colors
from rainbowpath.tables.times import TICKS, in_units, ticks_needed, ticks_taken


def violations(
    track: Track,
    names: Sequence[Any],
    cyclic: bool = False,
    place: Callable[[int], str] = "Step {}".format,
    when: Callable[[int], str | None] | None = None,
) -> list[Violation]:
    """Judge each step of a track by the steps before it. `place` names a step by its index."""
    rule, found = track.rule, []
    if rule.at_least is not None:
        return shortfalls(track, names, cyclic, place, when)
    for step, color, rest, early in _early(track, cyclic):
        late, short = (rest, early) if track.times is None else map(_units, (rest, early))
        penalty = None if rule.penalty is None else rule.penalty * short
        fault = _too_soon(rule, color, late, counts_steps=track.times is None)
        costs = "" if penalty is None else f" That costs {number(penalty)}."
        message = f"{place(step)} ({names[step]!r}): {rule.color} {color!r} {fault}.{costs}"
        found.append(Violation(step, message, rule, color, short, penalty))
    return found


def _early(track: Track, cyclic: bool) -> Iterator[tuple[int, Hashable, int, int]]:
    """Each step and color whose rest since the occurrence `at_most` back is short, and by what."""
    rule, at_most = track.rule, track.rule.at_most
    ends: dict[Hashable, list[int]] = defaultdict(list)
    needs: dict[Hashable, int] = {}
    lap = 0
    in_lap: dict[Hashable, int] = {}
    if cyclic and track.colors:
        steps = list(_steps(track))
        lap = steps[-1][3]
        for _, colors, _, end in steps:
            for color in colors:
                ends[color].append(end - lap)
        in_lap = {color: len(own) for color, own in ends.items()}
    for step, colors, start, end in _steps(track):
        for color in colors:
            before = ends[color]
            before.append(end)
            if cyclic:
                # One lap lies before the first step, and the occurrence may be further laps away.
                laps, back = divmod(at_most - 1, in_lap[color])
                rest = start - before[-back - 2] + laps * lap
            elif len(before) > at_most and step >= 0:
                rest = start - before[-at_most - 1]
            else:
                continue
            if (needed := needs.get(color)) is None:
                r = r_of(rule, color)
                needed = needs[color] = r if track.times is None else ticks_needed(r)
            if rest < needed:
                yield step, color, rest, needed - rest


def _steps(track: Track) -> Iterator[tuple[int, Colors, int, int]]:
    """Each step's index, colors, start and end. Those of the history have indices below 0."""
    first, colors = -len(track.history), chain(track.history, track.colors)
    if track.times is None:
        return zip(count(first), colors, count(first), count(first + 1))
    return _timed_steps(enumerate(colors, first), track.times)


def _timed_steps(
    entries: Iterable[tuple[int, Colors]], times: Sequence[Any]
) -> Iterator[tuple[int, Colors, int, int]]:
    end = 0
    for (step, colors), time in zip(entries, times, strict=True):
        if time is not None:
            start = end + ticks_taken(time[0])
            end = start + ticks_taken(time[1])
            yield step, colors, start, end


def _units(span: int) -> Number:
    return in_units(span, TICKS)


def _too_soon(rule: Rule, color: Hashable, rest: Any, counts_steps: bool) -> str:
    r, times = r_of(rule, color), rule.at_most + 1
    if not counts_steps:
        unit = "periods" if rule.time is None else f"by {rule.time}"
        verb = "comes back" if rule.at_most == 1 else f"occurs {times} times, the last one"
        since = "" if rule.at_most == 1 else " since the first"
        return f"{verb} after a break of {number(rest)} {unit}{since}, and needs {number(r)}"
    if rule.at_most == 1:
        return f"comes back after {counted(rest + 1, 'step')}, and must wait more than {r}"
    return (
        f"occurs {times} times in {rest + 2} steps, "
        f"and may occur at most {rule.at_most} times in any {r + 1}"
    )
