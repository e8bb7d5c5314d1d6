"""The best tour by exhaustive search, with costs in exact fractions."""

from fractions import Fraction

import oracle
import pytest


def exact(cost):
    """A number as it is written, or a span in minutes."""
    if not isinstance(cost, str):
        return Fraction(str(cost))
    hours, minutes, seconds = map(int, cost.split(":"))
    return 60 * hours + minutes + Fraction(seconds, 60)


def best_value(G, source, target, options):
    target, values = source if target is None else target, []

    def extend(nodes, edges, cost):
        along = (oracle.values_along(G, each, nodes, edges) for each in options["rules"])
        if cost > exact(options["budget"]):
            return
        if not all(map(oracle.obeys, options["rules"], along)):
            return
        if nodes[-1] == target:
            values.append(sum(G.nodes[node]["value"] or 0 for node in set(nodes)))
        if nodes[-1] != target or not edges:
            stay = G.nodes[nodes[-1]]["stay"] if edges and options["stay"] else 0
            for edge, data in oracle.steps_from(G, nodes[-1]):
                if edge[1] not in nodes or edge[1] == target:
                    more = exact(stay) + exact(data[options["weight"]])
                    extend([*nodes, edge[1]], [*edges, edge], cost + more)

    extend([source], [], 0)
    best = max(values, default=None)
    return pytest.approx(best, rel=1e-12, abs=1e-12) if isinstance(best, float) else best


def assert_honest(tour, best):
    if tour.status in ("optimal", "infeasible"):
        assert tour.value == best
    elif best is not None:
        most = getattr(best, "expected", best)
        slack = 0 if most is best else 1e-9
        assert tour.bound is None or tour.bound >= most - slack
