"""Check `earliest`, `latest` and `pattern` against the users' own cells."""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from rainbowpath.model.items import Sequencing
from rainbowpath.tables.cells import colors_of, is_missing


def misplaced(given: Sequencing, order: Sequence[int]) -> Iterator[tuple[int, str]]:
    """Each step whose item may not be there, with the fault. Each period of a stand is judged."""
    if (positions := given.positions) is None:
        return
    for step, first in _limits(given, positions.earliest, order):
        if step + 1 < first:
            yield step, f"its earliest position is {int(first):,}"
    for step, last in _limits(given, positions.latest, order):
        if step + 1 > last:
            yield step, f"its latest position is {int(last):,}"
    for attribute, colors in positions.pattern.items():
        cells = given.table.column(attribute)
        for step, item in enumerate(order):
            wanted = colors[step % len(colors)]
            if wanted is not None and wanted not in colors_of(cells[item]):
                yield step, f"the pattern asks for {attribute} {wanted!r} there"


def _limits(
    given: Sequencing, attribute: Hashable | None, order: Sequence[int]
) -> Iterator[tuple[int, Any]]:
    if attribute is not None:
        cells = given.table.parse_numbers(attribute)
        for step, item in enumerate(order):
            if item < given.size and not is_missing(cells[item]):
                yield step, cells[item]
