"""A command whose files are read, and which is ready to solve."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from rainbowpath.model.graph import Graph
from rainbowpath.results.result import Result
from rainbowpath.runtime.limits import Limits

_EXPLAIN_SECONDS = 3.0


@dataclass(frozen=True)
class Call:
    limits: Limits
    solve: Callable[[], Sequence[Result]]
    """Gives the results, the best first."""
    reason: Callable[[Result], object]
    """Why a result is infeasible."""
    graph: Graph | None = None

    def results(self) -> Sequence[Result]:
        return until_interrupt(self.solve)


def until_interrupt(solve: Callable[[], Sequence[Result]]) -> Sequence[Result]:
    """The results or, after an interrupt, the best that was found until then."""
    try:
        return solve()
    except KeyboardInterrupt as interrupt:
        return [result_of(interrupt)]


def result_of(interrupt: KeyboardInterrupt) -> Any:
    """What a search had found when Ctrl-C came. In any other phase there is nothing to show."""
    if "result" not in vars(interrupt):
        raise interrupt
    return vars(interrupt)["result"]


def limits_to_explain(limits: Limits) -> Limits:
    return Limits(min(_EXPLAIN_SECONDS, limits.seconds_left()), limits.memory, limits.threads)
