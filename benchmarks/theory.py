"""Measure the paper's algorithms, for docs/theory.md.

    python -m benchmarks.theory [DATA_FOLDER]

Draws docs/images/families.png, and prints the sizes in it and the times. The flight queries run
only if DATA_FOLDER is given. It holds flights/nodes.csv, edges.csv and queries.csv.
"""

import argparse
import csv
import math
import random
import statistics
import time
from pathlib import Path

import networkx as nx
from matplotlib.figure import Figure

import rainbowpath as rp
from rainbowpath.model.graph import data_of
from rainbowpath.model.query import Query
from rainbowpath.theory.problem import problem_of
from rainbowpath.theory.run import Run
from rainbowpath.theory.walks import algorithm_1

PICTURE = Path(__file__).parents[1] / "docs" / "images" / "families.png"
COLORS = (10, 30, 100, 300, 1000)
DEGREE = 3


def funnel(colors: int, depth: int) -> nx.DiGraph:
    """Layers with a node of each color between s and t. Edges get random colors."""
    rng, G = random.Random(colors), nx.DiGraph()
    G.add_nodes_from([("s", {"color": "s"}), ("t", {"color": "t"})])
    for layer in range(depth):
        for color in range(colors):
            G.add_node((layer, color), color=color)
            before = [(layer - 1, c) for c in rng.sample(range(colors), DEGREE)] if layer else ["s"]
            G.add_edges_from((node, (layer, color)) for node in before)
    G.add_edges_from(((depth - 1, color), "t") for color in range(colors))
    for _, _, data in G.edges(data=True):
        data["color"] = rng.randrange(colors)
    return G


def largest_family(G: nx.DiGraph, rule: rp.Rule, pruned: bool) -> int:
    """Run Algorithm 1 itself, also where the public function would take a linear-time case."""
    data, run = data_of(G), Run(pruning="auto" if pruned else None)
    query = Query(data, data.nodes.positions["s"], data.nodes.positions["t"], (rule,), None, False)
    algorithm_1(problem_of(query, "representative", run.poll), run)
    return run.largest_family


def draw_families() -> None:
    figure = Figure(figsize=(10, 5.6), layout="constrained")
    panels = figure.subplots(2, 4, sharex=True, sharey=True)
    graphs = [funnel(colors, 4) for colors in COLORS]
    print(f"Largest family with {', '.join(map(str, COLORS))} colors")
    for on, row in zip(("nodes", "edges"), panels, strict=True):
        for r, panel in enumerate(row, 1):
            rule = rp.Rule("color", r, on=on)
            full, kept = ([largest_family(G, rule, p) for G in graphs] for p in (False, True))
            free = r - 1 if on == "nodes" else r  # All sequences at a node end in its color.
            bound = math.comb(free * (free + 1) // 2 + free, free)
            print(f"  {on}, r={r}: bound {bound}, kept {kept}, unpruned {full}", flush=True)
            if max(kept) > bound:
                raise SystemExit("A family exceeds the bound.")
            panel.loglog(COLORS, full, "s-", color="#D55E00", label="without pruning")
            panel.loglog(COLORS, kept, "o-", color="#0072B2", label="kept", markersize=4)
            panel.axhline(bound, color="black", linestyle="--", linewidth=1, label="bound")
            panel.set_title(f"Colors on {on}, r = {r}\nbound {bound:,}", fontsize=10)
            panel.xaxis.set_major_formatter("{x:,.0f}")
            panel.yaxis.set_major_formatter("{x:,.0f}")
    figure.supxlabel("Number of colors")
    figure.supylabel("Largest family of Algorithm 1")
    figure.legend(*panels[0][0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    PICTURE.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(PICTURE, dpi=110)


def compare(title: str, function, method: str, graph: rp.Graph, ends: list, **arguments) -> None:
    """Time a method on each pair of ends, and check its lengths against the default solver's."""
    seconds, routes = [], []
    for source, target in ends:
        start = time.perf_counter()
        routes.append(function(graph, source, target, method=method, **arguments))
        seconds.append(time.perf_counter() - start)
        expected = function(graph, source, target, **arguments)
        if (routes[-1].status, routes[-1].length) != (expected.status, expected.length):
            raise SystemExit(f"{method} and the default solver differ on {source} to {target}.")
    lengths = [route.length for route in routes if route]
    print(
        f"{title}: {len(ends)} queries, {len(lengths)} with a route "
        f"(lengths {min(lengths, default=None)} to {max(lengths, default=None)}), "
        f"median {statistics.median(seconds):.3f} s, slowest {max(seconds):.2f} s, "
        f"largest family {max(route.stats['largest_family'] for route in routes)}",
        flush=True,
    )


def time_flights(folder: Path) -> None:
    graph = rp.read_graph(folder / "edges.csv", nodes=folder / "nodes.csv")
    with open(folder / "queries.csv", newline="", encoding="utf-8") as file:
        ends = list(dict.fromkeys((row["source"], row["target"]) for row in csv.DictReader(file)))
    title = "Algorithm 1, flights, r=3"
    compare(title, rp.shortest_walk, "representative", graph, ends, color="country", r=3)


def strip(width: int, height: int, colors: int) -> nx.Graph:
    """A grid with both diagonals in each square, and random colors."""
    G, rng = nx.strong_product(nx.path_graph(width), nx.path_graph(height)), random.Random(0)
    nx.set_node_attributes(G, {node: rng.randrange(colors) for node in sorted(G)}, "color")
    return G


def time_detours() -> None:
    graph = rp.Graph.from_networkx(strip(100, 10, 5))
    ends = [((0, row), (99, row)) for row in range(0, 10, 2)]
    for limit in ({"max_detour": 2}, {"length": 99 + 2}):
        title = f"Algorithm 3, 1,000 nodes, distance 99, r=2, {limit}"
        compare(title, rp.shortest_path, "detour", graph, ends, r=2, **limit)


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the paper's algorithms.")
    parser.add_argument("data", nargs="?", type=Path, help="the folder that holds flights/")
    data = parser.parse_args().data
    draw_families()
    time_detours()
    if data:
        time_flights((data / "data" if (data / "data").is_dir() else data) / "flights")


if __name__ == "__main__":
    main()
