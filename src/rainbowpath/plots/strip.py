"""A row for each color: a mark where it occurs, and a band while it is blocked."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from matplotlib.axes import Axes

from rainbowpath.model.rule import r_of
from rainbowpath.model.track import Track
from rainbowpath.plots.palette import INK, Palette, label

MOST_ROWS = 32


@dataclass
class Row:
    attribute: Hashable
    color: Hashable
    marks: list[float]
    blocked: set[float]


def rows_of(tracks: Sequence[Track], steps: int, cyclic: bool) -> list[Row]:
    """The colors that a rule restricts within the first steps. An edge lies between two steps."""
    rows: dict[tuple[Hashable, ...], Row] = {}
    for track in tracks:
        rule, shift = track.rule, 0.5 * (track.rule.on == "edges")
        shown = range(min(len(track.colors), steps - (rule.on == "edges")))
        for color, times in _times(track, len(shown), cyclic).items():
            r, lap = r_of(rule, color), len(track.colors) if cyclic else None
            blocked = {t + shift for t in shown if _before(times, t, r, lap) >= rule.at_most}
            marks = [time + shift for time in times if time in shown]
            if r >= rule.at_most and (marks or blocked):
                key = rule.color, rule.on, color
                rows.setdefault(key, Row(rule.color, color, marks, set())).blocked |= blocked
    return list(rows.values())


def _times(track: Track, steps: int, cyclic: bool) -> dict[Hashable, list[int]]:
    times: dict[Hashable, list[int]] = {}
    sequence = [*track.history, *(track.colors if cyclic else track.colors[:steps])]
    for time, colors in enumerate(sequence, -len(track.history)):
        for color in colors:
            times.setdefault(color, []).append(time)
    return times


def _before(times: list[int], step: int, r: int, lap: int | None) -> int:
    """How often the color occurs in the r steps before this one. A cycle has a lap length."""
    if lap is None:
        return sum(step - r <= time < step for time in times)
    return sum((r - 1 - (step - time - 1) % lap) // lap + 1 for time in times)


def draw_strip(axes: Axes, rows: list[Row], palette: Palette, steps: int) -> None:
    shown = rows[:MOST_ROWS]
    for height, row in enumerate(shown):
        paint, shape = palette.look(row.attribute, [row.color])
        spans = [(step - 0.5, 1.0) for step in row.blocked]
        spans += [(step, 0.5) for step in row.marks if step + 1 in row.blocked]
        axes.broken_barh(
            spans, (height - 0.27, 0.54), facecolor=paint, alpha=0.35, antialiased=False
        )
        heights = [height] * len(row.marks)
        axes.scatter(row.marks, heights, 75, paint, marker=shape, edgecolors=INK, lw=0.6, zorder=3)
    several = len({row.attribute for row in shown}) > 1
    names = [f"{label(row.attribute, 14)}: " * several + label(row.color) for row in shown]
    axes.set_yticks(range(len(shown)), names)
    axes.set(xlim=(-0.5, steps - 0.5), ylim=(len(shown) - 0.4, -0.6))
    axes.grid(color="#EEEEEE")
    axes.set_axisbelow(True)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    title = "A mark where a color is used, and a band while it is blocked"
    if len(rows) > len(shown):
        title += f" (the first {len(shown)} of {len(rows)} colors)"
    axes.set_title(title, loc="left", fontsize=9, color="#555555")
