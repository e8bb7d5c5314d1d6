"""The ids of nodes or items, and their positions."""

import unicodedata
import warnings
from collections.abc import Hashable, Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbowpath.model.errors import InputError, InputWarning, suggestion
from rainbowpath.model.rule import is_missing
from rainbowpath.model.table import Table, as_number


class Ids:
    """Distinct ids in order. `noun` is what messages call one of them, and `home` their file."""

    def __init__(self, ids: Iterable[Hashable], noun: str, home: str | None = None) -> None:
        self.ids = tuple(ids)
        self.noun = noun
        self.home = home
        self.positions = dict(zip(self.ids, range(len(self.ids)), strict=True))
        self.aliases: dict[Hashable, int] = {}
        """Other names that find an id, such as the labels in a graph file."""

    @staticmethod
    def from_table(table: Table, noun: str) -> "Ids":
        """Read the column `id`, or else the first."""
        key = table.find_any("id", noun)
        if key is None and table.columns:
            key = next(iter(table.columns))
            _warn_of_amounts(table, key, noun)
        cells = table.columns.get(key, ())
        require_ids(table, cells, f"{noun}'s id")
        ids = Ids(cells, noun, table.file)
        if len(ids.positions) < len(cells):
            first: dict[Hashable, int] = {}
            row = next(row for row, cell in enumerate(cells) if first.setdefault(cell, row) != row)
            raise InputError(
                f"{table.where(row)}: the {noun} {cells[row]!r} is a duplicate of the one at "
                f"{table.where(first[cells[row]])}. The ids are taken from the column {key!r}."
            )
        return ids

    def __len__(self) -> int:
        return len(self.ids)

    def position(self, name: Any, role: str) -> int:
        """Find an id. `role` says what it was given as, such as 'The source'."""
        spellings = [name]
        if isinstance(name, str) and not name.isascii():
            spellings += [unicodedata.normalize(form, name) for form in ("NFC", "NFD")]
            spellings.append(spellings[1].replace("\xa0", " "))  # As files are read.
        for spelling in spellings:
            for known in (self.positions, self.aliases):
                try:
                    return known[spelling]
                except (KeyError, TypeError):
                    continue
        near = suggestion(name, chain(self.ids, self.aliases))
        home = f" in {self.home}" if self.home else ""
        raise InputError(f"{role} {name!r} is not a known {self.noun}{home}.{near}")

    def positions_in(self, table: Table, key: Hashable) -> NDArray[np.int32]:
        """Find each id in a column of another table."""
        cells = table.cells(key)
        try:
            return np.fromiter(map(self.positions.__getitem__, cells), np.int32, len(cells))
        except (KeyError, TypeError):
            require_ids(table, cells, str(key))
        found = (self.position(c, f"{table.where(row)}: the {key}") for row, c in enumerate(cells))
        return np.fromiter(found, np.int32, len(cells))


def _warn_of_amounts(table: Table, key: Hashable, noun: str) -> None:
    """A file's first column that holds fractions or negative numbers is hardly meant as ids."""
    cells = table.columns[key][:100] if table.file else ()
    numbers = list(map(as_number, cells))
    if set(map(type, numbers)) <= {int, float} and any(n < 0 or n % 1 > 0 for n in numbers):
        warnings.warn(
            f"The {noun}s of {table.name} are named by its first column, {key!r}, which holds "
            "amounts. Put the names first, or call their column 'id'.",
            InputWarning,
            stacklevel=2,
        )


def require_ids(table: Table, cells: Sequence[Any], what: str) -> None:
    """Refuse cells that cannot be ids."""
    if set(map(type, cells)) <= {str, int}:
        return
    for row, cell in enumerate(cells):
        if is_missing(cell):
            raise InputError(f"{table.where(row)}: the {what} is missing.")
        if not isinstance(cell, Hashable):
            raise InputError(f"{table.where(row)}: the {what} cannot be {cell!r}.")
