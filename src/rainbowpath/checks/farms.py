"""Check the plans of a farm against the users' own attributes. Areas are added up exactly."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from rainbowpath.base.numbers import Number
from rainbowpath.checks.common import checked_sum, require
from rainbowpath.checks.plans import verified_plan
from rainbowpath.model.farming import Farming, Share
from rainbowpath.model.query import Outcome
from rainbowpath.model.quota import exact, limit_of, named_colors
from rainbowpath.results.details import item_details
from rainbowpath.results.farms import Farm, Use
from rainbowpath.results.plans import Plan
from rainbowpath.results.status import status_of
from rainbowpath.tables.cells import colors_of

_OF_A_FARM = "It is one field's part in the plan for a farm."


def verified_farm(
    farm: Farming,
    orders: Sequence[list[int]] | None,
    proven: bool,
    bound: Number | None,
    stats: dict[str, Any],
) -> Farm:
    """`orders` has the item of each field and period."""
    status = status_of(orders is not None, proven)
    if orders is None:
        return Farm(status, bound=None if proven else bound, stats=stats)
    require(len(orders) == len(farm.fields), "it has the wrong number of fields")
    plans = {name: _plan(farm, at, orders[at]) for at, name in enumerate(farm.fields.ids)}
    grown, areas, first = _grown(farm, orders), farm.areas.tolist(), farm.first_year or 1
    _check_quotas(farm, grown)
    total = _by_area(areas, [plan.total for plan in plans.values()])
    if bound is not None and bound < total:
        require(math.isclose(bound, total, abs_tol=1e-6), "its total is above the bound")
    return Farm(
        status,
        plans,
        total,
        total if proven else bound if bound is None else max(bound, total),
        stats,
        _by_area(areas, [plan.penalty for plan in plans.values()]),
        [
            replace(each, message=f"Field {name!r}: {each.message}")
            for name, plan in plans.items()
            for each in plan.violations
        ],
        areas,
        range(first, first + farm.periods),
        list(_uses(farm, grown)),
        item_details(farm.fields, farm.table, range(len(areas))),
        farm.seasons,
    )


def _plan(farm: Farming, field: int, order: list[int]) -> Plan:
    require(bool(farm.suits[field, order].all()), "an item does not suit its field")
    outcome = Outcome(order, proven=False, stats={"ending": _OF_A_FARM})
    return verified_plan(farm.of(field), outcome, values=farm.values[field], periods=farm.periods)


def _by_area(areas: list[Number], amounts: list[Number | None]) -> Number:
    return checked_sum([area * (each or 0) for area, each in zip(areas, amounts, strict=True)])


def _grown(farm: Farming, orders: Sequence[list[int]]) -> list[list[Fraction]]:
    """The area by item and period."""
    grown = [[Fraction()] * farm.periods for _ in farm.given.items.ids]
    for area, order in zip(farm.exact_areas, orders, strict=True):
        for period, item in enumerate(order):
            grown[item][period] += area
    return grown


def _areas_of(
    farm: Farming, grown: list[list[Fraction]], attribute: Hashable, color: Hashable
) -> list[Fraction]:
    cells = farm.given.table.column(attribute)
    rows = [row for row, cell in zip(grown, cells, strict=True) if color in colors_of(cell)]
    return [sum((row[period] for row in rows), Fraction()) for period in range(farm.periods)]


def _check_quotas(farm: Farming, grown: list[list[Fraction]]) -> None:
    for quota in farm.quotas:
        unit = sum(farm.exact_areas) if quota.share else 1
        cells = farm.given.table.column(quota.color)
        for color in {*named_colors(quota), *(each for cell in cells for each in colors_of(cell))}:
            areas = _areas_of(farm, grown, quota.color, color)
            least, most = limit_of(quota, "least", color), limit_of(quota, "most", color)
            fault = f"{color!r} misses the quota ({quota})"
            require(least is None or min(areas) >= exact(least) * unit, fault)
            require(most is None or max(areas) <= exact(most) * unit, fault)


def _uses(farm: Farming, grown: list[list[Fraction]]) -> Iterator[Use]:
    """Each item that is grown or has a quota, and then the other colors that have a quota."""
    own: dict[int, Share] = {}
    for share in farm.shares:
        items = farm.carriers(share).nonzero()[0].tolist()
        if len(items) == 1 and farm.given.items.ids[items[0]] == share.color:
            own.setdefault(items[0], share)
    for item, name in enumerate(farm.given.items.ids):
        if item in own or any(grown[item]):
            yield _use(own.get(item, Share(None, name, None, None)), grown[item])._replace(
                attribute=None
            )
    for share in farm.shares:
        if share not in own.values():
            yield _use(share, _areas_of(farm, grown, share.attribute, share.color))


def _use(share: Share, areas: list[Fraction]) -> Use:
    least, most = _number(share.least), _number(share.most)
    return Use(share.attribute, share.color, least, most, list(map(_number, areas)))


def _number(area: Fraction | None) -> Any:
    return area if area is None else int(area) if area.denominator == 1 else float(area)
