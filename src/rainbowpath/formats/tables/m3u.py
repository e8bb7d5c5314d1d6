"""M3U and M3U8 playlists, as a table of tracks."""

import re
from collections.abc import Sequence
from urllib.parse import unquote

from rainbowpath.base.errors import InputError, warn
from rainbowpath.formats.options import TableOptions
from rainbowpath.formats.sizes import check_shape
from rainbowpath.formats.tables.file_table import FileTable
from rainbowpath.formats.text import canonical, extension_of
from rainbowpath.tables.notation import Notation

MEDIA = r"(?i)\.(?:mp[34]|m4[abv]|flac|og[gav]|opus|wav|aiff?|aac|wm[av]|ape|wv|mk[av]|webm|avi)$"
TAGS = {"#EXTALB": "album", "#EXTGENRE": "genre", "#EXTGRP": "group", "#EXTART": "artist"}

# Properties such as tvg-name="a, b" may stand between the length and the comma.
_INFO = r'\s*(-?[0-9]+(?:\.[0-9]*)?)?(?:"[^"]*"|[^,"])*+,?(.*)'
_COLUMNS = ("location", "artist", "title", "seconds")
_OF_THE_LIST = ("#PLAYLIST", "#EXTM3A", "#EXT-X-VERSION")
_OF_A_TRACK = ("#EXTINF", "#EXTVLCOPT", "#KODIPROP", "#EXTBYT", *TAGS)


class Playlist(FileTable):
    """It keeps the file's lines, since players write many that no column holds."""

    text: Sequence[str] = ()

    def lines_with(self, rows: Sequence[int]) -> list[str]:
        first = self.text[: self.lines[0] - 1]
        start = next((at for at, line in enumerate(first) if _is(line, _OF_A_TRACK)), len(first))
        own = [line for line in self.text if _is(line, "#EXTM3U")][:1] or ["#EXTM3U"]
        own += [line for line in first[:start] if not _is(line, "#EXTM3U")]
        own += [line for line in self.text[start:] if _is(line, _OF_THE_LIST)]
        starts = [start, *self.lines]
        tracks = (_of_track(self.text[starts[row] : self.lines[row]]) for row in rows)
        end = [
            line for line in _of_track(self.text[self.lines[-1] :]) if not _is(line, _OF_A_TRACK)
        ]
        # The file is written in UTF-8, whatever its source has declared.
        lines = [*own, *(line for track in tracks for line in track), *end]
        return [line for line in lines if line and not _is(line, "#EXTENC")]


def _is(line: str, tags: str | tuple[str, ...]) -> bool:
    return line.upper().startswith(tags)


def _of_track(lines: Sequence[str]) -> list[str]:
    """Of several title lines, all but the last are left from tracks that have lost their file."""
    titles = [at for at, line in enumerate(lines) if _is(line, "#EXTINF")]
    own = lines[titles[-1] :] if titles[1:] else lines
    return [line for line in own if not _is(line, ("#EXTM3U", *_OF_THE_LIST))]


def is_playlist(text: str, name: str) -> bool:
    """A plain playlist is only a list of files, so its first line is a track like the others."""
    lines = [line.strip() for line in text[:4000].lstrip().split("\n")[:3] if line.strip()]
    if not lines or lines[0].upper().startswith(("#EXTM3U", "#EXTINF")):
        return bool(lines)
    first = next((line for line in lines if not line.startswith("#")), "")
    if re.search("[,;\t]", first) and not re.search(r"[/\\]", re.split("[,;\t]", first)[0]):
        return extension_of(name) in (".m3u", ".m3u8") and bool(re.search(r"\.\w{2,4}$", first))
    return extension_of(name) in (".m3u", ".m3u8") or bool(re.search(MEDIA, first))


def parse_playlist(text: str, name: str, options: TableOptions) -> FileTable:
    """Locations keep their very characters, or a player would not find the files."""
    check_shape(name, text.count("\n"), len(_COLUMNS), len(text))
    tracks: list[dict[str, str]] = []
    lines, track = [], dict[str, str]()
    written = list(map(str.strip, text.replace("\ufeff", "").split("\n")))
    for number, line in enumerate(written, 1):
        tag, _, value = canonical(line).partition(":")
        if tag.upper() == "#EXTINF":
            track = _info(value) | {
                key: cell
                for key, cell in track.items()
                if key in TAGS.values() and "title" not in track
            }
        elif tag.upper() in TAGS:
            track[TAGS[tag.upper()]] = value.strip()
        elif line and not line.startswith("#"):
            tracks.append({"location": line, **track})
            lines.append(number)
            track = {}
    if not tracks:
        raise InputError(f"{name} is an M3U playlist without tracks.")
    if 2 * sum(map(_has_title_first, tracks)) > len(tracks):
        warn(
            f"{name} is read as 'Title - Artist', as iTunes writes it, since its folders and files "
            "are named so."
        )
        for track in tracks:
            if track.get("artist") and track.get("title"):
                whole = f"{track['artist']} - {track['title']}"
                track["title"], _, track["artist"] = whole.rpartition(" - ")
    keys = dict.fromkeys([*_COLUMNS, *(key for track in tracks for key in track)])
    columns = {key: [track.get(key) or None for track in tracks] for key in keys}
    table = Playlist(columns, lines, name, Notation(stored=None), options.color_separator)
    table.text = written
    return table


def _has_title_first(track: dict[str, str]) -> bool:
    """Whether the supposed artist names only the file, and the supposed title only a folder."""
    *folders, file = re.split(r"[/\\]", canonical(unquote(track["location"])).casefold())
    first, last = (track.get(key, "").casefold() for key in ("artist", "title"))
    last = last.rpartition(" - ")[2]
    in_folder = bool(last) and last in folders[-2:] and first not in folders[:-1]
    return in_folder and bool(first) and first in file and last not in file


def _info(text: str) -> dict[str, str]:
    """'200,Amber Fox - One' gives all three. A length below 0 is one that is not known."""
    info = re.match(_INFO, text)
    assert info is not None
    parts = re.split(" [-–—] ", info[2].strip(), maxsplit=1)
    track = {"title": parts[-1].strip(), "artist": parts[0].strip() if len(parts) > 1 else ""}
    return track | ({"seconds": info[1]} if info[1] and info[1][0] != "-" else {})
