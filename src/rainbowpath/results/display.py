"""Any result as a sentence and as a table, for the terminal, notebooks, files and pictures."""

import html
from collections.abc import Sequence
from typing import Any

from rainbowpath.base.words import number
from rainbowpath.results.result import Columns, Result
from rainbowpath.results.status import Status

_MOST_NOTEBOOK_ROWS = 30
_MOST_NOTES = 20
_STOPS = {"time": "The time limit", "memory": "The memory limit", "interrupt": "Ctrl-C"}


def summary(result: Result, rank: int = 1) -> str:
    """The status in words. `rank` is the result's place among alternatives."""
    if error := getattr(result, "error", None):
        return f"Bad query: {error}"
    if result.status == Status.INFEASIBLE:
        return f"Infeasible: it is proven that there is no {result._noun}."
    if result.status == Status.OPTIMAL:
        proven = "proven best" if rank == 1 else "proven next best"
        return f"Optimal: {result._figures()}, {proven}."
    bound = "" if result.bound is None else f" None is better than {number(result.bound)}."
    stage = "proof" if result else "search"
    stop = f"The {stage} made no more progress. More time may help: give a time limit."
    stop = result.stats.get("ending", stop)
    if result.stats.get("stopped") in _STOPS:
        stop = f"{_STOPS[result.stats['stopped']]} stopped the {stage}."
    if result:
        return f"Feasible: {result._figures()}. {stop}{bound}"
    return f"Unknown: no {result._noun} was found. {stop}{bound}"


def first_notes(result: Result) -> list[str]:
    notes = result._notes()
    if len(notes) > _MOST_NOTES + 1:
        notes[_MOST_NOTES:] = [f"... and {len(notes) - _MOST_NOTES:,} more."]
    return notes


def texts_of(name: str, cells: Sequence[Any]) -> list[str]:
    """Amounts are grouped in thousands, but ids are shown as they are."""
    show = number if holds_numbers(name, cells) else str
    return ["" if cell is None else show(cell) for cell in cells]


def holds_numbers(name: str, cells: Sequence[Any]) -> bool:
    """Colors are text, whatever their attribute is called."""
    return name not in ("node", "parent", "item", "key", "field") and not any(
        isinstance(c, str) for c in cells
    )


def _as_html(result: Result) -> str:
    caption = f"<p>{html.escape(summary(result))}</p>"
    if not result:
        return caption
    tables = "".join(map(_html_table, result._shown_tables()))
    notes = "".join(f"<li>{html.escape(note)}</li>" for note in first_notes(result))
    below = notes and f'<ul class="tex2jax_ignore mathjax_ignore">{notes}</ul>'
    return f"{caption}{tables}{below}"


def _html_table(columns: Columns) -> str:
    texts = [texts_of(name, cells) for name, cells in columns.items()]
    rows = [_html_row("td", list(row)) for row in zip(*texts, strict=True)]
    if len(rows) > _MOST_NOTEBOOK_ROWS:
        rows[_MOST_NOTEBOOK_ROWS // 2 : -_MOST_NOTEBOOK_ROWS // 2] = [
            _html_row("td", ["…"] * len(columns))
        ]
    # The classes keep a notebook from reading dollar signs as mathematics.
    table = '<table class="tex2jax_ignore mathjax_ignore">'
    return f"{table}{_html_row('th', list(columns))}{''.join(rows)}</table>"


def _html_row(tag: str, cells: list[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"
