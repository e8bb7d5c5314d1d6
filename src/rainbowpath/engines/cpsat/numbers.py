"""Costs as whole numbers, and the way back. CP-SAT never sees a float, since it would round it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.numbers import Number

# For `Scale.least_gain`. docs/architecture.md says which solver has which.
FINE_TOLERANCE = 1e-14  # About what adding up the floats of a route may lose anyway.
TOLERANCE = 1e-10

_MOST_DECIMALS = 9
_FLOAT_BITS = 53
# Taking off amounts can make a number this large 16 times as large.
_SAFE_BITS = 58


@dataclass(frozen=True)
class Scale:
    """The whole numbers are the users' numbers times `factor`."""

    factor: Fraction = Fraction(1)
    floats: bool = False
    noisy: bool = False
    """Whether they are floats that are no short decimals, so that their last bits mean nothing."""

    def number(self, whole: int) -> Number:
        """In the users' units. Noise is rounded down, so that a bound stays one."""
        if not self.floats:
            return whole
        exact = whole / self.factor
        try:
            near = float(exact)
        except OverflowError:
            return math.inf if whole > 0 else -math.inf
        return math.nextafter(near, -math.inf) if self.noisy and near > exact else near

    def least_gain(self, whole: int, tolerance: float) -> int:
        """By how much a total must be beaten. Within noise, this share of it does not count."""
        return 1 + (int(abs(whole) * Fraction(tolerance)) if self.noisy else 0)


def whole_numbers(costs: NDArray[Any], check: Callable[[], None]) -> tuple[NDArray[Any], Scale]:
    """No digit is lost: they are Python's integers where int64 is too small."""
    largest = max(np.max(costs, initial=0).item(), -np.min(costs, initial=0).item())
    if costs.dtype.kind != "f":
        return costs.astype(np.int64 if largest < 2**_SAFE_BITS else object), Scale()
    # Prices and hours are short decimals. Read as such, they tie where they are meant to.
    for factor in (10**decimals for decimals in range(_MOST_DECIMALS + 1)):
        check()
        if largest * factor < 2**_FLOAT_BITS and _nearly_whole(costs, factor):
            return np.rint(costs * factor).astype(np.int64), Scale(Fraction(factor), floats=True)
    digits, exponents = _odd_digits(costs)
    lowest = int(exponents[digits != 0].min())
    shifts = np.maximum(exponents - lowest, 0)
    check()
    if math.frexp(largest)[1] - lowest > _SAFE_BITS:
        digits, shifts = digits.astype(object), shifts.astype(object)
    return digits << shifts, Scale(Fraction(2) ** -lowest, floats=True, noisy=True)


def _nearly_whole(costs: NDArray[Any], factor: int) -> bool:
    """Whether each is off by no more than the rounding of a few float operations."""
    samples = (part * factor for part in (costs[:100], costs))
    return all((abs(x - np.rint(x)) <= np.minimum(abs(x) * 1e-15, 1e-3)).all() for x in samples)


def _odd_digits(costs: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """Each float as an odd number, or 0, times a power of two."""
    fractions, exponents = np.frexp(costs)
    digits = np.ldexp(fractions, _FLOAT_BITS).astype(np.int64)
    zeros = np.where(digits == 0, 0, np.bitwise_count((digits & -digits) - 1)).astype(np.int64)
    return digits >> zeros, exponents - _FLOAT_BITS + zeros
