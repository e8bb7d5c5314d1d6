"""The text of a rule: from its form, from a file, or as a suggestion."""

import re
from contextlib import suppress
from itertools import islice
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.formats.rules import rule_lines
from rainbowpath.formats.rules.names import Line
from rainbowpath.formats.rules.units import NUMBER, Timing
from rainbowpath.formats.rules.writing import limit_line, pin_line, quoted
from rainbowpath.web.entries import Entries
from rainbowpath.web.tasks.rule_forms import BREAKS, SHARES
from rainbowpath.web.work.lists import EDGE, NODE, Lists, colors_in, column_of
from rainbowpath.web.work.reading import Reading
from rainbowpath.web.work.rules import described
from rainbowpath.web.work.wording import noted_warnings

_MOST_RULES = 2000
_UNIT = "(?: in (?P<unit>seconds|minutes|ms))?"
_LIMITS = {
    "break": "break {break}",
    "window": "at most {most} in {window}",
    "breaks": "break from {from}",
    "minutes": "break {minutes} minutes by {time}{unit}",
    "change": "each change {cost}",
    "quota": "at {side} {amount} {area}",
    "quotas": "at {side} {area} from {from}",
}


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
        rule = {"error": str(error)}
    return {"rule": rule, "colors": list(colors.items())}


def draft_of(text: str, reading: Reading) -> dict[str, str] | None:
    """The inputs from which the form builds a rule of this meaning, if there are any."""
    line, meaning = Line(text), described(text, reading)
    head, _, rest = line.text.partition(":")
    attribute, equals, color = re.sub("^edge ", "", head).partition("=")
    for kind, limit in _LIMITS.items():
        pattern = re.sub(r"{(\w+)}", r"(?P<\1>[^,]+?)", limit.replace("{unit}", _UNIT))
        found = re.fullmatch(
            f"{pattern}(?:, penalty (?P<penalty>.+))?", rest.replace("%", " percent").strip()
        )
        if found is None or meaning["error"]:
            continue
        with suppress(InputError):
            own = {key: line.name(each, key) for key, each in found.groupdict().items() if each}
            whose = EDGE if head.startswith("edge ") else NODE
            own |= {"kind": kind, "column": whose + line.name(attribute, "the column")}
            own |= {"color": line.name(color, "the color")} if equals else {}
            rebuilt = described(_text(own, reading), reading)
            if rebuilt["sentence"] == meaning["sentence"] and _is_on_offer(own, reading):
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
    """The lines of the file in the slot `rules`. They are judged one by one, once in the form."""
    if "rules" not in entries.files:
        raise InputError("Choose a rules file.")
    path = entries.path("rules")
    with noted_warnings():
        lines = list(islice(rule_lines(path, entries.value("encoding")), _MOST_RULES + 1))
    if not any(":" in line for _, line in lines):
        raise InputError(f"{path} holds no rules. A rule is a line such as 'crop: break 2'.")
    if len(lines) > _MOST_RULES:
        raise InputError(f"{path} has more than {_MOST_RULES:,} rules, the most for this page.")
    return {"rules": [line for _, line in lines]}


def suggested_rules(reading: Reading, lists: Lists) -> list[str]:
    """What the columns seem to be there for."""
    task, columns = reading.task, list(reading.table.columns if reading.table else ())
    likely = lists.likely(task.rule_forms[0].inputs[0])
    if not likely or not likely[0].startswith(NODE):
        return []
    attribute = likely[0].removeprefix(NODE)

    def named(patterns: str) -> list[str]:
        return [key for key in columns if re.search("|".join(patterns.split()), key.lower())][:1]

    if task.step == "year":
        limits = [f"break from {quoted(key)}" for key in named(BREAKS)]
        limits += [f"at most percent from {quoted(key)}" for key in named(SHARES)]
        return [limit_line(attribute, None, limit) for limit in limits]
    usual = "^artist interpret" if task.step == "track" else "^kind$ ^activity$ ^category$"
    return [limit_line(key, None, "break 2") for key in named(usual) if task.step != "slot"]


def _text(values: dict[str, str], reading: Reading) -> str:
    kind = values.get("kind", "")
    if kind == "pin":
        return pin_line(values.get("at", "").strip(), values.get("item", ""), values.get("field"))
    own = _checked(values, reading)
    if kind == "text":
        return own["text"].strip()
    own |= {key: quoted(own[key]) for key in ("from", "time") if key in own}
    if kind == "minutes":
        unit = own["unit"] or _unit_to_assume(values["time"], reading)
        own["unit"] = unit and f" in {unit}"
    limit = _LIMITS[kind].format_map(own) + f", penalty {own.get('penalty')}" * bool(
        own.get("penalty")
    )
    whose, _, attribute = own["column"].partition(":")
    return limit_line(attribute, own.get("color") or None, limit, f"{whose}:" == EDGE)


def _checked(values: dict[str, str], reading: Reading) -> dict[str, str]:
    form = next((form for form in reading.task.rule_forms if form.id == values.get("kind")), None)
    if form is None:
        raise InputError("Choose a kind of rule.")
    own = {each.id: values.get(each.id, "") for each in form.inputs}
    for each in form.inputs:
        if each.required and not own[each.id].strip():
            raise InputError(f"“{each.label}” is needed.")
        is_whole = each.id in ("break", "most", "window")
        pattern, noun = ("[0-9]{1,9}", "a whole number") if is_whole else (NUMBER, "a number")
        if each.kind == "number" and own[each.id] and not re.fullmatch(pattern, own[each.id]):
            raise InputError(f"“{each.label}” must be {noun}, 0 or more.")
    return own


def _unit_to_assume(column: str, reading: Reading) -> str:
    """Seconds, as players export them, unless the column tells its own unit."""
    tables = [table for table in (reading.table, reading.edge_table) if table is not None]
    try:
        Timing(column, None, tables).number("1 minute")
    except InputError:
        return "seconds"
    return ""
