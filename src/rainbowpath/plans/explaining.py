"""Why there is no plan."""

import numpy as np

from rainbowpath.engines.causes import STOPPED, solved, strict_rules
from rainbowpath.engines.sequence_causes import SOFTEN, Easier, clashing_pins
from rainbowpath.model.items import Sequencing
from rainbowpath.model.query import Outcome
from rainbowpath.plans.seats import unfilled_pattern
from rainbowpath.plans.solving import best_plans
from rainbowpath.results.status import Status
from rainbowpath.runtime.limits import Limits


def why_no_plan(
    given: Sequencing, periods: int, limits: Limits, counts: str = "counts"
) -> dict[str, str]:
    """The `reason` and the `advice`, for a plan that is known to be infeasible.

    `counts` is what the reason calls the counts.
    """

    def solve(easier: Sequencing, share: Limits) -> Outcome:
        return best_plans(easier, np.zeros(len(given.items), np.int64), periods, 1, share)[0]

    if not given.items:
        return {"reason": "There are no items.", "advice": ""}
    if reason := clashing_pins(given, periods):
        return {"reason": reason, "advice": SOFTEN}
    if reason := unfilled_pattern(given, periods):
        return {"reason": reason, "advice": ""}
    easier = Easier(given, solve, limits)
    return {"reason": _reason(easier, counts), "advice": easier.advice(worse=-1)}


def _reason(easier: Easier, counts: str) -> str:
    given, status = easier.given, easier.status(rules=())
    if solved(status):
        found = strict_rules(given.rules, lambda rules: easier.status(rules=tuple(rules)))
        return "\n".join(map(str, found)) or STOPPED
    if status != Status.INFEASIBLE:
        return STOPPED
    if (
        given.carried
        and given.last is not None
        and solved(easier.status(rules=(), carry_over=False))
    ):
        return (
            f"{given.items.ids[given.last]!r} still stands through period {given.carried:,}. "
            "Whatever the rules, the pins, the pattern or the other stands do not fit beside it."
        )
    parts: dict[str, object] = {"transitions": None, "pins": {}, "counts": None, "durations": None}
    parts["positions"] = None
    present = [name for name in parts if getattr(given, name)]
    alone = [name for name in present if solved(easier.status(rules=(), **{name: parts[name]}))]
    shape = "cycle" if given.cyclic else "sequence"
    words = {"counts": counts, "positions": "pattern"}
    names = " and ".join(words.get(name, name) for name in alone or present)
    verb = "allows" if names == "pattern" else "allow"
    return f"Whatever the rules, the {names} {verb} no {shape} of this many periods."
