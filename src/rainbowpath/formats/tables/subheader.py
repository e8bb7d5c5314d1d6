"""A row under the header that belongs to it: more names, or the columns' units."""

import re
from collections import Counter
from collections.abc import Sequence

from rainbowpath.formats.tables.header import Row
from rainbowpath.tables.headings import year_in
from rainbowpath.tables.notation import figures, readings
from rainbowpath.tables.units import HOURS, SECONDS, Unit, unit_called

_BRACKETED = r"\[(.*)\]|\((.*)\)|(?:in|en) (.+)"
_SPANS = {r"(?i)\[?h{1,2}\]?:mm(:ss)?": HOURS, r"(?i)\[?m{1,2}\]?:ss|min:se[ck]": SECONDS}
# These are never converted, but they show a row for what it is.
_OTHER_UNITS = r"(?i)°[cfne]?|deg(rees)?|kg|g|t|dt|l|pcs|bpm|(?!n/a)[^\s\d/]{1,6} ?/ ?[^\s\d/]{1,6}"
_NO_UNIT = r"(?i)[-–—]*|\[.*\]|\(.*\)|#? ?(units?|einheit(en)?|unités?|unidad(es)?|unità|text):?"


def joined_header(header: Row, row: Row, columns: Sequence[Row]) -> list[str] | None:
    """The names, if `row` goes on with a header in which a heading stands over several columns.

    `columns` are some of the cells below both.

    >>> joined_header(["Field", "Crop", ""], ["", "2025", "2026"], [["Hill"], ["pea"], ["rye"]])
    ['Field', '2025', '2026']
    """
    groups = list(header)
    spanned: set[int] = set()
    for at in range(1, len(header)):
        if groups[at - 1] and header[at] in ("", groups[at - 1]) and row[at - 1] and row[at]:
            groups[at] = groups[at - 1]
            spanned |= {at - 1, at} if any(columns[at]) else set()
    # Above a column of ids, one of the two rows has nothing of its own to say.
    first = next((at for at, cells in enumerate(columns) if any(cells)), 0)
    is_over_ids = row[first] in ("", header[first]) or not header[first]
    if not spanned or not is_over_ids or not all(columns[first][1:] or columns[first]):
        return None
    if any(
        cell and (cell in cells or (readings(cell) and not year_in(cell)))
        for cell, cells in zip(row, columns, strict=True)
    ):
        return None
    counts = Counter(cell or group for cell, group in zip(row, groups, strict=True))
    return [
        cell if at in spanned and counts[cell] == 1 else _both(group, cell, columns[at])
        for at, (group, cell) in enumerate(zip(groups, row, strict=True))
    ]


def _both(heading: str, cell: str, cells: Row) -> str:
    if cell == heading or (heading and is_unit_of(cell, cells)):
        return heading
    return f"{heading} {cell}".strip()


def is_row_of_units(header: Row, row: Row, columns: Sequence[Row]) -> bool:
    """It has a unit over some column of numbers, and nothing that an ordinary row could have."""
    if not any(map(is_unit_of, row, columns)):
        return False
    return all(
        cell == heading
        or re.fullmatch(_NO_UNIT, cell)
        or (not figures(cell) and (_holds_figures(cells) or (_is_unit(cell) and not any(cells))))
        for heading, cell, cells in zip(header, row, columns, strict=True)
    )


def is_unit_of(cell: str, cells: Row) -> bool:
    return _is_unit(cell) and _holds_figures(cells)


def unit_named(cell: str) -> Unit | None:
    """`h:mm` is hours and `mm:ss` is seconds, which settles what `1:30` means below them."""
    text = _bare(cell)
    spans = (unit for pattern, unit in _SPANS.items() if re.fullmatch(pattern, text))
    return next(spans, None) or unit_called(text)


def _is_unit(cell: str) -> bool:
    return 0 < len(cell) < 30 and bool(unit_named(cell) or re.fullmatch(_OTHER_UNITS, _bare(cell)))


def _bare(cell: str) -> str:
    found = re.fullmatch(_BRACKETED, cell)
    return found[found.lastindex or 0] if found else cell


def _holds_figures(cells: Row) -> bool:
    filled = [cell for cell in cells if cell.strip("-–—")]
    return bool(filled) and all(map(figures, filled))
