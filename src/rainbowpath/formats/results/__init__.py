"""Results as JSON and CSV. Users store these, so a key or column once written stays."""

import json
import os
from collections.abc import Sequence

from rainbowpath.base.errors import InputError
from rainbowpath.base.terms import argument
from rainbowpath.formats.output import check_writable, write_atomically, write_csv
from rainbowpath.results.result import Result
from rainbowpath.results.saved import saved_table

PLAYLISTS = ("m3u", "m3u8")


def as_json(results: Sequence[Result], ranked: bool) -> str:
    """One object for the best result. Where several were asked for, the others are within it."""
    best, *others = (result.to_dict() for result in results)
    return json.dumps(best | {"alternatives": others} if ranked else best) + "\n"


def output_kind(path: str, kinds: Sequence[str], name: str = "output") -> str:
    """The file's extension, once it is known that the file can be written."""
    kind = os.path.splitext(path)[1].lower().lstrip(".")
    if kind not in kinds:
        endings = ", ".join(f".{kind}" for kind in kinds)
        raise InputError(f"{argument(name)} {path}: the name must end in one of {endings}.")
    check_writable(path)
    return kind


def write_results(path: str, results: Sequence[Result], ranked: bool) -> None:
    kind = output_kind(path, ("csv", "json", *PLAYLISTS))
    if kind == "json":
        write_atomically(path, as_json(results, ranked))
    elif kind == "csv":
        table = saved_table(results)
        write_csv(path, table, zip(*table.values(), strict=True))
    elif results[0]:  # An empty playlist could not say why, and would replace a good one.
        from rainbowpath.formats.results.playlist import as_playlist

        write_atomically(path, as_playlist(results[0]))
