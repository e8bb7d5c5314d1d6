"""Results as JSON and CSV. Users store these, so a key or column once written stays."""

import json
import os
import re
from collections.abc import Sequence
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.formats.output import check_writable, write_atomically, write_csv
from rainbowpath.formats.results.saved import read_route as read_route
from rainbowpath.formats.tables.file_table import fold, trimmed_name
from rainbowpath.results.result import Columns, Result

PLAYLISTS = ("m3u", "m3u8")


def as_json(results: Sequence[Result], ranked: bool) -> str:
    """One object for the best result. Where several were asked for, the others are within it."""
    record = results[0]._record()
    if ranked:
        record["alternatives"] = [result._record() for result in results[1:]]
    return json.dumps(record) + "\n"


def output_kind(path: str, kinds: Sequence[str], flag: str) -> str:
    """The file's extension, once it is known that the file can be written."""
    kind = os.path.splitext(path)[1].lower().lstrip(".")
    if kind not in kinds:
        endings = ", ".join(f".{kind}" for kind in kinds)
        raise InputError(f"{flag} {path}: the name must end in one of {endings}.")
    check_writable(path)
    return kind


def write_results(path: str, results: Sequence[Result], ranked: bool) -> None:
    kind = output_kind(path, ("csv", "json", *PLAYLISTS), "--output")
    if kind == "json":
        write_atomically(path, as_json(results, ranked))
    elif kind == "csv":
        _write_table(path, results)
    elif results[0]:  # An empty playlist could not say why, and would replace a good one.
        from rainbowpath.formats.results.playlist import as_playlist

        write_atomically(path, as_playlist(results[0]._users_columns()["item"]))


def _write_table(path: str, results: Sequence[Result]) -> None:
    tables = [result._columns() if result else {} for result in results]
    names = max((list(table) for table in tables), key=len)
    names += _add_users_columns(results, tables, names)
    rows = []
    for rank, (result, table) in enumerate(zip(results, tables, strict=True), 1):
        for row in range(max(map(len, table.values()), default=1)):
            cells = (table[name][row] if name in table else None for name in names)
            rows.append([rank, result.status, *cells])
    write_csv(path, ["rank", "status", *names], rows)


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
    """A negative number is no formula, so it needs no guard."""
    from decimal import Decimal

    is_number = text and re.fullmatch(r"-[0-9]+(\.[0-9]+)?", text) and str(Decimal(text)) == text
    return Decimal(text) if text and is_number else text
