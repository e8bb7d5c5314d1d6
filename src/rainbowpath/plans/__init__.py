"""Pick one item a period."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from rainbowpath.model.errors import whole_number
from rainbowpath.model.items import Sequencing, sequencing
from rainbowpath.model.limits import Limits, ProgressArgument
from rainbowpath.model.query import MAX_LENGTH
from rainbowpath.model.results import Plan
from rainbowpath.model.rule import Rule, gather_rules
from rainbowpath.plans.solving import best_plans


def plan(
    items: Any,
    periods: int,
    *,
    r: int | Mapping[Any, int] | None = None,
    color: Hashable | None = None,
    rules: Rule | Iterable[Rule] = (),
    value: Hashable | None = "value",
    transitions: Any = None,
    cyclic: bool = False,
    history: Iterable[Any] = (),
    time_limit: float | None = None,
    memory_limit: float | None = None,
    threads: int | None = None,
    progress: ProgressArgument = None,
) -> Plan:
    """Pick one item a period, with repeats, so that values plus transitions are the greatest.

    Args:
        items: `{id: {attribute: value}}`, or a data frame.
        periods: How many items to pick.
        r: With `color`, short for one rule. A break of 2 years, `r=2`, is one year in three.
        color: The attribute that `r` applies to. With `r` alone it is `"color"`.
        rules: Rules that all hold together.
        value: The attribute that says what an item earns. With None, only transitions count.
        transitions: `{(previous, next): gain}`, or a data frame. Unlisted pairs are forbidden.
        cyclic: Whether the plan repeats for ever. The step from the last item to the first counts.
        history: The ids just before the start, oldest first. The step from the last one counts.
        time_limit: Seconds. This and the other limits are as in `shortest_path`.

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
    given = sequencing(
        items, gather_rules(r, color, None, rules), transitions, cyclic, history, value
    )
    return limits.deliver(ranked_plans(given, periods, value, 1, limits)[0])


def ranked_plans(
    given: Sequencing, periods: int, value: Hashable | None, count: int, limits: Limits
) -> list[Plan]:
    """The `count` best plans. The rotations of one cycle count once."""
    periods = whole_number(periods, "periods", least=1, most=MAX_LENGTH)
    values = np.zeros(len(given.items), np.int64) if value is None else given.numbers(value)
    return best_plans(given, values, periods, count, limits)
