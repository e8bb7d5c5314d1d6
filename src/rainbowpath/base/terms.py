"""The parts of a message that the library, the command and the page each word in their own way.

One setting is a keyword in Python, a flag in a terminal and a control on the page, and only the
front knows which. So a message is written as an ordinary f-string, and the functions here put
*marks* into it. A mark says what is meant, and a front turns it into words with `worded`. Marks
also tell an error its file, its row and its column.

Marked text is for messages only. It must pass through an error, `worded` or `plain` before a user
sees it.

>>> advice = f"Name another with {option('source_column', '2')}."
>>> plain(advice), worded(advice, as_flag)
('Name another with source_column=2.', 'Name another with --source-column 2.')
"""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

_MARK = re.compile("\0([^\0\1]*)\1([^\0\1]*)\1([^\0\1]*)\1([^\0\1]*)\0")
_ROW = re.compile(r"""(?:, sheet (?:'.*?'|".*?"))?, (?:line|row) ([0-9]{1,18})""")


class Term(NamedTuple):
    """What a mark holds. The functions below say what the fields are for each `kind`."""

    kind: str
    text: str
    """What the library says."""
    name: str = ""
    flag: str = ""
    """What follows the two dashes in a terminal."""

    def mark(self) -> str:
        return "\0" + "\1".join(re.sub("[\0\1]", "?", field) for field in self) + "\0"


Front = Callable[[Term], str]


def argument(name: str) -> str:
    """The argument that is at fault. A longer description of a value stays as it is."""
    is_name = name.isidentifier() and name.islower()
    return Term("argument", name, name, name.replace("_", "-")).mark() if is_name else name


def option(name: str, value: str = "", switch: str = "") -> str:
    """An argument that would help, maybe with a value as a terminal takes it.

    Where a flag without a value says the same, `switch` is its name.
    """
    is_literal = value in ("True", "False") or value[:1] in "'\"0123456789"
    text = f"{name}={value if is_literal else repr(value)}" if value else name
    return Term("option", text, name, switch or f"{name.replace('_', '-')} {value}".strip()).mark()


def listed_option(name: str, values: Sequence[object]) -> str:
    """The same for a list, which a terminal takes with commas."""
    joined = repr(",".join(map(str, values)))
    return Term("option", f"{name}={list(values)!r}", name, f"{name} {joined}").mark()


def flag(name: str) -> str:
    """A flag for which the library has no argument."""
    return Term("option", f"--{name}", name, name).mark()


def verb(text: str, name: str) -> str:
    """The verb for giving an argument. The page has its own for each kind of control."""
    return Term("verb", text, name).mark()


def word(text: str, name: str = "") -> str:
    """Words for which a front may have plainer ones. It knows them by `name`, or else by `text`."""
    return Term("word", text, name or text).mark()


def column(key: object) -> str:
    """The quoted name of the column that is at fault."""
    return Term("column", repr(key), str(key)).mark()


class Place(str):
    """The name of a file, a table or a row. It is plain text, and is marked within an f-string."""

    _marked: str

    def __new__(cls, marked: str) -> "Place":
        place = super().__new__(cls, plain(marked))
        place._marked = marked
        return place

    @staticmethod
    def named(name: str, is_file: bool) -> "Place":
        return Place(Term("place", name, name if is_file else "").mark())

    def __format__(self, _: str) -> str:
        return self._marked


def worded(marked: str, front: Front) -> str:
    return _MARK.sub(lambda found: front(Term(*found.groups())), marked)


def plain(marked: str) -> str:
    """In the library's words."""
    return worded(marked, lambda term: term.text) if "\0" in marked else marked


def as_flag(term: Term) -> str:
    """The front that spells each helpful argument as a flag."""
    return f"--{term.flag}" if term.kind == "option" else term.text


def terms_in(marked: str, kind: str) -> list[Term]:
    return [Term(*fields) for fields in _MARK.findall(marked) if fields[0] == kind]


def place_in(marked: str) -> tuple[str | None, int | None]:
    """The file and the row of the first place that has a row, or else of the first file."""
    places = [
        (found[3] or None, (row := _ROW.match(marked, found.end())) and int(row[1]))
        for found in _MARK.finditer(marked)
        if found[1] == "place"
    ]
    return min(places, key=lambda place: (place[1] is None, not place[0]), default=(None, None))
