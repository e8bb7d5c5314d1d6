"""Plan many fields together, under limits on each color's area."""

from collections.abc import Hashable, Iterable, Mapping
from functools import partial
from typing import Any

from rainbowpath.checks.farms import verified_farm
from rainbowpath.doubts.farms import doubt_farm
from rainbowpath.engines.calls import Call, Solver
from rainbowpath.model.quota import Quota
from rainbowpath.model.rule import PLAIN, Rule
from rainbowpath.plans.fields.arguments import read_farm
from rainbowpath.plans.fields.explaining import why_no_farm
from rainbowpath.plans.fields.solving import solve
from rainbowpath.reading.farms import farm_reading
from rainbowpath.results.farms import Farm
from rainbowpath.runtime.limits import ProgressArgument

FARMS = Solver(
    "plan_fields",
    (*PLAIN, "history", "penalty", "at_least"),
    Farm,
    read_farm,
    lambda question, limits: verified_farm(question.farm, *solve(*question, limits)),
    lambda question, limits: why_no_farm(question.farm, limits),
    reading=lambda question: partial(farm_reading, question.farm),
    doubt=lambda question: doubt_farm(question.farm),
    explains_at_once=True,
)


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
    transitions_by: Hashable | list[Any] | None = None,
    unlisted: float | None = None,
    duration: Hashable | None = None,
    carry_over: bool = False,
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
    return Call(FARMS, **locals()).result()
