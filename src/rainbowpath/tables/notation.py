"""Numbers as people write them: decimal commas, grouped digits, and a currency sign."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from rainbowpath.base.errors import InputError, warn
from rainbowpath.base.terms import option, verb
from rainbowpath.tables.cells import as_number
from rainbowpath.tables.quantities import split

_OTHER = {".": ",", ",": "."}
_CURRENCY = "€$£¥"
# Spaces and apostrophes only ever group digits. Word processors have minus signs of their own.
_PLAIN_SIGNS = str.maketrans("\u2009'’−–", "   --", _CURRENCY)
_PLAIN_SIGNS |= str.maketrans("０１２３４５６７８９．，－＋", "0123456789.,-+")
# Accountants write -90 as (90), and SAP as 90-.
_OTHER_NEGATIVE = re.compile(r"\( ?([0-9][0-9., ]*)\)|([0-9][0-9., ]*)-")
# By decimal mark. Digits are grouped in threes, or as in India: 12,34,567.
_NUMBER = {
    ".": r"(?a)[+-]?(\d*|[1-9]\d{0,2}([ ,]\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?([eE][+-]?\d+)?",
    ",": r"(?a)[+-]?(\d*|[1-9]\d{0,2}([ .]\d{3})+)(,\d*)?([eE][+-]?\d+)?",
}
_SAMPLE = 1000


@dataclass(frozen=True)
class Notation:
    """What is known about the numbers of one table."""

    decimal: str | None = None
    """The decimal mark that the user gave."""
    usual: str | None = "."
    """The decimal mark that goes with this kind of file, if one does."""
    stored: frozenset[str] | None = frozenset()
    """The texts that the file held as numbers, which always have a point. None stands for all."""

    def parse(
        self, cells: Sequence[Any], table: Iterable[Sequence[Any]], where: Callable[[int], str]
    ) -> list[Any]:
        """A column of `table` with its text turned into numbers. What is none stays as it is."""
        if (whole := _whole_numbers(cells)) is not None:
            return whole
        texts = dict.fromkeys(cell for cell in cells if isinstance(cell, str))
        numbers = {text: as_number(text) for text in texts}
        # Where a point is the decimal mark and Python reads every cell, nothing is left to do.
        is_plain = (self.decimal or self.usual) == "." and str not in map(type, numbers.values())
        written = [] if is_plain else [text for text in texts if not self._is_stored(text)]

        def place(text: str) -> str:
            return where(cells.index(text))

        _refuse_currencies(written, place)
        mark = self.decimal or self._mark(written, table, place)
        numbers.update((text, _read(text, mark)) for text in written)
        return [numbers[cell] if isinstance(cell, str) else cell for cell in cells]

    def _is_stored(self, text: str) -> bool:
        return not isinstance(as_number(text), str) if self.stored is None else text in self.stored

    def _mark(
        self, texts: list[str], table: Iterable[Sequence[Any]], where: Callable[[str], str]
    ) -> str:
        """The decimal mark of a column, by the cells that can be read in one way only."""
        shown = _shown_marks(texts)
        if len(shown) > 1:
            raise InputError(
                f"{where(shown[','])}: {shown[',']!r} goes with a decimal comma, but "
                f"{shown['.']!r} ({where(shown['.'])}) with a decimal point.",
                remedy="Write them alike.",
            )
        if shown:
            return next(iter(shown))
        doubtful = [text for text in texts if _read(text, ".") != _read(text, ",")]
        if not doubtful:
            return "."
        text = next((text for text in doubtful if "," in text), doubtful[0])
        own = "," if "," in text else "."
        if own == self.usual == ".":
            return own
        # Another column can mislead, such as one of versions, so it only backs a likely reading.
        elsewhere = self._marks_in(table)
        if elsewhere in ({own}, {self.usual}):
            return elsewhere.pop()
        doubt = f"{where(text)}: {text!r} is ambiguous: it can mean {_read(text, own)} or "
        doubt += f"{_read(text, _OTHER[own])}."
        point, comma = (option("decimal", repr(mark)) for mark in ".,")
        remedy = f"{verb('Give', 'decimal')} the decimal mark with {point} or {comma}."
        if own == "," or self.usual == "," or elsewhere:
            raise InputError(doubt, remedy=remedy)
        warn(f"{doubt} The first was taken.", remedy=remedy)
        return own

    def _marks_in(self, table: Iterable[Sequence[Any]]) -> set[str]:
        """The decimal marks that the table's columns of numbers show."""
        marks: set[str] = set()
        for cells in table:
            texts = [c for c in cells[:_SAMPLE] if isinstance(c, str) and not self._is_stored(c)]
            if all(map(_possible_marks, texts)):
                marks.update(_shown_marks(texts))
        return marks


def readings(text: str) -> list[float]:
    """What a text means as a number with a decimal point, and with a comma, where it can."""
    numbers = (_read(text, mark) for mark in ".,") if len(text) < 100 else ()
    return [number for number in numbers if not isinstance(number, str)]


def figures(cell: str) -> list[float]:
    """The same for a cell that may have a unit, or be a span such as 3:45."""
    if re.fullmatch("[0-9]{1,6}(:[0-9]{2}){1,2}", cell):
        return [sum(int(part) * 60.0**at for at, part in enumerate(cell.split(":")[::-1]))]
    if found := readings(re.sub(r"(?<=\d) ?(?:kg|t)$", "", cell)):
        return found
    number, unit = split(cell) if cell[:1].isdigit() else (cell, None)
    return readings(number) if unit and isinstance(number, str) else []


def _whole_numbers(cells: Sequence[Any]) -> list[int] | None:
    """The common case, without a step in Python for each cell."""
    try:
        digits = "".join(cells)
        if digits.isascii() and digits.replace("-", "").encode().isdigit():
            return list(map(int, cells))
    except (TypeError, ValueError):
        pass
    return None


def _plain(text: str) -> str:
    plain = text.translate(_PLAIN_SIGNS).strip().replace("- ", "-")
    negative = _OTHER_NEGATIVE.fullmatch(plain) if plain.endswith((")", "-")) else None
    return f"-{negative[1] or negative[2]}".strip() if negative else plain


def _possible_marks(text: str) -> list[str]:
    plain = _plain(text)
    marks = [mark for mark, number in _NUMBER.items() if re.fullmatch(number, plain)]
    return marks if any(map(str.isdigit, plain)) else []


def _shown_marks(texts: Iterable[str]) -> dict[str, str]:
    """Each decimal mark that some text needs, with the first such text."""
    shown: dict[str, str] = {}
    for text in texts:
        if len(marks := _possible_marks(text)) == 1:
            shown.setdefault(marks[0], text)
    return shown


def _read(text: str, mark: str) -> Any:
    plain = _plain(text)
    if not re.fullmatch(_NUMBER[mark], plain):
        return text
    number = as_number(plain.replace(" ", "").replace(_OTHER[mark], "").replace(",", "."))
    return text if isinstance(number, str) else number


def _refuse_currencies(texts: list[str], where: Callable[[str], str]) -> None:
    joined = "".join(texts)
    signs = [sign for sign in _CURRENCY if sign in joined]
    if len(signs) > 1:
        text = next(text for text in texts if signs[1] in text)
        raise InputError(f"{where(text)}: the column mixes {signs[0]} and {signs[1]}.")
