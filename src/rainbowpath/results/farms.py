"""What `plan_fields` returns."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from rainbowpath.base.numbers import Number
from rainbowpath.base.terms import word
from rainbowpath.base.words import counted, number
from rainbowpath.results.details import Details
from rainbowpath.results.plans import Plan
from rainbowpath.results.result import Columns, Result
from rainbowpath.results.status import Status
from rainbowpath.results.track import Violation, violation_record


class Use(NamedTuple):
    """The area of one color in each period. Without an `attribute`, the color is an item."""

    attribute: Hashable | None
    color: Hashable
    least: Number | None
    most: Number | None
    areas: list[Number]


@dataclass(frozen=True)
class Farm(Result):
    """A plan for each field, or the news that there is none. It is true if there are plans.

    Attributes:
        status: Whether there are plans, and whether it is proven that none are better.
        plans: By field. Each has its total for one unit of area, and is not the best by itself.
        total: The sum of each field's area times its plan's total. None without plans.
        bound: No total is higher.
        stats: Figures on the run, such as `seconds` and `stopped`.
        penalty: What the soft rules have taken off the total.
        violations: Where they are broken, field by field.
    """

    status: Status
    plans: dict[Any, Plan] = field(default_factory=dict, repr=False)
    total: Number | None = None
    bound: Number | None = None
    stats: dict[str, Any] = field(default_factory=dict, compare=False, repr=False)
    penalty: Number | None = field(default=None, compare=False, repr=False)
    violations: list[Violation] = field(default_factory=list, compare=False, repr=False)
    # For tables and pictures.
    _areas: Sequence[Number] = field(default=(), compare=False, repr=False)
    _years: Sequence[int] = field(default=(), compare=False, repr=False)
    _uses: Sequence[Use] = field(default=(), compare=False, repr=False)
    _details: Details = field(default=Details(), compare=False, repr=False)
    _seasons: Sequence[str] = field(default=(), compare=False, repr=False)

    _noun = "plan for the farm"
    _keys = ("status", "total", "bound")

    def _figures(self) -> str:
        size = (
            f"{counted(len(self.plans), 'field')} and {counted(len(self._years), word('period'))}"
        )
        broken = counted(len(self.violations), "violation")
        charged = f", with a penalty of {number(self.penalty or 0)} for {broken}"
        return f"total {number(self.total or 0)} for {size}{charged if self.violations else ''}"

    def _notes(self) -> list[str]:
        return list(map(str, self.violations))

    def _record(self) -> dict[str, Any]:
        record = super()._record() | {
            "periods": list(self._years),
            "plans": {
                str(name): {"area": area, "total": plan.total, "items": plan.items}
                for (name, plan), area in zip(self.plans.items(), self._areas, strict=True)
            },
            "areas": [use._asdict() for use in self._uses],
        }
        if not any(plan._is_soft() for plan in self.plans.values()):
            return record
        violations = [
            {"field": name} | violation_record(each, of_plan=True)
            for name, plan in self.plans.items()
            for each in plan.violations
        ]
        return record | {"penalty": self.penalty, "violations": violations}

    def _columns(self) -> Columns:
        plans = self.plans.values()
        columns: Columns = {"field": list(self.plans), "area": self._areas}
        for period, year in enumerate(self._years):
            columns[str(year)] = [str(plan.items[period]) for plan in plans]
        totals = (area * (plan.total or 0) for area, plan in zip(self._areas, plans, strict=True))
        return columns | {"total": [t if type(t) is int else float(f"{t:.14g}") for t in totals]}

    def _users_columns(self) -> dict[str, Columns]:
        return {"field": self._details.steps.own}

    def _shown_tables(self) -> list[Columns]:
        uses = self._uses
        areas: Columns = {"area of": list(map(name_of, uses))}
        for period, year in enumerate(self._years):
            areas[str(year)] = [_brief(use.areas[period]) for use in uses]
        for side in ("least", "most"):
            if any(getattr(use, side) is not None for use in uses):
                areas[side] = [_brief(getattr(use, side)) for use in uses]
        seasons = dict(zip(map(str, self._years), self._seasons, strict=False))
        tables = self._columns(), areas
        return [{seasons.get(name, name): cells for name, cells in t.items()} for t in tables]


def name_of(use: Use) -> str:
    return str(use.color) if use.attribute is None else f"{use.attribute}={use.color}"


def _brief(area: Number | None) -> Number | None:
    return round(area, 4) if isinstance(area, float) else area
