"""A result as the page shows it: all text, in the words of its task."""

import math
import re
from typing import Any

from rainbowpath.base.numbers import Number
from rainbowpath.base.words import number
from rainbowpath.results import display
from rainbowpath.results.result import Columns, Result
from rainbowpath.results.status import Status
from rainbowpath.results.tours import Tour
from rainbowpath.tables.headings import TITLES
from rainbowpath.web.tasks.forms import Task
from rainbowpath.web.work.wording import for_page

_MOST_NOTES = 500
_LONG_DECIMAL = r"(?<![0-9.])[1-9][0-9,]*\.[0-9]{3,}(?![0-9e%])"
_HEADLINES = {
    Status.OPTIMAL: "This is the best possible {}.",
    Status.FEASIBLE: "This is the best {} that was found.",
    Status.INFEASIBLE: "No {} can meet all of this.",
    Status.UNKNOWN: "No {} was found so far, but there may be one.",
}


def shown_progress(best: Number | None, bound: Number | None) -> dict[str, str | None]:
    return {"best": _figure(best), "bound": _figure(bound)}


def shown_result(result: Result, task: Task) -> dict[str, Any]:
    """The `reason` still has its marks, since its words need the form."""
    notes, more = display.notes_of(result, _MOST_NOTES)
    tables, reason = display.shown_tables(result), display.reason_of(result)
    titled = _with_titles(tables[0], result) if tables and task.step == "track" else None
    shown = [_table(columns, task) for columns in tables if not titled]
    shown += [_table(titled, task) | {"hidden": 1}] if titled else []
    return {
        "status": result.status,
        "is_idle": _stays_at_home(result),
        "headline": _headline(result, tables, task),
        "summary": _summary(result, task),
        "reading": [for_page(sentence, task) for sentence in display.reading_of(result)],
        "tables": shown,
        "violations": notes,
        "more_violations": more,
        "reason": "" if result.status == Status.UNKNOWN else reason,
    }


def _headline(result: Result, tables: list[Columns], task: Task) -> str:
    """An order that has no costs is as good as any other, which 'best' would hide."""
    if result and task.command == "arrange" and "total" not in tables[0]:
        return "This order keeps every rule."
    if _stays_at_home(result):
        return "This trip does not leave its start."
    return _HEADLINES[result.status].format(task.solution)


def _stays_at_home(result: Result) -> bool:
    return isinstance(result, Tour) and bool(result) and not result.edges


def _summary(result: Result, task: Task) -> str:
    text = for_page(display.summary(result), task, item=task.step)
    return re.sub(
        _LONG_DECIMAL, lambda found: _figure(float(found[0].replace(",", ""))) or "", text
    )


def _with_titles(columns: Columns, result: Result) -> Columns | None:
    """Where tracks go by their files or by numbers, their titles stand after these ids."""
    own = display.users_columns(result, "item")
    key = next((key for name in TITLES for key in own if key.casefold() == name), None)
    if key is None or list(own[key]) == list(columns["item"]):
        return None
    titles = [title or id for title, id in zip(own[key], columns["item"], strict=True)]
    artists = {name: cells for name, cells in own.items() if name.casefold() == "artist"}
    first = {name: columns[name] for name in ("position", "item")}
    return first | {key: titles} | artists | {k: v for k, v in columns.items() if k != key}


def _table(columns: Columns, task: Task) -> dict[str, Any]:
    numeric = [display.holds_numbers(*column) for column in columns.items()]
    texts = [
        [_figure(cell) or "" for cell in cells] if is_numeric else display.texts_of(name, cells)
        for (name, cells), is_numeric in zip(columns.items(), numeric, strict=True)
    ]
    return {
        "columns": [task.headings.get(name, name) for name in columns],
        "numeric": numeric,
        "rows": list(zip(*texts, strict=True)),
    }


def _figure(value: Number | None) -> str | None:
    """The downloads have all digits."""
    if value is None or not math.isfinite(value):
        return None
    return number(round(value, 2) if abs(value) >= 1 else value)
