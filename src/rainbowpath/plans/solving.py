"""The most valuable plans."""

from collections.abc import Hashable

import numpy as np

from rainbowpath.checks.plans import verified_plan
from rainbowpath.engines.painted import Painted
from rainbowpath.model.errors import whole_number
from rainbowpath.model.items import Sequencing
from rainbowpath.model.limits import Limits
from rainbowpath.model.query import MAX_LENGTH, Outcome
from rainbowpath.model.results import Plan
from rainbowpath.model.table import Numbers
from rainbowpath.plans.cycles import Cycles, Prefix
from rainbowpath.plans.periods import Periods, least_cost
from rainbowpath.plans.shortlist import Shortlist, items_of


def ranked_plans(
    given: Sequencing, periods: int, value: Hashable | None, size: int, limits: Limits
) -> list[Plan]:
    """The `size` best plans. The rotations of one cycle count once."""
    periods = whole_number(periods, "periods", least=1, most=MAX_LENGTH)
    values = np.zeros(len(given.items), np.int64) if value is None else given.numbers(value)
    outcomes = best_plans(given, values, periods, size, limits)
    return [verified_plan(given, outcome, values=values, periods=periods) for outcome in outcomes]


def best_plans(
    given: Sequencing, values: Numbers, periods: int, size: int, limits: Limits
) -> list[Outcome]:
    """Best first, with bounds on the total. Without any plan, one outcome that says why."""
    painted, turned = Painted(given), given.cyclic and not given.pinned(periods)
    best, done = Shortlist(size, turned, least_cost(given, values, periods), limits), False
    with limits.stopping():
        done = _search(Periods(given, painted, values, periods, limits), best, limits)
    stats = {"method": best.method, "labels": best.labels} | limits.stats()
    return [
        Outcome(items, done or cost <= best.bound, -best.bound, dict(stats))
        for cost, items in best.plans
    ] or [Outcome(None, done, -best.bound, stats)]


def _search(periods: Periods, best: Shortlist, limits: Limits) -> bool:
    """Returns whether no better plan is left."""
    if not periods.given.cyclic:
        return best.add_from(periods.task(), is_only=True)
    cycles = Cycles(periods, limits)
    for root in cycles.roots():
        limits.check()
        if cycles.exact:
            done = best.add_from(cycles.exact_task(root), is_only=False)
        else:
            done = _branch(cycles, root, best)
        if not done:
            return False
    return True


def _branch(cycles: Cycles, root: Prefix, best: Shortlist) -> bool:
    """Depth first over longer prefixes, each with the bound of the one that it extends."""
    waiting = [(best.bound, root)]
    while waiting:
        bound, prefix = waiting.pop()
        if not best.wants(bound):
            continue
        task = cycles.relaxed_task(prefix)
        outcome, length = best.solve(task), cycles.length(prefix)
        if outcome.steps is not None:
            walk = items_of(task, outcome.steps)
            items = [*walk[-length:], *walk[:-length]]
            if (penalty := cycles.penalty(items)) is not None:
                cost = sum(task.flat.weights[outcome.steps].tolist()) + penalty
                # Floats that are added in another order must not look like a gap.
                best.add(outcome.cost if _is_close(cost, outcome.cost) else cost, items)
            waiting += [(outcome.cost, each) for each in cycles.longer(prefix, walk[0])]
        if not outcome.proven:
            return False
    return True


def _is_close(cost: float, other: float) -> bool:
    return isinstance(cost, float) and abs(cost - other) <= 1e-13 * abs(other)
