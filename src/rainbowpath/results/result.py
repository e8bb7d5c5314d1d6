"""What every kind of result has."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar

from rainbowpath.base.numbers import Number
from rainbowpath.results.display import _as_html
from rainbowpath.results.status import Status

Columns = dict[str, Sequence[Any]]


class Result(ABC):
    """What every kind of result has. It is true if there is a solution."""

    status: Status
    bound: Number | None
    stats: dict[str, Any]
    _noun: ClassVar[str]
    """What a solution is called."""
    _keys: ClassVar[tuple[str, ...]]
    """The attributes that make up its JSON. Users store that, so a key once written stays."""

    def __bool__(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.FEASIBLE)

    def _repr_html_(self) -> str:
        return _as_html(self)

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
