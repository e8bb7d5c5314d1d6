"""A form's files, read as its command reads them. The latest are kept, since forms change often."""

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.formats.graphs import read_graph
from rainbowpath.formats.graphs.edge_lists import EDGE_NAMES
from rainbowpath.formats.tables import TableOptions, read_table, sheets_in
from rainbowpath.model.graph import GraphData, data_of
from rainbowpath.tables.headings import HEADERS
from rainbowpath.tables.ids import Ids
from rainbowpath.tables.item_table import read_items
from rainbowpath.tables.table import Table
from rainbowpath.web.entries import Entries
from rainbowpath.web.tasks import task_named
from rainbowpath.web.tasks.forms import READING, Slot, Task
from rainbowpath.web.work.placing import sheets_by_slot
from rainbowpath.web.work.wording import noted_warnings, slot_of

_FIRST_TABLES = {"fields": "crops", "plan": "items", "arrange": "items"}


@dataclass
class File:
    sheets: list[str] = field(default_factory=list)
    sheet: str = ""
    sheets_by_slot: dict[str, str] = field(default_factory=dict)
    table: Table | None = None
    warnings: list[str] = field(default_factory=list)
    error: InputError | None = None


class Reading:
    """`table` has the items or the nodes, and `ids` their ids, once these could be read."""

    def __init__(self, entries: Entries) -> None:
        self.task: Task = task_named(entries.task)
        self.is_graph = self.task.command not in _FIRST_TABLES
        self._entries = entries._replace(files=dict(entries.files))
        slots = [slot for slot in self.task.slots if slot.id in entries.files]
        self.files = {slot.id: self._open(slot) for slot in slots}
        self.graph: GraphData | None = None
        self.table: Table | None = None
        self.ids: Ids | None = None
        if "file" in self.files and not self.files["file"].error:
            (self._read_graph if self.is_graph else self._read_items)()

    @property
    def edge_table(self) -> Table | None:
        return None if self.graph is None else self.graph.edge_table

    @property
    def has_points(self) -> bool:
        return self.graph is not None and _is_of_points(self.graph)

    def _open(self, slot: Slot) -> File:
        name, sheet = self._entries.files[slot.id]
        self._entries.files[slot.id] = [name, ""]
        kind = _FIRST_TABLES.get(self.task.command) if slot.id == "file" else slot.id
        header = (*HEADERS[kind], *["area"] * (kind == "fields")) if kind else EDGE_NAMES
        sheets, _, error = self._read(sheets_in, slot.id)
        file = File(sheets or [], error=error)
        if len(file.sheets) > 1:
            own = {"task_id": self.task.id, "sheets": tuple(sheets)}
            file.sheets_by_slot = self._read(sheets_by_slot, slot.id, **own)[0]
            file.sheet = sheet if sheet in sheets else self._likely_sheet(slot, file, header)
            self._entries.files[slot.id] = [name, file.sheet]
        if not error and not (self.is_graph and slot.id == "file"):
            file.table, file.warnings, file.error = self._table(slot.id, header)
        return file

    def _likely_sheet(self, slot: Slot, file: File, header: tuple[str, ...]) -> str:
        if slot.id in file.sheets_by_slot:
            return file.sheets_by_slot[slot.id]
        table = self._table(slot.id, header)[0]
        free = [s for s in file.sheets if s not in file.sheets_by_slot.values()] or file.sheets
        return next((s for s in free if table and table.name.endswith(repr(s))), free[0])

    def _table(
        self, slot: str, header: tuple[str, ...]
    ) -> tuple[Any, list[str], InputError | None]:
        options = {each.id.replace("-", "_"): self._entries.value(each.id) for each in READING}
        return self._read(read_table, slot, options=TableOptions(**options), expect=header)

    def _read_items(self) -> None:
        self.table = self.files["file"].table
        with suppress(InputError), noted_warnings():  # The solve tells of both.
            self.ids = read_items(self.table, None, self._entries.value("id"))[0]

    def _read_graph(self) -> None:
        entries, file = self._entries, self.files["file"]
        ids = [each.id for each in self.task.inputs if each.part == "reading"]
        options: dict[str, Any] = {id.replace("-", "_"): entries.value(id) for id in ids}
        options["partial_nodes"] = bool(options["partial_nodes"])
        if "nodes" in self.files and not self.files["nodes"].error:
            options["nodes"] = entries.path("nodes")
        graph, warnings, error = self._read(read_graph, "file", **options)
        file.warnings = [w for w in warnings if w not in self.files.get("nodes", File()).warnings]
        if graph is not None:
            self.graph = data_of(graph)
            self.table, self.ids = self.graph.node_table, self.graph.nodes
            file.table = self.table if self.has_points else self.edge_table
            return
        # Its columns are shown all the same, so that the right ones can be chosen.
        file.table = self._table("file", EDGE_NAMES)[0]
        if "nodes" in options and self._lists_points(options):
            name = entries.files["file"][0]
            self.files["nodes"].error = InputError(
                f"{name} lists the places already, so remove this file."
            )
            return
        if self.task.command == "tour" and "nodes" not in self.files and file.table:
            error = self._read(read_graph, "file", speed=1, **options)[2] or error
        files = {slot: entries.files[slot] for slot in self.files}
        self.files[(error and slot_of(error, files)) or "file"].error = error

    def _lists_points(self, options: dict[str, Any]) -> bool:
        """Whether the first file, read alone, is a table of places."""
        alone = options | {"nodes": None, "partial_nodes": False}
        graph = self._read(read_graph, "file", **alone)[0]
        return graph is not None and _is_of_points(data_of(graph))

    def _read(
        self, reader: Callable[..., Any], slot: str, **options: Any
    ) -> tuple[Any, list[str], InputError | None]:
        """What was read, its warnings, and its error."""
        stats = [
            os.stat(self._entries.files[s][0]) for s in (slot, "nodes") if s in self._entries.files
        ]
        versions = os.getcwd(), *((each.st_ino, each.st_mtime_ns, each.st_size) for each in stats)
        return _kept(versions, reader, self._entries.path(slot), **options)


def _is_of_points(graph: GraphData) -> bool:
    """Whether the graph is all pairs of some places. No file then holds its edges."""
    return graph.edge_table.file is None


@lru_cache(maxsize=16)
def _kept(
    _: object, reader: Callable[..., Any], path: str, **options: Any
) -> tuple[Any, list[str], InputError | None]:
    with noted_warnings() as warnings:
        try:
            return reader(path, **options), warnings, None
        except InputError as error:
            return None, warnings, error
