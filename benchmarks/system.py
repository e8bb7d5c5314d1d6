"""What is measured around the solver: a whole process, a batch, and a graph ten times as large."""

import json
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import rainbowpath as rp
from benchmarks import families
from benchmarks.instance import Instance
from benchmarks.report import OURS, Run
from benchmarks.routes import find, prepare

_NETWORKX_SCRIPT = """
import csv, sys
import networkx as nx
G = nx.MultiDiGraph()
with open(sys.argv[2], encoding="utf-8") as file:
    G.add_nodes_from((row["id"], row) for row in csv.DictReader(file))
with open(sys.argv[1], encoding="utf-8") as file:
    for row in csv.DictReader(file):
        G.add_edge(row["source"], row["target"], airline=row["airline"], km=int(row["km"]))
print(nx.dijkstra_path(G, "KEF", "NAN", weight="km"))
"""
# The least that such a script can do: no attributes but the weight, and no parallel edges.
_LEAN_SCRIPT = """
import csv, sys
import networkx as nx
G = nx.DiGraph()
with open(sys.argv[2], encoding="utf-8") as file:
    G.add_nodes_from(row[0] for row in list(csv.reader(file))[1:])
with open(sys.argv[1], encoding="utf-8") as file:
    G.add_weighted_edges_from((u, v, int(km)) for u, v, _, km in list(csv.reader(file))[1:])
print(nx.dijkstra_path(G, "KEF", "NAN"))
"""


def flight_command(data: Path) -> Iterator[Run]:
    """The median of 15 runs, taken in turns."""
    edges, nodes = (str(data / "flights" / name) for name in ("edges.csv", "nodes.csv"))
    flags = ["--nodes", nodes, "--color", "country", "-r", "3", "--weight", "km"]
    commands = {
        OURS: ["-m", "rainbowpath", "path", edges, "KEF", "NAN", *flags],
        "NetworkX": ["-c", _NETWORKX_SCRIPT, edges, nodes],
        "NetworkX, weights only": ["-c", _LEAN_SCRIPT, edges, nodes],
    }
    assert json.loads(_process([*commands[OURS], "--json"])[1])["cost"] == 16_001
    rounds = [{name: _process(line)[0] for name, line in commands.items()} for _ in range(15)]
    for name in commands:
        seconds = statistics.median(times[name] for times in rounds)
        yield "flight command", "KEF to NAN", name, seconds, True


def _process(arguments: list[str]) -> tuple[float, bytes]:
    began = time.perf_counter()
    done = subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
    return time.perf_counter() - began, done.stdout


def batch(instance: Instance) -> Iterator[Run]:
    """The median of 7 runs, taken in turns."""
    prepare(instance)
    queries = [{k: v for k, v in vars(query).items() if k != "cost"} for query in instance.queries]
    times = {OURS: [], "one thread": []}
    for name in [*times] * 7:
        began = time.perf_counter()
        threads = 2 if name == OURS else 1
        routes = rp.solve_many(instance.graph, queries, weight="weight", threads=threads)
        times[name].append(time.perf_counter() - began)
        assert [route.cost for route in routes] == [query.cost for query in instance.queries]
    for name, seconds in times.items():
        yield (
            f"{instance.name}, batch on two threads",
            "all",
            name,
            statistics.median(seconds),
            True,
        )


def scaling(seed: int) -> str:
    """A table of time and memory for each label: three walks with r = 8, on one thread."""
    lines = ["| Nodes | Labels | Seconds | Nanoseconds a label | Bytes a label |", "|---" * 5 + "|"]
    for nodes in (264_000, 2_640_000):
        instance = families.roads(seed, nodes, rs=(8,))
        prepare(instance)
        runs = [find(instance, query, threads=1) for query in instance.queries]
        assert all(route.status == "optimal" for route in runs)
        labels, seconds, size = (
            sum(route.stats[name] for route in runs) for name in ("labels", "seconds", "bytes")
        )
        figures = f"{labels:,} | {seconds:.2f} | {1e9 * seconds / labels:.0f} | {size / labels:.0f}"
        lines.append(f"| {instance.nodes:,} | {figures} |")
    return "\n".join(lines)
