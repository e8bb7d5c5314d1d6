"""Run a command's words, and tell of its progress, its result and its files."""

import contextlib
import os
import shlex
from collections.abc import Callable
from typing import Any

from rainbowpath.base.errors import InputError, marked
from rainbowpath.formats.results import write_results
from rainbowpath.formats.results.playlist import check_playlist
from rainbowpath.model.graph import Graph
from rainbowpath.plots import save
from rainbowpath.results.result import Result
from rainbowpath.runtime.limits import Limits, Progress
from rainbowpath.tables.table import Table
from rainbowpath.web.entries import Entries
from rainbowpath.web.tasks import task_named
from rainbowpath.web.tasks.forms import Task
from rainbowpath.web.words import command_words
from rainbowpath.web.work.calls import call_of
from rainbowpath.web.work.reasons import reason_for_page
from rainbowpath.web.work.results import shown_progress, shown_result
from rainbowpath.web.work.wording import for_page, noted_warnings, place_of

Tell = Callable[[dict[str, Any]], None]


class Stop:
    """Ends a search from another thread, at its next poll, as a time limit does."""

    limits: Limits | None = None

    def ask(self) -> None:
        if self.limits is not None:
            self.limits.stopped = self.limits.stopped or "interrupt"


def solve(folder: str, entries: Entries, outputs: str, stop: Stop, tell: Tell) -> None:
    task, words = task_named(entries.task), command_words(entries)

    def show(progress: Progress) -> None:
        tell({"progress": shown_progress(progress.best, progress.bound)})

    try:
        with noted_warnings() as warnings:
            # Only the reading is done there: Matplotlib would take an upload for its settings.
            with contextlib.chdir(folder):
                call = call_of(entries, show)
            stop.limits = call.limits
            tell({"progress": shown_progress(None, None)})
            (result,) = call.best()
            shown = shown_result(result, task)
    except InputError as error:
        at = place_of(error, task, entries.files)
        tell({"error": {"message": for_page(marked(error), task), "at": at}})
        return
    if shown["reason"]:
        with contextlib.chdir(folder), noted_warnings():
            shown["reason"] = reason_for_page(shown["reason"], entries)
    if result and task.step == "track":
        shown["no_playlist"] = _why_no_playlist(call.arguments["items"], task)
    if not entries.rules:
        warnings.append("There are no rules, so anything may repeat. Add one under “Rules”.")
    shown["warnings"] = [for_page(warning, task) for warning in warnings]
    tell({"result": shown | {"command": shlex.join(["rainbowpath", *words])}})
    if result:
        _write_files(result, call.arguments.get("graph"), outputs, task.step == "track", tell)


def _why_no_playlist(tracks: Table, task: Task) -> str:
    try:
        check_playlist("result.m3u8", tracks)
    except InputError as error:
        return f"There is no M3U file to download. {for_page(marked(error), task)}"
    return ""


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
