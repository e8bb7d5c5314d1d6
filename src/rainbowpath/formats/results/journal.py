"""A batch's results file. Rows are added as they come, so that a killed run can go on.

Each row ends with a fingerprint of its query, the shared options and the graph. It shows that
the row is whole, and that it belongs to this batch. Users store these files: what goes into the
fingerprint must not change.
"""

import csv
import hashlib
import io
import json
import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.formats.output import csv_line, write_atomically
from rainbowpath.formats.tables.file_table import Reworded
from rainbowpath.model.graph import GraphData
from rainbowpath.model.rule import Rule, parts_of, record_of
from rainbowpath.results.routes import Route

FIELDS = (
    *("query", "kind", "source", "target", "status", "cost", "bound", "length"),
    *("nodes", "edges", "error", "fingerprint"),
)
_LIMITS = ("time_limit", "memory_limit", "threads")
# What comes before the rows, between them, and after them, by the kind of file.
_FRAMES = {
    "csv": ("\ufeff" + csv_line(FIELDS), "", ""),
    "jsonl": ("", "", ""),
    "json": ("[\n", ",", "]\n"),
}


def fingerprints(
    graph: GraphData, queries: Sequence[Mapping[str, Any]], shared: Mapping[str, Any]
) -> list[str]:
    tables = [
        [(key, _as_saved(cells)) for key, cells in table.columns.items()]
        for table in (graph.node_table, graph.edge_table)
    ]
    whole = _digest([graph.directed, graph.nodes.ids, graph.tails, graph.heads, tables])
    return [_digest([whole, _essence({**shared, **query})]) for query in queries]


def _as_saved(cells: Sequence[Any]) -> Sequence[Any]:
    """A better reading of a cell must not keep an older batch from being resumed."""
    if Reworded not in set(map(type, cells)):
        return cells
    return [cell.as_saved if isinstance(cell, Reworded) else cell for cell in cells]


def _essence(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """What decides the answer. A spreadsheet may have saved 2 as 2.0."""
    return {
        name: int(value) if isinstance(value, float) and value.is_integer() else value
        for name, value in sorted(arguments.items())
        if name not in _LIMITS
    }


def _rule_essence(rule: Rule) -> list[Any]:
    """Parts that rules gained later count only where they are used, so old fingerprints hold."""
    record, used = list(record_of(rule).items()), parts_of(rule)
    first, second, later = record[:5], record[5:7], record[7:]
    known = first + second if any(name in used for name, _ in second) else first
    return [own for _, own in known] + [[name, own] for name, own in later if name in used]


def _digest(value: Any) -> str:
    def plain(other: Any) -> Any:
        return _rule_essence(other) if isinstance(other, Rule) else other.tolist()

    # The letter keeps a spreadsheet from taking it for a number.
    return "f" + hashlib.sha256(json.dumps(value, default=plain).encode()).hexdigest()[:12]


def row_text(kind: str, index: int, query: Mapping[str, Any], route: Route, mark: str) -> str:
    record = {"query": index + 1, **query, **route.to_dict(), "error": route.error}
    record |= {"status": "error" if route.error else route.status, "fingerprint": mark}
    if kind != "csv":
        return json.dumps({name: record.get(name) for name in FIELDS}) + "\n"
    for name in ("nodes", "edges"):
        record[name] = json.dumps(record[name], ensure_ascii=False) if route else None
    return csv_line(map(record.get, FIELDS))


class Journal:
    """The rows of a results file, by the index of their query."""

    def __init__(self, path: str, kind: str, marks: Sequence[str]) -> None:
        self._path, self._kind = path, kind
        self._rows: dict[int, str] = {}
        self.statuses: dict[int, str] = {}
        for record, text in self._saved():
            try:
                index, status = int(record["query"]) - 1, record["status"]
                known = 0 <= index < len(marks) and marks[index] == record["fingerprint"]
            except (LookupError, TypeError, ValueError):
                raise self._foreign() from None
            if status == "error":  # It may have been put right since.
                continue
            if not known:
                raise InputError(
                    f"{path} holds a result for query {index + 1}, but that query, a flag or the "
                    "graph has changed since.",
                    remedy="Delete its row, or choose another name.",
                )
            self._rows[index], self.statuses[index] = text, status

    @contextmanager
    def open(self) -> Iterator[Callable[[int, str], None]]:
        """Gives the function that adds a row. At the end, the rows are put in order."""
        start, _, end = _FRAMES[self._kind]
        write_atomically(self._path, start + "".join(map(self._continued, self._rows.values())))
        try:
            yield self._add
        finally:
            rows = [self._rows[index] for index in sorted(self._rows)]
            rows[:-1] = map(self._continued, rows[:-1])
            write_atomically(self._path, start + "".join(rows) + end)

    def _add(self, index: int, text: str) -> None:
        self._rows[index] = text
        try:
            with open(self._path, "ab") as file:
                file.write(self._continued(text).encode(errors="backslashreplace"))
        except OSError as error:
            raise InputError(f"Cannot write {self._path}: {error.strerror}.") from None

    def _continued(self, text: str) -> str:
        return text[:-1] + _FRAMES[self._kind][1] + "\n"

    def _saved(self) -> Iterator[tuple[Any, str]]:
        if not os.path.isfile(self._path) or not os.path.getsize(self._path):
            return
        with open(self._path, encoding="utf-8-sig", errors="replace", newline="") as file:
            text = file.read()
        # The file may end anywhere, but as far as it goes it must begin like one of ours.
        first_row = "" if self._kind == "csv" else '{"query": 0, "kind": '
        start = _FRAMES[self._kind][0].lstrip("\ufeff") + first_row
        head = re.sub("[0-9]+", "0", text[:500].replace("\r\n", "\n"))
        if not head.startswith(start[: len(head)]) and head != "[\n]\n":
            raise self._foreign()
        lines = io.StringIO(text[: text.rfind("\n") + 1], newline="").readlines()
        try:
            yield from _csv_rows(lines) if self._kind == "csv" else _json_rows(lines)
        except (ValueError, RecursionError, csv.Error):
            raise self._foreign() from None

    def _foreign(self) -> InputError:
        return InputError(
            f"{self._path} exists, and is not laid out as a batch writes it, with one result a "
            "line. It is left as it is.",
            remedy="Choose another name.",
        )


def _csv_rows(lines: list[str]) -> Iterator[tuple[Any, str]]:
    csv.field_size_limit(max(csv.field_size_limit(), sum(map(len, lines))))
    reader, start = csv.reader(lines), 0
    for cells in reader:
        text, first, start = "".join(lines[start : reader.line_num]), start, reader.line_num
        # A cell with a line break can leave the last row with whole lines but too few cells.
        if first and any(cells) and (len(cells) == len(FIELDS) or start < len(lines)):
            yield dict(zip(FIELDS, cells, strict=True)), text


def _json_rows(lines: list[str]) -> Iterator[tuple[Any, str]]:
    for line in lines:
        text = line.strip().removesuffix(",")
        if text not in ("[", "]", ""):
            yield json.loads(text), text + "\n"
