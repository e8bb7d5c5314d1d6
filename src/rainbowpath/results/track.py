"""What a rule sees along a solution, and where it is broken."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

from rainbowpath.base.numbers import Number
from rainbowpath.model.rule import Rule
from rainbowpath.results.result import Columns, as_json_data
from rainbowpath.tables.cells import Colors


@dataclass(frozen=True)
class Track:
    """The colors that one rule sees along a solution: an entry for each node, edge or item."""

    rule: Rule
    colors: Sequence[Colors]
    history: Sequence[Colors] = ()
    times: Sequence[tuple[Number, Number] | None] | None = None
    """For the history and then each entry, the time that passes before it and the time it takes.

    An entry with None goes on with the step before it. Without times, each is a step of one unit.
    """
    wanted: Colors = ()
    """What a rule with `at_least` asks for."""


@dataclass(frozen=True)
class Violation:
    """One place where a route or a sequence breaks a rule, or is not possible at all.

    Attributes:
        step: The index of the node or item or, for an edge or a rule on edges, of the edge.
        message: The fault in words.
        rule: The rule that is broken. None for another fault, such as a missing edge.
        color: The color that comes back too soon or, under `at_least`, that is missing.
        early: By how many steps, or by how much time, it is early. Or how many of it are missing.
        penalty: What that costs. None if it is not allowed at any price.
    """

    step: int
    message: str
    rule: Rule | None = None
    color: Hashable | None = None
    early: Number = 0
    penalty: Number | None = None
    _in_sequence: bool = field(default=False, compare=False, repr=False)

    def to_dict(self) -> dict[str, Any]:
        """What a command prints for it as JSON."""
        record: dict[str, Any] = as_json_data(violation_record(self, self._in_sequence))
        return record

    def to_table(self) -> dict[str, list[Any]]:
        """The same as one row."""
        return {name: [cell] for name, cell in self.to_dict().items()}

    @property
    def reason(self) -> str:
        """The message."""
        return self.message

    def __str__(self) -> str:
        return self.message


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


def violation_record(violation: Violation, of_plan: bool) -> dict[str, Any]:
    """As JSON. A route's steps count from 0, and a sequence's positions from 1, as in tables."""
    place = {"position": violation.step + 1} if of_plan else {"step": violation.step}
    record = place | {"color": violation.color, "message": violation.message}
    if violation.penalty is None:
        return record
    return record | {"early": violation.early, "penalty": violation.penalty}
