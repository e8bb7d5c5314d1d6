"""A farm in whole numbers.

Values are counted in *points*, which are so fine that prices can be whole too. Areas are counted in
their greatest common measure. A total is points times areas, as one of Python's integers.
"""

import math
import sys
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import Number
from rainbowpath.engines.cpsat.numbers import whole_numbers
from rainbowpath.engines.painted import Painted
from rainbowpath.model.farming import Farming, Share
from rainbowpath.model.items import Sequencing
from rainbowpath.plans.fields import _fields
from rainbowpath.plans.steps import groups_of
from rainbowpath.runtime.limits import Limits
from rainbowpath.runtime.pacing import paced

Orders = list[list[int]]
"""For each field or kind, the item of each period."""

# No plan earns more points than this, which leaves room in 64 bits for prices far above its values.
_POINT_BITS = 48
_AREA_BITS = 40
_MOST_AREA_BITS = 900  # Totals steer the annealing as floats.
_BYTES_A_CHOICE = 64


class Kind(NamedTuple):
    """Fields that differ in nothing but their area."""

    fields: list[int]
    area: int
    given: Sequencing
    allowed: NDArray[np.bool_]  # It says of each period and item whether the two may meet.


class Row(NamedTuple):
    """A share that can be missed. `carriers` is by item."""

    carriers: NDArray[np.bool_]
    least: int
    most: int


class Gains(NamedTuple):
    """By field and item, as `Transitions.all_numbers` lists them, and by color."""

    values: NDArray[Any]
    transitions: NDArray[Any]
    penalties: NDArray[Any]


class Problem:
    """It may raise `Stopped`.

    Attributes:
        whole: The users' numbers as integers of any size, without any loss.
        points: The same in points. They are rounded only where 64 bits cannot hold them.
        doubt: By how much rounding can have changed a total. It is 0 without any.
        is_noisy: Whether the values are floats whose last bits mean nothing.
        step: Without doubt, all totals are multiples of this.
        largest: In points, the most that one period can earn or lose.
        heat: In points, about what a small change to a plan costs.
    """

    def __init__(self, farm: Farming, limits: Limits) -> None:
        self.farm, self.periods = farm, farm.periods
        self._area_unit = _common_measure(farm.exact_areas)
        self.areas = [int(area / self._area_unit) for area in paced(farm.exact_areas, work=5)]
        self.area = sum(self.areas)
        if self.area.bit_length() > _MOST_AREA_BITS:
            raise InputError(
                "The areas have no common measure that is large enough.", remedy="Round them."
            )
        rows = map(self._row, farm.shares)
        self.rows = [row for row in rows if row.least > 0 or row.most < self.area]
        shape = len(self.rows), len(farm.given.items)
        self.carriers = np.array([row.carriers for row in self.rows], np.int64).reshape(shape)
        self.painted = Painted(farm.given)
        self._count_points(limits)
        self.given = self._in_points(farm.given)
        self.kinds = self._kinds(limits)
        self.kind_of = [0] * len(self.areas)
        for number, kind in enumerate(self.kinds):
            for field in kind.fields:
                self.kind_of[field] = number
        self.area_shift = max(0, self.area.bit_length() - _AREA_BITS)
        """The bits that compiled solvers drop from areas."""
        self.kernel = self._kernel(limits)

    def number(self, total: int) -> Number:
        """In the users' units."""
        exact = total * self._area_unit / self._scale.factor / Fraction(2) ** self.shift
        is_float = self._scale.floats or self.farm.areas.dtype.kind == "f"
        if abs(exact) > sys.float_info.max:
            raise InputError(
                "The areas times the values are too large.", remedy="Scale the values down."
            )
        return float(exact) if is_float else math.floor(exact)

    def total(self, orders: Orders) -> int:
        worths = self.kernel.worths(self.kind_of, orders)
        return sum(area * worth for area, worth in zip(self.areas, worths, strict=True))

    def extremes(self) -> tuple[int, int]:
        """No total lies outside these."""
        values, transitions, penalties = self.points
        most = np.where(self.farm.suits, values, -self.largest).max(axis=1, initial=-self.largest)
        highest = sum(area * each for area, each in zip(self.areas, most.tolist(), strict=True))
        highest += self.area * int(transitions.max(initial=0))
        is_free = not (values.any() or transitions.any() or penalties.any())
        return 0 if is_free else -self.area * self.largest * self.periods, highest * self.periods

    def missed(self, orders: Orders) -> tuple[Row, int] | None:
        """A row and a period in which the exact areas miss it."""
        areas = np.array(self.areas, dtype=object if self.area_shift else np.int64)
        for row in self.rows:
            for period, used in enumerate((areas @ row.carriers[np.array(orders)]).tolist()):
                if not row.least <= used <= row.most:
                    return row, period
        return None

    def coarse(self, row: Row) -> tuple[int, int]:
        """Limits for the areas without their last bits. Whatever meets the row meets these."""
        lost = len(self.areas) if self.area_shift else 0
        return (row.least >> self.area_shift) - lost, row.most >> self.area_shift

    def _row(self, share: Share) -> Row:
        least = math.ceil((share.least or 0) / self._area_unit)
        most = self.area if share.most is None else math.floor(share.most / self._area_unit)
        return Row(self.farm.carriers(share), min(least, self.area + 1), min(most, self.area))

    def _count_points(self, limits: Limits) -> None:
        farm, coloring, pairs = self.farm, self.painted.coloring, self.farm.given.transitions
        nothing = np.zeros(0, dtype=np.int64)
        parts = [
            farm.values.ravel(),
            nothing if pairs is None else pairs.all_numbers(),
            np.array([0, *coloring.penalties])[1:],
        ]
        whole, self._scale = whole_numbers(np.concatenate(parts), limits.check)
        values, *others = np.split(whole.astype(object), np.cumsum(list(map(len, parts[:2]))))
        self.whole = Gains(values.reshape(farm.values.shape), *others)
        rests = np.array(coloring.rests, dtype=object) * (self.whole.penalties > 0)

        def largest(gains: Gains) -> int:
            own = sum(int(np.abs(part).max(initial=0)) for part in gains[:2])
            charges = gains.penalties * rests
            return max(1, own + max(sum(charges[list(each)]) for each in coloring.sets))

        self.shift = shift = _POINT_BITS - (largest(self.whole) * self.periods).bit_length()
        points = Gains(*(x << shift if shift >= 0 else x >> -shift for x in self.whole))
        # A color without a penalty would be hard.
        points = points._replace(penalties=np.maximum(points.penalties, self.whole.penalties > 0))
        self.largest, self.points = largest(points), Gains(*(x.astype(np.int64) for x in points))
        spread = sum(np.ptp(part) for part in self.points[:2] if part.size)
        self.heat = float(spread or self.largest) / 100
        self.is_noisy = self._scale.noisy
        self.step = 1 << max(0, shift)
        self.doubt = 0 if shift >= 0 else self.area * self.periods * (2 + int(rests.sum()))
        coloring.penalties = self.points.penalties.tolist()

    def _in_points(self, given: Sequencing) -> Sequencing:
        if (pairs := given.transitions) is None:
            return given
        return replace(given, transitions=pairs.with_numbers(self.points.transitions))

    def _kinds(self, limits: Limits) -> list[Kind]:
        farm = self.farm
        alike: dict[Any, tuple[Sequencing, list[int]]] = {}
        for field in range(len(self.areas)):
            own = replace(farm.of(field), transitions=self.given.transitions)
            past = *sorted(self.painted.history(own)), own.transitions and own.last
            past += (own.last, own.carried) if own.carried else ()
            values = *self.whole.values[field].tolist(), farm.suits[field].tobytes()
            alike.setdefault((past, values, *sorted(own.pins.items())), (own, []))[1].append(field)
            limits.check()
        limits.require_memory(_BYTES_A_CHOICE * len(alike) * self.periods * len(farm.given.items))
        kinds = []
        for own, fields in alike.values():
            allowed = np.tile(farm.suits[fields[0]], (self.periods, 1))
            allowed[: own.carried] &= np.arange(len(own.items)) == own.last
            for period, item in own.pins.items():
                allowed[period] &= np.arange(len(own.items)) == item
            kinds.append(Kind(fields, sum(self.areas[field] for field in fields), own, allowed))
        return kinds

    def _kernel(self, limits: Limits) -> _fields.Farm:
        coloring, pairs, groups = (
            self.painted.coloring,
            self.given.transitions,
            groups_of(self.given),
        )
        count = 1 if pairs is None else len(pairs.names)
        limits.require_memory(_BYTES_A_CHOICE * count**2)
        matrix = np.full((count, count), 0 if pairs is None else _fields.FORBIDDEN)
        if pairs is not None:
            previous, following, numbers = pairs.among(np.ones(count, dtype=bool))
            matrix[previous, following] = numbers
        stands = np.minimum(self.painted.takes[0], self.periods + 1).tolist()
        colors = [coloring.sets[each] for each in self.painted.sets.tolist()]
        quotas = [np.flatnonzero(column).tolist() for column in self.carriers.T]
        penalties = self.points.penalties.tolist()
        return _fields.Farm(
            periods=self.periods,
            groups=count,
            cyclic=self.given.cyclic,
            items=list(zip(stands, groups.tolist(), colors, quotas, strict=True)),
            transitions=matrix.ravel().tolist(),
            colors=[
                (rest, coloring.at_most[color], penalties[color], self.painted.is_per_period(color))
                for color, rest in enumerate(coloring.rests)
            ],
            kinds=[self._for_kernel(kind, groups) for kind in self.kinds],
            fields=[
                (k, a >> self.area_shift) for k, a in zip(self.kind_of, self.areas, strict=True)
            ],
            quotas=list(map(self.coarse, self.rows)),
        )

    def history(self, kind: Kind) -> list[tuple[int, int]]:
        """The colors with their ages in period 0. A stand that is carried over ends after that."""
        painted, carried = self.painted, kind.given.carried
        ages = painted.history(kind.given)
        return [
            (color, age - (0 if painted.is_per_period(color) else carried)) for color, age in ages
        ]

    def _for_kernel(
        self, kind: Kind, groups: np.ndarray
    ) -> tuple[list[int], int, int, list[list[int]]]:
        values = np.where(kind.allowed, self.points.values[kind.fields[0]], _fields.FORBIDDEN)
        past: list[list[int]] = [[] for _ in self.painted.coloring.rests]
        for color, age in sorted(self.history(kind), reverse=True):
            past[color].append(1 - age)
        last = -1 if kind.given.last is None else int(groups[kind.given.last])
        return values.ravel().tolist(), last, min(kind.given.carried, self.periods), past


def _common_measure(areas: list[Fraction]) -> Fraction:
    numerator = math.gcd(*(area.numerator for area in areas)) or 1
    return Fraction(numerator, math.lcm(*(area.denominator for area in areas)))
