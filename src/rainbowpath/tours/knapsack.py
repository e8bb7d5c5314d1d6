"""A bound that is there at once: the nodes as items of a knapsack.

Half of each arc is charged to its tail, and half to its head. A node between the ends then costs
at least half of its cheapest way in and out, and the budget is filled with the nodes that give
most for that, the last one in part.
"""

from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbowpath.engines.flat import Ints
from rainbowpath.runtime.pacing import paced
from rainbowpath.tours.costs import Costs
from rainbowpath.tours.problem import Problem


def least_loss(problem: Problem) -> int:
    task, flat = problem.task, problem.task.flat
    costs = flat.weights.astype(np.int64)
    (way_in, before, second_in), (way_out, after, second_out) = (
        _two_cheapest(flat.nodes, *ends, costs, problem.budget)
        for ends in ((flat.heads, flat.tails), (flat.tails, flat.heads))
    )
    # A path does not leave a node for the one that it came from.
    apart = np.minimum(way_in + second_out, second_in + way_out)
    sizes = np.where(before == after, apart, way_in + way_out)
    room = 2 * problem.budget - int(way_out[task.source]) - int(way_in[task.target])
    return -most_value(problem.values, sizes, room, {task.source, task.target})


def most_value(values: NDArray[Any], sizes: Costs, room: int, ends: set[int]) -> int:
    """What the ends earn, and the most that other nodes can add. All numbers are whole."""
    nodes = np.flatnonzero(values > 0)
    nodes = nodes[~np.isin(nodes, list(ends))]
    # Values may be too large for a float, so they are compared as shares of the largest.
    shares = (values[nodes] / values[nodes].max(initial=1)).astype(float)
    nodes = nodes[np.argsort(-shares / np.maximum(sizes[nodes], 1e-9), kind="stable")]
    gains, needs = values[nodes].tolist(), sizes[nodes].tolist()
    rate = _last_rate(gains, needs, room)
    # Any rate gives a bound, so it does no harm that floats have chosen this one.
    over, under = rate.numerator, rate.denominator
    items = zip(paced(gains), needs, strict=True)
    surplus = sum(max(0, value * under - over * size) for value, size in items)
    return int(sum(values[list(ends)].tolist()) + (over * room + surplus) // under)


def _last_rate(values: list[int], sizes: list[int], room: int) -> Fraction:
    """The value for each unit of size of the first item that does not fit."""
    for value, size in zip(paced(values), sizes, strict=True):
        room -= size
        if room < 0 and size:
            return Fraction(value, size)
    return Fraction(0)


def _two_cheapest(
    count: int, nodes: Ints, others: Ints, costs: Costs, most: int
) -> tuple[Costs, Ints, Costs]:
    """By node: its cheapest arc, that arc's other end, and the cheapest with another end."""
    first, second = np.full((2, count), most, dtype=np.int64)
    np.minimum.at(first, nodes, costs)
    ends = np.full(count, -1, dtype=np.int32)
    cheapest = costs == first[nodes]
    ends[nodes[cheapest]] = others[cheapest]
    rest = others != ends[nodes]
    np.minimum.at(second, nodes[rest], costs[rest])
    return first, ends, second
