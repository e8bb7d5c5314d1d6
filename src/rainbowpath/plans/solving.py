"""The most valuable plans."""

import math
from collections.abc import Hashable

import numpy as np

from rainbowpath.base.numbers import Number, Numbers
from rainbowpath.checks.plans import verified_plan
from rainbowpath.engines.painted import Painted
from rainbowpath.engines.sequence_causes import SOFTEN, clashing_pins
from rainbowpath.model.items import Sequencing
from rainbowpath.model.query import Outcome
from rainbowpath.model.rule import all_r
from rainbowpath.plans.cycles import Cycles, Prefix
from rainbowpath.plans.parameters import PlanParameters
from rainbowpath.plans.periods import Periods, least_cost
from rainbowpath.plans.seats import unfilled_pattern
from rainbowpath.plans.shortlist import Shortlist
from rainbowpath.results.plans import Plan
from rainbowpath.results.status import Status
from rainbowpath.runtime.limits import Limits

_LONGEST_R = 2**28  # Picking cannot count a longer rest.


def ranked_plans(
    given: Sequencing, periods: int, value: Hashable | None, size: int, limits: Limits
) -> list[Plan]:
    """The `size` best plans. The rotations of one cycle count once."""
    with limits.stopping():
        values = np.zeros(len(given.items), np.int64) if value is None else given.numbers(value)
    if limits.stopped:
        return [unprepared_plan(limits)]
    outcomes = best_plans(given, values, periods, size, limits)
    return [verified_plan(given, outcome, values=values, periods=periods) for outcome in outcomes]


def unprepared_plan(limits: Limits) -> Plan:
    """The result of a run that was stopped while it read its input."""
    return Plan(Status.UNKNOWN, stats={"method": "search", "labels": 0} | limits.stats())


def best_plans(
    given: Sequencing, values: Numbers, periods: int, size: int, limits: Limits
) -> list[Outcome]:
    """Return the plans, best first. If there is none, return one outcome that says why."""
    turned = given.cyclic and not given.pinned(periods) and given.places(periods) is None
    best, done = Shortlist(size, turned, least_cost(given, values, periods), limits), False
    why: dict[str, str] = {}
    with limits.stopping():
        painted = Painted(given)
        if reason := clashing_pins(given, periods):
            done, why = True, {"reason": reason, "advice": SOFTEN}
        elif reason := unfilled_pattern(given, periods):
            done, why = True, {"reason": reason, "advice": ""}
        elif size == 1 and _suits_picking(given, painted, periods):
            done = _pick_first(given, painted, values, periods, best, limits)
        else:
            done = _search(Periods(given, painted, values, periods, limits), best, limits)
    stats = {"method": best.method, "labels": best.labels} | limits.stats() | why
    return [
        Outcome(items, done or cost <= best.bound, -best.bound, dict(stats))
        for cost, items in best.plans
    ] or [Outcome(None, done, -best.bound, stats)]


def _choices(given: Sequencing) -> int:
    """Roughly, the arcs of one period."""
    pairs = given.transitions
    if pairs is None or (pairs.by is None and pairs.unlisted is None):
        return len(given.items if pairs is None else pairs.listed.next)
    return len(pairs.names) * len(given.items)


def _suits_picking(given: Sequencing, painted: Painted, periods: int) -> bool:
    """The search does better where it has few items to choose from, or little to remember."""
    if (params := PlanParameters.current()).picking is not None:
        return params.picking
    longest = max((r for rule in given.rules if rule.time is None for r in all_r(rule)), default=0)
    if given.durations or len(given.items) < params.few_items or longest > _LONGEST_R:
        return False
    remembers = min(longest, periods) >= params.long_memory or given.counts or painted.clocks
    arcs = _choices(given) * (periods if given.pins or given.positions or given.cyclic else 1)
    is_long_list = len(given.items) > params.many_items and given.transitions is None
    return bool(remembers or arcs > params.most_choices or is_long_list)


def _pick_first(
    given: Sequencing,
    painted: Painted,
    values: Numbers,
    periods: int,
    best: Shortlist,
    limits: Limits,
) -> bool:
    """Returns whether no better plan is left."""
    from rainbowpath.plans.picking import Picking
    from rainbowpath.plans.stock import Stock

    stock, best.method = Stock(given, painted, values, periods), "local search"
    uses, most = stock.best(limits)
    if most is None:
        return True
    best.bound = max(best.bound, -most)
    has_deadline = math.isfinite(limits.seconds_left())
    params, arcs = PlanParameters.current(), _choices(given) * periods
    searchable = len(given.items) <= params.many_items and arcs <= params.most_choices
    if uses.total() == periods:
        picking = Picking(given, painted, values, stock, uses, best, limits)
        # On small cycles under plain rules, the search gives the better plans and bounds.
        is_small = searchable and len(given.items) <= params.items_of_small_cycle
        briefly = is_small and given.cyclic and painted.coloring.is_plain
        picking.improve(has_deadline and not searchable, briefly)
    if not best.wants(best.bound):
        return True
    if best.plans and not searchable:
        return False
    best.method = "search"
    best.most_labels = math.inf if has_deadline or not best.plans else params.most_labels
    return _search(Periods(given, painted, values, periods, limits), best, limits)


def _search(periods: Periods, best: Shortlist, limits: Limits) -> bool:
    """Returns whether no better plan is left."""
    if not periods.given.cyclic:
        return best.add_from(periods.task())
    return search_cycles(Cycles(periods, limits), best, limits)


def search_cycles(cycles: Cycles, best: Shortlist, limits: Limits) -> bool:
    """Returns whether no better cycle is left."""
    roots, beyond, params = list(cycles.roots()), best.bound, PlanParameters.current()
    for number, root in enumerate(roots, 1):
        limits.check()
        later = roots[number:]
        if number.bit_count() == 1 or not later:
            beyond = max(beyond, _bound_of(cycles, later, best, params.work_of_glance))
        if cycles.exact:
            task = cycles.exact_task(root)
            work = params.work_of_attempt * max(len(task.flat.tails), params.few_arcs)
            done = best.add_from(task, beyond, work)
            if not (done or limits.stopped):
                # The run may well be stopped at this root, so the later ones need a close bound.
                beyond = max(beyond, _bound_of(cycles, later, best, params.work_of_attempt))
                done = best.add_from(task, beyond)
        else:
            done = _branch(cycles, root, best, beyond)
        if not done or not best.wants(beyond):
            return done
        best.raise_bound(beyond)
    return True


def _bound_of(cycles: Cycles, roots: list[Prefix], best: Shortlist, work_an_arc: int) -> Number:
    """One bound for all these roots often spares their searches, and holds if the run stops."""
    if not roots:
        return math.inf
    task = cycles.open_task(roots)
    return best.estimate(task, work_an_arc * len(task.flat.tails))


def _branch(cycles: Cycles, root: Prefix, best: Shortlist, beyond: Number) -> bool:
    """Depth first over longer prefixes, each with the bound of the one that it extends."""
    waiting = [(best.bound, root)]
    while waiting:
        bound, prefix = waiting.pop()
        if not best.wants(bound):
            continue
        elsewhere = min([beyond, *(least for least, _ in waiting)])
        best.raise_bound(bound, elsewhere)
        task = cycles.relaxed_task(prefix)
        outcome = best.solve(task)
        if outcome.steps is not None:
            walk = task.flat.origins_of(outcome.steps)
            items = cycles.items(prefix, walk)
            if (penalty := cycles.penalty(items)) is not None:
                cost = sum(task.flat.weights[outcome.steps].tolist()) + penalty
                # Floats that are added in another order must not look like a gap.
                best.add(outcome.cost if _is_close(cost, outcome.cost) else cost, items)
            waiting += [(outcome.cost, each) for each in cycles.longer(prefix, walk[0])]
        if not outcome.proven:
            best.raise_bound(outcome.bound, elsewhere)
            return False
    return True


def _is_close(cost: float, other: float) -> bool:
    return isinstance(cost, float) and abs(cost - other) <= 1e-13 * abs(other)
