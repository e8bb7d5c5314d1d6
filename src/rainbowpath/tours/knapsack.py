"""A bound that is there at once: the nodes as items of a knapsack.

Half of each arc is charged to its tail, and half to its head. A node between the ends then costs
at least half of its cheapest way in and out, and the budget is filled with the nodes that give
most for that, the last one in part.
"""

from fractions import Fraction

import numpy as np

from rainbowpath.engines.flat import Ints
from rainbowpath.tours.problem import Costs, Problem


def least_loss(problem: Problem) -> int:
    task, flat = problem.task, problem.task.flat
    costs = flat.weights.astype(np.int64)
    (way_in, before, second_in), (way_out, after, second_out) = (
        _two_cheapest(flat.nodes, *ends, costs, problem.budget)
        for ends in ((flat.heads, flat.tails), (flat.tails, flat.heads))
    )
    # A path does not leave a node for the one that it came from.
    apart = np.minimum(way_in + second_out, second_in + way_out)
    sizes = np.where(before == after, apart, way_in + way_out).tolist()
    room = 2 * problem.budget - int(way_out[task.source]) - int(way_in[task.target])
    values = problem.values.tolist()
    ends = task.source, task.target
    nodes = [node for node in np.flatnonzero(problem.values > 0).tolist() if node not in ends]
    if not nodes:
        return -int(values[task.source] + values[task.target])
    rate = _last_rate([(values[node], sizes[node]) for node in nodes], room)
    # Any rate gives a bound, so it does no harm that floats have chosen this one.
    over, under = rate.numerator, rate.denominator
    surplus = sum(max(0, values[node] * under - over * sizes[node]) for node in nodes)
    return -int(values[task.source] + values[task.target] + (over * room + surplus) // under)


def _last_rate(items: list[tuple[int, int]], room: int) -> Fraction:
    """The value for each unit of size of the first item that does not fit."""
    for value, size in sorted(items, key=lambda item: item[1] / item[0]):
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
