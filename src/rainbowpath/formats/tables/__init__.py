"""Read a table from a file of any kind."""

import os
import sys
from collections.abc import Collection
from dataclasses import replace

from rainbowpath.formats.foreign import refuse_text
from rainbowpath.formats.options import TableOptions
from rainbowpath.formats.sizes import within_memory
from rainbowpath.formats.tables.delimited import parse_delimited
from rainbowpath.formats.tables.file_table import FileTable
from rainbowpath.formats.tables.m3u import is_playlist, parse_playlist
from rainbowpath.formats.text import FilePath, canonical, name_of, read_bytes, verbatim
from rainbowpath.tables import notation

# Graphs that were pickled with a release look for their `Notation` there.
sys.modules[f"{__name__}.notation"] = notation

__all__ = ["TableOptions", "is_workbook", "read_table", "sheets_in", "split_sheet", "table_in"]


def read_table(
    path: FilePath, options: TableOptions | None = None, expect: Collection[str] = ()
) -> FileTable:
    """Read a CSV or TSV file, packed or not, a playlist, or a sheet of a workbook.

    `path` may be `-` for standard input, or name a sheet as in `farm.xlsx#crops`. `expect` are
    names that the header may have. They help to find it under a title, and to choose a sheet.
    """
    path, options = split_sheet(path, options or TableOptions())
    name = name_of(path)
    with within_memory(name):
        return table_in(read_bytes(path), name, options, expect)


def table_in(data: bytes, name: str, options: TableOptions, expect: Collection[str]) -> FileTable:
    if is_workbook(data):
        from rainbowpath.formats.tables.sheets import Workbook

        return Workbook(data, name).table(options, expect)
    characters = verbatim(data, name, options.encoding)
    text = canonical(characters)
    refuse_text(text, name, as_table=True)
    if is_playlist(text, name):
        return parse_playlist(characters, name, options)
    return parse_delimited(text, name, options, expect)


def sheets_in(path: FilePath) -> list[str]:
    """The sheets of a workbook. Any other file has none."""
    name = name_of(path)
    with within_memory(name):
        if not is_workbook(data := read_bytes(path)):
            return []
        from rainbowpath.formats.tables.sheets import Workbook

        return Workbook(data, name).sheets


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def split_sheet(path: FilePath, options: TableOptions) -> tuple[FilePath, TableOptions]:
    """Move the sheet of `book.xlsx#sheet` to the options, unless a file has that very name."""
    name = name_of(path)
    if not os.path.exists(name):
        for at, char in enumerate(name):
            if char == "#" and os.path.isfile(name[:at]):
                return name[:at], replace(options, sheet=name[at + 1 :])
    return path, options
