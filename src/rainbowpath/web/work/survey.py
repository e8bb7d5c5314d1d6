"""All that the page shows of a form's files and rules."""

from typing import Any

from rainbowpath.base.errors import marked
from rainbowpath.tables.table import Table
from rainbowpath.web.entries import Entries
from rainbowpath.web.work.builder import draft_of
from rainbowpath.web.work.lists import Lists
from rainbowpath.web.work.offers import is_covered, rule_in_steps, suggested_rules
from rainbowpath.web.work.reading import File, Reading
from rainbowpath.web.work.rules import described
from rainbowpath.web.work.wording import for_page

_FIRST_ROWS, _FIRST_COLUMNS, _LONGEST_CELL = 5, 40, 80


def survey(entries: Entries) -> dict[str, Any]:
    reading = Reading(entries)
    task, lists = reading.task, Lists(reading)
    rules = [described(text, reading) for text in entries.rules]
    for rule in rules:
        rule["draft"] = draft_of(rule["parts"], reading)
        rule["instead"] = rule_in_steps(rule["parts"], reading)
    suggested = [described(text, reading) for text in suggested_rules(reading, lists)]
    rule_inputs = {form.id: form.inputs for form in task.rule_forms}
    return {
        "files": {slot: _shown(file, reading) for slot, file in reading.files.items()},
        "facts": ["points" if reading.has_points else "roads"] * (reading.graph is not None),
        "lists": {name: list(choices.items()) for name, choices in lists.choices.items()},
        "likely": {each.id: lists.likely(each) for each in task.inputs if each.source},
        "likely_in_rules": {
            form: {each.id: lists.likely(each) for each in inputs if each.source}
            for form, inputs in rule_inputs.items()
        },
        "rules": rules,
        "suggested": [
            rule for rule in suggested if not rule["error"] and not is_covered(rule, rules)
        ],
    }


def _shown(file: File, reading: Reading) -> dict[str, Any]:
    task, table = reading.task, file.table
    shown = {
        "sheets": file.sheets,
        "sheet": file.sheet,
        "sheets_by_slot": file.sheets_by_slot,
        "warnings": [for_page(warning, task) for warning in file.warnings],
        "error": file.error and for_page(marked(file.error), task),
    }
    if table is None:
        return shown
    columns = {str(key): table.columns[key][:_FIRST_ROWS] for key in table.columns}
    return shown | {"size": table.rows, **_first_rows(_ends(table, reading) | columns)}


def _ends(table: Table, reading: Reading) -> dict[str, Any]:
    """A graph file keeps the ends of its edges apart from their attributes."""
    graph = reading.graph
    if graph is None or table is not graph.edge_table or graph.end_columns:
        return {}
    ends = {"from": graph.tails, "to": graph.heads}
    return {key: [graph.nodes.ids[at] for at in nodes[:_FIRST_ROWS]] for key, nodes in ends.items()}


def _first_rows(columns: dict[str, Any]) -> dict[str, Any]:
    names = list(columns)[:_FIRST_COLUMNS]
    rows = zip(*(columns[name] for name in names), strict=True)
    texts = [["" if cell is None else str(cell)[:_LONGEST_CELL] for cell in row] for row in rows]
    return {"columns": names, "rows": texts}
