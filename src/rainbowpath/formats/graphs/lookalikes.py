"""Files without a header whose lines would pass for edges, and are something else."""

import re
from itertools import combinations, islice

from rainbowpath.base.errors import InputError
from rainbowpath.formats.tables.header import SAMPLE_ROWS
from rainbowpath.formats.text import extension_of
from rainbowpath.tables.columns import end_options
from rainbowpath.tables.notation import readings

_MOST_ENDS = 8
"""How many columns are looked at for the ends."""
_OTHER_FORMATS = {
    ".adjlist": "an adjacency list of NetworkX",
    ".lgl": "an LGL file",
    ".tgf": "a TGF file",
}


def refuse_other_format(lines: list[str], name: str) -> None:
    is_stamped = len(lines) > 1 and lines[1].startswith("# GMT ")  # By NetworkX.
    if kind := _OTHER_FORMATS.get(".adjlist" if is_stamped else extension_of(name)):
        raise InputError(
            f"{name} is {kind}, which cannot be read here.",
            remedy="Save the graph as GraphML, or with one edge a line.",
        )


def refuse_other_ends(rows: list[list[str]], name: str) -> None:
    """As in 'a -> b' and 'a likes b', or where only two later columns have the same names."""
    columns = [set(cells) - {""} for cells in islice(zip(*rows, strict=False), _MOST_ENDS)]
    if len(columns) < 3 or columns[0] & columns[1]:
        return
    is_sign = all(re.fullmatch("[-=<>→]+", cell) for cell in columns[1])
    for one, other in combinations(range(len(columns)), 2):
        names = [cell for cell in columns[one] & columns[other] if not readings(cell)]
        if (is_sign and other == 2) or (names and len(columns[one] | columns[other]) > 2):
            raise InputError(
                f"{name} has no header, and its first two columns do not seem to be the ends of "
                "edges.",
                remedy=f"Give their numbers, such as {end_options(one + 1, other + 1)}.",
            )


def refuse_bare_matrix(rows: list[list[str]], name: str) -> None:
    size = len(rows[0])
    is_square = (
        size > 2 and all(len(row) == size for row in rows) and len(rows) == min(size, SAMPLE_ROWS)
    )
    if not is_square:
        return
    diagonal = {row[at] for at, row in enumerate(rows)}
    is_even = size > 3 and len(diagonal) == 1  # Such as 9999 or inf.
    if size > 6 or is_even or all(readings(cell)[:1] == [0] for cell in diagonal):
        raise InputError(
            f"{name} looks like a matrix without names.",
            remedy="Put the nodes' names above and before it. If its rows are edges, give "
            f"{end_options(1, 2)}.",
        )
