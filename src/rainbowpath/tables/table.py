"""Attributes by column: the one form in which nodes, edges and items are held."""

import math
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from typing import Any

import numpy as np

from rainbowpath.base.arguments import is_hashable
from rainbowpath.base.errors import InputError, about, amended
from rainbowpath.base.numbers import INT64_MAX, Numbers
from rainbowpath.base.terms import Place, column, word
from rainbowpath.base.words import listing, suggestion
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.cells import Colors, as_number, colors_of, is_missing
from rainbowpath.tables.frames import by_column, cells_of, frame_columns, own_cells
from rainbowpath.tables.quantities import Measured, in_one_unit
from rainbowpath.tables.saved_lists import saved_lists
from rainbowpath.tables.units import HOURS, MILLISECONDS, MINUTES, PERCENT, SECONDS, Unit, unit_in

DASHES = frozenset("-–—−")


class Table:
    """Columns of equal length. None stands for a missing value.

    The tables that come from files override how names, lists and numbers are read.
    """

    file: str | None = None
    """The file that the table was read from, if any."""
    labels: Sequence[int] | None = None
    """A pandas index of unnamed integers, which may be ids or may only number the rows."""
    first_number = 1
    """That of a file's first row. A row of units is left out, but counts, as saved ids expect."""
    has_stale_formulas = False
    """Whether its workbook was never calculated, which a warning has said."""
    is_frame = False
    """Whether it was a data frame. Like a file, that may hold columns that its user forgot."""
    units: Mapping[Any, Unit] = {}
    """Those that a row of units or a sheet's format gives, by column."""

    def __init__(self, columns: Mapping[Any, Sequence[Any]], rows: int, name: str) -> None:
        self.columns = columns
        self.rows = rows
        self.name = name if isinstance(name, Place) else Place.named(name, is_file=False)
        """What messages call the table, such as 'the nodes' or a file's name."""
        self._colors: dict[Hashable, Sequence[Any]] = {}

    # These two are made when first used, since a table in an older pickle has neither.
    @cached_property
    def doubted(self) -> set[Hashable]:
        """The rules whose colors have been looked at for slips."""
        return set()

    @cached_property
    def _distinct(self) -> dict[Hashable, dict[Hashable, None]]:
        return {}

    @staticmethod
    def from_records(records: Sequence[Mapping[Any, Any]], name: str) -> "Table":
        keys = dict.fromkeys(key for record in paced(records) for key in record)
        columns = {key: own_cells([record.get(key) for record in paced(records)]) for key in keys}
        return Table(columns, len(records), name)

    @staticmethod
    def from_columns(source: Any, name: str) -> "Table":
        """Take a data frame, a dict of columns, or a table."""
        if isinstance(source, Table):
            return source
        labels, is_frame = None, not isinstance(source, Mapping)
        if is_frame:
            source, labels = frame_columns(source, name)
        columns = {key: cells_of(cells, f"The column {key!r}") for key, cells in by_column(source)}
        sizes = {len(cells) for cells in columns.values()}
        if len(sizes) > 1:
            counts = ", ".join(f"{key!r} has {len(cells)}" for key, cells in columns.items())
            raise InputError(f"The columns of {name} differ in length: {counts}.")
        table = Table(columns, max(sizes, default=0), name)
        table.labels, table.is_frame = labels, is_frame
        return table

    def extended(self, columns: Mapping[Any, Sequence[Any]], more: int) -> "Table":
        """The table with `more` rows at its end, which `columns` hold too."""
        return Table(columns, self.rows + more, self.name)

    def find(self, attribute: Hashable) -> Hashable | None:
        """The key of the column that `attribute` names, if there is one."""
        return attribute if is_hashable(attribute) and attribute in self.columns else None

    def find_any(self, *attributes: str) -> Hashable | None:
        """The key of the first of these columns that exists."""
        return next((key for key in map(self.find, attributes) if key is not None), None)

    def is_filled(self, key: Hashable) -> bool:
        return not all(map(is_missing, self.columns[key]))

    def filled(self) -> Iterator[Hashable]:
        """The keys of the columns that hold anything. No other is chosen for its place or name."""
        return filter(self.is_filled, self.columns)

    def warn_of_lost_row(self) -> None:
        """Warn if the header may be a row of data. Only a file can leave that open."""

    def lines_with(self, rows: Sequence[int]) -> list[str]:
        """The lines of its file with these rows, where they say more than the columns do."""
        return []

    def where(self, row: int) -> str:
        """The place of a row, for a message."""
        return Place(f"{self.name}, row {row + 1}")

    def column(self, attribute: Hashable) -> Sequence[Any]:
        """A column as a rule reads it: text that stands for several colors is a list of them."""
        cells = self.cells(attribute)
        if not self.rows or (self.file is None and "osmid" not in self.columns):
            return cells
        if attribute not in self._colors:
            texts = {cell for cell in cells if isinstance(cell, str)}
            if lists := self.lists_in(texts, self.find(attribute)):
                cells = [lists.get(cell, cell) if isinstance(cell, str) else cell for cell in cells]
            self._colors[attribute] = cells
        return self._colors[attribute]

    def distinct_colors(self, attribute: Hashable) -> dict[Hashable, None]:
        """Those of a column, in the order of their first rows."""
        if attribute not in self._distinct:
            self._distinct[attribute] = self._distinct_in(self.column(attribute))
        return self._distinct[attribute]

    def _distinct_in(self, cells: Sequence[Any]) -> dict[Hashable, None]:
        try:
            distinct = dict.fromkeys(paced(cells))
        except TypeError:
            distinct = dict.fromkeys(map(partial(self.colors_at, cells), paced(range(self.rows))))
            return dict.fromkeys(color for colors in paced(distinct) for color in colors)
        if set(map(type, distinct)) <= {str} and "".join(distinct).isascii():
            return distinct
        return dict.fromkeys(color for cell in paced(distinct) for color in colors_of(cell))

    def colors_at(self, cells: Sequence[Any], row: int) -> Colors:
        try:
            return colors_of(cells[row])
        except InputError as error:
            raise amended(error, f"{self.where(row)}: ") from None

    def lists_in(self, texts: set[str], key: Hashable) -> dict[str, list[str]]:
        """The colors of each text of a column that is not one color as it stands.

        In memory, text is one color unless it comes from OSMnx, which saves lists as text.
        """
        lists = {text for text in texts if text.startswith("[")}
        return saved_lists(lists, f"The column {column(key)} of {self.name}", ranges=False)

    def cells(self, attribute: Hashable) -> Sequence[Any]:
        """A column as it was given."""
        if (key := self.find(attribute)) is not None:
            return self.columns[key]
        if not self.rows:
            return ()
        raise InputError(
            f"There is no {word('attribute')} {column(attribute)} in {self.name}."
            f"{suggestion(attribute, self.columns)} Those that exist: {listing(self.columns)}."
        )

    def parse_numbers(self, attribute: Hashable) -> Sequence[Any]:
        """The column with text turned into numbers, and a dash into None. All else stays."""
        with about(column=attribute):
            return self._numbers_in(self.cells(attribute))

    def measured(
        self, attribute: Hashable, spans: Unit = MINUTES, kind: str | None = None
    ) -> Measured:
        """The same, where cells may have units. `quantity` says what `spans` and `kind` are."""
        cells, heading = self.parse_numbers(attribute), self.unit_of(attribute)
        if set(map(type, cells)) <= {int, float, type(None)}:
            return Measured(cells, heading)
        spans = SECONDS if heading in (SECONDS, MILLISECONDS) else spans
        spans = MINUTES if self.units.get(self.find(attribute)) == HOURS else spans
        with about(column=attribute):
            cells = self.cells(attribute)
            return in_one_unit(cells, heading, spans, kind, self._numbers_in, self.where)

    def unit_of(self, attribute: Hashable) -> Unit | None:
        """The unit that a column has apart from its cells."""
        key = self.find(attribute)
        return self.units.get(key) or unit_in(key)

    def numbers(self, attribute: Hashable, describe: Callable[[int], str]) -> Numbers:
        """The column as int64 or, if it holds a float, as float64. `describe` names a row."""
        cells, unit, _ = self.measured(attribute)
        if unit == PERCENT:  # In a sum, it is open whether 5% is 5 or 0.05.
            cells = self.parse_numbers(attribute)
        return number_array(cells, lambda row: f"{column(attribute)} of {describe(row)}")

    def _numbers_in(self, cells: Sequence[Any]) -> Sequence[Any]:
        if set(map(type, cells)) <= {int, float}:
            return cells
        return without_dashes(list(map(as_number, paced(cells))))


def without_dashes(cells: list[Any]) -> list[Any]:
    """Among numbers, a dash stands for none."""
    if str not in set(map(type, cells)):
        return cells
    return [None if type(cell) is str and cell.strip() in DASHES else cell for cell in cells]


def number_array(cells: Sequence[Any], describe: Callable[[int], str]) -> Numbers:
    """Turn ints and floats into an array, or name the first that is unusable."""
    kinds = set(map(type, cells))
    try:
        if kinds <= {int}:
            return np.array(cells, dtype=np.int64)
        if kinds <= {int, float}:
            floats = np.array(cells, dtype=np.float64)
            if np.isfinite(floats).all():
                return floats
    except OverflowError:
        pass
    row, fault = next((row, fault) for row, fault in enumerate(map(_fault, cells)) if fault)
    raise InputError(f"The {describe(row)} {fault}.")


def _fault(value: Any) -> str | None:
    if type(value) is int:
        return None if abs(value) <= INT64_MAX else "is too large: it overflows 64-bit integers"
    if type(value) is float:
        return None if math.isfinite(value) else "is NaN" if value != value else "is infinite"
    return "is missing" if is_missing(value) else f"is {value!r}, which is not a number"
