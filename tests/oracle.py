"""Exhaustive search, written straight from the meaning of the rules. It uses no solver code."""

import heapq
import itertools

import networkx as nx


def colors(value):
    if isinstance(value, list | set | frozenset):
        return {color for color in value if color is not None}
    return set() if value is None or value != value else {value}


def r_of(rule, color):
    return rule.r if isinstance(rule.r, int) else rule.r.get(color, 0)


def allowed(rule, before, value):
    """Whether a step with this value may follow the values `before`."""
    for color in colors(value):
        window = before[max(0, len(before) - r_of(rule, color)) :]
        if sum(color in colors(earlier) for earlier in window) >= rule.at_most:
            return False
    return True


def obeys(rule, values, history=()):
    past = [*rule.history, *history]
    return all(allowed(rule, past + values[:i], value) for i, value in enumerate(values))


def longest_r(rule):
    return rule.r if isinstance(rule.r, int) else max(rule.r.values(), default=0)


def steps_from(G, node):
    """Each edge that leaves a node, named as routes name it, with its attributes."""
    edges = G.edges(node, keys=True, data=True) if G.is_multigraph() else G.edges(node, data=True)
    return [(edge[:-1], edge[-1]) for edge in edges]


def values_along(G, rule, nodes, edges):
    if rule.on == "nodes":
        return [G.nodes[node].get(rule.color) for node in nodes]
    return [G.edges[edge].get(rule.color) for edge in edges]


def routes(
    G, source, target, *, kind, rules, weight=None, max_length=None, length=None, max_detour=None
):
    """Every route as (cost, edges), cheapest first. Walks need a length limit."""
    most = _most_edges(G, source, target, max_length, length, max_detour)
    found = []

    def extend(nodes, edges, cost):
        if not all(obeys(rule, values_along(G, rule, nodes, edges)) for rule in rules):
            return
        if nodes[-1] == target and length in (None, len(edges)):
            found.append((cost, edges))
        if most is None or len(edges) < most:
            for edge, data in steps_from(G, nodes[-1]):
                if kind == "walk" or edge[1] not in nodes:
                    extend([*nodes, edge[1]], [*edges, edge], cost + data.get(weight, 1))

    extend([source], [], 0)
    return sorted(found, key=lambda route: route[0])


def best_cost(G, source, target, *, kind, rules, weight=None, **limits):
    """The optimum, or None if there is no route."""
    if kind == "walk" and all(limit is None for limit in limits.values()):
        return _best_walk_of_any_length(G, source, target, rules, weight)
    found = routes(G, source, target, kind=kind, rules=rules, weight=weight, **limits)
    return found[0][0] if found else None


def _most_edges(G, source, target, max_length, length, max_detour):
    if max_detour is None:
        return max_length if length is None else length
    if not nx.has_path(G, source, target):
        return 0
    return nx.shortest_path_length(G, source, target) + max_detour


def _best_walk_of_any_length(G, source, target, rules, weight):
    """Dijkstra on (node, the last values under each rule)."""
    if not all(obeys(rule, values_along(G, rule, [source], [])) for rule in rules):
        return None
    order, seen = itertools.count(), set()
    start = [[*rule.history, *values_along(G, rule, [source], [])] for rule in rules]
    queue = [(0, next(order), source, start)]
    while queue:
        cost, _, node, pasts = heapq.heappop(queue)
        if node == target:
            return cost
        pasts = [
            p[max(0, len(p) - longest_r(rule)) :] for rule, p in zip(rules, pasts, strict=True)
        ]
        if (node, repr(pasts)) in seen:
            continue
        seen.add((node, repr(pasts)))
        for edge, data in steps_from(G, node):
            values = [values_along(G, rule, [edge[1]], [edge])[0] for rule in rules]
            if all(map(allowed, rules, pasts, values)):
                longer = [[*past, value] for past, value in zip(pasts, values, strict=True)]
                heapq.heappush(queue, (cost + data.get(weight, 1), next(order), edge[1], longer))
    return None


def sequence_total(items, order, *, rules, transitions, cyclic, history, value=None):
    """The total of one sequence of item ids, or None if it is not allowed."""
    for rule in rules:
        values = [items[item].get(rule.color) for item in order]
        past = [items[item].get(rule.color) for item in history]
        if not obeys(rule, values, values * longest_r(rule) if cyclic else past):
            return None
    total = sum(items[item][value] for item in order) if value else 0
    if transitions is None:
        return total
    pairs = list(itertools.pairwise([*(order[-1:] if cyclic else history[-1:]), *order]))
    if any(pair not in transitions for pair in pairs):
        return None
    return total + sum(transitions[pair] for pair in pairs)
