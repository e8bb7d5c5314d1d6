"""The reading of a plan or an order."""

import re
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from rainbowpath.base.numbers import Numbers
from rainbowpath.base.terms import word
from rainbowpath.base.words import counted, number
from rainbowpath.model.items import Sequencing
from rainbowpath.model.rule import Rule
from rainbowpath.reading.common import names, origin, rule_line, rule_lines, spread, unused
from rainbowpath.reading.positions import position_lines
from rainbowpath.tables.cells import colors_of
from rainbowpath.tables.table import Table
from rainbowpath.tables.units import SECONDS, Unit

_SAMPLE = 200


def plan_reading(given: Sequencing, periods: int, values: Numbers) -> Iterator[str]:
    yield items_line(given)
    cycle = ", in a cycle" if given.cyclic else ""
    yield f"One is picked for each of {counted(periods, word('period'))}{cycle}. " + earnings(
        given, values[: given.size]
    )
    if limits := [count for count in (given.counts or ())[: given.size] if count is not None]:
        most = spread(np.array(limits)).removeprefix("always ")
        which = "Each" if len(limits) == given.size else f"Of {len(limits):,}, each"
        yield f"{which} is used at most {most} {'time' if most == '1' else 'times'}."
    yield from shared_lines(given, word("period"), "gain")
    yield from _start_lines(given, word("period"))


def order_reading(given: Sequencing) -> Iterator[str]:
    yield items_line(given)
    counts = [count or 0 for count in given.counts or ()]
    often = f", each as often as its {given.roles['count']}" if "count" in given.roles else ""
    cycle = " into a cycle" if given.cyclic else " in order"
    yield f"{sum(counts):,} are put{cycle}{often}."
    yield from shared_lines(given, "position", "cost")
    if given.transitions is None and not any(rule.penalty for rule in given.rules):
        yield "Nothing has a cost, so every order that keeps the rules is as good as another."
    yield from _start_lines(given, "position")


def items_line(given: Sequencing, limits: Iterable[tuple[Hashable, Any]] = ()) -> str:
    """`limits` are those of quotas, each with its attribute. They may have come from a column."""
    table, pairs = given.table, given.transitions
    used = [*given.roles.values(), *given.items.named_by, pairs and pairs.by]
    used += [key for rule in given.rules for key in (rule.color, rule.time)]
    used += given.positions.columns if given.positions else []
    for attribute, own in (*limits, *((rule.color, rule.r) for rule in given.rules)):
        used += [attribute, *(key for key in table.columns if _gave(table, key, attribute, own))]
    ids = given.items.ids[: given.size]
    examples = f": {names(map(given.items.spoken, range(min(given.size, 3))))}" if ids else ""
    if len(ids) > 3:
        examples = f", such as {given.items.spoken(0)}"
    rest = unused(table, [*used, id_column_of(table, ids)])
    return f"{counted(given.size, word('item'))}{origin(table)}{examples}.{rest}"


def id_column_of(table: Table, ids: tuple[Hashable, ...]) -> Hashable | None:
    texts = list(map(str, ids[:_SAMPLE]))
    same = (k for k, cells in table.columns.items() if list(map(str, cells[: len(texts)])) == texts)
    return next(same, None)


def _gave(table: Table, key: Hashable, attribute: Hashable, limits: Any) -> bool:
    """Whether a column holds these limits, as breaks, as windows or in percent."""
    if not isinstance(limits, Mapping):
        return False
    pairs = [
        (float(digits[0].replace(",", ".")), limits.get(color))
        for value, cell in zip(table.column(attribute), table.cells(key)[:_SAMPLE], strict=False)
        if (digits := re.match(r"[0-9]{1,18}([.,][0-9]{1,18})?", str(cell)))
        for color in colors_of(value)
    ]
    forms = ((1, 0), (1, 1), (100, 0))
    return bool(pairs) and any(
        all(own is not None and abs(cell - own * factor - more) < 1e-9 for cell, own in pairs)
        for factor, more in forms
    )


def earnings(given: Sequencing, values: Numbers) -> str:
    if (value := given.roles.get("value")) is None:
        return "None earns anything by itself."
    return f"Each earns its {value}, {spread(values)}."


def shared_lines(given: Sequencing, step: str, effect: str) -> Iterator[str]:
    """The stands, the rules and the transitions. `effect` is what a transition's number is."""
    if given.durations is not None:
        rows = zip(given.items.ids, given.durations, strict=True)
        stands = (f"{item} for {periods}" for item, periods in rows if periods > 1)
        yield f"Some stand for several {step}s, and count once for the rules: {names(stands, 3)}."
    yield from rule_lines([_rule(given, rule, step) for rule in given.rules])
    if given.transitions is not None:
        yield from _transitions(given, effect)


def _rule(given: Sequencing, rule: Rule, step: str) -> str:
    colors = given.table.distinct_colors(rule.color)
    if rule.time is None:
        return rule_line(rule, step, colors)
    unit, times = _unit_of_time(given.table, rule.time), given.times(rule.time)[: given.size]
    return f"{rule_line(rule, step, colors, unit)} The lengths are {spread(times, unit)}."


def _unit_of_time(table: Table, attribute: Hashable) -> Unit | None:
    measured = table.measured(attribute, SECONDS, "time")
    return SECONDS if measured.is_written else measured.unit


def _transitions(given: Sequencing, effect: str) -> Iterator[str]:
    pairs = given.transitions
    assert pairs is not None
    present = np.zeros(len(pairs.names), dtype=bool)
    present[pairs.groups] = True
    kept = present[pairs.listed.previous] & present[pairs.listed.next]
    previous, following = pairs.listed.previous[kept], pairs.listed.next[kept]
    numbers = pairs.listed.numbers[kept]
    by = "" if pairs.by is None else f" of {pairs.by}"
    if pairs.unlisted is not None and not numbers.any() and (previous == following).all():
        yield f"Each change{by} has a {effect} of {number(pairs.unlisted)}."
        return
    source = f", from {pairs.origin}," if pairs.origin else ""
    text = f"The transitions{by}{source} have a {effect} {spread(numbers, pairs.listed_unit)}."
    if len(numbers):
        at = int(np.abs(numbers).argmax())
        first, second = (pairs.names[each[at]] for each in (previous, following))
        text += f" {first} and then {second} has {number(numbers[at].item())}."
    yield text
    every = int(present.sum()) ** 2
    if len(numbers) < every:
        others = f"{every - len(numbers):,} of {every:,} pairs are not listed"
        if pairs.unlisted is not None:
            yield f"{others}, and have {number(pairs.unlisted)}."
        else:
            same = "" if pairs.has_diagonal() else " Nothing may follow itself."
            yield f"{others}, and so are forbidden.{same}"


def _start_lines(given: Sequencing, step: str) -> Iterator[str]:
    if given.history:
        steps = counted(len(given.history), "step")
        yield f"The history has {steps}. The last is {entry_words(given, given.history[-1])}."
    if given.pins:
        pins = (
            f"{given.items.spoken(item)} at {step} {at + 1 if at >= 0 else f'{-at} from the end'}"
            for at, item in given.pins.items()
        )
        yield f"Pinned: {names(pins, 3)}."
    yield from position_lines(given, step)


def entry_words(given: Sequencing, entry: tuple[int | None, ...]) -> str:
    known = ("something unknown" if at is None else given.items.spoken(at) for at in entry)
    return names(known) or "nothing"
