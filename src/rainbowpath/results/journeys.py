"""What `best_journey` returns."""

from dataclasses import dataclass, field
from typing import Any

from rainbowpath.base.numbers import Number
from rainbowpath.base.terms import word
from rainbowpath.base.words import counted, number
from rainbowpath.results.result import Columns
from rainbowpath.results.routes import Route


@dataclass(frozen=True)
class Journey(Route):
    """A route on a timetable. It is true if there is one.

    Attributes:
        departures: When each edge leaves, as the timetable gives it.
        arrivals: When each edge arrives.
        waits: The time before each edge: since the arrival before it, or since the start.
    """

    departures: list[Any] = field(default_factory=list, kw_only=True)
    arrivals: list[Any] = field(default_factory=list, kw_only=True)
    waits: list[Number] = field(default_factory=list, kw_only=True)
    # For pictures: how the timetable's dates, such as 03/04/2025, were read.
    _day_first: bool | None = field(default=None, kw_only=True, compare=False, repr=False)

    _noun = "journey"

    def _figures(self) -> str:
        arrival = f", arriving at {self.arrivals[-1]}" if self.edges else ""
        return (
            f"cost {number(self.cost or 0)} with {counted(len(self.edges), word('edge'))}{arrival}"
        )

    def _record(self) -> dict[str, Any]:
        times = {"departures": self.departures, "arrivals": self.arrivals}
        shown = {key: list(map(_shown, cells)) for key, cells in times.items()}
        return super()._record() | shown | {"waits": self.waits}

    def _shown_columns(self) -> Columns:
        """The users' own columns of times would say the same again."""
        own = self._columns()
        times = own["depart"], own["arrive"]
        shown = super()._shown_columns().items()
        return {name: cells for name, cells in shown if name in own or cells not in times}

    def _columns(self) -> Columns:
        columns = super()._columns()
        last = {name: columns.pop(name) for name in ("cost", "total")}
        columns["wait"] = [None, *self.waits]
        columns["depart"] = [None, *(str(_shown(cell)) for cell in self.departures)]
        columns["arrive"] = [None, *(str(_shown(cell)) for cell in self.arrivals)]
        return columns | last


def _shown(time: Any) -> Any:
    if isinstance(time, int | float | str):
        return time
    return time.isoformat() if hasattr(time, "isoformat") else str(time)
