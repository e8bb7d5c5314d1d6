"""The most valuable plans."""

from bisect import insort

from rainbowpath.checks.plans import verified_plan
from rainbowpath.engines import turns
from rainbowpath.engines.flat import Task
from rainbowpath.engines.ranking import ranked
from rainbowpath.model.items import Sequencing
from rainbowpath.model.limits import Limits
from rainbowpath.model.query import Outcome
from rainbowpath.model.results import Plan
from rainbowpath.model.table import Number, Numbers
from rainbowpath.plans.periods import NO_ITEM, Periods


def best_plans(
    given: Sequencing, values: Numbers, periods: int, count: int, limits: Limits
) -> list[Plan]:
    """Up to `count` plans, best first. Without any, one result that says why."""
    network = Periods(given, values, periods)
    best = _Shortlist(count, given.cyclic, limits)
    bound = _search_all(network, best, given.cyclic, limits)
    stats = {"method": best.method, "labels": best.labels} | limits.stats()
    most = None if bound is None else -bound
    outcomes = [
        Outcome(items, bound is None or cost <= bound, most, stats) for cost, items in best.plans
    ] or [Outcome(None, bound is None, most, stats)]
    return [verified_plan(given, outcome, values=values, periods=periods) for outcome in outcomes]


def _search_all(
    network: Periods, best: "_Shortlist", cyclic: bool, limits: Limits
) -> Number | None:
    """If a limit stops it, returns the least that a plan may cost which was not looked at."""
    with limits.stopping():
        for task in network.tasks(limits):
            if (unproven := best.add_from(task)) is not None:
                # The cycles that start with other items are still to come.
                known = unproven.bound is not None and not cyclic
                return unproven.bound if known else network.least_cost
        return None
    return network.least_cost


class _Shortlist:
    def __init__(self, count: int, cyclic: bool, limits: Limits) -> None:
        self._count, self._cyclic, self._limits = count, cyclic, limits
        self._seen: set[tuple[int, ...]] = set()
        self.plans: list[tuple[Number, list[int]]] = []
        self.labels, self.method = 0, "search"

    def add_from(self, task: Task) -> Outcome | None:
        """Take in the task's best routes. If a limit stops that, return the last outcome."""
        for outcome in ranked(task, self._solve, self._limits):
            if outcome.steps is not None:
                cost = outcome.cost
                origins = task.flat.origins[outcome.steps].tolist()
                self._add(cost, [item for item in origins if item != NO_ITEM])
            if not outcome.proven:
                return outcome
            ceiling = self._ceiling()
            if ceiling is not None and cost >= ceiling:
                break
        return None

    def _ceiling(self) -> Number | None:
        return self.plans[-1][0] if len(self.plans) == self._count else None

    def _solve(self, task: Task) -> Outcome:
        outcome = turns.solve(task, "auto", self._limits, self._ceiling(), self._poll)
        self.labels += outcome.stats["labels"]
        if outcome.stats["method"] != "search":
            self.method = outcome.stats["method"]
        return outcome

    def _poll(self, bound: Number | None, cost: Number | None, labels: int = 0) -> bool:
        """Progress is shown in totals, which are negated costs."""
        cost = (
            self.plans[0][0] if self.plans and (cost is None or self.plans[0][0] < cost) else cost
        )
        most = None if bound is None or self._cyclic or self.plans else -bound
        return self._limits.poll(most, None if cost is None else -cost, self.labels + labels)

    def _add(self, cost: Number, items: list[int]) -> None:
        starts = [at for at, item in enumerate(items) if item == items[0]] if self._cyclic else [0]
        key = min((*items[start:], *items[:start]) for start in starts)
        if key not in self._seen:
            self._seen.add(key)
            insort(self.plans, (cost, items), key=lambda plan: plan[0])
            del self.plans[self._count :]
