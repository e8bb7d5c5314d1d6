"""The reading of a journey."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from rainbowpath.base.terms import word
from rainbowpath.base.words import counted, number
from rainbowpath.model.graph import GraphData
from rainbowpath.model.questions import JourneyQuery
from rainbowpath.model.rule import Rule
from rainbowpath.model.timetable import Timetable
from rainbowpath.reading.common import origin, rule_line, rule_lines, spread, unused
from rainbowpath.tables.cells import colors_of
from rainbowpath.tables.moments import LOCAL, NUMBERS, TIMES_OF_DAY, ZONED, Calendar, shown_moment
from rainbowpath.tables.units import Unit

_FORMS = {
    NUMBERS: "plain numbers",
    TIMES_OF_DAY: "times of one day",
    LOCAL: "dates without zones",
    ZONED: "dates with zones",
}
_ORDERS = {None: "", True: " and with the day first", False: " and with the month first"}


@dataclass(frozen=True)
class _Facts:
    """What queries on one graph share, if they use the same columns."""

    timetable: list[str]
    goal: str
    colors: list[list[Hashable]]
    """By rule."""
    calendar: Calendar
    unit: Unit | None


def journey_reading(query: JourneyQuery) -> Callable[[], Iterator[str]]:
    route, graph = query.route, query.route.graph
    used = tuple((rule.on, rule.color) for rule in route.rules)
    key = ("journey reading", query.timetable.key, route.weight, used)
    facts = graph.prepared(key, partial(_facts, query))
    ends = graph.nodes.label(route.source), graph.nodes.label(route.target)
    limits = query.start, query.deadline, query.min_wait, query.max_wait
    return partial(_sentences, facts, ends, route.is_path, route.rules, *limits)


def _facts(query: JourneyQuery) -> _Facts:
    route, times = query.route, query.timetable
    graph, table = route.graph, route.graph.edge_table
    on_edges = [rule.color for rule in route.rules if rule.on == "edges"]
    used = [*graph.end_columns, *times.names, route.weight, *on_edges]
    nodes = counted(len(graph.nodes), word("node"))
    size = f"{counted(graph.edge_count, 'connection')} between {nodes}{origin(table)}."
    size += ("" if graph.directed else " Each runs both ways.") + unused(table, used)
    goal = "The earliest arrival is wanted, and the cost is the time since the start."
    if route.weight is not None:
        each = spread(graph.weights(route.weight), table.unit_of(route.weight))
        goal = f"The least total {route.weight} is wanted. A connection's is {each}."
    colors = [_colors(graph, rule) for rule in route.rules]
    return _Facts([size, _times(times)], goal, colors, times.calendar, times.unit)


def _times(times: Timetable) -> str:
    if not len(times.departures):
        return ""
    depart, arrive = times.names
    columns = f"Each leaves at its {depart!r} and arrives at its {arrive!r}."
    if depart == arrive:
        columns = f"Each happens at its {depart!r}, and takes no time."
    first, last = (shown_moment(times.calendar, times.moment(at)) for at in (0, times.end - 1))
    order = _ORDERS[times.day_first] if times.calendar in (LOCAL, ZONED) else ""
    spans = f" Spans are in {times.unit.name}." if times.unit else ""
    return f"{columns} These are {_FORMS[times.calendar]}{order}, from {first} to {last}.{spans}"


def _colors(graph: GraphData, rule: Rule) -> list[Hashable]:
    cells: Any = graph.table_of(rule).column(rule.color)
    with suppress(TypeError):  # Some cells may be lists of colors.
        cells = dict.fromkeys(cells)
    return list(dict.fromkeys(color for cell in cells for color in colors_of(cell)))


def _sentences(
    facts: _Facts,
    ends: tuple[str, str],
    is_path: bool,
    rules: tuple[Rule, ...],
    start: int,
    deadline: int | None,
    min_wait: int,
    max_wait: int | None,
) -> Iterator[str]:
    yield from facts.timetable
    shown = partial(shown_moment, facts.calendar)
    until = "" if deadline is None else f" and arriving by {shown(deadline)}"
    once = f" No {word('node')} is visited twice." if is_path else ""
    yield f"From {ends[0]} to {ends[1]}, leaving at {shown(start)} or later{until}.{once}"
    yield facts.goal
    yield _waits(facts, min_wait, max_wait)
    lines = [
        rule_line(rule, "ride" if rule.on == "edges" else "stop", colors, facts.unit)
        for rule, colors in zip(rules, facts.colors, strict=True)
    ]
    yield from rule_lines(lines)


def _waits(facts: _Facts, least: int, most: int | None) -> str:
    def span(wait: int) -> str:
        return (
            f"{number(facts.calendar.units(wait))} {facts.unit.name if facts.unit else ''}".strip()
        )

    limits = [f"at least {span(least)}"] if least else []
    limits += [] if most is None else [f"at most {span(most)}"]
    return f"A change takes {' and '.join(limits) or 'any time, even none'}."
