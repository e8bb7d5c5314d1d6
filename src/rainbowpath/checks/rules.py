"""What a rule means: the one place where a solution's steps are judged."""

from collections import defaultdict, deque
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from rainbowpath.model.rule import Rule, r_of
from rainbowpath.model.track import Track


@dataclass(frozen=True)
class Violation:
    """One place where a route breaks a rule or takes an edge that does not exist.

    Attributes:
        step: The index of the node or, for an edge or a rule on edges, of the edge.
        message: The fault in words.
        rule: The rule that is broken. None for a missing edge.
        color: The color that comes back too soon.
    """

    step: int
    message: str
    rule: Rule | None = None
    color: Hashable | None = None

    def __str__(self) -> str:
        return self.message


def violations(track: Track, names: Sequence[Any], cyclic: bool = False) -> list[Violation]:
    """Judge each step of a track by the steps before it."""
    rule = track.rule
    latest: dict[Hashable, deque[int]] = defaultdict(deque)
    before = track.colors if cyclic else track.history
    for step, colors in enumerate(before, -len(before)):
        for color in colors:
            latest[color].append(step)
    found = []
    for step, colors in enumerate(track.colors):
        for color in colors:
            steps = latest[color]
            if cyclic:
                # The queue holds one lap, and the occurrence at_most back may be laps away.
                laps, rest = divmod(rule.at_most - 1, len(steps))
                gap = step - steps[-rest - 1] + laps * len(track.colors)
                steps.popleft()
            else:
                gap = step - steps[-rule.at_most] if len(steps) >= rule.at_most else 0
            if 0 < gap <= r_of(rule, color):
                found.append(Violation(step, _too_soon(rule, color, step, names, gap), rule, color))
            steps.append(step)
    return found


def _too_soon(rule: Rule, color: Hashable, step: int, names: Sequence[Any], gap: int) -> str:
    start = f"Step {step} ({names[step]!r}): {rule.color} {color!r}"
    r = r_of(rule, color)
    if rule.at_most == 1:
        steps = "1 step" if gap == 1 else f"{gap} steps"
        return f"{start} comes back after {steps}, and must wait more than {r}."
    return (
        f"{start} occurs {rule.at_most + 1} times in {gap + 1} steps, "
        f"and may occur at most {rule.at_most} times in any {r + 1}."
    )
