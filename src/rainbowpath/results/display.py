"""Any result as a sentence and as a table, for the terminal, notebooks, files and pictures."""

import html
from collections.abc import Sequence
from typing import Any

from rainbowpath.base.terms import plain, word
from rainbowpath.base.words import number
from rainbowpath.results.result import Columns, Result
from rainbowpath.results.status import Status

_MOST_NOTEBOOK_ROWS = 30
_MOST_NOTES = 20
_STOPS = {"time": "The time limit", "memory": "The memory limit", "interrupt": "Ctrl-C"}


def summary(result: Result, rank: int = 1) -> str:
    """The status in words, with marks. `rank` is the result's place among alternatives."""
    if error := getattr(result, "error", None):
        return f"Bad query: {error}"
    if result.status == Status.INFEASIBLE:
        return f"Infeasible: it is proven that there is no {word(result._noun)}."
    if result.status == Status.OPTIMAL:
        proven = "proven best" if rank == 1 else "proven next best"
        return f"Optimal: {result._figures()}, {proven}."
    bound = "" if result.bound is None else f" None is better than {number(result.bound)}."
    if result:
        return f"Feasible: {result._figures()}. {_ending(result)}{bound}"
    return f"Unknown: no {word(result._noun)} was found. {_ending(result)}{bound}"


def _ending(result: Result) -> str:
    """Why a run that has proven nothing came to its end."""
    stage, stopped = "proof" if result else "search", result.stats.get("stopped")
    if stopped in _STOPS:
        return word(f"{_STOPS[stopped]} stopped the {stage}.", stopped)
    idle = f"The {stage} made no more progress. More time may help: give a time limit."
    return str(result.stats.get("ending", idle))


def reason_of(result: Result) -> str:
    """With marks. It is empty where there is nothing to explain."""
    if (found := "\n".join(result._reason.sentences) if result._reason else "") or result:
        return found
    if result.status == Status.UNKNOWN:
        return getattr(result, "error", None) or _ending(result)
    said = (result.stats.get(key) for key in ("reason", "advice"))
    return "\n".join(filter(None, said)) or f"It is proven that there is no {word(result._noun)}."


def reading_of(result: Result) -> list[str]:
    """With marks."""
    return result._reading.sentences if result._reading else []


def shown_tables(result: Result) -> list[Columns]:
    """For a reader. Without a solution there are none."""
    return result._shown_tables() if result else []


def users_columns(result: Result, noun: str) -> Columns:
    """What the users' own table of items, nodes or edges says about each row of a solution."""
    return result._users_columns()[noun]


def notes_of(result: Result, most: int = _MOST_NOTES) -> tuple[list[str], int]:
    """The first sentences to show under the table, and how many more there are."""
    notes = result._notes() if result else []
    return (notes[:most], len(notes) - most) if len(notes) > most + 1 else (notes, 0)


def first_notes(result: Result) -> list[str]:
    notes, more = notes_of(result)
    return [*notes, f"... and {more:,} more."] if more else notes


def texts_of(name: str, cells: Sequence[Any]) -> list[str]:
    """Amounts are grouped in thousands, but ids are shown as they are."""
    show = number if holds_numbers(name, cells) else str
    return ["" if cell is None else show(cell) for cell in cells]


def holds_numbers(name: str, cells: Sequence[Any]) -> bool:
    """Colors are text, whatever their attribute is called."""
    return name not in ("node", "parent", "item", "key", "field") and not any(
        isinstance(c, str) for c in cells
    )


def as_html(result: Result) -> str:
    caption = f"<p>{html.escape(plain(summary(result)))}</p>"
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
