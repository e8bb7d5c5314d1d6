"""Every command that solves one problem: print, save and draw its results."""

import json
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.base.terms import as_flag, plain, worded
from rainbowpath.cli.terminal import emit, say, say_table, search_progress, tell
from rainbowpath.commands import COUNTING, call_of, options
from rainbowpath.engines.calls import Call
from rainbowpath.formats.results import PLAYLISTS, as_json, output_kind, write_results
from rainbowpath.model.graph import Graph, data_of
from rainbowpath.results import display
from rainbowpath.results.result import Deferred, Result
from rainbowpath.results.status import Status

_EXIT_CODES = {Status.OPTIMAL: 0, Status.FEASIBLE: 0, Status.INFEASIBLE: 1, Status.UNKNOWN: 3}


def run(flags: Namespace) -> int:
    _check_outputs(flags)
    if flags.command == "fields" and flags.fields is None:
        from rainbowpath.commands.fields import take_sheets

        tell(take_sheets(flags))
    with search_progress(flags.progress) as progress:
        call = call_of(flags, progress)
        if flags.dry_run:
            return _dry_run(call, flags)
        if sys.stderr.isatty():
            call.on_reading = lambda reading: tell("\n".join([*_lines(reading), ""]))
        results = call.best(flags.best)
    if results[0]:
        _doubt_weight(call, flags)
    _save(results, flags)
    _show(results, flags)
    _draw(results[0], flags, call.arguments.get("graph"))
    interrupted = results[-1].stats.get("stopped") == "interrupt"
    return 130 if interrupted else _EXIT_CODES[results[0].status]


def _dry_run(call: Call[Any, Any], flags: Namespace) -> int:
    if call.question() is None:
        tell("The time limit ended while the input was read.")
        return _EXIT_CODES[Status.UNKNOWN]
    _doubt_weight(call, flags)
    lines = _lines(call.reading)
    for line in [json.dumps({"reading": lines})] if flags.json else lines:
        say(line)
    return 0


def _doubt_weight(call: Call[Any, Any], flags: Namespace) -> None:
    """Whether there is a solution at all does not depend on it, so it comes with one."""
    if flags.command in COUNTING and flags.weight is None:
        from rainbowpath.doubts.graphs import doubt_forgotten_flag

        doubt_forgotten_flag(data_of(call.arguments["graph"]), call.rules)


def _lines(reading: Deferred | None) -> list[str]:
    return [worded(sentence, as_flag) for sentence in reading.sentences] if reading else []


def _check_outputs(flags: Namespace) -> None:
    """Fail before a long search, not after it."""
    if flags.output is not None:
        playlists = PLAYLISTS if flags.command in ("plan", "arrange") else ()
        output_kind(flags.output, ("csv", "json", *playlists))
        for path in options.input_files(flags):
            with suppress(OSError):
                if os.path.samefile(path, flags.output):
                    raise InputError(f"--output {flags.output} would replace an input file.")
    if flags.plot is not None:
        from rainbowpath.plots import require_matplotlib

        output_kind(flags.plot, ("png", "svg", "pdf"), "plot")
        try:
            require_matplotlib()
        except ImportError as error:
            raise InputError(str(error)) from None


def _save(results: Sequence[Result], flags: Namespace) -> None:
    best, certificate = results[0], getattr(flags, "certificate", None)
    if certificate is not None and best.status in (Status.FEASIBLE, Status.UNKNOWN):
        tell(f"Nothing is proven, so {certificate} was not written.")
    if flags.output is None:
        return
    if best.status == Status.UNKNOWN and os.path.isfile(flags.output):
        tell(f"Nothing was found, so {flags.output} is left as it was.")
        return
    write_results(flags.output, results, ranked=flags.best is not None)
    if not best and flags.output.lower().endswith(PLAYLISTS):
        tell(f"There is no order, so {flags.output} was not written.")


def _show(results: Sequence[Result], flags: Namespace) -> None:
    if flags.json:
        emit(as_json(results, ranked=flags.best is not None))
    for rank, result in enumerate(() if flags.json else results, 1):
        if flags.best is not None and result:
            say(f"Number {rank}" if rank == 1 else f"\nNumber {rank}")
        _print(result, rank)
    if results[0].status != Status.UNKNOWN and (reason := display.reason_of(results[0])):
        (tell if flags.json else say)(worded(reason, as_flag))


def _print(result: Result, rank: int) -> None:
    for at, columns in enumerate(display.shown_tables(result)):
        if at:
            say("")
        texts = {name: display.texts_of(name, cells) for name, cells in columns.items()}
        say_table(texts, right=[display.holds_numbers(*column) for column in columns.items()])
    for note in display.first_notes(result):
        say(note)
    say(plain(display.summary(result, rank)))


def _draw(best: Result, flags: Namespace, graph: Graph | None) -> None:
    if flags.plot is not None and best:
        from rainbowpath.plots import save

        save(flags.plot, best, graph)
    elif flags.plot is not None:
        tell(f"There is nothing to draw, so {flags.plot} was not written.")
