"""Paints and shapes for the users' colors, and their names as labels."""

from collections.abc import Hashable, Sequence

from rainbowpath.model.rule import restricts
from rainbowpath.results.track import Track

# The color-blind safe palette of Okabe and Ito, without its black. Shapes tell its laps apart.
_PAINTS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442")
_SHAPES = "os^DvP"

PLAIN = "#BBBBBB"
INK = "#222222"
ALARM = "#C00000"


class Palette:
    def __init__(self, tracks: Sequence[Track]) -> None:
        seen = dict.fromkeys(
            (track.rule.color, color)
            for track in tracks
            for colors in (*track.colors, *track.history)
            for color in colors
        )
        self._numbers = {key: number for number, key in enumerate(seen)}

    def look(self, attribute: Hashable, colors: Sequence[Hashable]) -> tuple[str, str]:
        """The paint and shape of the first of these colors that the result has."""
        for color in colors:
            if (attribute, color) in self._numbers:
                lap, paint = divmod(self._numbers[attribute, color], len(_PAINTS))
                return _PAINTS[paint], _SHAPES[lap % len(_SHAPES)]
        return PLAIN, _SHAPES[0]


def leading_track(tracks: Sequence[Track], on: str) -> Track | None:
    """The first whose rule restricts a color of the result, so that the strip is its key."""
    for track in tracks:
        rule, colors = track.rule, (color for colors in track.colors for color in colors)
        if rule.on == on and any(restricts(rule, color) for color in colors):
            return track
    return None


def label(name: object, most: int = 28) -> str:
    text = "".join(char if char.isprintable() else " " for char in str(name))
    return text if len(text) <= most else text[: most - 1] + "…"
