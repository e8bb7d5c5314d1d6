"""From a header and the raw cells below it to named, clean columns."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import compress

from rainbowpath.formats.options import TableOptions
from rainbowpath.formats.output import unguarded
from rainbowpath.formats.tables.file_table import FileTable
from rainbowpath.formats.tables.header import SAMPLE_ROWS, column_names, ends_in, is_doubtful
from rainbowpath.formats.tables.notation import Notation
from rainbowpath.formats.tables.totals import total_rows


@dataclass
class Grid:
    """A column for each cell of the header, and the number of each row in its file."""

    name: str
    header: Sequence[str]
    header_place: str
    columns: list[list[str]]
    lines: Sequence[int]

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
        ends = ends_in(self.header, self.columns[0], expect)
        if totals := set(total_rows(self.columns, self.name, ends)):
            self._keep([row not in totals for row in range(len(self.lines))])
        columns = self._named_columns()
        table = FileTable(columns, self.lines, self.name, notation, options.color_separator, place)
        rows = list(zip(*(cells[:SAMPLE_ROWS] for cells in self.columns), strict=True))
        table.has_doubtful_header = is_doubtful(self.header, rows, expect)
        return table

    def _named_columns(self) -> dict[str, Sequence[str | None]]:
        """The columns with None for empty cells, but for those with neither name nor content."""
        names = column_names(self.header, self.columns, self.header_place)
        named: dict[str, Sequence[str | None]] = {}
        for number, (name, cells) in enumerate(zip(names, self.columns, strict=True), 1):
            if name or any(cells):
                key = name or f"(column {number})"
                named[key] = cells if all(cells) else [cell or None for cell in cells]
        return named
