"""What the CP-SAT models of routes share."""

from abc import ABC, abstractmethod
from typing import Any

from ortools.sat.python import cp_model

from rainbowpath.model.limits import Limits, Poll, Stopped
from rainbowpath.model.query import Outcome
from rainbowpath.model.table import Number
from rainbowpath.solvers import cpsat
from rainbowpath.solvers.flat import Task


class RouteModel(ABC):
    """The model is built on the first run, and may be run again with more time."""

    def __init__(self, task: Task, limits: Limits, poll: Poll | None = None) -> None:
        self._task, self._limits, self._poll = task, limits, poll
        flat = task.flat
        self._tails, self._heads = flat.tails.tolist(), flat.heads.tolist()
        self._colors = [flat.coloring.sets[each] for each in flat.sets.tolist()]
        self._model = cp_model.CpModel()
        self._built, self._ticks = False, 0

    def run(self, best: Number | None = None, **parameters: Any) -> Outcome:
        stats, task = {"method": "cp-sat"}, self._task
        if task.is_path and task.source == task.target:
            return Outcome(None if task.exact and task.most_length else [], True, None, stats)
        try:
            if not self._built:
                self._build()
                self._built = True
        except Stopped:
            return Outcome(None, False, None, stats)
        except KeyboardInterrupt:
            self._limits.stopped = "interrupt"
            return Outcome(None, False, None, stats)
        answer = cpsat.run(self._model, self._limits, best, poll=self._poll, **parameters)
        arcs = None if answer.values is None else self._route(answer.values)
        return Outcome(arcs, answer.proven, answer.bound, stats)

    def _tick(self) -> None:
        self._ticks += 1
        if self._ticks % 256 == 1:
            self._limits.watch_memory()
            self._limits.check()

    @abstractmethod
    def _build(self) -> None: ...

    @abstractmethod
    def _route(self, values: Any) -> list[int]: ...
