"""A table that was read from a file."""

import unicodedata
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from rainbowpath.formats.tables.notation import Notation
from rainbowpath.model.table import Table

_IGNORED = str.maketrans("", "", "_-")


class FileTable(Table):
    """Columns of text that know their lines and how their numbers are written.

    `lines` has a number for each row, which `place` turns into words.
    """

    def __init__(
        self,
        columns: Mapping[str, Sequence[Any]],
        lines: Sequence[int],
        name: str,
        notation: Notation,
        color_separator: str | None,
        place: str = "line {}",
    ) -> None:
        super().__init__(columns, len(lines), name)
        self.file = name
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
        return FileTable(columns, self.lines, self.name, notation, self.color_separator, self.place)

    def find(self, attribute: Hashable) -> Hashable | None:
        if attribute in self.columns:
            return attribute
        keys = self._by_folded_name.get(fold(attribute), ()) if isinstance(attribute, str) else ()
        return keys[0] if len(keys) == 1 else None

    def where(self, row: int) -> str:
        return f"{self.name}, {self.place.format(self.lines[row])}"

    def parse_numbers(self, attribute: Hashable) -> Sequence[Any]:
        return self.notation.parse(self.cells(attribute), self.columns.values(), self.where)

    def split(self, text: str) -> str | list[str]:
        colors = super().split(text)
        if isinstance(colors, str) and self.color_separator and self.color_separator in text:
            return [color for color in map(str.strip, text.split(self.color_separator)) if color]
        return colors

    @cached_property
    def _by_folded_name(self) -> dict[str, list[str]]:
        keys: dict[str, list[str]] = {}
        for key in self.columns:
            keys.setdefault(fold(key), []).append(key)
        return keys


def fold(name: str) -> str:
    """A name without its case, its spacing, and the way that its accents are composed.

    >>> fold(" Break years") == fold("break_years")
    True
    """
    return "".join(unicodedata.normalize("NFKC", name).casefold().translate(_IGNORED).split())
