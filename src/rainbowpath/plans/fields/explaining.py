"""Why a farm has no plan: a field by itself, or a few quotas and pins together."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

import numpy as np

from rainbowpath.base.words import counted, listing, number
from rainbowpath.engines.causes import STOPPED, name_of, rules_at_fault, share_of, solved
from rainbowpath.engines.sequence_causes import first_clash
from rainbowpath.model.farming import Farming, Share
from rainbowpath.model.items import Sequencing
from rainbowpath.model.rule import Rule, r_of
from rainbowpath.plans.explaining import why_no_plan
from rainbowpath.plans.fields.solving import bare, solve
from rainbowpath.plans.solving import best_plans
from rainbowpath.results.status import Status, status_of
from rainbowpath.runtime.limits import Limits

T = TypeVar("T")

_SECONDS = 5.0
_MOST_NAMED = 8
_BISECTIONS = 16


class Pin(NamedTuple):
    field: int
    period: int
    item: int


def why_no_farm(farm: Farming, limits: Limits) -> str:
    """For a farm that is known to be infeasible."""
    if not farm.given.items:
        return "There are no items."
    reason = None
    with limits.stopping():
        causes = _Causes(bare(farm), limits)
        reason = next(causes.by_counting(), None) or causes.of_a_field() or causes.of_the_quotas()
    return reason or STOPPED


class _Causes:
    """It solves easier farms, all within a small budget."""

    def __init__(self, farm: Farming, limits: Limits) -> None:
        self._farm, self._limits = farm, limits
        self._budget = Limits(min(_SECONDS, limits.seconds_left()), limits.memory, limits.threads)
        self._pins = [Pin(*place, item) for place, item in farm.pins.items()]
        self._whole = sum(farm.exact_areas, Fraction())

    def by_counting(self) -> Iterator[str]:
        farm, items = self._farm, self._farm.given.items.ids
        for pin in self._pins:
            if not farm.suits[pin.field, pin.item]:
                yield f"{self._pinned(pin)}, and does not suit it: the values lack that pair."
        for field in range(len(farm.fields) if farm.given.carry_over else 0):
            own = farm.of(field)
            if own.carried and own.last is not None and not farm.suits[field, own.last]:
                yield (
                    f"{items[own.last]!r} still stands on {self._field(field)}, and does not suit "
                    "it: the values lack that pair."
                )
        for field in np.flatnonzero(~farm.suits.any(axis=1)).tolist():
            yield f"No item suits {self._field(field)}: the values list none for it."
        for share in farm.shares:
            yield from self._count(share)
        room = [self._room(item) for item in range(len(items))]
        for field, area in enumerate(farm.exact_areas):
            most = max((room[item] for item in np.flatnonzero(farm.suits[field])), default=area)
            if area > most:
                yield (
                    f"No item may cover all of {self._field(field)}: the quotas leave at most "
                    f"{_hectares(most)} to any that suits it. Divide the field, or raise a quota."
                )

    def of_a_field(self) -> str | None:
        farm = self._farm
        alike = {
            (farm.histories[f], farm.suits[f].tobytes(), *farm.of(f).pins.items()): f
            for f in reversed(range(len(farm.fields)))
        }
        for field in sorted(alike.values()):
            counts = [None if suits else 0 for suits in farm.suits[field].tolist()]
            given = replace(farm.of(field), counts=counts if 0 in counts else None)
            if self._status_alone(given) == Status.INFEASIBLE:
                return "\n".join(self._about_field(field, given))
        return None

    def of_the_quotas(self) -> str:
        sides = [
            share._replace(**{other: None})
            for share in self._farm.shares
            for side, other in (("least", "most"), ("most", "least"))
            if getattr(share, side) is not None
        ]
        pins = _needed(self._pins, lambda some: self._status(sides, some))
        shares = _needed(sides, lambda some: self._status(some, pins))
        named = [f"  {self._quota(share)}" for share in shares]
        named += [f"  {self._pinned(pin)}" for pin in pins]
        if len(named) > 2 * _MOST_NAMED:
            named[_MOST_NAMED:] = [f"  ... and {len(named) - _MOST_NAMED:,} more"]
        what = "this in every period" if len(named) == 1 else "all of these together"
        lines = [f"The fields, {_hectares(self._whole)} in all, cannot meet {what}:", *named]

        def without(rules: Sequence[Rule]) -> Status:
            return self._status(shares, pins, rules=tuple(rules))

        rules = self._farm.given.rules
        lines += [
            f"They could without the rule {name_of(rules[at], rules)}."
            for at in rules_at_fault(rules, without)
        ]
        if self._farm.given.durations and solved(self._status(shares, pins, durations=None)):
            lines.append("They could if no stand had to be whole, and to end within the plan.")
        for share in shares[:_MOST_NAMED]:
            if nearest := self._nearest(share, [each for each in sides if each != share]):
                return "\n".join(
                    [*lines, f"There is a plan with {self._quota(nearest, is_advice=True)}."]
                )
        return "\n".join(lines)

    def _count(self, share: Share) -> Iterator[str]:
        farm, carriers, name = self._farm, self._farm.carriers(share), _name(share)
        if share.least:
            asked = f"The quota on {name} asks for at least {_hectares(share.least)}"
            suited = self._area(farm.suits[:, carriers].any(axis=1))
            if not carriers.any():
                yield f"{asked}, and no item carries that color."
            stands = np.array(farm.given.durations or [1] * len(carriers))[carriers]
            if carriers.any() and stands.min() > farm.periods:
                yield (
                    f"{asked}, but that stands for {stands.min()} years. A stand must end within "
                    f"the plan, which has {counted(farm.periods, 'year')}. Plan more years."
                )
            if share.most is not None and share.least > share.most:
                yield f"{asked}, and allows at most {_hectares(share.most)}."
            if share.least > suited:
                yield f"{asked}, and the fields that it suits have {_hectares(suited)}."
        for period in sorted({pin.period for pin in self._pins}):
            pins = [pin for pin in self._pins if pin.period == period and carriers[pin.item]]
            area = sum((farm.exact_areas[pin.field] for pin in pins), Fraction())
            if share.most is not None and area > share.most:
                names = listing(farm.fields.ids[pin.field] for pin in pins)
                yield (
                    f"In {farm.when(period)}, the pins on {names} "
                    f"give {_hectares(area)} to {name}, and its quota is at most "
                    f"{_hectares(share.most)}."
                )

    def _room(self, item: int) -> Fraction:
        shares = (each for each in self._farm.shares if self._farm.carriers(each)[item])
        return min((each.most for each in shares if each.most is not None), default=self._whole)

    def _about_field(self, field: int, given: Sequencing) -> Iterator[str]:
        farm, names = self._farm, given.items.ids

        def with_pins(pins: list[Pin]) -> Sequencing:
            return replace(given, pins={pin.period: pin.item for pin in pins})

        yield f"Whatever the quotas, {self._field(field)} has no plan."
        own = [pin for pin in self._pins if pin.field == field]
        pins = _needed(own, lambda some: self._status_alone(with_pins(some)))
        yield from (f"{self._pinned(pin)}." for pin in pins)
        clash = first_clash(with_pins(pins), farm.periods)
        if clash and clash.rule.at_most == 1 and -len(given.history) <= clash.first < 0:
            wait = counted(r_of(clash.rule, clash.color), "year")
            yield (
                f"That is too close to the history: the {clash.rule.color} {clash.color!r} grew "
                f"there in {farm.when(clash.first)}, and waits {wait}."
            )
            return
        past = ("|".join("?" if i is None else str(names[i]) for i in e) for e in given.history)
        if any(given.history):
            yield f"Its history is {', '.join(entry or '-' for entry in past)}."
        if given.counts:
            yield f"It suits only {listing(names[i] for i in np.flatnonzero(farm.suits[field]))}."
        found = why_no_plan(with_pins(pins), farm.periods, self._limits, "items that suit it")
        yield found["reason"]

    def _nearest(self, share: Share, others: list[Share]) -> Share | None:
        """By bisection, the strictest limit that is found to work with all else as it is."""
        side, works = ("least", Fraction()) if share.most is None else ("most", self._whole)
        fails, unit = getattr(share, side), Fraction(1, 100)

        def at(limit: Fraction) -> Share:
            return share._replace(**{side: limit})

        if not solved(self._status(others, self._pins)):
            return None
        for _ in range(_BISECTIONS):
            middle = math.floor((works + fails) / 2 / unit) * unit
            if not min(works, fails) < middle < max(works, fails):
                break
            is_met = solved(self._status([*others, at(middle)], self._pins))
            works, fails = (middle, fails) if is_met else (works, middle)
        return at(works) if works else None

    def _status(self, shares: list[Share], pins: list[Pin], **changes: Any) -> Status:
        farm = self._farm
        given = replace(farm.given, **changes)
        places = {(pin.field, pin.period): pin.item for pin in pins}
        easier = replace(farm, given=given, shares=tuple(shares), pins=places)
        found = self._within_budget(lambda share: solve(easier, 1, share))
        return status_of(found.orders is not None, found.proven)

    def _status_alone(self, given: Sequencing) -> Status:
        nothing, periods = self._farm.values[0], self._farm.periods
        found = self._within_budget(lambda share: best_plans(given, nothing, periods, 1, share)[0])
        return status_of(found.steps is not None, found.proven)

    def _within_budget(self, work: Callable[[Limits], T]) -> T:
        share = share_of(self._budget)
        found = work(share)
        if share.stopped == "interrupt":
            raise KeyboardInterrupt
        return found

    def _area(self, fields: Any) -> Fraction:
        return sum((self._farm.exact_areas[field] for field in np.flatnonzero(fields)), Fraction())

    def _field(self, field: int) -> str:
        farm = self._farm
        return f"the field {farm.fields.ids[field]!r} ({_hectares(farm.exact_areas[field])})"

    def _pinned(self, pin: Pin) -> str:
        item = self._farm.given.items.ids[pin.item]
        return f"{item!r} is pinned to {self._field(pin.field)} in {self._farm.when(pin.period)}"

    def _quota(self, share: Share, is_advice: bool = False) -> str:
        """Advice is rounded towards more room, so that it works as it is written."""
        side, area = ("least", share.least or 0) if share.most is None else ("most", share.most)
        percent = ""
        if self._whole:
            outwards = ROUND_FLOOR if side == "least" else ROUND_CEILING
            digits = Context(prec=4, rounding=outwards if is_advice else ROUND_HALF_EVEN)
            ratio = (100 * area / self._whole).as_integer_ratio()
            percent = f" ({float(digits.divide(*ratio)):.4g}%)"
        return f"{_name(share)} on at {side} {_hectares(Fraction(area))}{percent}"


def _needed(parts: list[T], status: Callable[[list[T]], Status]) -> list[T]:
    """Few of the parts that are still proven infeasible. Ever smaller runs of them are dropped."""
    size = len(parts)
    while size:
        for start in reversed(range(0, len(parts), size)):
            rest = parts[:start] + parts[start + size :]
            parts = rest if status(rest) == Status.INFEASIBLE else parts
        size //= 2
    return parts


def _name(share: Share) -> str:
    return f"{share.attribute} {share.color!r}"


def _hectares(area: Fraction) -> str:
    return f"{number(float(area))} ha"
