"""What the checkers of all problems share."""

import math
from collections.abc import Iterable, Sequence

from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import INT64_MAX, Number
from rainbowpath.model.query import Outcome
from rainbowpath.results.track import Violation

OVERFLOW = "The best cost is too large: it overflows 64-bit numbers. Scale the weights down."


def checked_sum(numbers: Sequence[Number]) -> Number:
    total = sum(numbers)
    if abs(total) > INT64_MAX if isinstance(total, int) else not math.isfinite(total):
        raise InputError(OVERFLOW)
    if isinstance(total, int):
        return total
    # The plain sum is what users get when they add up, unless large numbers cancel in it.
    exact = math.fsum(numbers)
    return total if math.isclose(total, exact, rel_tol=1e-13) else exact


def bound_of(outcome: Outcome, cost: Number | None) -> Number | None:
    """What is proven is its own bound. Without a solution, `cost` is None."""
    return cost if outcome.proven else outcome.bound


def charged(found: Iterable[Violation]) -> list[Violation]:
    """The violations of a solver's solution, in order. Only soft rules may have any."""
    ordered = sorted(found, key=lambda violation: violation.step)
    for violation in ordered:
        require(violation.penalty is not None, violation.message)
    return ordered


def penalties(found: Iterable[Violation]) -> list[Number]:
    return [violation.penalty or 0 for violation in found]


def require(condition: bool, fault: str) -> None:
    if not condition:
        raise RuntimeError(f"This is a bug in rainbowpath. The checker refused a solution: {fault}")
