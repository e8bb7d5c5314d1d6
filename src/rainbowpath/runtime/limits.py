"""Time, memory, threads and progress: what every solver polls while it works."""

import math
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, TypeAlias, TypeVar

import numpy as np

from rainbowpath.base.arguments import whole_number
from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import Number, is_amount
from rainbowpath.base.terms import argument
from rainbowpath.runtime import cgroups, memory, pacing
from rainbowpath.runtime.parameters import Parameters

T = TypeVar("T")

POLL_SECONDS = 0.02  # while a solver works on another thread


class PollParameters(Parameters):
    report_seconds: float = 0.1  # Progress is reported at most this often.
    measure_seconds: float = 0.02  # The process's memory is measured at most this often.


@dataclass(frozen=True)
class Progress:
    """How far a run has come. `best` is the cost or total of the best solution so far."""

    seconds: float
    bound: Number | None
    best: Number | None
    labels: int

    def __str__(self) -> str:
        bound, best = ("none" if x is None else f"{x:,.10g}" for x in (self.bound, self.best))
        labels = f", {self.labels:,} labels" if self.labels else ""
        return f"{self.seconds:.1f} s, bound {bound}, best {best}{labels}"


class Stopped(Exception):
    """A limit ends the work. What was found until then still holds."""


Poll: TypeAlias = Callable[..., bool]
"""Like `Limits.poll`."""
ProgressArgument: TypeAlias = Callable[[Progress], object] | bool | None


class Limits:
    """The limits of one call. Its time counts from when it is made."""

    def __init__(
        self,
        time_limit: float | None = None,
        memory_limit: float | None = None,
        threads: int | None = None,
        progress: ProgressArgument = None,
    ) -> None:
        self._start = self._reported = self._measured = time.monotonic()
        self._deadline = self._start + _amount(time_limit, "time_limit", "seconds")
        given = _amount(memory_limit, "memory_limit", "bytes")
        self.memory = memory.safe_share() if memory_limit is None else int(min(given, 2**62))
        self.threads = cores() if threads is None else whole_number(threads, "threads", 1, 4096)
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise InputError(
                f"{argument('progress')} must be a function, True or None, not {progress!r}."
            )
        self._progress = _print_progress if progress is True else progress or None
        self._params = PollParameters.current()
        self._resident: int | None = None
        self.stopped: Literal["time", "memory", "interrupt"] | None = None
        """Why the work ends early. A solver that catches Ctrl-C sets this and returns."""

    def seconds(self) -> float:
        return time.monotonic() - self._start

    def seconds_left(self) -> float:
        return max(0.0, self._deadline - time.monotonic())

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Do not count the time in which the caller of a lazy iterator has control."""
        began = time.monotonic()
        yield
        pause = time.monotonic() - began
        self._start += pause
        self._deadline += pause

    def stopping(self) -> "_Stopping":
        """A block that a limit or Ctrl-C may end early. `stopped` then says which did."""
        return _Stopping(self)

    def poll(
        self, bound: Number | None = None, best: Number | None = None, labels: int = 0
    ) -> bool:
        """Report progress, and return whether to stop."""
        now = time.monotonic()
        if self._progress and now - self._reported >= self._params.report_seconds:
            self._reported = now
            self._progress(Progress(now - self._start, bound, best, labels))
        if now >= self._deadline:
            self.stopped = self.stopped or "time"
        return self.stopped is not None

    def check(self) -> None:
        """Poll, for loops that cannot simply return."""
        if self.poll():
            raise Stopped

    def require_memory(self, size: int) -> None:
        if size > self.memory:
            self.stopped = self.stopped or "memory"
            raise Stopped

    def watch_memory(self) -> None:
        """Make the next poll stop if the process has outgrown the limit since the first call.

        This is for solvers that cannot count their own allocations.
        """
        now = time.monotonic()
        if self._resident is None:
            self._resident = memory.resident()
        elif now - self._measured >= self._params.measure_seconds:
            self._measured = now
            if memory.resident() - self._resident > self.memory:
                self.stopped = self.stopped or "memory"

    def stats(self) -> dict[str, object]:
        return {"seconds": self.seconds(), "stopped": self.stopped}

    def deliver(self, result: T) -> T:
        """Return the result or, after Ctrl-C, raise it as the interrupt's `result`."""
        if self.stopped != "interrupt":
            return result
        # A subclass would change the exit status of a script that does not catch it.
        interrupt = KeyboardInterrupt()
        vars(interrupt)["result"] = result
        raise interrupt


class _Stopping:
    """A generator would do, but each query enters several of these, and this is quicker."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits

    def __enter__(self) -> None:
        self._before = pacing.CHECK.set(self._limits.check)

    def __exit__(self, _: object, error: BaseException | None, __: object) -> bool:
        pacing.CHECK.reset(self._before)
        if isinstance(error, KeyboardInterrupt):
            self._limits.stopped = "interrupt"
        return isinstance(error, (KeyboardInterrupt, Stopped))


def cores() -> int:
    """How many this process may keep busy."""
    has_affinity = hasattr(os, "sched_getaffinity")
    count = len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1
    return max(1, math.ceil(min(count, _core_quota())))


@cache
def _core_quota() -> float:
    return cgroups.core_quota(cgroups.ROOT)


def _amount(value: Any, name: str, unit: str) -> float:
    if value is None or (isinstance(value, float | np.floating) and value == math.inf):
        return math.inf
    if not is_amount(value):
        raise InputError(f"{argument(name)} must be a number of {unit}, 0 or more, not {value!r}.")
    return float(value) if value < 10**300 else math.inf


def _print_progress(progress: Progress) -> None:
    print(progress, file=sys.stderr)
