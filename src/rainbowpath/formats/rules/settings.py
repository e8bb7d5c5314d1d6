"""Lines among the rules that give pins, a pattern, the number for each change, or quotas."""

import re
from dataclasses import dataclass, field

from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import Number
from rainbowpath.formats.rules.names import Line
from rainbowpath.formats.rules.quota_text import is_quota
from rainbowpath.formats.rules.units import NUMBER
from rainbowpath.model.quota import Quota
from rainbowpath.tables.cells import as_number

_POSITION = r"(?P<position>first|last|-?[0-9]{1,9})"
_PIN = re.compile(rf"(?i)pin {_POSITION} ?: ?(?P<item>.+)")
_PATTERN = re.compile(r"(?i)(?P<of>[^:]+): ?pattern(?: (?P<colors>.*))?")
_CHANGE = re.compile(rf"(?i)(?P<by>[^:]+): ?each change (?P<number>-?{NUMBER})")


@dataclass
class Settings:
    pins: dict[int, str] = field(default_factory=dict)
    """By position, as in Python."""
    changes: dict[str, Number] = field(default_factory=dict)
    """By attribute, the number of each change in it."""
    pattern: dict[str, list[str | None]] = field(default_factory=dict)
    quotas: list[Quota] | None = None
    """None where the command takes none."""

    def take(self, line: Line) -> bool:
        """Whether the line is one of these."""
        if pin := _PIN.fullmatch(line.text):
            self.pin(pin["position"], line.name(pin["item"], "the item"))
        elif change := _CHANGE.fullmatch(line.text):
            if (by := line.name(change["by"], "the attribute")) in self.changes:
                raise InputError(f"{by!r} can have only one number for each change.")
            self.changes[by] = as_number(change["number"])
            line.note(attribute=by, cost=change["number"])
        elif (pattern := _PATTERN.fullmatch(line.text)) and not is_quota(line):
            self._add_pattern(line, pattern["of"], pattern["colors"] or "")
            line.note(attribute=next(reversed(self.pattern)), pattern=line.shown(pattern["colors"]))
            line.is_simple = len(pattern["colors"]) < 100  # A longer text may have been cut.
        else:
            return False
        return True

    def pattern_of(self, text: str) -> None:
        """From a flag: `category=hit,-,jingle`."""
        line = Line(text, strict=False)
        attribute, equals, colors = line.text.partition("=")
        if not equals:
            raise InputError("write COLUMN=COLORS, as in category=hit,-,jingle.")
        self._add_pattern(line, attribute, colors)

    def _add_pattern(self, line: Line, attribute: str, colors: str) -> None:
        name = line.name(attribute, "the attribute")
        if self.quotas is not None:
            raise InputError("a farm takes no pattern.")
        if name in self.pattern:
            raise InputError(f"{name!r} has a pattern already.")
        if not colors.strip():
            raise InputError("the pattern is empty.", remedy="List its colors, with - for any.")
        if "|" in colors:
            raise InputError("each slot of a pattern has one color, or - for any.")
        self.pattern[name] = [
            None if color.strip() == "-" else line.name(color, f"the color of slot {slot}")
            for slot, color in enumerate(colors.split(","), 1)
        ]

    def pin(self, position: str, item: str) -> None:
        """`position` counts from 1, or from -1 at the end."""
        text = position.strip().lower()
        if not re.fullmatch(_POSITION, text) or re.fullmatch("-?0+", text):
            raise InputError(
                f"a pin's position is a number from 1, 'first' or 'last', not {position!r}."
            )
        number = {"first": 1, "last": -1}.get(text) or int(text)
        if (other := self.pins.setdefault(number - (number > 0), item)) != item:
            raise InputError(f"{other!r} and {item!r} are both pinned to position {text}.")

    def pin_all(self, text: str) -> None:
        """From a flag: `1=a, last=b`."""
        line = Line(text, strict=False)
        for part in line.text.split(","):
            position, equals, item = part.partition("=")
            if not equals:
                raise InputError(f"write POSITION=ITEM, as in 1=wheat, not {line.shown(part)!r}.")
            self.pin(position, line.name(item, "the item"))
