"""Choose the cheapest variables under rows that are too many to list.

Rows are added as solutions break them: first to a linear program, which is quick, and then to a
CP-SAT model. Each is a relaxation, so its bound holds, and an optimum that breaks no row is the
answer.
"""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from rainbowpath.engines import cpsat
from rainbowpath.model.limits import Stopped
from rainbowpath.networks.best import Best
from rainbowpath.networks.linear import LinearProgram, Row, Values

SLIGHT = 1e-3
"""A row that is broken by less than this is not worth adding."""

_DUAL_BITS = 40
_MOST_IDLE_ROUNDS = 30


class Choice(ABC):
    """A problem whose variables are 0 or 1."""

    best: Best
    costs: list[int]
    rows: list[Row]
    """Those known so far. Their numbers are whole."""

    @abstractmethod
    def broken_rows(self, values: Values) -> list[Row]:
        """Some new rows that these values break. Of whole values, there is one if any is."""

    @abstractmethod
    def round_off(self, values: Values) -> None:
        """Offer `best` a solution near these values, and no dearer than them if they are one."""


class _Prices(NamedTuple):
    """Each solution costs at least `bound` plus the `extra` of its variables, over 2^_DUAL_BITS."""

    bound: int
    extra: list[int]


def solve(choice: Choice) -> None:
    best = choice.best
    if not best.proven:
        prices = _relax(choice)
    while not best.proven:
        room = (best.cutoff << _DUAL_BITS) - prices.bound
        values = _solve_whole(choice, [i for i, extra in enumerate(prices.extra) if extra <= room])
        if values is not None:
            choice.rows += choice.broken_rows(values)
            choice.round_off(values)


def _relax(choice: Choice) -> _Prices:
    """Add rows while the linear program breaks some, and its bound still rises now and then."""
    best, program = choice.best, LinearProgram(choice.best.check)
    shift = max(0, max(choice.costs, default=0).bit_length() - 20)
    for cost in choice.costs:
        best.tick()
        program.variable(cost / (1 << shift), 1)
    prices, guide, added, idle = _Prices(0, [0] * len(choice.costs)), None, 0, 0
    while not best.proven and idle < _MOST_IDLE_ROUNDS:
        for row in choice.rows[added:]:
            best.tick()
            program.add(row)
        added = len(choice.rows)
        if (values := program.solve()) is None:
            break
        found, guide = _priced(choice, program.duals(), shift), values
        idle = 0 if found.bound > prices.bound + prices.bound // 1000 else idle + 1
        prices = max(prices, found)
        best.raise_bound(-(-prices.bound >> _DUAL_BITS))
        if best.proven or not (rows := choice.broken_rows(values)):
            break
        choice.rows += rows
    if guide is not None and not best.proven:
        choice.round_off(guide)
    return prices


def _priced(choice: Choice, duals: list[float], shift: int) -> _Prices:
    """Weak duality in whole numbers. It holds for any duals, so no tolerance can make it false."""
    reduced, bound = [cost << _DUAL_BITS for cost in choice.costs], 0
    for row, dual in zip(choice.rows, duals, strict=True):
        if dual > 0 or (dual < 0 and row.exact):
            price = round(dual * 2**_DUAL_BITS) << shift
            bound += price * int(row.least)
            for variable, factor in row.factors.items():
                reduced[variable] -= price * factor
    return _Prices(bound + sum(min(0, cost) for cost in reduced), [max(0, c) for c in reduced])


def _solve_whole(choice: Choice, useful: list[int]) -> Values | None:
    """The optimum under the known rows, where only the useful variables may be 1."""
    best = choice.best
    cpsat.load(best.check)
    from rainbowpath.networks.whole import solve_rows

    best.stats["rounds"] = best.stats.get("rounds", 0) + 1
    chosen = solve_rows(choice.rows, {i: choice.costs[i] for i in useful}, best)
    if best.limits.stopped:
        raise Stopped
    if chosen is None:
        return None
    values = np.zeros(len(choice.costs))
    values[chosen] = 1
    return values
