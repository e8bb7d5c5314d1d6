"""What the CP-SAT models of routes share."""

from abc import abstractmethod
from typing import Any

from rainbowpath.base.numbers import Number
from rainbowpath.engines.cpsat.model import Model
from rainbowpath.engines.cpsat.numbers import FINE_TOLERANCE, whole_numbers
from rainbowpath.engines.cpsat.objective import minimize
from rainbowpath.engines.flat import Task
from rainbowpath.model.query import Outcome
from rainbowpath.runtime.limits import Limits, Poll


class RouteModel(Model):
    """A model of a task's routes. It may be run again with more time."""

    def __init__(self, task: Task, limits: Limits) -> None:
        super().__init__(limits)
        self._task, flat = task, task.flat
        self._tails, self._heads = flat.tails.tolist(), flat.heads.tolist()
        self._colors = [flat.coloring.sets[each] for each in flat.sets.tolist()]
        weights, self._scale = whole_numbers(flat.weights, limits.check)
        self._weights: list[int] = weights.tolist()
        self._build()

    def run(self, poll: Poll, best: Number | None = None, **parameters: Any) -> Outcome:
        """`best` is shown as progress until CP-SAT has a solution."""
        scale = self._scale

        def report(bound: int, cost: int | None) -> bool:
            return poll(scale.number(bound), best if cost is None else scale.number(cost))

        found = minimize(
            self,
            report,
            to_beat=lambda cost: cost - scale.least_gain(cost, FINE_TOLERANCE),
            **parameters,
        )
        cost = sum(self._task.flat.weights[found.steps or []].tolist())
        bound = scale.number(found.bound)
        return Outcome(found.steps, found.proven, bound, {"method": "cp-sat"}, cost)

    @abstractmethod
    def _build(self) -> None: ...
