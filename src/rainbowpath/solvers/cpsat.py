"""Run a CP-SAT model under the limits of a call."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any

from ortools.sat.python import cp_model

from rainbowpath.model.errors import InputError
from rainbowpath.model.limits import Limits
from rainbowpath.model.table import Number

_POLL_SECONDS = 0.02
_LARGEST_SUM = 2**62 - 1


@dataclass(frozen=True)
class Answer:
    values: Sequence[int] | None
    """The best solution, by the index of each variable."""
    proven: bool
    bound: Number | None


class _Best(cp_model.CpSolverSolutionCallback):
    def __init__(self, cost: Number | None) -> None:
        super().__init__()
        self.cost = cost

    def on_solution_callback(self) -> None:
        self.cost = self.objective_value


def fits(costs: Sequence[Number]) -> bool:
    """Whether CP-SAT can hold an objective with these coefficients."""
    return sum(map(abs, costs)) <= _LARGEST_SUM


def minimize(model: cp_model.CpModel, literals: Sequence[Any], costs: Sequence[Number]) -> None:
    if not fits(costs):
        raise InputError("The costs are too large for CP-SAT: their sum overflows 2^62.")
    model.minimize(cp_model.LinearExpr.weighted_sum(literals, costs))


def run(
    model: cp_model.CpModel, limits: Limits, best: Number | None = None, **parameters: Any
) -> Answer:
    """Solve a model that minimizes. `best` is shown as progress until CP-SAT has a solution."""
    solver = cp_model.CpSolver()
    exact = {"absolute_gap_limit": 0.0, "mip_wanted_precision": 1e-15}
    own = {"num_workers": limits.threads, "catch_sigint_signal": False}
    for name, value in (exact | own | parameters).items():
        setattr(solver.parameters, name, value)
    if math.isfinite(limits.seconds_left()):
        solver.parameters.max_time_in_seconds = limits.seconds_left()
    status = _solve_and_poll(solver, model, limits, best)
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(f"This is a bug in rainbowpath: {solver.solution_info()}")
    if status == cp_model.INFEASIBLE:
        return Answer(None, True, None)
    if status == cp_model.UNKNOWN:
        # Before its first solution, CP-SAT's bound may be an unset 0.
        return Answer(None, False, None)
    response = solver.response_proto
    bound: Number = response.best_objective_bound
    if not model.proto.has_floating_point_objective():
        bound = response.inner_objective_lower_bound + int(model.proto.objective.offset)
    return Answer(list(response.solution), status == cp_model.OPTIMAL, bound)


def _solve_and_poll(
    solver: cp_model.CpSolver, model: cp_model.CpModel, limits: Limits, best: Number | None
) -> Any:
    """CP-SAT runs on another thread, so that this one can see Ctrl-C and the limits."""
    seen = _Best(best)
    bounds: list[float | None] = [None]
    solver.best_bound_callback = bounds.append
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solver.solve, model, seen)
        try:
            while not solving.done() and not limits.poll(bounds[-1], seen.cost):
                wait([solving], _POLL_SECONDS)
                limits.watch_memory()
        except KeyboardInterrupt:
            limits.stopped = "interrupt"
        finally:
            # A request that comes before the search has begun is lost, so it is repeated.
            while not solving.done():
                solver.stop_search()
                wait([solving], _POLL_SECONDS)
    return solving.result()
