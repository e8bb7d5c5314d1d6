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


def paced(rows: Iterable[T]) -> Iterable[T]:
    """The same rows, for one pass that a limit may end. A short pass never polls."""
    check = CHECK.get()
    if check is None or length_hint(rows, ROWS_BETWEEN_POLLS) < ROWS_BETWEEN_POLLS:
        return rows
    return chain.from_iterable(_batches(iter(rows), check))


def _batches(rows: Iterator[T], check: Callable[[], None]) -> Iterator[Iterable[T]]:
    """They are lazy: rows that were kept for a while would wake Python's collector."""
    for number, first in enumerate(rows):
        if number:
            check()
        yield (first,)
        yield islice(rows, ROWS_BETWEEN_POLLS - 1)
