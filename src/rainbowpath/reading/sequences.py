"""The reading of a plan or an order."""

from collections.abc import Hashable, Iterable, Iterator
from typing import Any

import numpy as np

from rainbowpath.base.numbers import Numbers
from rainbowpath.base.terms import word
from rainbowpath.base.words import counted, number
from rainbowpath.model.items import Sequencing
from rainbowpath.model.rule import Rule
from rainbowpath.model.transitions import Transitions
from rainbowpath.reading.common import names, origin, rule_line, rule_lines, spread, unused
from rainbowpath.reading.positions import position_lines
from rainbowpath.tables.cells import colors_of
from rainbowpath.tables.contents import gives_limits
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
    yield f"{sum(counts):,} {'is' if sum(counts) == 1 else 'are'} put{cycle}{often}."
    yield from shared_lines(given, "position", "cost")
    if given.transitions is None and not any(rule.penalty for rule in given.rules):
        yield "Nothing has a cost, so every order that keeps the rules is as good as another."
    yield from _start_lines(given, "position")


def items_line(given: Sequencing, limits: Iterable[tuple[Hashable, Any]] = ()) -> str:
    """`limits` are those of quotas, each with its attribute. They may have come from a column."""
    table, parts = given.table, given.transition_parts
    used = [*given.roles.values(), *given.items.named_by, *(each.by for each in parts)]
    used += [key for rule in given.rules for key in (rule.color, rule.time)]
    used += given.positions.columns if given.positions else []
    for attribute, own in (*limits, *((rule.color, rule.r) for rule in given.rules)):
        used += [
            attribute,
            *(key for key in table.columns if gives_limits(table, key, attribute, own)),
        ]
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


def earnings(given: Sequencing, values: Numbers) -> str:
    if (value := given.roles.get("value")) is None:
        return "None earns anything by itself."
    return f"Each earns its {value}, {spread(values)}."


def shared_lines(given: Sequencing, step: str, effect: str) -> Iterator[str]:
    """The stands, the rules and the transitions. `effect` is what a transition's number is."""
    if given.durations is not None:
        rows = zip(given.items.ids, given.durations, strict=True)
        stands = (f"{item} for {periods}" for item, periods in rows if periods > 1)
        yield f"Some stand for several {step}s, and count once for a break: {names(stands, 3)}."
        if given.carry_over:
            yield "A stand that the history leaves unfinished goes on."
    yield from rule_lines([_rule(given, rule, step) for rule in given.rules])
    for pairs in given.transition_parts:
        yield from _transitions(pairs, effect)


def _rule(given: Sequencing, rule: Rule, step: str) -> str:
    colors = given.table.distinct_colors(rule.color)
    if rule.time is None:
        return rule_line(rule, step, colors)
    unit, times = _unit_of_time(given.table, rule.time), given.times(rule.time)[: given.size]
    return f"{rule_line(rule, step, colors, unit)} The lengths are {spread(times, unit)}."


def _unit_of_time(table: Table, attribute: Hashable) -> Unit | None:
    measured = table.measured(attribute, SECONDS, "time")
    return SECONDS if measured.is_written else measured.unit


def _transitions(pairs: Transitions, effect: str) -> Iterator[str]:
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
        text += f" From {first} to {second} it is {number(numbers[at].item())}."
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
        last = entry_words(given, given.history[-1]) + _colors_of_last(given)
        yield f"The history has {steps}. The last is {last}."
    if given.pins:
        pins = (f"{given.items.spoken(item)} {_place(at, step)}" for at, item in given.pins.items())
        yield f"Pinned: {names(pins, 3)}."
    yield from position_lines(given, step)


def _colors_of_last(given: Sequencing) -> str:
    """What is known only from the history may have a name that says little, such as its time."""
    if given.last is None or given.last < given.size:
        return ""
    cells = (given.table.column(rule.color)[given.last] for rule in given.rules)
    colors = dict.fromkeys(color for cell in cells for color in colors_of(cell))
    return f", with {names(colors)}" if colors.keys() - {given.items.ids[given.last]} else ""


def _place(at: int, step: str) -> str:
    if at < 0:
        return "at the end" if at == -1 else f"at {step} {-at} from the end"
    return f"at {step} {at + 1}"


def entry_words(given: Sequencing, entry: tuple[int | None, ...]) -> str:
    known = ("something unknown" if at is None else given.items.spoken(at) for at in entry)
    return names(known) or "nothing"
