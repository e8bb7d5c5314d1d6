"""From split fields to whole ones.

Fields get their plans from the largest down. Whenever one does not fit into its plan's part, the
linear program is solved again, so that smaller fields make up for it.
"""

from collections import Counter
from collections.abc import Mapping
from random import Random

from rainbowpath.plans.fields.parameters import FarmParameters
from rainbowpath.plans.fields.problem import Orders, Problem
from rainbowpath.plans.fields.relaxation import Relaxation
from rainbowpath.runtime.limits import Limits


def rounded(
    problem: Problem,
    relaxation: Relaxation,
    kept: Mapping[int, list[int]],
    random: Random,
    limits: Limits,
) -> Orders:
    """Plans that may miss a quota by a little. The fields that are `kept` have theirs already."""
    mixture, parts = relaxation.mixture, relaxation.parts
    orders = dict(kept)
    taken: list[Counter[tuple[int, ...]]] = [Counter() for _ in problem.kinds]
    solves, is_stale, params = 0, bool(kept), FarmParameters.current()
    free = sorted(set(range(len(problem.areas))) - set(kept), key=lambda f: -problem.areas[f])
    for field in (*kept, *free):
        kind, area = problem.kind_of[field], problem.areas[field]
        if field not in kept:
            if is_stale and mixture and solves < params.most_solves and not limits.poll():
                blend = mixture.solve(relaxation.fine, limits.seconds_left())
                parts, solves = blend.parts if blend else parts, solves + 1
            whole = problem.kinds[kind].area or 1
            left = {key: part - taken[kind][key] / whole for key, part in parts[kind].items()}
            is_stale = max(left.values()) < area / whole - 1e-6
            luck = {key: part * (random.random() if is_stale else 1) for key, part in left.items()}
            orders[field] = list(max(luck, key=luck.__getitem__))
        taken[kind][tuple(orders[field])] += area
        if mixture:
            mixture.hold(kind, orders[field], area)
    if mixture:
        mixture.release()
    return [orders[field] for field in range(len(orders))]
