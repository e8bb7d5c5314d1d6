"""Long loops over the input heed the limits of the call, without being handed them."""

from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from itertools import chain, islice
from operator import length_hint
from typing import TypeVar

T = TypeVar("T")

ROWS_BETWEEN_POLLS = 20_000

CHECK: ContextVar[Callable[[], None] | None] = ContextVar("check", default=None)
"""It is set only within `Limits.stopping`, which catches what it raises."""


def heed_limits() -> None:
    """For the top of a loop whose every pass may be long."""
    if (check := CHECK.get()) is not None:
        check()


def paced(rows: Iterable[T], work: int = 1) -> Iterable[T]:
    """The same rows, for one pass that a limit may end. A short pass never polls.

    `work` is how many times as long a row takes as a plain one, which takes about a microsecond.
    """
    check, size = CHECK.get(), max(1, ROWS_BETWEEN_POLLS // work)
    if check is None or length_hint(rows, size) < size:
        return rows
    return chain.from_iterable(_batches(iter(rows), size, check))


def _batches(rows: Iterator[T], size: int, check: Callable[[], None]) -> Iterator[Iterable[T]]:
    """They are lazy: rows that were kept for a while would wake Python's collector."""
    for number, first in enumerate(rows):
        if number:
            check()
        yield (first,)
        yield islice(rows, size - 1)
