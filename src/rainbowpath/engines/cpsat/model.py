"""What all CP-SAT models share. Their costs are Python's integers, of any size."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from ortools.sat.python.cp_model import CpModel, IntVar

from rainbowpath.runtime.limits import Limits

T = TypeVar("T")

_TICKS_BETWEEN_POLLS = 64


class Term(NamedTuple):
    """A part of the objective. The variable runs from 0 to `most`."""

    variable: int
    most: int
    cost: int


class Model(ABC):
    """While it is built, `check` stands in for `limits.check`."""

    def __init__(self, limits: Limits, check: Callable[[], None] | None = None) -> None:
        self.limits = limits
        self.model = CpModel()
        self.terms: list[Term] = []
        self._check, self._ticks = check or limits.check, 0

    @abstractmethod
    def read(self, values: Sequence[int]) -> list[int]:
        """The steps that a solution stands for."""

    def tick(self) -> None:
        """Mind the limits now and then."""
        if self._ticks % _TICKS_BETWEEN_POLLS == 0:
            self.limits.watch_memory()
            self._check()
        self._ticks += 1

    def each(self, things: Iterable[T]) -> Iterator[T]:
        for thing in things:
            self.tick()
            yield thing

    def charge(self, cost: int) -> None:
        """Add a constant to the objective."""
        if cost:
            self.model.add(self.number(1, cost) == 1)

    def number(self, most: int, cost: int = 0) -> IntVar:
        """A new variable from 0 to `most`, each unit of which costs this much."""
        variable = self.model.new_int_var(0, most, "")
        if cost:
            self.terms.append(Term(variable.index, most, cost))
        return variable
