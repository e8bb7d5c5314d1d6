"""A sequence of tracks as an M3U playlist."""

import re
from collections.abc import Sequence
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.base.words import listing
from rainbowpath.formats.results import PLAYLISTS
from rainbowpath.formats.tables.file_table import FileTable
from rainbowpath.formats.tables.m3u import MEDIA, TAGS
from rainbowpath.formats.text import extension_of
from rainbowpath.results.backing import backing
from rainbowpath.results.display import users_columns
from rainbowpath.results.result import Result
from rainbowpath.tables.headings import ARTISTS, TITLES, likely
from rainbowpath.tables.notation import Notation, readings
from rainbowpath.tables.quantities import quantity
from rainbowpath.tables.table import Table
from rainbowpath.tables.units import SECONDS, Unit, converted, is_time, unit_in

_LOCATIONS = ("location", "path", "file path", "file", "file name", "url", "uri", "track uri")
_SECONDS = ("seconds", "duration", "time", "length")


def check_playlist(path: str | None, tracks: Table) -> None:
    """If the output is a playlist, refuse now the tracks that it could not hold."""
    if path is not None and extension_of(path)[1:] in PLAYLISTS:
        _locations(tracks)


def as_playlist(result: Result) -> str:
    """Tracks that came from a playlist keep their lines. Others get them from their columns."""
    if own := backing(result).details.steps.lines:
        return "\n".join(own) + "\n"
    columns = users_columns(result, "item")
    rows = max(map(len, columns.values()), default=0)
    if not rows:
        return "#EXTM3U\n"
    tracks = FileTable(columns, range(1, rows + 1), "the order", Notation(), None, "row {}")
    artists, titles = _texts(tracks, ARTISTS), _texts(tracks, (*TITLES, "track"))
    tags = {tag: _texts(tracks, [key]) for tag, key in TAGS.items() if key != "artist"}
    lines = ["#EXTM3U"]
    for row, (location, seconds) in enumerate(
        zip(_locations(tracks), _seconds(tracks), strict=True)
    ):
        artist, title = artists[row], titles[row]
        if artist or title or seconds >= 0:
            lines.append(
                f"#EXTINF:{seconds},{f'{artist} - {title}' if artist and title else title}"
            )
        if artist and (not title or " - " in artist):
            lines.append(f"#EXTART:{artist}")
        lines += [f"{tag}:{texts[row]}" for tag, texts in tags.items() if texts[row]]
        lines.append(f"./{location}" if location.startswith("#") else location)
    return "\n".join(lines) + "\n"


def _column(tracks: Table, names: Sequence[str]) -> Sequence[Any]:
    keys = (key for key in map(tracks.find, names) if key is not None and tracks.is_filled(key))
    return next((tracks.columns[key] for key in keys), [None] * tracks.rows)


def _texts(tracks: Table, names: Sequence[str]) -> list[str]:
    """A line break would end the tag, and make a track of what follows."""
    return [" ".join((cell or "").splitlines()) for cell in _column(tracks, names)]


def _locations(tracks: Table) -> Sequence[str]:
    cells = _column(tracks, _LOCATIONS)
    if tracks.rows and not any(cells):
        files = (c for c in tracks.columns.values() if all(re.search(MEDIA, t or "") for t in c))
        if not (cells := next(files, ())):
            raise InputError(
                f"An M3U playlist needs each track's file or address, in a column 'location' of "
                f"{tracks.name}. Those that exist: {listing(tracks.columns)}."
            )
    for row, cell in enumerate(cells):
        if not cell or len(cell.splitlines()) > 1:
            raise InputError(f"{tracks.where(row)}: an M3U playlist needs a location of one line.")
    return cells


def _seconds(tracks: Table) -> list[int]:
    """-1 stands for a length that is not known."""
    timed = [key for key in likely("length", tracks.columns) if is_time(unit_in(key))]
    names = [name for name in (*_SECONDS, *timed) if any(_texts(tracks, [name]))][:1]
    heading = unit_in(names[0]) if names else None
    return [_length(cell, heading or SECONDS) for cell in _texts(tracks, names)]


def _length(cell: str, heading: Unit) -> int:
    found = quantity(next(iter(readings(cell)), cell), SECONDS, "time")
    if found is None or not is_time(unit := found.unit or heading) or not 0 <= found.number < 1e15:
        return -1
    return round(converted(found.number, unit, SECONDS))
