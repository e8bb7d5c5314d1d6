"""A result as a sentence and as a table, for the terminal, notebooks, files and pictures."""

import html
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from rainbowpath.model.results import Plan, Route, Status, Track
from rainbowpath.model.table import Number

Columns = dict[str, Sequence[Any]]

_MOST_NOTEBOOK_ROWS = 30
_STOPS = {"time": "The time limit", "memory": "The memory limit", "interrupt": "Ctrl-C"}


def number(value: Number) -> str:
    return f"{value:,}" if isinstance(value, int) else f"{value:,.12g}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def summary(result: Route | Plan, rank: int = 1) -> str:
    """The status in words. `rank` is the result's place among alternatives."""
    noun = "route" if isinstance(result, Route) else "sequence"
    if isinstance(result, Route) and result.error:
        return f"Bad query: {result.error}"
    if result.status == Status.INFEASIBLE:
        return f"Infeasible: it is proven that there is no {noun}."
    if result.status == Status.OPTIMAL:
        proven = "proven best" if rank == 1 else "proven next best"
        return f"Optimal: {_figures(result)}, {proven}."
    stop = _STOPS.get(result.stats.get("stopped", ""), "The size of the problem")
    bound = "" if result.bound is None else f" None is better than {number(result.bound)}."
    if result.status == Status.FEASIBLE:
        return f"Feasible: {_figures(result)}. {stop} stopped the proof.{bound}"
    return f"Unknown: no {noun} was found. {stop} stopped the search.{bound}"


def _figures(result: Route | Plan) -> str:
    if isinstance(result, Route):
        return f"cost {number(result.cost or 0)} with {counted(len(result.edges), 'edge')}"
    cycle = " in a cycle" if result._cyclic else ""
    noun = "period" if result._values else "item"
    return f"total {number(result.total or 0)} with {counted(len(result.items), noun)}{cycle}"


def columns_of(result: Route | Plan) -> Columns:
    """A row for each node or item. A node's row also tells of the edge that leads to it."""
    if isinstance(result, Route):
        first: Columns = {"step": range(len(result.nodes)), "node": result.nodes}
        if result.edges and len(result.edges[0]) == 3:
            first["key"] = [None, *(edge[2] for edge in result.edges)]
        costs = result._costs
        last: Columns = {"cost": [None, *costs], "total": [0, *accumulate(costs)]}
        return _with_colors(first, result._tracks, last, result.nodes)
    counter = "period" if result._values else "position"
    first = {counter: range(1, len(result.items) + 1), "item": result.items}
    parts = {"value": result._values, "transition": result._transitions}
    last = {name: numbers for name, numbers in parts.items() if numbers}
    if last:
        last["total"] = list(accumulate(map(sum, zip(*last.values(), strict=True))))
    return _with_colors(first, result._tracks, last, result.items)


def _with_colors(first: Columns, tracks: Sequence[Track], last: Columns, ids: list[Any]) -> Columns:
    colors: Columns = {}
    for track in {(track.rule.color, track.rule.on): track for track in tracks}.values():
        cells = ["|".join(map(str, each)) or None for each in track.colors]
        name = str(track.rule.color)
        while name in first | colors | last or name in ("rank", "status"):
            name = f"{track.rule.on[:-1]} {name}"
        if cells != ids:
            colors[name] = [None, *cells] if track.rule.on == "edges" else cells
    return first | colors | last


def texts_of(name: str, cells: Sequence[Any]) -> list[str]:
    """Amounts are grouped in thousands, but ids are shown as they are."""
    show = number if holds_numbers(name, cells) else str
    return ["" if cell is None else show(cell) for cell in cells]


def holds_numbers(name: str, cells: Sequence[Any]) -> bool:
    """Colors are text, whatever their attribute is called."""
    return name not in ("node", "item", "key") and not any(isinstance(c, str) for c in cells)


def as_html(result: Any) -> str:
    caption = f"<p>{html.escape(summary(result))}</p>"
    if not result:
        return caption
    columns = columns_of(result)
    texts = [texts_of(name, cells) for name, cells in columns.items()]
    rows = [_html_row("td", list(row)) for row in zip(*texts, strict=True)]
    if len(rows) > _MOST_NOTEBOOK_ROWS:
        rows[_MOST_NOTEBOOK_ROWS // 2 : -_MOST_NOTEBOOK_ROWS // 2] = [
            _html_row("td", ["…"] * len(columns))
        ]
    # The classes keep a notebook from reading dollar signs as mathematics.
    table = '<table class="tex2jax_ignore mathjax_ignore">'
    return f"{caption}{table}{_html_row('th', list(columns))}{''.join(rows)}</table>"


def _html_row(tag: str, cells: list[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"
