"""Tours against CP-SAT and published tours, journeys on timetables, and walks with waypoints."""

import math
import random
import resource
import statistics
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import combinations, pairwise, permutations
from multiprocessing import get_context
from pathlib import Path

import numpy as np
from ortools.sat.python import cp_model

import rainbowpath as rp
from benchmarks.instance import read_rows
from benchmarks.peers.cpsat import timed

_SECONDS_FOR_CP_SAT_VALUE, _SECONDS_FOR_PUBLISHED = 3, 5
_SECONDS_FOR_A_DAY = 3


def sections(data: Path | None, limit: float, seed: int) -> dict[str, Callable[[], str]]:
    """Each gives a table of its own, since these are not sums of times."""
    needs = {
        "orienteering-values": ("tours", tour_values),
        "orienteering-proofs": ("tours", partial(tour_proofs, limit=limit)),
        "timetable-flights": ("timetable", flight_journeys),
        "waypoints": ("roads", partial(waypoints, seed=seed)),
    }
    found = {
        name: partial(run, data / folder)
        for name, (folder, run) in needs.items()
        if data and (data / folder).is_dir()
    }
    generated = {"many-places": many_places, "timetable-sizes": timetable_sizes}
    return found | {name: partial(run, seed) for name, run in generated.items()}


def _table(header: list[str], rows: list[list[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def _clocked(function: Callable, *arguments, **options):
    began = time.perf_counter()
    return function(*arguments, **options), time.perf_counter() - began


def _peak_memory() -> str:
    return f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:,.0f} MiB"


class _Places:
    """A round trip from the first place, with distances rounded as TSPLIB does."""

    def __init__(self, folder: Path, query: dict[str, str]) -> None:
        rows = read_rows(folder / f"{query['name']}.csv")
        self.budget, self.r = int(query["budget"]), int(query["r"])
        self.scores = [int(row["score"]) for row in rows]
        self.kinds = [row["kind"] or None for row in rows]
        points = [(float(row["x"]), float(row["y"])) for row in rows]
        self.distances = [[int(math.dist(a, b) + 0.5) for b in points] for a in points]

    def ours(self, seconds: float) -> tuple[int, int, float]:
        """The value of a tour, which must be valid, the bound, and the time."""
        pairs = list(combinations(range(len(self.scores)), 2))
        edges = dict(zip(("source", "target"), zip(*pairs, strict=True), strict=True))
        edges["weight"] = [self.distances[a][b] for a, b in pairs]
        nodes = {"id": range(len(self.scores)), "value": self.scores, "color": self.kinds}
        graph = rp.Graph.from_tables(edges, nodes, directed=False)
        options = {"budget": self.budget, "weight": "weight", "r": self.r, "time_limit": seconds}
        tour, taken = _clocked(rp.best_tour, graph, 0, **options)
        stops, kinds = tour.nodes, [self.kinds[node] for node in tour.nodes]
        assert (stops[0], stops[-1], len(set(stops))) == (0, 0, len(stops) - 1)
        assert sum(self.distances[a][b] for a, b in pairwise(stops)) <= self.budget
        assert not any(k and k in kinds[max(0, at - self.r) : at] for at, k in enumerate(kinds))
        return sum(self.scores[node] for node in stops[1:]), tour.bound, taken

    def direct(self, limit: float) -> tuple[int | None, float]:
        """A circuit with optional nodes, and a clause for each two arcs between equal kinds."""
        assert self.r in (0, 2)
        model, nodes, kinds = cp_model.CpModel(), range(len(self.scores)), self.kinds

        def clash(a: int, b: int) -> bool:
            return bool(self.r and kinds[a] and kinds[a] == kinds[b])

        pairs = [pair for pair in permutations(nodes, 2) if not clash(*pair)]
        taken = {pair: model.new_bool_var("") for pair in pairs}
        skipped = {node: model.new_bool_var("") for node in nodes[1:]}
        loops = [(node, node, literal) for node, literal in skipped.items()]
        model.add_circuit([*((*pair, literal) for pair, literal in taken.items()), *loops])
        model.add(sum(self.distances[a][b] * taken[a, b] for a, b in pairs) <= self.budget)
        for a, b in pairs:
            for c in (c for c in nodes if b and c != a and clash(a, c) and (b, c) in taken):
                model.add_bool_or([~taken[a, b], ~taken[b, c]])
        model.maximize(sum(self.scores) - sum(self.scores[n] * skipped[n] for n in skipped))
        solver, status, seconds = timed(model, limit)
        return round(solver.objective_value) if status == cp_model.OPTIMAL else None, seconds


def tour_values(folder: Path) -> str:
    """The other values are those of the query file."""
    rows = []
    for query in read_rows(folder / "queries.csv"):
        places = _Places(folder, query)
        value, bound, _ = places.ours(_SECONDS_FOR_CP_SAT_VALUE)
        later = ""
        if query["published"]:  # More time cannot make a tour worse.
            reached = value >= int(query["published"])
            later = value if reached else places.ours(_SECONDS_FOR_PUBLISHED)[0]
        known = query["cp_sat_value"], later, query["published"]
        rows.append([query["name"], query["r"], value, bound, *known])
    header = ["Places", "r", "Value in 3 s", "Bound", "CP-SAT in 30 s", "Within 5 s", "Published"]
    return _table(header, rows)


def tour_proofs(folder: Path, limit: float) -> str:
    rows = []
    for query in read_rows(folder / "queries.csv"):
        if query["cp_sat_value"] == query["cp_sat_bound"]:
            places = _Places(folder, query)
            (value, bound, ours), (best, theirs) = places.ours(limit), places.direct(limit)
            assert value == bound == int(query["cp_sat_value"])
            assert best in (None, value)
            ratio = f"{'>' * (best is None)}{theirs / ours:.1f}"
            rows.append([query["name"], query["r"], f"{ours:.1f} s", f"{theirs:.1f} s", ratio])
    return _table(["Places", "r", "rainbowpath", "CP-SAT", "Ratio"], rows)


def many_places(seed: int) -> str:
    """Each in a process of its own. Time and memory include making the graph."""
    rows = []
    for places, target in ((6_000, None), (6_000, 1), (50_000, None)):
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            figures = pool.submit(_generated_day, seed, places, target).result()
        rows.append([f"{places:,}", "round trip" if target is None else "to a target", *figures])
    return _table(["Places", "Tour", "Stops", "Value", "Bound", "Time", "Peak memory"], rows)


def _generated_day(seed: int, size: int, target: int | None) -> list[object]:
    """Eight hours on foot in a city, all of whose places are within reach."""
    rng = np.random.default_rng(seed)
    places = {"lat": rng.uniform(48.82, 48.9, size), "lon": rng.uniform(2.28, 2.42, size)}
    places |= {"value": rng.integers(1, 101, size), "stay": rng.integers(5, 61, size)}
    places["stay"][[0, target or 0]] = 0  # A stay at either end would not count.
    graph, making = _clocked(
        rp.Graph.from_points, places | {"kind": np.arange(size) % 6}, speed=4.5
    )
    options = {"budget": 480, "weight": "minutes", "stay": "stay", "r": 2, "color": "kind"}
    tour, seconds = _clocked(
        rp.best_tour, graph, 0, target, time_limit=_SECONDS_FOR_A_DAY, **options
    )
    assert tour.length > 1
    return [tour.length - 1, tour.value, tour.bound, f"{making + seconds:.1f} s", _peak_memory()]


def flight_journeys(folder: Path) -> str:
    """The first pass prepares the graph."""
    graph, queries = rp.read_graph(folder / "flights.csv"), read_rows(folder / "queries.csv")

    def seconds(query: dict[str, str]) -> float:
        rule = rp.Rule("carrier", int(query["r"]), on="edges", time=query["time"] or None)
        options = {"depart": "departure", "arrive": "arrival", "start": query["start"]}
        options |= {"min_wait": 45, "max_wait": int(query["max_wait"] or 0) or None, "rules": rule}
        found, taken = _clocked(rp.best_journey, graph, query["source"], query["target"], **options)
        assert found.status in ("optimal", "infeasible")
        assert str(found.cost).lower() == query["cost"]
        return 1000 * taken

    _, times = (list(map(seconds, queries)) for _ in range(2))
    row = [len(times), f"{statistics.median(times):.1f} ms", f"{max(times):.1f} ms"]
    return _table(["Journeys", "Median", "Longest"], [row])


def timetable_sizes(seed: int) -> str:
    """Each in a process of its own. Time and memory include preparing, and memory the graph."""
    rows = []
    for connections in (100_000, 1_000_000):
        for max_wait in (None, 360):
            with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                figures = pool.submit(_generated_journey, seed, connections, max_wait).result()
            rows.append([f"{connections:,}", max_wait, *figures])
    return _table(["Connections", "max_wait", "First query", "Second", "Peak memory"], rows)


def _generated_journey(seed: int, connections: int, max_wait: int | None) -> list[str]:
    """A week, with 200 departures a station on average, and far more at the hubs."""
    rng, stations = np.random.default_rng(seed), connections // 200
    tails, heads = (stations * rng.random((2, connections)) ** 2).astype(int)
    departures = rng.integers(7 * 24 * 60, size=connections)
    edges = {"source": tails, "target": heads, "carrier": rng.integers(12, size=connections)}
    edges |= {"depart": departures, "arrive": departures + rng.integers(30, 300, connections)}
    graph, figures = rp.Graph.from_tables(edges), []
    options = {"min_wait": 45, "max_wait": max_wait, "r": 2, "edge_color": "carrier"}
    for ends in ((stations - 1, stations - 2), (stations - 3, stations - 4)):
        journey, seconds = _clocked(rp.best_journey, graph, *ends, **options)
        assert journey.status == "optimal"
        figures.append(f"{seconds:.2f} s")
    return [*figures, _peak_memory()]


def waypoints(folder: Path, seed: int, trips: int = 20) -> str:
    """Most random waypoints lie in dead ends, so trips are drawn until enough have a walk."""
    files = (next(folder.glob(f"{name}.csv*")) for name in ("edges", "nodes"))
    graph = rp.read_graph(next(files), nodes=next(files), directed=False)
    walk, rng = partial(rp.shortest_walk, graph, r=4, weight="weight"), random.Random(seed)
    walk(*graph.nodes[:2], via=graph.nodes[2:3])
    pairs = {"optimal": [], "infeasible": []}
    while len(pairs["optimal"]) < trips:
        source, *via, target = stops = rng.sample(graph.nodes, 5)
        route, whole = _clocked(walk, source, target, via=via)
        if route or len(pairs["infeasible"]) < trips:
            pairs[route.status].append(
                (whole, sum(_clocked(walk, *leg)[1] for leg in pairwise(stops)))
            )
    rows = []
    for status, times in ((status, times) for status, times in pairs.items() if times):
        whole, legs = map(sum, zip(*times, strict=True))
        ratios = whole / legs, max(one / other for one, other in times)
        rows.append([status, len(times), f"{whole:.2f} s", *(f"{each:.2f}" for each in ratios)])
    return _table(["Walks", "Number", "Time", "Ratio to the legs", "Largest ratio"], rows)
