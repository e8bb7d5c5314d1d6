"""Measure a zipped workbook before calamine opens it.

calamine sets aside memory for the whole rectangle that a sheet's cells span, and ends the process
if there is too little. Two cells in opposite corners are enough for that.
"""

import io
import re
import zipfile
from collections import Counter

from rainbowpath.base.errors import InputError, warn
from rainbowpath.formats.packed import holds_workbook
from rainbowpath.formats.sizes import check_shape, check_unpacked

_CELL = re.compile(rb"<(?:\w+:)?c\s[^<>]*?\br\s*=\s*[\"']([A-Za-z]+)([0-9]+)[^<>]*(?<!/)>(?!</)")
_SHARED_TEXT = re.compile(rb"\bt=[\"']s[\"'][^<>]*>\s*<(?:\w+:)?v>([0-9]+)")
_ROW = re.compile(rb"<(?:\w+:)?row\s[^<>]*?\br\s*=\s*[\"']([0-9]+)[^<>]*(?<!/)>\s*<[^<>]*[^/]>")
_UNCOMPUTED = re.compile(
    rb'<c r="(\w+)"(?:[^<>]* t="e"'
    rb'|(?![^<>]* t="str")[^<>]*><f[^<>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>)'
)
_FORMULA = re.compile(rb'<c r="(\w+)"[^<>]*><f(?:[^<>]*/>|[^<>]*>[^<]*</f>)<v>([^<]+)</v>')
ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(\s[^<>]*)?/?>")
ODS_REPEAT = re.compile(rb"number-(?:rows|columns)-repeated\s*=\s*[\"']\+?([0-9]+)")
_ODS_SPACES = re.compile(rb"text:c\s*=\s*[\"']\+?([0-9]+)")


def scan_archive(data: bytes, name: str) -> bool:
    """Refuse a workbook that is too large, and warn of cells that would be taken for empty.

    Returns whether its formulas were never calculated.
    """
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        check_unpacked(name, sum(part.file_size for part in parts), len(data))
        names = [part.filename.lower().replace("\\", "/") for part in parts]
        if not holds_workbook(names):
            raise InputError(
                f"{name} is a ZIP archive, but no .xlsx or .ods workbook.",
                remedy="Unpack it, or save it as one of those.",
            )
        lengths: list[int] = []
        uses: Counter[int] = Counter()
        sheets, awaits_calculation = [], False
        for part, part_name in zip(parts, names, strict=True):
            xml = archive.read(part)
            if part_name == "content.xml":
                check_unpacked(name, _scan_ods(xml, name), len(data))
            elif part_name.endswith("sharedstrings.xml"):
                lengths = list(map(len, re.split(rb"</(?:\w+:)?si>|<(?:\w+:)?si/>", xml)))
            elif b"sheetData" in xml:
                _scan_xlsx(xml, name)
                uses.update(map(int, _SHARED_TEXT.findall(xml)))
                sheets.append(_results_in(xml))
            elif part_name == "xl/workbook.xml":
                awaits_calculation = bool(re.search(rb'fullCalcOnLoad="(1|true)"', xml))
    # Each cell gets its own copy of a text that the file holds once.
    check_unpacked(name, sum(size * uses[index] for index, size in enumerate(lengths)), len(data))
    return awaits_calculation and _warn_of_zeros(sheets, name)


def _scan_xlsx(xml: bytes, name: str) -> None:
    rows = max((int(row[1]) for row in _ROW.finditer(xml)), default=0)
    letters = set()
    for cell in _CELL.finditer(xml):
        letters.add(cell[1])
        rows = max(rows, int(cell[2]))
    check_shape(f"A sheet of {name}", rows, max(map(column_number, letters), default=1), len(xml))
    if (b"<f" in xml or b't="e"' in xml) and (found := _UNCOMPUTED.search(xml)):
        warn(
            f"In a sheet of {name}, the cell {found[1].decode()} holds an error or a formula "
            "without its result, and counts as empty.",
            remedy="Mend it, or open and save the workbook.",
        )


def _results_in(xml: bytes) -> dict[bytes, bytes]:
    """The saved results of a sheet's formulas, each with the first cell that has it."""
    return {result: cell for cell, result in _FORMULA.findall(xml)[::-1]} if b"<f" in xml else {}


def _warn_of_zeros(sheets: list[dict[bytes, bytes]], name: str) -> bool:
    """A program that writes formulas saves a 0 for each, and asks the spreadsheet to calculate."""
    if are_zeros := {result for results in sheets for result in results} == {b"0"}:
        cell = next(filter(None, sheets))[b"0"].decode()
        warn(
            f"The formulas of {name}, such as that in the cell {cell}, have never been calculated, "
            "so each counts as 0.",
            remedy="Open the workbook, have it recalculated, and save it.",
        )
    return are_zeros


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters.upper()[::-1][:8]))


def _scan_ods(xml: bytes, name: str) -> int:
    """Check the shape of each sheet, and return the size of all cells with their repeats.

    Repeats count only up to the last cell with a value: sheets end in a million empty rows.
    """
    size = sum(map(int, _ODS_SPACES.findall(xml)))
    row = column = rows = columns = earlier = row_times = copies = end = 0
    for tag in ODS_TAG.finditer(xml):
        size += copies * (tag.start() - end)  # The content of the cell before this tag.
        repeat = ODS_REPEAT.search(tag[0])
        times, copies, end = int(repeat[1]) if repeat else 1, 0, tag.end()
        if tag[1] == b"table":
            earlier += rows * columns  # All sheets are loaded at once.
            row = rows = columns = 0
        elif tag[1] == b"table-row":
            row, column, row_times = row + times, 0, times
        else:
            column += times
            if b"value" in tag[0] or b"formula" in tag[0]:
                rows, columns, copies = row, max(columns, column, 1), times * row_times
                check_shape(f"A sheet of {name}", rows + earlier // columns, columns, len(xml))
    return size + copies * (len(xml) - end)
