"""A farm: its fields by years, and below them each area beside its limits."""

from collections.abc import Sequence
from typing import Any

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure

from rainbowpath.base.words import counted
from rainbowpath.plots.palette import ALARM, INK, PLAIN, label
from rainbowpath.results.backing import backing
from rainbowpath.results.farms import Farm, Use, name_of

_MOST_FIELDS, _MOST_PERIODS, _MOST_USES = 160, 30, 30
_ACROSS = 5
_ROW_HEIGHT, _PANEL_HEIGHT, _LETTER = 0.22, 1.35, 0.068  # inches
_LEGEND = "Areas. A solid line is the most that is allowed, and a dashed line the least"


def draw_farm(figure: Figure, farm: Farm, width: float) -> None:
    items = [use.color for use in backing(farm).uses if use.attribute is None]
    paints = [*colormaps["tab20"](range(0, 20, 2)), *colormaps["tab20"](range(1, 20, 2))]
    paint_of = {item: paints[at % len(paints)] for at, item in enumerate(items)}
    years, uses = backing(farm).years[:_MOST_PERIODS], backing(farm).uses[:_MOST_USES]
    rows = -(-len(uses) // _ACROSS)
    heights = _ROW_HEIGHT * min(len(farm.plans), _MOST_FIELDS) + 0.6, _PANEL_HEIGHT * rows + 0.3
    figure.set_size_inches(width, sum(heights) + 0.5)
    figure.set_layout_engine("constrained")
    top, below = figure.subfigures(2, 1, squeeze=False, height_ratios=heights)[:, 0]
    letters = int((width - 1.8) / len(years) / _LETTER)
    _draw_fields(top.subplots(), farm, years, paint_of, letters)
    more = f" (the first {len(uses)} of {len(backing(farm).uses)})" * (
        len(uses) < len(backing(farm).uses)
    )
    below.suptitle(_LEGEND + more, x=0.01, ha="left", fontsize=9, color="#555555")
    for at, use in enumerate(uses, 1):
        paint = paint_of[use.color] if use.attribute is None else PLAIN
        _draw_use(below.add_subplot(rows, _ACROSS, at), use, years, paint)


def _draw_fields(
    axes: Axes, farm: Farm, years: Sequence[int], paint_of: dict[Any, Any], letters: int
) -> None:
    fields = list(zip(farm.plans.items(), backing(farm).areas, strict=True))
    least = sorted(backing(farm).areas)[-_MOST_FIELDS:][0]
    shown = [(*named, area) for named, area in fields if area >= least][:_MOST_FIELDS]
    cells = [plan.items[: len(years)] for _, plan, _ in shown]
    fills = [[to_rgba(paint_of.get(item, PLAIN), 0.55) for item in row] for row in cells]
    axes.pcolormesh(fills, edgecolors="white", linewidth=1)
    for row, (_, plan, _) in enumerate(shown):
        early = {each.step for each in plan.violations}
        for period, item in enumerate(cells[row]):
            look: Any = {"color": ALARM, "weight": "bold"} if period in early else {"color": INK}
            text = label(item, max(2, letters))
            axes.text(
                period + 0.5,
                row + 0.5,
                text,
                ha="center",
                va="center",
                size=8,
                in_layout=False,
                **look,
            )
    names = [f"{label(name, 18)} ({area:.4g})" for name, _, area in shown]
    axes.set_xticks(
        [at + 0.5 for at in range(len(years))], map(str, years), size=min(9, 2 * letters)
    )
    axes.set_yticks([at + 0.5 for at in range(len(shown))], names)
    axes.invert_yaxis()
    axes.tick_params(length=0, labeltop=True, labelbottom=False)
    axes.spines[:].set_visible(False)
    title = "Each field with its area"
    title += f". The largest {len(shown)} of {len(fields):,}" * (len(shown) < len(fields))
    title += f". The first {counted(len(years), 'period')}" * (
        len(years) < len(backing(farm).years)
    )
    title += ". Red marks a violation" * bool(farm.violations)
    axes.set_title(title, loc="left", fontsize=9, color="#555555")


def _draw_use(axes: Axes, use: Use, years: Sequence[int], paint: Any) -> None:
    areas = use.areas[: len(years)]
    axes.bar(years, areas, color=to_rgba(paint, 0.7))
    for limit, dashes in ((use.most, "-"), (use.least, "--")):
        if limit is not None:
            axes.axhline(limit, color=INK, linestyle=dashes, linewidth=1)
    axes.set_ylim(0, 1.12 * max(*areas, use.most or 0, use.least or 0) or 1)
    axes.set_xticks([years[0], years[-1]])
    axes.locator_params("y", nbins=3)
    axes.set_title(label(name_of(use), 24), loc="left", fontsize=9)
    axes.tick_params(length=0, labelsize=8)
    axes.spines[["top", "right"]].set_visible(False)
