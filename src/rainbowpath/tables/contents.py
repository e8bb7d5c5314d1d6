"""The guesses at what a column is, by its cells. They hold in any language."""

import re
import unicodedata
from collections.abc import Collection, Hashable, Iterable, Mapping
from typing import Any

from rainbowpath.tables.cells import as_number, colors_of
from rainbowpath.tables.headings import year_in
from rainbowpath.tables.table import Table

_SAMPLE = 200
_MARKS = str.maketrans("’‘´`ʼ“”‐‑–—", "'''''\"\"----")
_YEARS_BACK = r"(?i)(?<![^\W_])(?:[a-z]|year|jahr|an|année) ?[-−] ?([0-9]{1,2})(?![0-9])"
_YEARS_AGO = r"(?i)([0-9]{1,2})[ _]years?[ _](?:ago|back)|(?:vor|il y a|hace)[ _]([0-9]{1,2})[ _]"
_SHORT_YEAR = r"^[^0-9]*([23][0-9])$"
_SHORT_SEASON = r"(?<![0-9])([0-9]{2})[/-]([0-9]{2})(?![0-9])"


def skeleton(name: Hashable) -> Hashable:
    """Names with the same skeleton were probably meant to be one.

    >>> skeleton("Beyoncé ") == skeleton("beyonce"), skeleton("1.0") == skeleton(1)
    (True, True)
    """
    if isinstance(name, str):
        if name[-1:].isdigit() and re.fullmatch(r"-?(0|[1-9][0-9]{0,14})(\.0+)?", name):
            return as_number(name)  # type: ignore[no-any-return]
        if not name.isascii():
            letters = unicodedata.normalize("NFD", name.translate(_MARKS))
            # Only Latin letters lose their marks, since elsewhere a mark makes another word.
            name = re.sub("(?<=[a-zA-Z])[\u0300-\u036f]+", "", letters)
        return "".join(name.casefold().split())
    return name


def share_among(table: Table, key: Hashable, skeletons: Collection[Hashable]) -> float:
    """How much of what a column holds are such names, judged by its first rows."""
    cells = table.cells(key)[:_SAMPLE]
    texts = [cell for cell in cells if isinstance(cell, str | int | list) and cell != "-"]
    found = [skeleton(name) in skeletons for cell in texts for name in _names_in(cell)]
    return sum(found) / len(found) if found else 0


def _names_in(cell: Any) -> Iterable[Hashable]:
    return cell.split("|") if isinstance(cell, str) else colors_of(cell)


def columns_naming(
    table: Table,
    names: Iterable[Hashable],
    least: float = 0.5,
    keys: Iterable[Hashable] | None = None,
) -> list[Hashable]:
    """The columns, of all or of these `keys`, in which this share of the cells are such names.

    Small numbers match by chance, as a soil's class does a crop's number, so they count only under
    a heading that tells a year.
    """
    skeletons = set(map(skeleton, names))
    texts = {each for each in skeletons if isinstance(each, str)}
    return [
        key
        for key in (table.columns if keys is None else keys)
        if share_among(table, key, texts if year_of(key) is None else skeletons) >= least
    ]


def year_of(heading: Hashable) -> int | None:
    """A heading's place in time: its calendar year, or a negative count of years back.

    >>> [year_of(name) for name in ("2025/26", "25/26", "N-2", "Vorvorfrucht", "soil")]
    [2025, 2025, -2, -2, None]
    """
    text = str(heading)
    if year := year_in(text):
        return year
    if (season := re.search(_SHORT_SEASON, text)) and int(season[2]) == (int(season[1]) + 1) % 100:
        return 2000 + int(season[1])
    if back := re.search(_YEARS_BACK, text):
        return -int(back[1])
    if back := re.search(_YEARS_AGO, text):
        return -int(back[1] or back[2])
    if short := re.search(_SHORT_YEAR, text):
        return 2000 + int(short[1])
    before = re.match(r"(?i)(?:(?:vor|ant[ée]|pre|pré|last|previous)[ _-]?)+", text)
    if before and re.search(r"(?i)frucht|jahr|c[ée]dent|crop|year|season", text):
        return -len(re.findall(r"(?i)vor|ant[ée]|previous|pr[ée]|last", before[0]))
    return None


def oldest_first(headings: list[Hashable]) -> list[Hashable] | None:
    """The columns of a history in the order that their headings tell. None if they tell none."""
    by_year = {year: each for each in headings if (year := year_of(each)) is not None}
    if len(by_year) < len(headings) or len({year < 0 for year in by_year}) > 1:
        return None
    return [by_year[year] for year in sorted(by_year)]


def season_after(heading: Hashable, years: int) -> str | None:
    """The name of a later season, if the heading names one that spans two years.

    >>> season_after("crop 2025/26", 1), season_after("98/99", 2), season_after("2025", 1)
    ('2026/27', '00/01', None)
    """
    found = re.search(
        r"(?<![0-9])([0-9]{4}|[0-9]{2})([/-])([0-9]{4}|[0-9]{2})(?![0-9])", str(heading)
    )
    if not found or (int(found[3]) - int(found[1])) % 100 != 1:
        return None
    first, last = (f"{int(part) + years:04}"[-len(part) :] for part in (found[1], found[3]))
    return f"{first}{found[2]}{last}"


def names_column(table: Table) -> Hashable:
    """The first that holds more than numbers, or else the first."""
    named = (
        key
        for key, cells in table.columns.items()
        if isinstance(as_number(next(iter(cells), 0)), str)
    )
    key: Hashable = next(named, next(iter(table.columns)))
    return key


def gives_limits(table: Table, key: Hashable, attribute: Hashable, limits: Any) -> bool:
    """Whether a column holds these limits, as breaks, as windows or in percent."""
    if not isinstance(limits, Mapping):
        return False
    pairs = [
        (float(digits[0].replace(",", ".")), limits.get(color))
        for value, cell in zip(table.column(attribute), table.cells(key)[:_SAMPLE], strict=False)
        if (digits := re.match(r"[0-9]{1,18}([.,][0-9]{1,18})?", str(cell)))
        for color in colors_of(value)
    ]
    forms = ((1, 0), (1, 1), (100, 0))
    return bool(pairs) and any(
        all(own is not None and abs(cell - own * factor - more) < 1e-9 for cell, own in pairs)
        for factor, more in forms
    )
