"""The ids of nodes or items, and their positions."""

import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base import terms
from rainbowpath.base.arguments import is_hashable
from rainbowpath.base.errors import InputError, about, amended, warn
from rainbowpath.base.words import listing, suggestion
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.cells import as_number, is_missing
from rainbowpath.tables.columns import id_column
from rainbowpath.tables.table import Table


class Ids:
    """Distinct ids in order. `noun` is what messages call one of them, and `home` their file."""

    named_by: Mapping[Hashable, Sequence[Any]] = {}
    """Columns with names for people, such as the labels in a graph file."""
    other_names: Sequence[Hashable] = ()
    """Names that are not shown: the titles of items, or the numbers that a file gives its nodes."""

    def __init__(self, ids: Iterable[Hashable], noun: str, home: str | None = None) -> None:
        self.ids = tuple(ids)
        self.noun = noun
        self.home = home
        self.positions = dict(zip(paced(self.ids), range(len(self.ids)), strict=True))

    @staticmethod
    def from_table(table: Table, noun: str, column: Hashable | None = None) -> "Ids":
        """Read this column, or else the column `id`, or else the first."""
        key = id_column(table, noun, column)
        if key is None and table.columns:
            key = next(chain(table.filled(), table.columns))
            _warn_of_amounts(table, key, noun)
        cells = table.columns.get(key, ())
        require_ids(table, cells, f"{noun}'s id")
        ids = Ids(cells, noun, table.file)
        if len(ids.positions) < len(cells):
            first: dict[Hashable, int] = {}
            row = next(row for row, cell in enumerate(cells) if first.setdefault(cell, row) != row)
            raise InputError(
                f"{table.where(row)}: the {noun} {cells[row]!r} is a duplicate of the one at "
                f"{table.where(first[cells[row]])}. The ids are taken from the column "
                f"{terms.column(key)}.",
                remedy=None if noun == "field" else f"Name another with {terms.option('id')}.",
            )
        return ids

    def __len__(self) -> int:
        return len(self.ids)

    def __contains__(self, name: Hashable) -> bool:
        return name in self.positions or name in self.aliases

    def take_names(self, table: Table) -> None:
        """Let the labels and names in a table, which has a row for each id, stand for the ids."""
        keys = map(table.find, ("label", "name"))
        self.named_by = {key: table.columns[key] for key in keys if key is not None}

    @cached_property
    def aliases(self) -> dict[Hashable, int]:
        """The names that find an id beyond doubt. A column that has another's id gives none."""
        aliases: dict[Hashable, int] = {}
        for cells in (self.other_names, *self.named_by.values()):
            texts = [(cell, at) for at, cell in enumerate(cells) if isinstance(cell, str)]
            counts = Counter(text for text, _ in texts)
            own: dict[Hashable, int] = {text: at for text, at in texts if counts[text] == 1}
            if all(self.positions.get(text, at) == at for text, at in own.items()):
                aliases = own | aliases
        return aliases

    @cached_property
    def shown(self) -> Mapping[Hashable, Sequence[Any]]:
        """The columns of names that say more than the ids. A label that many share is a class."""
        if self.noun != "node":
            return self.named_by
        for key, cells in self.named_by.items():
            names = [
                c
                for c, own in zip(cells, self.ids, strict=True)
                if isinstance(c, str) and c != str(own)
            ]
            if 2 * len(set(names)) > len(names):
                return {key: cells}
        return {}

    def label(self, position: int) -> str:
        """What a picture calls an id."""
        names = (cells[position] for cells in self.shown.values())
        return " - ".join(n for n in names if isinstance(n, str)) or str(self.ids[position])

    def spoken(self, position: int) -> str:
        """What a sentence calls an id. A mere number says less than a title."""
        label, titles = self.label(position), self.other_names[position : position + 1]
        return str(titles[0]) if label.isdecimal() and titles and titles[0] else label

    def position(self, name: Any, role: str, argument: str | None = None) -> int:
        """Find an id. `role` says what it was given as, such as 'The source', in `argument`."""
        spellings = [name]
        if isinstance(name, str) and not name.isascii():
            spellings += [unicodedata.normalize(form, name) for form in ("NFC", "NFD")]
            spellings.append(spellings[1].replace("\xa0", " "))  # As files are read.
        for spelling in filter(is_hashable, spellings):
            if (at := self.positions.get(spelling)) is not None:
                return at
            if (at := self.aliases.get(spelling)) is not None:
                return at
        for cells in self.named_by.values() if isinstance(name, str) else ():
            rows = zip(self.ids, cells, strict=True)
            if ids := [own for own, cell in rows if isinstance(cell, str) and cell in spellings]:
                raise InputError(
                    f"{role} {name!r} is not a known {self.noun} id, and as a name it leaves "
                    "doubt.",
                    remedy=f"Give the id: {listing(ids)}.",
                    argument=argument,
                )
        near = suggestion(name, chain(self.ids, self.aliases))
        home = f" in {self.home}" if self.home else ""
        cause = f"{role} {name!r} is not a known {terms.word(self.noun)}{home}.{near}"
        raise InputError(cause, argument=argument)

    def listed_in(self, text: str) -> list[str]:
        """The names in `a,b` or `a|b`. A name may itself hold either mark."""
        if text in self:
            return [text]
        names = map(str.strip, text.split("|" if "|" in text else ","))
        return [name for name in names if name]

    def positions_in(self, table: Table, key: Hashable, remedy: str = "") -> NDArray[np.int32]:
        """Find each id in a column of another table."""
        cells = table.cells(key)
        try:
            return np.fromiter(map(self.positions.__getitem__, paced(cells)), np.int32, len(cells))
        except (KeyError, TypeError):
            with about(column=key):
                require_ids(table, cells, str(key))
        found = (self.position(c, f"{table.where(row)}: the {key}") for row, c in enumerate(cells))
        try:
            with about(column=key):
                return np.fromiter(found, np.int32, len(cells))
        except InputError as error:
            raise amended(error, remedy=remedy) from None


def _warn_of_amounts(table: Table, key: Hashable, noun: str) -> None:
    """A file's first column that holds fractions or negative numbers is hardly meant as ids."""
    cells = table.columns[key][:100] if table.file else ()
    numbers = list(map(as_number, cells))
    if set(map(type, numbers)) <= {int, float} and any(n < 0 or n % 1 > 0 for n in numbers):
        warn(
            f"The {noun}s of {table.name} are named by its first column, {key!r}, which holds "
            "amounts.",
            remedy="Put the names first, or call their column 'id'.",
        )


def require_ids(table: Table, cells: Sequence[Any], what: str) -> None:
    """Refuse cells that cannot be ids."""
    if set(map(type, cells)) <= {str, int}:
        return
    for row, cell in enumerate(cells):
        if is_missing(cell):
            raise InputError(f"{table.where(row)}: the {what} is missing.")
        if not is_hashable(cell):
            raise InputError(f"{table.where(row)}: the {what} cannot be {cell!r}.")
