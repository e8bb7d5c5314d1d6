"""Waypoints on a large graph. Easier tasks come first, each of which every route must solve too."""

import math
from dataclasses import replace
from itertools import chain, pairwise

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.numbers import INT64_MAX, Number
from rainbowpath.engines.flat import Flat, Task
from rainbowpath.engines.parameters import SearchParameters
from rainbowpath.engines.search import Search
from rainbowpath.model.query import Outcome
from rainbowpath.runtime.limits import Limits


def solve_by_legs(task: Task, limits: Limits) -> Outcome:
    """The cost of each leg alone is a bound that guides the search for the whole."""
    least_costs: list[Number] = []
    expected = 0

    def poll(_bound: Number | None, _cost: Number | None, labels: int) -> bool:
        return limits.poll(sum(least_costs), None, labels)

    passages = (_passage(task, index) for index in range(len(task.via)))
    with limits.stopping():
        for part in chain(passages, _legs(task)):
            found = Search(part, limits, poll).run()
            if found.proven and found.steps is None:
                return found
            if not part.via:
                least_costs.append(found.cost if found.proven else found.bound or 0)
                expected += 2 * found.stats["labels"]
            limits.check()
    if sum(least_costs) >= (INT64_MAX if task.flat.weights.dtype.kind == "i" else math.inf):
        least_costs.clear()  # The search says so if the best route overflows.
    found = Search(replace(task, least_costs=least_costs, expected_labels=expected), limits).run()
    return replace(found, bound=max(found.bound or 0, sum(least_costs)))


def _legs(task: Task) -> list[Task]:
    """Each as a walk with nothing before it."""
    own = [[(color, 0) for color in colors] for colors in task.via_colors]
    ends = pairwise([task.source, *task.via, task.target])
    firsts = [() if task.history else task.opening, *own]
    plain = replace(task, via=(), is_path=False, history=())
    return [
        replace(plain, source=source, target=target, opening=first, back_opening=last)
        for (source, target), first, last in zip(
            ends, firsts, [*own, task.back_opening], strict=True
        )
    ]


def _passage(task: Task, index: int) -> Task:
    """The walks that enter a waypoint's surroundings, visit it, and leave them again.

    A waypoint in a dead end has none, which the whole search would learn only by exhausting a leg.
    """
    flat, (before, stop, after) = (
        task.flat,
        [task.source, *task.via, task.target][index : index + 3],
    )
    inner = _surroundings(flat, stop)
    source, target = len(inner), len(inner) + 1
    is_inner = np.zeros(flat.nodes, dtype=bool)
    is_inner[inner] = True
    arcs = np.flatnonzero(is_inner.take(flat.tails) | is_inner.take(flat.heads))

    def numbered(nodes: NDArray[np.int32] | list[int], outside: int) -> NDArray[np.intp]:
        return np.where(is_inner[nodes], inner.searchsorted(nodes), outside)

    ends = numbered(flat.tails[arcs], source), numbered(flat.heads[arcs], target)
    # The stops before and after it may lie within the surroundings.
    tails = np.append(source, numbered([after], target))
    heads = np.append(numbered([before], source), target)
    part = flat.copy_of(arcs, target + 1, *ends)
    part = part.with_arcs(target + 1, tails[tails != heads], heads[tails != heads])
    via = [int(inner.searchsorted(stop))]
    return Task(part, source, target, longest=task.longest, lazy_from=task.lazy_from, via=via)


def _surroundings(flat: Flat, stop: int) -> NDArray[np.intp]:
    """The nodes that are fewest arcs from it, sorted."""
    found, seen, size = [stop], {stop}, 0
    for node in found:
        heads = flat.heads[flat.arcs_from(node)].tolist()
        size += len(heads)
        if size > SearchParameters.current().nearby_arcs:
            break
        found += sorted(set(heads) - seen)
        seen.update(heads)
    return np.sort(found)
