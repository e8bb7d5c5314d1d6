"""The best plans so far, and the searches that add to them. Costs are negated totals."""

import math
from bisect import insort

from rainbowpath.base.numbers import Number
from rainbowpath.engines import turns
from rainbowpath.engines.flat import Task
from rainbowpath.engines.ranking import ranked
from rainbowpath.engines.search import Search
from rainbowpath.model.query import Outcome
from rainbowpath.runtime.limits import Limits, Poll


class Shortlist:
    """It holds up to `size` plans. If they can be `turned`, the rotations of one count once."""

    def __init__(self, size: int, turned: bool, least: Number, limits: Limits) -> None:
        self._size, self._turned, self._limits = size, turned, limits
        self._seen: set[tuple[int, ...]] = set()
        self.plans: list[tuple[Number, list[int]]] = []
        self.bound = least
        """No plan that has not been looked at costs less."""
        self.labels, self.method = 0, "search"
        self.most_labels = math.inf

    def add(self, cost: Number, items: list[int]) -> None:
        turned = self._turned and self._size > 1
        starts = [at for at, item in enumerate(items) if item == items[0]] if turned else [0]
        key = min((*items[start:], *items[:start]) for start in starts)
        if key not in self._seen:
            self._seen.add(key)
            insort(self.plans, (cost, items), key=lambda plan: plan[0])
            del self.plans[self._size :]

    def add_from(self, task: Task, beyond: Number = math.inf, work: int | None = None) -> bool:
        """Take in the task's best routes, and return whether that ran to its end.

        No plan outside the task that has not been looked at costs less than `beyond`.
        With `work`, each search ends after that much.
        """

        def solve(part: Task) -> Outcome:
            return self.solve(part, beyond if part is task else None, work)

        for outcome in ranked(task, solve, self._limits):
            if outcome.steps is not None:
                self.add(outcome.cost, task.flat.origins_of(outcome.steps))
            if not outcome.proven:
                self.raise_bound(outcome.bound, beyond)
                return False
            if not self.wants(outcome.cost):
                break
        return True

    def wants(self, cost: Number) -> bool:
        return cost < math.inf and (len(self.plans) < self._size or cost < self.plans[-1][0])

    def raise_bound(self, bound: Number | None, beyond: Number = math.inf) -> None:
        """Each plan that has not been looked at costs at least one of the two."""
        if bound is not None and min(bound, beyond) < math.inf:
            self.bound = max(self.bound, min(bound, beyond))

    def solve(self, task: Task, beyond: Number | None = None, work: int | None = None) -> Outcome:
        """Solve the task. Given `beyond`, its routes are whole plans, so progress shows them."""
        ceiling = self.plans[-1][0] if len(self.plans) == self._size else None
        if work is None:
            outcome = turns.solve(task, "auto", self._limits, ceiling, self._poll(beyond))
        else:
            outcome = Search(task, self._limits, self._poll(beyond)).run(ceiling, work)
        self.labels += outcome.stats["labels"]
        if outcome.stats["method"] != "search":
            self.method = outcome.stats["method"]
        return outcome

    def estimate(self, task: Task, work: int) -> Number:
        """A cost below which the task has no route that is wanted."""
        outcome = self.solve(task, work=work)
        if outcome.proven:
            return math.inf if outcome.steps is None else outcome.cost
        self._limits.check()
        return self.bound if outcome.bound is None else outcome.bound

    def _poll(self, beyond: Number | None) -> Poll:
        def poll(bound: Number | None, cost: Number | None, labels: int = 0) -> bool:
            costs, least = [known for known, _ in self.plans[:1]], self.bound
            if beyond is not None:
                costs += [] if cost is None else [cost]
                least = least if bound is None else max(least, min(bound, beyond))
            labels += self.labels
            stopped = self._limits.poll(
                -min([least, *costs]), -min(costs) if costs else None, labels
            )
            return stopped or labels > self.most_labels

        return poll
