"""Pick one item a period."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from rainbowpath.model.items import Sequencing, sequencing, with_most_uses
from rainbowpath.model.rule import Rule, gather_rules
from rainbowpath.plans.explaining import why_no_plan
from rainbowpath.plans.solving import ranked_plans, unprepared_plan
from rainbowpath.results.plans import Plan
from rainbowpath.results.status import Status
from rainbowpath.runtime.limits import Limits, ProgressArgument


def plan(
    items: Any,
    periods: int,
    *,
    id: Hashable | None = None,
    r: int | Mapping[Any, int] | None = None,
    color: Hashable | None = None,
    rules: Rule | Iterable[Rule] = (),
    value: Hashable | None = "value",
    transitions: Any = None,
    transitions_by: Hashable | None = None,
    unlisted: float | None = None,
    cyclic: bool = False,
    history: Iterable[Any] = (),
    pins: Mapping[int, Any] | None = None,
    count: int | Hashable | None = None,
    duration: Hashable | None = None,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    threads: int | None = None,
    progress: ProgressArgument = None,
) -> Plan:
    """Pick one item a period, with repeats, so that values plus transitions are the greatest.

    Args:
        items: `{id: {attribute: value}}`, or a data frame.
        periods: How many items to pick.
        id: The column of the ids. By default `id`, or the first, or if that repeats the index.
        r: With `color`, short for one rule. A break of 2 years, `r=2`, is one year in three.
        color: The attribute that `r` applies to. With `r` alone it is `"color"`.
        rules: Rules that all hold together.
        value: The attribute that says what an item earns. With None, only transitions count.
        transitions: `{(previous, next): gain}`, a data frame, or one number for each change.
        transitions_by: The attribute whose values the transitions are between, instead of items.
        unlisted: The gain of a pair that is not listed. With None, such a pair is forbidden.
        cyclic: Whether the plan repeats for ever. The step from the last item to the first counts.
        history: The ids just before the start, oldest first. The step from the last one counts.
            An entry may be None, or a list of ids that shared a period.
        pins: `{period: id}`. Periods count from 0, or from -1 at the end.
        count: The most uses of each item: a number, or an attribute.
        duration: The attribute that says for how many periods an item stands, as a ley does.
        time_limit: Seconds. This and the other limits are as in `shortest_path`.

    Returns:
        A plan. If it is infeasible, `stats["reason"]` says why, and `stats["advice"]` what helps.

    >>> crops = {
    ...     "wheat": {"color": "cereal", "value": 7},
    ...     "potato": {"color": "root", "value": 9},
    ...     "clover": {"color": "legume", "value": 2},
    ... }
    >>> best = plan(crops, 4, r={"root": 3, "cereal": 1}, cyclic=True)
    >>> best.items, best.total
    (['potato', 'wheat', 'clover', 'wheat'], 25)
    """
    limits = Limits(time_limit, memory_limit, threads, progress)
    with limits.stopping():
        given = sequencing(
            items,
            gather_rules(r, color, None, rules),
            transitions,
            cyclic,
            history,
            value,
            id=id,
            transitions_by=transitions_by,
            unlisted=unlisted,
            pins=pins,
            duration=duration,
        )
        given = with_most_uses(given, count)
    if limits.stopped:
        return limits.deliver(unprepared_plan(limits))
    return limits.deliver(explained_plans(given, periods, value, 1, limits)[0])


def explained_plans(
    given: Sequencing, periods: int, value: Hashable | None, size: int, limits: Limits
) -> list[Plan]:
    """The `size` best plans or, without any, one result that says why."""
    plans = ranked_plans(given, periods, value, size, limits)
    if plans[0].status == Status.INFEASIBLE and "reason" not in plans[0].stats:
        plans[0].stats.update(why_no_plan(given, int(periods), limits))
    return plans
