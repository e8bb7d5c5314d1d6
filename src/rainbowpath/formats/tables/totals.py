"""Rows of totals under a table or within it, which are no part of it."""

import math
import re
from collections.abc import Sequence

from rainbowpath.base.errors import warn
from rainbowpath.base.words import listing
from rainbowpath.tables.headings import TOTALS
from rainbowpath.tables.notation import figures, readings
from rainbowpath.tables.sums import summing_rows

_MEANS = {"average", "avg", "mean", "mittelwert", "durchschnitt", "moyenne"}
_ALL = {"all", "alle"}  # As pandas calls its margins, and as many titles begin.
_OTHER_FIGURES = {"min", "max", "minimum", "maximum", "median", "count"}
_MOST_ROWS = 3
_MOST_SEARCHED = 5000
# Other nouns may be titles, such as '99 Problems'.
_NOUNS = "track|song|title|item|row|record|file|crop|field|product|car|job|place|node|edge"
_COUNT = (
    rf"(?i)(?:total:? )?\(?([0-9][0-9,.]{{0,10}}) (?:(?:{_NOUNS})s?|entries|titel|zeilen)"
    r"(?: total| in all)?\)?(?:[,;:] ?[0-9].*)?"
)


def total_rows(columns: Sequence[Sequence[str]], name: str, ends: Sequence[int]) -> list[int]:
    """The rows that hold totals, or count the others. `ends` are the columns of an edge's ends."""
    return _summing_rows(columns, name, ends) or _counting_row(columns, name, ends)


def _is_edge(row: list[str], ends: Sequence[int]) -> bool:
    """Ids can add up by chance, so a row with both ends never holds totals."""
    return bool(ends) and all(row[end] for end in ends)


def _summing_rows(columns: Sequence[Sequence[str]], name: str, ends: Sequence[int]) -> list[int]:
    """A song may be called 'Total', so figures must agree."""
    size = rows = len(columns[0]) if columns else 0
    # Notes such as 'Prices of May' go with the totals above them.
    while rows > max(1, size - _MOST_ROWS) and _is_note(_row(columns, rows - 1)):
        rows -= 1
    labels: list[str] = []
    for row in range(rows - 1, max(rows - 1 - _MOST_ROWS, 0), -1):
        if _is_edge(_row(columns, row), ends) or (label := _label(_row(columns, row))) is None:
            break
        labels.insert(0, label)
    if labels and (parts := _subtotals(columns, rows - 1, labels[-1])):
        warn(
            f"The last row of {name}, {labels[-1] or 'without a name'!r}, holds totals and is "
            f"left out, as are the subtotals, such as {_label(_row(columns, parts[0]))!r}."
        )
        return [*parts, *range(rows - 1, size)]
    if (parts := _named_subtotals(columns, ends)) and parts[0] < rows - len(labels):
        _warn_of_sums(columns, name, parts)
        return parts
    for first in range(rows - len(labels), rows):
        if all(_sums_up(columns, first, row, labels[row - rows]) for row in range(first, rows)):
            warn(
                f"The last row of {name}, {labels[-1] or 'without a name'!r}, holds totals "
                "and is left out."
            )
            return list(range(first, size))
    if size and not _is_edge(_row(columns, size - 1), ends) and (sums := summing_rows(columns)):
        _warn_of_sums(columns, name, sums, are_left_out=False)
        return []
    for place, row in (("last", rows - 1), ("first", 0)) if rows > 2 else ():
        cell = next(filter(None, _row(columns, row)), "")
        if _is_plain(cell) and _word(cell) in TOTALS:
            warn(
                f"The {place} row of {name}, {cell!r}, is read like any other. "
                "If it holds sums, delete it."
            )
    return []


def _counting_row(columns: Sequence[Sequence[str]], name: str, ends: Sequence[int]) -> list[int]:
    """The last row, if it begins as '12 tracks' does, and has only figures after that."""
    last = len(columns[0]) - 1 if columns else 0
    if last < 1 or _is_edge(_row(columns, last), ends):
        return []
    first, *others = [cells for cells in columns if cells[last]] or [[""]]
    count = re.fullmatch(_COUNT, first[-1])
    if count is None or not all(cells[last][0].isdigit() for cells in others):
        return []
    if any(re.fullmatch(_COUNT, cell) for cell in first[:last]):  # It is one of many such names.
        return []
    if last in readings(count[1]):
        warn(f"The last row of {name}, {count[0]!r}, counts the others and is left out.")
        return [last]
    warn(
        f"The last row of {name}, {count[0]!r}, is read like any other. "
        "If it counts the others, delete it."
    )
    return []


def _row(columns: Sequence[Sequence[str]], row: int) -> list[str]:
    return [cells[row] for cells in columns]


def _is_note(row: list[str]) -> bool:
    is_figure = row[0].lower().rstrip(":. ") in _OTHER_FIGURES
    return is_figure or (len(row) > 1 and not any(row[1:]) and not _word(row[0]))


def _word(cell: str) -> str:
    """The word for a total that a cell begins or ends with, as 'Total area' and 'Farm total' do."""
    words = re.findall(r"(?:(?:grand|sub|overall)[ -]?)?(\w+|∑)", cell[:80].lower())
    if words and words[0] in TOTALS | _MEANS | _ALL:
        return str(words[0])
    return str(words[-1]) if words and words[-1] in TOTALS else ""


def _is_plain(cell: str) -> bool:
    """Whether a cell has the word for a total and no other."""
    return re.sub(r"^(?:grand|sub|overall)[ -]?", "", cell.lower()).strip(":()* ") == (
        _word(cell) or None
    )


def _label(row: list[str]) -> str | None:
    """The word for a total, or '' for a row of numbers whose first cell is empty."""
    if row[0] and not any(map(_word, row)):
        return None
    words = [cell for cell in row if cell.strip("-–") and not figures(cell)]
    if not words:
        return None if row[0] else ""
    if _is_plain(words[0]):  # It may come again, or have a count such as '2 crops' beside it.
        words = [cell for cell in words if not re.fullmatch(r"[0-9]+ \w+s", cell)]
    return words[0] if len(set(words)) == 1 and _word(words[0]) else None


def _subtotals(columns: Sequence[Sequence[str]], last: int, label: str) -> list[int]:
    """The rows that are called totals too, if both they and the others add up to the `last`."""
    if _word(label) not in TOTALS:
        return []
    parts = [row for row in range(last) if _word(_label(_row(columns, row)) or "") in TOTALS]
    others = sorted(set(range(last)) - set(parts))
    agrees = any(
        all(_agrees([cells[row] for row in rows], cells[last], False) for rows in (parts, others))
        for cells in columns
    )
    return parts if agrees else []


def _named_subtotals(columns: Sequence[Sequence[str]], ends: Sequence[int]) -> list[int]:
    """The rows that are called totals, and add up those since the one before, or all so far."""
    size = len(columns[0]) if columns else 0
    parts: list[int] = []
    has_group = False
    for row in _called_totals(columns) if size <= _MOST_SEARCHED else ():
        cells = _row(columns, row)
        if _is_edge(cells, ends) or _word(_label(cells) or "") not in TOTALS:
            continue
        group = range(parts[-1] + 1 if parts else 0, row)
        for rows in (group, sorted(set(range(row)) - set(parts))):
            if any(_agrees([cells[at] for at in rows], cells[row], False) for cells in columns):
                has_group |= len(rows) > 1
                parts.append(row)
                break
    return parts if has_group else []


def _called_totals(columns: Sequence[Sequence[str]]) -> list[int]:
    """A quick first look, at the columns where a row's name may be."""
    found: set[int] = set()
    for cells in columns[:3]:
        text = "\n".join(cells).lower()
        for word in (word for word in TOTALS if word in text and re.search(rf"{word}(?!\w)", text)):
            rows = (row for row, cell in enumerate(cells) if word in cell.lower())
            found.update(row for row in rows if _word(cells[row]) in TOTALS)
    return sorted(found)


def _warn_of_sums(
    columns: Sequence[Sequence[str]], name: str, rows: list[int], are_left_out: bool = True
) -> None:
    names = listing(next(filter(None, _row(columns, row))) for row in rows)
    what, it = ("rows", "them") if rows[1:] else ("row", "it")
    verb = "are" if rows[1:] else "is"
    sums = f"In {name}, the {what} {names} {verb} the sum of those above {it}"
    if are_left_out:
        warn(f"{sums}, and {verb} left out.")
    else:
        warn(
            f"{sums}, but {verb} read like any other.", remedy=f"If that is no chance, delete {it}."
        )


def _sums_up(columns: Sequence[Sequence[str]], end: int, row: int, label: str) -> bool:
    """Whether a row totals the first `end` rows, or is called so and lacks what they all have."""
    has_gap = any(not cells[row].strip("-–") and all(cells[:end]) for cells in columns)
    has_figures = any(figures(cells[row]) or figures(cells[0]) for cells in columns)
    if has_gap and has_figures and _is_plain(label) and _word(label) not in _ALL:
        return True
    is_mean = _word(label) in _MEANS
    if _word(label) in _MEANS | _ALL and not has_gap and not _is_plain(label):
        return False  # Any figure may be near the mean, and a film may be called 'Mean Streets'.
    agree = [_agrees(cells[:end], cells[row], is_mean) for cells in columns if figures(cells[row])]
    if _word(label) in _ALL:  # It may be the car with all options, each of which one other has.
        return end > 1 and set(agree) == {True}
    return any(agree) and (bool(label) or (has_gap and end > 1))


def _agrees(cells: Sequence[str], total: str, is_mean: bool) -> bool:
    if not (claims := figures(total)):
        return False
    values = [figures(cell) for cell in cells if cell]
    if not values or not all(values):
        return False
    # Each figure may have been rounded to the digits that the total shows.
    decimals = re.search(r"[.,]([0-9]{1,2})\D*$", total)
    slack = 10.0 ** -len(decimals[1]) * math.sqrt(len(values)) / 2 if decimals else 0.5 * is_mean
    sums = [sum(value[at] for value in values) / (len(values) if is_mean else 1) for at in (0, -1)]
    return any(
        claim and math.isclose(claim, own, abs_tol=slack) for claim in claims for own in sums
    )
