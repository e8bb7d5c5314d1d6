"""Which cells of a workbook show a percentage. calamine gives values, but no formats."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from rainbowpath.formats.tables.sheet_scan import ODS_REPEAT, ODS_TAG, column_number

Cell = tuple[int, int]
"""A row and a column, each from 0."""

_BUILT_IN_PERCENTAGES = ("9", "10")
# A percent sign that is quoted or escaped is only shown, and does not multiply by 100.
_LITERALS = r'"[^"]*"|\\.|[_*].|\[[^\]]*\]'


def percentages(data: bytes, sheet: str) -> set[Cell]:
    """Those of one sheet. Of the binary formats `.xls` and `.xlsb`, none are known."""
    with suppress(zipfile.BadZipFile, KeyError), zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "content.xml" in archive.namelist():
            return set(_in_ods(archive.read("content.xml"), sheet))
        return set(_in_xlsx(archive, sheet))
    return set()


def _in_xlsx(archive: zipfile.ZipFile, sheet: str) -> Iterator[Cell]:
    if not (styles := _percent_styles(archive.read("xl/styles.xml"))):
        return
    styled = rb"""<(?:\w+:)?c\s(?=[^<>]*?\bs\s*=\s*["'](?:%b)["'])""" % "|".join(styles).encode()
    place = rb"""[^<>]*?\br\s*=\s*["']([A-Za-z]+)([0-9]+)"""
    for cell in re.finditer(styled + place, archive.read(_part_of(archive, sheet))):
        yield int(cell[2]) - 1, column_number(cell[1]) - 1


def _percent_styles(xml: bytes) -> list[str]:
    """The numbers of the cell styles whose format is a percentage."""
    if not re.search(rb"""%|numFmtId\s*=\s*["'](?:9|10)["']""", xml):
        return []
    root = _parsed(xml)
    formats = dict.fromkeys(_BUILT_IN_PERCENTAGES, "%")
    for own in root.iterfind("{*}numFmts/{*}numFmt"):
        formats[own.get("numFmtId")] = re.sub(_LITERALS, "", own.get("formatCode", ""))
    styles = enumerate(root.iterfind("{*}cellXfs/{*}xf"))
    return [str(at) for at, style in styles if "%" in formats.get(style.get("numFmtId"), "")]


def _part_of(archive: zipfile.ZipFile, sheet: str) -> str:
    """The name of the file within the archive that holds a sheet."""
    links = _parsed(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    sheets = _parsed(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet")
    named = {each.get("name"): each.attrib for each in sheets}[sheet]
    link = {key.rpartition("}")[2]: value for key, value in named.items()}["id"]
    return posixpath.normpath(posixpath.join("/xl", targets[link])).lstrip("/")


def _in_ods(xml: bytes, sheet: str) -> Iterator[Cell]:
    from html import unescape

    is_wanted, rows, column = False, range(0), 0
    for tag in ODS_TAG.finditer(xml) if b"percentage" in xml else ():
        times = int(repeat[1]) if (repeat := ODS_REPEAT.search(tag[0])) else 1
        if tag[1] == b"table":
            name = re.search(rb"""table:name\s*=\s*(["'])(.*?)\1""", tag[0])
            is_wanted, rows = bool(name and unescape(name[2].decode()) == sheet), range(0)
        elif tag[1] == b"table-row":
            rows, column = range(rows.stop, rows.stop + times), 0
        else:
            if is_wanted and re.search(rb"""office:value-type\s*=\s*["']percentage""", tag[0]):
                yield from ((row, column + at) for row in rows for at in range(times))
            column += times


def _parsed(xml: bytes) -> Any:
    from defusedxml.ElementTree import fromstring

    return fromstring(xml)
