"""Small random problems for the tests."""

import random
from itertools import count, pairwise
from unittest import mock

import networkx as nx
import slips
from hypothesis import strategies as st

import rainbowpath as rp
from rainbowpath.engines.search import Search
from rainbowpath.model.query import Outcome
from rainbowpath.runtime.limits import Limits

KINDS = (nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph)

# Problems are made from a seed: Hypothesis's own draws favor tiny ones, where nothing is pruned.
randoms = st.integers(0, 2**32).map(random.Random)


def value(rng, palette, plain):
    slips.allow(slips.OF_RANDOM_GRAPHS)  # Each random graph draws its colors here.
    roll = 1 if plain else rng.random()
    if roll < 0.12:
        return None
    return rng.sample(palette, 2) if roll < 0.24 else rng.choice(palette)


def rule(rng, attribute, palette, on="nodes", history=True):
    slips.allow(slips.OF_RANDOM_RULES)
    r = rng.choice([0, 1, 1, 2, 2, 2, 3, 3, 4, 5])
    if rng.random() < 0.2:
        r = {color: rng.randrange(6) for color in palette if rng.random() < 0.8}
    past = []
    if history and rng.random() < 0.25:
        past = [value(rng, palette, False) for _ in range(rng.randint(1, 4))]
    return rp.Rule(attribute, r, at_most=rng.choice([1, 1, 1, 2, 2, 3]), on=on, history=past)


def route_problem(rng, kind=None, most_nodes=8, bounded=False):
    """A graph, a source, a target, and the other arguments with `kind`."""
    n, plain = rng.randint(2, most_nodes), rng.random() < 0.4
    palette = list("abcdefg"[: rng.randint(3, 7)])
    kind = kind or rng.choice(["walk", "path"])
    limits = [{"max_length": rng.randint(0, 6)}, {"length": rng.randint(0, 6)}]
    limits += [{"max_detour": rng.randint(0, 2)}, {}, {}, {}]
    limit = rng.choice(limits[:3] if bounded and kind == "walk" else limits)
    least, scale = -6 if "length" in limit else 0, rng.choice([1, 1, 3, 0.25])
    G = rng.choice(KINDS)()
    for node in range(n):
        G.add_node(node, hue=value(rng, palette, plain), tone=value(rng, palette, plain))
    acyclic = G.is_directed() and rng.random() < 0.3
    for _ in range(rng.randint(n, 3 * n if G.is_directed() else 2 * n)):
        u = rng.randrange(n)
        v = min(n - 1, max(0, u + rng.choice([-2, -1, 0, 1, 1, 1, 2, 2, 3])))
        if u < v or not acyclic:
            G.add_edge(u, v, w=rng.randint(least, 9) * scale, hue=value(rng, palette, plain))
    places = [("hue", "nodes"), ("tone", "nodes"), ("hue", "edges")]
    chosen = rng.sample(places, rng.choice([1, 1, 2, 3]))
    rules = [rule(rng, attribute, palette, on) for attribute, on in chosen]
    ends = (0, n - 1) if rng.random() < 0.8 else (rng.randrange(n), rng.randrange(n))
    return G, *ends, {"kind": kind, "rules": rules, "weight": rng.choice(["w", "w", None]), **limit}


def grid_problem(rng):
    """Too large to list its routes, and with routes long enough for labels to pile up."""
    G = nx.convert_node_labels_to_integers(nx.grid_2d_graph(rng.randint(2, 4), rng.randint(4, 9)))
    G = G.to_directed() if rng.random() < 0.5 else G
    palette, plain = list(range(rng.randint(4, 12))), rng.random() < 0.6
    for data in G.nodes.values():
        data["hue"] = value(rng, palette, plain)
    for data in G.edges.values():
        data.update(w=rng.randint(0, 9), hue=value(rng, palette, plain))
    rules = [rule(rng, "hue", palette, rng.choice(["nodes", "nodes", "edges"]))]
    return G, 0, len(G) - 1, {"kind": "walk", "rules": rules, "weight": "w"}


def road_problem(rng, most_r=6):
    """A sparse map under one plain rule, where the two directions meet and states are suffixes."""
    G = nx.convert_node_labels_to_integers(nx.grid_2d_graph(rng.randint(2, 5), rng.randint(4, 12)))
    G = rng.choice([G, G.to_directed(), nx.MultiDiGraph(G)])
    G.remove_edges_from([edge for edge in G.edges if rng.random() < 0.08])
    r, blanks = rng.randint(1, most_r), rng.choice([0, 0, 0.2])
    palette, least = range(rng.randint(r + 1, 5 * r + 1)), rng.choice([0, 1, 5])
    scale = rng.choice([1, 1, 1, 0.125, 2**50 + 1])
    for data in [*G.nodes.values(), *G.edges.values()]:
        data["hue"] = None if rng.random() < blanks else rng.choice(palette)
        data["w"] = rng.randint(least, rng.choice([9, 9, 9, 60])) * scale
    rules = [rp.Rule("hue", r, on=rng.choice(["nodes", "nodes", "edges"]))]
    ends = rng.randrange(len(G) // 3), len(G) - 1 - rng.randrange(len(G) // 3)
    return G, *ends, {"kind": "walk", "rules": rules, "weight": "w"}


def layered_problem(rng):
    """Some colors are cheaper at every step, which is where prices matter."""
    palette, depth = list(range(rng.randint(3, 5))), rng.randint(3, 9)
    layers = [["s"], *([(step, color) for color in palette] for step in range(depth)), ["t"]]
    G, scale = nx.DiGraph(), rng.choice([1, 1, 7, 0.125, 2**54])
    G.add_nodes_from(["s", "t"])
    for before, after in pairwise(layers):
        for v in after:
            hue = None if v == "t" else v[1]
            G.add_node(v, hue=hue if rng.random() < 0.9 else value(rng, palette, False))
            for u in before:
                if rng.random() < 0.9:
                    G.add_edge(u, v, w=(4 * (hue or 0) + rng.randint(0, 6)) * scale + (scale > 9))
    rules = [rule(rng, "hue", palette)]
    return G, "s", "t", {"kind": "walk", "rules": rules, "weight": "w"}


def cp_sat_alone():
    """Make the search give up at once, so that `auto` turns to CP-SAT."""
    stats = {"method": "search", "labels": 0}
    return mock.patch.object(Search, "run", return_value=Outcome(None, False, None, stats))


def solve(G, source, target, options, **more):
    options = options | more
    function = rp.shortest_path if options.pop("kind") == "path" else rp.shortest_walk
    return function(G, source, target, **options)


def stop_at(last, interrupt=False):
    """A context in which the poll with this number ends the run."""
    polls = count()

    def poll(self, *_):
        if next(polls) >= last and not self.stopped:
            if interrupt:
                raise KeyboardInterrupt
            self.stopped = "time"
        return self.stopped is not None

    return mock.patch.object(Limits, "poll", poll)
