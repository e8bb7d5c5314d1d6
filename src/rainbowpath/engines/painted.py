"""The items of a sequence with their numbered colors and their times."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from rainbowpath.engines.clocks import Clock
from rainbowpath.engines.colors import Coloring
from rainbowpath.model.items import Sequencing
from rainbowpath.model.rule import Rule
from rainbowpath.tables.cells import colors_of


class Painted:
    """What the solvers of `plan` and `arrange` start from.

    Attributes:
        sets: By item, its set of colors.
        takes: By clock and item, the ticks that it takes. On clock 0 those are its periods.
        clocks: By the index of each rule that counts time.
        period_clock: The clock of the colors that occur in each period of a stand, if any do.
    """

    def __init__(self, given: Sequencing) -> None:
        self._given = given
        takes = [np.array(given.durations or [1] * len(given.items), dtype=np.int64)]
        by_attribute: dict[Hashable, Clock] = {}
        for time in dict.fromkeys(rule.time for rule in given.rules if rule.time is not None):
            times, sharing = given.times(time), [r for r in given.rules if r.time == time]
            by_attribute[time] = Clock.fitted(len(takes), sharing, [times])
            takes.append(by_attribute[time].count_all(times))
        self.clocks = {
            index: by_attribute[rule.time]
            for index, rule in enumerate(given.rules)
            if rule.time is not None
        }
        # A stand is one step on clock 0, but `at_least` counts each of its periods.
        counting = [at for at, rule in enumerate(given.rules) if rule.at_least and given.durations]
        self.period_clock = len(takes) if counting else None
        takes += [np.ones_like(takes[0])] if counting else []
        self.takes = np.array(takes)
        self.coloring = Coloring(self.clocks | dict.fromkeys(counting, Clock(len(takes) - 1)))
        self.sets = self.coloring.paint(given.table, dict(enumerate(_rules_of(given))), False)

    def history(self, given: Sequencing | None = None) -> list[tuple[int, int]]:
        """As (color, age) pairs. The last entry has age 1. `given` may have another history.

        A stand that is carried over counts as if it were whole, but for `at_least`.
        """
        given, found = given or self._given, []
        for index, rule in enumerate(given.rules):
            takes = None
            if index in self.clocks:
                takes = self._takes(index, given.past_items())
            elif given.durations is not None and rule.at_least is None:
                takes = [1 for _ in rule.history] + [periods for _, periods in given.past_stands()]
                if given.carried:
                    takes[-1] += given.carried
            found += self.coloring.ages(index, given.history_of(rule), takes)
        return found

    def ages_after(self, stands: Sequence[int]) -> list[tuple[int, int]]:
        """The same after these items, each of which is one step."""
        found = []
        for index, rule in enumerate(self._given.rules):
            cells = self._given.table.column(rule.color)
            if rule.at_least is not None:
                periods = np.repeat(stands, self.takes[0, list(stands)]).tolist()
                found += self.coloring.ages(index, [list(colors_of(cells[i])) for i in periods])
                continue
            values = [cells[item] for item in stands]
            found += self.coloring.ages(index, values, self._takes(index, stands))
        return found

    def is_per_period(self, color: int) -> bool:
        """Whether the color occurs in each period of a stand, and not once."""
        return self.coloring.clocks[color] == self.period_clock

    def _takes(self, rule: int, items: Sequence[int]) -> list[int]:
        clock = self.clocks[rule].number if rule in self.clocks else 0
        takes: list[int] = self.takes[clock, list(items)].tolist()
        return takes


def _rules_of(given: Sequencing) -> Iterator[Rule]:
    """`at_least` with one number asks for the items' colors, not for those of the history alone."""
    for rule in given.rules:
        if rule.at_least is None or isinstance(rule.r, dict) or not given.strangers:
            yield rule
        else:
            cells = given.table.column(rule.color)[: given.size]
            yield replace(rule, r={color: rule.r for cell in cells for color in colors_of(cell)})
