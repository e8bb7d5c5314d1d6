"""Print, save and draw results."""

import os
from argparse import Namespace
from collections.abc import Callable, Sequence
from contextlib import suppress

from rainbowpath.base.errors import InputError
from rainbowpath.cli.terminal import emit, say, say_table, tell
from rainbowpath.commands import options
from rainbowpath.formats.results import PLAYLISTS, as_json, output_kind, write_results
from rainbowpath.model.graph import Graph
from rainbowpath.results import display
from rainbowpath.results.result import Result
from rainbowpath.results.status import Status

_EXIT_CODES = {Status.OPTIMAL: 0, Status.FEASIBLE: 0, Status.INFEASIBLE: 1, Status.UNKNOWN: 3}


def check_outputs(flags: Namespace) -> None:
    """Fail before a long search, not after it."""
    if flags.output is not None:
        playlists = PLAYLISTS if flags.command in ("plan", "arrange") else ()
        output_kind(flags.output, ("csv", "json", *playlists), "--output")
        for path in options.input_files(flags):
            with suppress(OSError):
                if os.path.samefile(path, flags.output):
                    raise InputError(f"--output {flags.output} would replace an input file.")
    if flags.plot is not None:
        from rainbowpath.plots import require_matplotlib

        output_kind(flags.plot, ("png", "svg", "pdf"), "--plot")
        try:
            require_matplotlib()
        except ImportError as error:
            raise InputError(str(error)) from None


def report(
    results: Sequence[Result],
    flags: Namespace,
    reason: Callable[[], object],
    graph: Graph | None = None,
) -> int:
    """Returns the exit code. `reason` is asked only if there is no solution."""
    best, ranked = results[0], flags.best is not None
    if flags.output is not None and best.status == Status.UNKNOWN and os.path.isfile(flags.output):
        tell(f"Nothing was found, so {flags.output} is left as it was.")
    elif flags.output is not None:
        write_results(flags.output, results, ranked)
        if not best and flags.output.lower().endswith(PLAYLISTS):
            tell(f"There is no order, so {flags.output} was not written.")
    if flags.json:
        emit(as_json(results, ranked))
    else:
        for rank, result in enumerate(results, 1):
            _print(result, rank, ranked)
    if best.status == Status.INFEASIBLE:
        (tell if flags.json else say)(str(reason()))
    if flags.plot is not None and best:
        from rainbowpath.plots import save

        save(flags.plot, best, graph)
    elif flags.plot is not None:
        tell(f"There is nothing to draw, so {flags.plot} was not written.")
    interrupted = results[-1].stats.get("stopped") == "interrupt"
    return 130 if interrupted else _EXIT_CODES[best.status]


def _print(result: Result, rank: int, ranked: bool) -> None:
    if ranked and result:
        say(f"{'' if rank == 1 else chr(10)}Number {rank}")
    if result:
        for at, columns in enumerate(result._shown_tables()):
            if at:
                say("")
            texts = {name: display.texts_of(name, cells) for name, cells in columns.items()}
            say_table(texts, right=[display.holds_numbers(*column) for column in columns.items()])
        for note in display.first_notes(result):
            say(note)
    say(display.summary(result, rank))
