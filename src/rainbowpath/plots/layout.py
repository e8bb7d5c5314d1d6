"""Which part of a graph to draw around a route, and where."""

import math
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rainbowpath.model.graph import GraphData
from rainbowpath.model.point_graph import PointGraph
from rainbowpath.model.points import GivenAxes
from rainbowpath.tables.table import Table

Points = NDArray[np.float64]
Pins = list[tuple[float, float]]

_MOST_PLACED = 2500
_MOST_SPRUNG = 120
_MOST_EDGES = 4000
_FEW_NODES = 6


@dataclass
class Layout:
    points: Points
    """By node. NaN for those that are not drawn."""
    edges: NDArray[np.int32]
    """The distinct pairs of nodes to draw an edge between."""
    aspect: float | None = None


def layout_around(graph: GraphData, route: list[int], pins: Pins | None = None) -> Layout:
    """`pins` has a place for each node of `route`, for a graph without coordinates."""
    points, geographic = _coordinates(graph)
    aspect = None
    if points is None or np.isnan(points[route]).any():
        points = _invented(graph, route, pins)
    else:
        aspect = _unwrap(points, route) if geographic else 1.0
        _keep_nearby(points, route)
    drawn = ~np.isnan(points[:, 0] + points[:, 1])
    if isinstance(graph, PointGraph):  # Its pairs may be too many to list.
        graph = graph.among(np.flatnonzero(drawn & (drawn.sum() <= _FEW_NODES)))
    kept = drawn[graph.tails] & drawn[graph.heads] & (graph.tails != graph.heads)
    edges = np.unique(np.column_stack([graph.tails[kept], graph.heads[kept]]), axis=0)
    if _FEW_NODES < drawn.sum() <= math.isqrt(2 * len(edges)) + 1:
        edges = edges[:0]  # Where all pairs are joined, edges say nothing.
    if len(edges) > _MOST_EDGES:
        lengths = np.hypot(*(points[edges[:, 0]] - points[edges[:, 1]]).T)
        edges = edges[np.argsort(lengths, kind="stable")[:_MOST_EDGES]]
    return Layout(points, edges, aspect)


def _coordinates(graph: GraphData) -> tuple[Points | None, bool]:
    """The nodes' own, and whether they are degrees."""
    table = graph.node_table
    if isinstance(graph, PointGraph):
        return np.column_stack(graph.points[:2]), graph.points.in_degrees
    if (axes := graph.axes or GivenAxes().find(table)) is not None and axes.x != axes.y:
        points = np.column_stack([_floats(table, name) for name in (axes.x, axes.y)])
        from_osm = graph.edge_table.find("osmid") is not None and not (abs(points) > 180).any()
        return points, axes.in_degrees or from_osm
    try:
        points = np.array(table.cells("pos"), dtype=float)
    except (TypeError, ValueError):
        return None, False
    return (points if points.shape == (table.rows, 2) else None), False


def _floats(table: Table, name: Hashable) -> Points:
    cells = table.parse_numbers(name)
    usable = (isinstance(cell, int | float) and abs(cell) < 1e300 for cell in cells)
    return np.array(
        [cell if ok else math.nan for cell, ok in zip(cells, usable, strict=True)], float
    )


def _unwrap(points: Points, route: list[int]) -> float:
    """Shift longitudes so that the route does not jump at the date line. Returns the aspect."""
    along = np.unwrap(points[route, 0], period=360)
    middle = (along.min() + along.max()) / 2
    points[:, 0] = (points[:, 0] - middle + 180) % 360 + middle - 180
    return 1 / max(0.3, math.cos(math.radians(points[route, 1].mean())))


def _keep_nearby(points: Points, route: list[int]) -> None:
    if len(points) <= _MOST_SPRUNG:
        return
    low, high = points[route].min(axis=0), points[route].max(axis=0)
    margin = 0.15 * (high - low).max() or math.inf
    inside = np.flatnonzero(((points >= low - margin) & (points <= high + margin)).all(axis=1))
    gaps = np.full(len(inside), math.inf)
    for point in points[route[:: 1 + len(route) // 200]]:
        gaps = np.minimum(gaps, np.hypot(*(points[inside] - point).T))
    hidden = np.ones(len(points), dtype=bool)
    hidden[inside[np.argsort(gaps, kind="stable")[:_MOST_PLACED]]] = False
    hidden[route] = False
    points[hidden] = math.nan


def _invented(graph: GraphData, route: list[int], pins: Pins | None) -> Points:
    points = np.full((len(graph.nodes), 2), math.nan)
    stops = list(dict.fromkeys(route))
    if len(stops) > _MOST_SPRUNG // 2:
        if pins is None:
            _snake(graph, stops, points)
        else:
            points[stops] = pins
        return points
    import networkx as nx

    nodes = _nearest(graph, stops)
    kept = np.isin(graph.tails, nodes) & np.isin(graph.heads, nodes)
    G = nx.Graph()
    G.add_nodes_from(nodes)
    G.add_edges_from(zip(graph.tails[kept].tolist(), graph.heads[kept].tolist(), strict=True))
    # The route is pinned on a gentle zigzag, where its chords and labels do not cover it.
    pins = pins or [(float(step), 0.35 * (-1) ** step) for step in range(len(stops))]
    placed, width = dict(zip(stops, pins, strict=True)), max(x for x, _ in pins)
    sprung = nx.spring_layout(G, k=0.7, pos=placed, fixed=stops, iterations=300, seed=1)
    points[nodes] = [sprung[node] for node in nodes]
    # What drifts beyond the route's ends is drawn in, so that the route fills the width.
    inside = points[:, 0].clip(0, width)
    points[:, 0] = inside + np.tanh((points[:, 0] - inside) / 3) * 0.12 * (width + 1)
    return points


def _nearest(graph: GraphData, stops: list[int]) -> list[int]:
    nodes = list(stops)
    while len(nodes) < _MOST_SPRUNG:
        near = [graph.heads[np.isin(graph.tails, nodes)], graph.tails[np.isin(graph.heads, nodes)]]
        new = np.setdiff1d(np.concatenate(near), nodes)
        if not len(new):
            break
        nodes += np.random.default_rng(1).permutation(new)[: _MOST_SPRUNG - len(nodes)].tolist()
    return nodes


def _snake(graph: GraphData, stops: list[int], points: Points) -> None:
    """A long route runs back and forth in rows, with its neighbors beside it."""
    width = math.ceil(math.sqrt(4 * len(stops)))
    rows, columns = np.divmod(np.arange(len(stops)), width)
    points[stops] = np.column_stack([np.where(rows % 2, width - 1 - columns, columns), -2.0 * rows])
    on_route, rng = ~np.isnan(points[:, 0]), np.random.default_rng(1)
    for own, other in ((graph.tails, graph.heads), (graph.heads, graph.tails)):
        edges = np.flatnonzero(on_route[own] & ~on_route[other])[:_MOST_PLACED]
        offsets = [rng.uniform(-0.3, 0.3, len(edges)), rng.choice([-0.7, 0.7], len(edges))]
        points[other[edges]] = points[own[edges]] + np.column_stack(offsets)
