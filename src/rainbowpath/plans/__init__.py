"""Pick one item a period."""

from collections.abc import Hashable, Iterable, Mapping
from functools import partial
from typing import Any, NamedTuple

from rainbowpath.base.arguments import whole_number
from rainbowpath.base.numbers import Numbers
from rainbowpath.doubts.sequences import doubt_plan
from rainbowpath.engines.calls import Call, Solver
from rainbowpath.model.items import Sequencing, sequencing, with_most_uses, with_values
from rainbowpath.model.query import MAX_LENGTH
from rainbowpath.model.rule import SOFT_AND_TIMED, Rule
from rainbowpath.plans.explaining import why_no_plan
from rainbowpath.plans.solving import ranked_plans
from rainbowpath.reading.sequences import plan_reading
from rainbowpath.results.plans import Plan
from rainbowpath.runtime.limits import Limits, ProgressArgument


class PlanQuestion(NamedTuple):
    given: Sequencing
    periods: int
    value: Hashable | None
    size: int
    """How many of the best plans are asked for."""
    values: Numbers


def read_plan(
    periods: int, value: Hashable | None, count: Any, size: int = 1, **shared: Any
) -> PlanQuestion:
    given = with_most_uses(sequencing(number=value, **shared), count)
    periods = whole_number(periods, "periods", least=1, most=MAX_LENGTH)
    given, values = with_values(given, value)
    return PlanQuestion(given, periods, value, size, values)


def _best(question: PlanQuestion, limits: Limits) -> list[Plan]:
    return ranked_plans(question.given, question.periods, question.value, question.size, limits)


PLANS = Solver(
    "plan",
    SOFT_AND_TIMED,
    Plan,
    read_plan,
    lambda question, limits: _best(question, limits)[0],
    lambda question, limits: why_no_plan(question.given, question.periods, limits),
    reading=lambda q: partial(plan_reading, q.given, q.periods, q.values),
    doubt=lambda q: doubt_plan(q.given, q.value, q.values[: q.given.size]),
    explains_at_once=True,
    ranked=lambda question, limits: iter(_best(question, limits)),
    stats={"method": "search", "labels": 0},
)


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
    transitions_by: Hashable | list[Any] | None = None,
    unlisted: float | None = None,
    cyclic: bool = False,
    history: Iterable[Any] = (),
    pins: Mapping[int, Any] | None = None,
    pattern: Mapping[Any, Iterable[Any]] | None = None,
    count: int | Hashable | None = None,
    duration: Hashable | None = None,
    carry_over: bool = False,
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
            With a list of attributes, `transitions` is a list too, and its parts add up.
        unlisted: The gain of a pair that is not listed. With None, such a pair is forbidden.
        cyclic: Whether the plan repeats for ever. The step from the last item to the first counts.
        history: The ids just before the start, oldest first. The step from the last one counts.
            An entry may be None, or a list of ids that shared a period.
        pins: `{period: id}`. Periods count from 0, or from -1 at the end.
        pattern: `{attribute: [color, None, ...]}`. It repeats from the start, and each period must
            carry its color. None is free.
        count: The most uses of each item: a number, or an attribute.
        duration: The attribute that says for how many periods an item stands, as a ley does.
        carry_over: Whether a stand that the history leaves unfinished goes on.
        time_limit: Seconds. This and the other limits are as in `shortest_path`.

    Returns:
        A plan. If it is infeasible, its `reason` says why, and what would help.

    >>> crops = {
    ...     "wheat": {"color": "cereal", "value": 7},
    ...     "potato": {"color": "root", "value": 9},
    ...     "clover": {"color": "legume", "value": 2},
    ... }
    >>> best = plan(crops, 4, r={"root": 3, "cereal": 1}, cyclic=True)
    >>> best.items, best.total
    (['potato', 'wheat', 'clover', 'wheat'], 25)
    """
    return Call(PLANS, **locals()).result()
