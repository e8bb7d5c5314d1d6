"""Rows that add up those above them, known without a word for a total, and so in any language."""

import math
import re
from collections.abc import Sequence

from rainbowpath.tables.notation import figures

Columns = Sequence[Sequence[str]]

# Evidence is counted in bits: this much comes about by chance in one table of a thousand.
_ENOUGH = 10
_FOR_SHARED_WORD = 8
_FOR_GAP = 4
_MOST_COLUMNS = 30
_MOST_ROWS = 5000
_MILLIONTHS = 10**6


def summing_rows(columns: Columns) -> list[int]:
    """Those that end the groups of which the whole table is made, if that is hardly chance."""
    if not columns or not 2 < len(columns[0]) <= _MOST_ROWS:
        return []
    evidence: dict[tuple[int, ...], list[float]] = {}
    for cells in columns[:_MOST_COLUMNS]:
        if groups := _groups(cells, len(cells) - 1) or _under_grand_total(cells):
            evidence.setdefault(tuple(sorted(groups)), []).append(_surprise(groups))
    for rows, bits in evidence.items():
        marks = _marks(columns, rows)
        filled = sum(any(cells[row] for row in rows) for cells in columns)
        # Without a mark, a row that has more than a name and its sums is an ordinary one.
        if sum(bits) + marks >= _ENOUGH and (marks or filled == len(bits) + 1):
            return list(rows)
    return []


def _amount(cell: str) -> int | None:
    """In millionths, so that sums are exact."""
    found = figures(cell) if cell else [0]
    return round(found[0] * _MILLIONTHS) if found and 0 <= found[0] < 1e15 else None


def _groups(cells: Sequence[str], last: int) -> dict[int, list[int]]:
    """The parts of each sum, by its row. No amount is negative, so going up finds the only way."""
    groups: dict[int, list[int]] = {}
    row = last
    while row >= 0:
        if not (missing := _amount(cells[row])):
            return {}
        parts = groups[row] = []
        row -= 1
        while row >= 0 and (missing > 0 or not cells[row]):
            if (part := _amount(cells[row])) is None:
                return {}
            parts += [part] if part else []
            missing, row = missing - part, row - 1
        # In a column of equal amounts, each would be the sum of the one above.
        if missing or sum(len(each) == 1 for each in groups.values()) > 2 + len(groups) // 2:
            return {}
    return groups if any(len(parts) > 1 for parts in groups.values()) else {}


def _under_grand_total(cells: Sequence[str]) -> dict[int, list[int]]:
    groups = _groups(cells, len(cells) - 2)
    sums = list(map(sum, groups.values()))
    is_total = len(sums) > 1 and _amount(cells[-1]) == sum(sums)
    return groups | {len(cells) - 1: sums} if is_total else {}


def _surprise(groups: dict[int, list[int]]) -> float:
    """A sum is one of so many amounts as fine as the column's. One far above its parts is rarer."""
    grain = math.gcd(*(part for parts in groups.values() for part in parts))
    return sum(
        math.log2(sum(parts) / grain) + 2 * max(0, math.log2(sum(parts) / max(parts)) - 1)
        for parts in groups.values()
        if len(parts) > 1
    )


def _marks(columns: Columns, rows: Sequence[int]) -> int:
    others = sorted(set(range(len(columns[0]))) - set(rows))
    has_gap = any(
        not any(cells[row].strip("-–") for row in rows) and all(cells[row] for row in others)
        for cells in columns
    )
    shared = set.intersection(*(_words(columns, row) for row in rows)) if rows[1:] else set()
    has_word = bool(shared.difference(*(_words(columns, row) for row in others)))
    return _FOR_GAP * len(rows) * has_gap + _FOR_SHARED_WORD * has_word


def _words(columns: Columns, row: int) -> set[str]:
    """Those of the row's name. Chinese and Japanese have no spaces, so each sign counts as one."""
    name = next((cells[row] for cells in columns if cells[row] and not figures(cells[row])), "")
    return set(re.findall(r"[\u4e00-\u9fff]|[^\W\d_]{2,}", name.casefold()))
