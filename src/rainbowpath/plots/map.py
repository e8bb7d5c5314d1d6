"""A route on its graph."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from rainbowpath.model.graph import GraphData
from rainbowpath.plots.layout import Layout, Points, layout_around
from rainbowpath.plots.names import Name
from rainbowpath.plots.palette import INK, PLAIN, Palette, label, leading_track
from rainbowpath.results.backing import backing
from rainbowpath.results.routes import Route
from rainbowpath.tables.cells import colors_of

_MOST_NAMED = 25
_MOST_ARROWS = 60


def draw_map(axes: Axes, route: Route, graph: GraphData, palette: Palette) -> list[Name]:
    """Returns the names to write once the map has its size, the most important first."""
    stops = [graph.nodes.position(node, "In the route,") for node in route.nodes]
    layout = layout_around(graph, stops)
    points = layout.points
    others = np.setdiff1d(np.flatnonzero(~np.isnan(points).any(axis=1)), stops).tolist()
    small = len(others) + len(set(stops)) <= _MOST_NAMED
    draw_edges(axes, layout, arrows=small and graph.directed)
    _draw_steps(axes, route, points[stops], palette)
    size = 150 if len(stops) <= _MOST_NAMED else max(14, 3000 / len(stops))
    _draw_nodes(
        axes,
        route,
        graph,
        palette,
        points,
        others,
        70 if small else 9 if len(stops) <= _MOST_ARROWS else 2,
        on_route=False,
    )
    _draw_nodes(axes, route, graph, palette, points, stops, size, on_route=True)
    names: dict[int, Name] = {}
    for step in (0, len(stops) - 1, *(range(len(stops)) if len(stops) <= _MOST_NAMED else ())):
        # A name goes on the outside of its bend, away from the arrows and its neighbors' names.
        node = stops[step]
        bend = points[stops[max(0, step - 1) : step + 2], 1].mean() - points[node, 1]
        names.setdefault(node, Name(label(graph.nodes.label(node), 20), points[node], bend > 0))
    for node in others if small else ():
        names[node] = Name(label(graph.nodes.label(node), 20), points[node], faint=True)
    if layout.aspect is not None:
        axes.set_aspect(layout.aspect, adjustable="datalim")
    axes.margins(0.06, 0.1)
    axes.set_axis_off()
    return list(names.values())


def draw_edges(axes: Axes, layout: Layout, arrows: bool) -> None:
    lines = layout.points[layout.edges]
    if arrows:
        for tail, head in lines:
            _arrow(axes, tail, head, "#C4C4C4", 1.0)
    else:
        width = 1.0 if len(lines) < 500 else 0.4
        axes.add_collection(LineCollection(list(lines), colors="#D4D4D4", linewidths=width))


def _draw_steps(axes: Axes, route: Route, points: Points, palette: Palette) -> None:
    track = leading_track(backing(route).tracks, "edges")
    paints = [INK] * len(route.edges)
    if track is not None:
        paints = [palette.look(track.rule.color, colors)[0] for colors in track.colors]
    if len(paints) > _MOST_ARROWS:
        axes.add_collection(LineCollection(list(pairwise(points)), colors=paints, linewidths=1.0))
        return
    for (tail, head), paint in zip(pairwise(points), paints, strict=True):
        _arrow(axes, tail, head, paint, 2.2)


def _arrow(
    axes: Axes, tail: Sequence[float], head: Sequence[float], paint: str, width: float
) -> None:
    style = {"arrowstyle": "-|>", "color": paint, "lw": width, "shrinkA": 5, "shrinkB": 6}
    axes.annotate("", (head[0], head[1]), (tail[0], tail[1]), arrowprops=style, zorder=1 + width)


def _draw_nodes(
    axes: Axes,
    route: Route,
    graph: GraphData,
    palette: Palette,
    points: Points,
    nodes: list[int],
    size: float,
    on_route: bool,
) -> None:
    track = leading_track(backing(route).tracks, "nodes")
    rule = None if track is None else track.rule
    by_look = defaultdict(list)
    for node in nodes:
        look = PLAIN, "o"
        if rule is not None:
            look = palette.look(rule.color, colors_of(graph.node_table.column(rule.color)[node]))
        by_look[look].append(node)
    for (paint, shape), group in by_look.items():
        x, y = points[group].T
        rim, layer = (float(size > 50), 5) if on_route else (0, 2.5)
        alpha = 1 if on_route else 0.6
        axes.scatter(
            x, y, size, paint, marker=shape, edgecolors=INK, lw=rim, alpha=alpha, zorder=layer
        )
