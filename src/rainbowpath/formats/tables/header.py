"""Find the header of a table, under whatever title stands above it."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise

from rainbowpath.formats.tables.file_table import fold
from rainbowpath.model.errors import InputError
from rainbowpath.model.table import as_number

SAMPLE_ROWS = 100
"""How many rows, from the first that is not empty, are looked at."""
_MOST_TITLE_ROWS = 30

Row = Sequence[str]


def find_header(rows: Sequence[Row], expect: Collection[str]) -> int:
    """The index of the header among a table's first rows, which are trimmed and not all empty."""
    filled = [index for index, row in enumerate(rows) if any(row)]
    # One expected name can be a title or a value. Two in one row are a header.
    hits: Counter[int] = Counter()
    for index in filled[:_MOST_TITLE_ROWS]:
        hits[index] = count_expected(rows[index], expect)
        if hits[index] > 1:
            return index
    length = _usual(len(rows[index]) for index in filled)
    spans = [span(rows[index]) for index in filled if _count(rows[index]) > 1]
    if length == 1 or not spans:
        return next((index for index in filled[:3] if hits[index]), filled[0])
    width = _usual(spans)
    for index, following in pairwise(filled):
        row, apart = rows[index], following > index + 1
        outdone = hits[following] > hits[index] and (apart or span(rows[following]) > span(row))
        if outdone or (not hits[index] and _groups_columns(row, rows[following])):
            continue
        if (hits[index] and _count(row) > 1) or not _is_title(row, apart, length, width):
            return index
    return filled[-1]


def _is_title(row: Row, apart: bool, length: int, width: int) -> bool:
    """`length` and `width` are those of most rows, with and without empty cells at the end."""
    if _count(row) == 1:
        return bool(row[0]) or len(row) != 2  # A matrix of one item has an empty corner.
    first = next(filter(None, row))
    if first.endswith(":") and not row[span(row) - 1].endswith(":"):  # Such as 'Date:', '1 May'.
        return True
    misfit = span(row) < width or span(row) > length
    return misfit and (apart or first.startswith("#") or 2 * span(row) <= width)


def _groups_columns(row: Row, following: Row) -> bool:
    """Whether a row has a few headings, each over several names in the next."""
    return 2 * _count(row) <= _count(following) == span(following) and all(
        isinstance(as_number(cell), str) for cell in following
    )


def column_names(header: Row, place: str) -> list[str]:
    """The names in a header. Those of unnamed columns are empty."""
    names = list(header)
    names[0] = names[0].removeprefix("# ")  # NumPy writes its header as a comment.
    for name, count in Counter(filter(None, names)).items():
        if count > 1:
            raise InputError(f"{place}: the header has {count} columns called {name!r}.")
    return names


def count_expected(row: Row, expect: Collection[str]) -> int:
    return len({fold(cell.removeprefix("# ")) for cell in row} & set(map(fold, expect)) - {""})


def span(row: Row) -> int:
    """The length of a row without the empty cells at its end."""
    return next((index for index in range(len(row), 0, -1) if row[index - 1]), 0)


def _usual(numbers: Iterable[int]) -> int:
    """The most frequent number, or the largest of several."""
    counts = Counter(numbers)
    return max(counts, key=lambda number: (counts[number], number))


def _count(row: Row) -> int:
    return sum(map(bool, row))
