"""The costs of a tour's arcs, and its budget, in whole numbers.

Nothing is rounded up, so each tour that fits the users' budget fits this one. The reverse holds up
to the noise of floats, which never makes up for the last digit of a decimal.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import Number
from rainbowpath.checks.common import OVERFLOW
from rainbowpath.engines.flat import NO_ORIGIN, Task
from rainbowpath.model.questions import TourQuery
from rainbowpath.results.tours import MOST_DECIMALS, MOST_DIGITS

Costs = NDArray[np.int64]
_Parts = list[NDArray[Any]]  # One array has the arcs' weights, and one their stays.

_BUDGET_BITS = 61
_BUDGET_DIGITS = 18
# Lets three thirds fit into 1. The checker allows ten times as much.
_ROUNDING = 1e-13
_NO_DECIMAL = -1


def whole_costs(query: TourQuery, task: Task, check: Callable[[], None]) -> tuple[Costs, int]:
    """Each arc's cost and the budget. An arc that is too dear alone costs just over the budget."""
    flat = task.flat
    weights = np.append(query.path.graph.weights(query.path.weight), 0)[flat.origins]
    stays = np.zeros(len(weights), dtype=np.int64)
    if query.stays is not None:
        stays = np.where(flat.heads == task.target, 0, np.append(query.stays, 0)[flat.heads])
    dearest = Fraction(weights.max(initial=0).item()) + Fraction(stays.max(initial=0).item())
    budget, parts = min(Fraction(query.budget), dearest * flat.nodes), [weights, stays]
    if weights.dtype.kind == stays.dtype.kind == "i":
        parts, whole = _as_integers(parts, budget)
    elif budget == query.budget and _has_fine_decimals(task, parts, query.budget, check):
        parts, whole = _in_decimal(parts, query.budget, check)
    else:
        parts, whole = _in_binary(parts, budget)
    return np.minimum(parts[0] + parts[1], whole + 1), whole


def _as_integers(parts: _Parts, budget: Fraction) -> tuple[_Parts, int]:
    whole = math.floor(budget)
    if whole.bit_length() > _BUDGET_BITS:
        raise InputError(OVERFLOW)
    return [np.minimum(part, whole + 1) for part in parts], whole


def _in_binary(parts: _Parts, budget: Fraction) -> tuple[_Parts, int]:
    """The budget grows by the noise."""
    budget *= 1 + Fraction(_ROUNDING)
    bits = budget.numerator.bit_length() - budget.denominator.bit_length() + 1
    # With a budget of 0, the least float must still cost something.
    shift = _BUDGET_BITS - 1 - bits if budget else 1100
    with np.errstate(over="ignore"):
        scaled = [np.ldexp(part.astype(float), shift) for part in parts]
    parts = [np.minimum(part, 2.0**_BUDGET_BITS).astype(np.int64) for part in scaled]
    return parts, math.floor(budget * Fraction(2) ** shift)


def _has_fine_decimals(
    task: Task, parts: _Parts, budget: Number, check: Callable[[], None]
) -> bool:
    """Whether a tour could be all decimals, and the budget's noise could hide its last digit."""
    coarse = 10 * _ROUNDING * budget
    if coarse <= 10**-MOST_DECIMALS:
        return False
    first_legs = parts[0][(task.flat.tails == task.source) & (task.flat.origins != NO_ORIGIN)]

    def most_decimals(numbers: NDArray[Any]) -> int:
        return int(_decimals(numbers, check).max(initial=_NO_DECIMAL))

    own = most_decimals(np.array([budget], float))
    if _NO_DECIMAL in (own, most_decimals(first_legs)):
        return False
    return coarse > 10.0 ** -max(own, *map(most_decimals, parts))


def _in_decimal(parts: _Parts, budget: Number, check: Callable[[], None]) -> tuple[_Parts, int]:
    """Decimals and the budget are exact, and each other float shrinks by its own noise."""
    places = _BUDGET_DIGITS - len(str(int(budget)))
    scaled = []
    for part in (np.minimum(part, 2.0 * budget) for part in parts):
        decimals = _decimals(part, check)
        digits = np.rint(part * 10.0**decimals).astype(np.int64)
        shifts = places - np.maximum(decimals, 0)
        exact = digits * 10 ** np.maximum(shifts, 0) // 10 ** np.maximum(-shifts, 0)
        noisy = (part * (1 - _ROUNDING) * 10.0**places).astype(np.int64)
        scaled.append(np.where(decimals == _NO_DECIMAL, noisy, exact))
    return scaled, int(Fraction(repr(budget)) * 10**places)


def _decimals(numbers: NDArray[Any], check: Callable[[], None]) -> Costs:
    """How many decimals each number is written with."""
    found = np.full(len(numbers), _NO_DECIMAL, dtype=np.int64)
    left, rest = np.arange(len(numbers)), np.minimum(numbers, 10.0**MOST_DIGITS)
    for decimals in range(MOST_DECIMALS + 1):
        check()
        digits = np.rint(rest * 10.0**decimals)
        written = (digits / 10.0**decimals == rest) & (digits < 10.0**MOST_DIGITS)
        found[left[written]] = decimals
        left, rest = left[~written], rest[~written]
    return found
