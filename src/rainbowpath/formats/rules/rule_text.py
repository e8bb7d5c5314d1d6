"""One rule, from its text."""

import re
from collections.abc import Callable, Hashable, Sequence
from typing import Any, Literal

from rainbowpath.base.arguments import whole_number
from rainbowpath.base.errors import InputError, warn
from rainbowpath.base.numbers import Number, is_amount
from rainbowpath.formats.rules.names import Line
from rainbowpath.formats.rules.units import AMOUNT, NUMBER, STEP_UNIT, TIME_UNIT, Timing
from rainbowpath.model.rule import Rule
from rainbowpath.tables.cells import as_number, colors_of, is_missing
from rainbowpath.tables.table import Table

_LIMIT = re.compile(
    r"(?i)(?:^| )(?:break(?: ?= ?| )|r(?: ?= ?| )"
    r"|at[ _-](?P<side>most|least) (?P<at_most>[0-9]{1,18}) in (?:any )?)"
    rf"(?:from (?P<column>.+)|(?P<number>{AMOUNT}))$"
)
_FRACTION = re.compile(rf"(?i)[0-9]+\.[0-9]+(?: ?{STEP_UNIT})?$")
_PENALTY = re.compile(rf"(?i), ?penalty(?: ?= ?| )({NUMBER}) ?$")
_BY = re.compile(rf"(?i)(?P<time>.+?)(?: in (?P<unit>{TIME_UNIT}))?")
_FORMS = (
    "'break 2', 'at most 2 in 3', 'at least 1 in 4', 'break from COLUMN' or "
    "'break 60 minutes by COLUMN', "
    "and for a soft rule add ', penalty 1000'"
)


class RuleText:
    """The tables, of nodes or items and of edges, serve `from COLUMN` and `by COLUMN`."""

    def __init__(self, line: Line, table: Table | None, edge_table: Table | None) -> None:
        self._line, self._tables = line, {"nodes": table, "edges": edge_table}

    def rule(self) -> Rule:
        line = self._line
        head, colon, rest = line.text.partition(":")
        if not colon:
            raise InputError("write the attribute, a colon and the limit, as in 'crop: break 2'.")
        on: Literal["nodes", "edges"] = "nodes"
        if prefix := re.match(r"(?i)(edge|node)s? (?=[^=])", head):
            on, head = "edges" if prefix[1].lower() == "edge" else "nodes", head[prefix.end() :]
        attribute, equals, listed = head.partition("=")
        self._attribute, self._table = line.name(attribute, "the attribute"), self._tables[on]
        colors = [line.name(color, "a color") for color in re.split("[,|]", listed) if equals]
        limits, _, history = rest.partition(";")
        penalty = _PENALTY.search(limits)
        if _PENALTY.search(history):
            message = (
                f"In the rule {line.text!r}, the penalty is read as a color of the history. "
                "For a soft rule, write it before ';'."
            )
            warn(message)
        limits, self._timing = self._split_time(limits[: penalty and penalty.start()].strip())
        r, (side, times) = self._limits(limits, colors)
        line.note(attribute=self._attribute, on=on, penalty=penalty and penalty[1])
        line.note(time=self._timing.attribute, unit=self._timing.unit)
        for color in colors:
            line.note(color=color)
        line.is_simple &= not history.strip()
        return Rule(
            self._attribute,
            r,
            at_most=times if side == "most" else 1,
            at_least=times if side == "least" else None,
            on=on,
            history=self._history(history),
            penalty=penalty and as_number(penalty[1]),
            time=self._timing.attribute,
        )

    def _split_time(self, text: str) -> tuple[str, Timing]:
        """A color or a column may itself have the word 'by' in its name."""
        tables = [table for table in self._tables.values() if table is not None]
        whole = _LIMIT.search(text.rpartition(",")[2].strip())
        if whole is None or (whole["column"] and not self._has_column(whole["column"])):
            for word in re.finditer("(?i) by ", text):
                limits, by = text[: word.start()], _BY.fullmatch(text[word.end() :])
                if by and "," not in by[0] and _LIMIT.search(limits.rpartition(",")[2].strip()):
                    return limits, Timing(
                        self._line.name(by["time"], "the time"), by["unit"], tables
                    )
        return text, Timing(None, None, tables)

    def _has_column(self, name: str) -> bool:
        return self._table is not None and self._table.find(name) is not None

    def _limits(self, text: str, colors: list[str]) -> tuple[Any, tuple[str, int]]:
        """The rule's `r`, and its limit, such as `("most", 2)`."""
        limits = [self._limit(part.strip()) for part in text.split(",")]
        at_most = {(_side(limit), int(limit["at_most"] or 1)) for _, limit in limits}
        if len(at_most) > 1:
            side = min(at_most)[0]
            raise InputError(f"its limits differ in 'at {side}'.", remedy="Write a rule for each.")
        if len(limits) == 1 and limits[0][0] is None:
            limit = limits[0][1]
            if not limit["column"]:
                r = self._r(limit["number"], limit)
                return dict.fromkeys(colors, r) if colors else r, at_most.pop()
            found = self._from_column(self._line.name(limit["column"], "the column"), limit)
            return {c: found.get(c, 0) for c in colors} if colors else found, at_most.pop()
        each: dict[Hashable, Number] = {}
        for color, limit in limits:
            if color is None or colors or limit["column"]:
                raise InputError(
                    "give one limit for all its colors, or a number for each color, "
                    "as in 'crop: wheat break 2, pea break 4'."
                )
            if color in each:
                raise InputError(f"the color {color!r} has two limits.")
            each[color] = self._r(limit["number"], limit)
        return each, at_most.pop()

    def _limit(self, text: str) -> tuple[str | None, re.Match[str]]:
        """A limit, and the color that stands before it."""
        limit = _LIMIT.search(text)
        if limit is None or (
            self._timing.attribute is None and _FRACTION.match(limit["number"] or "")
        ):
            raise InputError(
                f"{self._line.shown(text)!r} is not a limit. Write {_FORMS}. Steps are whole. "
                'Put a name that holds one of : = , ; | in "quotation marks".'
            )
        before = text[: limit.start()]
        if _LIMIT.search(before):
            raise InputError(
                f"{self._line.shown(text)!r} is two limits.", remedy="Write a rule for each."
            )
        color = self._line.name(before, "a color") if before else None
        column = limit["column"] and self._line.name(limit["column"], "the column")
        self._line.note(color=color, amount=limit["number"], column=column)
        self._line.note(**{_side(limit): limit["at_most"]})
        return color, limit

    def _history(self, text: str) -> list[Any]:
        if not text.strip():
            return []
        found = re.fullmatch(r"(?i) ?(?:after|history)[ :=]+(.+)", text)
        if found is None:
            raise InputError(
                "only the history may follow ';', as in 'crop: break 2; after pea, wheat'.",
                remedy="Give each rule apart.",
            )
        return self._line.history(found[1])

    def _r(self, cell: object, limit: re.Match[str], what: str = "the number") -> Number:
        """A break is `r` itself. A window of steps counts the one that it ends with, too."""
        number: Number = self._timing.number(cell)
        if self._timing.attribute is not None:
            if not is_amount(number):
                raise InputError(f"{what} must be a time of at least 0, not {cell!r}.")
            return number
        if limit["at_most"] is None:
            return whole_number(number, what)
        least = max(1, int(limit["at_most"]) + (_side(limit) == "least"))
        return whole_number(number, f"{what} after 'in'", least=least) - 1

    def _from_column(self, column: str, limit: re.Match[str]) -> dict[Hashable, Number]:
        if (table := self._table) is None:
            raise InputError(f"there is no table to take {column!r} from.")
        return by_color(
            table, self._attribute, column, lambda cell, what: self._r(cell, limit, what), "rule"
        )


def _side(limit: re.Match[str]) -> str:
    return (limit["side"] or "most").lower()


def by_color(
    table: Table,
    attribute: str,
    column: str,
    read: Callable[[Any, str], Number],
    noun: str,
    numbers: Sequence[Any] | None = None,
) -> dict[Hashable, Number]:
    """Each color's number in a column. `read` checks a cell, and is told what to call it.

    `numbers` stands in for the column's cells, as the table itself would parse them.
    """
    found: dict[Hashable, tuple[Number, int]] = {}
    cells = table.column(attribute)
    numbers = table.parse_numbers(column) if numbers is None else numbers
    for row, (cell, number) in enumerate(zip(cells, numbers, strict=True)):
        if is_missing(number):
            continue
        own = read(number, f"{table.where(row)}: {column!r}")
        for color in colors_of(cell):
            other, first = found.setdefault(color, (own, row))
            if other != own:
                raise InputError(
                    f"{color!r} has two values of {column!r}: {numbers[first]} "
                    f"({table.where(first)}) and {number} ({table.where(row)})."
                )
    if table.rows and not found:
        warn(f"No {attribute!r} in {table.name} has a {column!r}, so its {noun} does nothing.")
    return {color: own for color, (own, _) in found.items()}
