"""Excel and OpenDocument workbooks, through calamine."""

import datetime
import io
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from rainbowpath.base.errors import InputError, warn
from rainbowpath.base.terms import Place, option
from rainbowpath.base.words import counted, listing
from rainbowpath.formats.options import TableOptions
from rainbowpath.formats.tables.file_table import FileTable, Percentage, Reworded
from rainbowpath.formats.tables.grid import Grid
from rainbowpath.formats.tables.header import (
    SAMPLE_ROWS,
    count_expected,
    find_header,
    names_ends,
    span,
)
from rainbowpath.formats.tables.sheet_formats import Cell, looks_of
from rainbowpath.formats.tables.sheet_scan import scan_archive
from rainbowpath.formats.text import text_of
from rainbowpath.tables.cells import as_number
from rainbowpath.tables.headings import fold
from rainbowpath.tables.notation import Notation
from rainbowpath.tables.units import PERCENT, Unit

_BEFORE_1900 = datetime.datetime(1899, 12, 31)


class Workbook:
    """An open workbook. `sheets` names those that are not hidden."""

    def __init__(self, data: bytes, name: str) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self.name, self._data = name, data
        with self._reading():
            self._is_stale = data.startswith(b"PK") and scan_archive(data, name)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        self.sheets = [
            sheet.name
            for sheet in self._book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
        ]

    def table(self, options: TableOptions, expect: Collection[str]) -> FileTable:
        sheet = self._choose(expect) if options.sheet is None else self._named(options.sheet)
        name = Place(f"{self.name}, sheet {sheet!r}")
        values, first, left = self._values(sheet)
        rows = [list(map(_cell_text, row)) for row in values]
        _count_past_midnight(values, rows)
        with self._reading():
            looks = looks_of(self._data, sheet)
        units = _take_units(looks.units, rows, first - 1, left)
        if not any(map(any, rows[:SAMPLE_ROWS])):
            raise InputError(f"{name} is empty.")
        at = find_header(rows[:SAMPLE_ROWS], expect)
        columns = [[row[column] for row in rows[at + 1 :]] for column in range(len(rows[at]))]
        for column, title in enumerate(rows[at]):
            if not column or count_expected([title], expect):
                ids = _as_ids([row[column] for row in values[at + 1 :]])
                columns[column] = ids or columns[column]
        lines = range(first + at + 1, first + len(rows))
        grid = Grid(name, rows[at], f"{name}, row {first + at}", columns, lines, units)
        grid.drop_filler()
        grid.unguard()
        stored = frozenset(_cell_text(v) for row in values for v in row if isinstance(v, float))
        notation = Notation(options.decimal, None, stored)
        table = grid.table(notation, options, expect, "row {}")
        table.has_stale_formulas = self._is_stale
        _warn_of_hidden_rows(name, table.lines, looks.hidden)
        return table

    def _named(self, sheet: str) -> str:
        names = self._book.sheet_names
        known = {str(number): name for number, name in enumerate(self.sheets, 1)}
        known.update((fold(name), name) for name in names)
        found = sheet if sheet in names else known.get(fold(sheet))
        if found is None:
            raise InputError(f"{self.name} has no sheet {sheet!r}. It has {listing(names)}.")
        return found

    def _choose(self, expect: Collection[str]) -> str:
        """The one sheet that fits best, by its header and its name, or else by being a table."""
        if len(self.sheets) == 1:
            return self.sheets[0]
        fits = {sheet: fit for sheet in self.sheets if (fit := self._fit(sheet, expect))}
        if not fits:
            raise InputError(f"{self.name} is empty.")
        best = [sheet for sheet, fit in fits.items() if fit == max(fits.values())]
        if len(best) > 1:
            raise InputError(
                f"{self.name} has several sheets that could be meant: {listing(best)}.",
                remedy=f"Name one after the file, as in '{self.name}#{best[0]}', or with "
                f"{option('sheet')}.",
            )
        return best[0]

    def _fit(self, sheet: str, expect: Collection[str]) -> tuple[bool, ...] | None:
        rows = [list(map(_cell_text, row)) for row in self._values(sheet, SAMPLE_ROWS)[0]]
        if not any(map(any, rows)):
            return None
        header = rows[find_header(rows, expect)]
        is_named = count_expected([sheet, fold(sheet).removesuffix("s")], expect) > 0
        hits = count_expected(header, expect)
        return hits > 1, is_named, names_ends(header, expect), hits > 0, span(header) > 1

    def _values(self, sheet: str, most: int | None = None) -> tuple[list[list[Any]], int, int]:
        """The cells that are in use, the number of their first row, and the columns before them."""
        with self._reading():
            cells = self._book.get_sheet_by_name(sheet)
            rows = cells.to_python(nrows=most)
            merged = cells.merged_cell_ranges or ()
        top, left = cells.start or (0, 0)
        # A cell that is merged downwards holds for each of its rows.
        for (first, column), (last, _) in merged:
            if 0 <= first - top < len(rows) and 0 <= column - left < len(rows[0]):
                for row in rows[first - top + 1 : last - top + 1]:
                    row[column - left] = rows[first - top][column - left]
        return rows, top + 1, left

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:  # A panic in calamine's Rust is no Exception.
            raise InputError(f"Cannot read {self.name} as a workbook: {error}.") from None


def _take_units(
    shown: dict[Cell, Unit], rows: list[list[str]], top: int, left: int
) -> dict[int, Unit]:
    """The unit of each column whose formats have one. Of several, each goes into its cells."""
    by_column: dict[int, dict[int, Unit]] = {}
    for (row, column), unit in shown.items():
        row, column = row - top, column - left
        # A format also lies on empty cells, and on text, to which it does nothing.
        is_inside = 0 <= row < len(rows) and 0 <= column < len(rows[row])
        if not is_inside or isinstance(as_number(rows[row][column]), str):
            continue
        if unit == PERCENT:
            rows[row][column] = Percentage(rows[row][column])
        else:
            by_column.setdefault(column, {})[row] = unit
    common = {}
    for column, units in by_column.items():
        if len(set(units.values())) == 1:
            common[column] = next(iter(units.values()))
        else:
            for row, unit in units.items():
                rows[row][column] += f" {unit.name}"
    return common


def _count_past_midnight(values: list[list[Any]], rows: list[list[str]]) -> None:
    """Excel counts days from 1900, so a time past 24:00 comes as a date of that year."""
    early = [
        (row, column, datetime.datetime.fromisoformat(str(value)) - _BEFORE_1900)
        for row, cells in enumerate(values)
        for column, value in enumerate(cells)
        if isinstance(value, datetime.date) and (value.year, value.month) == (1900, 1)
    ]
    # Without any time of day, these may be meant as dates.
    times = (isinstance(value, datetime.time) for cells in values for value in cells)
    if early and (any(since.seconds for *_, since in early) or any(times)):
        for row, column, since in early:
            minutes, seconds = divmod(round(since.total_seconds()), 60)
            cell = Reworded(f"{minutes // 60}:{minutes % 60:02}:{seconds:02}")
            cell.as_saved, rows[row][column] = rows[row][column], cell


def _warn_of_hidden_rows(name: str, lines: Sequence[int], hidden: list[range]) -> None:
    last = max(lines, default=0)
    numbers = {row + 1 for rows in hidden for row in range(rows.start, min(rows.stop, last))}
    if read := sorted(numbers.intersection(lines)):
        warn(
            f"{name}, row {read[0]}: the sheet hides {counted(len(read), 'row')} from here on, as "
            "a filter does. Hidden rows are read all the same.",
            remedy="To leave them out, copy the visible rows to a new sheet.",
        )


def _as_ids(values: list[Any]) -> list[str] | None:
    """Small whole numbers that a format shows as days of 1900, or as spans of whole days."""
    if not any(isinstance(value, datetime.date | datetime.timedelta) for value in values):
        return None
    texts = []
    for value in values:
        if isinstance(value, datetime.date):
            if value.year != 1900 or _cell_text(value) != value.strftime("%Y-%m-%d"):
                return None
            value = value.timetuple().tm_yday + (value.month > 2)  # Excel has a 29 February.
        elif isinstance(value, datetime.timedelta) and not value % datetime.timedelta(days=1):
            value = value.days
        elif isinstance(value, datetime.time | datetime.timedelta):
            return None
        texts.append(_cell_text(value))
    return texts


def _cell_text(value: Any) -> str:
    """A cell as the spreadsheet would save it in a CSV file."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return str(value).removesuffix(" 00:00:00")
    return text_of(value) or ""
