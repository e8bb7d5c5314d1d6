"""The table that users store. A column that was once written stays."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from rainbowpath.results.result import Columns, Result
from rainbowpath.tables.headings import fold, trimmed_name


def saved_table(results: Sequence[Result]) -> dict[str, list[Any]]:
    """The results one below the other. One without a solution has a row for its status."""
    tables = [result._columns() if result else {} for result in results]
    names = max((list(table) for table in tables), key=len)
    names += _add_users_columns(results, tables, names)
    saved: dict[str, list[Any]] = {name: [] for name in ("rank", "status", *names)}
    for rank, (result, table) in enumerate(zip(results, tables, strict=True), 1):
        rows = max(map(len, table.values()), default=1)
        own: Columns = table | {"rank": [rank] * rows, "status": [result.status.value] * rows}
        for name, cells in saved.items():
            cells += own.get(name, [None] * rows)
    return saved


def of_one_type(cells: list[Any]) -> list[Any]:
    """Polars refuses a column that begins with 0 and goes on with 1.5, or with text."""
    cells = [str(cell) if isinstance(cell, Decimal) else cell for cell in cells]
    kinds = set(map(type, cells)) - {type(None)}
    convert = float if kinds == {int, float} else str
    return cells if len(kinds) < 2 else [None if cell is None else convert(cell) for cell in cells]


def _add_users_columns(
    results: Sequence[Result], tables: list[Columns], names: list[str]
) -> list[str]:
    """Add those that the tables do not hold already, and return their names."""
    solved = [(r._users_columns(), table) for r, table in zip(results, tables, strict=True) if r]
    # A reader of saved routes must not take one of them for a column of ours.
    taken = {fold(name): name for name in ("rank", "status", "key", *names)}
    added = []
    for noun, columns in solved[0][0].items() if solved else ():
        for key in columns:
            ours = taken.get(fold(key))
            if ours == key and all(_texts(t.get(ours, ())) == own[noun][key] for own, t in solved):
                continue
            name = key
            while fold(name) in taken or fold(trimmed_name(name)) == "key":
                name = f"{noun} {name}"
            taken[fold(name)] = name
            added.append(name)
            for own, table in solved:
                table[name] = list(map(_as_cell, own[noun][key]))
    return added


def _texts(cells: Sequence[Any]) -> list[str | None]:
    return [None if cell is None else str(cell) for cell in cells]


def _as_cell(text: str | None) -> object:
    """A negative number is no formula, so as a number it gets no guard in a CSV file."""
    is_number = text and re.fullmatch(r"-[0-9]+(\.[0-9]+)?", text) and str(Decimal(text)) == text
    return Decimal(text) if text and is_number else text
