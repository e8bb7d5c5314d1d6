"""Tasks with more in them than most solvers know, as plain tasks on a larger flat problem."""

from dataclasses import replace

import numpy as np

from rainbowpath.base.errors import InputError
from rainbowpath.engines.flat import Task
from rainbowpath.engines.parameters import SearchParameters
from rainbowpath.model.query import MAX_LENGTH
from rainbowpath.runtime.limits import Limits

_BYTES_AN_ARC = 150


def worth_unrolling(task: Task) -> bool:
    """The label search needs no copies for its legs, but the sweep and CP-SAT do."""
    params = SearchParameters.current()
    return task.most_length is not None or len(task.flat.tails) <= params.most_unrolled_arcs


def unrolled(task: Task, limits: Limits) -> Task:
    """A copy of the nodes for each leg. An arc into the end of a leg leads to the next copy.

    So each route that visits the waypoints in order is exactly one route here.
    """
    if not task.via:
        return task
    flat, stops = task.flat, [task.source, *task.via, task.target]
    legs = len(stops) - 1
    limits.require_memory(_BYTES_AN_ARC * legs * (len(flat.tails) + flat.nodes))
    parts = []
    for leg, end in enumerate(stops[1:]):
        limits.check()
        arcs = np.arange(len(flat.tails))
        if task.is_path:
            others = [stop for stop in stops if stop != end]
            arcs = arcs[~np.isin(flat.heads, others) & (flat.tails != end)]
        heads = flat.heads[arcs] + flat.nodes * (leg + (flat.heads[arcs] == end) * (leg + 1 < legs))
        parts.append((arcs, flat.tails[arcs] + flat.nodes * leg, heads))
    arcs, tails, heads = map(np.concatenate, zip(*parts, strict=True))
    copies = flat.copy_of(arcs, legs * flat.nodes, tails, heads)
    copies = replace(copies, names=np.tile(flat.node_names(), legs))
    return replace(task, flat=copies, target=task.target + (legs - 1) * flat.nodes, via=())


def padded(task: Task, most: int, target_set: int) -> Task:
    """The routes of at most `most` arcs, filled up with free arcs to an exact length.

    With an exact length, the search can take cycles of negative weight. Each route is filled up in
    one way only: a walk by a loop, and a path by a chain of new nodes that it enters where it must.
    """
    if most >= MAX_LENGTH:
        raise InputError(
            f"With negative weights and cycles, max_length must be below {MAX_LENGTH:,}."
        )
    flat = task.flat
    chain = np.arange(flat.nodes, flat.nodes + (most + 1 if task.is_path else 1))
    links = (chain[:-1], chain[1:]) if task.is_path else (chain, chain)
    if task.is_path:
        arcs = np.flatnonzero(flat.tails != task.target)
        flat = replace(
            flat.copy_of(arcs, flat.nodes, flat.tails[arcs], flat.heads[arcs]), names=flat.names
        )
    tails = np.append(np.full(len(chain), task.target), links[0])
    back_sets = np.where(tails == task.target, target_set, 0)
    flat = flat.with_arcs(flat.nodes + len(chain), tails, np.append(chain, links[1]), back_sets)
    return replace(
        task, flat=flat, target=flat.nodes - 1, most_length=most + 1, exact=True, back_opening=()
    )
