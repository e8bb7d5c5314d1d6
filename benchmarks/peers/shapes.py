"""What the direct models of routes share, in CP-SAT and in HiGHS."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from benchmarks.instance import Instance, Query

_MOST_ARCS = 100_000


def has_direct_model(instance: Instance, query: Query) -> bool:
    """Windows need each node's step, and constraints on neighbors a path with r = 2."""
    if len(instance.tails) > _MOST_ARCS or instance.on_edges:
        return False
    short = all(each.kind == "path" and each.r == 2 for each in instance.queries)
    return short or steps(instance, query) is not None


def steps(instance: Instance, query: Query) -> dict[int, int] | None:
    """The step at which each node is reached, if that is the same on every route."""
    found, reached = {query.source: 0}, [query.source]
    for node in reached:
        for head in (instance.heads[arc] for arc in instance.leaving[node]):
            if head not in found:
                found[head] = found[node] + 1
                reached.append(head)
            elif found[head] != found[node] + 1:
                return None
    return found


def windows(instance: Instance, query: Query, step_of: dict[int, int]) -> Iterator[list[int]]:
    """The nodes of one color in r + 1 steps in a row. A route has at most one of each list."""
    carriers = defaultdict(list)
    for node, step in step_of.items():
        carriers[instance.colors[node], step].append(node)
    for color in set(instance.colors):
        for first in range(max(1, max(step_of.values()) - query.r + 1)):
            window = range(first, first + query.r + 1)
            if len(nodes := [node for step in window for node in carriers[color, step]]) > 1:
                yield nodes


def route(instance: Instance, query: Query, taken: Iterable[int]) -> list[int]:
    leaving = {instance.tails[arc]: arc for arc in taken}
    arcs = [leaving[query.source]]
    while instance.heads[arcs[-1]] != query.target:
        arcs.append(leaving[instance.heads[arcs[-1]]])
    return arcs
