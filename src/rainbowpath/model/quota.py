"""Limits on the area of a color, and the exact numbers in which they are judged."""

import math
from collections.abc import Hashable, Iterable
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from typing import Any

from rainbowpath.base.arguments import in_order, is_hashable
from rainbowpath.base.errors import InputError, amended, warn
from rainbowpath.base.numbers import Number, is_amount
from rainbowpath.base.words import suggestion
from rainbowpath.tables.cells import as_number, colors_of, is_missing
from rainbowpath.tables.frames import entries_of
from rainbowpath.tables.table import Table
from rainbowpath.tables.units import Unit


@dataclass(frozen=True)
class Quota:
    """In every period, bounds on the area of the fields whose item carries a color.

    Args:
        color: The items' attribute that holds the colors.
        least: One number for each color, or a mapping in which unlisted colors are free.
        most: The same, for the upper limit.
        share: Whether the numbers are fractions of the whole area, instead of areas.

    >>> print(Quota("crop", most={"potato": 0.25}, share=True))
    crop: potato at most 25%
    >>> print(Quota("family", least=5, most=40))
    family: at least 5 ha, at most 40 ha
    """

    color: Hashable
    _: KW_ONLY
    least: Any = None
    most: Any = None
    share: bool = False
    _place: str = field(default="", init=False, repr=False, compare=False)
    _unit: Unit | None = field(default=None, init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        if self.color is None or not is_hashable(self.color):
            raise InputError(f"A quota's color must name one attribute, not {self.color!r}.")
        if self.least is None and self.most is None:
            raise InputError(f"The quota on {self.color!r} needs least or most.")
        if self.share not in (True, False):
            raise InputError(f"share must be True or False, not {self.share!r}.")
        for side in ("least", "most"):
            object.__setattr__(self, side, self._checked(getattr(self, side), side))

    def __hash__(self) -> int:
        sides = (
            frozenset(x.items()) if isinstance(x, dict) else x for x in (self.least, self.most)
        )
        return hash((self.color, *sides, self.share))

    def __str__(self) -> str:
        parts = []
        for side, limit in (("least", self.least), ("most", self.most)):
            if isinstance(limit, dict):
                parts += [f"{color} {_words_of(self, side, each)}" for color, each in limit.items()]
            elif limit is not None:
                parts.append(_words_of(self, side, limit))
        return f"{self.color}: {', '.join(parts) or 'free'}"

    def _checked(self, limit: Any, side: str) -> Any:
        name = f"In the quota on {self.color!r}, {side}"
        if not hasattr(limit, "items"):
            return None if limit is None else self._amount(limit, name)
        return {
            color: self._amount(each, f"{name} for {key!r}")
            for key, each in entries_of(limit)
            for color in colors_of(key)
            if not is_missing(each)
        }

    def _amount(self, value: Any, name: str) -> Number:
        number = None if isinstance(value, bool | str) else as_number(value)
        if not isinstance(number, int | float) or not 0 <= number < math.inf:
            raise InputError(f"{name} must be a number of at least 0, not {value!r}.")
        if self.share and exact(number) > 1:
            raise InputError(
                f"{name} is {value!r}, which is above 100%.",
                remedy="A share is a fraction, such as 0.25.",
                argument="share",
            )
        return number


def _words_of(quota: Quota, side: str, limit: Number) -> str:
    return f"at {side} {limit * 100:.12g}%" if quota.share else f"at {side} {limit:.12g} ha"


def limit_of(quota: Quota, side: str, color: Hashable) -> Number | None:
    """The `"least"` or the `"most"` that a quota gives one color, as it was written."""
    limit: Any = getattr(quota, side)
    found: Number | None = limit.get(color) if isinstance(limit, dict) else limit
    return found


def named_colors(quota: Quota) -> list[Hashable]:
    sides = (side for side in (quota.least, quota.most) if isinstance(side, dict))
    return list(dict.fromkeys(color for side in sides for color in side))


def colors_under(quota: Quota, items: Table) -> list[Hashable]:
    """Those that an item carries, and with a warning those that only the quota names."""
    place = quota._place and f"{quota._place}: "
    try:
        cells = items.column(quota.color)
    except InputError as error:
        raise amended(error, place or f"In the quota on {quota.color!r}: ") from None
    carried = dict.fromkeys(color for cell in cells for color in colors_of(cell))
    unknown = [color for color in named_colors(quota) if color not in carried]
    slips = [
        f"The quota on {quota.color!r} names the color {color!r}, which nothing in {items.name} "
        f"carries.{suggestion(color, carried)}"
        for color in unknown
    ]
    if not carried and not unknown:
        slips.append(f"Every {quota.color!r} in {items.name} is empty, so its quota does nothing.")
    for slip in slips:
        warn(place + slip)
    return [*carried, *unknown]


def likely_unit(table: Table, column: str) -> str:
    """The word before `from` that suits a column of shares."""
    cells = zip(table.cells(column), table.parse_numbers(column), strict=True)
    # A sheet's percentages are of a subclass of text, and say their unit themselves.
    bare = [n for cell, n in cells if is_amount(n) and type(cell) is str]
    return "share" if 0 < max(bare, default=0) <= 1 else "percent"


def written_at(quota: Quota, place: str) -> Quota:
    """Let messages say where the quota's text stands."""
    object.__setattr__(quota, "_place", place)
    return quota


def written_in(quota: Quota, unit: Unit | None) -> Quota:
    """Note the unit that its text names. Nothing is converted."""
    object.__setattr__(quota, "_unit", unit)
    return quota


def gather_quotas(quotas: Quota | Iterable[Quota]) -> tuple[Quota, ...]:
    given = [quotas] if isinstance(quotas, Quota) else in_order(quotas, "quotas")
    for quota in given:
        if not isinstance(quota, Quota):
            raise InputError(f"quotas must hold Quota objects, not {quota!r}.")
    return tuple(given)


def exact(number: Number) -> Fraction:
    """What a float is meant to be: a short decimal, a simple fraction, or else 15 digits.

    >>> exact(0.1 + 0.2), exact(1 / 3), exact(0.3333)
    (Fraction(3, 10), Fraction(1, 3), Fraction(3333, 10000))
    >>> exact(5000.001001001)  # As near to 4995001/999 as a float can be.
    Fraction(5000001001001, 1000000000)
    """
    if abs(number) < 10**6 and round(number, 9) == number:
        return Fraction(round(number * 10**9), 10**9)
    simple = Fraction(number).limit_denominator(1000)
    return simple if math.isclose(simple, number, rel_tol=1e-15) else Fraction(f"{number:.15g}")
