"""Check a tour against the users' own attributes."""

from dataclasses import fields, replace

from rainbowpath.checks.common import checked_sum, require
from rainbowpath.checks.routes import verified_route
from rainbowpath.model.query import Outcome
from rainbowpath.model.status import Status
from rainbowpath.model.tours import Tour, TourQuery

_ROUNDING = 1e-12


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
    cost, value = checked_sum([*route._costs, *stays]), checked_sum(values)
    allowed = query.budget if isinstance(cost, int) else query.budget * (1 + _ROUNDING)
    require(cost <= allowed, "it exceeds the budget")
    bound = value if route.status == Status.OPTIMAL else outcome.bound
    shared = {field.name: getattr(route, field.name) for field in fields(route)}
    own = {"cost": cost, "bound": bound, "value": value, "_values": values, "_stays": stays}
    return Tour(**shared | own)
