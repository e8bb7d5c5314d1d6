"""Batches on a Dask cluster."""

from collections.abc import Mapping
from concurrent.futures import CancelledError
from contextlib import suppress
from itertools import islice
from typing import Any

import distributed

from rainbowpath.batch.job import Job, failed, installed
from rainbowpath.batch.pools import Solved
from rainbowpath.results.routes import Route
from rainbowpath.runtime import memory

# Enough to keep a large cluster busy, and few enough for the scheduler.
_MOST_SUBMITTED = 2_000


class _Install(distributed.WorkerPlugin):  # type: ignore[misc]
    """The scheduler gives a plugin to each worker once, also to those that join or restart.

    Scattered data would be lost with its workers, and its copies are dropped when idle.
    """

    def __init__(self, job: Job) -> None:
        self.job = job

    def setup(self, worker: Any) -> None:
        # Workers may share a process, and close one by one.
        installed[f"{self.job.token} {worker.id}"] = self.job

    def teardown(self, worker: Any) -> None:
        installed.pop(f"{self.job.token} {worker.id}", None)


class _Janitor(distributed.SchedulerPlugin):  # type: ignore[misc]
    """Ends the job of a client that is killed, whose queries would otherwise block the workers."""

    def __init__(self, client: str, token: str) -> None:
        self.client, self.token = client, token

    def remove_client(self, scheduler: Any, client: str) -> None:
        if client == self.client:
            scheduler.remove_plugin(self.token)
            scheduler.loop.add_callback(scheduler.unregister_worker_plugin, None, self.token)


def on_cluster(job: Job, queries: Mapping[int, Any], client: Any) -> Solved:
    neighbors = _threads_by_host(client)
    client.register_plugin(_Janitor(client.id, job.token), name=job.token)
    client.register_plugin(_Install(job), name=job.token)
    waiting, running, finished = iter(queries), {}, distributed.as_completed(loop=client.loop)

    def submit(count: int) -> None:
        for index in islice(waiting, count):
            key = f"route-{job.token}-{index}"
            future = client.submit(_answer, job.token, _Opaque(queries[index]), neighbors, key=key)
            running[future] = index
            finished.add(future)

    try:
        submit(_MOST_SUBMITTED)
        for future in finished:
            submit(1)
            yield running.pop(future), _result(future)
    finally:
        with suppress(OSError, RuntimeError):  # The scheduler may be gone.
            client.cancel(list(running))
            client.unregister_worker_plugin(job.token)
            client.unregister_scheduler_plugin(job.token)


class _Opaque:
    """Keeps Dask from looking into a query, where it would take a tuple id for a task."""

    def __init__(self, query: Any) -> None:
        self.query = query


def _result(future: Any) -> Route:
    try:
        route: Route = future.result()
    except distributed.KilledWorker:
        return failed("Several workers died while they ran this query.")
    except (CancelledError, OSError) as error:
        raise ConnectionError(
            f"The Dask scheduler was lost, or dropped the batch: {error}"
        ) from None
    return route


def _threads_by_host(client: Any) -> dict[str, int]:
    counts: dict[str, int] = {}
    for address, threads in client.nthreads().items():
        host = distributed.comm.get_address_host(address)
        counts[host] = counts.get(host, 0) + threads
    return counts


def _answer(token: str, sealed: _Opaque, neighbors: dict[str, int]) -> Route:
    worker = distributed.get_worker()
    name = f"{token} {worker.id}"
    job, threads = installed[name], worker.state.nthreads
    host = distributed.comm.get_address_host(worker.address)
    share = job.limits().memory // neighbors.get(host, threads)
    if worker.memory_manager.memory_limit:
        share = min(share, int(worker.memory_manager.memory_limit * memory.SAFE_SHARE) // threads)

    def poll(_: object) -> None:
        if name not in installed:
            raise CancelledError

    return job.answer(sealed.query, share, poll=poll)
