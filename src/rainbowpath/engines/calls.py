"""The one path from a question to its result. The library, the commands and batches all take it."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import Any, Generic, TypeVar

from rainbowpath.base.terms import plain
from rainbowpath.model.rule import require_parts, take_rules
from rainbowpath.results.result import Deferred, Result, give_reading, give_reason
from rainbowpath.results.status import Status
from rainbowpath.runtime.limits import Limits

Q = TypeVar("Q")
R = TypeVar("R", bound=Result)

_LIMITS = ("time_limit", "memory_limit", "threads", "progress")
_SECONDS_TO_EXPLAIN = 3.0


@dataclass(frozen=True)
class Solver(Generic[Q, R]):
    """One kind of problem, with its checked question `Q` and its result `R`."""

    name: str
    """What a message calls it."""
    parts: Collection[str]
    """The parts of a rule that it supports."""
    result: Callable[..., R]
    read: Callable[..., Q]
    """Takes the public arguments without the limits, and with all rules joined as `rules`."""
    solve: Callable[[Q, Limits], R]
    why_not: Callable[[Q, Limits], str | dict[str, str]]
    """For a question that is proven infeasible. A dict goes into the result's `stats`."""
    reading: Callable[[Q], Callable[[], Iterable[str]]] | None = None
    """Gives a function for the sentences. Each result keeps it, so it must not hold a graph."""
    doubt: Callable[[Q], None] | None = None
    """Warns of whatever in the question looks like a slip."""
    surprise: Callable[[R], Callable[[Q, Limits], str] | None] | None = None
    """For a solution that will surprise, it gives the function that says why it is the best."""
    explains_at_once: bool = False
    """Whether the `stats` promise the reason, which then cannot wait until it is asked for."""
    ranked: Callable[[Q, Limits], Iterator[R]] | None = None
    """Gives several solutions, the best first."""
    stats: Mapping[str, Any] = field(default_factory=dict)
    """Those of a run that ends while its question is read."""


class Call(Generic[Q, R]):
    """One use of a solver, with the arguments of its public function. The clock starts here."""

    def __init__(self, solver: Solver[Q, R], /, **arguments: Any) -> None:
        self.limits = Limits(*(arguments.pop(name, None) for name in _LIMITS))
        self.solver, self.arguments = solver, arguments
        self.reading: Deferred | None = None
        self.on_reading: Callable[[Deferred], None] = lambda _: None
        """A front may set this, to show the reading before the search begins."""
        self.rules = take_rules(arguments)
        require_parts(self.rules, solver.name, solver.parts)

    def question(self) -> Q | None:
        """None if a limit ends the reading."""
        with self.limits.stopping():
            question = self.solver.read(rules=self.rules, **self.arguments)
            if self.solver.doubt is not None:
                self.solver.doubt(question)
            if self.solver.reading is not None:
                self.reading = Deferred(self.solver.reading(question))
                self.on_reading(self.reading)
            return question
        return None

    def result(self) -> R:
        if (question := self.question()) is None:
            return self._unread()
        try:
            result = self._with_reading(self.solver.solve(question, self.limits))
        except KeyboardInterrupt as interrupt:
            if "result" in vars(interrupt):
                self._with_reading(vars(interrupt)["result"])
            raise
        return self.limits.deliver(self._explained(question, result))

    def ranked(self) -> Iterator[R]:
        """All solutions. Bad input is refused at once, before the first is asked for."""
        return self._ranked(self.question())

    def best(self, count: int | None = None) -> list[R]:
        """For the fronts: the best result, or with `count` so many. There is at least one.

        After Ctrl-C, the last is what had been found until then.
        """
        found: list[R] = []
        try:
            if count is None:
                return [self.result()]
            question = self.question()
            found.extend(islice(self._ranked(question), count))
        except KeyboardInterrupt as interrupt:
            if "result" not in vars(interrupt):  # It came outside any search.
                raise
            return [*found, vars(interrupt)["result"]]
        best, *others = found or [self._with_reading(self.solver.result(Status.INFEASIBLE))]
        return [best if question is None else self._explained(question, best), *others]

    def _ranked(self, question: Q | None) -> Iterator[R]:
        assert self.solver.ranked is not None
        if question is None:
            return iter([self._unread()])
        return (self._with_reading(each) for each in self.solver.ranked(question, self.limits))

    def _with_reading(self, result: R) -> R:
        give_reading(result, self.reading)
        return result

    def _unread(self) -> R:
        stats = {**self.solver.stats, **self.limits.stats()}
        return self.limits.deliver(self.solver.result(Status.UNKNOWN, stats=stats))

    def _explained(self, question: Q, result: R) -> R:
        if result.status != Status.INFEASIBLE:
            if self.solver.surprise and (why := self.solver.surprise(result)):
                left = self.limits.seconds_left()
                give_reason(result, Deferred(lambda: [why(question, self._briefly(left))]))
            return result
        if not self.solver.explains_at_once:
            left = self.limits.seconds_left()
            give_reason(result, Deferred(partial(self.why_not, question, left)))
            return result
        # A solver may have met the reason on its way.
        known = {key: result.stats[key] for key in ("reason", "advice") if key in result.stats}
        said = known or self.solver.why_not(question, self.limits)
        said = {"reason": said} if isinstance(said, str) else said
        result.stats.update({key: plain(text) for key, text in said.items()})
        give_reason(result, Deferred(said.values))
        return result

    def why_not(self, question: Q, seconds: float) -> list[str]:
        """The reason, with marks. The search for it takes a few `seconds` at most."""
        return [str(self.solver.why_not(question, self._briefly(seconds)))]

    def _briefly(self, seconds: float) -> Limits:
        return Limits(min(_SECONDS_TO_EXPLAIN, seconds), self.limits.memory, self.limits.threads)
