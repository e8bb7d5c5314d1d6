"""Batches on the executors of `concurrent.futures`."""

import pickle
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator, Mapping
from concurrent.futures import (
    FIRST_COMPLETED,
    CancelledError,
    Executor,
    Future,
    ThreadPoolExecutor,
    wait,
)
from contextlib import contextmanager
from typing import Any, TypeAlias

from rainbowpath.batch.job import Job, installed
from rainbowpath.results.routes import Route
from rainbowpath.runtime.limits import Limits

Solved: TypeAlias = Generator[tuple[int, Route], None, None]
_Submit: TypeAlias = Callable[[Any, bool], Future[Any]]


def on_own_threads(job: Job, queries: Mapping[int, Any]) -> Solved:
    threads = job.limits().threads
    workers = max(1, min(threads, len(queries)))
    with ThreadPoolExecutor(workers) as pool:
        yield from _on_threads(job, queries, pool, workers, threads)


def on_executor(job: Job, queries: Mapping[int, Any], executor: Executor) -> Solved:
    # The interface has no way to ask for the number of workers.
    workers = job.shared.get("threads") or getattr(executor, "_max_workers", job.limits().threads)
    if isinstance(executor, ThreadPoolExecutor):
        return _on_threads(job, queries, executor, workers, workers)
    memory, parcel = job.limits().memory // workers, pickle.dumps(job)

    def submit(query: Any, again: bool) -> Future[Any]:
        return executor.submit(_answer, job.token, parcel if again else None, query, memory)

    return _in_turn(queries, submit, workers)


def _on_threads(
    job: Job, queries: Mapping[int, Any], pool: Executor, workers: int, threads: int
) -> Solved:
    memory, ended = job.limits().memory // workers, threading.Event()
    idle = _IdleThreads(threads, len(queries))

    def poll(_: object) -> None:
        if ended.is_set():  # Ctrl-C reaches the main thread only.
            raise CancelledError

    def submit(query: Any, _: bool) -> Future[Any]:
        idle.unsubmitted -= 1
        return pool.submit(job.answer, query, memory, poll, idle.running)

    try:
        yield from _in_turn(queries, submit, workers)
    finally:
        ended.set()


class _IdleThreads:
    """Near the end of a batch, the queries that still run get the threads that fall idle."""

    def __init__(self, threads: int, queries: int) -> None:
        self.unsubmitted = queries
        self._threads, self._lock = threads, threading.Lock()
        self._running: set[Limits] = set()

    @contextmanager
    def running(self, limits: Limits) -> Iterator[None]:
        self._update(self._running.add, limits)
        try:
            yield
        finally:
            self._update(self._running.remove, limits)

    def _update(self, change: Callable[[Limits], None], limits: Limits) -> None:
        with self._lock:
            change(limits)
            for each in () if self.unsubmitted else self._running:
                each.threads = max(1, self._threads // len(self._running))


def _in_turn(queries: Mapping[int, Any], submit: _Submit, at_once: int) -> Solved:
    """Keep `at_once` queries running. One whose worker lacks the job is submitted again."""
    waiting = deque((index, False) for index in queries)
    running: dict[Future[Any], int] = {}
    try:
        while waiting or running:
            while waiting and len(running) < at_once:
                index, again = waiting.popleft()
                running[submit(queries[index], again)] = index
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                index, route = running.pop(future), future.result()
                if route is None:
                    waiting.appendleft((index, True))
                else:
                    yield index, route
    finally:
        for future in running:
            future.cancel()


def _answer(token: str, parcel: bytes | None, query: Any, memory: int) -> Route | None:
    """Runs in another process, which keeps the latest job. None asks for the job."""
    job = installed.get(token)
    if job is None and parcel is not None:
        installed.clear()
        job = installed[token] = pickle.loads(parcel)
    return None if job is None else job.answer(query, memory)
