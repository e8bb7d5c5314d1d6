"""The compiled search, under the limits of a call."""

import sys
from operator import mul

from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import INT64_MAX, Number
from rainbowpath.checks.common import OVERFLOW
from rainbowpath.engines import _search
from rainbowpath.engines.colors import LONGEST_R
from rainbowpath.engines.flat import Flat, Task
from rainbowpath.model.query import Outcome
from rainbowpath.runtime.limits import Limits, Poll

_ENDLESS = 2**63


class Search:
    """A search that can be taken up again after it has paused."""

    def __init__(self, task: Task, limits: Limits, poll: Poll | None = None) -> None:
        _refuse_underflow(task)
        self._task, self._limits, self._poll = task, limits, poll or limits.poll
        self._kernel: _search.Search | None = None

    def run(self, ceiling: Number | None = None, patience: int = _ENDLESS) -> Outcome:
        """Look for a route below `ceiling`.

        It pauses after `patience` units of work: for a path, only once many repeats are forbidden.
        """
        limits, ending = self._limits, "stopped"
        with limits.stopping():
            limits.check()
            ending = self._run_kernel(ceiling, patience)
        if ending == "overflow":
            raise InputError(OVERFLOW)
        if ending == "memory":
            limits.stopped = limits.stopped or "memory"
        if (kernel := self._kernel) is None:
            return Outcome(None, False, None, {"method": "search", "labels": 0})
        stats = {
            "method": "search",
            "engine": kernel.engine,
            "labels": kernel.labels,
            "rounds": kernel.rounds,
            "repeats_forbidden": kernel.repeats_forbidden,
            "bytes": kernel.peak_bytes,
        }
        return Outcome(kernel.route, ending == "proven", kernel.bound, stats, kernel.cost or 0)

    def evidence(self) -> _search.Evidence | None:
        """What the proof rests on, if the task asks for that."""
        return None if self._kernel is None else self._kernel.evidence

    def _run_kernel(self, ceiling: Number | None, patience: int) -> str:
        task, limits = self._task, self._limits
        self._kernel = kernel = self._kernel or _search.Search(
            task.flat.network(limits.check), _query(task), tuning(), limits.memory
        )
        kernel.use_threads(limits.threads)

        def poll() -> bool:
            kernel.use_threads(limits.threads)  # A batch hands out its idle threads.
            return self._poll(kernel.bound, kernel.cost, kernel.labels)

        return kernel.run(ceiling, patience, poll)


def tuning() -> _search.Tuning:
    """The tests replace this to switch engines and pruning rules on and off."""
    return _search.Tuning()


def _query(task: Task) -> _search.Query:
    query = _search.Query()
    query.source, query.target, query.is_path = task.source, task.target, task.is_path
    query.opening, query.back_opening = list(task.opening), list(task.back_opening)
    query.history = list(task.history)
    query.exact, query.two_suffice = task.exact, task.two_suffice
    if task.most_length is not None:
        query.most_length = task.most_length
    elif task.is_path and _outlasts_paths(task.flat):
        # Until repeats are forbidden, a route would else go to and fro to wait out the rest.
        query.most_length = task.flat.nodes - 1
    query.via, query.sweeps = list(task.via), task.sweeps
    query.backward, query.evidence = task.backward, task.evidence
    query.least_costs, query.expected_labels = list(task.least_costs), task.expected_labels
    if task.source_name is not None:
        query.source_name = task.source_name
    if task.lazy_from is not None:
        query.lazy_from = task.lazy_from
    bounds = task.most_length, task.longest, task.flat.nodes if task.is_path else None
    longest = min((bound for bound in bounds if bound is not None), default=LONGEST_R)
    query.horizon = min(longest + max((age for _, age in task.history), default=0), LONGEST_R + 1)
    return query


def _outlasts_paths(flat: Flat) -> bool:
    """Whether a soft or timed color rests for longer than any path takes."""
    coloring = flat.coloring
    if coloring.is_plain:
        return False
    longest = coloring.spans().sum(axis=2).max(axis=0).tolist()
    return any(
        rest > flat.nodes * longest[coloring.clocks[color]] > 0
        for color, rest in enumerate(coloring.rests)
        if not coloring.is_strict(color)
    )


def _refuse_underflow(task: Task) -> None:
    """Sums that are too large saturate, which is sound only if nothing negative follows."""
    least, most = task.flat.weight_range
    room = INT64_MAX - 1 if isinstance(least, int) else sys.float_info.max
    coloring = task.flat.coloring
    if least < 0 and any(coloring.penalties):
        dearest = max(map(mul, coloring.penalties, coloring.rests))
        most += dearest * max(map(len, coloring.sets))
    longest = task.flat.nodes - 1 if task.most_length is None else task.most_length
    if least < 0 and max(-least, most) * longest > room:
        raise InputError(
            "The weights or penalties are too large: their sums may overflow 64-bit numbers."
        )
