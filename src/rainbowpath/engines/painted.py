"""The items of a sequence with their numbered colors and their times."""

from collections.abc import Hashable, Sequence

import numpy as np

from rainbowpath.engines.clocks import Clock
from rainbowpath.engines.colors import Coloring
from rainbowpath.model.items import Sequencing


class Painted:
    """What the solvers of `plan` and `arrange` start from.

    Attributes:
        sets: By item, its set of colors.
        takes: By clock and item, the ticks that it takes. On clock 0 those are its periods.
        clocks: By the index of each rule that counts time.
    """

    def __init__(self, given: Sequencing) -> None:
        self._given = given
        takes = [np.array(given.durations or [1] * len(given.items), dtype=np.int64)]
        by_attribute: dict[Hashable, Clock] = {}
        for time in dict.fromkeys(rule.time for rule in given.rules if rule.time is not None):
            times, sharing = given.times(time), [r for r in given.rules if r.time == time]
            by_attribute[time] = Clock.fitted(len(takes), sharing, [times])
            takes.append(by_attribute[time].count_all(times))
        self.takes = np.array(takes)
        self.clocks = {
            index: by_attribute[rule.time]
            for index, rule in enumerate(given.rules)
            if rule.time is not None
        }
        self.coloring = Coloring(self.clocks)
        self.sets = self.coloring.paint(given.table, dict(enumerate(given.rules)), False)

    def history(self, given: Sequencing | None = None) -> list[tuple[int, int]]:
        """As (color, age) pairs. The last entry has age 1. `given` may have another history."""
        given, found = given or self._given, []
        for index, rule in enumerate(given.rules):
            takes = None
            if index in self.clocks:
                takes = self._takes(index, given.past_items())
            elif given.durations is not None:
                takes = [1 for _ in rule.history] + [periods for _, periods in given.past_stands()]
            found += self.coloring.ages(index, given.history_of(rule), takes)
        return found

    def ages_after(self, stands: Sequence[int]) -> list[tuple[int, int]]:
        """The same after these items, each of which is one step."""
        found = []
        for index, rule in enumerate(self._given.rules):
            cells = self._given.table.column(rule.color)
            values = [cells[item] for item in stands]
            found += self.coloring.ages(index, values, self._takes(index, stands))
        return found

    def _takes(self, rule: int, items: Sequence[int]) -> list[int]:
        clock = self.clocks[rule].number if rule in self.clocks else 0
        takes: list[int] = self.takes[clock, list(items)].tolist()
        return takes
