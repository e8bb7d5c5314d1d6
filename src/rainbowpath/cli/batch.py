"""`rainbowpath batch`."""

import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Callable, Iterator, Sized
from contextlib import closing, contextmanager
from dataclasses import replace
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.base.terms import plain
from rainbowpath.base.words import missing_extra
from rainbowpath.batch import as_solved
from rainbowpath.batch.pools import Solved
from rainbowpath.cli.terminal import emit, progress_bar, tell
from rainbowpath.commands.batch import read_batch
from rainbowpath.formats.output import csv_line
from rainbowpath.formats.results import output_kind
from rainbowpath.formats.results.journal import FIELDS, Journal, fingerprints, row_text
from rainbowpath.formats.tables.queries import LISTS
from rainbowpath.model.graph import data_of

_CONNECT_SECONDS = 10


def run(flags: Namespace) -> int:
    form = "jsonl" if flags.json else "csv"
    if flags.output is not None:
        form = output_kind(flags.output, ("csv", "json", "jsonl"))
    graph, queries, table, shared = read_batch(flags)
    marks = fingerprints(data_of(graph), queries, shared)
    try:
        journal = None if flags.output is None else Journal(flags.output, form, marks)
    except InputError:
        # A batch begun without these columns must go on without them.
        if not any(name in query for query in queries for name in LISTS):
            raise
        queries = [{k: v for k, v in query.items() if k not in LISTS} for query in queries]
        marks = fingerprints(data_of(graph), queries, shared)
        journal = Journal(flags.output, form, marks)
        tell(
            f"Warning: {flags.output} was begun without the columns 'via' and 'avoid', so they are "
            "ignored. To heed them, choose another name."
        )
    statuses = {} if journal is None else dict(journal.statuses)
    if statuses:
        tell(f"{len(statuses):,} of {len(queries):,} queries are already in {flags.output}.")
    left = {index: query for index, query in enumerate(queries) if index not in statuses}
    # Rows that go to the terminal show the progress themselves.
    progress = (
        flags.progress or False if journal is None and sys.stdout.isatty() else flags.progress
    )
    with (
        _cluster(flags.scheduler) as client,
        closing(as_solved(graph, left, shared, client)) as solved,
        _in_order(form) if journal is None else journal.open() as write,
        progress_bar(progress, len(statuses), len(queries)) as advance,
    ):
        for index, route in _noting_stops(solved, flags.output, statuses):
            if route.error:
                route = replace(route, error=plain(f"{table.where(index)}: {route.error}"))
                tell(f"Error: {route.error}")
            statuses[index] = "error" if route.error else route.status
            write(index, row_text(form, index, shared | queries[index], route, marks[index]))
            advance()
    counts = Counter(statuses.values())
    tell(", ".join(f"{n:,} {status}" for status, n in sorted(counts.items())) or "No queries.")
    return 2 if counts["error"] else 3 if counts["unknown"] else 0


def _noting_stops(solved: Solved, output: str | None, statuses: Sized) -> Solved:
    try:
        yield from solved
    except (KeyboardInterrupt, ConnectionError):
        if output is not None:
            tell(f"{output} has {len(statuses):,} rows. Run the same command again to go on.")
        raise


@contextmanager
def _in_order(form: str) -> Iterator[Callable[[int, str], None]]:
    """Gives a function that prints each row as soon as those before it are printed."""
    held: dict[int, str] = {}
    printed = 0

    def write(index: int, text: str) -> None:
        nonlocal printed
        held[index] = text
        while printed in held:
            emit(held.pop(printed))
            printed += 1

    if form == "csv":
        emit(csv_line(FIELDS))
    try:
        yield write
    finally:
        emit("".join(held[index] for index in sorted(held)))


@contextmanager
def _cluster(address: str | None) -> Iterator[Any]:
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError(missing_extra("--scheduler", "Dask", "dask")) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        if not client.nthreads():
            tell(f"Waiting for a worker. Start one with: dask worker {address}")
        yield client
