"""Write names so that none covers another."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from matplotlib.text import Text
from matplotlib.transforms import Bbox

from rainbowpath.plots.layout import Points
from rainbowpath.plots.palette import INK

_NODE_RADIUS, _GAP, _RING = 6, 1.5, 13  # points
_RINGS = 12


@dataclass
class Name:
    text: str
    point: Points
    below: bool = False
    """Whether it is better below its point than above."""
    faint: bool = False


def keep_apart(figure: Figure, rows: Iterable[Sequence[Text]]) -> None:
    """Lay the figure out, with each row of texts upright if it is too tight."""
    figure.draw_without_rendering()
    tight = [
        texts
        for texts in rows
        if any(a.get_window_extent().overlaps(b.get_window_extent()) for a, b in pairwise(texts))
    ]
    for text in (text for texts in tight for text in texts):
        text.set_rotation(90)
    if tight:
        figure.draw_without_rendering()


def write_names(axes: Axes, names: Sequence[Name], radius: float = _NODE_RADIUS) -> None:
    """Give each name the nearest free place on a finished map. Without one, it is left out."""
    scale = axes.figure.dpi / 72
    centers = [axes.transData.transform(name.point) for name in names]
    taken = [Bbox([center, center]).padded(radius * scale) for center in centers]
    for name, center in zip(names, centers, strict=True):
        point = name.point[0], name.point[1]
        text = axes.annotate(
            name.text,
            point,
            (0, 0),
            textcoords="offset points",
            ha="center",
            va="center",
            color="#666666" if name.faint else INK,
            weight="normal" if name.faint else "bold",
            path_effects=[withStroke(linewidth=3, foreground="white")],
            zorder=6,
            in_layout=False,
        )
        box = text.get_window_extent().padded(_GAP * scale)
        for ring, x, y in _offsets(box.width / scale, box.height / scale, name.below, radius):
            moved = box.translated(x * scale, y * scale)
            inside = axes.bbox.contains(*moved.min) and axes.bbox.contains(*moved.max)
            if inside and not moved.count_overlaps(taken):
                text.set_position((x, y))
                taken.append(moved)
                if ring:
                    _lead(axes, point, (center.clip(moved.min, moved.max) - center) / scale)
                break
        else:
            text.remove()


def _offsets(
    width: float, height: float, below: bool, radius: float
) -> Iterator[tuple[int, float, float]]:
    """Places for the middle of a name, ring by ring around its point."""
    angles = [90, 270, 0, 180, 45, 135, 315, 225, 70, 110, 290, 250, 20, 160, 340, 200]
    for ring in range(_RINGS):
        reach = radius + 1 + ring * _RING
        for angle in map(math.radians, angles):
            x, y = math.cos(angle), math.sin(angle) * (-1 if below else 1)
            side = max(abs(x), abs(y))
            yield ring, x / side * (reach + width / 2), y / side * (reach + height / 2)


def _lead(axes: Axes, point: tuple[float, float], offset: Points) -> None:
    """A thin line from a point to its name."""
    line = {"arrowstyle": "-", "color": "#888888", "lw": 0.6, "shrinkA": 0, "shrinkB": 5}
    end = offset[0], offset[1]
    axes.annotate("", point, end, textcoords="offset points", arrowprops=line, in_layout=False)
