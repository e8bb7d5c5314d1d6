"""The most valuable plans."""

import math
from collections.abc import Hashable

import numpy as np

from rainbowpath.base.arguments import whole_number
from rainbowpath.base.errors import about
from rainbowpath.base.numbers import Number, Numbers
from rainbowpath.checks.plans import verified_plan
from rainbowpath.engines.painted import Painted
from rainbowpath.engines.sequence_causes import SOFTEN, clashing_pins
from rainbowpath.model.items import Sequencing
from rainbowpath.model.query import MAX_LENGTH, Outcome
from rainbowpath.model.rule import all_r
from rainbowpath.plans.cycles import Cycles, Prefix
from rainbowpath.plans.periods import Periods, least_cost
from rainbowpath.plans.shortlist import Shortlist
from rainbowpath.results.plans import Plan
from rainbowpath.results.status import Status
from rainbowpath.runtime.limits import Limits

_FEW_ITEMS, _ITEMS_OF_SMALL_CYCLE, _MANY_ITEMS = 24, 64, 1_000
_LONG_MEMORY, _LONGEST_R = 12, 2**28
_MOST_CHOICES = 2_000_000
# Without a time limit, the search then leaves a picked plan unproven.
_MOST_LABELS = 10_000_000
# The search's work for each arc: until its prices are fair, and until most roots are proven.
_WORK_OF_GLANCE, _WORK_OF_ATTEMPT = 300, 1_000
_FEW_ARCS = 50_000


def ranked_plans(
    given: Sequencing, periods: int, value: Hashable | None, size: int, limits: Limits
) -> list[Plan]:
    """The `size` best plans. The rotations of one cycle count once."""
    periods = whole_number(periods, "periods", least=1, most=MAX_LENGTH)
    with limits.stopping(), about("value"):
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
    """Best first, with bounds on the total. Without any plan, one outcome that says why."""
    turned = given.cyclic and not given.pinned(periods)
    best, done = Shortlist(size, turned, least_cost(given, values, periods), limits), False
    why: dict[str, str] = {}
    with limits.stopping():
        painted = Painted(given)
        if reason := clashing_pins(given, periods):
            done, why = True, {"reason": reason, "advice": SOFTEN}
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
    longest = max((r for rule in given.rules if rule.time is None for r in all_r(rule)), default=0)
    if given.durations or len(given.items) < _FEW_ITEMS or longest > _LONGEST_R:
        return False
    remembers = min(longest, periods) >= _LONG_MEMORY or given.counts or painted.clocks
    is_huge = _choices(given) * (periods if given.pins or given.cyclic else 1) > _MOST_CHOICES
    return bool(
        remembers or is_huge or (len(given.items) > _MANY_ITEMS and given.transitions is None)
    )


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
    searchable = len(given.items) <= _MANY_ITEMS and _choices(given) * periods <= _MOST_CHOICES
    if uses.total() == periods:
        picking = Picking(given, painted, values, stock, uses, best, limits)
        # On small cycles under plain rules, the search gives the better plans and bounds.
        is_small = searchable and len(given.items) <= _ITEMS_OF_SMALL_CYCLE
        briefly = is_small and given.cyclic and painted.coloring.is_plain
        picking.improve(has_deadline and not searchable, briefly)
    if not best.wants(best.bound):
        return True
    if best.plans and not searchable:
        return False
    best.method, best.most_labels = (
        "search",
        math.inf if has_deadline or not best.plans else _MOST_LABELS,
    )
    return _search(Periods(given, painted, values, periods, limits), best, limits)


def _search(periods: Periods, best: Shortlist, limits: Limits) -> bool:
    """Returns whether no better plan is left."""
    if not periods.given.cyclic:
        return best.add_from(periods.task())
    return search_cycles(Cycles(periods, limits), best, limits)


def search_cycles(cycles: Cycles, best: Shortlist, limits: Limits) -> bool:
    """Returns whether no better cycle is left."""
    roots, beyond = list(cycles.roots()), best.bound
    for number, root in enumerate(roots, 1):
        limits.check()
        later = roots[number:]
        if number.bit_count() == 1 or not later:
            beyond = max(beyond, _bound_of(cycles, later, best, _WORK_OF_GLANCE))
        if cycles.exact:
            task = cycles.exact_task(root)
            work = _WORK_OF_ATTEMPT * max(len(task.flat.tails), _FEW_ARCS)
            done = best.add_from(task, beyond, work)
            if not (done or limits.stopped):
                # The run may well be stopped at this root, so the later ones need a close bound.
                beyond = max(beyond, _bound_of(cycles, later, best, _WORK_OF_ATTEMPT))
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
