"""What is known about a result."""

from enum import StrEnum


class Status(StrEnum):
    """What is known about a result."""

    OPTIMAL = "optimal"
    """A solution, proven best."""
    FEASIBLE = "feasible"
    """A solution without that proof. `bound` says how much better one could be."""
    INFEASIBLE = "infeasible"
    """It is proven that there is no solution."""
    UNKNOWN = "unknown"
    """The search ended before it found a solution or proved that there is none."""


def status_of(found: bool, proven: bool) -> Status:
    if found:
        return Status.OPTIMAL if proven else Status.FEASIBLE
    return Status.INFEASIBLE if proven else Status.UNKNOWN
