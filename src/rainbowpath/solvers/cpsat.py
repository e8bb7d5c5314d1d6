"""Run a CP-SAT model under the limits of a call."""

import math
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any

from ortools.sat.python import cp_model

from rainbowpath.model.errors import InputError
from rainbowpath.model.limits import Limits, Poll
from rainbowpath.model.table import Number

_POLL_SECONDS = 0.02
_SECONDS_TO_STOP = 0.2
_LARGEST_SUM = 2**62 - 1
_LARGEST_EXACT_FLOAT = 2**53


@dataclass(frozen=True)
class Answer:
    values: Sequence[int] | None
    """The best solution, by the index of each variable."""
    proven: bool
    bound: Number | None


class _Seen(cp_model.CpSolverSolutionCallback):
    def __init__(self, cost: Number | None) -> None:
        super().__init__()
        self.cost = cost
        self.bound: float | None = None
        self.values: list[int] | None = None

    def on_bound(self, bound: float) -> None:
        self.bound = bound

    def on_solution_callback(self) -> None:
        self.cost = self.objective_value
        self.values = list(self.response_proto.solution)


def fits(costs: Sequence[Number]) -> bool:
    """Whether CP-SAT can hold an objective with these coefficients."""
    return sum(map(abs, costs)) <= _LARGEST_SUM


def minimize(model: cp_model.CpModel, literals: Sequence[Any], costs: Sequence[Number]) -> None:
    if not fits(costs):
        raise InputError("The costs are too large for CP-SAT: their sum overflows 2^62.")
    model.minimize(cp_model.LinearExpr.weighted_sum(literals, costs))


def run(
    model: cp_model.CpModel,
    limits: Limits,
    best: Number | None = None,
    *,
    poll: Poll | None = None,
    **parameters: Any,
) -> Answer:
    """Solve a model that minimizes. `best` is shown as progress until CP-SAT has a solution.

    `poll` stands in for `limits.poll` where the objective is not in the users' units.
    """
    solver = cp_model.CpSolver()
    exact = {"absolute_gap_limit": 0.0, "mip_wanted_precision": 1e-15}
    own = {"num_workers": limits.threads, "catch_sigint_signal": False}
    for name, value in (exact | own | parameters).items():
        if isinstance(value, list):
            getattr(solver.parameters, name).extend(value)
        else:
            setattr(solver.parameters, name, value)
    if math.isfinite(limits.seconds_left()):
        solver.parameters.max_time_in_seconds = limits.seconds_left()
    seen = _Seen(best)
    solver.best_bound_callback = seen.on_bound
    status = _solve_and_poll(solver, model, limits, seen, poll or limits.poll)
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(f"This is a bug in rainbowpath: {solver.solution_info()}")
    if status == cp_model.INFEASIBLE:
        return Answer(None, True, None)
    if status is None or status == cp_model.UNKNOWN:
        # Before its first solution, the bound in CP-SAT's response may be an unset 0.
        return Answer(seen.values, False, _announced_bound(model, seen.bound))
    response = solver.response_proto
    bound: Number = response.best_objective_bound
    if not model.proto.has_floating_point_objective():
        bound = response.inner_objective_lower_bound + int(model.proto.objective.offset)
    return Answer(list(response.solution), status == cp_model.OPTIMAL, bound)


def _announced_bound(model: cp_model.CpModel, bound: float | None) -> Number | None:
    if bound is None or model.proto.has_floating_point_objective():
        return bound
    return math.floor(bound) if abs(bound) < _LARGEST_EXACT_FLOAT else None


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
            wait([solving], _POLL_SECONDS)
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
        wait([solving], _POLL_SECONDS)
