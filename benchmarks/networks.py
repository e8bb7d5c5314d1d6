"""Steiner trees against a direct model in HiGHS, and disjoint paths and separators on flights."""

import random
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

import rainbowpath as rp
from benchmarks.instance import read_rows
from benchmarks.report import OURS, Run, Settings

_PAIRS = 20
_LEAST_NEIGHBORS = 5


def trees(data: Path, settings: Settings) -> Iterator[Run]:
    _load_libraries()
    for query in read_rows(data / "steiner" / "queries.csv"):
        name, r = query["name"], int(query["r"])
        G, terminals = read_steiner(data / "steiner" / name)
        best = None if query["cost"] == "none" else int(query["cost"])
        ours = partial(rp.steiner_tree, rp.Graph.from_networkx(G), terminals, r=r, weight="weight")
        runs = {OURS: _timed(ours, settings.limit)}
        if r == 2 and "HiGHS" in settings.peers:
            runs["HiGHS"] = _direct(G, terminals, settings.limit)
        for solver, (cost, seconds, proven) in runs.items():
            assert not proven or cost == best, f"{solver} gives {cost} on {name} with r = {r}"
            yield f"steiner, r = {r}", f"{name}, r = {r}", solver, seconds, proven


def read_steiner(folder: Path) -> tuple[nx.Graph, list[str]]:
    G, nodes = nx.Graph(), read_rows(folder / "nodes.csv")
    G.add_nodes_from((row["id"], {"color": row["color"]}) for row in nodes)
    for row in read_rows(folder / "edges.csv"):
        G.add_edge(row["source"], row["target"], weight=int(row["weight"]))
    return G, [row["id"] for row in nodes if row["terminal"] == "yes"]


def resilience(data: Path, limit: float, seed: int) -> Iterator[Run]:
    """By country with r = 3."""
    graph = rp.read_graph(data / "flights" / "edges.csv", nodes=data / "flights" / "nodes.csv")
    options = {"color": "country", "r": 3}
    calls = {
        "three disjoint paths": lambda *ends, **more: rp.disjoint_paths(
            graph, [ends] * 3, weight="km", **options, **more
        ),
        "separator": partial(rp.separator, graph, destroy="valid", **options),
    }
    _load_libraries()
    for kind, call in calls.items():
        for ends in airport_pairs(graph, seed):
            _, seconds, proven = _timed(partial(call, *ends), limit)
            yield f"resilience, {kind}", f"{kind} {'-'.join(ends)}", OURS, seconds, proven


def airport_pairs(graph: rp.Graph, seed: int) -> list[list[str]]:
    G = nx.DiGraph([edge[:2] for edge in graph.edges])
    busy = sorted(v for v in G if min(G.in_degree(v), G.out_degree(v)) >= _LEAST_NEIGHBORS)
    rng = random.Random(seed)
    return [rng.sample(busy, 2) for _ in range(_PAIRS)]


def _load_libraries() -> None:
    """Loading is not timed on any side."""
    import ortools.graph.python.max_flow
    import ortools.linear_solver.pywraplp
    import ortools.sat.python.cp_model  # noqa: F401


def _timed(call: Callable, limit: float) -> tuple[int | None, float, bool]:
    began = time.perf_counter()
    found = call(time_limit=limit)
    return found.cost, time.perf_counter() - began, found.status in ("optimal", "infeasible")


def _direct(G: nx.Graph, terminals: list[str], limit: float) -> tuple[int | None, float, bool]:
    """For r = 2. Arcs lead away from the first terminal, and carry a flow to each of the others.

    A node has at most one arc in, and at most one neighbor of each color, of its own none.
    """
    color, number = dict(G.nodes(data="color")), {node: index for index, node in enumerate(G)}
    arcs = [(u, v) for u, v in G.to_directed().edges if color[u] != color[v]]
    size, flows = len(arcs), len(terminals) - 1
    at_most_one = defaultdict(list)
    for arc, (u, v) in enumerate(arcs):
        for key in ((v,), (u, color[v]), (v, color[u])):
            at_most_one[key].append(arc)
    heads, tails = (_ones([[number[a[end]]] for a in arcs], len(G)).T for end in (1, 0))
    demands = np.zeros((flows, len(G)))
    demands[:, number[terminals[0]]] = -1
    demands[range(flows), [number[node] for node in terminals[1:]]] = 1
    blocks = [
        [_ones(list(at_most_one.values()), size), None],
        [sparse.vstack([-sparse.eye(size)] * flows), sparse.eye(size * flows)],
        [None, sparse.block_diag([heads - tails] * flows)],
    ]
    least = np.concatenate([np.full(len(at_most_one) + size * flows, -np.inf), demands.ravel()])
    most = np.concatenate([np.ones(len(at_most_one)), np.zeros(size * flows), demands.ravel()])
    rows = LinearConstraint(sparse.block_array(blocks), least, most)
    costs = np.pad([G.edges[arc]["weight"] for arc in arcs], (0, size * flows))
    whole, options = np.arange(len(costs)) < size, {"time_limit": limit, "mip_rel_gap": 0}
    began = time.perf_counter()
    found = milp(costs, constraints=rows, integrality=whole, bounds=Bounds(0, 1), options=options)
    cost = None if found.fun is None else round(found.fun)
    return cost, time.perf_counter() - began, found.status in (0, 2)


def _ones(rows: list[list[int]], width: int) -> sparse.coo_array:
    places = np.array([(row, column) for row, each in enumerate(rows) for column in each]).T
    return sparse.coo_array((np.ones(places.shape[1]), tuple(places)), (len(rows), width))
