"""The reading of a tour."""

import sys
from collections.abc import Iterator

from rainbowpath.base.numbers import Number, Numbers
from rainbowpath.base.words import counted, number
from rainbowpath.model.questions import TourQuery, TourTerms
from rainbowpath.reading.common import spread
from rainbowpath.reading.graphs import (
    NODE,
    Sentences,
    extremes,
    graph_lines,
    outline,
    rules_lines,
    weight_line,
)


def tour_reading(query: TourQuery) -> Sentences:
    path, terms, budget, rules = query.path, query.terms, query.budget, query.path.rules
    facts = outline(path.graph, path.weight, rules, terms.value, terms.stay)
    source, target = (path.graph.nodes.ids[end] for end in (path.source, path.target))
    goal = "and back" if path.source == path.target else f"to {target}"
    earned = query.values[query.values != 0]
    earners, values = len(earned), extremes(earned)
    stays = None if query.stays is None else extremes(query.stays[query.stays != 0])

    def lines() -> Iterator[str]:
        yield from graph_lines(facts)
        yield f"The tour of most value from {source} {goal}, {_within(budget, terms)}."
        earn = "earns its" if earners == 1 else "earn their"
        earning = f"{counted(earners, NODE)} {earn} {terms.value}, {spread(values)}."
        yield earning if earners else f"No {NODE} has a {terms.value} other than 0."
        yield weight_line(facts)
        yield _stay_line(stays, terms)
        yield from rules_lines(facts, rules)

    return lines


def _within(budget: Number, terms: TourTerms) -> str:
    if budget == sys.float_info.max:
        return "at any cost"
    return f"within a budget of {number(budget)}{f' {terms.unit.name}' if terms.unit else ''}"


def _stay_line(stays: Numbers | None, terms: TourTerms) -> str:
    if stays is None or not len(stays):
        return "A stay costs nothing."
    own, unit = terms.stay_unit, terms.unit
    is_converted = own and unit and own != unit and own.kind == unit.kind
    text = f"Each {NODE} between the ends costs its {terms.stay}, "
    if own and is_converted:
        return f"{text}{spread(stays, unit)}, converted from {own.name}."
    return f"{text}{spread(stays, own or unit)}."
