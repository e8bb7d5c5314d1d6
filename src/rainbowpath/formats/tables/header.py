"""Find the header of a table, under whatever title stands above it."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise

from rainbowpath.base.errors import InputError
from rainbowpath.tables.cells import as_number
from rainbowpath.tables.columns import usual_ends
from rainbowpath.tables.headings import fold, trimmed_name, year_in
from rainbowpath.tables.notation import readings

SAMPLE_ROWS = 100
"""How many rows, from the first that is not empty, are looked at."""
MOST_TITLE_ROWS = 30
_USUAL_NAME = (
    r"(?i)(?:^|[\W_])(?:id|no|nr|name|label|title|item|node|song|track|artist|album|genre|crop"
    r"|product|job|task|colou?r|value|count|type|kind|family|place|file|path|location|code|image"
    r"|stimulus|condition|word|model|titel|kultur|nom|titre|nombre)s?(?:$|[\W_])"
)

Row = Sequence[str]


def find_header(rows: Sequence[Row], expect: Collection[str]) -> int:
    """The index of the header among a table's first rows, which are trimmed and not all empty."""
    filled = [index for index, row in enumerate(rows) if any(row)]
    # One expected name can be a title or a value. Two in one row are a header.
    hits: Counter[int] = Counter()
    for index in filled[:MOST_TITLE_ROWS]:
        hits[index] = count_expected(rows[index], expect)
        if hits[index] > 1:
            return index
    for above, index in pairwise(filled[:MOST_TITLE_ROWS]):
        if _count(rows[above]) >= _count(rows[index]) > 1:
            break
        if names_ends(rows[index], expect):
            return index
    length = _usual(len(rows[index]) for index in filled)
    spans = [span(rows[index]) for index in filled if _count(rows[index]) > 1]
    if length == 1 or not spans:
        return next((index for index in filled[:3] if hits[index]), filled[0])
    width = _usual(spans)
    for index, following in pairwise(filled):
        row, apart = rows[index], following > index + 1
        outdone = hits[following] > hits[index] and (apart or span(rows[following]) > span(row))
        if outdone or (hits[index] <= hits[following] and _groups_columns(row, rows[following])):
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
        isinstance(as_number(cell), str) or cell == str(year_in(cell)) for cell in following
    )


def is_data(first: Row, rest: Sequence[Row]) -> bool | None:
    """Whether a row is like those below it, or else is their header. None if nothing shows it."""
    rest = [row for row in rest if any(row) and list(row) != list(first)]
    alike = None
    for at, cell in enumerate(first):
        below = [row[at] for row in rest if at < len(row) and row[at]]
        if cell and all(map(readings, below)):
            if readings(cell):
                alike = True
            elif below:
                return False
        elif cell in below or (cell and at < 2 and any(cell in row[:2] for row in rest)):
            alike = True
        elif _without_digits(cell) != cell and _without_digits(cell) in map(_without_digits, below):
            alike = True  # Such as 'node1' above 'node3'.
    return alike


def _without_digits(cell: str) -> str:
    return re.sub("[0-9]+", "", cell)


def is_doubtful(header: Row, rest: Sequence[Row], expect: Collection[str]) -> bool:
    """Whether a header may be a row of data. Over a lone column, only its name can show it."""
    names = list(filter(None, header))
    if count_expected(header, expect) or not rest:
        return False
    if len(names) == 1:
        return not _is_usual(names[0])
    if any(_is_usual(name) and not re.search(r"[\d./]", name) for name in names):
        return False
    return is_data(header, rest) is not False


def _is_usual(name: str) -> bool:
    """'Song title' names a column, while 'Love Song' and 'Job A' may be items."""
    return all(re.search(_USUAL_NAME, word) for word in name.split())


def column_names(header: Row, columns: Sequence[Row], place: str) -> list[str]:
    """The names in a header. Those of unnamed columns are empty."""
    names = list(header)
    names[0] = names[0].removeprefix("# ")  # NumPy writes its header as a comment.
    # An empty column changes nothing, whatever it is called.
    counts = Counter(names)
    names = [
        "" if counts[name] > 1 and not any(cells) else name
        for name, cells in zip(names, columns, strict=True)
    ]
    for name, count in Counter(filter(None, names)).items():
        if count > 1:
            raise InputError(f"{place}: the header has {count} columns called {name!r}.")
    return names


def count_expected(row: Row, expect: Collection[str]) -> int:
    """A column that is given by its number is no name to look for."""
    names = {fold(name) for name in expect if not name.isdecimal()}
    return len({fold(trimmed_name(cell)) for cell in row} & names - {""})


def names_ends(row: Row, expect: Collection[str]) -> bool:
    """Whether edges are expected, and the row has other usual names for their ends."""
    return "edges" in expect and usual_ends(row) is not None


def ends_in(header: Row, first_column: Row, expect: Collection[str]) -> list[int]:
    """The columns for the two ends, in a list of edges, queries or transitions. Else none."""
    expected = [name for name in header if count_expected([name], expect)]
    if "edges" in expect and len(expected) == 2:
        names: Sequence[object] = expected
    else:
        ordered = [name for name in expected if fold(name) in ("previous", "next")]
        names = usual_ends(header if "edges" in expect else expected) or ordered
    is_matrix = len(first_column) <= 2 * len(header) and all(name in first_column for name in names)
    return [] if is_matrix or len(names) != 2 else list(map(header.index, names))


def span(row: Row) -> int:
    """The length of a row without the empty cells at its end."""
    return next((index for index in range(len(row), 0, -1) if row[index - 1]), 0)


def _usual(numbers: Iterable[int]) -> int:
    """The most frequent number, or the largest of several."""
    counts = Counter(numbers)
    return max(counts, key=lambda number: (counts[number], number))


def _count(row: Row) -> int:
    return sum(map(bool, row))
