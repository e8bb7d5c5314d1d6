"""Run a command's words, and tell of its progress, its result and its files."""

import contextlib
import os
import shlex
from argparse import Namespace
from collections.abc import Callable
from importlib import import_module
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.commands.call import Call
from rainbowpath.commands.options import Parser
from rainbowpath.formats.results import write_results
from rainbowpath.model.graph import Graph
from rainbowpath.plots import save
from rainbowpath.results.result import Result
from rainbowpath.results.status import Status
from rainbowpath.runtime.limits import Limits, Progress
from rainbowpath.web.tasks import task_named
from rainbowpath.web.work.results import shown_progress, shown_result
from rainbowpath.web.work.wording import cause_of, noted_warnings, plain

Tell = Callable[[dict[str, Any]], None]


class Stop:
    """Ends a search from another thread, at its next poll, as a time limit does."""

    limits: Limits | None = None

    def ask(self) -> None:
        if self.limits is not None:
            self.limits.stopped = self.limits.stopped or "interrupt"


def solve(folder: str, task: str, words: list[str], outputs: str, stop: Stop, tell: Tell) -> None:
    own, flags = task_named(task), Namespace()

    def show(progress: Progress) -> None:
        tell({"progress": shown_progress(progress.best, progress.bound)})

    try:
        with noted_warnings() as warnings:
            # Only the reading is done there: Matplotlib would take an upload for its settings.
            with contextlib.chdir(folder):
                command, flags = _parsed(words)
                call: Call = command.prepare(flags, show)
            stop.limits = call.limits
            tell({"progress": shown_progress(None, None)})
            result = call.results()[0]
            reason = str(call.reason(result)) if result.status == Status.INFEASIBLE else ""
    except InputError as error:
        given = {name.replace("_", "-"): value for name, value in vars(flags).items()}
        at = cause_of(str(error), own, given)
        tell({"error": {"message": plain(str(error), own), "at": at}})
        return
    if result.stats.get("stopped") == "interrupt":
        result.stats.update(stopped=None, ending="You stopped the search.")
    if not flags.rule:
        warnings.append("There are no rules, so anything may repeat. Add one under “Rules”.")
    shown = shown_result(result, own) | {
        "reason": plain(reason, own),
        "warnings": [plain(warning, own) for warning in warnings],
        "command": shlex.join(["rainbowpath", *words]),
    }
    tell({"result": shown})
    if result:
        _write_files(result, call.graph, outputs, own.step == "track", tell)


def _parsed(words: list[str]) -> tuple[Any, Namespace]:
    name = words[0]
    command = import_module(f"rainbowpath.commands.{'route' if name in ('path', 'walk') else name}")
    parser = Parser(f"rainbowpath {name}")
    parser.set_defaults(command=name)
    command.configure(parser)
    return command, parser.flags_from(words[1:])


def _write_files(
    result: Result, graph: Graph | None, outputs: str, playlist: bool, tell: Tell
) -> None:
    """They follow the result, since a picture or a long table takes seconds."""
    kinds = []
    for kind in ("csv", "json", *["m3u8"] * playlist):
        with contextlib.suppress(InputError):  # Not all tracks say where their file is.
            write_results(os.path.join(outputs, f"result.{kind}"), [result], ranked=False)
            kinds.append(kind)
    tell({"files": kinds})
    with noted_warnings():
        save(os.path.join(outputs, "result.png"), result, graph)
    tell({"files": [*kinds, "png"]})
