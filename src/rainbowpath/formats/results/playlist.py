"""A sequence of tracks as an M3U playlist."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.base.words import listing
from rainbowpath.formats.results import PLAYLISTS
from rainbowpath.formats.tables.file_table import FileTable
from rainbowpath.formats.tables.m3u import MEDIA, TAGS
from rainbowpath.formats.tables.notation import Notation, readings
from rainbowpath.formats.text import extension_of
from rainbowpath.tables.headings import ARTISTS, TITLES
from rainbowpath.tables.table import Table
from rainbowpath.tables.times import as_seconds

_LOCATIONS = ("location", "path", "file path", "file", "file name", "url", "uri", "track uri")
_SECONDS = ("seconds", "duration", "time", "length")
_MILLISECONDS = ("duration (ms)", "duration_ms", "track duration (ms)")


def check_playlist(path: str | None, tracks: Table) -> None:
    """If the output is a playlist, refuse now the tracks that it could not hold."""
    if path is not None and extension_of(path)[1:] in PLAYLISTS:
        _locations(tracks)


def as_playlist(columns: Mapping[str, Sequence[Any]]) -> str:
    """`columns` are the users' own, with a row for each position."""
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
    cells, unit = _texts(tracks, _SECONDS), 1
    if not any(cells):
        cells, unit = _texts(tracks, _MILLISECONDS), 1000
    spans = [(readings(cell) or [as_seconds(cell)])[0] for cell in cells]
    return [round(s / unit) if isinstance(s, int | float) and 0 <= s < 1e15 else -1 for s in spans]
