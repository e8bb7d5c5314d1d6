"""Choose the cheapest variables under rows that are too many to list.

Rows are added as solutions break them: first to a linear program, which is quick, and then to a
CP-SAT model. Each is a relaxation, so its bound holds, and an optimum that breaks no row is the
answer.
"""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rainbowpath.engines import cpsat
from rainbowpath.networks.incumbent import NetworkIncumbent
from rainbowpath.networks.linear import LinearProgram, Row
from rainbowpath.networks.parameters import NetworkParameters

Values = NDArray[np.float64]  # There is one value for each variable.

SLIGHT = 1e-3
"""A row that is broken by less than this is not worth adding."""
LEVELS = 10_000
"""Into which a value from 0 to 1 is rounded, for work in integers."""

_DUAL_BITS = 40
_PROGRAM_BITS = 20


class Choice(ABC):
    """A problem whose variables are 0 or 1."""

    best: NetworkIncumbent
    costs: list[int]
    rows: list[Row]  # These are the rows known so far. Their numbers are whole.

    @abstractmethod
    def broken_rows(self, values: Values) -> list[Row]:
        """Some new rows that these values break. Of whole values, there is one if any is."""

    @abstractmethod
    def round_off(self, values: Values) -> None:
        """Offer `best` a solution near these values, and no dearer than them if they are one."""

    def add_rows_for(self, useful: set[int]) -> None:  # noqa: B027
        """A chance to add rows ahead of need, since each turn of CP-SAT starts afresh."""


class _Prices(NamedTuple):
    """A solution costs at least `bound` plus the `extra` of its variables, in 2^-_DUAL_BITS."""

    bound: int
    extra: dict[int, int]


def solve(choice: Choice) -> None:
    best = choice.best
    if best.proven:
        return
    prices = _relax(choice)
    if not best.proven:
        choice.add_rows_for(_useful(choice, prices))
    while not best.proven:
        if (values := _solve_whole(choice, _useful(choice, prices))) is not None:
            choice.round_off(values)
            choice.rows += [] if best.proven else choice.broken_rows(values)


def _relax(choice: Choice) -> _Prices:
    """Add rows while the linear program breaks some, and its bound still rises now and then."""
    best, shift = choice.best, max(0, max(choice.costs).bit_length() - _PROGRAM_BITS)
    program = LinearProgram(lambda key: (choice.costs[key] / (1 << shift), 1), best.check)
    prices, values, added, idle = _Prices(0, {}), None, 0, 0
    while not best.proven and idle < NetworkParameters.current().most_idle_rounds:
        for row in choice.rows[added:]:
            best.tick()
            program.add(row)
        if (solution := program.solve()) is None:
            break
        added, values = len(choice.rows), _values(choice, solution)
        found = _priced(choice, program.duals(), shift)
        idle = 0 if found.bound > prices.bound + prices.bound // 1000 else idle + 1
        prices = found if found.bound >= prices.bound else prices
        best.raise_bound(-(-prices.bound >> _DUAL_BITS))
        if best.proven or not (rows := choice.broken_rows(values)):
            break
        choice.rows += rows
    if values is not None and not best.proven:
        choice.round_off(values)
    return prices


def _priced(choice: Choice, duals: list[float], shift: int) -> _Prices:
    """Weak duality in whole numbers. It holds for any duals, so no tolerance can make it false."""
    reduced: dict[int, int] = {}
    bound = 0
    for row, dual in zip(choice.rows, duals, strict=True):
        if dual > 0 or (dual < 0 and row.exact):
            price = round(dual * 2**_DUAL_BITS) << shift
            bound += price * int(row.least)
            for key, factor in row.factors.items():
                reduced[key] = reduced.get(key, choice.costs[key] << _DUAL_BITS) - price * factor
    bound += sum(min(0, cost) for cost in reduced.values())
    return _Prices(bound, {key: max(0, cost) for key, cost in reduced.items()})


def _useful(choice: Choice, prices: _Prices) -> set[int]:
    """The variables in some row that can be 1 in a solution within the cutoff."""
    room = (choice.best.cutoff << _DUAL_BITS) - prices.bound
    keys = {key for row in choice.rows for key in row.factors}
    return {key for key in keys if prices.extra.get(key, choice.costs[key] << _DUAL_BITS) <= room}


def _solve_whole(choice: Choice, useful: set[int]) -> Values | None:
    """The optimum under the known rows. If a limit stops it, the best so far."""
    best = choice.best
    cpsat.load(best.check)
    from rainbowpath.networks.whole import solve_rows

    best.stats["rounds"] += 1
    chosen = solve_rows(choice.rows, {key: choice.costs[key] for key in sorted(useful)}, best)
    if chosen is None:
        best.check()
        return None
    return _values(choice, dict.fromkeys(chosen, 1))


def _values(choice: Choice, some: dict[int, float]) -> Values:
    values = np.zeros(len(choice.costs))
    values[list(some)] = list(some.values())
    return values
