"""Disjoint paths, by branch and price. A branch bans resources for some of the paths."""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from itertools import count

from rainbowpath.model.questions import DisjointQuery
from rainbowpath.networks.incumbent import NetworkIncumbent
from rainbowpath.networks.parameters import NetworkParameters
from rainbowpath.networks.pricing import Pricing
from rainbowpath.networks.resources import Group, Paths, Prices, Share

_Branch = tuple[Group, ...]


def solve(query: DisjointQuery, best: NetworkIncumbent) -> None:
    paths, order = Paths(query, best), count()
    waiting = [(0, 0, paths.groups)]
    while waiting and not best.proven:
        bound, _, branch = heapq.heappop(waiting)
        best.stats["branches"] += 1
        others = waiting[0][0] if waiting else best.cutoff + 1
        bound, parts = _explore(paths, branch, bound, others, best)
        for part in parts:
            heapq.heappush(waiting, (bound, -next(order), part))
        best.raise_bound(waiting[0][0] if waiting else best.cutoff + 1)


def _explore(
    paths: Paths, branch: _Branch, bound: int, others: int, best: NetworkIncumbent
) -> tuple[int, list[_Branch]]:
    """A bound for a branch, and the parts that are left of it. `others` bounds all others."""

    def is_settled(found: int = 0) -> bool:
        """Whether, with this bound too, the branch cannot beat the best solution."""
        nonlocal bound
        bound = max(bound, found)
        best.raise_bound(min(bound, others))
        return bound > best.cutoff

    alone = []
    for index, group in enumerate(branch):
        if (path := paths.cheapest(group)) is None:
            return bound, []
        alone += [Share(1, index, path)] * group.size
    if not is_settled(sum(share.path.cost for share in alone)):
        paths.pack(branch, alone)
    first = None if is_settled() else _first_prices(paths, branch, alone)
    if first is None or is_settled():
        return bound, []
    pricing = Pricing(paths, branch, best)
    if any(map(is_settled, pricing.bounds(first))) or is_settled():
        return bound, []
    # Where rounding leaves a gap although the shares fit together, the unpriced paths still clash.
    return bound, _parts(branch, pricing.shares) or _parts(branch, alone)


def _first_prices(paths: Paths, branch: _Branch, alone: list[Share]) -> Prices | None:
    """For one pair, those of the cheapest flow. None if there is not even a flow."""
    if len(branch) > 1 or len(alone[0].path.arcs) <= NetworkParameters.current().short_path:
        return {}
    if (flow := paths.flow(branch[0])) is None:
        return None
    paths.pack(branch, among=flow[0])
    return flow[1]


def _parts(groups: _Branch, shares: Sequence[Share]) -> list[_Branch]:
    """Split a branch on the resource that is most fought over. Empty if there is none."""
    users: dict[int, dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
    for share in shares:
        for resource in share.path.resources:
            users[resource][share.group].append(share.amount)
    fights = []
    for resource, amounts in users.items():
        first, *others = sorted(amounts, key=lambda group: -sum(amounts[group]))
        if others:
            fights.append((sum(amounts[others[0]]), resource, first, others[0]))
        elif len(amounts[first]) > 1 and groups[first].size > 1:
            fights.append((0, resource, first, first))
    if not fights:
        return []
    _, resource, first, second = max(fights)

    def banning(index: int, size: int) -> _Branch:
        group = groups[index]
        barred = Group(group.pair, size, group.banned | {resource})
        free = [group._replace(size=group.size - size)] if size < group.size else []
        return (*groups[:index], barred, *free, *groups[index + 1 :])

    if first == second:  # The paths of a group are alike, so the last may be the one to use it.
        return [banning(first, groups[first].size - 1)]
    return [banning(index, groups[index].size) for index in (first, second)]
