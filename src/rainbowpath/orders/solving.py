"""From the checked arguments of `arrange` to an order of the items."""

from rainbowpath.model.items import Sequencing
from rainbowpath.model.limits import Limits
from rainbowpath.model.query import Outcome
from rainbowpath.orders.explaining import why_no_order
from rainbowpath.orders.problem import problem_of
from rainbowpath.orders.rounds import solve
from rainbowpath.orders.watch import Watch

# What the checker needs, roughly, for each slot and rule and for each transition.
_SECONDS_TO_CHECK_SLOT = 8e-7
_SECONDS_TO_CHECK_TRANSITION = 4e-7


def best_order(given: Sequencing, counts: list[int], limits: Limits) -> Outcome:
    """Order the items, each as often as `counts` says."""
    problem, kinds = problem_of(given, counts)
    listed = 0 if given.transitions is None else len(given.transitions.listed.numbers)
    checking = problem.length * (1 + len(given.rules)) * _SECONDS_TO_CHECK_SLOT
    outcome = solve(problem, Watch(limits, checking + listed * _SECONDS_TO_CHECK_TRANSITION))
    if outcome.steps is not None:
        outcome.steps = kinds.expand(outcome.steps)
    elif outcome.proven and "reason" not in outcome.stats:
        outcome.stats["reason"] = why_no_order(problem, limits)
    outcome.stats |= limits.stats()
    return outcome
