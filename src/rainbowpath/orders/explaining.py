"""Why there is no order."""

from rainbowpath.engines.causes import rules_at_fault, solved
from rainbowpath.engines.sequence_causes import Easier
from rainbowpath.model.items import Sequencing
from rainbowpath.orders.solving import best_order
from rainbowpath.results.status import Status
from rainbowpath.runtime.limits import Limits


def why_no_order(given: Sequencing, limits: Limits) -> dict[str, str]:
    """The `reason` and the `advice`, for a problem that is known to be infeasible."""
    easier = Easier(given, best_order, limits)
    return {"reason": _reason(easier), "advice": easier.advice(worse=1)}


def _reason(easier: Easier) -> str:
    given = easier.given
    rules, forbids = given.rules, given.transitions is not None
    if forbids and (not rules or easier.status(rules=()) == Status.INFEASIBLE):
        shape = "cycle" if given.cyclic else "order"
        items = "all the items" + _with_limits(given)
        return f"The listed transitions allow no {shape} of {items}, whatever the rules."
    also = " and takes only the listed transitions" * forbids + _with_limits(given)
    if len(rules) == 1 and not forbids:
        return f"No order of the items obeys the rule ({rules[0]}){also}."
    for index in rules_at_fault(rules, lambda fewer: easier.status(rules=tuple(fewer))):
        return f"The rule ({rules[index]}) is too strict: without it there is an order."
    if forbids and solved(easier.status(transitions=None)):
        return "The rules can be obeyed, but not with the listed transitions alone."
    return f"No order of the items obeys all the rules{also}."


def _with_limits(given: Sequencing) -> str:
    limits = ["the pins"] if given.pins else []
    limits += [] if given.positions is None else [given.positions.name]
    return f" with {' and '.join(limits)}" if limits else ""
