"""How often to use each item, where the limits of the colors overlap."""

from collections import defaultdict
from collections.abc import Sequence

from ortools.sat.python.cp_model import LinearExpr

from rainbowpath.base.numbers import Number, Numbers
from rainbowpath.engines.cpsat.model import Model
from rainbowpath.engines.cpsat.numbers import whole_numbers
from rainbowpath.engines.cpsat.objective import minimize
from rainbowpath.plans.parameters import PlanParameters
from rainbowpath.plans.seats import Seats
from rainbowpath.runtime.limits import Limits


class _Uses(Model):
    def read(self, values: Sequence[int]) -> list[int]:
        return list(values)

    def seat(self, uses: Sequence[LinearExpr], seats: Seats, zones: Sequence[int]) -> None:
        """The uses of each zone are shared out among its demands, and fill them."""
        of_zone, of_demand = defaultdict(list), defaultdict(list)
        for used, zone in zip(uses, zones, strict=True):
            of_zone[zone].append(used)
        for zone, own in self.each(of_zone.items()):
            shares = {demand: self.number(seats.periods[demand]) for demand in seats.meets[zone]}
            self.model.add(LinearExpr.sum(own) == LinearExpr.sum(list(shares.values())))
            for demand, share in shares.items():
                of_demand[demand].append(share)
        for demand, sharing in self.each(of_demand.items()):
            self.model.add(LinearExpr.sum(sharing) <= seats.periods[demand])


def best_uses(
    gains: Numbers,
    ranges: Sequence[tuple[int, int]],
    colors: Sequence[Sequence[int]],
    rooms: Sequence[int],
    periods: int,
    limits: Limits,
    seated: tuple[Seats, Sequence[int]] | None = None,
) -> tuple[list[int] | None, Number | None]:
    """The best uses that it finds, and the most that any can gain: None if there are none.

    The least uses are pinned. Under a pattern, `seated` has its seats and the zone of each item.
    """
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
    if seated is not None:
        loose = [used - least for used, (least, _) in zip(uses, ranges, strict=True)]
        built.seat(loose, *seated)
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
