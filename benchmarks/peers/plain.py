"""A* on (node, last r colors) in plain Python, and SciPy's Dijkstra without colors."""

import heapq
import time

from scipy.sparse.csgraph import dijkstra

from benchmarks.instance import Answer, Instance, Query
from benchmarks.peers.rounds import in_rounds


def a_star(instance: Instance, query: Query, limit: float) -> Answer:
    distances = instance.distances_to(query.target)
    moves = [
        [
            (instance.heads[arc], instance.color_of(arc), instance.weights[arc], arc)
            for arc in arcs
            if distances[instance.heads[arc]] is not None
        ]
        for arcs in instance.leaving
    ]
    start = tuple(instance.first_colors(query))
    return in_rounds(
        instance,
        query,
        limit,
        lambda once, left: _search(query, start, moves, distances, once, left),
    )


def _search(query: Query, start, moves, distances, once: list[int], limit: float) -> Answer:
    began, r = time.perf_counter(), query.r
    bits = {node: 1 << bit for bit, node in enumerate(once)}
    state = query.source, start, bits.get(query.source, 0)
    best, queue = {state: (0, None, None)}, [(0, 0, state)]
    while queue and time.perf_counter() - began < limit:
        _, negated, state = heapq.heappop(queue)
        (node, recent, seen), cost = state, -negated
        if cost > best[state][0]:
            continue
        if node == query.target:
            arcs = []
            while best[state][1] is not None:
                _, state, arc = best[state]
                arcs.append(arc)
            return Answer(time.perf_counter() - began, True, arcs[::-1])
        for head, color, weight, arc in moves[node]:
            if color in recent or (seen and seen & bits.get(head, 0)):
                continue
            after, total = (
                (head, (color, *recent[: r - 1]), seen | bits.get(head, 0)),
                cost + weight,
            )
            if after not in best or total < best[after][0]:
                best[after] = total, state, arc
                heapq.heappush(queue, (total + distances[head], -total, after))
    return Answer(time.perf_counter() - began, not queue)


def colorless_seconds(instance: Instance, query: Query) -> float:
    matrix, began = instance.matrix, time.perf_counter()
    dijkstra(matrix, indices=query.source, return_predecessors=True)
    return time.perf_counter() - began
