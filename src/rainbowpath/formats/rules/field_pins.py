"""Lines among a farm's rules that pin a crop to a field and a year."""

import re
from dataclasses import dataclass, field

from rainbowpath.formats.rules.names import Line
from rainbowpath.formats.rules.settings import Settings
from rainbowpath.tables.table import Table

_PIN = re.compile(
    r"(?i)pin (?P<field>[^:]+) in (?P<year>[0-9]{1,9}(?:[/-][0-9]{2,4})?) ?: ?(?P<item>.+)"
)


@dataclass
class FarmSettings(Settings):
    field_pins: list[dict[str, str]] = field(default_factory=list)
    """Each has a `field`, a `year` and an `item`."""

    def take(self, line: Line) -> bool:
        if (pin := _PIN.fullmatch(line.text)) is None:
            return super().take(line)
        self.field_pins.append({key: line.name(pin[key], f"the {key}") for key in pin.groupdict()})
        return True

    def pin_tables(self) -> list[Table]:
        """The pins in the form that a file gives them."""
        pins = self.field_pins
        return [Table.from_records(pins, "the pins among the rules")] if pins else []
