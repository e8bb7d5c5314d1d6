"""The processes that read and solve, each one job at a time.

In a process of its own, a job has its own working folder and its own warnings, cannot slow the
server's answers, and can be ended at any moment.
"""

import asyncio
import json
import sys
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from typing import Any

from rainbowpath.web.allowances import Allowances, Refusal

_MOST_IDLE = 2
_MOST_READING = 3
_LONGEST_LINE = 2**31
_ENDED = "The work ended unexpectedly. The computer may have run out of memory."


class Worker:
    """Messages go both ways as lines of JSON."""

    def __init__(self, process: asyncio.subprocess.Process) -> None:
        self.process = process

    def send(self, message: dict[str, Any]) -> None:
        assert self.process.stdin is not None
        self.process.stdin.write(json.dumps(message).encode() + b"\n")

    async def ask(self, job: str, folder: Path, **arguments: Any) -> AsyncIterator[dict[str, Any]]:
        """The job's news, until it is done."""
        assert self.process.stdout is not None
        self.send({"job": job, "folder": str(folder), "arguments": arguments})
        while (line := await self.process.stdout.readline()) != b"null\n":
            if not line.endswith(b"\n"):
                raise Refusal(_ENDED, 503)
            yield json.loads(line)

    def kill(self) -> None:
        with suppress(ProcessLookupError):
            self.process.kill()


class Workers:
    def __init__(self, allowances: Allowances) -> None:
        self._unpacked = allowances.unpacked
        self._idle: list[Worker] = []
        self._all: set[Worker] = set()
        self._reading = asyncio.Semaphore(_MOST_READING)
        self._closed = False

    @asynccontextmanager
    async def one(self) -> AsyncIterator[Worker]:
        """The one that worked last comes first, since it has its libraries and files loaded."""
        self._idle = [worker for worker in self._idle if worker.process.returncode is None]
        worker = self._idle.pop() if self._idle else await self._start()
        try:
            yield worker
            if len(self._idle) < _MOST_IDLE:
                self._idle.append(worker)
        finally:
            if worker not in self._idle:
                await self._end(worker)

    async def answer(self, job: str, folder: Path, **arguments: Any) -> dict[str, Any]:
        async with self._reading, self.one() as worker:
            return [news async for news in worker.ask(job, folder, **arguments)][-1]

    async def close(self) -> None:
        self._closed = True
        await asyncio.gather(*map(self._end, list(self._all)))

    async def _start(self) -> Worker:
        # With -P, no upload can pass for a module. In its own session, it gets no Ctrl-C.
        process = await asyncio.create_subprocess_exec(
            *(sys.executable, "-P", "-m", "rainbowpath.web.work", str(self._unpacked)),
            stdin=asyncio.subprocess.PIPE,
            stdout=asyncio.subprocess.PIPE,
            limit=_LONGEST_LINE,
            start_new_session=True,
        )
        self._all.add(worker := Worker(process))
        if self._closed:
            await self._end(worker)
            raise Refusal("rainbowpath is ending.", 503)
        return worker

    async def _end(self, worker: Worker) -> None:
        worker.kill()
        await worker.process.wait()
        self._all.discard(worker)
