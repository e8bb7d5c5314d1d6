"""Rules as text: one rule on a line, and the rules file. docs/files.md has the syntax."""

import re
from collections.abc import Iterator

from rainbowpath.base.errors import InputError, amended, warn
from rainbowpath.base.terms import word
from rainbowpath.formats.rules.names import Line
from rainbowpath.formats.rules.quota_text import is_quota, parse_quotas
from rainbowpath.formats.rules.rule_text import RuleText
from rainbowpath.formats.rules.settings import Settings
from rainbowpath.formats.text import FilePath, name_of, read_text
from rainbowpath.model.quota import written_at
from rainbowpath.model.rule import Rule
from rainbowpath.tables.table import Table

VERSION = 1
"""The newest version of the rules file. Whatever an older one meant, it must go on meaning."""

_MARKER = re.compile(r"(?i)version\s*[:=]?\s*([0-9][\w.]*)\s*(?:#.*)?")


def parse_rule(text: str, table: Table | None = None, edge_table: Table | None = None) -> Rule:
    """Read one rule. The tables, of nodes or items and of edges, serve `from` and `by`.

    >>> parse_rule("family=cereal: at most 2 in 3") == Rule("family", {"cereal": 2}, at_most=2)
    True
    """
    return parse_line(text, table, edge_table)[0]


def parse_line(
    text: str,
    table: Table | None,
    edge_table: Table | None,
    settings: Settings | None = None,
    noun: str = "rule",
    place: str = "",
    line: Line | None = None,
) -> list[Rule]:
    """The rule, or none if the line is one of the `settings`. What can be a rule is one.

    The `noun` "quota" says that it is meant as one. `place` is where it stands in a file.
    A caller that wants the parts of the text gives its own `line` of it.
    """
    try:
        line = line or Line(text)
        try:
            return [RuleText(line, table, edge_table).rule()]
        except InputError:
            line.parts, line.is_simple = {}, True
            if settings is not None and settings.take(line):
                return []
            if noun != "quota" and not is_quota(line):
                raise
        noun = "quota"
        if settings is None or settings.quotas is None or table is None:
            raise InputError("a quota limits areas, so only the command 'fields' takes one.")
        place = place or f"In the quota {text.strip()[:200]!r}"
        settings.quotas += [written_at(quota, place) for quota in parse_quotas(line, table)]
        return []
    except InputError as error:
        raise amended(error, word(f"In the {noun} {text.strip()[:200]!r}: ", "line")) from None


def read_rules(
    path: FilePath,
    table: Table | None = None,
    edge_table: Table | None = None,
    *,
    encoding: str | None = None,
    settings: Settings | None = None,
) -> list[Rule]:
    """Read a file with one rule a line, after an optional line `version 1`."""
    found = []
    for place, line in rule_lines(path, encoding):
        try:
            found.append(parse_line(line, table, edge_table, settings, place=place))
        except InputError as error:
            raise amended(error, f"{place}: ") from None
    if not found:
        warn(f"{name_of(path)} holds no rule.")
    return [rule for rules in found for rule in rules]


def rule_lines(path: FilePath, encoding: str | None = None) -> Iterator[tuple[str, str]]:
    """The place and the text of each line that is no comment and no version."""
    for number, line in enumerate(map(str.strip, read_text(path, encoding).split("\n")), 1):
        place = f"{name_of(path)}, line {number}"
        if marker := _MARKER.fullmatch(line):
            _check_version(marker[1], place)
        elif line and not line.startswith("#"):
            yield place, line


def _check_version(version: str, place: str) -> None:
    if version != str(VERSION):
        raise InputError(
            f"{place}: these rules are of version {version}, and this release reads version "
            f"{VERSION}. A newer version needs a newer rainbowpath."
        )
