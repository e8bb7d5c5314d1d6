"""Paths for the peers that search states: they, too, forbid only the repeats that occur."""

from collections import Counter
from collections.abc import Callable

from benchmarks.instance import Answer, Instance, Query


def in_rounds(
    instance: Instance, query: Query, limit: float, search: Callable[[list[int], float], Answer]
) -> Answer:
    """`search` is given the nodes that may not repeat, and the seconds that are left."""
    once, seconds = [], 0.0
    while True:
        answer = search(once, max(0.0, limit - seconds))
        seconds += answer.seconds
        visits = Counter([query.source, *(instance.heads[arc] for arc in answer.arcs or ())])
        repeats = [node for node, count in visits.items() if count > 1]
        if query.kind == "walk" or not answer.proven or not repeats:
            return Answer(seconds, answer.proven, answer.arcs)
        once += repeats
