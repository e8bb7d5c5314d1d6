"""Disjoint paths, a tree or a separator on its graph."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch

from rainbowpath.model.graph import GraphData, data_of
from rainbowpath.plots.layout import Points, layout_around
from rainbowpath.plots.map import draw_edges
from rainbowpath.plots.names import Name, write_names
from rainbowpath.plots.palette import ALARM, INK, PLAIN, Palette, label, leading_track
from rainbowpath.results.backing import backing
from rainbowpath.results.networks import DisjointPaths, NetworkResult, Separator, SteinerTree
from rainbowpath.results.track import Track

_SIZE = 10.0, 5.0  # inches
_MOST_NAMED, _MOST_KEYS = 40, 24
_DASHES: tuple[Any, ...] = ("-", "--", ":", "-.")
_RING = {"marker": "o", "markerfacecolor": "none", "markeredgecolor": INK}
_CROSS = {"marker": "x", "markeredgecolor": ALARM, "markeredgewidth": 2}
_LINE = {"arrowstyle": "-", "shrinkA": 0, "shrinkB": 0}
_ARROW = {"arrowstyle": "-|>", "shrinkA": 8, "shrinkB": 8, "mutation_scale": 12}
_LEGEND: Any = {"loc": "outside lower center", "ncols": 6, "frameon": False, "markerscale": 0.7}

_Pins = dict[Any, tuple[float, float]]
_Keys = dict[str, Line2D]
"""The entries of the legend."""
_Look = tuple[str | None, str, str]
"""The name of a node's or an edge's first color, its paint and its shape."""
_PLAIN_LOOK: _Look = None, PLAIN, "o"


@dataclass(frozen=True)
class _Part:
    """Nodes and edges to draw in one style, with their colors."""

    nodes: Sequence[Any]
    edges: Sequence[tuple[Any, ...]] = ()
    tracks: Sequence[Track] = ()


@dataclass(frozen=True)
class _Drawing:
    parts: list[_Part]
    pins: _Pins
    """Where each node goes if the graph has no coordinates."""
    ringed: Sequence[Any]
    ring_name: str
    crossed: Sequence[Any] = ()


def draw_network(figure: Figure, result: NetworkResult, graph: GraphData | None) -> None:
    drawing = _drawing(result)
    graph = graph or _own_graph(drawing)
    at = {node: graph.nodes.position(node, "In the result,") for node in drawing.pins}
    layout = layout_around(graph, list(at.values()), list(drawing.pins.values()))
    points = {node: layout.points[position] for node, position in at.items()}
    others = np.setdiff1d(np.flatnonzero(~np.isnan(layout.points).any(axis=1)), list(at.values()))
    small = len(at) + len(others) <= _MOST_NAMED
    figure.set_size_inches(*_SIZE)
    figure.set_layout_engine("constrained")
    axes = figure.subplots()
    draw_edges(axes, layout, arrows=small and graph.directed)
    x, y = layout.points[others].T
    axes.scatter(x, y, 40 if small else 6, PLAIN, lw=0, zorder=2.5)
    arrows = isinstance(result, DisjointPaths) and len(at) <= _MOST_NAMED
    keys = _draw_chosen_edges(axes, drawing, points, arrows) | _draw_nodes(axes, drawing, points)
    if layout.aspect is not None:
        axes.set_aspect(layout.aspect, adjustable="datalim")
    axes.margins(0.08, 0.12)
    axes.set_axis_off()
    figure.legend(list(keys.values())[:_MOST_KEYS], list(keys)[:_MOST_KEYS], **_LEGEND)
    figure.draw_without_rendering()
    named = dict.fromkeys(
        [*drawing.ringed, *drawing.crossed, *(at if len(at) <= _MOST_NAMED else ())]
    )
    names = [Name(label(graph.nodes.label(at[node]), 20), points[node]) for node in named]
    for node in others.tolist() if small else ():
        names.append(Name(label(graph.nodes.label(node), 20), layout.points[node], faint=True))
    write_names(axes, names[: 2 * _MOST_NAMED], radius=10)


def _drawing(result: NetworkResult) -> _Drawing:
    if isinstance(result, DisjointPaths):
        parts = [_Part(route.nodes, route.edges, backing(route).tracks) for route in result.routes]
        ends = [node for part in parts for node in (part.nodes[0], part.nodes[-1])]
        return _Drawing(parts, _in_rows(parts), ends, "end")
    if isinstance(result, SteinerTree):
        part = _Part(result.nodes, result.edges, backing(result).tracks)
        return _Drawing([part], _by_depth(result), backing(result).terminals, "terminal")
    part = _Part(result.nodes, (), backing(result).tracks)
    return _Drawing([part], _in_a_column(result), backing(result).ends, "end", result.nodes)


def _in_rows(paths: list[_Part]) -> _Pins:
    """A row for each path. A node that several share lies between their rows."""
    width, places = max(len(path.edges) for path in paths), defaultdict(list)
    for row, path in enumerate(paths):
        for x, node in zip(np.linspace(0, width, len(path.nodes)), path.nodes, strict=True):
            places[node].append((x, -row))
    pins: _Pins = {}
    for node, each in places.items():
        x, y = np.mean(each, axis=0).round(3).tolist()
        while (x, y) in pins.values():
            y += 0.4  # It must not cover another node.
        pins[node] = x, y
    return pins


def _by_depth(tree: SteinerTree) -> _Pins:
    """Each node lies in the middle of the rows of the leaves beyond it."""
    leaves: Counter[Any] = Counter()
    for parent, node, *_ in reversed(tree.edges):
        leaves[node] = leaves[node] or 1
        leaves[parent] += leaves[node]
    root = tree.nodes[0]
    pins, free = {root: (0.0, -leaves[root] / 2)}, {root: 0}
    for parent, node, *_ in tree.edges:
        pins[node] = pins[parent][0] + 1, -free[parent] - leaves[node] / 2
        free[node] = free[parent]
        free[parent] += leaves[node]
    return pins


def _in_a_column(cut: Separator) -> _Pins:
    middle = (len(cut.nodes) - 1) / 2
    pins = {node: (2.0, middle - row) for row, node in enumerate(cut.nodes)}
    return {backing(cut).ends[0]: (0.0, 0.0), **pins, backing(cut).ends[1]: (4.0, 0.0)}


def _own_graph(drawing: _Drawing) -> GraphData:
    import networkx as nx

    return data_of(nx.empty_graph(list(drawing.pins)))


def _draw_chosen_edges(
    axes: Axes, drawing: _Drawing, points: dict[Any, Points], arrows: bool
) -> _Keys:
    keys: _Keys = {}
    drawn: Counter[frozenset[Any]] = Counter()
    for number, (part, dashes) in enumerate(zip(drawing.parts, cycle(_DASHES)), 1):
        if 1 < len(drawing.parts) <= len(_DASHES):
            keys[f"path {number}"] = Line2D([], [], color=INK, linestyle=dashes)
        for edge, (name, paint, _) in zip(part.edges, _looks(drawing, part, "edges"), strict=True):
            tail, head = ((points[node][0], points[node][1]) for node in edge[:2])
            bend = 0.2 * drawn[frozenset(edge[:2])]  # Parallel edges must not cover each other.
            drawn[frozenset(edge[:2])] += 1
            tips: dict[str, Any] = _ARROW if arrows else _LINE
            line = FancyArrowPatch(tail, head, connectionstyle=f"arc3,rad={bend}", **tips)
            line.set(color=paint if name else INK, linewidth=2, linestyle=dashes, zorder=3)
            axes.add_patch(line)
            if name is not None:
                keys[name] = Line2D([], [], color=paint, linewidth=2)
    return keys


def _draw_nodes(axes: Axes, drawing: _Drawing, points: dict[Any, Points]) -> _Keys:
    keys: _Keys = {}
    size = 11 if len(points) <= _MOST_NAMED else max(3, 70 / len(points) ** 0.5)

    def mark(nodes: Sequence[Any], name: str | None, size: float, **style: Any) -> None:
        x, y = np.reshape([points[node] for node in nodes], (-1, 2)).T
        (line,) = axes.plot(x, y, linestyle="", markersize=size, **style)
        if nodes and name is not None:
            keys[name] = line

    mark(drawing.ringed, drawing.ring_name, size + 7, zorder=5, **_RING)
    mark(drawing.crossed, "removed", size + 5, zorder=5, **_CROSS)
    looks = dict.fromkeys(points, _PLAIN_LOOK)
    for part in drawing.parts:
        looks.update(zip(part.nodes, _looks(drawing, part, "nodes"), strict=True))
    for name, paint, shape in dict.fromkeys(looks.values()):
        nodes = [node for node, look in looks.items() if look == (name, paint, shape)]
        mark(nodes, name, size, zorder=4, color=paint, marker=shape, markeredgecolor=INK)
    return keys


def _looks(drawing: _Drawing, part: _Part, on: str) -> list[_Look]:
    tracks = [track for each in drawing.parts for track in each.tracks]
    if (leading := leading_track(tracks, on)) is None:
        return [_PLAIN_LOOK] * len(part.nodes if on == "nodes" else part.edges)
    palette = Palette(tracks)
    attribute = leading.rule.color
    track = next(track for track in part.tracks if track.rule == leading.rule)
    return [
        (label(f"{attribute} {colors[0]}") if colors else None, *palette.look(attribute, colors))
        for colors in track.colors
    ]
