"""What a rule sees along a solution."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from rainbowpath.model.display import Columns
from rainbowpath.model.rule import Colors, Rule


@dataclass(frozen=True)
class Track:
    """The colors that one rule sees along a solution: an entry for each node, edge or item."""

    rule: Rule
    colors: Sequence[Colors]
    history: Sequence[Colors] = ()


def with_colors(first: Columns, tracks: Sequence[Track], last: Columns, ids: list[Any]) -> Columns:
    """A table with a column for each attribute that a rule reads, between `first` and `last`."""
    colors: Columns = {}
    for track in {(track.rule.color, track.rule.on): track for track in tracks}.values():
        cells = ["|".join(map(str, each)) or None for each in track.colors]
        name = str(track.rule.color)
        while name in first | colors | last or name in ("rank", "status"):
            name = f"{track.rule.on[:-1]} {name}"
        if cells != ids:
            colors[name] = [None, *cells] if track.rule.on == "edges" else cells
    return first | colors | last
