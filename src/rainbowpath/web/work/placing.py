"""The slot for each of several files, or for each sheet of a workbook."""

from typing import Any

from rainbowpath.formats.graphs.edge_lists import EDGE_NAMES
from rainbowpath.formats.tables import read_table
from rainbowpath.tables import sorting
from rainbowpath.tables.headings import HEADERS
from rainbowpath.tables.sorting import Sorted, Tables
from rainbowpath.tables.table import Table
from rainbowpath.web.entries import Entries
from rainbowpath.web.tasks import task_named
from rainbowpath.web.tasks.crops import FARM
from rainbowpath.web.tasks.forms import Task

_ANY_HEADER = (*EDGE_NAMES, *(name for names in HEADERS.values() for name in names))


def sheets_by_slot(path: str, task_id: str, sheets: tuple[str, ...]) -> Sorted:
    """A sheet's usual name counts first, as it does for the command."""
    task = task_named(task_id)
    slots = FARM.slots if task.step == "year" else task.slots
    named = sorting.by_name(sheets, {slot.id: slot.names for slot in slots})
    tables = sorting.readable(sheets, lambda sheet: _table(f"{path}#{sheet}"))
    return _by_content(task, tables, named)


def placed(entries: Entries) -> dict[str, Any]:
    """For each slot that something tells, its key in `entries.files`.

    Those keys are numbers for the files that were just dropped, and otherwise slots.
    """
    task = task_named(entries.task)
    tables = sorting.readable(entries.files, lambda key: _table(entries.path(key)))
    dropped = {key: name.lower() for key, (name, _) in entries.files.items() if key.isdecimal()}
    if task.command in ("path", "tour"):  # 'places' may be the name of either file.
        new_first = dict(sorted(tables.items(), key=lambda pair: pair[0] not in dropped))
        return {"slots": _by_file_name(task, dropped, _by_content(task, new_first, {}))}
    named = _by_file_name(task, dropped, {})
    held = {key: key for key in entries.files if key not in dropped}
    return {"slots": _by_content(task, tables, held | named)}


def _by_file_name(task: Task, names: dict[str, str], found: Sorted) -> Sorted:
    for key, name in names.items():
        free = (slot for slot in task.slots if slot.id not in found and key not in found.values())
        if slot := next((s for s in free if any(word in name for word in s.names)), None):
            found = found | {slot.id: key}
    return found


def _by_content(task: Task, tables: Tables, known: Sorted) -> Sorted:
    if task.step == "year":
        found = sorting.farm_tables(tables, known)
    else:
        sort = sorting.sequence_tables if task.command == "arrange" else sorting.graph_tables
        found = sort(tables, known)
    return {slot.id: found[slot.id] for slot in task.slots if slot.id in found}


def _table(path: str) -> Table:
    return read_table(path, expect=_ANY_HEADER)
