"""Put all items in order."""

from collections.abc import Hashable, Iterable, Mapping
from functools import partial
from typing import Any, NamedTuple

from rainbowpath.base.arguments import whole_number
from rainbowpath.base.errors import InputError
from rainbowpath.checks.plans import verified_plan
from rainbowpath.doubts.sequences import doubt_order
from rainbowpath.engines.calls import Call, Solver
from rainbowpath.model.items import Sequencing, sequencing, with_counts
from rainbowpath.model.query import MAX_LENGTH
from rainbowpath.model.rule import SOFT_AND_TIMED, Rule
from rainbowpath.orders.explaining import why_no_order
from rainbowpath.orders.solving import best_order
from rainbowpath.reading.sequences import order_reading
from rainbowpath.results.plans import Plan
from rainbowpath.runtime.limits import Limits, ProgressArgument


class OrderQuestion(NamedTuple):
    given: Sequencing
    seed: int | None


def read_order(
    count: Hashable | None, seed: int | None, done: Iterable[int] = (), **shared: Any
) -> OrderQuestion:
    """The items that are `done` are left out."""
    given = with_counts(sequencing(number=count, **shared), count, done)
    if (length := sum(filter(None, given.counts or ()))) > MAX_LENGTH:
        raise InputError(
            f"There are {length:,} items to arrange, and the most that is supported is "
            f"{MAX_LENGTH:,}."
        )
    return OrderQuestion(given, None if seed is None else whole_number(seed, "seed"))


def solve(question: OrderQuestion, limits: Limits) -> Plan:
    outcome = best_order(question.given, limits, question.seed)
    outcome.stats |= limits.stats()
    return verified_plan(question.given, outcome)


ORDERS = Solver(
    "arrange",
    SOFT_AND_TIMED,
    Plan,
    read_order,
    solve,
    lambda question, limits: why_no_order(question.given, limits),
    reading=lambda question: partial(order_reading, question.given),
    doubt=lambda question: doubt_order(question.given),
    explains_at_once=True,
    stats={"method": "counting"},
)


def arrange(
    items: Any,
    *,
    id: Hashable | None = None,
    r: int | Mapping[Any, int] | None = None,
    color: Hashable | None = None,
    rules: Rule | Iterable[Rule] = (),
    count: Hashable | None = None,
    transitions: Any = None,
    transitions_by: Hashable | list[Any] | None = None,
    unlisted: float | None = None,
    cyclic: bool = False,
    history: Iterable[Any] = (),
    pins: Mapping[int, Any] | None = None,
    pattern: Mapping[Any, Iterable[Any]] | None = None,
    earliest: Hashable | None = None,
    latest: Hashable | None = None,
    seed: int | None = None,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    threads: int | None = None,
    progress: ProgressArgument = None,
) -> Plan:
    """Order all items so that the rules hold and transitions and penalties cost the least.

    Args:
        items: `{id: {attribute: value}}`, or a data frame.
        id: The column of the ids. By default `id`, or the first, or if that repeats the index.
        r: With `color`, short for one rule. Alone, it reads the attribute `"color"`.
        color: The attribute that `r` applies to.
        rules: Rules that all hold together.
        count: The attribute that says how often each item occurs. Without it, each occurs once.
        transitions: `{(previous, next): cost}`, a data frame, or one number for each change.
            Without transitions and penalties, every order that obeys the rules is optimal.
        transitions_by: The attribute whose values the transitions are between, instead of items.
            With a list of attributes, `transitions` is a list too, and its parts add up.
        unlisted: The cost of a pair that is not listed. With None, such a pair is forbidden.
        cyclic: Whether the order repeats for ever. The step from the last item to the first counts.
        history: The ids just before the start, oldest first. The step from the last one counts.
            An entry may be None, or a list of ids that shared a slot.
        pins: `{position: id}`. Positions count from 0, or from -1 at the end.
        pattern: `{attribute: [color, None, ...]}`. It repeats from the start, and each position
            must carry its color. None is free.
        earliest: The attribute with the first position that each copy of an item may take. It
            counts from 1, and an empty cell is no limit.
        latest: The same for the last position.
        seed: Gives a random one of the best orders, and the same one for the same seed.
        time_limit: Seconds.
        memory_limit: Bytes.
        threads: How many threads the local search and CP-SAT may use.
        progress: A function that is told how far the run has come, or True to print that.

    Returns:
        A plan. If it is infeasible, `stats["reason"]` says why, and `stats["advice"]` what helps.

    >>> batches = {
    ...     "white": {"color": "white", "runs": 2},
    ...     "red": {"color": "red", "runs": 1},
    ... }
    >>> cleaning = {("white", "white"): 0, ("white", "red"): 1, ("red", "white"): 8}
    >>> arrange(batches, count="runs", transitions=cleaning).items
    ['white', 'white', 'red']
    >>> spaced = arrange(batches, count="runs", transitions=cleaning, r=1)
    >>> print(spaced.status, spaced.items, spaced.total)
    optimal ['white', 'red', 'white'] 9
    """
    return Call(ORDERS, **locals()).result()
