"""Pictures of results. They need Matplotlib, which the extra `plot` installs."""

import io
import os
import textwrap
import warnings
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from rainbowpath.base.errors import InputError, warn
from rainbowpath.base.terms import plain
from rainbowpath.base.words import missing_extra
from rainbowpath.formats.output import write_atomically
from rainbowpath.model.graph import data_of
from rainbowpath.results.display import summary
from rainbowpath.results.farms import Farm
from rainbowpath.results.journeys import Journey
from rainbowpath.results.networks import NetworkResult
from rainbowpath.results.plans import Plan
from rainbowpath.results.result import Result
from rainbowpath.results.routes import Route

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Users' names are text, even where they hold dollar signs.
_STYLE: Any = {"text.parse_math": False, "text.usetex": False, "font.size": 9}
_TITLE_LETTERS = 105


def plot(result: Result, graph: Any = None, *, figure: "Figure | None" = None) -> "Figure":
    """Draw a result: on its graph, as a timeline, or as a farm's fields by years.

    Args:
        result: A route, a tour, a journey, a plan, a farm, disjoint paths, a tree or a separator.
        graph: The result's graph. Without it, only a route's colors are drawn.
        figure: An empty Matplotlib figure to draw in. By default a new one from pyplot.
    """
    require_matplotlib()
    import matplotlib

    from rainbowpath.plots.journey import draw_journey
    from rainbowpath.plots.networks import draw_network
    from rainbowpath.plots.sheet import draw

    if not isinstance(result, Route | Plan | Farm | NetworkResult):
        raise InputError(
            f"plot draws a result, such as a route or a plan, not {type(result).__name__}."
        )
    if not result:
        raise InputError(f"There is nothing to draw. {summary(result)}")
    data = None if graph is None else data_of(graph)
    if figure is None:
        from matplotlib import pyplot

        figure = pyplot.figure()
    with matplotlib.rc_context(_STYLE):
        title = textwrap.fill(plain(summary(result)), _TITLE_LETTERS)
        figure.suptitle(title, x=0.01, ha="left", weight="bold", fontsize=11)
        if isinstance(result, NetworkResult):
            draw_network(figure, result, data)
        elif isinstance(result, Journey):
            draw_journey(figure, result)
        else:
            draw(figure, result, data)
    return figure


def save(path: str, result: Result, graph: Any = None) -> None:
    from matplotlib.figure import Figure

    picture, kind = io.BytesIO(), os.path.splitext(path)[1][1:].lower()
    with warnings.catch_warnings(record=True) as caught:
        plot(result, graph, figure=Figure()).savefig(picture, format=kind, dpi=130)
    if any("Glyph" in str(warning.message) for warning in caught):
        message = (
            "The font lacks some letters of the names. Set font.family in a matplotlibrc file."
        )
        warn(message)
    write_atomically(path, picture.getvalue())


def require_matplotlib() -> None:
    if find_spec("matplotlib") is None:
        raise ImportError(missing_extra("A picture", "Matplotlib", "plot"))
