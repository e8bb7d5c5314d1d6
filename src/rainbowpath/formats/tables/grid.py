"""From a header and the raw cells below it to named, clean columns."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from itertools import compress

from rainbowpath.base.errors import warn
from rainbowpath.base.words import listing
from rainbowpath.formats.options import TableOptions
from rainbowpath.formats.output import unguarded
from rainbowpath.formats.tables.file_table import FileTable
from rainbowpath.formats.tables.header import SAMPLE_ROWS, column_names, ends_in, is_doubtful
from rainbowpath.formats.tables.subheader import (
    is_row_of_units,
    is_unit_of,
    joined_header,
    unit_named,
)
from rainbowpath.formats.tables.totals import total_rows
from rainbowpath.tables.notation import Notation
from rainbowpath.tables.units import Unit

_DASHES = r"(?::?[-–—=]+:?)?"


@dataclass
class Grid:
    """A column for each cell of the header, and the number of each row in its file."""

    name: str
    header: Sequence[str]
    header_place: str
    columns: list[list[str]]
    lines: Sequence[int]
    units: dict[int, Unit] = field(default_factory=dict)
    """By the column's index."""

    def trim(self) -> None:
        self.columns = [list(map(str.strip, cells)) for cells in self.columns]

    def unguard(self) -> None:
        """Undo what keeps text from being a formula in the files that we write."""
        self.header = list(map(unguarded, self.header))
        for cells in self.columns:
            if "\n'" in "\n".join(["", *cells]):
                cells[:] = map(unguarded, cells)

    def drop_filler(self) -> None:
        """Drop empty rows, and the header where it comes again, as in files that were joined."""
        header = tuple(self.header)
        empty = not any(map(all, self.columns))
        if not empty and (len(header) < 2 or header[0] not in self.columns[0]):
            return
        rows = zip(*self.columns, strict=True)
        keep = [any(row) and (len(row) < 2 or row != header) for row in rows]
        if not all(keep):
            self._keep(keep)

    def _keep(self, keep: Sequence[bool]) -> None:
        self.columns = [list(compress(cells, keep)) for cells in self.columns]
        self.lines = list(compress(self.lines, keep))

    def table(
        self, notation: Notation, options: TableOptions, expect: Collection[str], place: str
    ) -> FileTable:
        rows_before = len(self.lines)
        self._take_subheaders(place)
        first_number = 1 + rows_before - len(self.lines)
        ends = ends_in(self.header, self.columns[0], expect)
        if totals := set(total_rows(self.columns, self.name, ends)):
            self._keep([row not in totals for row in range(len(self.lines))])
        keys = self._keys()
        columns = {key: _with_gaps(self.columns[at]) for at, key in keys.items()}
        table = FileTable(columns, self.lines, self.name, notation, options.color_separator, place)
        table.first_number = first_number
        table.units = {keys[at]: unit for at, unit in self.units.items() if at in keys}
        rows = list(zip(*(cells[:SAMPLE_ROWS] for cells in self.columns), strict=True))
        table.has_doubtful_header = is_doubtful(self.header, rows, expect)
        return table

    def _take_subheaders(self, place: str) -> None:
        """Under the header there may be a line of dashes, more names, and a row of units."""
        self._take_dashes()
        if len(self.lines) > 1 and (names := joined_header(self.header, *self._top())):
            self.header = names
            self._take_top()
            self._take_dashes()
        if len(self.lines) > 1 and is_row_of_units(self.header, *self._top()):
            lacks = "" if self.columns[0][0] else f"has no {self.header[0]!r}, but "
            warn(
                f"{self.name}, {place.format(self.lines[0])}: the row {lacks}holds the columns' "
                f"units, {listing(filter(None, self._top()[0]))}, and is left out."
            )
            self._take_top()

    def _take_dashes(self) -> None:
        if (
            self.lines
            and self.header[1:]
            and all(re.fullmatch(_DASHES, c[0]) for c in self.columns)
        ):
            self._take_top()

    def _top(self) -> tuple[list[str], list[list[str]]]:
        """The first row, and the start of each column below it."""
        return [c[0] for c in self.columns], [c[1:SAMPLE_ROWS] for c in self.columns]

    def _take_top(self) -> None:
        """Leave out the first row, but keep the units that it gives."""
        for at, (cell, cells) in enumerate(zip(*self._top(), strict=True)):
            if is_unit_of(cell, cells) and self.header[at] != cell and (unit := unit_named(cell)):
                self.units[at] = unit
        self.columns, self.lines = [cells[1:] for cells in self.columns], self.lines[1:]

    def _keys(self) -> dict[int, str]:
        """The name of each column by its index, but for those with neither name nor content."""
        names = column_names(self.header, self.columns, self.header_place)
        return {
            at: name or f"(column {at + 1})"
            for at, name in enumerate(names)
            if name or any(self.columns[at])
        }


def _with_gaps(cells: Sequence[str]) -> Sequence[str | None]:
    return cells if all(cells) else [cell or None for cell in cells]
