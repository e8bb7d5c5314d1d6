"""Run a CP-SAT model under the limits of a call."""

import math
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any

from ortools.sat.python import cp_model

from rainbowpath.runtime.limits import POLL_SECONDS, Limits, Poll

_SECONDS_TO_STOP = 0.2
_ALWAYS = {
    "absolute_gap_limit": 0.0,
    "catch_sigint_signal": False,
    # In OR-Tools 9.15, the presolve that looks for constraints within other constraints loses
    # solutions once coefficients have about 32 bits. CP-SAT then proves a false optimum, or calls
    # a model infeasible that is not.
    "presolve_inclusion_work_limit": 0,
}


@dataclass(frozen=True)
class Answer:
    values: Sequence[int] | None
    """The best solution, by the index of each variable."""
    proven: bool
    bound: int | None


class _Seen(cp_model.CpSolverSolutionCallback):
    def __init__(self) -> None:
        super().__init__()
        self.cost: int | None = None
        self.bound: int | None = None
        self.values: list[int] | None = None

    def on_bound(self, bound: float) -> None:
        self.bound = math.floor(bound)

    def on_solution_callback(self) -> None:
        self.cost = round(self.objective_value)
        self.values = list(self.response_proto.solution)


def run(
    model: cp_model.CpModel, limits: Limits, *, poll: Poll | None = None, **parameters: Any
) -> Answer:
    """Solve a model whose objective, if any, is whole, has no offset, and is exact as a double.

    `poll` stands in for `limits.poll` where the objective is not in the users' units. The time
    limit is left to it, so that `limits.stopped` says what ended the run.
    """
    solver = cp_model.CpSolver()
    for name, value in (_ALWAYS | {"num_workers": limits.threads} | parameters).items():
        if isinstance(value, list):
            getattr(solver.parameters, name).extend(value)
        else:
            setattr(solver.parameters, name, value)
    seen = _Seen()
    solver.best_bound_callback = seen.on_bound
    status = _solve_and_poll(solver, model, limits, seen, poll or limits.poll)
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(f"This is a bug in rainbowpath: {solver.solution_info()}")
    if status == cp_model.INFEASIBLE:
        return Answer(None, True, None)
    if status is None or status == cp_model.UNKNOWN:
        # Before its first solution, the bound in CP-SAT's response may be an unset 0.
        return Answer(seen.values, False, seen.bound)
    response = solver.response_proto
    bound = response.inner_objective_lower_bound
    return Answer(list(response.solution), status == cp_model.OPTIMAL, bound)


def _solve_and_poll(
    solver: cp_model.CpSolver, model: cp_model.CpModel, limits: Limits, seen: _Seen, poll: Poll
) -> Any:
    """CP-SAT runs on another thread, so that this one can see Ctrl-C and the limits.

    A large model can be slow to stop. It is then left to end by itself, and the status is None.
    """
    pool = ThreadPoolExecutor(2)
    solving = pool.submit(solver.solve, model, seen)
    try:
        while not solving.done() and not poll(seen.bound, seen.cost):
            wait([solving], POLL_SECONDS)
            limits.watch_memory()
    except KeyboardInterrupt:
        limits.stopped = "interrupt"
    finally:
        if not solving.done():
            pool.submit(_stop, solver, solving)
        pool.shutdown(wait=False)
        wait([solving], _SECONDS_TO_STOP)
    return solving.result() if solving.done() else None


def _stop(solver: cp_model.CpSolver, solving: Future[Any]) -> None:
    # A request that comes before the search has begun is lost, so it is repeated.
    while not solving.done():
        solver.stop_search()
        wait([solving], POLL_SECONDS)
