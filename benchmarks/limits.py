"""How long after its time limit each public solver returns, on inputs of 180,000 nodes or rows."""

import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import rainbowpath as rp

LIMIT = 0.3
_ROWS, _COLUMNS = 300, 600
_SIZE = _ROWS * _COLUMNS


def overruns(seed: int) -> str:
    """Each call gets a new `Graph`, so that nothing is left from the call before it."""
    rng, lines = np.random.default_rng(seed), ["| Call | Status | Seconds late |", "|---|---|--:|"]
    edges, nodes = _grid(rng)
    with tempfile.TemporaryDirectory() as folder:
        proof = Path(folder, "proof.gz")
        rp.shortest_walk(_graph(edges, nodes), 0, _SIZE - 1, r=4, weight="km", certificate=proof)
        for name, call in _on_graphs(proof).items():
            lines.append(_timed(name, partial(call, _graph(edges, nodes))))
    lines += [_timed(name, call) for name, call in _on_tables(nodes).items()]
    return "\n".join(lines)


def _timed(name: str, call: Callable) -> str:
    began = time.perf_counter()
    result = call(time_limit=LIMIT)
    late = max(0, time.perf_counter() - began - LIMIT)
    return f"| {name} | {getattr(result, 'status', None) or result.cause} | {late:.2f} |"


def _grid(rng: np.random.Generator) -> tuple[dict, dict]:
    """Edges leave later the further they are from the first corner, so that journeys exist."""
    ids = np.arange(_SIZE).reshape(_ROWS, _COLUMNS)
    tails = np.concatenate([ids[:, :-1].ravel(), ids[:-1].ravel()])
    heads = np.concatenate([ids[:, 1:].ravel(), ids[1:].ravel()])
    departures = 3 * np.add(*np.divmod(tails, _COLUMNS)) + rng.random(len(tails))
    edges = {"source": tails, "target": heads, "km": rng.integers(1, 100, len(tails))}
    edges |= {"depart": departures, "arrive": departures + 1}
    nodes = {"id": ids.ravel(), "color": ids.ravel() % 23, "value": rng.integers(1, 10, _SIZE)}
    return edges, nodes | {"area": 1 + rng.random(_SIZE)}


def _graph(edges: dict, nodes: dict) -> rp.Graph:
    return rp.Graph.from_tables(edges, nodes, directed=False)


def _on_graphs(proof: Path) -> dict[str, Callable]:
    first, last = _COLUMNS + 1, _SIZE - _COLUMNS - 2
    ends = {"source": first, "target": last}
    hard = ends | {"r": 20, "weight": "km"}
    return {
        "shortest_path": partial(rp.shortest_path, **hard),
        "shortest_walk": partial(rp.shortest_walk, **hard),
        "shortest_paths": lambda graph, **limit: next(rp.shortest_paths(graph, **hard, **limit)),
        "shortest_walks": lambda graph, **limit: next(rp.shortest_walks(graph, **hard, **limit)),
        "solve_many": lambda graph, **limit: rp.solve_many(graph, [hard], **limit)[0],
        "explain": partial(rp.explain, **hard),
        "verify": partial(rp.verify, certificate=proof),
        "best_tour": partial(rp.best_tour, source=first, budget=50_000, weight="km", r=2),
        "best_journey": partial(rp.best_journey, **ends, r=2),
        "disjoint_paths": partial(rp.disjoint_paths, pairs=[(first, last)] * 3, weight="km", r=2),
        "steiner_tree": partial(rp.steiner_tree, terminals=[0, 70_000, last], weight="km", r=2),
        "separator": partial(rp.separator, **ends, r=2),
        "separator, valid": partial(rp.separator, **ends, r=2, destroy="valid", cost="area"),
    }


def _on_tables(rows: dict) -> dict[str, Callable]:
    cells = zip(*(column.tolist() for column in rows.values()), strict=True)
    items = {row[0]: dict(zip(rows, row, strict=True)) for row in cells}
    crops = {crop: {"color": crop % 5, "value": 1 + crop} for crop in range(9)}
    quota = rp.Quota("color", most=0.3, share=True)
    return {
        "plan": partial(rp.plan, items, 1000, r=12),
        "arrange": partial(rp.arrange, items, r=12),
        "plan_fields": partial(rp.plan_fields, crops, items, 6, r=2, quotas=quota),
    }
