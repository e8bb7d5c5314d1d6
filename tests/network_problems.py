"""Small random questions about networks, with answers by exhaustive search."""

import math
from itertools import combinations

import networkx as nx
import oracle
from problems import KINDS, rule, value

SCALES = (1, 1, 1, 1, 0.25, 0.1, 2**0.5, 2**54)


def network(rng, kinds=KINDS, nodes=(4, 8), density=2.2):
    """A graph and rules. Nodes and edges have the cost `w`."""
    n, plain, scale = rng.randint(*nodes), rng.random() < 0.4, rng.choice(SCALES)
    palette = list("abcdefg"[: rng.randint(3, 7)])

    def attributes():
        w = rng.randint(0, 9) * scale + (rng.randrange(3) if scale > 9 else 0)
        return {"w": w, "hue": value(rng, palette, plain), "tone": value(rng, palette, plain)}

    G = rng.choice(kinds)()
    G.add_nodes_from((node, attributes()) for node in range(n))
    for _ in range(round(n * density * (1.6 if G.is_directed() else 1))):
        G.add_edge(rng.randrange(n), rng.randrange(n), **attributes())
    places = [("hue", "nodes"), ("tone", "nodes"), ("hue", "edges")]
    chosen = rng.sample(places, rng.choice([1, 1, 1, 2]))
    return G, [rule(rng, attribute, palette, on, history=False) for attribute, on in chosen]


def disjoint_problem(rng):
    G, rules = network(rng, nodes=(5, 8), density=3)
    pairs = [tuple(rng.sample(list(G), 2)) for _ in range(rng.randint(1, 3))]
    pairs += rng.choice([[], pairs[:1], pairs[:1] * 2, [pairs[0][::-1]], [(0, 0)]])
    options = {"disjoint": rng.choice(["nodes", "edges"]), "weight": rng.choice(["w", "w", None])}
    return (G, pairs[-4:]), options | {"rules": rules}


def tree_problem(rng):
    G, rules = network(rng, (nx.Graph, nx.MultiGraph), density=1.9)
    terminals = rng.sample(list(G), rng.choice([1, 2, 3, 3, 3, 4, 4, min(5, len(G))]))
    return (G, terminals), {"weight": rng.choice(["w", "w", None]), "rules": rules}


def separator_problem(rng):
    G, rules = network(rng, nodes=(5, 9))
    while rng.random() < 0.9 and G.has_edge(0, 1):
        G.remove_edge(0, 1)
    options = {"destroy": rng.choice(["valid", "invalid"]), "cost": rng.choice(["w", "w", None])}
    return (G, 0, int(rng.random() < 0.98)), options | {"rules": rules}


def cheapest_paths(G, pairs, *, disjoint, weight, rules):
    def choices(source, target):
        for cost, edges in oracle.routes(
            G, source, target, kind="path", rules=rules, weight=weight
        ):
            names = {e if G.is_directed() else (*sorted(e[:2]), *e[2:]) for e in edges}
            yield cost, names, {source, *(edge[1] for edge in edges)}, {source, target}

    def fit(one, other):
        nodes = disjoint == "edges" or one[2] & other[2] <= one[3] & other[3]
        return nodes and not one[1] & other[1]

    def cheapest(lists, cost, best):
        if not lists:
            return cost
        for path in lists[0] if all(lists) else ():
            if best is None or cost + path[0] < best:
                rest = [[other for other in each if fit(path, other)] for each in lists[1:]]
                best = cheapest(rest, cost + path[0], best)
        return best

    return cheapest([list(choices(*pair)) for pair in pairs], 0, None)


def cheapest_tree(G, terminals, *, weight, rules):
    """Each edge that leaves the tree so far is either taken or never taken."""
    found = []

    def grow(paths, leaving, cost):
        """`paths` has the nodes and edges from each node of the tree to each."""
        if all(node in paths for node in terminals):
            found.append(cost)
        elif leaving and cost < min(found, default=math.inf):
            (edge, data), *rest = leaving
            tail, head = edge[:2]
            new = {v: ([*p[tail][0], head], [*p[tail][1], edge]) for v, p in paths.items()}
            if all(_obeys(G, rules, *path) for path in new.values()):
                more = {v: p | {head: new[v]} for v, p in paths.items()}
                more[head] = {v: (n[::-1], e[::-1]) for v, (n, e) in new.items()}
                more[head][head] = [head], []
                steps = [s for s in (*rest, *oracle.steps_from(G, head)) if s[0][1] not in more]
                grow(more, steps, cost + data.get(weight, 1))
            grow(paths, rest, cost)

    root = terminals[0]
    steps = [step for step in oracle.steps_from(G, root) if step[0][1] != root]
    grow({root: {root: ([root], [])}}, steps, 0)
    return min(found, default=None)


def cheapest_separator(G, source, target, *, destroy, cost, rules):
    doomed = set()
    for _, edges in oracle.routes(G, source, target, kind="path", rules=()):
        nodes = [source, *(edge[1] for edge in edges)]
        if _obeys(G, rules, nodes, edges) == (destroy == "valid"):
            doomed.add(frozenset(nodes))
    inner = set(G) - {source, target}
    sets = (nodes for size in range(len(inner) + 1) for nodes in combinations(inner, size))
    hitting = (nodes for nodes in sets if not any(path.isdisjoint(nodes) for path in doomed))
    return min((sum(G.nodes[v].get(cost, 1) for v in nodes) for nodes in hitting), default=None)


def _obeys(G, rules, nodes, edges):
    return all(oracle.obeys(rule, oracle.values_along(G, rule, nodes, edges)) for rule in rules)
