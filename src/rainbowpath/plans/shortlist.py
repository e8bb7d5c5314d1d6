"""The best plans so far, and the searches that add to them. Costs are negated totals."""

import math
from bisect import insort

from rainbowpath.engines import turns
from rainbowpath.engines.flat import Task
from rainbowpath.engines.ranking import ranked
from rainbowpath.model.limits import Limits
from rainbowpath.model.query import Outcome
from rainbowpath.model.table import Number
from rainbowpath.plans.periods import NO_ITEM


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

    def add_from(self, task: Task, is_only: bool) -> bool:
        """Take in the task's best routes, and return whether that ran to its end.

        If the task `is_only` one, its bounds hold for all plans.
        """
        for outcome in ranked(
            task, lambda part: self.solve(part, is_only and part is task), self._limits
        ):
            if outcome.steps is not None:
                self.add(outcome.cost, items_of(task, outcome.steps))
            if not outcome.proven:
                if is_only and outcome.bound is not None:
                    self.bound = max(self.bound, outcome.bound)
                return False
            if not self.wants(outcome.cost):
                break
        return True

    def wants(self, cost: Number) -> bool:
        return len(self.plans) < self._size or cost < self.plans[-1][0]

    def solve(self, task: Task, is_only: bool = False) -> Outcome:
        def poll(bound: Number | None, cost: Number | None, labels: int = 0) -> bool:
            costs = [known for known, _ in self.plans[:1]]
            costs += [cost] if is_only and cost is not None else []
            least = max(self.bound, bound) if is_only and bound is not None else self.bound
            labels += self.labels
            stopped = self._limits.poll(-least, -min(costs) if costs else None, labels)
            return stopped or labels > self.most_labels

        ceiling = self.plans[-1][0] if len(self.plans) == self._size else None
        outcome = turns.solve(task, "auto", self._limits, ceiling, poll)
        self.labels += outcome.stats["labels"]
        if outcome.stats["method"] != "search":
            self.method = outcome.stats["method"]
        return outcome


def items_of(task: Task, arcs: list[int]) -> list[int]:
    return [item for item in task.flat.origins[arcs].tolist() if item != NO_ITEM]
