"""The bookkeeping of one run: limits, figures, and the step that prunes a family."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from rainbowpath.runtime.limits import Limits, Stopped
from rainbowpath.theory.families import Method, select
from rainbowpath.theory.greedy import Element

T = TypeVar("T")


@dataclass
class Run:
    limits: Limits = field(default_factory=Limits)
    pruning: Method | None = "auto"
    """None keeps every member, to show what pruning saves."""
    bound: int = 0
    """No route is shorter."""
    labels: int = 0
    """How many members were kept, in all families together."""
    pruned: int = 0
    """How many candidates were dropped because others represent them."""
    largest_family: int = 0

    def poll(self) -> None:
        self.limits.watch_memory()
        if self.limits.poll(self.bound, None, self.labels):
            raise Stopped

    def raise_bound(self, length: int) -> None:
        self.bound = max(self.bound, length)

    def prune(
        self,
        candidates: Sequence[T],
        as_set: Callable[[T], Sequence[Element]],
        room: Mapping[int, int],
        settled: Sequence[T] = (),
    ) -> list[T]:
        """The candidates that must join `settled` for the two to represent them all."""
        family = [*settled, *candidates]
        kept = list(candidates)
        if self.pruning and len(family) > 1:
            sets = []
            for member in family:
                self.poll()
                sets.append(as_set(member))
            indices = select(sets, room, self.pruning, len(settled), self.poll)
            kept = [family[index] for index in indices[len(settled) :]]
        self.pruned += len(candidates) - len(kept)
        self.labels += len(kept)
        self.largest_family = max(self.largest_family, len(settled) + len(kept))
        return kept

    def stats(self) -> dict[str, int]:
        return {"largest_family": self.largest_family, "labels": self.labels, "pruned": self.pruned}
