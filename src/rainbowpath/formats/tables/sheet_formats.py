"""How a sheet shows its cells. calamine gives values, but neither formats nor hidden rows."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from rainbowpath.formats.tables.sheet_scan import ODS_REPEAT, ODS_TAG, column_number
from rainbowpath.tables.quantities import split
from rainbowpath.tables.units import PERCENT, USUAL, Unit, unit_called

Cell = tuple[int, int]
"""A row and a column, each from 0."""

_BUILT_IN_PERCENTAGES = ("9", "10")
# A percent sign that is quoted or escaped is only shown, and does not multiply by 100.
_LITERALS = r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]'
# The rows of a folded outline are hidden too, but nobody means to leave those out.
_HIDDEN_ROW = re.compile(
    rb"""<(?:\w+:)?row\s(?=[^<>]*?\bhidden\s*=\s*["'](?:1|true))"""
    rb"""(?![^<>]*?\boutlineLevel\s*=\s*["'][1-9])[^<>]*?\br\s*=\s*["']([0-9]+)"""
)
_ODS_TEXT = re.compile(rb"\s*<text:p>([^<]{1,40}[^0-9<])</")


class Looks(NamedTuple):
    units: dict[Cell, Unit]
    """The unit that a cell's format adds to its number. With `PERCENT`, 0.5 is shown as 50%."""
    hidden: list[range]
    """Rows, from 0."""


def looks_of(data: bytes, sheet: str) -> Looks:
    """Of the binary formats `.xls` and `.xlsb`, nothing is known."""
    with suppress(zipfile.BadZipFile, KeyError), zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "content.xml" in archive.namelist():
            return _in_ods(archive.read("content.xml"), sheet)
        xml = archive.read(_part_of(archive, sheet))
        rows = map(int, _HIDDEN_ROW.findall(xml) if b"hidden" in xml else ())
        has_styles = "xl/styles.xml" in archive.namelist()
        styles = _styles(archive.read("xl/styles.xml")) if has_styles else {}
        return Looks(dict(_styled(xml, styles)), [range(row - 1, row) for row in rows])
    return Looks({}, [])


def _styled(xml: bytes, styles: dict[bytes, Unit]) -> Iterator[tuple[Cell, Unit]]:
    styled = rb"""<(?:\w+:)?c\s(?=[^<>]*?\bs\s*=\s*["'](%b)["'])""" % b"|".join(styles)
    place = rb"""[^<>]*?\br\s*=\s*["']([A-Za-z]+)([0-9]+)"""
    for cell in re.finditer(styled + place, xml) if styles else ():
        yield (int(cell[3]) - 1, column_number(cell[2]) - 1), styles[cell[1]]


def _styles(xml: bytes) -> dict[bytes, Unit]:
    """The cell styles whose format has a unit, by their number."""
    if not re.search(rb"""formatCode|numFmtId\s*=\s*["'](?:9|10)["']""", xml):
        return {}
    root = _parsed(xml)
    formats: dict[str, Unit | None] = dict.fromkeys(_BUILT_IN_PERCENTAGES, PERCENT)
    for own in root.iterfind("{*}numFmts/{*}numFmt"):
        formats[own.get("numFmtId")] = _unit_of(own.get("formatCode", ""))
    units = (formats.get(style.get("numFmtId")) for style in root.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % at: unit for at, unit in enumerate(units) if unit}


def _unit_of(code: str) -> Unit | None:
    """
    >>> [getattr(_unit_of(code), "name", None) for code in ('0.0 "ha"', "0%", '0.0,"km"')]
    ['ha', '%', None]
    """
    if "%" in re.sub(_LITERALS, "", code):
        return PERCENT
    code = code.partition(";")[0]
    # A comma after the digits divides by a thousand, so the stored number is in another unit.
    if not re.fullmatch(r" *(General|[#0?.,]*[#0?]) *", re.sub(_LITERALS, "", code)):
        return None
    return _convertible(unit_called("".join(map("".join, re.findall(_LITERALS, code)))))


def _convertible(unit: Unit | None) -> Unit | None:
    return unit if unit and unit.kind in USUAL else None


def _part_of(archive: zipfile.ZipFile, sheet: str) -> str:
    """The name of the file within the archive that holds a sheet."""
    links = _parsed(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    sheets = _parsed(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet")
    named = {each.get("name"): each.attrib for each in sheets}[sheet]
    link = {key.rpartition("}")[2]: value for key, value in named.items()}["id"]
    return posixpath.normpath(posixpath.join("/xl", targets[link])).lstrip("/")


def _in_ods(xml: bytes, sheet: str) -> Looks:
    from html import unescape

    looks, is_wanted, rows, column = Looks({}, []), False, range(0), 0
    for tag in ODS_TAG.finditer(xml):
        times = int(repeat[1]) if (repeat := ODS_REPEAT.search(tag[0])) else 1
        if tag[1] == b"table":
            name = re.search(rb"""table:name\s*=\s*(["'])(.*?)\1""", tag[0])
            is_wanted, rows = bool(name and unescape(name[2].decode()) == sheet), range(0)
        elif is_wanted and tag[1] == b"table-row":
            rows, column = range(rows.stop, rows.stop + times), 0
            if re.search(rb"""visibility\s*=\s*["']filter""", tag[0]):
                looks.hidden.append(rows)
        elif is_wanted:
            if unit := _ods_unit(tag):
                looks.units.update({(r, column + at): unit for r in rows for at in range(times)})
            column += times
    return looks


def _ods_unit(tag: re.Match[bytes]) -> Unit | None:
    """A cell holds the text that it shows, beside its number."""
    kind = re.search(rb"""office:value-type\s*=\s*["'](percentage|float)""", tag[0])
    if kind is None or kind[1] == b"percentage":
        return PERCENT if kind else None
    shown = _ODS_TEXT.match(tag.string, tag.end())
    return _convertible(split(shown[1].decode(errors="replace")).unit) if shown else None


def _parsed(xml: bytes) -> Any:
    from defusedxml.ElementTree import fromstring

    return fromstring(xml)
