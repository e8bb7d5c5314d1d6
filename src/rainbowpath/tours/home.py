"""Why the best round trip stays at home, and what would help."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.errors import InputWarning
from rainbowpath.base.terms import column, option, verb, word
from rainbowpath.base.words import number
from rainbowpath.engines.causes import STOPPED, share_of, solved, strict_rules
from rainbowpath.model.point_graph import PointGraph
from rainbowpath.model.questions import TourQuery
from rainbowpath.model.rule import Rule, r_of
from rainbowpath.reading.common import names
from rainbowpath.reading.graphs import EDGE, NODE
from rainbowpath.results.status import Status
from rainbowpath.runtime.limits import Limits
from rainbowpath.tables.cells import colors_of
from rainbowpath.tables.table import Table
from rainbowpath.tours import _touring
from rainbowpath.tours.rounds import solve

_ENDLESS = 2**61
_BOTH_WAYS = (
    f"If the {EDGE}s may be taken both ways, {verb('give', 'directed')} "
    f"{option('directed', 'False', 'undirected')}."
)


def why_at_home(query: TourQuery, limits: Limits) -> str:
    """For a query whose best tour is proven to have no edge."""
    home = query.path.graph.nodes.ids[query.path.source]
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        # The easier questions are not the user's, so nothing in them is a slip.
        return f"The {word('tour')} stays at {home!r}. {_cause(query, limits)}"


def _cause(query: TourQuery, limits: Limits) -> str:
    path, graph = query.path, query.path.graph
    sights = np.setdiff1d(np.flatnonzero(query.values > 0), [path.source])
    if not len(sights):
        return f"No other {NODE} has a {column(query.terms.value)} above 0."
    trips = _round_trips(query, graph.directed)[sights]
    least = float(trips.min())
    if least <= query.budget * (1 + 1e-12):
        return _cause_within_reach(query, limits)
    both_ways = _round_trips(query, False)[sights].min() if graph.directed else least
    if least == math.inf and both_ways == math.inf:
        return f"No {EDGE}s join it to a {NODE} that has a value."
    if least == math.inf:
        way = "back to it from" if (graph.tails == path.source).any() else "from it to"
        return f"No {EDGE} leads {way} a {NODE} that has a value. {_BOTH_WAYS}"
    nearest, unit = graph.nodes.ids[sights[trips.argmin()]], query.terms.unit
    cost = f"{number(_rounded_up(least))}{f' {unit.name}' if unit else ''}"
    text = f"The budget of {number(query.budget)} is too small. The cheapest visit, to "
    text += f"{nearest!r} and back, costs {cost}."
    return f"{text} {_BOTH_WAYS}" if both_ways <= query.budget else text


def _rounded_up(cost: float) -> float:
    """To two decimals or three digits, so that a budget of what is printed suffices."""
    scale = 10.0 ** max(2, 2 - math.floor(math.log10(max(cost, 1e-100))))
    return math.ceil(cost * (1 - 1e-12) * scale) / scale if cost < 1e12 else cost


def _round_trips(query: TourQuery, directed: bool) -> NDArray[np.float64]:
    """For each node the least cost of going there and back, if rules and repeats are ignored."""
    graph, home, weight = query.path.graph, query.path.source, query.path.weight
    size = len(graph.nodes)
    stays = np.zeros(size) if query.stays is None else query.stays.astype(float)
    stays[home] = 0
    if isinstance(graph, PointGraph):
        legs = graph.points.between(np.array([home]), np.arange(size), weight)
        return 2 * (1 if weight is None else legs) + stays
    tails, heads, weights = graph.tails, graph.heads, graph.weights(weight).astype(float)
    if not directed:
        tails, heads, weights = (
            np.append(tails, heads),
            np.append(heads, tails),
            np.tile(weights, 2),
        )
    costs = weights + stays[heads]
    # The kernel takes whole numbers. At this scale no path's cost exceeds its budget.
    dearest, parts = costs.max(initial=0) or 1, _ENDLESS // (size + 1)
    whole, total = (costs / dearest * parts).astype(np.int64), np.zeros(size)
    for ends in ((tails, heads), (heads, tails)):
        left = np.array(_touring.budget_left(size, *ends, whole, home, _ENDLESS))
        total += np.where(left < 0, math.inf, (_ENDLESS - left) / parts * dearest)
    return total


def _cause_within_reach(query: TourQuery, limits: Limits) -> str:
    path = query.path

    def status(rules: Sequence[Rule], asked: TourQuery = query) -> Status:
        """Whether some tour is worth more than staying at home."""
        tour = solve(replace(asked, path=replace(asked.path, rules=tuple(rules))), share_of(limits))
        if tour and (tour.value or 0) > query.values[path.source]:
            return Status.FEASIBLE
        return Status.INFEASIBLE if tour.status == Status.OPTIMAL else Status.UNKNOWN

    if (free := status(()) if path.rules else Status.INFEASIBLE) == Status.UNKNOWN:
        return STOPPED
    if free == Status.INFEASIBLE:
        if (query.values < 0).any():
            return "No round trip within the budget earns more than its negative values take away."
        return (
            f"Within the budget, each way to a {NODE} that has a value and back would pass another "
            f"{NODE} twice. To allow that, give a matrix of the shortest distances."
        )
    own = _colored_at_home(query)
    if own and solved(status(path.rules, _without_colors_at_home(query, own))):
        colors = names(dict.fromkeys(repr(rule.color) for rule in own))
        return (
            f"Its own {colors} blocks the return, since the rules count it at both ends. "
            f"Leave its {colors} empty."
        )
    return " ".join(map(str, strict_rules(path.rules, status))) or STOPPED


def _colored_at_home(query: TourQuery) -> list[Rule]:
    table, home = query.path.graph.node_table, query.path.source
    return [
        rule
        for rule in query.path.rules
        if rule.on == "nodes"
        and rule.at_least is None
        and any(r_of(rule, color) for color in colors_of(table.column(rule.color)[home]))
    ]


def _without_colors_at_home(query: TourQuery, rules: Sequence[Rule]) -> TourQuery:
    graph, table = query.path.graph, query.path.graph.node_table
    keys = [rule.color for rule in query.path.rules if rule.on == "nodes"]
    columns = {key: list(table.column(key)) for key in keys}
    for rule in rules:
        columns[rule.color][query.path.source] = None
    nodes = Table(columns, table.rows, table.name)
    if isinstance(graph, PointGraph):
        return query.on(PointGraph(graph.nodes, nodes, graph.axes, graph.points))
    return query.on(replace(graph, node_table=nodes))
