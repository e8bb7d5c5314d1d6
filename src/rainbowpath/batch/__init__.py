"""Many queries on one graph, on threads, processes or a Dask cluster."""

import sys
import time
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import Any

from rainbowpath.base.arguments import in_order
from rainbowpath.base.errors import InputError, warn
from rainbowpath.batch import pools
from rainbowpath.batch.job import Job
from rainbowpath.model.graph import Graph, data_of
from rainbowpath.results.result import Deferred, give_reason
from rainbowpath.results.routes import Route
from rainbowpath.results.status import Status


@dataclass(frozen=True)
class BatchProgress:
    """How far a batch has come: `done` of its `total` queries are answered."""

    seconds: float
    done: int
    total: int

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.done:,} of {self.total:,} queries"


def solve_many(
    graph: Any,
    queries: Iterable[Mapping[str, Any]],
    *,
    executor: Any = None,
    progress: Callable[[BatchProgress], object] | bool | None = None,
    **shared: Any,
) -> list[Route]:
    """Answer many queries, and return their routes in the same order.

    A bad query does not stop the others. Its route has the status `unknown` and an `error`.

    Args:
        graph: A `Graph`, or any NetworkX graph. It goes to each worker once.
        queries: Dicts of `shortest_path`'s arguments, with `kind="walk"` for a walk.
        executor: A `concurrent.futures.Executor` or a Dask `Client`. By default, threads.
        progress: A function that is called after each query with an object that has `seconds`,
            `done` and `total`. True prints those to standard error.
        shared: Arguments for the queries that do not have their own. `threads` is how many
            queries run at once, and `memory_limit` is divided among those on one machine.

    >>> import networkx as nx
    >>> queries = [{"target": 2}, {"target": 2, "kind": "walk", "length": 4}]
    >>> [route.cost for route in solve_many(nx.path_graph(3), queries, source=0)]
    [2, 4]
    """
    if hasattr(queries, "columns"):
        raise InputError(
            "queries must be a list of dicts.", remedy="Turn a data frame's rows into those."
        )
    numbered, began = dict(enumerate(in_order(queries, "queries"))), time.monotonic()
    routes: dict[int, Route] = {}
    job = Job(Graph(data_of(graph)), shared)
    with closing(_on(executor, job, numbered)) as solved:
        for index, route in solved:
            routes[index] = route
            if route.status == Status.INFEASIBLE:
                give_reason(route, Deferred(partial(job.why_not, numbered[index]), optional=True))
            state = BatchProgress(time.monotonic() - began, len(routes), len(numbered))
            if callable(progress):
                progress(state)
            elif progress:
                print(state, file=sys.stderr)
    errors = [route.error for _, route in sorted(routes.items()) if route.error]
    if errors:
        message = f"{len(errors)} of the queries are bad input. The first: {errors[0]}"
        warn(message)
    return [routes[index] for index in numbered]


def as_solved(
    graph: Any, queries: Mapping[int, Any], shared: Mapping[str, Any], executor: Any = None
) -> pools.Solved:
    """Each query's number with its route, as they finish. Closing it stops those that run."""
    return _on(executor, Job(Graph(data_of(graph)), dict(shared)), queries)


def _on(executor: Any, job: Job, queries: Mapping[int, Any]) -> pools.Solved:
    if executor is None:
        return pools.on_own_threads(job, queries)
    if isinstance(executor, Executor):
        return pools.on_executor(job, queries, executor)
    if not hasattr(executor, "register_plugin"):
        raise InputError(f"executor must be an Executor or a Dask Client, not {executor!r}.")
    from rainbowpath.batch import cluster

    return cluster.on_cluster(job, queries, executor)
