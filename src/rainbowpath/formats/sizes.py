"""How large and how deep a file may be. docs/files.md lists these figures."""

from collections.abc import Iterator
from contextlib import contextmanager

from rainbowpath.base.errors import InputError

MAX_BYTES = 2**30
_MAX_CELLS = 100_000_000
MAX_COLUMNS = 20_000
MAX_DEPTH = 100
MAX_NODES = 30_000_000

# A small file must not ask for much memory. Past the allowance, what a file stands for has to
# be in proportion to what it spells out.
_MAX_GROWTH = 200
_FREE_BYTES = 32 * 2**20
_FREE_CELLS = 10_000_000


def check_size(name: str, size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"{name} holds more than the limit of {MAX_BYTES:,} bytes.")


def check_unpacked(name: str, size: int, packed: int) -> None:
    """Refuse a file of which `packed` bytes stand for `size`, if those are too many."""
    if size > max(_FREE_BYTES, _MAX_GROWTH * packed):
        raise InputError(f"{name} unpacks to more than {_MAX_GROWTH} times its size, the limit.")
    check_size(name, size)


def check_shape(name: str, rows: int, columns: int, size: int) -> None:
    """Refuse a table, with its empty cells, that is too large for a text of `size` characters."""
    if columns > MAX_COLUMNS:
        raise InputError(f"{name} has {columns:,} columns, and the limit is {MAX_COLUMNS:,}.")
    most = min(_MAX_CELLS, max(_FREE_CELLS, size))
    if rows * columns > most:
        raise InputError(
            f"{name} spans {rows:,} rows by {columns:,} columns, and the limit for a file of its "
            f"size is {most:,} cells, empty ones included."
        )


def check_depth(depth: int, place: str) -> None:
    if depth > MAX_DEPTH:
        raise InputError(f"{place}: the nesting is deeper than the limit of {MAX_DEPTH} levels.")


@contextmanager
def within_memory(name: str) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise InputError(f"There is not enough memory to read {name}.") from None
