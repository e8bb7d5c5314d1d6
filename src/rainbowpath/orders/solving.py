"""From the checked arguments of `arrange` to an order of the items."""

from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from rainbowpath.base.words import counted
from rainbowpath.engines.incumbent import Incumbent
from rainbowpath.engines.painted import Painted
from rainbowpath.engines.sequence_causes import SOFTEN, clashing_pins
from rainbowpath.model.items import Sequencing
from rainbowpath.model.query import Outcome
from rainbowpath.orders.crowding import crowding
from rainbowpath.orders.kinds import problem_of
from rainbowpath.orders.rounds import solve
from rainbowpath.runtime.limits import Limits

# What the checker needs, roughly, for each slot and rule and for each transition.
_SECONDS_TO_CHECK_SLOT = 8e-7
_SECONDS_TO_CHECK_TRANSITION = 4e-7
_SECONDS_OF_GRACE = 0.2  # The check may overrun the time limit by this much.


def best_order(given: Sequencing, limits: Limits, seed: int | None = None) -> Outcome:
    """Order the items, each as often as its count says."""
    counts = [count or 0 for count in given.counts or ()]
    pins = given.pinned(sum(counts))
    with limits.stopping():
        places, reason = given.places(sum(counts)), _overpinned(given, counts, pins)
        problem, kinds = problem_of(given, Painted(given), counts, places)
        if places is not None and not reason:
            reason = crowding(given, places, counts, limits)
    if limits.stopped:
        return Outcome(None, False, None, {"method": "counting"})
    if reason:
        return Outcome(None, True, None, {"method": "counting", "reason": reason, "advice": ""})
    if reason := clashing_pins(given, sum(counts), "position"):
        return Outcome(None, True, None, {"method": "counting", "reason": reason, "advice": SOFTEN})
    # A cycle can be turned to suit one pin.
    turned = given.cyclic and len(pins) == 1 and problem.places is None
    if pins and not turned:
        problem = replace(problem, pins={at: int(kinds.kind_of[item]) for at, item in pins.items()})
    listed = 0 if given.transitions is None else len(given.transitions.listed.numbers)
    checking = problem.length * (1 + len(given.rules)) * _SECONDS_TO_CHECK_SLOT
    reserve = max(0.0, checking + listed * _SECONDS_TO_CHECK_TRANSITION - _SECONDS_OF_GRACE)
    outcome = solve(problem, Incumbent(limits, reserve), seed)
    if outcome.steps is not None:
        chance = None if seed is None else np.random.default_rng([seed, 2])
        order = kinds.expand(outcome.steps, chance)
        outcome.steps = _turned(order, pins, chance) if turned else _with_pins(order, pins, chance)
    return outcome


def _overpinned(given: Sequencing, counts: list[int], pins: dict[int, int]) -> str | None:
    for item, times in Counter(pins.values()).items():
        if times > counts[item]:
            name, places = given.items.ids[item], counted(times, "place")
            return f"The item {name!r} is pinned to {places}, and its count is {counts[item]}."
    return None


def _turned(
    order: list[int], pins: dict[int, int], chance: np.random.Generator | None
) -> list[int]:
    ((slot, item),) = pins.items()
    places = [at for at, each in enumerate(order) if each == item]
    start = (places[0 if chance is None else chance.integers(len(places))] - slot) % len(order)
    return order[start:] + order[:start]


def _with_pins(
    order: list[int], pins: dict[int, int], chance: np.random.Generator | None
) -> list[int]:
    """Each pinned slot has an item that nothing tells from the pinned one, so the two swap."""
    loose = defaultdict(list)
    for slot, item in enumerate(order if pins else ()):
        if pins.get(slot) != item:
            loose[item].append(slot)
    for slot, item in pins.items():
        if (other := order[slot]) != item:
            source = loose[item].pop(-1 if chance is None else chance.integers(len(loose[item])))
            order[slot], order[source] = item, other
            loose[other].remove(slot)
            if pins.get(source) != other:
                loose[other].append(source)
    return order
