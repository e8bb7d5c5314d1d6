"""From a header and the raw cells below it to named, clean columns."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress

from rainbowpath.formats.output import unguarded
from rainbowpath.formats.tables.header import column_names
from rainbowpath.model.errors import InputWarning

_SUMS = ("total", "totals", "grand total", "sum", "summe", "gesamt", "somme", "totale", "totaal")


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
            self.columns = [list(compress(cells, keep)) for cells in self.columns]
            self.lines = list(compress(self.lines, keep))

    def named_columns(self) -> dict[str, Sequence[str | None]]:
        """The columns with None for empty cells, but for those with neither name nor content."""
        names = column_names(self.header, self.header_place)
        named: dict[str, Sequence[str | None]] = {}
        for number, (name, cells) in enumerate(zip(names, self.columns, strict=True), 1):
            if name or any(cells):
                key = name or f"(column {number})"
                named[key] = cells if all(cells) else [cell or None for cell in cells]
        self._warn_of_sums()
        return named

    def _warn_of_sums(self) -> None:
        last = next((cells[-1] for cells in self.columns if cells and cells[-1]), "")
        if len(self.lines) > 2 and last.lower().removesuffix(":") in _SUMS:
            warnings.warn(
                f"The last row of {self.name}, {last!r}, is read like any other. "
                "If it holds sums, delete it.",
                InputWarning,
                stacklevel=2,
            )
