"""Check a tour against the users' own attributes."""

from collections.abc import Sequence
from dataclasses import fields, replace
from fractions import Fraction

from rainbowpath.base.numbers import Number
from rainbowpath.checks.common import checked_sum, require
from rainbowpath.checks.routes import verified_route
from rainbowpath.model.point_graph import PointGraph
from rainbowpath.model.query import Outcome
from rainbowpath.model.questions import TourQuery
from rainbowpath.results.backing import backing
from rainbowpath.results.status import Status
from rainbowpath.results.tours import MOST_DECIMALS, MOST_DIGITS, Tour

_ROUNDING = Fraction(1, 10**12)
# A solver may drop what lies beyond the budget's 17th digit.
_LOST_BY_A_TERM = Fraction(1, 10**17)


def verified_stops(query: TourQuery, graph: PointGraph, outcome: Outcome) -> Tour:
    """`outcome.steps` are the places in order. The legs are measured anew from the coordinates."""
    stops = outcome.steps or []
    legs, edges = graph.along(stops)
    require(stops[:1] in ([], [query.path.source]), "it does not start at the source")
    return verified_tour(query.on(legs), replace(outcome, steps=edges if stops else None))


def verified_tour(query: TourQuery, outcome: Outcome) -> Tour:
    """`outcome.steps` are edges, and its bound is on the value."""
    path = query.path
    is_round = path.source == path.target
    route = verified_route(replace(path, is_path=False), outcome)
    if not route:
        return Tour(route.status, bound=route.bound, stats=route.stats)
    nodes = [path.graph.nodes.positions[name] for name in route.nodes]
    earning = nodes[:-1] if is_round and route.edges else nodes
    require(len(set(earning)) == len(earning), "it repeats a node")
    values = query.values[earning].tolist() + [0] * (len(nodes) - len(earning))
    stays = [] if query.stays is None else [0, *query.stays[nodes[1:-1]].tolist(), 0][: len(nodes)]
    cost, value = checked_sum([*backing(route).costs, *stays]), checked_sum(values)
    require(_fits([*backing(route).costs, *stays], query.budget), "it exceeds the budget")
    bound = value if route.status == Status.OPTIMAL else outcome.bound
    shared = {field.name: getattr(route, field.name) for field in fields(route)}
    own = {"cost": cost, "bound": bound, "value": value, "_values": values, "_stays": stays}
    return Tour(**shared | own)


def _fits(costs: Sequence[Number], budget: Number) -> bool:
    """Decimals count as they are written. Other floats come from arithmetic, and carry noise."""
    if all(isinstance(cost, int) for cost in costs):
        return sum(costs) <= budget
    written = [Fraction(repr(each)) for each in (*costs, budget)]
    share = _LOST_BY_A_TERM * len(costs) if all(map(_is_decimal, written)) else _ROUNDING
    return sum(written[:-1]) <= written[-1] * (1 + share)


def _is_decimal(number: Fraction) -> bool:
    shifted = (number * 10**decimals for decimals in range(MOST_DECIMALS + 1))
    return any(each.denominator == 1 and each < 10**MOST_DIGITS for each in shifted)
