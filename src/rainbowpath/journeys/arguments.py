"""Check the arguments of `best_journey`."""

import math
from collections.abc import Hashable
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.model.graph import data_of
from rainbowpath.model.query import Query
from rainbowpath.model.questions import JourneyQuery
from rainbowpath.model.rule import Rule, with_each_r
from rainbowpath.model.timetable import Timetable, timetable_of
from rainbowpath.routes.arguments import is_path
from rainbowpath.tables.cells import as_number
from rainbowpath.tables.moments import NUMBERS
from rainbowpath.tables.times import CLOCK, minutes_of, needs_unit
from rainbowpath.tables.units import MINUTES, converted


def read_journey(
    graph: Any,
    source: Hashable,
    target: Hashable,
    *,
    rules: tuple[Rule, ...],
    depart: Hashable,
    arrive: Hashable | None,
    start: Any,
    deadline: Any,
    min_wait: Any,
    max_wait: Any,
    weight: Hashable | None,
    kind: str,
) -> JourneyQuery:
    for rule in rules:
        if rule.time not in (None, CLOCK):
            raise InputError(f"On a timetable, a rule's time can only be {CLOCK!r}: not ({rule}).")
    data = data_of(graph)
    ends = data.ends(source, target)
    if weight is not None:
        data.weights(weight)
    times = timetable_of(data, depart, arrive, (start, deadline))
    least = times.calendar.span(min_wait, "min_wait", unit=times.unit)
    most = (
        None
        if _is_endless(max_wait)
        else times.calendar.span(max_wait, "max_wait", True, times.unit)
    )
    if most is not None and most < least:
        raise InputError(f"max_wait is {max_wait}, which is less than the min_wait of {min_wait}.")
    rules = tuple(_in_own_unit(rule, times) for rule in rules)
    return JourneyQuery(
        Query(data, *ends, rules, weight, is_path(kind)),
        times,
        start=times.first if start is None else times.read(start, "start"),
        deadline=None if _is_endless(deadline) else times.read(deadline, "deadline"),
        min_wait=least,
        max_wait=most,
    )


def _in_own_unit(rule: Rule, times: Timetable) -> Rule:
    """With each `r` as a plain number of the timetable's unit, which is how messages give it."""
    if rule.time is None or (unit := times.unit) is None:
        return rule
    if times.calendar != NUMBERS:
        return with_each_r(rule, minutes_of)
    return with_each_r(
        rule, lambda r: converted(minutes_of(r), MINUTES, unit) if needs_unit(r) else r
    )


def _is_endless(limit: Any) -> bool:
    number = as_number(limit)
    return limit is None or (isinstance(number, float) and number == math.inf)
