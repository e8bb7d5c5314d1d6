"""What every kind of result has."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from rainbowpath.base.numbers import Number
from rainbowpath.base.terms import plain
from rainbowpath.results.status import Status

Columns = dict[str, Sequence[Any]]


class Deferred:
    """Sentences that take time to find, so that waits until they are asked for. They have marks.

    A pickle holds no graph, so they are found before it is made, unless they are `optional`.
    """

    def __init__(self, find: Callable[[], Iterable[str]], optional: bool = False) -> None:
        self._find, self._optional = find, optional

    @cached_property
    def sentences(self) -> list[str]:
        found, self._find = list(filter(None, self._find())), list  # That frees the question.
        return found

    def __getstate__(self) -> dict[str, list[str]]:
        is_needed = "sentences" in vars(self) or not self._optional
        return {"sentences": self.sentences if is_needed else []}


class Result(ABC):
    """What every kind of result has. It is true if there is a solution.

    Attributes:
        status: Whether there is a solution, and whether that is proven.
        bound: No solution is better. None if there is none, or if nothing is known yet.
        stats: Figures on the run, such as `seconds` and `stopped`.
    """

    status: Status
    bound: Number | None
    stats: dict[str, Any]

    _reason: Deferred | None = None
    _reading: Deferred | None = None

    _noun: ClassVar[str]
    """What a solution is called."""
    _keys: ClassVar[tuple[str, ...]]
    """The attributes that make up its JSON. Users store that, so a key once written stays."""

    def __bool__(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.FEASIBLE)

    @property
    def reason(self) -> str | None:
        """Why there is no solution, or why a tour stays at home, and what would help. Else None.

        On a graph it is looked for when it is first read, which takes up to three seconds.
        """
        from rainbowpath.results.display import reason_of

        return plain(reason_of(self)) or None

    @property
    def reading(self) -> list[str]:
        """The problem as it was understood, in about ten sentences. In a batch there are none."""
        from rainbowpath.results.display import reading_of

        return list(map(plain, reading_of(self)))

    def to_dict(self) -> dict[str, Any]:
        """What a command prints as JSON, in plain dicts and lists."""
        record: dict[str, Any] = as_json_data(self._record())
        return record

    def to_table(self) -> dict[str, list[Any]]:
        """The rows of a saved CSV file, by column. pandas and Polars take it as it is."""
        from rainbowpath.results.saved import of_one_type, saved_table

        return {name: of_one_type(cells) for name, cells in saved_table([self]).items()}

    def _repr_html_(self) -> str:
        from rainbowpath.results.display import as_html

        return as_html(self)

    def _record(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in self._keys}

    def _notes(self) -> list[str]:
        """Sentences to show under the table."""
        return []

    @abstractmethod
    def _figures(self) -> str:
        """The solution in a few words, such as 'cost 9 with 4 edges'."""

    @abstractmethod
    def _columns(self) -> Columns:
        """The solution as a table. Users store it as CSV, so a column once written stays."""

    def _shown_columns(self) -> Columns:
        """The table for a reader."""
        return self._columns()

    def _shown_tables(self) -> list[Columns]:
        """That table, and any that follow it."""
        return [self._shown_columns()]

    def _users_columns(self) -> dict[str, Columns]:
        """All that the users' tables hold about its rows, by the noun for a table's rows."""
        return {}


def give_reason(result: Result, reason: Deferred | None) -> None:
    object.__setattr__(result, "_reason", reason)


def give_reading(result: Result, reading: Deferred | None) -> None:
    object.__setattr__(result, "_reading", reading)


def as_json_data(value: Any) -> Any:
    """A copy in which each tuple is a list, and a status or a number of NumPy is Python's own."""
    if isinstance(value, dict):
        return {key: as_json_data(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [each if type(each) in (str, int) else as_json_data(each) for each in value]
    if isinstance(value, Status):
        return value.value
    return value.item() if isinstance(value, np.number | np.bool_) else value
