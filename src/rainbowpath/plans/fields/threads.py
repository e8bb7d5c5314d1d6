"""Work on all threads, under the limits of one call."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextvars import copy_context
from typing import Literal, TypeVar

from rainbowpath.runtime.limits import POLL_SECONDS, Limits

T = TypeVar("T")


def spread(
    work: Callable[[int, Limits], T],
    count: int,
    threads: int,
    limits: Limits,
    poll: Callable[[], bool],
) -> list[T]:
    """The results for the numbers below `count`, or after a stop those that there are.

    Workers get limits of their own, and the caller's parameters. The calling thread stops them.
    """
    threads, numbers, results = min(threads, count), iter(range(count)), {}
    shares = [Limits(None, limits.memory // threads, 1) for _ in range(threads)]

    def run(share: Limits) -> None:
        with share.stopping():
            while not share.stopped and (number := next(numbers, None)) is not None:
                results[number] = work(number, share)

    with ThreadPoolExecutor(threads) as pool:
        running = []
        try:
            with limits.stopping():
                running += [pool.submit(copy_context().run, run, share) for share in shares]
                while not poll() and wait(running, POLL_SECONDS).not_done:
                    limits.watch_memory()
                    limits.stopped = limits.stopped or _first_stop(shares)
            limits.stopped = limits.stopped or _first_stop(shares)
        finally:
            for share in shares:
                share.stopped = "interrupt"
    for thread in running:
        thread.result()
    return [results[number] for number in sorted(results)]


def _first_stop(shares: list[Limits]) -> Literal["time", "memory", "interrupt"] | None:
    return next((share.stopped for share in shares if share.stopped), None)
