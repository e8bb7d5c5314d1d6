"""Rows of totals under a table, which are no part of it."""

import math
import re
import warnings
from collections.abc import Sequence

from rainbowpath.formats.tables.notation import readings
from rainbowpath.model.errors import InputWarning

_SUMS = {
    *("total", "totals", "totale", "totales", "totaal", "totalt", "sum", "summa", "summe", "som"),
    *("somma", "somme", "suma", "soma", "razem", "celkem", "gesamt", "insgesamt", "gesamtsumme"),
    *("gesamtergebnis", "ergebnis", "итого", "всего", "合計", "合计", "σ", "∑"),
}
_MEANS = {"average", "avg", "mean", "mittelwert", "durchschnitt", "moyenne"}
_MOST_ROWS = 3


def count_totals(columns: Sequence[Sequence[str]], name: str) -> int:
    """How many rows at the end hold totals. A song may be called 'Total', so figures must agree."""
    rows = len(columns[0]) if columns else 0
    notes = 0  # Such as 'Prices of May', which go with the totals above them.
    while notes < min(_MOST_ROWS, rows - 1) and _is_note([cells[-1 - notes] for cells in columns]):
        notes += 1
    rows -= notes
    labels: list[str] = []
    for row in range(rows - 1, max(rows - 1 - _MOST_ROWS, 0), -1):
        if (label := _label([cells[row] for cells in columns])) is None:
            break
        labels.insert(0, label)
    for count in range(len(labels), 0, -1):
        first = rows - count
        if all(_sums_up(columns, first, row, labels[row - rows]) for row in range(first, rows)):
            _warn(
                f"The last row of {name}, {labels[-1] or 'without a name'!r}, holds totals "
                "and is left out."
            )
            return count + notes
    last = next((cells[-1] for cells in columns if rows > 2 and cells[-1]), "")
    if _is_plain(last) and _word(last) in _SUMS:
        _warn(
            f"The last row of {name}, {last!r}, is read like any other. "
            "If it holds sums, delete it."
        )
    return 0


def _is_note(row: list[str]) -> bool:
    return len(row) > 1 and not any(row[1:]) and not _word(row[0])


def _word(cell: str) -> str:
    """The word for a total that a cell begins with, if it does."""
    start = re.match(r"(?:(?:grand|sub|overall)[ -]?)?(\w+|∑)", cell[:40].lower())
    return start[1] if start and start[1] in _SUMS | _MEANS else ""


def _is_plain(cell: str) -> bool:
    """Whether nothing follows the word for a total."""
    return bool(word := _word(cell)) and cell.lower().rstrip(": ").endswith(word)


def _label(row: list[str]) -> str | None:
    """The word for a total, or '' for a row of numbers whose first cell is empty."""
    if row[0] and not any(map(_word, row)):
        return None
    words = [cell for cell in row if cell.strip("-–") and not _values(cell)]
    if not words:
        return None if row[0] else ""
    return words[0] if len(words) == 1 and _word(words[0]) else None


def _sums_up(columns: Sequence[Sequence[str]], end: int, row: int, label: str) -> bool:
    """Whether a row totals the first `end` rows, or is called so and lacks what they all have."""
    has_gap = any(not cells[row].strip("-–") and all(cells[:end]) for cells in columns)
    has_figures = any(_values(cells[row]) or _values(cells[0]) for cells in columns)
    if has_gap and has_figures and _is_plain(label):
        return True
    is_mean = _word(label) in _MEANS
    if is_mean and not has_gap and not _is_plain(label):
        return False  # Any figure may be near the mean, and a film may be called 'Mean Streets'.
    agrees = any(_agrees(cells[:end], cells[row], is_mean) for cells in columns)
    return agrees and (bool(label) or (has_gap and end > 1))


def _agrees(cells: Sequence[str], total: str, is_mean: bool) -> bool:
    if not (claims := _values(total)):
        return False
    values = [_values(cell) for cell in cells if cell]
    if not values or not all(values):
        return False
    # Each figure may have been rounded to the digits that the total shows.
    decimals = re.search(r"[.,]([0-9]{1,2})\D*$", total)
    slack = 10.0 ** -len(decimals[1]) * math.sqrt(len(values)) / 2 if decimals else 0.5 * is_mean
    sums = [sum(value[at] for value in values) / (len(values) if is_mean else 1) for at in (0, -1)]
    return any(
        claim and math.isclose(claim, own, abs_tol=slack) for claim in claims for own in sums
    )


def _values(cell: str) -> list[float]:
    """What a cell can mean as a number, or as a span such as 3:45."""
    if re.fullmatch("[0-9]{1,6}(:[0-9]{2}){1,2}", cell):
        return [sum(int(part) * 60.0**at for at, part in enumerate(cell.split(":")[::-1]))]
    return readings(re.sub(r"(?<=\d) ?(?:%|ha|km|kg|min|[hmt])$", "", cell))


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=3)
