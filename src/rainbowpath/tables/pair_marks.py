"""What a matrix of transitions says apart from its numbers: marks in its cells, and its corner."""

import re
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from rainbowpath.base.errors import warn
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.table import Table

_MARKS = frozenset("-–—−xX×/\\")
_NEXT = "to|next|after|following|nach|zu|folge\\w*|nach\\w*|vers|à|suivante?|naar|hacia"
_PREVIOUS = "from|previous|before|von|vor\\w*|de|depuis|précédente?|van|desde"


def marked_cells(table: Table, own_rows: Mapping[Hashable, int | None]) -> dict[Any, int | None]:
    """What each cell with a dash or an X means, by its column and row. None forbids the pair.

    `own_rows` has, for each column, the row of the same name. A mark that stands only there says
    that nothing changes. One that also stands elsewhere forbids.
    """
    found = {
        (key, row): cell.strip()
        for key in paced(own_rows, work=table.rows + 1)
        for row, cell in _texts(table.columns[key])
        if cell.strip() in _MARKS
    }
    apart = {mark: (key, row) for (key, row), mark in found.items() if row != own_rows[key]}
    for mark, (key, row) in apart.items():
        if mark in "-–—−":
            cause = f"{table.where(row)}: the dash under {key!r} forbids that pair, as all do."
            warn(cause, remedy="Where a pair is allowed and counts nothing, write 0.")
            break
    return {place: None if mark in apart else 0 for place, mark in found.items()}


def _texts(cells: Sequence[Any]) -> list[tuple[int, str]]:
    return [(row, cell) for row, cell in enumerate(cells) if type(cell) is str and len(cell) < 3]


def doubt_corner(table: Table, corner: Hashable) -> None:
    """A corner such as `to \\ from` names the rows first."""
    if re.fullmatch(rf"(?i)(?:{_NEXT})\b[^\\/|]*[\\/|]\W*(?:{_PREVIOUS})\b.*", str(corner)):
        warn(
            f"The corner {corner!r} of {table.name} says that the rows are what comes next, but "
            "each row is read as the previous item.",
            remedy="Swap the rows with the columns, or change the corner.",
        )
