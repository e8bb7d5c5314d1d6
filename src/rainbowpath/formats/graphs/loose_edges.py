"""Edges that are no plain table: without a header, between spaces, or among comments."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, pairwise

from rainbowpath.base.errors import InputError, warn
from rainbowpath.base.terms import option
from rainbowpath.formats.graphs import lookalikes
from rainbowpath.formats.graphs.edge_lines import (
    cells_of,
    delimiter_of,
    is_comment,
    is_content,
    split_dict,
    take_dicts,
)
from rainbowpath.formats.options import TableOptions
from rainbowpath.formats.tables.delimited import parse_delimited
from rainbowpath.formats.tables.file_table import FileTable
from rainbowpath.formats.tables.header import MOST_TITLE_ROWS, SAMPLE_ROWS, is_data
from rainbowpath.tables.columns import PLAIN_ENDS, usual_ends
from rainbowpath.tables.headings import fold
from rainbowpath.tables.notation import readings

_TWO_TUPLES = r"^(\([^()\"]*\)) (\([^()\"]*\))"


class LooseEdges:
    """The lines are rewritten as a table, each in its place."""

    def __init__(
        self, text: str, name: str, options: TableOptions, given: Sequence[str | None]
    ) -> None:
        self.name, self.options, self.given, self.size = name, options, given, len(text)
        self.lines = text.split("\n")
        if re.search(_TWO_TUPLES, text[:2000], re.MULTILINE):  # NetworkX's nodes of a grid.
            self.lines = [re.sub(_TWO_TUPLES, r'"\1" "\2"', line) for line in self.lines]
        content = (at for at, line in enumerate(self.lines) if is_content(line))
        self.sample = list(islice(content, SAMPLE_ROWS))
        if self.sample and (declared := re.fullmatch("(?i)sep=(.)", self.lines[self.sample[0]])):
            self.options = replace(options, delimiter=options.delimiter or declared[1])
            self.lines[self.sample.pop(0)] = ""
        self.delimiter = self.options.delimiter or delimiter_of(
            [self.lines[at] for at in self.sample]
        )

    def table(self) -> FileTable | None:
        """None if the lines do not show where the edges are."""
        if not self.sample:
            return None
        rows = [cells_of(self.lines[at], self.delimiter) for at in self.sample]
        if (header := self._header(rows)) is not None:
            return self._under(*header)
        lookalikes.refuse_other_format(self.lines, self.name)
        if _lacks_corner(rows):
            return self._under(self.sample[0], ["node", *rows[0]], is_whole=False)
        if self._is_counts(rows):
            self.lines[self.sample.pop(0)] = ""
            del rows[0]
        if min(map(len, rows)) < 2 and len(rows[0]) < 2:
            return None
        numbered = any(each and each.isdecimal() for each in self.given)
        if not self._starts_with_edge(rows, numbered):
            return self._under(self.sample[0], rows[0]) if self.delimiter == " " else None
        if not numbered:
            lookalikes.refuse_bare_matrix(rows, self.name)
            self._refuse_uneven(rows)
            lookalikes.refuse_other_ends(rows, self.name)
        return self._headless(rows)

    def _starts_with_edge(self, rows: list[list[str]], numbered: bool) -> bool:
        """`numbered` is whether the user has given the ends by their numbers."""
        if any(self.given) and not numbered:
            return False
        if split_dict(self.lines[self.sample[0]])[1]:
            return True
        if (verdict := is_data(rows[0], rows[1:])) is not None:
            return verdict
        if not numbered and (len(rows[0]) > 2 or self.delimiter not in " \t"):
            return False
        self._warn(
            f"{' '.join(rows[0])!r} is read as an edge. If it is a header, name its columns with "
            f"{option('source_column')} and {option('target_column')}."
        )
        return True

    def _refuse_uneven(self, rows: list[list[str]]) -> None:
        """Between spaces, only a weight may be left out."""
        least = min((len(row) for row in rows if len(row) > 1), default=2)
        for at, row in zip(self.sample, rows, strict=True) if self.delimiter == " " else ():
            most = 2 if split_dict(self.lines[at])[1] else least + any(map(readings, row[-1:]))
            if len(row) > most:
                raise InputError(
                    f"{self.name}, line {at + 1}: the line has {len(row)} words, which is more "
                    "than one edge has here.",
                    remedy="Put quotation marks around names with spaces. Lists of neighbors are "
                    "not read: give one edge a line.",
                )

    def _header(self, rows: list[list[str]]) -> tuple[int, list[str]] | None:
        """The line that names the ends, and its cells. It may be a comment above the first edge."""
        for index, row in enumerate(rows[:MOST_TITLE_ROWS]):
            verdict = is_data(row, rows[index + 1 :])
            follows_row = any(len(above) == len(row) and all(above) for above in rows[:index])
            if self._names_ends(row, surely=bool(verdict) or follows_row):
                return self.sample[index], row
            if verdict and len(row) > 1:
                break
        for at in range(self.sample[0] - 1, -1, -1):
            comment = re.sub(r"(?i)^[\s#%]*(?:(?:columns|fields|format):\s*)?", "", self.lines[at])
            width, own = max(map(len, rows)), cells_of(comment, self.delimiter)
            if len(own) > width and not own[0]:  # The mark stood in a cell of its own.
                del own[0]
            for cells in (own, re.split(r"[\s,;]+", comment.strip())):
                fits = len(cells) == width or (
                    cells is own and self.delimiter != " " and len(own) > width
                )
                # The ends stand side by side, as they do not in 'from here to there'.
                pairs = [cells] if any(self.given) else map(list, pairwise(cells))
                if fits and any(self._names_ends(pair, surely=False) for pair in pairs):
                    return at, cells
        return None

    def _names_ends(self, row: list[str], surely: bool) -> bool:
        """Nodes may be called `u` and `v`, so a row that looks like data must do so `surely`."""
        folded = set(map(fold, row))
        names = {fold(each) for each in self.given if each and not each.isdecimal()}
        if (names and names <= folded) or any(folded.issuperset(ends) for ends in PLAIN_ENDS):
            return True
        return not surely and usual_ends(row) is not None

    def _under(self, at: int, header: list[str], is_whole: bool = True) -> FileTable:
        ends = [header.index(str(name)) for name in usual_ends(header) or ()]

        def is_row(line: str) -> bool:
            if is_content(line):
                return True
            cells = cells_of(line, self.delimiter)
            return self.delimiter != " " and not is_comment(line, cells, ends, len(header))

        body = [line if is_row(line) else "" for line in self.lines[at + 1 :]]
        as_it_is = is_whole and at in self.sample and self.delimiter != " "
        top = self.lines[at] if as_it_is else self._joined(header)
        return self._parsed([*[""] * at, top, *body], header)

    def _headless(self, rows: list[list[str]]) -> FileTable:
        lines = [line if is_content(line) else "" for line in self.lines]
        width = max(map(len, rows))
        filled = [at for at in range(width) if any(any(row[at : at + 1]) for row in rows)]
        usual = filled if len(filled) > 1 else [0, 1]
        ends = [
            int(e) - 1 if e and e.isdecimal() else at
            for at, e in zip(usual, self.given, strict=False)
        ]
        header = [f"column {number}" for number in range(1, width + 1)]
        others = [at for at in filled if at not in ends]
        if ends[0] == ends[1] or not 0 <= min(ends) <= max(ends) < width:
            raise InputError(f"{self.name} has {width} columns, and the ends need two of them.")
        if others and all(readings(cell) for row in rows for cell in row[others[0] :][:1] if cell):
            header[others[0]] = "weight"
        header[ends[0]], header[ends[1]] = "source", "target"
        return self._parsed([self._joined(header), *lines], header, added=1)

    def _joined(self, header: list[str]) -> str:
        return self.delimiter.join('"' + cell.replace('"', '""') + '"' for cell in header)

    def _parsed(self, lines: list[str], header: list[str], added: int = 0) -> FileTable:
        """`added` lines at the start are not in the file."""
        has_dicts = any(split_dict(self.lines[at])[1] for at in self.sample)
        data = take_dicts(lines, self.name, self.size, 1 - added) if has_dicts else {}
        text = "\n".join(lines)
        if self.delimiter == " ":
            text = re.sub(r"(?m) # [^\n\"]*$", "", text.replace("\t", " "))
        options = replace(self.options, delimiter=self.delimiter)
        table = parse_delimited(text, self.name, options, header, first_line=1 - added)
        if not data:
            return table
        own = {key: [cells[at - 1 + added] for at in table.lines] for key, cells in data.items()}
        return table.with_columns({**own, **table.columns}, stored=own.values())

    def _is_counts(self, rows: list[list[str]]) -> bool:
        """Whether the first line gives the numbers of nodes and edges. It may be an edge too."""
        first = rows[0]
        if len(first) != 2 or len(rows) < 2 or not all(map(str.isdecimal, first)):
            return False
        if first[1] != str(sum(map(is_content, self.lines)) - 1):
            return False
        if all(len(row) > 2 for row in rows[1:]):
            return True
        nodes = {cell for row in rows[1:] for cell in row}
        if all(
            node.isdecimal() and (len(node), node) <= (len(first[0]), first[0]) for node in nodes
        ):
            self._warn(
                f"{' '.join(first)!r} is read as an edge. "
                "If it counts the nodes and edges, delete it."
            )
        return False

    def _warn(self, message: str) -> None:
        warn(f"{self.name}, line {self.sample[0] + 1}: {message}")


def _lacks_corner(rows: list[list[str]]) -> bool:
    """Whether this is a matrix as R writes it, with no cell above the rows' names."""
    names, *body = rows
    return len(body) > 1 and all(
        len(row) == len(names) + 1 and row[:1] == names[at : at + 1] for at, row in enumerate(body)
    )
