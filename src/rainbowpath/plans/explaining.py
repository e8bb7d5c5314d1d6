"""Why there is no plan."""

from collections.abc import Sequence
from dataclasses import replace

from rainbowpath.engines.causes import STOPPED, share_of, solved, strict_rules
from rainbowpath.model.items import Sequencing
from rainbowpath.model.limits import Limits
from rainbowpath.model.rule import Rule
from rainbowpath.model.status import Status
from rainbowpath.plans import ranked_plans


def why_no_plan(given: Sequencing, periods: int, limits: Limits) -> str:
    """For a plan that is known to be infeasible."""

    def solve(rules: Sequence[Rule]) -> Status:
        easier = replace(given, rules=tuple(rules))
        return ranked_plans(easier, periods, None, 1, share_of(limits))[0].status

    if not given.items:
        return "There are no items."
    status = solve(())
    if status == Status.INFEASIBLE:
        shape = "cycle" if given.cyclic else "sequence"
        return f"Whatever the rules, the transitions allow no {shape} of this many periods."
    found = strict_rules(given.rules, solve) if solved(status) else ()
    return "\n".join(map(str, found)) or STOPPED
