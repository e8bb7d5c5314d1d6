"""The text of a rule, from its form or from a file."""

import re
from contextlib import suppress
from itertools import islice
from typing import Any

from rainbowpath.base.errors import InputError, marked
from rainbowpath.formats.rules import rule_lines
from rainbowpath.formats.rules.units import NUMBER, Timing
from rainbowpath.formats.rules.writing import line_of, pin_line
from rainbowpath.formats.text import read_text
from rainbowpath.tables.roles import unit_of_lengths
from rainbowpath.web.entries import Entries
from rainbowpath.web.saved import form_in
from rainbowpath.web.tasks import task_named
from rainbowpath.web.work.lists import EDGE, NODE, colors_in, column_of
from rainbowpath.web.work.reading import Reading
from rainbowpath.web.work.rules import described
from rainbowpath.web.work.wording import for_page, noted_warnings

_MOST_RULES = 2000
# The part of a line that each input of a form fills, where their names differ.
_PARTS = {"break": "amount", "window": "amount", "minutes": "amount", "from": "column"}
_MINUTES = " minutes"


def draft(entries: Entries) -> dict[str, Any]:
    """The rule that is being built, and the colors that its column holds."""
    reading, values = Reading(entries), entries.draft
    table, key = column_of(values.get("column", ""), reading)
    colors = {}
    with noted_warnings(), suppress(InputError):
        colors = colors_in(table, key) if table and key else {}
    try:
        rule = described(_text(values, reading), reading)
    except InputError as error:
        rule = {"error": for_page(marked(error), reading.task)}
    return {"rule": rule, "colors": list(colors.items())}


def draft_of(parts: dict[str, str] | None, reading: Reading) -> dict[str, str] | None:
    """The inputs from which a form builds a line of these parts, if any form does."""
    if not parts:
        return None
    left = dict(parts)
    column = (EDGE if left.pop("on", "") == "edges" else NODE) + left.pop("attribute")
    for form in reading.task.rule_forms[:-1]:  # The last takes any text.
        inputs = {_PARTS.get(each.id, each.id): each for each in form.inputs[1:]}
        own = {inputs[part].id: text for part, text in left.items() if part in inputs}
        if "minutes" in own:
            own["minutes"] = own["minutes"].removesuffix(_MINUTES)
        own |= {"kind": form.id, "column": column}
        listed = all(own.get(c.id, "") in dict(c.choices) for c in form.inputs if c.choices)
        with suppress(InputError):
            if listed and _text(own, reading) == line_of(parts) and _is_on_offer(own, reading):
                return own
    return None


def _is_on_offer(values: dict[str, str], reading: Reading) -> bool:
    """A rule may spell a column otherwise than its file, and name a color that is not there."""
    table, column = column_of(values["column"], reading)
    named = [column, *(values[key] for key in ("from", "time") if key in values)]
    if table is None or not all(name in table.columns for name in named):
        return False
    return "color" not in values or values["color"] in colors_in(table, column)


def loaded_rules(entries: Entries) -> dict[str, Any]:
    """The lines and the form in the slot `rules`. Lines are judged one by one, once in the form."""
    if "rules" not in entries.files:
        raise InputError("Choose a rules file.")
    path = entries.path("rules")
    with noted_warnings():
        lines = list(islice(rule_lines(path, entries.value("encoding")), _MOST_RULES + 1))
        saved = form_in(read_text(path, entries.value("encoding")), task_named(entries.task))
    if not any(":" in line for _, line in lines) and not any(saved.values()):
        raise InputError(f"{path} holds no rules. A rule is a line such as 'crop: break 2'.")
    if len(lines) > _MOST_RULES:
        raise InputError(f"{path} has more than {_MOST_RULES:,} rules, the most for this page.")
    return {"rules": [line for _, line in lines], "form": saved}


def _text(values: dict[str, str], reading: Reading) -> str:
    kind = values.get("kind", "")
    if kind == "pin":
        return pin_line(values.get("at", "").strip(), values.get("item", ""), values.get("field"))
    own = _checked(values, reading)
    if kind == "text":
        return own["text"].strip()
    whose, _, attribute = own.pop("column").partition(":")
    if kind == "minutes":
        own["minutes"] += _MINUTES
        own["unit"] = own["unit"] or _unit_to_assume(own["time"], reading)
    parts = {_PARTS.get(id, id): text for id, text in own.items()}
    return line_of(parts | {"attribute": attribute, "on": "edges" if f"{whose}:" == EDGE else ""})


def _checked(values: dict[str, str], reading: Reading) -> dict[str, str]:
    form = next((form for form in reading.task.rule_forms if form.id == values.get("kind")), None)
    if form is None:
        raise InputError("Choose a kind of rule.")
    own = {each.id: values.get(each.id, "") for each in form.inputs}
    for each in form.inputs:
        if each.required and not own[each.id].strip():
            raise InputError(f"“{each.label}” is needed.")
        is_whole = each.id in ("break", "most", "least", "window")
        pattern, noun = ("[0-9]{1,9}", "a whole number") if is_whole else (NUMBER, "a number")
        if each.kind == "number" and own[each.id] and not re.fullmatch(pattern, own[each.id]):
            raise InputError(f"“{each.label}” must be {noun}, 0 or more.")
    return own


def _unit_to_assume(column: str, reading: Reading) -> str:
    """That which the sizes suggest, unless the column tells its own unit."""
    tables = [table for table in (reading.table, reading.edge_table) if table is not None]
    try:
        Timing(column, None, tables).number("1 minute")
    except InputError:
        own = next((table for table in tables if column in table.columns), None)
        unit = "seconds" if own is None else unit_of_lengths(own, column).name
        return unit.replace("milliseconds", "ms")
    return ""
