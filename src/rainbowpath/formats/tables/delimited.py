"""CSV and its kin."""

import csv
import re
from array import array
from collections.abc import Collection, Iterator
from itertools import islice, pairwise
from typing import Literal

from rainbowpath.base.errors import InputError, warn
from rainbowpath.base.terms import option, verb
from rainbowpath.formats.options import TableOptions
from rainbowpath.formats.sizes import MAX_BYTES, MAX_COLUMNS, check_shape
from rainbowpath.formats.tables.file_table import FileTable
from rainbowpath.formats.tables.grid import Grid
from rainbowpath.formats.tables.header import SAMPLE_ROWS, count_expected, find_header, span
from rainbowpath.tables.notation import Notation

DELIMITERS = "\t;,|"
_USUAL_DECIMAL = {",": ".", ";": ",", " ": "."}
_SAMPLE_CHARACTERS = 2**20
_LINE = re.compile(r"[^\n]*\n")


def parse_delimited(
    text: str, name: str, options: TableOptions, expect: Collection[str], first_line: int = 1
) -> FileTable:
    """Read a table from text that `decode` has made. Its lines count from `first_line`."""
    # The module's limit on a cell is below what a street's geometry can take.
    csv.field_size_limit(max(csv.field_size_limit(), MAX_BYTES))
    delimiter = options.delimiter
    if declared := re.match(r'"?sep=([^"\n])"?[,;\t]*\n', text, re.IGNORECASE):
        delimiter, text = delimiter or declared[1], text[declared.end() - 1 :]
    if not text.endswith("\n") or text.endswith("\n\n"):
        text = text.rstrip("\n") + "\n"
    delimiter = delimiter or max(DELIMITERS, key=lambda other: _fit(text, other, expect))
    grid = _grid(text, name, delimiter, expect, first_line)
    if not text.isascii() or any(space in text for space in ' \t\v\f"' if space != delimiter):
        grid.trim()
    grid.drop_filler()
    if "'" in text:
        grid.unguard()
    notation = Notation(options.decimal, _USUAL_DECIMAL.get(delimiter))
    return grid.table(notation, options, expect, "line {}")


def _lines(text: str, start: int = 0) -> Iterator[str]:
    return map(re.Match.group, _LINE.finditer(text, start))


def _sample(text: str, delimiter: str) -> tuple[list[list[str]], list[int]]:
    """The first rows from one that is not empty, trimmed, and the line on which each ends."""
    filler = re.match(rf'[\s"{re.escape(delimiter)}]*\n|', text)
    start = filler.end() if filler else 0
    line = text.count("\n", 0, start)
    reader = csv.reader(_lines(text, start), delimiter=delimiter, skipinitialspace=True)
    rows, ends, size = [], [], 0
    for row in islice(reader, SAMPLE_ROWS):
        rows.append(list(map(str.strip, row)))
        ends.append(line + reader.line_num)
        size += len(row)
        if size > MAX_COLUMNS:
            break
    return rows, ends


def _fit(text: str, delimiter: str, expect: Collection[str]) -> tuple[float, ...]:
    """How well a delimiter explains the start of a text. The comma wins where none does."""
    start = text[:_SAMPLE_CHARACTERS] + "\n"
    rows = _sample(start, delimiter)[0] if delimiter in start else []
    if not any(map(any, rows)):
        return 0, 0, 0, delimiter == ","
    at = find_header(rows, expect)
    header, body = rows[at], [row for row in rows[at:] if any(row)]
    if len(header) < 2 or (delimiter == "|" and at and count_expected(header, expect) < 2):
        return 0, 0, 0, delimiter == ","
    fitting = sum(len(row) > 1 and span(row) <= len(header) for row in body)
    # A wrong delimiter, such as a decimal comma, makes a title or a misfit of the real header.
    share = fitting / sum(map(any, rows)) + (fitting == len(body)) / 2
    return count_expected(header, expect) > 1, share, span(header) * (delimiter != "|"), 0


def _grid(text: str, name: str, delimiter: str, expect: Collection[str], first_line: int) -> Grid:
    check_shape(name, text.count(delimiter) + 1, 1, len(text))
    rows, ends = _sample(text, delimiter)
    if not any(map(any, rows)):
        raise InputError(f"{name} is empty.")
    at = find_header(rows, expect)
    header, line = _without_mark(rows[at], rows[at + 1 :], delimiter, expect), ends[at]
    start = 0
    for _ in range(line):
        start = text.index("\n", start) + 1
    body, line = text[start:], line + first_line - 1
    if text.count('"', 0, start) % 2 and "\n" in "".join(header):
        raise InputError(f"{name}: a quotation mark in or above the header is never closed.")
    count = body.count("\n")
    check_shape(name, count, len(header), len(text))
    place = f"{name}, line {line}"
    if (columns := _split_at_once(body, delimiter, count, len(header))) is not None:
        return Grid(name, header, place, columns, range(line + 1, line + 1 + count))
    split = _split_tabs if delimiter == "\t" else _split_by_row
    return Grid(name, header, place, *split(body, name, delimiter, line, len(header)))


def _without_mark(
    header: list[str], rows: list[list[str]], delimiter: str, expect: Collection[str]
) -> list[str]:
    """A `#` of its own makes the header a comment, unless the rows have a cell for it."""
    if header[0] not in ("#", "%", "##", "//") or span(header) < 2:
        return header
    rows = [row for row in rows if any(row) and not row[0].startswith(header[0])]
    if delimiter == " ":
        # Rows that leave out their last cells cannot show it, but a mark is hardly a name there.
        return header if rows and min(map(span, rows)) >= span(header) else header[1:]
    is_short = rows and all(len(row) < span(header) for row in rows)
    counts_rows = [row[0] for row in rows] == [str(at) for at in range(1, len(rows) + 1)]
    is_mark = not counts_rows or count_expected(header[1:2], expect)
    return header[1:] if is_short and is_mark else header


def _split_tabs(
    body: str, name: str, delimiter: str, header_line: int, width: int
) -> tuple[list[list[str]], "array[int]"]:
    """Many programs write tabs and never quote. Their quotation marks are part of the text."""
    try:
        columns, lines = _split_by_row(body, name, delimiter, header_line, width)
    except InputError:
        return _split_by_row(body, name, delimiter, header_line, width, quoted=False)
    if len(lines) == body.count("\n"):
        return columns, lines
    rows = [line.split("\t") for line in body.split("\n") if line.strip()]
    if width < 2 or not all(
        len(row) == width and sum(bool(c.strip('" ')) for c in row) > 1 for row in rows
    ):
        return columns, lines
    merged = next((line for line, after in pairwise(lines) if after > line + 1), lines[-1])
    warn(
        f"{name}, line {merged}: the quotation mark is read as text, since each line is a full "
        "row.",
        remedy="If a cell is meant to span lines, save the table as CSV.",
    )
    return _split_by_row(body, name, delimiter, header_line, width, quoted=False)


def _split_at_once(body: str, delimiter: str, rows: int, width: int) -> list[list[str]] | None:
    """The columns of a text without quotes whose rows are all as long as the header."""
    if '"' in body or delimiter == " ":
        return None
    # Each line end becomes a cell, so the rows are even just if these cells form a column.
    cells = body.replace("\n", f"{delimiter}\n{delimiter}").split(delimiter)
    cells.pop()
    if len(cells) != rows * (width + 1) or cells[width :: width + 1].count("\n") != rows:
        return None
    return [cells[column :: width + 1] for column in range(width)]


def _split_by_row(
    body: str, name: str, delimiter: str, header_line: int, width: int, quoted: bool = True
) -> tuple[list[list[str]], "array[int]"]:
    quoting: Literal[0, 3] = csv.QUOTE_MINIMAL if quoted else csv.QUOTE_NONE
    reader = csv.reader(
        _lines(body), delimiter=delimiter, skipinitialspace=True, strict=True, quoting=quoting
    )
    # One flat list: a list kept for each row would keep the garbage collector busy.
    cells: list[str] = []
    lines, line = array("i"), header_line + 1
    try:
        for row in reader:
            if len(row) != width:
                if any(map(str.strip, row[width:])):
                    raise InputError(
                        f"{name}, line {line}: the row has {span(row)} cells, but the header "
                        f"(line {header_line}) has {width}.",
                        remedy=f"Put quotation marks around a cell that holds {delimiter!r}, or "
                        f"{verb('give', 'delimiter')} the {option('delimiter')}.",
                    )
                row = row[:width] + [""] * (width - len(row))
            cells += row
            lines.append(line)
            line = header_line + reader.line_num + 1
    except csv.Error:
        if (tight := _without_padding(body, delimiter)) != body:
            return _split_by_row(tight, name, delimiter, header_line, width)
        raise InputError(
            f"{name}, line {line}: a cell begins with a quotation mark but does not end with one. "
            'To keep the marks in a name, write it as """Weird Al"" Yankovic".'
        ) from None
    return [cells[column::width] for column in range(width)], lines


def _without_padding(body: str, delimiter: str) -> str:
    """Drop the spaces after quoted cells, which the strict reader would refuse."""
    if delimiter == " ":
        return body
    ends = re.escape(delimiter) + r"\n"
    return re.sub(rf'(?<![^{ends}])( *+"(?:[^"]++|"")*+") *+', r"\1", body)
