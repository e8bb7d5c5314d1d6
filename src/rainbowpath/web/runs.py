"""The solves. Each folder keeps its latest, with the news and the files that came of it."""

import asyncio
import math
import shutil
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from rainbowpath.base.words import counted
from rainbowpath.web.allowances import Refusal
from rainbowpath.web.entries import Entries
from rainbowpath.web.folders import Folder
from rainbowpath.web.workers import Worker, Workers

_POLL_SECONDS = 5.0
_GRACE_SECONDS = 15.0
_ABANDONED_SECONDS = 3 * _POLL_SECONDS


class Run:
    """`state` has the latest `progress`, then a `result` or an `error`, and the `files` so far."""

    def __init__(self, workers: Workers, folder: Folder, entries: Entries) -> None:
        self.state: dict[str, Any] = {"version": 0, "done": False, "files": []}
        self.outputs = folder.path / "out"
        self._worker: Worker | None = None
        self._changed = asyncio.Event()
        self._result_version = math.inf
        self._asked = time.monotonic()
        self._task = asyncio.create_task(self._follow(workers, folder, entries))

    @property
    def has_answer(self) -> bool:
        return "result" in self.state or "error" in self.state or self.state["done"]

    @property
    def is_abandoned(self) -> bool:
        """A tab that is still open keeps asking."""
        return time.monotonic() - self._asked > _ABANDONED_SECONDS

    async def news(self, seen: int) -> dict[str, Any]:
        """The state once it is newer than the version `seen`, or after a while as it is."""
        self._asked = time.monotonic()
        with suppress(TimeoutError):
            async with asyncio.timeout(_POLL_SECONDS):
                await self._until(lambda: self.state["version"] > seen)
        if seen >= self._result_version:  # It may have megabytes.
            return {key: value for key, value in self.state.items() if key != "result"}
        return self.state

    async def file(self, kind: str) -> Path:
        await self._until(lambda: kind in self.state["files"])
        if kind not in self.state["files"]:
            raise Refusal("This result has no such file.", 404)
        return self.outputs / f"result.{kind}"

    def stop(self) -> None:
        """A search is asked to give its best. Until one has begun, there is nothing to lose."""
        if self._worker is None or "progress" not in self.state:
            self.give_up()
        else:
            self._worker.send({"job": "stop"})
            asyncio.get_running_loop().call_later(_GRACE_SECONDS, self.give_up)

    async def end(self) -> None:
        self._task.cancel()
        await asyncio.wait([self._task])
        self._update({"done": True, "files": []})

    def give_up(self, message: str = "You stopped it before anything was found.") -> None:
        if not self.has_answer:
            self._task.cancel()
            self._update({"error": {"message": message, "at": None}, "done": True})

    async def _follow(self, workers: Workers, folder: Folder, entries: Entries) -> None:
        try:
            shutil.rmtree(self.outputs, ignore_errors=True)
            self.outputs.mkdir()
            async with workers.one() as self._worker:
                own = {"entries": entries._asdict(), "outputs": str(self.outputs)}
                async for news in self._worker.ask("solve", folder.inputs, **own):
                    self._update(news)
        except (Refusal, OSError) as error:
            self._update({"error": {"message": str(error), "at": None}})
        finally:
            self._worker = None
            self._update({"done": True})

    def _update(self, news: dict[str, Any]) -> None:
        if "error" in news and "result" in self.state:
            return  # It is about a file, which is then missing among the others.
        self.state = self.state | news | {"version": self.state["version"] + 1}
        if "result" in news:
            self._result_version = self.state["version"]
        self._changed.set()
        self._changed = asyncio.Event()

    async def _until(self, holds: Callable[[], bool]) -> None:
        while not (holds() or self.state["done"]):
            await self._changed.wait()


class Runs:
    def __init__(self, workers: Workers, most: int) -> None:
        self._workers, self._most = workers, most
        self._runs: dict[Path, Run] = {}

    async def start(self, folder: Folder, entries: Entries) -> None:
        self._check_room(folder)
        while folder.path in self._runs:  # Another may begin while this one ends.
            await self.end(folder)
        self._check_room(folder)
        self._runs[folder.path] = Run(self._workers, folder, entries)

    def __getitem__(self, folder: Folder) -> Run:
        if folder.path not in self._runs:
            raise Refusal("Nothing has been solved yet.", 404)
        return self._runs[folder.path]

    async def end(self, folder: Folder) -> None:
        if (run := self._runs.pop(folder.path, None)) is not None:
            await run.end()

    def _check_room(self, folder: Folder) -> None:
        busy = [
            run for path, run in self._runs.items() if path != folder.path and not run.has_answer
        ]
        if len(busy) < self._most:
            return
        if abandoned := [run for run in busy if run.is_abandoned]:
            abandoned[0].give_up("It was ended to make room for another task. Solve again.")
        else:
            raise Refusal(
                f"The page is busy with {counted(self._most, 'other task')}, the most at one "
                "time. Stop one, or wait until it is done.",
                429,
            )
