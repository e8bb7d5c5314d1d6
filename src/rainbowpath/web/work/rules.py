"""A line of the rules, read by the library's own parser, with its sentence or its error."""

import re
from typing import Any

from rainbowpath.base.errors import InputError, marked
from rainbowpath.base.words import number
from rainbowpath.formats.rules import parse_line
from rainbowpath.formats.rules.field_pins import FarmSettings
from rainbowpath.formats.rules.names import Line
from rainbowpath.formats.rules.settings import Settings
from rainbowpath.formats.rules.units import Timing
from rainbowpath.model.rule import Rule
from rainbowpath.results.sentences import quota_sentence, rule_sentence
from rainbowpath.tables.table import Table
from rainbowpath.web.work.reading import Reading
from rainbowpath.web.work.wording import for_page, noted_warnings


def described(text: str, reading: Reading) -> dict[str, Any]:
    """`subject` is the same for rules on one matter, and `colors` are those that it is limited to.

    `pin` says where a pin holds. `parts` are those of a line that is simple enough for a form.
    `names` are what the library's reasons may call the rule.
    """
    found: dict[str, Any] = dict.fromkeys(["error", "subject", "colors", "pin", "parts", "note"])
    found |= {"text": text, "sentence": text, "names": []}
    if reading.table is None:
        return found | {"warnings": []}
    with noted_warnings() as warnings:
        try:
            line = Line(text)
            found |= _meaning(text, line, reading, reading.table)
            found["parts"] = line.parts if line.is_simple else None
        except InputError as error:
            cause = for_page(marked(error), reading.task, line="")
            found["error"] = cause[:1].upper() + cause[1:]
    return found | {"warnings": [for_page(warning, reading.task) for warning in warnings]}


def _meaning(text: str, line: Line, reading: Reading, table: Table) -> dict[str, Any]:
    settings = FarmSettings(quotas=[]) if reading.task.command == "fields" else Settings()
    own = None if reading.is_graph else settings
    for rule in parse_line(text, table, reading.edge_table, own, line=line):
        return _rule(rule, line, reading, table)
    if quotas := settings.quotas:
        table.column(quotas[0].color)
        subject = f"quota {table.find(quotas[0].color)}"
        return {
            "sentence": " ".join(quota_sentence(quota, _origin(line)) for quota in quotas),
            "subject": subject,
            "colors": _colors(quotas[0].most if quotas[0].least is None else quotas[0].least),
        }
    for column, cost in settings.changes.items():
        table.column(column)
        cost = -cost if reading.task.step == "year" else cost
        effect = f"costs {number(cost)}" if cost >= 0 else f"gains {number(-cost)}"
        return {"sentence": f"Each change of {column} {effect}."}
    for column, colors in settings.pattern.items():
        table.column(column)
        slots = ", ".join("any" if color is None else color for color in colors)
        return {"sentence": f"From the start, the {column} repeats: {slots}."}
    return _pin(settings, reading)


def _rule(rule: Rule, line: Line, reading: Reading, table: Table) -> dict[str, Any]:
    own = reading.edge_table if rule.on == "edges" else table
    if own is None:
        raise InputError("this rule is for roads, and this task has none.")
    own.column(rule.color)
    if rule.time is not None and reading.task.command in ("fields", "tour"):
        raise InputError(f"this task counts {reading.task.step}s, and takes no rule with a time.")
    if rule.penalty is not None and reading.task.command == "tour":
        raise InputError("a day trip takes no rule with a penalty.")
    step = "leg" if rule.on == "edges" else reading.task.step
    sentence = rule_sentence(rule, step, _minute(rule, line, reading), _origin(line))
    unit = line.parts.get("unit")
    note = f"“{rule.time}” is read as {'milliseconds' if unit == 'ms' else unit}." if unit else None
    names = [f"'{rule}'", f"on {rule.color!r}"] if rule.penalty is None else []
    subject = f"rule {own.find(rule.color)}"
    found = {"sentence": sentence, "note": note, "names": names}
    return found | {"subject": subject, "colors": _colors(rule.r)}


def _colors(limit: object) -> list[str] | None:
    return list(map(str, limit)) if isinstance(limit, dict) else None


def _origin(line: Line) -> str:
    return f", from the column “{line.parts['column']}”" if "column" in line.parts else ""


def _minute(rule: Rule, line: Line, reading: Reading) -> float | None:
    """A minute in the unit of the rule's time, if that is known."""
    if rule.time is None:
        return None
    tables = [table for table in (reading.table, reading.edge_table) if table is not None]
    if all(table.find(rule.time) is None for table in tables):
        tables[0].column(rule.time)
    try:
        return float(Timing(str(rule.time), line.parts.get("unit"), tables).number("1 minute"))
    except InputError:
        return None


def _pin(settings: Settings, reading: Reading) -> dict[str, Any]:
    if isinstance(settings, FarmSettings):
        if settings.pins:
            raise InputError("on a farm, a pin names its field, as in 'pin Mill in 2027: beet'.")
        field, year, item = (settings.field_pins[0][key] for key in ("field", "year", "item"))
        when = year if len(year) > 3 else f"year {year}"
        sentence = f"Pinned: {field} grows {_label(item, reading)} in {when}."
        return {"sentence": sentence, "pin": {"field": field, "at": int(re.split("[/-]", year)[0])}}
    ((position, item),) = settings.pins.items()
    place = f"{'in year' if reading.task.step == 'year' else 'at position'} {position + 1}"
    if position < 0:
        place = "last" if position == -1 else f"number {-position} from the end"
    sentence = f"Pinned: {_label(item, reading)} comes {place}."
    return {"sentence": sentence, "pin": {"at": position + (position >= 0), "item": item}}


def _label(item: str, reading: Reading) -> str:
    ids = reading.ids
    if ids is None:
        return f"“{item}”"
    at = ids.position(item, "The pinned")
    is_track = reading.task.step == "track" and ids.other_names
    return f"“{(is_track and ids.other_names[at]) or ids.label(at)}”"
