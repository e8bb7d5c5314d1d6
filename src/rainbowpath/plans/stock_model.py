"""How often to use each item, where the limits of the colors overlap."""

from collections import defaultdict
from collections.abc import Sequence

from ortools.sat.python.cp_model import LinearExpr

from rainbowpath.base.numbers import Number, Numbers
from rainbowpath.engines.cpsat.model import Model
from rainbowpath.engines.cpsat.numbers import whole_numbers
from rainbowpath.engines.cpsat.objective import minimize
from rainbowpath.plans.parameters import PlanParameters
from rainbowpath.runtime.limits import Limits


class _Uses(Model):
    def read(self, values: Sequence[int]) -> list[int]:
        return list(values)


def best_uses(
    gains: Numbers,
    ranges: Sequence[tuple[int, int]],
    colors: Sequence[Sequence[int]],
    rooms: Sequence[int],
    periods: int,
    limits: Limits,
) -> tuple[list[int] | None, Number | None]:
    """The best uses that it finds, and the most that any can gain: None if there are none."""
    costs, scale = whole_numbers(-gains, limits.check)
    built, carriers = _Uses(limits), defaultdict(list)
    uses = [
        built.number(most, cost) for (_, most), cost in zip(ranges, costs.tolist(), strict=True)
    ]
    for used, (least, _), own in built.each(zip(uses, ranges, colors, strict=True)):
        if least:
            built.model.add(used >= least)
        for color in own:
            carriers[color].append(used)
    built.model.add(LinearExpr.sum(uses) == periods)
    for color, sharing in built.each(carriers.items()):
        built.model.add(LinearExpr.sum(sharing) <= rooms[color])
    found = minimize(
        built,
        lambda *_: limits.poll(),
        max_deterministic_time=PlanParameters.current().stock_seconds,
        num_workers=1,
        linearization_level=2,
        add_lp_constraints_lazily=False,
        cp_model_presolve=False,
    )
    if found.steps is None:
        return None, None if found.proven else -scale.number(found.bound)
    return found.steps[: len(uses)], -scale.number(found.bound)
