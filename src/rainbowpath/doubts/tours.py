"""Warn of a tour whose costs or values probably do not say what was meant."""

from collections.abc import Hashable

import numpy as np

from rainbowpath.base.errors import warn
from rainbowpath.base.terms import column, option, verb
from rainbowpath.base.words import number
from rainbowpath.doubts.colors import doubt_graph_colors
from rainbowpath.doubts.graphs import give_weight, is_from_table, measures_of
from rainbowpath.model.graph import GraphData
from rainbowpath.model.point_graph import PointGraph
from rainbowpath.model.questions import TourQuery
from rainbowpath.reading.common import names
from rainbowpath.reading.graphs import EDGE, NODE
from rainbowpath.tables.cells import is_missing
from rainbowpath.tables.units import HOURS, MINUTES

_SAMPLE = 1000
_MINUTES_A_DAY = 1440
_LONGEST_VISIT_IN_HOURS = 8


def doubt_tour(query: TourQuery) -> None:
    # Each of these is a doubt about the one sum, so the first that applies is enough.
    any(doubt(query) for doubt in (_no_weight, _clash, _guess, _stays_in_hours))
    _no_values(query)
    doubt_graph_colors(query.path.graph, query.path.rules)
    if query.stays is not None:
        _missing_stays(query)
        _stays_at_ends(query)


def _no_weight(query: TourQuery) -> bool:
    """A budget is hardly a number of edges where the edges have numbers of their own."""
    graph = query.path.graph
    if query.path.weight is not None or not (isinstance(graph, PointGraph) or is_from_table(graph)):
        return False
    keys = measures_of(graph, query.path.rules)
    if query.stays is not None or query.terms.budget_unit is not None:
        keys.sort(key=lambda key: not _may_be_time(graph, key))
    for key in keys[:1]:
        remedy = f"For a budget of {key}, {give_weight(key)}."
        warn("Each edge costs 1.", remedy=remedy, argument="weight")
        return True
    return False


def _clash(query: TourQuery) -> bool:
    """A stay without a unit is a time too, as far as a length is concerned."""
    terms, unit = query.terms, query.terms.unit
    if unit is None:
        return False
    has_stays, own = query.stays is not None and query.stays.any(), terms.stay_unit
    if has_stays and (own.kind != unit.kind if own else unit.kind == "length"):
        other = f"the stays in {column(terms.stay)} are {own.name if own else 'probably times'}"
        is_time = own is None or own.kind == "time"
    elif terms.budget_unit is not None and terms.budget_unit.kind != unit.kind:
        other = f"the budget is in {terms.budget_unit.name}"
        is_time = terms.budget_unit.kind == "time"
    else:
        return False
    warn(
        f"The weight {query.path.weight!r} is in {unit.name}, but {other}. Their numbers count as "
        "if they had one unit.",
        remedy=_way_to_times(query) if is_time else "Give them in one unit.",
        argument="weight",
    )
    return True


def _way_to_times(query: TourQuery) -> str:
    graph = query.path.graph
    if isinstance(graph, PointGraph) and graph.points.speed is None:
        speed = f"{verb('give', 'speed')} {option('speed')}"
        return f"For travel times, {speed} and {option('weight', 'minutes')}."
    for key in measures_of(graph, query.path.rules):
        if key != graph.edge_table.find(query.path.weight) and _may_be_time(graph, key):
            return f"If {key!r} is the travel time, {give_weight(key)}."
    return f"Give the {EDGE}s a column of travel times, and name it with {option('weight')}."


def _may_be_time(graph: GraphData, key: Hashable) -> bool:
    unit = graph.edge_table.unit_of(key)
    return unit is None or unit.kind == "time"


def _guess(query: TourQuery) -> bool:
    if query.terms.guess is not None:
        given, cost = query.terms.guess
        remedy = "If the weights have another unit, give a number."
        warn(f"{given} is read as a cost of {cost}.", remedy=remedy)
    return query.terms.guess is not None


def _stays_in_hours(query: TourQuery) -> bool:
    """Visits of 1.5 and 2 in a day of 360 are hours among minutes, whatever they are called."""
    terms, budget = query.terms, query.budget
    units = terms.unit, terms.stay_unit
    if query.stays is None or units not in ((None, None), (None, HOURS), (MINUTES, None)):
        return False
    stays = query.stays[query.stays > 0]
    if not 60 <= budget <= _MINUTES_A_DAY or len(stays) < 2 or query.path.weight is None:
        return False
    if stays.max() > _LONGEST_VISIT_IN_HOURS or 60 * np.median(stays) > budget:
        return False
    # A courier's stops are short too, but they are whole minutes, and many enough to matter.
    is_slight = stays.sum() < budget / 10 or (stays < 1).any()
    if not is_slight or _usual_leg(query) <= stays.max():
        return False
    warn(
        f"The stays in {column(terms.stay)} are at most {number(stays.max().item())}, which looks "
        f"like hours, but the weights and the budget of {number(budget)} look like minutes.",
        remedy="End the headings of the weights and the stays with their units, as in "
        "'walk_minutes' and 'visit_hours'.",
        argument="stay",
    )
    return True


def _usual_leg(query: TourQuery) -> float:
    graph, weight = query.path.graph, query.path.weight
    if isinstance(graph, PointGraph):
        others = np.arange(min(len(graph.nodes), _SAMPLE))
        return float(np.median(graph.points.between(others[:-1], others[1:], weight)))
    return float(np.median(graph.weights(weight)[:_SAMPLE])) if graph.edge_count else 0


def _no_values(query: TourQuery) -> None:
    others = np.delete(query.values, [query.path.source, query.path.target])
    if len(others) > 1 and not others.any():
        warn(
            f"No {NODE} between the ends has a {column(query.terms.value)} other than 0, so all "
            "tours are equally good.",
            remedy=f"Fill it in, or name another column with {option('value')}.",
            argument="value",
        )


def _missing_stays(query: TourQuery) -> None:
    """Only where there is something to earn, since a junction needs no stay."""
    graph, ends = query.path.graph, (query.path.source, query.path.target)
    free = np.flatnonzero((query.values > 0) & (query.stays == 0)).tolist()
    cells = graph.node_table.cells(query.terms.stay)
    if empty := [graph.nodes.ids[at] for at in free if at not in ends and is_missing(cells[at])]:
        warn(
            f"The {column(query.terms.stay)} is missing for {names(map(repr, empty), 3)} in "
            f"{graph.node_table.name}. It counts as 0, so the tour gets such a visit for free.",
            remedy="Fill it in, with 0 where a visit takes no time.",
            argument="stay",
        )


def _stays_at_ends(query: TourQuery) -> None:
    assert query.stays is not None
    path, stays = query.path, query.stays
    ends = dict.fromkeys((path.source, path.target))
    if sights := [end for end in ends if query.values[end] > 0 and stays[end] > 0]:
        named = names(repr(path.graph.nodes.ids[end]) for end in sights)
        total = number(sum(stays[sights].tolist()))
        warn(
            f"The tour earns a value at {named}, but the {column(query.terms.stay)} of {total} "
            "there is not counted, since only the stays between the ends are.",
            remedy=f"To leave time for it, take {total} off the budget, and set that stay to 0.",
            argument="stay",
        )
