"""What a rule means: the one place where a solution's steps are judged."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import chain, count
from typing import Any

from rainbowpath.model.display import counted, number
from rainbowpath.model.rule import Colors, Rule, r_of
from rainbowpath.model.table import Number
from rainbowpath.model.times import TICKS, ticks_needed, ticks_taken
from rainbowpath.model.track import Track, Violation


def violations(
    track: Track,
    names: Sequence[Any],
    cyclic: bool = False,
    place: Callable[[int], str] = "Step {}".format,
) -> list[Violation]:
    """Judge each step of a track by the steps before it. `place` names a step by its index."""
    rule, found = track.rule, []
    for step, color, rest in _rests(track, cyclic):
        r = r_of(rule, color)
        early = (r if track.times is None else ticks_needed(r)) - rest
        if early > 0:
            late, short = (rest, early) if track.times is None else map(_units, (rest, early))
            penalty = None if rule.penalty is None else rule.penalty * short
            fault = _too_soon(rule, color, late, counts_steps=track.times is None)
            costs = "" if penalty is None else f" That costs {number(penalty)}."
            message = f"{place(step)} ({names[step]!r}): {rule.color} {color!r} {fault}.{costs}"
            found.append(Violation(step, message, rule, color, short, penalty))
    return found


def _rests(track: Track, cyclic: bool) -> Iterator[tuple[int, Hashable, int]]:
    """Each step and color that has `at_most` occurrences before it, with its rest."""
    steps, at_most = list(_steps(track)), track.rule.at_most
    lap = steps[-1][3] if cyclic and steps else 0
    ends: dict[Hashable, deque[int]] = defaultdict(deque)
    for _, colors, _, end in steps if cyclic else ():
        for color in colors:
            ends[color].append(end - lap)
    for step, colors, start, end in steps:
        for color in colors:
            before = ends[color]
            if cyclic:
                # The queue holds one lap, and the occurrence at_most back may be laps away.
                laps, back = divmod(at_most - 1, len(before))
                yield step, color, start - before[-back - 1] + laps * lap
                before.popleft()
            elif step >= 0 and len(before) >= at_most:
                yield step, color, start - before[-at_most]
            before.append(end)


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
    return span / TICKS if span % TICKS else span // TICKS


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
