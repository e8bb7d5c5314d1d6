"""`rainbowpath batch`."""

import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from typing import Annotated, Any

import typer

from rainbowpath.batch import as_solved
from rainbowpath.cli import options
from rainbowpath.cli.inputs import graph_and_rules, other_files
from rainbowpath.cli.terminal import progress_bar, tell
from rainbowpath.formats.journal import FIELDS, Journal, fingerprints, row_text
from rainbowpath.formats.output import csv_line
from rainbowpath.formats.queries import read_queries
from rainbowpath.formats.results import output_kind
from rainbowpath.model.errors import InputError, missing_extra
from rainbowpath.model.graph import data_of

_CONNECT_SECONDS = 10


@options.with_groups
def batch(
    file: options.GraphFile,
    table: Annotated[
        str,
        typer.Argument(
            metavar="QUERIES",
            help="A table with source and target, and maybe kind, r, max_length and the like.",
        ),
    ],
    rule_flags: options.RuleFlags,
    route_flags: options.RouteFlags,
    graph_flags: options.GraphFlags,
    table_flags: options.TableFlags,
    limit_flags: options.LimitFlags,
    kind: Annotated[
        str, typer.Option(help="path or walk, for the queries that do not say.")
    ] = "path",
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    output: Annotated[
        str | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="A .csv, .json or .jsonl file. If it exists, the run goes on from there.",
            rich_help_panel="Output",
        ),
    ] = None,
    json: options.Json = False,
) -> None:
    """Answer a table of queries, on threads or on a Dask cluster.

    The time limit is for each query. The memory limit is for all that run at once on a machine.

    Example: rainbowpath batch roads.csv queries.csv --nodes places.csv --color activity -o out.csv
    """
    form = "jsonl" if json else "csv"
    if output is not None:
        form = output_kind(output, ("csv", "json", "jsonl"), "--output")
    graph, rules = graph_and_rules(file, graph_flags, rule_flags, table_flags)
    queries, rows = read_queries(table, other_files(table_flags))
    given = rules | vars(route_flags) | limit_flags.arguments() | {"kind": kind}
    shared = {name: value for name, value in given.items() if value is not None}
    marks = fingerprints(data_of(graph), queries, shared)
    journal = None if output is None else Journal(output, form, marks)
    statuses = {} if journal is None else dict(journal.statuses)
    left = {index: query for index, query in enumerate(queries) if index not in statuses}
    if statuses:
        tell(f"{len(statuses):,} of {len(queries):,} queries are already in {output}.")
    with ExitStack() as stack:
        client = stack.enter_context(_cluster(scheduler))
        solved = stack.enter_context(closing(as_solved(graph, left, shared, client)))
        write = stack.enter_context(_in_order(form) if journal is None else journal.open())
        advance = stack.enter_context(
            progress_bar(limit_flags.progress, len(statuses), len(queries))
        )
        for index, route in solved:
            if route.error:
                route = replace(route, error=f"{rows.where(index)}: {route.error}")
                tell(f"Error: {route.error}")
            statuses[index] = "error" if route.error else route.status
            write(index, row_text(form, index, shared | queries[index], route, marks[index]))
            advance()
    counts = Counter(statuses.values())
    tell(", ".join(f"{n:,} {status}" for status, n in sorted(counts.items())) or "No queries.")
    raise typer.Exit(2 if counts["error"] else 3 if counts["unknown"] else 0)


@contextmanager
def _in_order(form: str) -> Iterator[Any]:
    """Gives a function that prints each row as soon as those before it are printed."""
    held: dict[int, str] = {}
    printed = 0

    def write(index: int, text: str) -> None:
        nonlocal printed
        held[index] = text
        while printed in held:
            sys.stdout.write(held.pop(printed))
            printed += 1
        sys.stdout.flush()

    if form == "csv":
        sys.stdout.write(csv_line(FIELDS))
    try:
        yield write
    finally:
        sys.stdout.writelines(held[index] for index in sorted(held))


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
