"""What `plan` and `arrange` return."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any

from rainbowpath.base.numbers import Number
from rainbowpath.base.terms import word
from rainbowpath.base.words import counted, number
from rainbowpath.results.result import Columns
from rainbowpath.results.solution import Solution
from rainbowpath.results.status import Status
from rainbowpath.results.track import Track, with_colors


@dataclass(frozen=True)
class Plan(Solution):
    """A sequence of items, or the news that there is none. It is true if there is a sequence.

    Attributes:
        status: Whether there is a sequence, and whether that is proven.
        items: The ids in order. Empty without a sequence.
        total: The values plus the transitions, with the penalty. None without a sequence.
        bound: No total is better: higher for `plan`, lower for `arrange`.
        stats: Figures on the run, such as `method`, `seconds` and `stopped`.
        penalty: What the soft rules charge: taken off by `plan`, and added by `arrange`.
        violations: Where they are broken.
    """

    status: Status
    items: list[Any] = field(default_factory=list)
    total: Number | None = None
    bound: Number | None = None
    stats: dict[str, Any] = field(default_factory=dict, compare=False, repr=False)
    # For tables and pictures: the colors under each rule, each item's value (plans only), and
    # the transition into each item (only where transitions are given).
    _tracks: Sequence[Track] = field(default=(), compare=False, repr=False)
    _values: Sequence[Number] = field(default=(), compare=False, repr=False)
    _transitions: Sequence[Number] = field(default=(), compare=False, repr=False)
    _cyclic: bool = field(default=False, compare=False, repr=False)
    # Where the transitions go by several attributes, each of these with its part in them.
    _parts: Sequence[tuple[Any, Sequence[Any]]] = field(default=(), compare=False, repr=False)

    _noun = "sequence"
    _keys = ("status", "total", "bound", "items")

    def _figures(self) -> str:
        cycle = " in a cycle" if self._cyclic else ""
        noun = "period" if self._values else "item"
        items = counted(len(self.items), word(noun))
        return f"total {number(self.total or 0)} with {items}{cycle}{self._penalty_words()}"

    def _users_columns(self) -> dict[str, Columns]:
        return {"item": self._details.steps.own}

    def _columns(self) -> Columns:
        counter = "period" if self._values else "position"
        first: Columns = {counter: range(1, len(self.items) + 1), "item": self.items}
        parts = {"value": self._values, "transition": self._transitions}
        last: Columns = {name: numbers for name, numbers in parts.items() if numbers}
        if self._is_soft():
            sign = -1 if self._values else 1
            last["penalty"] = [sign * each or 0 for each in self._penalties(len(self.items))]
        if last:
            last["total"] = list(accumulate(map(sum, zip(*last.values(), strict=True))))
        terms: Columns = {}
        for by, numbers in self._parts:
            name = f"transition of {'item' if by is None else by}"
            terms[f"{name} {len(terms) + 1}" if name in terms else name] = numbers
        return with_colors(first, self._tracks, terms | last, self.items)
