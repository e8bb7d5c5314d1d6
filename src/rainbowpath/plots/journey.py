"""A journey with time on one axis, and a row for each node."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

import matplotlib.dates
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from rainbowpath.plots.palette import INK, PLAIN, Palette, label, leading_track
from rainbowpath.results.backing import backing
from rainbowpath.results.journeys import Journey
from rainbowpath.tables.moments import NUMBERS, TIMES_OF_DAY, ZONED, Calendar, read_moment

dates: Any = matplotlib.dates  # It has no type annotations.

_MOST_NAMED = 40
_MOST_IN_LEGEND = 20
_WIDTH, _ROW_HEIGHT = 10.0, 0.4  # inches


def draw_journey(figure: Figure, journey: Journey) -> None:
    names = dict(
        zip(journey.nodes, backing(journey).details.steps.labels or journey.nodes, strict=True)
    )
    heights = {node: height for height, node in enumerate(names)}
    rows = [heights[node] for node in journey.nodes]
    figure.set_size_inches(_WIDTH, 1.8 + _ROW_HEIGHT * min(len(names), _MOST_NAMED / 2))
    figure.set_layout_engine("constrained")
    axes = figure.subplots()
    if journey.edges:
        _draw_steps(axes, journey, rows)
    every = 1 + (len(names) - 1) // _MOST_NAMED
    axes.set_yticks(range(0, len(names), every), [label(name) for name in names.values()][::every])
    axes.set_ylim(len(names) - 0.5, -0.5)
    axes.grid(color="#EEEEEE")
    axes.set_axisbelow(True)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)


def _draw_steps(axes: Axes, journey: Journey, rows: list[int]) -> None:
    """A slope for each ride, and a bar for each wait."""
    day_first = backing(journey).day_first
    calendar = read_moment(journey.departures[0], day_first)[0]
    leaving, arriving = (
        _positions(each, day_first) for each in (journey.departures, journey.arrivals)
    )
    palette = Palette(backing(journey).tracks)
    keys: dict[str, str] = {}
    paints = {"nodes": [PLAIN] * len(rows), "edges": [INK] * len(leaving)}
    for on in paints:
        if (track := leading_track(backing(journey).tracks, on)) is not None:
            paints[on] = [palette.look(track.rule.color, colors)[0] for colors in track.colors]
            for colors, paint in zip(track.colors, paints[on], strict=True):
                keys |= {f"{track.rule.color}: {color}": paint for color in colors[:1]}
    for step, paint in enumerate(paints["edges"]):
        axes.plot([leaving[step], arriving[step]], rows[step : step + 2], color=paint, lw=2.2)
    stays = zip([leaving[0], *arriving], [*leaving, arriving[-1]], strict=True)
    for stay, row, paint in zip(stays, rows, paints["nodes"], strict=True):
        axes.plot(stay, [row, row], "o-", color=paint, lw=5, ms=7, mec=INK, mew=0.6)
    if keys:
        shown = list(keys)[:_MOST_IN_LEGEND]
        lines = [Line2D([], [], color=keys[name], lw=3) for name in shown]
        axes.legend(
            lines, map(label, shown), loc="upper left", bbox_to_anchor=(1, 1), frameon=False
        )
    _label_time(axes, calendar)


def _positions(times: Sequence[Any], day_first: bool | None) -> list[float]:
    """Numbers as they are, and all else in Matplotlib's days."""
    epoch, positions = dates.date2num(datetime(1970, 1, 1)), []
    for calendar, moment in (read_moment(time, day_first) for time in times):
        units = calendar.units(moment)
        positions.append(units if calendar == NUMBERS else epoch + units / (24 * 60))
    return positions


def _label_time(axes: Axes, calendar: Calendar) -> None:
    axes.set_xlabel("time in UTC" if calendar == ZONED else "time")
    if calendar != NUMBERS:
        _keep_within_calendar(axes)
        locator = dates.AutoDateLocator(tz="UTC")
        axes.xaxis.set_major_locator(locator)
        of_day = dates.DateFormatter("%H:%M", tz="UTC")
        dated = dates.ConciseDateFormatter(locator, tz="UTC")
        axes.xaxis.set_major_formatter(of_day if calendar == TIMES_OF_DAY else dated)


def _keep_within_calendar(axes: Axes) -> None:
    """The margins may reach beyond the years 1 to 9999, for which Matplotlib has no dates."""
    first, last = dates.date2num([datetime(1, 1, 1, 0, 1), datetime(9999, 12, 31, 23, 59)])
    left, right = axes.get_xlim()
    hour = 1 / 24
    axes.set_xlim(min(max(left, first), last - hour), max(min(right, last), first + hour))
