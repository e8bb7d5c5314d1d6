"""Lower bounds for disjoint paths.

With a price of 0 or more on each resource, the cheapest priced paths less all prices are a bound.
A linear program over the known paths proposes prices, and the search tries them out in integers.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from rainbowpath.networks.incumbent import NetworkIncumbent, in_bits
from rainbowpath.networks.linear import LinearProgram, Row
from rainbowpath.networks.parameters import NetworkParameters
from rainbowpath.networks.resources import Group, Path, Paths, Prices, Share

_PROGRAM_BITS = 20


class Pricing:
    """The program maximizes what the paths are worth less all prices.

    No path of a group is worth more than a known one costs with its prices, and the duals of those
    rows are the shares. The variable `~index` is a group's worth, and the others are the prices.
    """

    def __init__(self, paths: Paths, groups: Sequence[Group], best: NetworkIncumbent) -> None:
        """Each group must have a path within the cutoff."""
        self._paths, self._groups, self._best = paths, groups, best
        self._most = 4 * (best.cutoff + 1)
        """What a path is worth at most. Cutting costs down to it keeps a bound true."""
        self._shift = 61 - (self._most * (2 + sum(group.size for group in groups))).bit_length()
        costs = np.minimum(paths.costs, min(self._most, int(paths.costs.max())))
        self._weights = in_bits(costs, self._shift)
        self._scale = Fraction(2) ** self._shift  # A cost times this is in the prices' units.
        self._unit = 2.0 ** (61 - _PROGRAM_BITS)  # A program's value times this is a price.
        self._program = LinearProgram(self._variable, best.check)
        self._rows: dict[tuple[int, Path], None] = {}
        self._center: Prices = {}
        self._value = 0
        self.shares: list[Share] = []

    def bounds(self, first: Prices) -> Iterator[int]:
        """Rising ones, until the prices are the best. The `first` to try are in units of cost."""
        center = {key: int(min(price, self._most) * self._scale) for key, price in first.items()}
        if sum(center.values()) < 2**60:
            self._try(center)
            yield math.ceil(self._value / self._scale)
        rounds, gains, params = 0, True, NetworkParameters.current()
        while gains and (values := self._solve()) is not None:
            for tenths in params.tenths:
                found = self._try(self._towards(values, tenths))
                yield math.ceil(self._value / self._scale)
                if gains := any(self._gains(*each, values) for each in enumerate(found)):
                    break
            if not gains or rounds % params.rounds_between_packings == 0:
                weights = self._weights + self._paths.by_arc(self._center)
                self._paths.pack(self._groups, self.shares, weights)
            rounds += 1

    def _try(self, prices: Prices) -> list[Path]:
        weights = self._weights + self._paths.by_arc(prices)
        found, value = [], -sum(prices.values())
        for group in self._groups:
            if (path := self._paths.cheapest(group, weights)) is None:
                return []  # The prices are too large to add up.
            found.append(path)
            value += group.size * int(weights[list(path.arcs)].sum())
        if value >= self._value:
            self._center, self._value = prices, value
        return found

    def _towards(self, values: dict[int, float], tenths: int) -> Prices:
        prices = {key: price * (10 - tenths) // 10 for key, price in self._center.items()}
        for key, value in values.items():
            if key >= 0:
                prices[key] = prices.get(key, 0) + int(value * self._unit) * tenths // 10
        return {key: price for key, price in prices.items() if price}

    def _gains(self, index: int, path: Path, values: dict[int, float]) -> bool:
        priced = self._in_program(path.cost) + sum(values.get(key, 0) for key in path.resources)
        return (index, path) not in self._rows and priced < values.get(~index, 0) * (1 - 1e-13)

    def _solve(self) -> dict[int, float] | None:
        for index, group in enumerate(self._groups):
            for path in self._paths.known[group.pair]:
                if (index, path) not in self._rows and group.banned.isdisjoint(path.resources):
                    self._best.tick()
                    factors = dict.fromkeys(sorted(path.resources), 1) | {~index: -1}
                    self._program.add(Row(factors, -self._in_program(path.cost)))
                    self._rows[index, path] = None
        if (values := self._program.solve()) is not None:
            duals = zip(self._program.duals(), self._rows, strict=True)
            self.shares = [Share(dual, *row) for dual, row in duals if dual > 1e-6]
        return values

    def _variable(self, key: int) -> tuple[float, float]:
        return (-self._groups[~key].size if key < 0 else 1), self._in_program(self._most)

    def _in_program(self, cost: int) -> float:
        return float(min(cost, self._most) * self._scale) / self._unit
