"""The whole picture: a map or a timeline, with the strip of colors below it."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure

from rainbowpath.base.words import counted
from rainbowpath.model.graph import GraphData
from rainbowpath.plots.farm import draw_farm
from rainbowpath.plots.map import draw_map
from rainbowpath.plots.names import keep_apart, write_names
from rainbowpath.plots.palette import INK, PLAIN, Palette, label, leading_track
from rainbowpath.plots.strip import MOST_ROWS, draw_strip, rows_of
from rainbowpath.results.backing import backing
from rainbowpath.results.farms import Farm
from rainbowpath.results.plans import Plan
from rainbowpath.results.routes import Route

_MOST_STEPS = 48
_WIDTH, _MAP_HEIGHT, _ROW_HEIGHT, _LETTER = 10.0, 4.2, 0.24, 0.075  # inches


def draw(figure: Figure, result: Route | Plan | Farm, graph: GraphData | None) -> None:
    if isinstance(result, Farm):
        draw_farm(figure, result, _WIDTH)
        return
    sequence = result.nodes if isinstance(result, Route) else result.items
    names = [
        label(name, 24) for name in (backing(result).details.steps.labels or sequence)[:_MOST_STEPS]
    ]
    palette = Palette(backing(result).tracks)
    rows = rows_of(
        backing(result).tracks,
        len(names),
        isinstance(result, Plan) and backing(result).cyclic,
        result.violations,
    )
    longest = _LETTER * max(map(len, names), default=0)
    upright = longest * len(names) > 0.8 * _WIDTH
    mapped = isinstance(result, Route) and graph is not None
    heights = [_MAP_HEIGHT if mapped else 0.55 + longest * upright]
    if rows:
        heights.append(_ROW_HEIGHT * min(len(rows), MOST_ROWS) + 0.2)
    figure.set_size_inches(_WIDTH, sum(heights) + 1.1 + longest * (upright and mapped))
    figure.set_layout_engine("constrained")
    top, *below = figure.subplots(len(heights), squeeze=False, height_ratios=heights)[:, 0]
    first = 0 if isinstance(result, Route) else 1
    numbers = [str(step) for step in range(first, first + len(names))]
    on_map = []
    if isinstance(result, Route) and graph is not None:
        on_map = draw_map(top, result, graph, palette)
    else:
        _draw_timeline(top, names, _paints(result, palette, len(names)), upright)
    for axes in below:
        draw_strip(axes, rows, palette, len(names))
    if below or not mapped:
        last = (below or [top])[0]
        last.set_xticks(
            range(len(names)), names if mapped else numbers, rotation=90 * (upright and mapped)
        )
        if len(names) < len(sequence):
            later = sum(each.step >= len(names) for each in result.violations)
            more = f". {counted(later, 'violation')} of the rest cannot be seen" * bool(later)
            last.set_xlabel(f"The first {len(names)} of {len(sequence):,}{more}")
    keep_apart(figure, [() if mapped else top.texts, *(axes.get_xticklabels() for axes in below)])
    write_names(top, on_map)


def _paints(result: Route | Plan, palette: Palette, steps: int) -> list[str]:
    track = leading_track(backing(result).tracks, "nodes")
    if track is None:
        return [PLAIN] * steps
    return [palette.look(track.rule.color, colors)[0] for colors in track.colors[:steps]]


def _draw_timeline(axes: Axes, names: Sequence[str], paints: Sequence[Any], upright: bool) -> None:
    fills = [to_rgba(paint, 0.45) for paint in paints]
    axes.bar(range(len(names)), 1, 0.94, color=fills, edgecolor=paints)
    for step, name in enumerate(names):
        axes.text(step, 0.5, name, ha="center", va="center", rotation=90 * upright, color=INK)
    axes.set(xlim=(-0.5, max(1, len(names)) - 0.5), ylim=(-0.02, 1.02), xticks=[], yticks=[])
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
