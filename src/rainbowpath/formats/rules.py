"""Rules as text: the form that `--rule` takes, and the rules file. docs/files.md has the syntax."""

import re
import warnings
from collections.abc import Hashable
from typing import Literal

from rainbowpath.formats.text import FilePath, canonical, name_of, read_text
from rainbowpath.model.errors import InputError, InputWarning, whole_number
from rainbowpath.model.rule import Rule, colors_of, is_missing
from rainbowpath.model.table import Table

VERSION = 1
"""The newest version of the rules file. Whatever an older one meant, it must go on meaning."""

_MARKER = re.compile(r"(?i)version\s*[:=]?\s*([0-9][\w.]*)\s*(?:#.*)?")
# A quotation mark opens a name only at its start, so that 5" and O'Hare need none.
_QUOTED_OR_COMMENT = re.compile(
    r"""(?<![^\s:=,;|])(?:"((?:[^"]|"")*+)"|[“„]([^“”„]*)[”“]|'([^']*)'(?![^\s:=,;|]))"""
    r"|\s#(?:\s.*)?$"
)
_HIDDEN = re.compile("\0([0-9]+)\0")
_LIMIT = re.compile(
    r"(?i)(?:^| )(?:break(?: ?= ?| )|r(?: ?= ?| )"
    r"|at[ _-]most (?P<at_most>[0-9]{1,18}) in (?:any )?)"
    r"(?:from (?P<column>.+)|(?P<number>[0-9]{1,18})(?: (?:year|period|step)s?)?)$"
)
_FORMS = "'break 2', 'r=2', 'at most 2 in 3' or 'break from COLUMN'"


def parse_rule(text: str, table: Table | None = None, edge_table: Table | None = None) -> Rule:
    """Read one rule. The tables, of nodes or items and of edges, serve `break from COLUMN`.

    >>> parse_rule("family=cereal: at most 2 in 3") == Rule("family", {"cereal": 2}, at_most=2)
    True
    """
    try:
        return _RuleText(text, table, edge_table).rule()
    except InputError as error:
        raise InputError(f"In the rule {text.strip()[:200]!r}: {error}") from None


def read_rules(
    path: FilePath,
    table: Table | None = None,
    edge_table: Table | None = None,
    *,
    encoding: str | None = None,
) -> list[Rule]:
    """Read a file with one rule a line, after an optional line `version 1`."""
    name, rules = name_of(path), []
    lines = enumerate(map(str.strip, read_text(path, encoding).split("\n")), 1)
    for number, line in lines:
        try:
            if marker := _MARKER.fullmatch(line):
                _check_version(marker[1])
            elif line and not line.startswith("#"):
                rules.append(parse_rule(line, table, edge_table))
        except InputError as error:
            raise InputError(f"{name}, line {number}: {error}") from None
    if not rules:
        warnings.warn(f"{name} holds no rule.", InputWarning, stacklevel=2)
    return rules


def _check_version(version: str) -> None:
    if version != str(VERSION):
        raise InputError(
            f"these rules are of version {version}, and this release reads version {VERSION}. "
            "A newer version needs a newer rainbowpath."
        )


class _RuleText:
    """One rule's text. Quoted names are set aside first, so that punctuation can split the rest."""

    def __init__(self, text: str, table: Table | None, edge_table: Table | None) -> None:
        if "\0" in text:
            raise InputError("it holds a null character.")
        self.tables = {"nodes": table, "edges": edge_table}
        self.quoted: list[str] = []
        hidden = _QUOTED_OR_COMMENT.sub(self._hide, canonical(text))
        self.text = " ".join(hidden.split())

    def rule(self) -> Rule:
        head, colon, rest = self.text.partition(":")
        if not colon:
            raise InputError("write the attribute, a colon and the limit, as in 'crop: break 2'.")
        on: Literal["nodes", "edges"] = "nodes"
        if prefix := re.match(r"(?i)(edge|node)s? (?=[^=])", head):
            on, head = "edges" if prefix[1].lower() == "edge" else "nodes", head[prefix.end() :]
        attribute, equals, listed = head.partition("=")
        attribute = self._name(attribute, "the attribute")
        colors = [self._name(color, "a color") for color in re.split("[,|]", listed) if equals]
        limits, _, history = rest.partition(";")
        r, at_most = self._limits(limits, attribute, colors, self.tables[on])
        return Rule(attribute, r, at_most=at_most, on=on, history=self._history(history))

    def _limits(
        self, text: str, attribute: str, colors: list[str], table: Table | None
    ) -> tuple[int | dict[Hashable, int], int]:
        """The rule's `r` and `at_most`."""
        limits = [self._limit(part.strip()) for part in text.split(",")]
        at_most = {int(limit["at_most"] or 1) for _, limit in limits}
        if len(at_most) > 1:
            raise InputError("its limits differ in 'at most'. Write a rule for each.")
        if len(limits) == 1 and limits[0][0] is None:
            limit = limits[0][1]
            if not limit["column"]:
                r = _r(int(limit["number"]), limit)
                return dict.fromkeys(colors, r) if colors else r, at_most.pop()
            found = _from_column(table, attribute, self._name(limit["column"], "the column"), limit)
            return {c: found.get(c, 0) for c in colors} if colors else found, at_most.pop()
        by_color: dict[Hashable, int] = {}
        for color, limit in limits:
            if color is None or colors or limit["column"]:
                raise InputError(
                    "give one limit for all its colors, or a number for each color, "
                    "as in 'crop: wheat break 2, pea break 4'."
                )
            if color in by_color:
                raise InputError(f"the color {color!r} has two limits.")
            by_color[color] = _r(int(limit["number"]), limit)
        return by_color, at_most.pop()

    def _limit(self, text: str) -> tuple[str | None, re.Match[str]]:
        """A limit, and the color that stands before it."""
        limit = _LIMIT.search(text)
        if limit is None:
            raise InputError(
                f"{self._shown(text)!r} is not a limit. Write {_FORMS}, with whole numbers. "
                'Put a name that holds one of : = , ; | in "quotation marks".'
            )
        before = text[: limit.start()]
        if _LIMIT.search(before):
            raise InputError(f"{self._shown(text)!r} is two limits. Write a rule for each.")
        return self._name(before, "a color") if before else None, limit

    def _history(self, text: str) -> list[object]:
        if not text.strip():
            return []
        found = re.fullmatch(r"(?i) ?(?:after|history)[ :=]+(.+)", text)
        if found is None:
            raise InputError(
                "only the history may follow ';', as in 'crop: break 2; after pea, wheat'. "
                "Give each rule apart."
            )
        history: list[object] = []
        for step in found[1].split(","):
            parts = [] if step.strip() == "-" else step.split("|")
            colors = [self._name(part, "a color of the history") for part in parts]
            history.append(colors[0] if len(colors) == 1 else colors or None)
        return history

    def _name(self, text: str, what: str) -> str:
        text = text.strip()
        if hidden := _HIDDEN.fullmatch(text):
            return self.quoted[int(hidden[1])]
        if not text:
            raise InputError(f"{what} is missing.")
        if re.search('[\0:=;|,]|^["“„]', text):
            raise InputError(
                f"put all of the name {self._shown(text)!r} in one pair of quotation marks."
            )
        return text

    def _hide(self, match: re.Match[str]) -> str:
        if match.lastindex is None:  # A comment.
            return ""
        name = match[match.lastindex]
        self.quoted.append(name.replace('""', '"') if match.lastindex == 1 else name)
        return f"\0{len(self.quoted) - 1}\0"

    def _shown(self, text: str) -> str:
        return _HIDDEN.sub(lambda hidden: f'"{self.quoted[int(hidden[1])]}"', text)[:200]


def _r(number: object, limit: re.Match[str], what: str = "the number") -> int:
    """A break is `r` itself. A window counts the step that it ends with, too."""
    if limit["at_most"] is None:
        return whole_number(number, what)
    return whole_number(number, f"{what} after 'in'", least=int(limit["at_most"]) or 1) - 1


def _from_column(
    table: Table | None, attribute: str, column: str, limit: re.Match[str]
) -> dict[Hashable, int]:
    if table is None:
        raise InputError(f"there is no table to take {column!r} from.")
    found: dict[Hashable, tuple[int, int]] = {}
    cells, numbers = table.column(attribute), table.parse_numbers(column)
    for row, (cell, number) in enumerate(zip(cells, numbers, strict=True)):
        if is_missing(number):
            continue
        r = _r(number, limit, f"{table.where(row)}: {column!r}")
        for color in colors_of(cell):
            first_r, first = found.setdefault(color, (r, row))
            if first_r != r:
                raise InputError(
                    f"{color!r} has two values of {column!r}: {numbers[first]} "
                    f"({table.where(first)}) and {number} ({table.where(row)})."
                )
    if table.rows and not found:
        warnings.warn(
            f"No {attribute!r} in {table.name} has a {column!r}, so its rule does nothing.",
            InputWarning,
            stacklevel=2,
        )
    return {color: r for color, (r, _) in found.items()}
