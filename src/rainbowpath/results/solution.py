"""What routes and plans share: soft rules may be broken in them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from rainbowpath.base.numbers import Number
from rainbowpath.base.words import counted, number
from rainbowpath.results.details import Details, with_names
from rainbowpath.results.result import Columns, Result
from rainbowpath.results.track import Track, Violation, violation_record


@dataclass(frozen=True)
class Solution(Result):
    """What routes and plans share: soft rules may be broken in them."""

    penalty: Number | None = field(default=None, kw_only=True, repr=False, compare=False)
    violations: list[Violation] = field(
        default_factory=list, kw_only=True, repr=False, compare=False
    )

    _details: Details = field(default=Details(), kw_only=True, repr=False, compare=False)

    def _shown_columns(self) -> Columns:
        return with_names(self._columns(), self._details.steps, self._has_keys())

    def _has_keys(self) -> bool:
        return False

    def _is_soft(self) -> bool:
        tracks: Sequence[Track] = vars(self)["_tracks"]
        return any(track.rule.penalty is not None for track in tracks)

    def _penalty_words(self) -> str:
        if not self._is_soft():
            return ""
        if not self.violations:
            return " and no violation"
        broken = counted(len(self.violations), "violation")
        return f" and a penalty of {number(self.penalty or 0)} for {broken}"

    def _penalties(self, rows: int) -> list[Number]:
        """By row of the table. A step on an edge belongs to the row of the node that it reaches."""
        sums: list[Number] = [0] * rows
        for each in self.violations:
            sums[each.step + (each.rule is not None and each.rule.on == "edges")] += (
                each.penalty or 0
            )
        return sums

    def _notes(self) -> list[str]:
        return list(map(str, self.violations))

    def _record(self) -> dict[str, Any]:
        if not self._is_soft():
            return super()._record()
        of_plan = "items" in self._keys
        records = [violation_record(each, of_plan) for each in self.violations]
        return super()._record() | {"penalty": self.penalty, "violations": records}
