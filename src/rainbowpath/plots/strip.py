"""A row for each color: a mark where it occurs, and a band while it is blocked."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

from matplotlib.axes import Axes

from rainbowpath.model.rule import r_of, restricts
from rainbowpath.plots.palette import ALARM, INK, Palette, label
from rainbowpath.results.track import Track, Violation

MOST_ROWS = 32


@dataclass
class Row:
    attribute: Hashable
    color: Hashable
    marks: list[float]
    blocked: set[float]
    early: set[float] = field(default_factory=set)


def rows_of(
    tracks: Sequence[Track], steps: int, cyclic: bool, violations: Sequence[Violation] = ()
) -> list[Row]:
    """The colors that a rule restricts within the first steps. An edge lies between two steps."""
    rows: dict[tuple[Hashable, ...], Row] = {}
    for track in tracks:
        rule, shift = track.rule, 0.5 * (track.rule.on == "edges")
        shown = range(min(len(track.colors), steps - (rule.on == "edges")))
        clock = _Clock(track, cyclic)
        for color, times in _times(track, len(shown), cyclic).items():
            blocked = {
                step + shift
                for step in shown
                if rule.at_least is None and clock.blocks(times, step, r_of(rule, color))
            }
            marks = [time + shift for time in times if time in shown]
            if restricts(rule, color) and (marks or blocked):
                key = rule.color, rule.on, color
                rows.setdefault(key, Row(rule.color, color, marks, set())).blocked |= blocked
    for each in violations:
        if each.rule is not None and each.rule.at_least is not None:
            # The ring then marks a step at which the color is missing.
            key = each.rule.color, each.rule.on, each.color
            own = rows.setdefault(key, Row(each.rule.color, each.color, [], set()))
            own.early |= (
                {each.step + 0.5 * (each.rule.on == "edges")} if each.step < steps else set()
            )
        elif each.rule is not None and (
            row := rows.get((each.rule.color, each.rule.on, each.color))
        ):
            row.early |= {each.step + 0.5 * (each.rule.on == "edges")} & set(row.marks)
    # Those with a violation come first where not all can be shown.
    crowded = len(rows) > MOST_ROWS
    return sorted(rows.values(), key=lambda row: crowded and not row.early)


def _times(track: Track, steps: int, cyclic: bool) -> dict[Hashable, list[int]]:
    times: dict[Hashable, list[int]] = {}
    sequence = [*track.history, *(track.colors if cyclic else track.colors[:steps])]
    for time, colors in enumerate(sequence, -len(track.history)):
        for color in colors:
            times.setdefault(color, []).append(time)
    return times


class _Clock:
    """When each entry of a track starts and ends. Those of the history have indices below 0."""

    def __init__(self, track: Track, cyclic: bool) -> None:
        self._at_most, self._cyclic = track.rule.at_most, cyclic
        times = track.times or [(0, 1)] * (len(track.history) + len(track.colors))
        self._spans: dict[int, tuple[float, float] | None] = {}
        self._lap, self._length = 0.0, len(track.colors)
        for index, time in enumerate(times, -len(track.history)):
            self._spans[index] = time and (self._lap + time[0], self._lap + time[0] + time[1])
            self._lap += sum(time or ())

    def blocks(self, occurrences: list[int], step: int, r: float) -> bool:
        """Whether a color with these occurrences would be early at this step."""
        ends = [(index, span[1]) for index in occurrences if (span := self._spans[index])]
        laps, back = divmod(sum(index < step for index, _ in ends) - self._at_most, len(ends) or 1)
        if not ends or (laps and not self._cyclic):
            return False
        return self._start(step) - ends[back][1] - laps * self._lap < r - 1e-9

    def _start(self, step: int) -> float:
        """A stand that covers the first steps of a cycle may have begun in the lap before."""
        begun = step
        while (span := self._spans[begun % self._length]) is None:
            begun -= 1
        return span[0] + step - begun - (self._lap if begun < 0 else 0)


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
    early = [(step, height) for height, row in enumerate(shown) for step in row.early]
    if early:
        axes.scatter(
            [x for x, _ in early],
            [y for _, y in early],
            s=230,
            facecolors="none",
            edgecolors=ALARM,
            lw=1.8,
            zorder=4,
        )
    several = len({row.attribute for row in shown}) > 1
    names = [f"{label(row.attribute, 14)}: " * several + label(row.color) for row in shown]
    axes.set_yticks(range(len(shown)), names)
    axes.set(xlim=(-0.5, steps - 0.5), ylim=(len(shown) - 0.4, -0.6))
    axes.grid(color="#EEEEEE")
    axes.set_axisbelow(True)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    title = "A mark where a color is used"
    title += ", and a band while it is blocked" if any(row.blocked for row in shown) else ""
    title += ". A ring marks a violation" * bool(early)
    if len(rows) > len(shown):
        title += f" (the first {len(shown)} of {len(rows)} colors)"
    axes.set_title(title, loc="left", fontsize=9, color="#555555")
