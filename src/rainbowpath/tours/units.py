"""The weights, the stays and the budget meet in one sum, so they are brought into one unit."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from rainbowpath.model.graph import GraphData
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.headings import likely
from rainbowpath.tables.quantities import Measured, quantity
from rainbowpath.tables.table import Table
from rainbowpath.tables.times import nanoseconds
from rainbowpath.tables.units import METERS, MILLISECONDS, MINUTES, SECONDS, Unit, converted


class Amounts(NamedTuple):
    """In the unit of the sum, unless their own `unit` is of another kind."""

    cells: Sequence[Any]
    unit: Unit | None
    guess: tuple[Any, Any] | None
    """A cell and its cost, if that rests on a guess at the unit of the weights."""


def weight_unit(graph: GraphData, weight: Hashable | None) -> Unit | None:
    named = (unit for unit in (MINUTES, SECONDS) if likely(unit.name, [weight]))
    return graph.unit_of(weight) or next(named, None)


def has_named_unit(cells: Sequence[Any]) -> bool:
    """Whether some text is no span, as `45 min` is not."""
    texts = {cell for cell in cells if isinstance(cell, str)}
    return any(nanoseconds(text) is None for text in texts)


class Sum:
    """`unit` is that of the weights. `is_named` says whether a stay or the budget names its own."""

    def __init__(self, unit: Unit | None, is_named: bool) -> None:
        self._unit, self._is_named = unit, is_named
        self._is_timed = unit is not None and unit.kind == "time"
        self._kind = unit.kind if unit else "time"
        # Where the weights are no known time, spans count in seconds, as the manual promises.
        # Beside `45 min` they count in minutes, as that does.
        self._time = unit if unit and self._is_timed else MINUTES if is_named else SECONDS
        self._spans = SECONDS if self._time in (SECONDS, MILLISECONDS) else MINUTES

    def each(self, cells: Sequence[Any]) -> Amounts:
        """Cell by cell. A bare number has the unit of the sum."""
        costs, unit, guess = list(cells), None, None
        for row, cell in enumerate(paced(cells)):
            if cell is None or type(cell) in (int, float):
                continue
            if (found := quantity(cell, self._spans, self._kind)) and found.unit:
                unit = found.unit
                costs[row] = converted(found.number, unit, self._counted_in(unit))
                guess = guess or self._guess(cell, costs[row], unit)
        return Amounts(costs, unit, guess)

    def column(self, table: Table, key: Hashable) -> Amounts:
        cells, heading = table.parse_numbers(key), table.unit_of(key)
        if not has_named_unit(cells) and not (heading and (self._is_timed or self._is_named)):
            found = self.each(cells)
            return found._replace(unit=found.unit or heading)
        measured = table.measured(key, MINUTES if heading else self._spans, self._kind)
        own = MINUTES if measured.unit == METERS and self._is_timed else measured.unit
        costs = Measured(measured.cells, own).to(own and self._counted_in(own))
        rows = (row for row, cost in enumerate(costs) if type(cost) in (int, float) and cost)
        first = next(rows, None)
        return Amounts(
            costs, own, None if first is None else self._guess(cells[first], costs[first], own)
        )

    def _counted_in(self, unit: Unit) -> Unit:
        if self._unit is not None and self._unit.kind == unit.kind:
            return self._unit
        return self._time if unit.kind == "time" else unit

    def _guess(self, cell: Any, cost: Any, unit: Unit | None) -> tuple[Any, Any] | None:
        """Weights without a unit are taken for minutes in silence, but for nothing else."""
        is_plain = self._unit is not None or unit in (None, MINUTES)
        return None if is_plain else (cell, cost)
