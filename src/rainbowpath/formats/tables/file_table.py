"""A table that was read from a file."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from rainbowpath.base.errors import warn
from rainbowpath.base.terms import Place, column
from rainbowpath.base.words import listing
from rainbowpath.tables.headings import fold, trimmed_name
from rainbowpath.tables.notation import Notation
from rainbowpath.tables.saved_lists import saved_lists
from rainbowpath.tables.table import Table, without_dashes

_NO_LINE = -1


class Percentage(str):
    """The text of a fraction that its workbook shows as a percentage: 0.5 for a cell with 50%."""


class Reworded(str):
    """A cell that is read otherwise than it is saved, as 24:30 is saved as a date of 1900."""

    as_saved: str


class FileTable(Table):
    """Columns of text that know their lines and how their numbers are written.

    `lines` has a number for each row, which `place` turns into words.
    """

    has_doubtful_header = False
    """Whether the header may be the first row of data."""

    def __init__(
        self,
        columns: Mapping[str, Sequence[Any]],
        lines: Sequence[int],
        name: str,
        notation: Notation,
        color_separator: str | Sequence[str] | None,
        place: str = "line {}",
    ) -> None:
        super().__init__(columns, len(lines), name)
        self.file = self.name
        self.lines = lines
        self.notation = notation
        self.color_separator = "|" if color_separator is None else color_separator
        self.place = place

    def with_columns(
        self, columns: Mapping[str, Sequence[Any]], stored: Iterable[Sequence[Any]] = ()
    ) -> "FileTable":
        """Other columns for the same rows. Numbers in the `stored` ones have a decimal point."""
        notation = self.notation
        if notation.stored is not None:
            texts = {c for cells in stored for c in cells if isinstance(c, str) and "." in c}
            notation = replace(notation, stored=notation.stored | texts)
        return self._alike(columns, self.lines, notation)

    def extended(self, columns: Mapping[str, Sequence[Any]], more: int) -> "FileTable":
        return self._alike(columns, [*self.lines, *[_NO_LINE] * more], self.notation)

    def _alike(
        self, columns: Mapping[str, Sequence[Any]], lines: Sequence[int], notation: Notation
    ) -> "FileTable":
        table = FileTable(columns, lines, self.name, notation, self.color_separator, self.place)
        table.units, table.has_stale_formulas = self.units, self.has_stale_formulas
        return table

    def find(self, attribute: Hashable) -> Hashable | None:
        if super().find(attribute) is not None:
            return attribute
        keys = self._by_folded_name.get(fold(attribute), ()) if isinstance(attribute, str) else ()
        return keys[0] if len(keys) == 1 else None

    def where(self, row: int) -> str:
        if self.lines[row] == _NO_LINE:
            return Place(f"not listed in {self.name}")
        return Place(f"{self.name}, {self.place.format(self.lines[row])}")

    def _numbers_in(self, cells: Sequence[Any]) -> Sequence[Any]:
        return without_dashes(self.notation.parse(cells, self.columns.values(), self.where))

    def warn_of_lost_row(self) -> None:
        if self.has_doubtful_header:
            warn(
                f"The first row of {self.name}, {listing(self.columns)}, is read as the header.",
                remedy="If it is none, put a row with the columns' names above it, such as 'id'.",
            )

    def warn_if_empty(self) -> None:
        """For a table that may have no rows, although that is hardly meant."""
        if not self.rows:
            warn(
                f"{self.name} has no rows under its header, {listing(self.columns)}.",
                remedy="Check that it is the right file or sheet, and that it was saved whole.",
            )

    def lists_in(self, texts: set[str], key: Hashable) -> dict[str, list[str]]:
        given = self.color_separator
        separators = list(filter(None, [given] if isinstance(given, str) else given))
        lists = saved_lists(
            texts, f"The column {column(key)} of {self.name}", ranges=not separators
        )
        if separators:
            separators += [";"] * str(key).endswith("[]")  # An array of Neo4j or Gremlin.
            between = re.compile("|".join(map(re.escape, sorted(separators, key=len)[::-1])))
            for text in filter(between.search, texts - lists.keys()):
                lists[text] = [color for color in map(str.strip, between.split(text)) if color]
        return lists

    @cached_property
    def _by_folded_name(self) -> dict[str, list[str]]:
        keys: dict[str, list[str]] = {}
        for key in self.columns:
            keys.setdefault(fold(key), []).append(key)
        trimmed: dict[str, list[str]] = {}
        for key in self.columns:
            trimmed.setdefault(fold(trimmed_name(key)), []).append(key)
        return trimmed | keys
