"""Lines among the rules that give a sequence's pins, its number for each change, or quotas."""

import re
from dataclasses import dataclass, field

from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import Number
from rainbowpath.formats.rules.names import Line
from rainbowpath.formats.rules.units import NUMBER
from rainbowpath.model.quota import Quota
from rainbowpath.tables.cells import as_number

_POSITION = r"(?P<position>first|last|-?[0-9]{1,9})"
_PIN = re.compile(rf"(?i)pin {_POSITION} ?: ?(?P<item>.+)")
_CHANGE = re.compile(rf"(?i)(?P<by>[^:]+): ?each change (?P<number>-?{NUMBER})")


@dataclass
class Settings:
    pins: dict[int, str] = field(default_factory=dict)
    """By position, as in Python."""
    changes: dict[str, Number] = field(default_factory=dict)
    """By attribute, the number of each change in it."""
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
        return bool(pin or change)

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
