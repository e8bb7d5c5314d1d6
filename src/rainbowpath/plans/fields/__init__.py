"""Plan many fields together, under limits on each color's area."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import is_amount
from rainbowpath.checks.farms import verified_farm
from rainbowpath.model.farming import Farming, farming
from rainbowpath.model.items import sequencing
from rainbowpath.model.quota import Quota, gather_quotas
from rainbowpath.model.rule import Rule, gather_rules
from rainbowpath.plans.fields.explaining import why_no_farm
from rainbowpath.plans.fields.solving import solve
from rainbowpath.results.farms import Farm
from rainbowpath.results.status import Status
from rainbowpath.runtime.limits import Limits, ProgressArgument


def plan_fields(
    items: Any,
    fields: Any,
    periods: int,
    *,
    id: Hashable | None = None,
    r: int | Mapping[Any, int] | None = None,
    color: Hashable | None = None,
    rules: Rule | Iterable[Rule] = (),
    quotas: Quota | Iterable[Quota] = (),
    value: Hashable | None = "value",
    values: Any = None,
    area: Hashable = "area",
    history: Iterable[Hashable] = (),
    transitions: Any = None,
    transitions_by: Hashable | None = None,
    unlisted: float | None = None,
    duration: Hashable | None = None,
    pins: Mapping[tuple[Any, int], Any] | None = None,
    cyclic: bool = False,
    gap: float = 0.001,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    threads: int | None = None,
    progress: ProgressArgument = None,
) -> Farm:
    """Give each field a plan, so that the quotas hold and the sum of area times total is greatest.

    The arguments that are not listed here are those of `plan`, and hold for each field.

    Args:
        fields: `{id: {attribute: value}}`, or a data frame.
        quotas: Limits on the area of colors, which hold in every period.
        values: `{(field, item): number}`, a table of such rows, or a matrix with a row for each
            field. It replaces `value`. An item does not suit a field for which it has no number.
        area: The fields' attribute that holds their area.
        history: The fields' attributes that say what stood there before, oldest first.
        pins: `{(field, period): item}`. Periods count from 0, or from -1 at the end.
        gap: The run ends once the total is proven within this fraction of the bound. Without a
            time limit it also ends when it makes no more progress, unless this is 0.

    Returns:
        The plans. If there are none, `stats["reason"]` says why.

    >>> crops = {"potato": {"color": "root", "value": 9}, "wheat": {"color": "cereal", "value": 5}}
    >>> fields = {"Hill": {"area": 4}, "Brook": {"area": 3}, "Mill": {"area": 2}}
    >>> farm = plan_fields(crops, fields, 1, quotas=Quota("color", most={"root": 5}))
    >>> {field: plan.items for field, plan in farm.plans.items()}, farm.total
    ({'Hill': ['wheat'], 'Brook': ['potato'], 'Mill': ['potato']}, 65)
    """
    limits = Limits(time_limit, memory_limit, threads, progress)

    def read() -> Farming:
        given = sequencing(
            items,
            gather_rules(r, color, None, rules),
            transitions,
            cyclic,
            (),
            value,
            id=id,
            transitions_by=transitions_by,
            unlisted=unlisted,
            duration=duration,
        )
        return farming(
            given,
            fields,
            periods,
            quotas=gather_quotas(quotas),
            value=value,
            values=values,
            area=area,
            history=history,
            pins=pins,
        )

    return limits.answer(read, lambda farm: limits.deliver(explained_farm(farm, gap, limits)), Farm)


def explained_farm(farm: Farming, gap: float, limits: Limits) -> Farm:
    """The best plans or, without any, a result that says why."""
    if not is_amount(gap) or gap > 1:
        raise InputError(f"gap must be a fraction from 0 to 1, such as 0.001, not {gap!r}.")
    result = verified_farm(farm, *solve(farm, float(gap), limits))
    if result.status == Status.INFEASIBLE:
        result.stats["reason"] = why_no_farm(farm, limits)
    return result
