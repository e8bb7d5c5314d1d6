"""The rules that the page offers. None counts until the user takes it."""

from contextlib import suppress
from statistics import median
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.base.words import counted
from rainbowpath.formats.rules.units import Timing
from rainbowpath.formats.rules.writing import line_of
from rainbowpath.model.quota import likely_unit
from rainbowpath.tables.headings import likely
from rainbowpath.tables.roles import column_for
from rainbowpath.tables.units import SECONDS
from rainbowpath.web.work.lists import NODE, Lists
from rainbowpath.web.work.reading import Reading
from rainbowpath.web.work.rules import described


def suggested_rules(reading: Reading, lists: Lists) -> list[str]:
    """What the columns seem to be there for."""
    task, table = reading.task, reading.table
    first = next(iter(lists.likely(task.rule_forms[0].inputs[0])), "")
    if table is None or not first.startswith(NODE):
        return []
    attribute, columns = first.removeprefix(NODE), table.columns

    if task.step == "year":
        breaks = column_for("breaks", table)
        limits = [] if breaks is None else [{"column": str(breaks)}]
        for key in likely("shares", columns)[:1]:
            limits.append({"side": "most", "area": likely_unit(table, key), "column": key})
        return [line_of(limit | {"attribute": attribute}) for limit in limits]
    usual = (
        [] if task.step == "slot" else likely("artist" if task.step == "track" else "kind", columns)
    )
    return [line_of({"attribute": key, "amount": "2"}) for key in usual[:1]]


def is_covered(offer: dict[str, Any], rules: list[dict[str, Any]]) -> bool:
    """Whether the user's rules leave nothing to it. One crop's break leaves those of the others."""
    own = [rule["colors"] for rule in rules if rule["subject"] == offer["subject"]]
    if None in own:
        return True
    return bool(own) and set(offer["colors"] or [None]) <= set().union(*own)


def rule_in_steps(parts: dict[str, str] | None, reading: Reading) -> dict[str, str] | None:
    """A way on where a break counts time and some item's length is not known."""
    table = reading.table
    if not parts or table is None or reading.task.command != "arrange":
        return None
    if not (time := parts.get("time")) or not parts.get("amount") or parts.get("most"):
        return None
    with suppress(InputError):
        cells = table.measured(time, SECONDS, "time").cells
        known = [cell for cell in cells if isinstance(cell, int | float) and cell > 0]
        span = Timing(time, parts.get("unit"), [table]).number(parts["amount"])
        if known and (unknown := [row for row, cell in enumerate(cells) if cell is None]):
            steps = str(int(min(-(-span // median(known)), table.rows)))
            text = line_of(parts | {"amount": steps, "time": "", "unit": "", "penalty": ""})
            count = counted(len(unknown), reading.task.step)
            why = (
                f"“{time}” is not known for {count}, first at {table.where(unknown[0])!s}. "
                "Write it into the file, or take this rule, which is about as long:"
            )
            return {"text": text, "why": why, "sentence": described(text, reading)["sentence"]}
    return None
