"""The routes of a task, cheapest first.

The routes that have not been given yet are split into groups, each of which follows a known route
and leaves it somewhere within a stretch. The best of a group is one search, on the network with a
copy of that known route in front. Giving it splits the group in three, however long it is.
"""

import heapq
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from rainbowpath.base.numbers import Number
from rainbowpath.engines.flat import Flat, Ints, Task
from rainbowpath.model.query import Outcome
from rainbowpath.runtime.limits import Limits

Solve = Callable[[Task], Outcome]

_END = -1  # It follows a route's last arc, and stands for stopping there.


@dataclass(frozen=True)
class _Group:
    """The routes that start like `along` and first differ from it at a step from `first` on."""

    along: tuple[int, ...]  # These are the keys of the known route's arcs.
    first: int
    banned: frozenset[int] = frozenset()  # They also avoid these arcs at the step `first`.


def ranked(task: Task, solve: Solve, limits: Limits, by_nodes: bool = False) -> Iterator[Outcome]:
    """Proven outcomes until there are no more routes, or one unproven one if a limit stops it.

    With `by_nodes`, parallel arcs share a key, so only the best route over the same nodes is given.
    """
    keys = task.flat.heads if by_nodes else np.arange(len(task.flat.heads), dtype=np.int32)
    best = solve(task)
    if best.steps is not None or not best.proven:
        yield best
    if best.steps is None or not best.proven:
        return
    order = count()
    waiting: list[tuple[Number, int, _Group, Outcome]] = []
    floor = best.cost
    groups = [_Group((*keys[best.steps].tolist(), _END), 0)]
    while True:
        for group in groups:
            outcome = _best_of(task, group, keys, solve)
            if outcome.steps is not None:
                heapq.heappush(waiting, (outcome.cost, next(order), group, outcome))
            if not outcome.proven or limits.stopped:
                least = waiting[0][3] if waiting else outcome
                yield Outcome(least.steps, False, floor, outcome.stats, least.cost)
                return
        if not waiting:
            return
        floor, _, group, best = heapq.heappop(waiting)
        yield best
        groups = _split(group, (*keys[best.steps or []].tolist(), _END))


def _split(group: _Group, route: tuple[int, ...]) -> list[_Group]:
    """The groups that hold all of this one but `route`."""
    fork = next(step for step, arc in enumerate(group.along) if arc != route[step])
    banned = (group.banned if fork == group.first else frozenset()) | {route[fork]}
    groups = [
        _Group(group.along[:fork], group.first, group.banned),
        _Group(group.along, fork, banned),
        _Group(route, fork + 1),
    ]
    return [group for group in groups if group.first < len(group.along)]


def _best_of(task: Task, group: _Group, keys: Ints, solve: Solve) -> Outcome:
    flat = task.flat
    may_stop_at_once = group.first == 0 and _END not in {group.along[0], *group.banned}
    if may_stop_at_once and task.source == task.target and not (task.exact and task.most_length):
        return Outcome([], True)
    narrowed, arcs = _narrow(task, group, keys)
    outcome = solve(replace(task, flat=narrowed, source=flat.nodes + 1, target=flat.nodes))
    if outcome.steps is not None:
        outcome.steps = arcs[outcome.steps].tolist()
    return outcome


def _narrow(task: Task, group: _Group, keys: Ints) -> tuple[Flat, np.ndarray]:
    """A network whose routes are the group's, and the old arc for each of its arcs.

    The first new node is the target. A route that reaches it has stopped, while one that reaches
    the old target goes on. The copies of the nodes along the known route follow it.
    """
    flat, sink = task.flat, task.flat.nodes
    nodes, following = [task.source], []
    for key in group.along[:-1]:
        leaving = flat.arcs_from(nodes[-1])
        following.append(leaving[keys[leaving] == key])
        nodes.append(int(flat.heads[following[-1][0]]))
    arcs, tails = [np.arange(len(flat.tails))], [flat.tails]
    for step in range(group.first, len(nodes)):
        leaving = flat.arcs_from(nodes[step])
        banned = [group.along[step], *(group.banned if step == group.first else ())]
        arcs.append(leaving[(keys[leaving, None] != banned).all(axis=1)])
        tails.append(np.full(len(arcs[-1]), sink + 1 + step))
    arc: np.ndarray = np.concatenate(arcs)
    tail = np.concatenate(tails)
    head = flat.heads[arc]
    last = head == task.target
    # A path has no use for the old target, nor for the nodes that all of the group have passed.
    kept = ~np.isin(head, [task.target, *nodes[: group.first + 1]] if task.is_path else [])
    along = np.concatenate([arc[:0], *following])
    steps = np.repeat(np.arange(len(following)), list(map(len, following)) or 0)
    stops = np.isin(steps + 1, _stops(task, group, nodes))
    parts = [
        (arc[kept], tail[kept], head[kept]),
        (arc[last], tail[last], np.full(last.sum(), sink)),
        (along, sink + 1 + steps, sink + 2 + steps),
        (along[stops], sink + 1 + steps[stops], np.full(stops.sum(), sink)),
    ]
    arc, tail, head = map(np.concatenate, zip(*parts, strict=True))
    names = flat.node_names()[np.concatenate([np.arange(sink), [task.target], nodes])]
    return replace(flat.copy_of(arc, len(names), tail, head), names=names), arc


def _stops(task: Task, group: _Group, nodes: list[int]) -> list[int]:
    """The steps at which a route of the group differs from the known one by stopping."""
    return [
        step
        for step in range(max(group.first, 1), len(nodes))
        if nodes[step] == task.target
        and group.along[step] != _END
        and not (step == group.first and _END in group.banned)
    ]
