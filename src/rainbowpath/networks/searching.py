"""The search, on some of a task's arcs and with other weights."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.numbers import Numbers
from rainbowpath.engines import turns
from rainbowpath.engines.flat import Flat, Task
from rainbowpath.model.graph import GraphData
from rainbowpath.model.query import Query
from rainbowpath.model.rule import Rule
from rainbowpath.networks.incumbent import NetworkIncumbent
from rainbowpath.routes.flatten import flatten
from rainbowpath.runtime.limits import Stopped

Arcs = NDArray[np.intp]


def path_task(
    graph: GraphData,
    ends: tuple[int, int],
    rules: tuple[Rule, ...],
    weight: Hashable | None,
    best: NetworkIncumbent,
) -> Task:
    """Tasks with the same rules and weight number their arcs alike."""
    task = flatten(Query(graph, *ends, rules, weight, is_path=True), best.limits)
    if task is None:  # Without a history or a length, only a limit gives that.
        raise Stopped
    return task


def cheapest(
    task: Task, arcs: Arcs, weights: Numbers, best: NetworkIncumbent, below: int | None = None
) -> list[int] | None:
    """The cheapest path on these arcs, or None. `weights` has an entry for each of the task's."""
    best.check()
    best.stats["searches"] += 1
    narrowed = replace(narrow(task.flat, arcs), weights=weights[arcs])
    outcome = turns.solve(replace(task, flat=narrowed), "auto", best.limits, below, best.poll)
    if not outcome.proven or best.limits.stopped:
        raise Stopped
    if outcome.steps is None:
        return None
    path: list[int] = arcs[outcome.steps].tolist()
    return path if below is None or weights[path].sum() < below else None


def narrow(flat: Flat, arcs: Arcs) -> Flat:
    names = "tails", "heads", "weights", "sets", "back_sets", "origins"
    return replace(flat, **{name: getattr(flat, name)[arcs] for name in names})


def distinct_arcs(flat: Flat) -> Arcs:
    """No loops, and of parallel arcs with the same colors the cheapest, the same both ways."""
    order = np.lexsort((flat.origins, flat.weights, flat.sets, flat.heads, flat.tails))
    first = np.ones(len(order), dtype=bool)
    first[1:] = np.diff([flat.tails[order], flat.heads[order], flat.sets[order]]).any(axis=0)
    kept: Arcs = order[first & (flat.tails[order] != flat.heads[order])]
    return kept
