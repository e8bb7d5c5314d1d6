"""The lines of an edge list: comments, cells, and the dicts that NetworkX writes at their ends."""

import ast
import re
from collections.abc import Sequence
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.formats.graphs.records import Cell, Records
from rainbowpath.formats.tables.delimited import DELIMITERS
from rainbowpath.formats.text import text_of

MARKS = ("#", "%")
_DICT_START = r"""[\s,;]\{(?:\}\s*$|(?:'[^']*'|"[^"]*"): )"""
# Lines that spaces divide although they hold another delimiter: numbers with both tabs and
# spaces between them, a decimal comma, or several colors.
_SPACED = {
    "\t": r"(?=.*\d \d)[\d\s.eE+-]+",
    ",": r"[^\s,]+ +[^\s,]+(?: +[\d.+-]+(?:,\d+)?)+",
    "|": r"[^\s|]+ +[^\s|]+(?: +[^\s|]+(?:\|[^\s|]+)*)+",
}


def cells_of(line: str, delimiter: str) -> list[str]:
    line = split_dict(line)[0]
    if delimiter == " ":
        return [
            cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', re.sub(r"\s#\s.*", "", line))
        ]
    mark = re.escape(delimiter)
    cells = re.findall(rf'(?:^|{mark})( *"[^"]*"|[^{mark}]*)', line.rstrip(f" {delimiter}"))
    return [cell.strip().strip('"') for cell in cells]


def is_comment(line: str, cells: Sequence[str | None], ends: Sequence[int], width: int) -> bool:
    """Of a row that begins with a mark. A node may be called '#', '#tag', or even '# 1'."""
    filled = sum(map(bool, cells))
    if not 2 <= filled <= width or not all(any(cells[end : end + 1]) for end in ends):
        return True
    # A row has a delimiter for each of its empty cells too, and prose a space after each comma.
    is_prose = ", " in line or sum(map(line.count, DELIMITERS)) < width - 1
    return (cells[0] or "")[1:2] == " " and filled < width and is_prose


def is_content(line: str) -> bool:
    return line.lstrip(" \t,;")[:1] not in ("", *MARKS)


def delimiter_of(lines: list[str]) -> str:
    """The first that nearly all lines have, unless spaces explain them better."""
    bare = [re.sub(r'"[^"]*"|\s#\s.*', "", split_dict(line)[0]).strip() for line in lines]
    for mark in DELIMITERS:
        marked = [line for line in bare if mark in line]
        if 3 * len(marked) > 2 * len(bare) - (len(bare) < 4):
            spaced = _SPACED.get(mark)
            return " " if spaced and all(re.fullmatch(spaced, line) for line in marked) else mark
    return " "


def split_dict(line: str) -> tuple[str, str]:
    """A line without the dict at its end, and that dict."""
    found = re.search(_DICT_START, line) if line.rstrip().endswith("}") else None
    return (line[: found.start()], line[found.start() + 1 :]) if found else (line, "")


def take_dicts(lines: list[str], name: str, size: int, first_line: int) -> dict[str, list[Any]]:
    """Cut off the attributes that NetworkX writes as a dict, and return them with a row a line."""
    records = Records(name, size)
    for at, line in enumerate(lines):
        values: dict[str, Cell] = {}
        lines[at], literal = split_dict(line)
        if literal:
            try:
                values = _attributes(literal)
            except (SyntaxError, ValueError, TypeError, RecursionError):
                raise InputError(
                    f"{name}, line {at + first_line}: the attributes are no dict of plain values."
                ) from None
        records.add(values, at + 1)
    return records.columns()


def _attributes(literal: str) -> dict[str, Cell]:
    tree = ast.parse(re.sub(r"\bnp\.\w+\(([^()]*)\)", r"\1", literal), mode="eval").body
    if not isinstance(tree, ast.Dict) or None in tree.keys:
        raise ValueError
    keys = (str(ast.literal_eval(key)) for key in tree.keys if key is not None)
    return dict(zip(keys, map(_value, tree.values), strict=True))


def _value(node: ast.expr) -> Cell:
    """What is no literal, such as `inf` or an array, stays text, as it would in a table's cell."""
    try:
        return text_of(ast.literal_eval(node))
    except ValueError:
        text = ast.unparse(node)
        return {"nan": None, "np.True_": "True", "np.False_": "False"}.get(text, text)
